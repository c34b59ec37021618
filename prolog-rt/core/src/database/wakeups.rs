//! When a clause may be passed over because its guard fails.
//!
//! Its head runs first, and may bind an attributed variable. The goals that this wakes must then run,
//! although the guard is going to fail.

use super::conversion::{AND, UNIFY};
use super::{Clause, Reach};
use crate::template::Word;
use crate::term::Cell;

/// The subterms of an argument that are searched for attributed variables.
const SEARCHED: usize = 16;

/// The arguments that clauses may bind before their guards fail, as bits. The last stands for all others.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct EarlyBindings(pub(super) u64);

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
    may_meet(term, depth, Cell::UNSET)
}

/// The same for an attributed variable or the plain `variable`.
#[inline]
pub(crate) fn may_meet(term: Cell, depth: usize, variable: Cell) -> bool {
    let term = term.deref();
    term.is_attvar()
        || term == variable
        || depth > 1 && term.is_compound() && search(term, depth, variable, &mut { SEARCHED })
}

/// The subterms that it may still look at bound this recursion. It loops down last arguments.
fn search(mut term: Cell, mut depth: usize, variable: Cell, left: &mut usize) -> bool {
    while depth > 1 {
        let Some(rest) = left.checked_sub(term.arguments().len()) else { return true };
        (*left, depth) = (rest, depth - 1);
        let mut inner = None;
        for argument in term.arguments() {
            let argument = argument.deref();
            if argument.is_attvar() || argument == variable {
                return true;
            } else if argument.is_compound()
                && let Some(earlier) = inner.replace(argument)
                && search(earlier, depth, variable, left)
            {
                return true;
            }
        }
        let Some(inner) = inner else { break };
        term = inner;
    }
    false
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
