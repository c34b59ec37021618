//! Values of the host's that hold no cell, though the compiler cannot tell since they are not `Send`.

use std::marker::PhantomData;

/// Such a value. It can pass where a closure or its result must be `Send` to keep cells in.
pub struct Vouched<T>(T);

// SAFETY: the promise of `Vouched::new`.
unsafe impl<T> Send for Vouched<T> {}

/// The knowledge that any `T` can be [`Vouched`].
pub struct CellFree<T>(PhantomData<fn(T)>);

impl<T> Vouched<T> {
    /// # Safety
    /// It holds no cell and is given none to keep. If it is not `Send`, it stays on this thread.
    #[inline(always)]
    pub unsafe fn new(value: T) -> Vouched<T> {
        Vouched(value)
    }

    #[inline(always)]
    pub fn into_inner(self) -> T {
        self.0
    }
}

impl<T: Send> CellFree<T> {
    pub const SEND: CellFree<T> = CellFree(PhantomData);
}

impl<T> CellFree<T> {
    /// # Safety
    /// The promise of [`Vouched::new`] holds for every value that it is used on.
    pub const unsafe fn promised() -> CellFree<T> {
        CellFree(PhantomData)
    }

    #[inline(always)]
    pub fn wrap(self, value: T) -> Vouched<T> {
        Vouched(value)
    }
}

impl<T> Clone for CellFree<T> {
    fn clone(&self) -> CellFree<T> {
        *self
    }
}

impl<T> Copy for CellFree<T> {}
