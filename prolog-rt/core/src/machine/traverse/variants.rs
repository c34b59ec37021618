//! Equality up to the names of variables.

use super::marks::{Marks, variable_note};
use super::pairs::{Step, walk_pairs};
use crate::term::{Cell, Stack};

/// `=@=/2`: the terms are the same but for a one-to-one renaming of their variables.
pub fn is_variant(left: Cell, right: Cell) -> bool {
    // The terms may share variables, so each has a partner for either side it appears on.
    let mut partners: Stack<[Option<usize>; 2]> = Stack::new();
    // SAFETY: only variables are marked, and nothing is bound meanwhile.
    let mut marks = unsafe { Marks::new() };
    let mismatch = walk_pairs(left, right, |left, right| {
        let mut number = |term: Cell| {
            let term = term.deref();
            variable_note(term).or_else(|| {
                term.is_var().then(|| {
                    marks.mark_variable(term, partners.len());
                    partners.push([None; 2]);
                    partners.len() - 1
                })
            })
        };
        match (number(left), number(right)) {
            (Some(one), Some(other)) => {
                let attributed = [one, other].map(|n| marks.variables()[n].is_attvar());
                match (partners[one][0].replace(other), partners[other][1].replace(one)) {
                    (None, None) if attributed == [false; 2] => Step::Pass,
                    (None, None) if attributed == [true; 2] => {
                        Step::Attributes(marks.variables()[one], marks.variables()[other])
                    }
                    (Some(partner), _) if partner == other => Step::Pass,
                    _ => Step::Stop(()),
                }
            }
            (None, None) if left == right && !left.is_compound() => Step::Pass,
            (None, None) => Step::matching(left, right, ()),
            _ => Step::Stop(()),
        }
    });
    mismatch.is_none()
}
