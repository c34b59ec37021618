//! Finding the part of a term that keeps it out of a type.

use std::cell::Cell;

use prolog_rt::__translator::{Loaded, Node, SourceClause};
use prolog_rt::Dialect;

use crate::common::term::{Functor, Term, Var};
use crate::front::signatures::{
    Basic, LARGEST_DECLARATION, Signatures, Type, Vocabulary, operands,
};

/// The most parts that one question looks at. The clauses of a type can make it loop.
const MOST_STEPS: usize = 2000;

/// The program's types.
pub(super) struct Types<'a> {
    signatures: &'a Signatures,
    /// The clauses of each regular type, if they are all known.
    regular: Vec<Option<Vec<Alternative>>>,
    steps: Cell<usize>,
}

/// A clause of a regular type.
struct Alternative {
    value: Term,
    /// What its body asks of the variables of that.
    conditions: Vec<(Var, Condition)>,
}

enum Condition {
    Has(Type),
    IsAmong(Vec<Term>),
}

impl Alternative {
    fn read(clause: &SourceClause, vocabulary: Vocabulary) -> Option<Alternative> {
        let fits = clause.term.0.len() <= LARGEST_DECLARATION;
        let term = fits.then(|| Term::from_flat(&clause.term))?;
        let (head, goals) = match term.shape() {
            Some((":-", [head, body])) => (head, operands(body, ",")),
            _ => (&term, Vec::new()),
        };
        let (value, parameters) = head.arguments().split_last()?;
        let parameters: Vec<Var> = parameters.iter().map(Term::as_var).collect::<Option<_>>()?;
        let vocabulary = vocabulary.with_parameters(&parameters);
        let condition = |goal: &Term| match goal.shape()? {
            ("member" | "memberchk", [Term::Var(var), items]) if items.is_ground() => {
                Some((*var, Condition::IsAmong(items.as_list()?.into_iter().cloned().collect())))
            }
            ("call", [name, Term::Var(var)]) => {
                Some((*var, Condition::Has(vocabulary.type_of(name))))
            }
            (name, [rest @ .., Term::Var(var)]) => {
                Some((*var, Condition::Has(vocabulary.named(name, rest)?)))
            }
            _ => None,
        };
        let conditions = goals.into_iter().filter_map(condition).collect();
        Some(Alternative { value: value.clone(), conditions })
    }
}

impl<'a> Types<'a> {
    pub fn new(signatures: &'a Signatures, loaded: &Loaded, dialect: Dialect) -> Types<'a> {
        let statics = loaded.predicates();
        let regular = signatures.regular_types.iter().map(|declared| {
            let source = statics.iter().find(|it| it.name == declared.predicate)?;
            let vocabulary = signatures.vocabulary(&source.name.module, dialect);
            source.clauses.iter().map(|clause| Alternative::read(clause, vocabulary)).collect()
        });
        Types { signatures, regular: regular.collect(), steps: Cell::new(0) }
    }

    /// Describes the part of a term that keeps it out of a type, if one certainly does.
    pub fn misfit(&self, of_type: &Type, term: &Term) -> Option<String> {
        self.steps.set(0);
        self.misfit_within(of_type, term)
    }

    fn misfit_within(&self, of_type: &Type, term: &Term) -> Option<String> {
        use Basic::*;
        self.steps.set(self.steps.get() + 1);
        let (fits, expected) = match (of_type, term) {
            _ if self.steps.get() > MOST_STEPS => return None,
            (_, Term::Var(_)) => return None,
            (Type::List(item), Term::Compound(Functor::Cons, parts)) => {
                let in_tail = || self.misfit_within(of_type, &parts[1]);
                return self.misfit_within(item, &parts[0]).or_else(in_tail);
            }
            (Type::List(_), _) => (*term == Term::nil(), "a list"),
            (Type::Basic(Integer | Natural | Byte | BigInteger | Code), _) => {
                (matches!(term, Term::Int(_) | Term::Boxed(Node::Big(..))), "an integer")
            }
            (Type::Basic(Float), _) => (matches!(term, Term::Float(_)), "a float"),
            (Type::Basic(Atom | Boolean | Char), _) => (matches!(term, Term::Atom(_)), "an atom"),
            (Type::Pair(both), _) => match term.shape() {
                Some(("-", parts @ [_, _])) => {
                    return both.iter().zip(parts).find_map(|it| self.misfit_within(it.0, it.1));
                }
                _ => (false, "a pair"),
            },
            (Type::Regular(number, arguments), _) => {
                return self.misfit_of_regular(*number, arguments, term);
            }
            _ => return None,
        };
        (!fits).then(|| format!("{} for {expected}", describe(term)))
    }

    fn misfit_of_regular(&self, number: usize, arguments: &[Type], term: &Term) -> Option<String> {
        let mut inner = None;
        for Alternative { value, conditions } in self.regular[number].as_ref()? {
            let mut parts = Vec::new();
            if !may_match(value, term, &mut parts) {
                continue;
            }
            let fault = conditions.iter().find_map(|(var, condition)| {
                let (_, part) = parts.iter().find(|(own, _)| own == var)?;
                match condition {
                    Condition::Has(wanted) => self.misfit_within(&applied(wanted, arguments), part),
                    Condition::IsAmong(items) => (part.is_ground() && !items.contains(part))
                        .then(|| format!("{} for one of the listed values", describe(part))),
                }
            })?;
            inner = inner.or(value.as_var().is_none().then_some(fault));
        }
        let name = &self.signatures.regular_types[number].predicate.name;
        Some(inner.unwrap_or_else(|| format!("{} for a `{name}`", describe(term))))
    }
}

/// Whether a term may be an instance of a pattern. `parts` gets what its variables then stand for.
fn may_match<'t>(pattern: &Term, term: &'t Term, parts: &mut Vec<(Var, &'t Term)>) -> bool {
    parts.extend(pattern.as_var().map(|var| (var, term)));
    let mut pairs = pattern.arguments().iter().zip(term.arguments());
    pattern.as_var().is_some()
        || term.as_var().is_some()
        || pattern.key() == term.key() && pairs.all(|(one, other)| may_match(one, other, parts))
}

/// A type of a clause, with `arguments` for its parameters. A large one is taken to be any type.
fn applied(of_type: &Type, arguments: &[Type]) -> Type {
    const MOST_PARTS: usize = 32;
    let each = |inner| applied(inner, arguments);
    match of_type {
        Type::Parameter(position) => {
            let given = arguments.get(*position).filter(|it| it.parts().count() <= MOST_PARTS);
            given.cloned().unwrap_or(Type::Any)
        }
        Type::List(item) => Type::List(Box::new(each(item))),
        Type::Pair(both) => Type::Pair(Box::new([each(&both[0]), each(&both[1])])),
        Type::Regular(number, inner) => Type::Regular(*number, inner.iter().map(each).collect()),
        other => other.clone(),
    }
}

fn describe(term: &Term) -> String {
    match term {
        Term::Atom(name) => format!("`{name}`"),
        Term::Int(value) => format!("`{value}`"),
        Term::Float(_) => "a float".into(),
        Term::Boxed(Node::String(_)) => "a string".into(),
        Term::Compound(Functor::Named(name), parts) => format!("a `{name}/{}`", parts.len()),
        Term::Compound(Functor::Cons, _) => "a list".into(),
        _ => "a number".into(),
    }
}
