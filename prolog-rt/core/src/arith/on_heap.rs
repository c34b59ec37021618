//! Integer arithmetic straight onto the heap, where copying would cost as much as the operation:
//! sums and differences, and products and quotients with a small integer.

use super::digits::{self, Divisor};
use super::inline::int;
use crate::machine::{Context, IntegerHeap};
use crate::term::{Atom, BlobKind, Cell, known};

/// A deeper expression is left to the evaluator, which does not recurse.
const DEEPEST: usize = 6;

#[derive(Clone, Copy)]
struct Signed<'a> {
    is_negative: bool,
    /// The top one is not zero, unless it is the only one.
    digits: &'a [u64],
}

impl<'a> Signed<'a> {
    /// The integer in a cell. `small` is room for the digit of a small one.
    #[inline(always)]
    fn of(cell: &'a Cell, small: &'a mut u64) -> Option<Signed<'a>> {
        if let Some(value) = cell.as_small() {
            *small = value.unsigned_abs();
            return Some(Signed { is_negative: value < 0, digits: std::slice::from_ref(small) });
        }
        let is_negative = cell.blob()?.0 == BlobKind::Negative;
        Some(Signed { is_negative, digits: &cell.blob_words()?[1..] })
    }

    fn is_larger_than(self, other: Signed) -> bool {
        let by_digits = || self.digits.iter().rev().cmp(other.digits.iter().rev());
        self.digits.len().cmp(&other.digits.len()).then_with(by_digits).is_gt()
    }
}

/// The value of an expression, if it has only these operations and there is room.
#[inline(never)]
pub(super) fn integer_on_heap(m: &mut Context, expression: Cell) -> Option<Cell> {
    m.compute_integer(expression, |heap, term| integer_within(heap, term, DEEPEST))
}

fn integer_within(heap: &mut IntegerHeap, term: Cell, depth: usize) -> Option<Cell> {
    let term = term.deref();
    let Some(compound) = term.as_compound().filter(|compound| compound.arity() == 2) else {
        return term.is_integer().then_some(term);
    };
    let left = integer_within(heap, compound.arg(0), depth.checked_sub(1)?)?;
    let right = integer_within(heap, compound.arg(1), depth - 1)?;
    on_small(compound.name(), left, right).or_else(|| operate(heap, compound.name(), left, right))
}

fn operate(heap: &mut IntegerHeap, operator: Atom, left: Cell, right: Cell) -> Option<Cell> {
    let [one, other] = &mut [0; 2];
    let (x, y) = (Signed::of(&left, one)?, Signed::of(&right, other)?);
    let signs_differ = x.is_negative != y.is_negative;
    let divisor = || right.as_small().filter(|&it| it != 0).map(|_| Divisor::new(y.digits[0]));
    match operator {
        known::PLUS => sum(heap, x, y),
        known::MINUS => sum(heap, x, Signed { is_negative: !y.is_negative, ..y }),
        known::STAR => {
            let ((long, &[factor]) | (&[factor], long)) = (x.digits, y.digits) else {
                return None;
            };
            heap.new_integer(signs_differ, long.len(), |out| digits::multiply(long, factor, out))
        }
        known::SLASH_SLASH => {
            let divisor = divisor()?;
            heap.new_integer(signs_differ, x.digits.len(), |out| {
                divisor.quotient(x.digits, out);
                0
            })
        }
        known::MOD => {
            let rest = divisor()?.remainder(x.digits);
            let rest = if signs_differ && rest != 0 { y.digits[0] - rest } else { rest } as i64;
            Cell::try_small(if y.is_negative { -rest } else { rest })
        }
        _ => None,
    }
}

fn sum(heap: &mut IntegerHeap, x: Signed, y: Signed) -> Option<Cell> {
    let (large, small) = if x.is_larger_than(y) { (x, y) } else { (y, x) };
    heap.new_integer(large.is_negative, large.digits.len(), |out| {
        digits::add(large.digits, small.digits, x.is_negative != y.is_negative, out)
    })
}

fn on_small(operator: Atom, left: Cell, right: Cell) -> Option<Cell> {
    let (left, right) = (left.as_small()?, right.as_small()?);
    Cell::try_small(match operator {
        known::PLUS => int::add(left, right)?,
        known::MINUS => int::sub(left, right)?,
        known::STAR => int::mul(left, right)?,
        known::SLASH_SLASH => int::quotient(left, right)?,
        known::MOD => int::modulo(left, right)?,
        _ => return None,
    })
}
