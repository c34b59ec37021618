//! Integer arithmetic straight onto the heap, where copying would cost as much as the operation:
//! sums and differences, and products and quotients with a small integer.

use super::digits::{self, Divisor, Out};
use super::inline::int;
use crate::machine::Machine;
use crate::term::{Atom, BlobKind, Cell, Tag, known};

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
pub(super) fn integer_on_heap(m: &mut Machine, expression: Cell) -> Option<Cell> {
    let heap_top = m.heap_top;
    let value = integer_within(m, expression, DEEPEST);
    if value.is_none_or(Cell::is_small) {
        m.heap_top = heap_top;
    }
    value
}

fn integer_within(m: &mut Machine, term: Cell, depth: usize) -> Option<Cell> {
    let term = term.deref();
    let Some(compound) = term.as_compound().filter(|compound| compound.arity() == 2) else {
        return term.is_integer().then_some(term);
    };
    let left = integer_within(m, compound.arg(0), depth.checked_sub(1)?)?;
    let right = integer_within(m, compound.arg(1), depth - 1)?;
    on_small(compound.name(), left, right).or_else(|| operate(m, compound.name(), left, right))
}

fn operate(m: &mut Machine, operator: Atom, left: Cell, right: Cell) -> Option<Cell> {
    let [one, other] = &mut [0; 2];
    let (x, y) = (Signed::of(&left, one)?, Signed::of(&right, other)?);
    let signs_differ = x.is_negative != y.is_negative;
    let divisor = || right.as_small().filter(|&it| it != 0).map(|_| Divisor::new(y.digits[0]));
    match operator {
        known::PLUS => sum(m, x, y),
        known::MINUS => sum(m, x, Signed { is_negative: !y.is_negative, ..y }),
        known::STAR => {
            let ((long, &[factor]) | (&[factor], long)) = (x.digits, y.digits) else {
                return None;
            };
            new_integer(m, signs_differ, long.len(), |out| digits::multiply(long, factor, out))
        }
        known::SLASH_SLASH => {
            let divisor = divisor()?;
            new_integer(m, signs_differ, x.digits.len(), |out| {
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

fn sum(m: &mut Machine, x: Signed, y: Signed) -> Option<Cell> {
    let (large, small) = if x.is_larger_than(y) { (x, y) } else { (y, x) };
    new_integer(m, large.is_negative, large.digits.len(), |out| {
        digits::add(large.digits, small.digits, x.is_negative != y.is_negative, out)
    })
}

/// The integer whose digits `write` gives: `length` of them in place, and one more on top.
#[inline(always)]
fn new_integer(
    m: &mut Machine,
    is_negative: bool,
    length: usize,
    write: impl FnOnce(&mut Out) -> u64,
) -> Option<Cell> {
    if length + 2 > m.room() {
        return None;
    }
    let (header, kind) =
        (m.heap_top, if is_negative { BlobKind::Negative } else { BlobKind::Positive });
    // SAFETY: there is room for the header and the digits. The functions of `digits` write all
    // that they are given, and only written words are allocated.
    unsafe {
        let start = header.add(1).cast::<u64>();
        start.add(length).write(write(std::slice::from_raw_parts_mut(start.cast(), length)));
        let all = std::slice::from_raw_parts(start, length + 1);
        let length = all.iter().rposition(|&digit| digit != 0).unwrap_or(0) + 1;
        if let (1, Ok(value)) = (length, i64::try_from(all[0]))
            && let Some(small) = Cell::try_small(if is_negative { -value } else { value })
        {
            return Some(small);
        }
        m.allocate(1 + length).write(Cell::blob_header(kind, length * size_of::<u64>()));
        Some(Cell::pointer(Tag::Blob, header))
    }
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
