//! When a clause may be passed over because its guard fails.
//!
//! Its head runs first, and may bind an attributed variable. The goals that this wakes must then run,
//! although the guard is going to fail.

use super::conversion::{AND, UNIFY};
use super::{Clause, Reach};
use crate::template::Word;
use crate::term::Cell;

/// The subterms of an argument that are searched for attributed variables.
const SEARCHED: usize = 64;

/// The arguments that clauses may bind before their guards fail, as bits. The last stands for all others.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct EarlyBindings(pub(super) u64);

impl EarlyBindings {
    /// These, and those of a clause.
    pub(super) fn and(mut self, clause: &Clause) -> EarlyBindings {
        if clause.has_equations() && !starts_with_only_equation(clause) {
            return EarlyBindings(u64::MAX);
        }
        for (position, &word) in clause.head().iter().enumerate() {
            if word != Word::variable(position) {
                let named = clause.template.variables(word).map(Word::number);
                for argument in named.filter(|&it| it < clause.head().len()).chain([position]) {
                    self.0 |= 1 << argument.min(63);
                }
            }
        }
        self
    }

    /// How much of those clauses may rule them out for a call, in a query with attributed variables.
    #[inline(never)]
    pub fn reach(self, arguments: &[Cell]) -> Reach {
        let may_wake = |(index, &argument): (usize, &Cell)| {
            self.0 >> index.min(63) & 1 == 1 && may_have_attvar(argument, usize::MAX)
        };
        if arguments.iter().enumerate().any(may_wake) { Reach::Head } else { Reach::Guard }
    }
}

/// Whether an attributed variable may be among the `depth` outer levels of a term.
#[inline]
pub(crate) fn may_have_attvar(term: Cell, depth: usize) -> bool {
    /// The subterms that it may still look at bound this recursion.
    fn search(arguments: &[Cell], depth: usize, left: &mut usize) -> bool {
        let Some(rest) = left.checked_sub(arguments.len()) else { return true };
        *left = rest;
        arguments.iter().any(|&argument| is_or_holds(argument, depth, left))
    }
    #[inline(always)]
    fn is_or_holds(term: Cell, depth: usize, left: &mut usize) -> bool {
        let term = term.deref();
        term.is_attvar()
            || depth > 1 && term.is_compound() && search(term.arguments(), depth - 1, left)
    }
    is_or_holds(term, depth, &mut { SEARCHED })
}

fn starts_with_only_equation(clause: &Clause) -> bool {
    let goal = |word| clause.template.as_callable(word);
    let first = clause.body().and_then(goal).and_then(|body| match body {
        (AND, &[first, _]) => goal(first),
        only => Some(only),
    });
    matches!((first, clause.rule.as_ref().map(|rule| &rule.equations[..])),
        (Some((UNIFY, sides)), Some([(variable, term)])) if sides.contains(variable) && sides.contains(term))
}
