//! The cells outside the collected area that point into it.

use super::bitmap::Bitmap;
use super::compact::Moves;
use super::mark::Marks;
use super::{tidy, words_between};
use crate::machine::{Choice, Frame, Live, Machine, Point};
use crate::term::Cell;

#[derive(Default)]
pub(super) struct Roots {
    /// The choice points newer than the pin, newest first.
    pub choices: Vec<*mut Choice>,
    /// Older heap words, each with its content, so that one listed twice is updated alike.
    older: Vec<(*mut Cell, Cell)>,
    /// From the top of the stack on: the slots to update, and the first word of each frame met.
    /// That word holds a stack address, which an update leaves alone.
    stack: Bitmap,
}

impl Roots {
    /// Finds the roots, apart from the old values on the trail, and marks what they reach.
    ///
    /// # Safety
    /// As for [`Machine::collect`].
    pub unsafe fn mark(&mut self, m: &Machine, marks: &mut Marks, live_registers: usize) {
        // SAFETY: the caller's promise covers registers and slots; the rest are live heap words.
        unsafe {
            for &root in m.a[..live_registers].iter().chain(m.globals.values()) {
                marks.mark(root);
            }
            self.older.clear();
            let trailed = tidy::entries(m).iter().map(|entry| entry.slot);
            for slot in trailed.chain(m.gc.remembered.iter().copied()).chain([m.woken]) {
                if slot < marks.area.base && marks.mark(*slot) {
                    self.older.push((slot, *slot));
                }
            }
            self.mark_stack(m, marks);
        }
    }

    unsafe fn mark_stack(&mut self, m: &Machine, marks: &mut Marks) {
        let (top, end) = (m.stack_top(), m.gc.pin.stack);
        self.stack.start(words_between(top, end.max(top)));
        self.choices.clear();
        let mut walk = StackWalk { top, end, met: &mut self.stack, marks };
        // SAFETY: each point describes the frame or the choice point that it is stored with.
        unsafe {
            walk.frames(m.frame, m.continuation);
            let mut choice = m.choice;
            while choice.cast() < end {
                self.choices.push(choice);
                walk.slots(Choice::slots(choice), (*choice).alternative);
                walk.frames((*choice).frame, (*choice).continuation);
                choice = (*choice).previous;
            }
        }
    }

    /// Points the roots at the new addresses.
    ///
    /// # Safety
    /// The machine has not run since [`Roots::mark`].
    pub unsafe fn update(&self, m: &mut Machine, moves: &Moves, live_registers: usize) {
        for root in m.a[..live_registers].iter_mut().chain(m.globals.values_mut()) {
            *root = moves.cell(*root);
        }
        let top = m.stack_top();
        // SAFETY: these are the words that `mark` read.
        unsafe {
            for &(slot, content) in &self.older {
                slot.write(moves.cell(content));
            }
            self.stack.for_each(|index| *top.add(index) = moves.cell(*top.add(index)));
            for &choice in &self.choices {
                (*choice).heap_top = moves.boundary((*choice).heap_top);
            }
        }
    }

    pub fn bytes(&self) -> usize {
        self.stack.bytes()
            + (self.choices.capacity() + 2 * self.older.capacity()) * size_of::<Cell>()
    }
}

struct StackWalk<'a> {
    top: *mut Cell,
    end: *mut Cell,
    met: &'a mut Bitmap,
    marks: &'a mut Marks,
}

impl StackWalk<'_> {
    /// Marks from a chain of frames. A frame that was met before may have other live slots at
    /// this point, but the frames after it have not.
    #[inline]
    unsafe fn frames(&mut self, mut frame: *mut Frame, mut point: &Point) {
        while frame.cast() < self.end {
            // SAFETY: `point` describes `frame`.
            unsafe {
                self.slots(Frame::slots(frame), point);
                if !self.met.insert(words_between(self.top, frame.cast())) {
                    return;
                }
                (frame, point) = ((*frame).previous, (*frame).continuation);
            }
        }
    }

    #[inline(always)]
    unsafe fn slots(&mut self, slots: *mut Cell, point: &Point) {
        // SAFETY: `point` describes the slots, and a live one holds a term or a marker.
        unsafe {
            for_each_live(slots, point, |slot| {
                if self.marks.mark(*slot) {
                    self.met.insert(words_between(self.top, slot));
                }
            });
        }
    }
}

/// Visits the slots that `point` reads.
///
/// # Safety
/// `slots` are those of a frame or a choice point that `point` describes.
#[inline(always)]
pub(crate) unsafe fn for_each_live(
    slots: *mut Cell,
    point: &Point,
    mut visit: impl FnMut(*mut Cell),
) {
    let run = match point.live() {
        Live::First(count) => 0..usize::from(count),
        // SAFETY: the caller's promise.
        Live::Counted => 1..1 + unsafe { *slots }.small_value() as usize,
        Live::Bits(mut bits) => {
            while bits != 0 {
                visit(slots.wrapping_add(bits.trailing_zeros() as usize));
                bits &= bits - 1;
            }
            return;
        }
        Live::Listed(listed) => {
            return listed.iter().for_each(|&index| visit(slots.wrapping_add(index.into())));
        }
    };
    run.for_each(|index| visit(slots.wrapping_add(index)));
}
