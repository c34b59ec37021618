//! The standard order of terms, and the kinds of equality.

#![forbid(unsafe_code)]

use std::cmp::Ordering;

use crate::arith::Number;
use crate::dialect::Dialect;
use crate::machine::Context;
use crate::machine::traverse::{Step, walk_pairs};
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

/// Keys are mostly atoms, or small terms of them, and those need no stack.
#[inline(never)]
fn compare_any(m: &Context, left: Cell, right: Cell) -> Ordering {
    let inner =
        |left, right| compare_flat(m, left, right, |left, right| compare_constants(m, left, right));
    compare_flat(m, left, right, inner).unwrap_or_else(|| compare_deep(m, left, right))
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

/// Compares constants, and terms with one functor whose arguments `compare_inner` can decide.
#[inline(always)]
fn compare_flat(
    m: &Context,
    left: Cell,
    right: Cell,
    compare_inner: impl Fn(Cell, Cell) -> Option<Ordering>,
) -> Option<Ordering> {
    if left == right {
        return Some(Ordering::Equal);
    }
    let Some(arguments) = left.beside(right) else { return compare_constants(m, left, right) };
    for (left, right) in arguments {
        let order = compare_inner(left.deref(), right.deref())?;
        if order.is_ne() {
            return Some(order);
        }
    }
    Some(Ordering::Equal)
}

#[inline(never)]
fn compare_deep(m: &Context, left: Cell, right: Cell) -> Ordering {
    let difference = walk_pairs(left, right, |left, right| {
        if left == right {
            return Step::Pass;
        }
        if left.is_small() && right.is_small() {
            return Step::Stop(left.small_rank().cmp(&right.small_rank()));
        }
        let order = match (left.as_compound(), right.as_compound()) {
            (Some(left), Some(right)) if left.functor() == right.functor() => {
                return Step::Enter;
            }
            (Some(left), Some(right)) => (left.arity().cmp(&right.arity()))
                .then_with(|| compare_atoms(m, left.name(), right.name())),
            (Some(_), None) => Ordering::Greater,
            (None, Some(_)) => Ordering::Less,
            (None, None) => match (left.as_atom(), right.as_atom()) {
                (Some(left), Some(right)) => compare_atoms(m, left, right),
                _ => compare_leaves(m, left, right),
            },
        };
        if order.is_eq() { Step::Pass } else { Step::Stop(order) }
    });
    difference.unwrap_or(Ordering::Equal)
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
        (View::Var(left), View::Var(right)) => left.address().cmp(&right.address()),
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

/// Most terms differ at the top or in a constant argument, and those need no stack.
#[inline(never)]
fn match_without_binding(left: Cell, right: Cell) -> Option<bool> {
    let Some(arguments) = left.beside(right) else {
        return Some(!left.is_compound() && left.blob_words() == right.blob_words());
    };
    for (one, other) in arguments.map(|(one, other)| (one.deref(), other.deref())) {
        match one.is_same_at_once(other) {
            Some(true) => {}
            Some(false) => return (!one.is_var() && !other.is_var()).then_some(false),
            None => return match_deep(left, right),
        }
    }
    Some(true)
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
