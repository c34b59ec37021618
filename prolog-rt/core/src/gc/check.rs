//! A check of the machine after each collection, for tests and the `stress` feature.

use super::roots::for_each_live;
use super::{tidy, words_between};
use crate::machine::{Choice, Frame, Machine, Point};
use crate::term::{Cell, Tag};

impl Machine {
    /// Panics unless the roots and the words from `base` on are well formed. Spoils the words
    /// freed up to `old_top`, so that a stale cell is noticed when it is used.
    pub(super) fn check_heap(&self, base: *mut Cell, old_top: *mut Cell, live_registers: usize) {
        // SAFETY: a collected area holds only initialised words, and the roots are as the
        // collection has just read them.
        unsafe {
            for index in 0..words_between(self.heap_top, old_top) {
                self.heap_top.add(index).write(Cell::UNSET);
            }
            let mut word = base;
            while word < self.heap_top {
                self.check_cell(*word);
                let raw_bytes = (*word).as_blob_header().map_or(0, |(_, bytes)| bytes);
                word = word.add(1 + raw_bytes.div_ceil(size_of::<Cell>()));
            }
            assert_eq!(word, self.heap_top, "a blob was cut short");
            self.a[..live_registers].iter().for_each(|&register| self.check_cell(register));
            self.check_cell(*self.woken);
            for entry in tidy::entries(self) {
                assert!((self.memory.heap.start..self.heap_top).contains(&entry.slot));
                self.check_cell(entry.old);
                self.check_cell(*entry.slot);
            }
            self.check_stack();
        }
    }

    unsafe fn check_stack(&self) {
        let end = self.gc.pin.stack;
        // SAFETY: each point describes the frame or the choice point that it is stored with.
        unsafe {
            let check = |slots, point: &Point| {
                for_each_live(slots, point, |slot| self.check_cell(*slot));
            };
            let (mut frame, mut point) = (self.frame, self.continuation);
            while frame.cast() < end {
                check(Frame::slots(frame), point);
                (frame, point) = ((*frame).previous, (*frame).continuation);
            }
            let (mut choice, mut heap_top, mut trail_top) =
                (self.choice, self.heap_top, self.trail_top);
            while choice.cast() < end {
                assert!((*choice).heap_top <= heap_top && (*choice).trail_top <= trail_top);
                check(Choice::slots(choice), (*choice).alternative);
                if (*choice).frame.cast() < end {
                    check(Frame::slots((*choice).frame), (*choice).continuation);
                }
                (heap_top, trail_top) = ((*choice).heap_top, (*choice).trail_top);
                choice = (*choice).previous;
            }
        }
    }

    fn check_cell(&self, cell: Cell) {
        if !cell.is_pointer() || !self.memory.heap.contains(&cell.address()) {
            return;
        }
        assert!(cell.address() < self.heap_top, "{cell:?} points past the heap's top");
        // SAFETY: the word is under the heap's top.
        let first = unsafe { *cell.address() };
        let (is_functor, is_header) =
            (first.as_functor_word().is_some(), first.as_blob_header().is_some());
        let fits = match cell.tag() {
            Tag::Struct => is_functor,
            Tag::Float | Tag::Blob => is_header,
            _ => !is_functor && !is_header,
        };
        assert!(fits, "{cell:?} points at {first:?}");
    }
}
