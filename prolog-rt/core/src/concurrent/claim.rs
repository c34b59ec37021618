//! A lock that is mostly tried and seldom waited for.

use std::cell::UnsafeCell;
use std::ops::{Deref, DerefMut};
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// A value that one thread at a time can claim. A claim that was tried is given up by a plain
/// store, where a `Mutex` needs a second locked instruction to learn whether anybody waits.
///
/// Those who wait queue on a mutex, but spin behind a claim that was tried. So a value that is
/// waited for must only be tried for short work.
pub struct Claimable<T> {
    is_claimed: AtomicBool,
    queue: Mutex<()>,
    value: UnsafeCell<T>,
}

// SAFETY: only the one claim that there is leads to the value.
unsafe impl<T: Send> Sync for Claimable<T> {}

/// The use of a [`Claimable`] value.
pub struct Claim<'a, T> {
    is_claimed: &'a AtomicBool,
    /// Not a reference, since another thread may have the value before this is quite gone.
    value: *mut T,
    _place_in_queue: Option<MutexGuard<'a, ()>>,
}

impl<T> Claimable<T> {
    pub fn new(value: T) -> Claimable<T> {
        let (is_claimed, queue) = (AtomicBool::new(false), Mutex::new(()));
        Claimable { is_claimed, queue, value: UnsafeCell::new(value) }
    }

    /// Claims it, unless another has.
    #[inline]
    pub fn try_claim(&self) -> Option<Claim<'_, T>> {
        let Claimable { is_claimed, value, .. } = self;
        is_claimed.compare_exchange(false, true, Acquire, Relaxed).ok()?;
        Some(Claim { is_claimed, value: value.get(), _place_in_queue: None })
    }

    /// Waits until it can be claimed.
    pub fn claim(&self) -> Claim<'_, T> {
        let place = self.queue.lock().unwrap_or_else(PoisonError::into_inner);
        loop {
            if let Some(mut claim) = self.try_claim() {
                claim._place_in_queue = Some(place);
                return claim;
            }
            std::thread::yield_now();
        }
    }
}

impl<T> Deref for Claim<'_, T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        // SAFETY: it is the only claim, and its `Claimable` is borrowed.
        unsafe { &*self.value }
    }
}

impl<T> DerefMut for Claim<'_, T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut T {
        // SAFETY: it is the only claim, and its `Claimable` is borrowed.
        unsafe { &mut *self.value }
    }
}

impl<T> Drop for Claim<'_, T> {
    #[inline]
    fn drop(&mut self) {
        self.is_claimed.store(false, Release);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn those_who_try_and_those_who_wait_exclude_each_other() {
        let count = Claimable::new(0);
        let tried = || std::iter::repeat_with(|| count.try_claim()).flatten().next().unwrap();
        std::thread::scope(|scope| {
            scope.spawn(|| (0..50_000).for_each(|_| *tried() += 1));
            scope.spawn(|| (0..50_000).for_each(|_| *count.claim() += 1));
            (0..50_000).for_each(|_| *count.claim() += 1);
        });
        assert_eq!(*count.claim(), 150_000);
    }
}
