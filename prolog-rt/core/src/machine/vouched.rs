//! Values of the host's that hold no cell, though the compiler cannot tell since they are not `Send`.

use std::marker::PhantomData;

/// What generated bindings promise, in exchange for being handed cells.
#[derive(Clone, Copy)]
pub struct Promise(());

/// Such a value. It can pass where a closure or its result must be `Send` to keep cells in.
pub struct Vouched<T>(T);

// SAFETY: the promise that it was made with.
unsafe impl<T> Send for Vouched<T> {}

/// The knowledge that any `T` can be [`Vouched`].
pub struct CellFree<T>(PhantomData<fn(T)>);

impl Promise {
    /// # Safety
    /// The closures and the conversions that go with it keep no cell after they return, and give
    /// none away. Whatever takes it keeps them and their values on the calling thread.
    pub const unsafe fn new() -> Promise {
        Promise(())
    }

    /// Vouches for one of those closures or values.
    #[inline(always)]
    pub fn vouch<T>(self, value: T) -> Vouched<T> {
        Vouched(value)
    }

    /// Vouches for every value that one of them gives.
    #[inline(always)]
    pub fn values<T>(self) -> CellFree<T> {
        CellFree(PhantomData)
    }
}

impl<T> Vouched<T> {
    #[inline(always)]
    pub fn into_inner(self) -> T {
        self.0
    }
}

impl<T: Send> CellFree<T> {
    pub const SEND: CellFree<T> = CellFree(PhantomData);
}

impl<T> CellFree<T> {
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
