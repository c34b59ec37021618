//! Ciao's assertions.
//!
//! ```text
//! :- [Status] Kind Head [:: Compat] [: Call] [=> Success] [+ Comp] [# "Documentation"].
//! ```

use prolog_rt::__translator::{Declaration, MAX_PREDICATE_ARITY, Node, PredicateName, Severity};

use super::{
    Answers, Argument, Basic, Direction, Notation, Reader, Signature, Type, TypeDeclaration,
    indicator, operands, split,
};
use crate::common::term::Term;

const LARGEST_ARITY: i64 = MAX_PREDICATE_ARITY as i64;

/// The parts of an assertion's body.
struct Body<'a> {
    head: &'a Term,
    compatible: Option<&'a Term>,
    call: Option<&'a Term>,
    success: Option<&'a Term>,
    /// The names of the properties of the computation.
    computation: Vec<&'a str>,
    documentation: String,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Field {
    Compatible,
    Call,
    Success,
}

/// What has been said about one argument.
#[derive(Clone)]
struct Facts<'a> {
    variable: Option<&'a Term>,
    mark: Option<Direction>,
    of_type: Type,
    conditions: Vec<Term>,
    is_free_at_call: bool,
    is_bound_at_call: bool,
    /// Whether the call field allows any term.
    is_any_at_call: bool,
    is_bound_at_exit: bool,
}

/// Why an assertion is wrong, and what would help.
type Complaint = (String, Option<&'static str>);

impl<'a> Body<'a> {
    fn new(body: &'a Term) -> Body<'a> {
        let (head, rest) = match split(body, "::") {
            (head, Some(rest)) => (Some(head), rest),
            (all, None) => (None, all),
        };
        let (before, mut success) = split(rest, "=>");
        let (mut first, mut call) = split(before, ":");
        let last = success.as_mut().or(call.as_mut()).unwrap_or(&mut first);
        let (mut field, documentation) = split(last, "#");
        let mut computation = Vec::new();
        while let (inner, Some(properties)) = split(field, "+") {
            let properties = operands(properties, ",").into_iter().map(without_module);
            computation.extend(properties.filter_map(|property| Some(property.shape()?.0)));
            field = inner;
        }
        *last = field;
        Body {
            head: head.unwrap_or(first),
            compatible: head.map(|_| first),
            call,
            success,
            computation,
            documentation: documentation.map(text_of).unwrap_or_default(),
        }
    }

    /// The name, the arity, and the arguments if they are written out.
    fn predicate(&self) -> Option<(&'a str, usize, &'a [Term])> {
        match self.head.shape()? {
            (slash @ ("/" | "//"), [Term::Atom(name), Term::Int(arity @ 0..=LARGEST_ARITY)]) => {
                Some((name, *arity as usize + if slash == "//" { 2 } else { 0 }, &[]))
            }
            ("/" | "//", [Term::Atom(_), _]) => None,
            (name, parameters) => Some((name, parameters.len(), parameters)),
        }
    }
}

fn without_module(property: &Term) -> &Term {
    split(property, ":").1.unwrap_or(property)
}

/// The text of a comment, with Ciao's `@var{X}` and its kin as code.
fn text_of(comment: &Term) -> String {
    let character = |item: &&Term| match item {
        Term::Int(code) => char::from_u32(u32::try_from(*code).ok()?),
        Term::Atom(name) => name.chars().next(),
        _ => None,
    };
    let whole: String = match (comment, comment.as_list()) {
        (_, Some(items)) => items.iter().filter_map(character).collect(),
        (Term::Atom(text) | Term::Boxed(Node::String(text)), _) => text.to_string(),
        _ => String::new(),
    };
    let mut pieces = whole.split('@');
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let markup =
            piece.split_once('{').filter(|(word, _)| word.chars().all(char::is_alphabetic));
        text += &match markup.and_then(|(_, rest)| rest.split_once('}')) {
            Some((inside, after)) => format!("`{inside}`{after}"),
            None => format!("@{piece}"),
        };
    }
    text
}

/// The kind and the body of an assertion that has not been disproved.
fn kind_and_body(term: &Term) -> Option<(&str, Body<'_>)> {
    match term.shape()? {
        (_, [Term::Atom(status), _]) if &**status == "false" => None,
        (kind, [.., body]) => Some((kind, Body::new(body))),
        _ => None,
    }
}

fn declares_type(kind: &str, body: &Body) -> bool {
    kind == "regtype" || kind == "prop" && body.computation.contains(&"regtype")
}

pub(super) fn type_declaration(declaration: &Declaration, term: &Term) -> Option<TypeDeclaration> {
    let (_, body) = kind_and_body(term).filter(|(kind, body)| declares_type(kind, body))?;
    let (name, arity, _) = body.predicate().filter(|(_, arity, _)| *arity > 0)?;
    let predicate = PredicateName { module: declaration.module.clone(), name: name.into(), arity };
    Some(TypeDeclaration {
        predicate,
        documentation: body.documentation,
        place: declaration.place.clone(),
        notation: Notation::Assertion,
        rust_type: None,
    })
}

/// The signature that an assertion gives, if it gives one.
pub(super) fn read(reader: &mut Reader, term: &Term) -> Option<(PredicateName, Signature)> {
    let (kind, body) = kind_and_body(term)?;
    let is_type = declares_type(kind, &body);
    if !is_type && !matches!(kind, "pred" | "calls" | "success" | "comp" | "entry") {
        return None;
    }
    let Some((name, arity, parameters)) = body.predicate().filter(|it| it.1 > 0 || !is_type) else {
        let (message, help) = match is_type {
            true => ("a regular type needs a name and an argument", "write `:- regtype name/1.`"),
            false => {
                ("an assertion must start with its predicate", "write `name/2` or `name(A, B)`")
            }
        };
        reader.report(Severity::Error, message.into(), Some(help));
        return None;
    };
    let predicate = reader.predicate(name, arity);
    if !reader.is_defined(name, arity) {
        let message =
            format!("this assertion is for `{}`, which is not defined", indicator(&predicate));
        let help = body
            .computation
            .contains(&"foreign")
            .then_some("declare it `dynamic`, so that Rust can define it");
        reader.report(Severity::Warning, message, help);
    }
    reader.vocabulary.string = Basic::Codes;
    match signature(reader, body, arity, parameters) {
        Ok(signature) => {
            let limits_calls = matches!(kind, "pred" | "calls");
            Some((predicate, Signature { limits_calls, ..signature.filter(|_| !is_type)? }))
        }
        Err((complaint, help)) => {
            let message = format!("bad assertion for `{}`: {complaint}", indicator(&predicate));
            reader.report(Severity::Error, message, help);
            None
        }
    }
}

/// `None` if the head is a pattern, which describes only some calls.
fn signature(
    reader: &mut Reader,
    body: Body,
    arity: usize,
    parameters: &[Term],
) -> Result<Option<Signature>, Complaint> {
    let mut facts = vec![Facts::NONE; arity];
    for (position, parameter) in parameters.iter().enumerate() {
        let (mark, parts) = match parameter.shape() {
            Some((mark, parts)) if Direction::of_mark(mark).is_some() => {
                (Direction::of_mark(mark), parts)
            }
            _ if parameter.as_var().is_some() => (None, std::slice::from_ref(parameter)),
            _ => return Ok(None),
        };
        let own = &mut facts[position];
        (own.mark, own.variable) = (mark, parts.first().filter(|first| first.as_var().is_some()));
        let field = if mark == Some(Direction::Input) { Field::Call } else { Field::Compatible };
        for property in parts.iter().filter_map(|part| without_module(part).shape()) {
            own.add(reader, position, field, property)?;
        }
    }
    let fields = [
        (Field::Compatible, body.compatible),
        (Field::Call, body.call),
        (Field::Success, body.success),
    ];
    for (field, term) in fields {
        term.map_or(Ok(()), |term| read_field(reader, &mut facts, field, term))?;
    }

    let mut answers = body.computation.iter().map(|word| Answers::of_word(word));
    let answers =
        answers.try_fold(Answers::default(), Answers::and).map_err(|conflict| (conflict, None))?;
    if body.computation.contains(&"nondet") && answers.determinism() != super::Determinism::Nondet {
        let message = "this assertion says `nondet`, but also that there is at most one answer";
        reader.report(
            Severity::Warning,
            message.into(),
            Some("`nondet` claims nothing, so the bound holds"),
        );
    }
    let argument = |(position, facts): (usize, Facts)| facts.argument(reader, position);
    Ok(Some(Signature {
        arguments: facts.into_iter().enumerate().map(argument).collect::<Result<_, _>>()?,
        answers,
        is_foreign: body.computation.contains(&"foreign"),
        documentation: body.documentation,
        place: reader.declaration.place.clone(),
        notation: Notation::Assertion,
        limits_calls: false,
    }))
}

fn read_field(
    reader: &mut Reader,
    facts: &mut [Facts],
    field: Field,
    term: &Term,
) -> Result<(), Complaint> {
    let names_arguments = !term.is_ground() && facts.iter().any(|one| one.variable.is_some());
    match term.shape() {
        Some(("true" | "[]", [])) | Some((";", [_, _])) => Ok(()),
        Some((",", [_, _])) => read_conjunction(reader, facts, field, term),
        Some(("*", [_, _])) => read_product(reader, facts, field, term),
        _ if names_arguments => read_conjunction(reader, facts, field, term),
        _ => read_product(reader, facts, field, term),
    }
}

/// `int * {list(atm), gnd}`.
fn read_product(
    reader: &mut Reader,
    facts: &mut [Facts],
    field: Field,
    term: &Term,
) -> Result<(), Complaint> {
    let factors = operands(term, "*");
    if factors.len() != facts.len() {
        let (given, arity) = (factors.len(), facts.len());
        let plural = |count| if count == 1 { "" } else { "s" };
        let complaint =
            format!("it gives {given} type{} for {arity} argument{}", plural(given), plural(arity));
        return Err((
            complaint,
            Some("give one for each argument, joined by `*`; `term` allows any"),
        ));
    }
    for (position, (factor, facts)) in factors.into_iter().zip(facts).enumerate() {
        let properties = match factor.shape() {
            Some(("{}", [several])) => operands(several, ","),
            _ => vec![factor],
        };
        for property in properties.into_iter().filter(|property| property.as_var().is_none()) {
            let not_a_type =
                || (format!("the type of argument {} is not a name", position + 1), None);
            facts.add(
                reader,
                position,
                field,
                without_module(property).shape().ok_or_else(not_a_type)?,
            )?;
        }
    }
    Ok(())
}

/// `(int(X), list(atm, Y))`.
fn read_conjunction(
    reader: &mut Reader,
    facts: &mut [Facts],
    field: Field,
    term: &Term,
) -> Result<(), Complaint> {
    const HELP: &str = "write `(int(X), atm(Y))` with the variables of the head, or `int * atm`";
    for property in operands(term, ",") {
        let position_of =
            |subject: &Term| facts.iter().position(|one| one.variable == Some(subject));
        let (name, parts) = without_module(property)
            .shape()
            .ok_or(("a property is not a name".into(), Some(HELP)))?;
        // Older Ciao has the value first, as in `list(X, int)`.
        let ends = [parts.split_last(), parts.split_first()].into_iter().flatten();
        match ends.filter_map(|(subject, rest)| Some((position_of(subject)?, rest))).next() {
            Some((position, rest)) => facts[position].add(reader, position, field, (name, rest))?,
            None if name == "true"
                || parts.len() > 1
                || !parts.iter().all(|it| it.as_var().is_some()) => {}
            None => {
                let subject = parts.first().and_then(|subject| reader.name_of(subject));
                let subject = subject.map_or("nothing".into(), |name| format!("`{name}`"));
                return Err((
                    format!("`{name}` is said of {subject}, which is not an argument"),
                    Some(HELP),
                ));
            }
        }
    }
    Ok(())
}

impl Facts<'_> {
    const NONE: Self = Facts {
        variable: None,
        mark: None,
        of_type: Type::Any,
        conditions: Vec::new(),
        is_free_at_call: false,
        is_bound_at_call: false,
        is_any_at_call: false,
        is_bound_at_exit: false,
    };

    fn add(
        &mut self,
        reader: &mut Reader,
        position: usize,
        field: Field,
        (name, parameters): (&str, &[Term]),
    ) -> Result<(), Complaint> {
        match (field, name) {
            (Field::Call, "var" | "free") => self.is_free_at_call = true,
            (Field::Call, "term" | "any") => self.is_any_at_call = true,
            (Field::Call, "nonvar" | "gnd" | "ground") => self.is_bound_at_call = true,
            (Field::Call, _) => {
                self.is_bound_at_call = true;
                self.conditions.push(Term::apply(name, parameters.to_vec()));
            }
            (Field::Success, _) => self.is_bound_at_exit = true,
            (Field::Compatible, _) => {}
        }
        let of_type = reader.vocabulary.named(name, parameters);
        if of_type.is_none() && parameters.is_empty() && !reader.is_defined(name, 1) {
            let help = "define it with `:- regtype`; until then Rust sees a `Term`";
            reader.report(Severity::Warning, format!("`{name}` is not a known type"), Some(help));
        }
        let narrowed = self.of_type.narrow(of_type.unwrap_or(Type::Any));
        narrowed.map_err(|conflict| (format!("argument {} {conflict}", position + 1), None))
    }

    fn argument(self, reader: &Reader, position: usize) -> Result<Argument, Complaint> {
        let is_input = self.is_bound_at_call || self.mark == Some(Direction::Input);
        let direction = match self.mark {
            _ if is_input && self.is_free_at_call => {
                let complaint = format!(
                    "argument {} cannot be both bound and unbound at the call",
                    position + 1
                );
                return Err((complaint, Some("the type of an output goes after `=>`")));
            }
            _ if is_input => Direction::Input,
            _ if self.is_free_at_call => Direction::Output,
            Some(direction) => direction,
            None if self.is_bound_at_exit && self.of_type != Type::Any => Direction::Output,
            None if self.is_any_at_call => Direction::Input,
            None => Direction::Either,
        };
        let name = self.variable.and_then(|variable| reader.name_of(variable));
        Ok(Argument { name, direction, of_type: self.of_type, conditions: self.conditions })
    }
}
