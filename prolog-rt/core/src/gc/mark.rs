//! Finding the live words.
//!
//! Marks are per word, not per term: a variable inside a dead structure keeps only itself alive.

use std::ops::Range;

use super::bitmap::Bitmap;
use super::words_between;
use crate::term::{Cell, Tag};

/// The part of the heap that is being collected.
#[derive(Clone, Copy, Default)]
pub(super) struct Area {
    pub base: *mut Cell,
    pub words: usize,
}

impl Area {
    /// The position of a word, if it is inside.
    #[inline(always)]
    pub fn index(self, address: *mut Cell) -> Option<usize> {
        let index = words_between(self.base, address);
        (index < self.words).then_some(index)
    }

    /// Whether a cell points inside.
    #[inline(always)]
    pub fn holds(self, cell: Cell) -> bool {
        cell.is_pointer() & self.index(cell.address()).is_some()
    }
}

#[derive(Default)]
pub(super) struct Marks {
    pub area: Area,
    pub live: Bitmap,
    /// For each group of `live`, the number of marks before it.
    pub before: Vec<usize>,
    /// Cells whose targets are still to be marked.
    pending: Vec<Cell>,
}

impl Marks {
    pub fn start(&mut self, area: Range<*mut Cell>) {
        self.area = Area { base: area.start, words: words_between(area.start, area.end) };
        self.live.start(self.area.words);
    }

    /// Marks all that `root` reaches, and says whether it points into the area.
    ///
    /// # Safety
    /// `root` is a term or a marker.
    #[inline(always)]
    pub unsafe fn mark(&mut self, root: Cell) -> bool {
        let inside = self.area.holds(root);
        if inside {
            // SAFETY: the caller's promise.
            unsafe { self.trace(root) };
        }
        inside
    }

    /// Goes into first arguments first, so that a list of any length needs no pending cells.
    unsafe fn trace(&mut self, mut cell: Cell) {
        let area = self.area;
        loop {
            let address = cell.address();
            let index = words_between(area.base, address);
            let mut next = None;
            let mut visit = |marks: &mut Marks, offset: usize| {
                if marks.live.insert(index + offset) {
                    // SAFETY: the word is part of the term that `cell` points at.
                    let content = unsafe { *address.add(offset) };
                    if area.holds(content)
                        && let Some(later) = next.replace(content)
                    {
                        marks.pending.push(later);
                    }
                }
            };
            match cell.tag() {
                Tag::List | Tag::AttVar => {
                    visit(self, 1);
                    visit(self, 0);
                }
                Tag::Struct => {
                    if self.live.insert(index) {
                        // SAFETY: the tag has just been tested.
                        for offset in (1..=unsafe { cell.functor() }.arity()).rev() {
                            visit(self, offset);
                        }
                    }
                }
                Tag::Var => visit(self, 0),
                _ => {
                    if !self.live.contains(index) {
                        self.live.insert_run(index, cell.blob_words().map_or(0, <[u64]>::len));
                    }
                }
            }
            match next.or_else(|| self.pending.pop()) {
                Some(target) => cell = target,
                None => return,
            }
        }
    }

    pub fn bytes(&self) -> usize {
        self.live.bytes() + (self.before.capacity() + self.pending.capacity()) * size_of::<Cell>()
    }
}
