//! What the whole program tends to keep in each argument of its structures.
//!
//! A forecast for a term says little about its parts. These tables fill that in, and are corrected
//! from one round of the analysis to the next.

use std::collections::HashSet;

use crate::common::term::{Functor, Key, Term};
use crate::front::normalise::Program;

/// An argument of the compound terms with some key.
pub type Field = (Key, usize);

#[derive(Default)]
pub struct Fields {
    /// Some clause leaves a variable there unbound.
    pub loose: HashSet<Field>,
    /// The source has a float there, and no clause is known to put anything else.
    pub floats: HashSet<Field>,
}

/// What one round has found.
#[derive(Default)]
pub struct FieldFindings {
    pub loose: HashSet<Field>,
    pub not_floats: HashSet<Field>,
}

impl Fields {
    /// The first guess. Lists and operators hold all kinds of data, so they are not guessed at.
    pub fn of(program: &Program) -> Fields {
        let clauses = program.predicates.iter().flat_map(|predicate| &predicate.clauses);
        let is_record = |key: &Key| matches!(key, Key::Compound(Functor::Named(name), _) if name.starts_with(char::is_alphabetic));
        let literals = clauses.flat_map(|clause| clause.terms()).flat_map(fields_of);
        let floats = literals
            .filter(|((key, _), argument)| matches!(argument, Term::Float(_)) && is_record(key));
        Fields { loose: HashSet::new(), floats: floats.map(|(field, _)| field).collect() }
    }

    /// True if that changes anything.
    pub fn correct(&mut self, findings: &FieldFindings) -> bool {
        let before = (self.loose.len(), self.floats.len());
        self.loose.extend(findings.loose.iter().cloned());
        self.floats.retain(|field| !findings.not_floats.contains(field));
        before != (self.loose.len(), self.floats.len())
    }
}

/// Each argument within a term, with its place. The tails of lists are left out: one open list
/// would cast doubt on every list of the program.
pub(super) fn fields_of(term: &Term) -> impl Iterator<Item = (Field, &Term)> {
    term.subterms().flat_map(|compound| {
        let count =
            if matches!(compound, Term::Compound(Functor::Cons, _)) { 1 } else { usize::MAX };
        let arguments = compound.arguments().iter().take(count).enumerate();
        arguments.filter_map(|(position, argument)| Some(((compound.key()?, position), argument)))
    })
}
