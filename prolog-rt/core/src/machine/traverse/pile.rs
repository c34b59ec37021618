//! A stack for the innermost loops of a traversal.

use std::mem::MaybeUninit;

/// The items that need no allocation.
const INLINE: usize = 32;

/// Unlike a [`Stack`](crate::term::Stack), it never moves its first items. Where an item is then
/// follows from a branch that is predicted, and not from a chain of loads.
pub(crate) struct Pile<T> {
    length: usize,
    /// Those below `length` are initialised.
    first: [MaybeUninit<T>; INLINE],
    later: Vec<T>,
}

impl<T: Copy> Pile<T> {
    #[inline(always)]
    pub fn new() -> Pile<T> {
        Pile { length: 0, first: [const { MaybeUninit::uninit() }; INLINE], later: Vec::new() }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.length
    }

    #[inline(always)]
    pub fn push(&mut self, item: T) {
        match self.first.get_mut(self.length) {
            Some(place) => _ = place.write(item),
            None => self.later.push(item),
        }
        self.length += 1;
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<T> {
        self.length = self.length.checked_sub(1)?;
        match self.first.get(self.length) {
            // SAFETY: it was below `length`.
            Some(place) => Some(unsafe { place.assume_init() }),
            None => self.later.pop(),
        }
    }

    #[inline(always)]
    pub fn last(&self) -> Option<&T> {
        self.length.checked_sub(1).map(|index| &self[index])
    }
}

impl<T> std::ops::Index<usize> for Pile<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, index: usize) -> &T {
        assert!(index < self.length);
        match self.first.get(index) {
            // SAFETY: it is below `length`.
            Some(place) => unsafe { place.assume_init_ref() },
            None => &self.later[index - INLINE],
        }
    }
}

impl<T> std::ops::IndexMut<usize> for Pile<T> {
    #[inline(always)]
    fn index_mut(&mut self, index: usize) -> &mut T {
        assert!(index < self.length);
        match self.first.get_mut(index) {
            // SAFETY: it is below `length`.
            Some(place) => unsafe { place.assume_init_mut() },
            None => &mut self.later[index - INLINE],
        }
    }
}
