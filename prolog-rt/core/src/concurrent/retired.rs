//! Memory that its writer has let go of, and that a reader may still be passing through.

use std::ptr::NonNull;

/// A box of any type, which is freed when this is dropped. Unlike a `Box`, it may be read meanwhile.
pub(crate) struct Retired {
    address: NonNull<()>,
    free: unsafe fn(NonNull<()>),
}

// SAFETY: the promise made to `Retired::new`.
unsafe impl Send for Retired {}

impl Retired {
    /// # Safety
    /// `boxed` came from a `Box` that nothing else frees, and any thread may drop it. The result is
    /// dropped only once no reader is in it.
    pub unsafe fn new<T>(boxed: NonNull<T>) -> Retired {
        // SAFETY: the caller's promise.
        let free =
            |address: NonNull<()>| drop(unsafe { Box::<T>::from_raw(address.cast().as_ptr()) });
        Retired { address: boxed.cast(), free }
    }
}

impl Drop for Retired {
    fn drop(&mut self) {
        // SAFETY: the promise made to `Retired::new`.
        unsafe { (self.free)(self.address) };
    }
}
