//! Adding big integers straight onto the heap, where copying would cost more than the addition.

use dashu_int::Sign;

use crate::machine::Machine;
use crate::term::{BlobKind, Cell, Tag, View};

impl Machine {
    /// The sum of two terms, if they are big integers of one sign and there is room for it.
    #[inline(never)]
    pub(super) fn add_on_heap(&mut self, left: Cell, right: Cell) -> Option<Cell> {
        let (View::Big(left), View::Big(right)) = (left.view(), right.view()) else { return None };
        let (mut long, mut short) = (left.magnitude(), right.magnitude());
        if long.len() < short.len() {
            (long, short) = (short, long);
        }
        if left.sign() != right.sign() || long.len() + 2 > self.room() {
            return None;
        }
        let kind =
            if left.sign() == Sign::Negative { BlobKind::Negative } else { BlobKind::Positive };
        // SAFETY: there is room for the header, the digits and a carry, and all that is allocated
        // is written.
        unsafe {
            let header = self.allocate(1 + long.len());
            let digits = header.add(1).cast::<u64>();
            let mut carry = 0;
            let mut add = |index: usize, other: u64| {
                let sum = u128::from(*long.get_unchecked(index)) + u128::from(other) + carry;
                digits.add(index).write(sum as u64);
                carry = sum >> 64;
            };
            short.iter().enumerate().for_each(|(index, &digit)| add(index, digit));
            (short.len()..long.len()).for_each(|index| add(index, 0));
            if carry == 1 {
                self.allocate(1).cast::<u64>().write(1);
            }
            header.write(Cell::blob_header(kind, (long.len() + carry as usize) * size_of::<u64>()));
            Some(Cell::pointer(Tag::Blob, header))
        }
    }
}
