//! The standard order of terms, and the kinds of equality.

#![forbid(unsafe_code)]

use std::cmp::Ordering;

use crate::arith::Number;
use crate::dialect::Dialect;
use crate::machine::Context;
use crate::machine::traverse::{Budget, Step, walk_pairs};
use crate::term::{Atom, Cell, View, known};

impl Context {
    /// Compares two terms in the standard order.
    #[inline]
    pub fn compare(&self, left: Cell, right: Cell) -> Ordering {
        let (left, right) = (left.deref(), right.deref());
        if left.is_small() && right.is_small() {
            left.small_rank().cmp(&right.small_rank())
        } else {
            compare_any(self, left, right)
        }
    }

    /// `==/2`.
    #[inline]
    pub fn identical(&self, left: Cell, right: Cell) -> bool {
        let (left, right) = (left.deref(), right.deref());
        left.is_same_at_once(right).unwrap_or_else(|| same(left, right))
    }

    /// Unifies two terms without binding. Gives `None` as soon as it would have to bind.
    #[inline]
    pub fn match_ground(&self, left: Cell, right: Cell) -> Option<bool> {
        let (left, right) = (left.deref(), right.deref());
        if left == right {
            Some(true)
        } else if left.is_var() || right.is_var() {
            None
        } else if !left.is_pointer() || left.tag() != right.tag() {
            Some(false)
        } else {
            match_without_binding(left, right)
        }
    }
}

#[inline(never)]
fn compare_any(m: &Context, left: Cell, right: Cell) -> Ordering {
    compare_constants(m, left, right)
        .or_else(|| compare_small(m, left, right, &mut Budget::new()))
        .unwrap_or_else(|| compare_deep(m, left, right))
}

#[inline(always)]
fn compare_constants(m: &Context, left: Cell, right: Cell) -> Option<Ordering> {
    if left == right {
        Some(Ordering::Equal)
    } else if left.is_small() && right.is_small() {
        Some(left.small_rank().cmp(&right.small_rank()))
    } else {
        Some(compare_atoms(m, left.as_atom()?, right.as_atom()?))
    }
}

/// The order of two different cells, unless the budget runs out.
fn compare_small(
    m: &Context,
    mut left: Cell,
    mut right: Cell,
    budget: &mut Budget,
) -> Option<Ordering> {
    'last: while let Some(mut arguments) = left.beside(right) {
        budget.spend(arguments.len())?;
        while let Some((one, other)) = arguments.next() {
            (left, right) = (one.deref(), other.deref());
            let order = match compare_constants(m, left, right) {
                Some(order) => order,
                None if arguments.len() == 0 => continue 'last,
                None => budget.deeper(|budget| compare_small(m, left, right, budget))?,
            };
            if order.is_ne() {
                return Some(order);
            }
        }
        return Some(Ordering::Equal);
    }
    Some(compare_tops(m, left, right))
}

#[inline(never)]
fn compare_deep(m: &Context, left: Cell, right: Cell) -> Ordering {
    let difference = walk_pairs(left, right, |left, right| {
        let order = match compare_constants(m, left, right) {
            Some(order) => order,
            None if left.beside(right).is_some() => return Step::Enter,
            None => compare_tops(m, left, right),
        };
        if order.is_eq() { Step::Pass } else { Step::Stop(order) }
    });
    difference.unwrap_or(Ordering::Equal)
}

/// Compares terms that are not both atoms, nor compound with one functor.
#[inline(always)]
fn compare_tops(m: &Context, left: Cell, right: Cell) -> Ordering {
    match (left.as_compound(), right.as_compound()) {
        (Some(left), Some(right)) => (left.arity().cmp(&right.arity()))
            .then_with(|| compare_atoms(m, left.name(), right.name())),
        (Some(_), None) => Ordering::Greater,
        (None, Some(_)) => Ordering::Less,
        (None, None) if left.is_var() && right.is_var() => left.address().cmp(&right.address()),
        (None, None) => compare_leaves(m, left, right),
    }
}

/// Compares two different atoms.
fn compare_atoms(m: &Context, left: Atom, right: Atom) -> Ordering {
    // SWI-Prolog's empty list is a reserved symbol, which comes before every text.
    if (left == known::NIL || right == known::NIL) && m.dialect() == Dialect::Swi {
        return (left != known::NIL).cmp(&(right != known::NIL));
    }
    m.atoms().compare(left, right)
}

fn compare_leaves(m: &Context, left: Cell, right: Cell) -> Ordering {
    if let (Some(left), Some(right)) = (left.as_float(), right.as_float()) {
        return compare_floats(left, right);
    }
    if let (Some(left), Some(right)) = (Number::of(left), Number::of(right)) {
        let floats_first = right.is_float().cmp(&left.is_float());
        return match m.flags().iso {
            true if floats_first.is_ne() => floats_first,
            _ => left.compare(&right).unwrap_or(Ordering::Equal).then(floats_first),
        };
    }
    let class = |view| match view {
        View::Var(_) => 0,
        View::String(_) => 2,
        View::Atom(_) => 3,
        _ => 1,
    };
    match (left.view(), right.view()) {
        (View::String(left), View::String(right)) => str::cmp(&left, &right),
        (left, right) => class(left).cmp(&class(right)),
    }
}

/// Not-a-number comes first, and `-0.0` before `0.0`.
fn compare_floats(left: f64, right: f64) -> Ordering {
    right.is_nan().cmp(&left.is_nan()).then(left.total_cmp(&right))
}

#[inline]
fn same(left: Cell, right: Cell) -> bool {
    match_without_binding(left, right) == Some(true)
}

#[inline]
fn match_without_binding(left: Cell, right: Cell) -> Option<bool> {
    match_small(left, right, &mut Budget::new()).unwrap_or_else(|| match_deep(left, right))
}

/// [`Context::match_ground`] for two pointers with one tag, unless the budget runs out.
#[inline(never)]
fn match_small(mut left: Cell, mut right: Cell, budget: &mut Budget) -> Option<Option<bool>> {
    'last: while let Some(mut arguments) = left.beside(right) {
        budget.spend(arguments.len())?;
        while let Some((one, other)) = arguments.next() {
            (left, right) = (one.deref(), other.deref());
            let matches = match left.is_same_at_once(right) {
                Some(true) => continue,
                Some(false) => (!left.is_var() && !right.is_var()).then_some(false),
                None if arguments.len() == 0 => continue 'last,
                None => budget.deeper(|budget| match_small(left, right, budget))?,
            };
            if matches != Some(true) {
                return Some(matches);
            }
        }
        return Some(Some(true));
    }
    Some(Some(!left.is_compound() && left.blob_words() == right.blob_words()))
}

#[inline(never)]
fn match_deep(left: Cell, right: Cell) -> Option<bool> {
    let stop = walk_pairs(left, right, |left, right| {
        if left == right {
            Step::Pass
        } else if left.is_var() || right.is_var() {
            Step::Stop(None)
        } else {
            Step::matching(left, right, Some(false))
        }
    });
    stop.unwrap_or(Some(true))
}
