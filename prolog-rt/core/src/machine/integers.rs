//! Computing big integers in place on the heap.

use super::Context;
use crate::term::{BlobKind, Cell, Tag};

/// The heap, for a computation that builds integers and does nothing else.
pub(crate) struct IntegerHeap<'m>(&'m mut Context);

impl Context {
    /// Runs a computation, and frees what it has built unless the result is a big integer.
    /// Being a plain function, it has nowhere else to keep a cell.
    #[inline(always)]
    pub(crate) fn compute_integer(
        &mut self,
        expression: Cell,
        compute: fn(&mut IntegerHeap, Cell) -> Option<Cell>,
    ) -> Option<Cell> {
        let heap_top = self.0.heap_top;
        let value = compute(&mut IntegerHeap(self), expression);
        if value.is_none_or(Cell::is_small) {
            self.0.heap_top = heap_top;
        }
        value
    }
}

impl IntegerHeap<'_> {
    /// The integer whose digits `write` gives: `length` of them in place, and one more on top.
    /// There is none if the heap has no room.
    #[inline(always)]
    pub fn new_integer(
        &mut self,
        is_negative: bool,
        length: usize,
        write: impl FnOnce(&mut [u64]) -> u64,
    ) -> Option<Cell> {
        let m = &mut *self.0;
        if length.saturating_add(2) > m.0.room() {
            return None;
        }
        let header = m.0.heap_top;
        // SAFETY: there is room for the header and the digits. The heap is mapped memory, so its
        // free words hold zeros or what they last did, and any bits are a digit.
        let digits = unsafe { std::slice::from_raw_parts_mut(header.add(1).cast(), length + 1) };
        digits[length] = write(&mut digits[..length]);
        let length = digits.iter().rposition(|&digit| digit != 0).unwrap_or(0) + 1;
        if let (1, Ok(value)) = (length, i64::try_from(digits[0]))
            && let Some(small) = Cell::try_small(if is_negative { -value } else { value })
        {
            return Some(small);
        }
        let kind = if is_negative { BlobKind::Negative } else { BlobKind::Positive };
        // SAFETY: these are the header and the digits, whose top one is not zero.
        unsafe {
            m.0.allocate(1 + length).write(Cell::blob_header(kind, length * size_of::<u64>()));
            Some(Cell::pointer(Tag::Blob, header))
        }
    }
}
