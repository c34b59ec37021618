//! Reading the clauses of regular types.
//!
//! ```text
//! tree(_, leaf).                                        enum Tree<A> { Leaf,
//! tree(T, node(L, X)) :- tree(T, L), call(T, X).                       Node(Box<Tree<A>>, A) }
//! ```
//!
//! A type whose clauses have another form gets a warning, and Rust sees its values as terms.

use std::collections::HashSet;

use proc_macro2::Ident;
use prolog_rt::__translator::{
    Definition, Diagnostic, HOST_LIST_NAME, Loaded, Severity, SourceClause,
};
use prolog_rt::Dialect;

use crate::emit::names::{PublicScope, camel_case};
use crate::graph::Components;
use crate::signatures::{
    DEEPEST_TYPE, LARGEST_DECLARATION, Signatures, Type, TypeDeclaration, Vocabulary, indicator,
    operands,
};
use crate::term::{Functor, Name, Term, Var};

/// The names that a type of the program must not hide.
const OWN_TYPES: &[&str] = &["Engine", "Ok", "Err", "Some", "None"];

/// By the number of their declarations. `None` is a type that is not regular.
pub(super) struct RegularTypes {
    pub all: Vec<Option<RegularType>>,
    /// The types that are made of one another.
    components: Components,
    /// The names of type parameters, which no type has.
    pub parameters: Vec<Ident>,
}

pub(super) struct RegularType {
    pub name: Ident,
    pub prolog_name: Name,
    pub parameter_count: usize,
    pub alternatives: Vec<Alternative>,
    pub documentation: String,
}

pub(super) enum Alternative {
    /// An atom or a compound term.
    Constructor(Name, Vec<Field>),
    Integer(i64),
    /// Any value of another type, which has this name.
    Included(Name, Type),
}

pub(super) struct Field {
    pub name: Option<Name>,
    pub of_type: Type,
}

type Reason = &'static str;

impl Alternative {
    fn types(&self) -> Vec<&Type> {
        match self {
            Alternative::Constructor(_, fields) => {
                fields.iter().map(|field| &field.of_type).collect()
            }
            Alternative::Integer(_) => Vec::new(),
            Alternative::Included(_, included) => vec![included],
        }
    }
}

impl RegularType {
    fn types(&self) -> impl Iterator<Item = &Type> {
        self.alternatives.iter().flat_map(Alternative::types)
    }
}

/// The regular types that are named anywhere in a type, with their arguments.
fn named_in(whole: &Type) -> impl Iterator<Item = (usize, &[Type])> {
    whole.parts().filter_map(|part| match part {
        Type::Regular(number, arguments) => Some((*number, &arguments[..])),
        _ => None,
    })
}

impl RegularTypes {
    pub fn new(
        loaded: &mut Loaded,
        signatures: &Signatures,
        dialect: Dialect,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> RegularTypes {
        let declarations = &signatures.regular_types;
        let mut warn = |declared: &TypeDeclaration, reason: Reason| {
            diagnostics.push(Diagnostic {
                severity: Severity::Warning,
                message: format!(
                    "`{}` is not a regular type: {reason}",
                    indicator(&declared.predicate)
                ),
                place: Some(declared.place.clone()),
                help: Some("Rust sees its values as `Term`".into()),
            });
        };
        let mut scope = PublicScope::new(OWN_TYPES);
        let mut all = Vec::new();
        for declared in declarations {
            let predicate = &declared.predicate;
            let Definition::Static(source) =
                loaded.resolve(&predicate.module, &predicate.name, predicate.arity)
            else {
                warn(declared, "it has no static clauses");
                all.push(None);
                continue;
            };
            let read =
                alternatives(&source.clauses, signatures.vocabulary(&predicate.module, dialect));
            all.push(read.map_err(|reason| warn(declared, reason)).ok().map(|alternatives| {
                RegularType {
                    name: scope.claim(&camel_case(&predicate.name)),
                    prolog_name: predicate.name.clone(),
                    parameter_count: predicate.arity - 1,
                    alternatives,
                    documentation: declared.documentation.clone(),
                }
            }));
        }
        let most_parameters =
            all.iter().flatten().map(|one| one.parameter_count).max().unwrap_or(0);
        let parameters = ('A'..='Z').cycle().take(most_parameters);
        let parameters = parameters.map(|letter| scope.claim(&letter.to_string())).collect();
        let mut types = RegularTypes { all, components: Components::new(&[]), parameters };
        loop {
            types.settle();
            let flawed =
                (0..declarations.len()).find_map(|number| Some((number, types.flaw(number)?)));
            let Some((number, reason)) = flawed else { return types };
            warn(&declarations[number], reason);
            types.all[number] = None;
        }
    }

    pub fn get(&self, number: usize) -> &RegularType {
        self.all[number].as_ref().expect("no type names an irregular one")
    }

    /// Replaces each type that is not regular by any term.
    pub fn forget_irregular(&self, within: &mut Type) {
        forget(within, &|number| self.all[number].is_none());
    }

    /// Whether a value of the type may be of any depth.
    pub fn is_recursive(&self, whole: &Type) -> bool {
        let is_on_cycle = |part: &Type| matches!(part, Type::Regular(number, _) if self.components.on_cycle[*number]);
        self.reached(whole).into_iter().any(is_on_cycle)
    }

    /// The parts of a type, and of every definition that they lead to.
    pub fn reached<'a>(&'a self, whole: &'a Type) -> Vec<&'a Type> {
        let (mut seen, mut pending, mut parts) = (HashSet::new(), vec![whole], Vec::new());
        while let Some(next) = pending.pop() {
            parts.extend(next.parts());
            for (number, _) in named_in(next).filter(|(number, _)| seen.insert(*number)) {
                pending.extend(self.get(number).types());
            }
        }
        parts
    }

    /// Whether a field of the type `owner` would contain that type itself without a `Box`.
    pub fn needs_box(&self, owner: usize, field: &Type) -> bool {
        match field {
            Type::List(_) => false,
            Type::Regular(number, _) if self.are_mutual(owner, *number) => true,
            _ => field.arguments().iter().any(|argument| self.needs_box(owner, argument)),
        }
    }

    fn are_mutual(&self, one: usize, other: usize) -> bool {
        self.components.of[one] == self.components.of[other]
    }

    fn settle(&mut self) {
        let is_irregular: Vec<bool> = self.all.iter().map(Option::is_none).collect();
        let forget = |within: &mut Type| forget(within, &|number| is_irregular[number]);
        for alternative in self.all.iter_mut().flatten().flat_map(|one| &mut one.alternatives) {
            match alternative {
                Alternative::Constructor(_, fields) => {
                    fields.iter_mut().for_each(|it| forget(&mut it.of_type))
                }
                Alternative::Included(_, included) => forget(included),
                Alternative::Integer(_) => {}
            }
        }
        let named = |one: &Option<RegularType>| {
            one.iter().flat_map(RegularType::types).flat_map(named_in).map(|it| it.0).collect()
        };
        self.components = Components::new(&self.all.iter().map(named).collect::<Vec<_>>());
    }

    /// Why Rust could not define a type that reads well, if there is a reason.
    fn flaw(&self, number: usize) -> Option<Reason> {
        let own = self.all[number].as_ref()?;
        let is_parameter = |part: &Type| matches!(part, Type::Parameter(_));
        let grows = |argument: &Type| !is_parameter(argument) && argument.parts().any(is_parameter);
        let mut mutual = own.types().flat_map(named_in).filter(|it| self.are_mutual(number, it.0));
        if mutual.any(|(_, arguments)| arguments.iter().any(grows)) {
            return Some("it applies itself to ever larger types");
        }
        let is_used = |position| self.uses(number, position, &mut HashSet::new());
        (!(0..own.parameter_count).all(is_used)).then_some("one of its parameters is never used")
    }

    /// Whether a value of a type can hold one of its parameter at `position`.
    fn uses(&self, number: usize, position: usize, seen: &mut HashSet<(usize, usize)>) -> bool {
        seen.insert((number, position))
            && self.get(number).types().any(|it| self.holds(it, position, seen))
    }

    fn holds(&self, whole: &Type, position: usize, seen: &mut HashSet<(usize, usize)>) -> bool {
        let mut arguments = whole.arguments().iter().enumerate();
        match whole {
            Type::Parameter(found) => *found == position,
            Type::Regular(number, _) => arguments.any(|(inner, argument)| {
                self.holds(argument, position, seen) && self.uses(*number, inner, &mut seen.clone())
            }),
            _ => arguments.any(|(_, argument)| self.holds(argument, position, seen)),
        }
    }
}

fn forget(within: &mut Type, is_irregular: &dyn Fn(usize) -> bool) {
    match within {
        Type::Regular(number, _) if is_irregular(*number) => *within = Type::Any,
        Type::Regular(_, arguments) => arguments.iter_mut().for_each(|it| forget(it, is_irregular)),
        Type::Pair(both) => both.iter_mut().for_each(|it| forget(it, is_irregular)),
        Type::List(item) => forget(item, is_irregular),
        _ => {}
    }
}

fn alternatives(
    clauses: &[SourceClause],
    vocabulary: Vocabulary,
) -> Result<Vec<Alternative>, Reason> {
    let mut all = Vec::new();
    for clause in clauses {
        all.extend(read_clause(clause, vocabulary)?);
    }
    let mut seen = HashSet::new();
    let is_new = |alternative: &Alternative| match alternative {
        Alternative::Constructor(name, fields) => {
            seen.insert((Some(name.clone()), fields.len() as i64))
        }
        Alternative::Integer(value) => seen.insert((None, *value)),
        Alternative::Included(..) => true,
    };
    all.iter().all(is_new).then_some(all).ok_or("two of its clauses have the same functor")
}

fn read_clause(clause: &SourceClause, vocabulary: Vocabulary) -> Result<Vec<Alternative>, Reason> {
    if clause.term.0.len() > LARGEST_DECLARATION {
        return Err("one of its clauses is too large");
    }
    let term = Term::from_flat(&clause.term);
    let (head, mut goals) = match term.shape() {
        Some((":-", [head, body])) => (head, operands(body, ",")),
        _ => (&term, Vec::new()),
    };
    goals.retain(|goal| !matches!(goal.shape(), Some(("true" | "!", []))));
    let (value, parameters) = head.arguments().split_last().expect("a type has an argument");
    let parameters: Option<Vec<Var>> = parameters.iter().map(Term::as_var).collect();
    let parameters = parameters.ok_or("a parameter is not a variable")?;
    let mut seen = HashSet::new();
    if !head.variables().all(|variable| seen.insert(variable)) {
        return Err("a variable occurs twice in a head");
    }
    if let [goal] = goals[..]
        && let Some(("member" | "memberchk", [item, items])) = goal.shape()
        && let Some(items) = items.as_list().filter(|_| item == value && items.is_ground())
    {
        return items.into_iter().map(|item| alternative(item, &[], clause)).collect();
    }
    let vocabulary = vocabulary.with_parameters(&parameters);
    let tests = goals.into_iter().map(|goal| read_test(goal, value, vocabulary));
    let tests =
        tests.collect::<Option<Vec<_>>>().ok_or("a goal does not give the type of a variable")?;
    Ok(vec![alternative(value, &tests, clause)?])
}

/// A goal that gives a variable its type.
struct Test<'a> {
    subject: &'a Term,
    name: &'a str,
    of_type: Type,
}

fn read_test<'a>(goal: &'a Term, value: &Term, vocabulary: Vocabulary) -> Option<Test<'a>> {
    let is_subject =
        |term: &Term| term.as_var().is_some_and(|it| value.variables().any(|own| own == it));
    let (name, parts) = goal.shape()?;
    let ends = [parts.split_last(), parts.split_first()];
    let (subject, rest) = ends.into_iter().flatten().find(|(subject, _)| is_subject(subject))?;
    let (name, of_type) = match (name, rest) {
        ("call" | "regtype" | "must_be" | "is_of_type", [named]) => {
            (named.shape().map_or("value", |it| it.0), vocabulary.type_of(named))
        }
        (_, []) => (name, vocabulary.named(name, rest).unwrap_or(Type::Any)),
        _ => (name, vocabulary.named(name, rest)?),
    };
    Some(Test { subject, name, of_type })
}

fn alternative(value: &Term, tests: &[Test], clause: &SourceClause) -> Result<Alternative, Reason> {
    let field = |argument: &Term| {
        let name = argument.as_var().and_then(|it| clause.variable_names.get(it.index())?.clone());
        Ok(Field { name, of_type: type_of(argument, tests, 0)? })
    };
    let fields = || value.arguments().iter().map(field).collect::<Result<Vec<_>, Reason>>();
    Ok(match value {
        Term::Var(_) => {
            let name = tests.first().map_or("term", |test| test.name);
            Alternative::Included(name.into(), type_of(value, tests, 0)?)
        }
        Term::Int(number) => Alternative::Integer(*number),
        Term::Atom(name) => Alternative::Constructor(name.clone(), Vec::new()),
        Term::Compound(Functor::Cons, _) => {
            Alternative::Constructor(HOST_LIST_NAME.into(), fields()?)
        }
        Term::Compound(Functor::Named(name), arguments) if !arguments.is_empty() => {
            Alternative::Constructor(name.clone(), fields()?)
        }
        _ => return Err("a value is not an atom, a small integer or a compound term"),
    })
}

fn type_of(pattern: &Term, tests: &[Test], depth: usize) -> Result<Type, Reason> {
    if let Some(("-", [key, value])) = pattern.shape().filter(|_| depth < DEEPEST_TYPE) {
        let inner = |part| type_of(part, tests, depth + 1);
        return Ok(Type::Pair(Box::new([inner(key)?, inner(value)?])));
    }
    pattern.as_var().ok_or("an argument of a value is not a variable")?;
    let mut of_type = Type::Any;
    for test in tests.iter().filter(|test| test.subject == pattern) {
        of_type
            .narrow(test.of_type.clone())
            .map_err(|_| "a variable has two types that exclude each other")?;
    }
    Ok(of_type)
}
