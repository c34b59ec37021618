//! Big integers that are read where they lie.

use std::marker::PhantomData;
use std::mem::ManuallyDrop;
use std::ops::Deref;

use dashu_int::ops::BitTest;
use dashu_int::{IBig, Word};

use super::Cell;
use super::view::Big;

/// An integer of any size, which may borrow its digits from the heap.
pub struct Integer {
    value: ManuallyDrop<IBig>,
    borrowed: bool,
    /// It can be kept no more than a cell can.
    cell: PhantomData<Cell>,
}

/// The result is valid as long as the term's cell is.
impl From<Big> for Integer {
    #[inline]
    fn from(big: Big) -> Integer {
        let digits = std::ptr::from_ref(super::width::as_digits(big.magnitude()));
        // SAFETY: the digits are normalised and stay in place under the cell invariant, and
        // `Integer` neither changes nor frees what it has borrowed.
        let value = unsafe { IBig::from_static_words(big.sign(), &*digits) };
        Integer { value: ManuallyDrop::new(value), borrowed: true, cell: PhantomData }
    }
}

impl From<IBig> for Integer {
    #[inline]
    fn from(value: IBig) -> Integer {
        Integer { value: ManuallyDrop::new(value), borrowed: false, cell: PhantomData }
    }
}

impl Integer {
    /// The value, copied only if it is borrowed.
    #[inline]
    pub fn into_owned(mut self) -> IBig {
        if self.borrowed { IBig::clone(&self) } else { std::mem::take(&mut *self.value) }
    }

    #[inline]
    pub fn is_borrowed(&self) -> bool {
        self.borrowed
    }

    /// The bits in its magnitude.
    #[inline]
    pub fn bits(&self) -> usize {
        let (_, words) = self.as_sign_words();
        words.last().map_or(0, |top| (words.len() - 1) * Word::BITS as usize + top.bit_len())
    }
}

impl Deref for Integer {
    type Target = IBig;

    #[inline]
    fn deref(&self) -> &IBig {
        &self.value
    }
}

impl Drop for Integer {
    #[inline]
    fn drop(&mut self) {
        if !self.borrowed {
            // SAFETY: the value is owned, and is not used again.
            unsafe { ManuallyDrop::drop(&mut self.value) }
        }
    }
}
