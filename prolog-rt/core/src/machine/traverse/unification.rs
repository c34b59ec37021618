//! The variations on unification.

use super::Marks;
use super::pairs::{Step, walk_pairs};
use super::variables::{occurs_in, term_variables};
use crate::machine::Context;
use crate::machine::unify::binds_first;
use crate::term::Cell;

/// Unifies two terms, but fails rather than bind a variable to a term that holds it.
pub fn unify_with_occurs_check(m: &mut Context, left: Cell, right: Cell) -> bool {
    unify_unless_cyclic(m, left, right).is_ok()
}

/// The same. If it fails for that reason, it gives the variable and the term.
pub(in crate::core::machine) fn unify_unless_cyclic(
    m: &mut Context,
    left: Cell,
    right: Cell,
) -> Result<(), Option<[Cell; 2]>> {
    let mismatch = walk_pairs(left, right, |left, right| {
        let binds_left = left.is_var() && (!right.is_var() || binds_first(left, right));
        let (variable, value) = if binds_left { (left, right) } else { (right, left) };
        if left == right {
            Step::Pass
        } else if !variable.is_var() {
            Step::matching(left, right, None)
        } else if value.is_compound() && occurs_in(m, variable, value) {
            Step::Stop(Some([variable, value]))
        } else {
            // SAFETY: the walk gives dereferenced cells.
            unsafe { m.0.bind(variable, value) };
            Step::Pass
        }
    });
    mismatch.map_or(Ok(()), Err)
}

/// Whether binding only variables of `general` can make it identical to `specific`.
pub fn subsumes(m: &mut Context, general: Cell, specific: Cell) -> bool {
    let variables = term_variables(m, specific);
    m.without_binding(|m| {
        let unifies = m.0.unify_on_trial(general, specific);
        // SAFETY: only variables are marked, and nothing is bound meanwhile.
        let mut marks = unsafe { Marks::new() };
        unifies
            && variables.iter().map(|variable| variable.deref()).all(|value| {
                // A variable met before now dereferences to its mark.
                value.is_var().then(|| marks.mark_variable(value, 0)).is_some()
            })
    })
}

/// Each variable that unifying two terms would bind, with its value, oldest binding first.
pub fn unifier(m: &mut Context, left: Cell, right: Cell) -> Option<Vec<[Cell; 2]>> {
    m.without_binding(|m| {
        let start = m.0.trail_top;
        m.0.unify_on_trial(left, right).then(|| {
            // SAFETY: in an attempt every binding is trailed, and each entry names a heap word.
            unsafe {
                std::slice::from_raw_parts(start, m.0.trail_top.offset_from_unsigned(start))
                    .iter()
                    .filter(|entry| entry.slot != m.0.woken)
                    .map(|entry| [entry.old, *entry.slot])
                    .collect()
            }
        })
    })
}
