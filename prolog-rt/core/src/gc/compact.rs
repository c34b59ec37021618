//! Sliding the live words together.

use super::bitmap::{Bitmap, GROUP};
use super::mark::{Area, Marks};
use super::words_between;
use crate::term::Cell;

/// Where each live word goes.
pub(super) struct Moves<'a> {
    area: Area,
    /// The part of the area from its first dead word on. What lies before stays in place.
    moving: Area,
    live: &'a Bitmap,
    before: &'a [usize],
}

impl<'a> Moves<'a> {
    pub fn new(marks: &'a mut Marks) -> Moves<'a> {
        let Marks { area, live, before, .. } = marks;
        let mut count = 0;
        before.clear();
        before.extend(live.groups.iter().map(|&group| {
            let earlier = count;
            if group != 0 {
                count += group.count_ones() as usize;
            }
            earlier
        }));
        // The bit after the area's last is always clear.
        let full = live.groups.iter().take_while(|&&group| group == u64::MAX).count();
        let staying = full * GROUP + live.groups[full].trailing_ones() as usize;
        let moving = Area { base: area.base.wrapping_add(staying), words: area.words - staying };
        Moves { area: *area, moving, live, before }
    }

    /// The new address of the first live word at or after a position.
    #[inline(always)]
    fn destination(&self, index: usize) -> *mut Cell {
        let earlier = self.live.groups[index / GROUP] & ((1 << (index % GROUP)) - 1);
        self.area.base.wrapping_add(self.before[index / GROUP] + earlier.count_ones() as usize)
    }

    /// A live cell as it reads after the move.
    #[inline(always)]
    pub fn cell(&self, cell: Cell) -> Cell {
        if !self.moving.holds(cell) {
            return cell;
        }
        let address = self.destination(words_between(self.area.base, cell.address()));
        // SAFETY: the target is there once the words have slid.
        unsafe { Cell::pointer(cell.tag(), address) }
    }

    /// The new address of a word, unless it is dead.
    #[inline]
    pub fn word(&self, address: *mut Cell) -> Option<*mut Cell> {
        match self.area.index(address) {
            Some(index) => self.live.contains(index).then(|| self.destination(index)),
            None => Some(address),
        }
    }

    /// The new place of what was once the heap's top.
    #[inline]
    pub fn boundary(&self, top: *mut Cell) -> *mut Cell {
        if top <= self.area.base {
            return top;
        }
        self.destination(words_between(self.area.base, top).min(self.area.words))
    }

    /// Moves the live words, and returns the heap's new top.
    ///
    /// # Safety
    /// The marks are complete, and nothing reads the heap through a cell from before the move.
    pub unsafe fn slide(&self) -> *mut Cell {
        let mut target = self.area.base;
        if self.moving.words == 0 {
            return target.wrapping_add(self.area.words);
        }
        let mut raw_words = 0;
        self.live.for_each(|index| {
            // SAFETY: a marked word is initialised, and `target` never passes it.
            unsafe {
                let mut word = *self.area.base.add(index);
                if raw_words > 0 {
                    raw_words -= 1;
                } else if word.is_pointer() {
                    word = self.cell(word);
                } else if let Some((_, bytes)) = word.as_blob_header() {
                    raw_words = bytes.div_ceil(size_of::<Cell>());
                }
                target.write(word);
                target = target.add(1);
            }
        });
        target
    }
}
