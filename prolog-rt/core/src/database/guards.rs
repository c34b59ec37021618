//! The test of a type that starts a clause, as in `simplify(X, X) :- atomic(X), !.`
//!
//! A key says enough about a term's type to pass over such a clause without a choice point.

use super::Clause;
use super::conversion::AND;
use super::switch::OTHER_KEY;
use crate::template::Word;
use crate::term::{Cell, known};

/// A test of a whole argument.
#[derive(Clone, Copy)]
pub(crate) struct TypeGuard {
    pub(super) argument: usize,
    accepts: Accepted,
}

/// A class of terms that has all for which the test holds.
#[derive(Clone, Copy)]
enum Accepted {
    Variables,
    Compound,
    Atomic,
    Atoms,
    Numbers,
}

impl TypeGuard {
    pub(super) fn of(clause: &Clause) -> Option<TypeGuard> {
        let (test, &[term]) = (match clause.template.as_callable(clause.body()?)? {
            (AND, &[first, _]) => clause.template.as_callable(first)?,
            only => only,
        }) else {
            return None;
        };
        let accepts = match test.name() {
            known::VAR => Accepted::Variables,
            known::COMPOUND => Accepted::Compound,
            known::ATOMIC => Accepted::Atomic,
            known::ATOM => Accepted::Atoms,
            known::INTEGER | known::NUMBER => Accepted::Numbers,
            _ => return None,
        };
        let argument = clause.head().iter().position(|&word| word == term && word.is_variable())?;
        Some(TypeGuard { argument, accepts })
    }

    /// Whether it fails for every term with this key. A variable may yet be bound by the head.
    pub(super) fn rejects(self, key: Cell) -> bool {
        let is_compound = key.as_functor_word().is_some();
        match self.accepts {
            _ if key == Word::ANY_KEY => false,
            Accepted::Variables => true,
            _ if key == OTHER_KEY => false,
            Accepted::Compound => !is_compound,
            Accepted::Atomic => is_compound,
            Accepted::Atoms => !key.is_atom(),
            Accepted::Numbers => is_compound || key.is_atom(),
        }
    }
}
