//! The common case of arithmetic: small integers and finite floats.
//!
//! Anything else, errors included, gives `None`, and the whole expression goes to the evaluator.

use std::cmp::Ordering;

use super::generate::{Exit, rarely};
use crate::arith::inline::{Domain, InlineFunction, Value, int};
use crate::machine::Machine;
use crate::term::Cell;

pub(super) const ADD: &InlineFunction = InlineFunction::with(int::Operation::Add);
pub(super) const SUBTRACT: &InlineFunction = InlineFunction::with(int::Operation::Sub);
pub(super) const MULTIPLY: &InlineFunction = InlineFunction::with(int::Operation::Mul);
/// The value of a number itself.
pub(super) const SAME: &InlineFunction = InlineFunction::with(int::Operation::Same);

/// A function of two small integers, if that is one too. It must not depend on the flag `iso`.
#[inline(always)]
pub(super) fn on_small(function: &InlineFunction, left: Cell, right: Cell) -> Option<Cell> {
    Cell::try_small((function.of_ints)(left.small_value(), right.small_value())?)
}

/// Applies a function to dereferenced operands, in line if they and the result are small integers.
#[inline(always)]
pub(super) fn apply<const QUICK: bool>(
    m: &mut Machine,
    on_small: impl Fn(Cell, Cell) -> Option<Cell>,
    function: &InlineFunction,
    [left, right]: [Cell; 2],
) -> Result<Option<Cell>, Exit> {
    if left.is_small()
        && right.is_small()
        && let Some(result) = on_small(left, right)
    {
        return Ok(Some(result));
    }
    rarely::<QUICK>().map(|()| apply_any(m, function, left, right))
}

#[inline(never)]
pub(super) fn apply_any(
    m: &mut Machine,
    function: &InlineFunction,
    left: Cell,
    right: Cell,
) -> Option<Cell> {
    let value = match function.domain([left.is_float(), right.is_float()])? {
        Domain::Floats => (function.of_floats)(as_float(left)?, as_float(right)?),
        Domain::Ints if m.is_iso() && function.gives_float_in_iso() => None,
        Domain::Ints => (function.of_ints)(left.as_small()?, right.as_small()?).map(Value::Int),
    };
    Some(match value? {
        Value::Int(value) => m.new_int(value),
        // SAFETY: a clause takes few words between polls.
        Value::Float(value) => unsafe { m.float(value) },
    })
}

/// The order of two dereferenced numbers.
#[inline(always)]
pub(super) fn compare<const QUICK: bool>(
    left: Cell,
    right: Cell,
) -> Result<Option<Ordering>, Exit> {
    if left.is_small() && right.is_small() {
        return Ok(Some(left.small_rank().cmp(&right.small_rank())));
    }
    rarely::<QUICK>().map(|()| compare_floats(left, right))
}

#[inline(never)]
fn compare_floats(left: Cell, right: Cell) -> Option<Ordering> {
    as_float(left)?.partial_cmp(&as_float(right)?)
}

#[inline(always)]
fn as_float(number: Cell) -> Option<f64> {
    number.as_small().map_or(number.as_float(), int::exact_float)
}
