//! Frames, choice points and the trampoline.

use super::{Machine, Point, TrailEntry};
use crate::os;
use crate::term::Cell;

/// How much of the Rust stack native functions use before they bail out.
const NATIVE_STACK_BYTES: usize = os::stack::visible_share(64 << 10);

/// Set in the level of a condition or of `call/1`, and not in that of a clause. Only a continuation
/// tells them apart.
pub(crate) const CONDITION_LEVEL: i64 = 1;

/// Set in a level that a resumed frame has kept from before its `shift/1`.
pub(crate) const KEPT_LEVEL: i64 = 2;

/// A level is the address of a choice point, whose alignment leaves room for these.
pub(crate) const LEVEL_FLAGS: i64 = CONDITION_LEVEL | KEPT_LEVEL;

impl Cell {
    /// This level, for the cut that ends a condition.
    #[inline(always)]
    #[must_use]
    pub fn of_condition(self) -> Cell {
        Cell::small(self.small_value() | CONDITION_LEVEL)
    }
}

/// A basic block: it does its work and says which block runs next.
///
/// It is unsafe to call because it trusts the registers, frame and choice point to be its own.
pub type Block = unsafe fn(&mut Machine) -> Next;

/// The block to run next, or none to leave the trampoline.
#[derive(Clone, Copy, Default)]
#[must_use]
pub struct Next(Option<Block>);

impl Next {
    pub(crate) const STOP: Next = Next(None);

    /// Goes to `block` through the trampoline.
    #[inline(always)]
    pub const fn to(block: Block) -> Next {
        Next(Some(block))
    }
}

/// The continuation of a machine at rest, and the alternative of its oldest choice point.
pub(crate) static STOP: Point = Point::with_first(|_| Next::STOP, 0);

/// What a clause keeps across a call. Its slots follow.
#[repr(C)]
pub struct Frame {
    pub previous: *mut Frame,
    /// The point that reads `previous`.
    pub continuation: &'static Point,
}

/// The state to restore on failure. Its slots follow.
#[repr(C)]
pub struct Choice {
    pub alternative: &'static Point,
    pub previous: *mut Choice,
    pub frame: *mut Frame,
    pub continuation: &'static Point,
    pub heap_top: *mut Cell,
    pub trail_top: *mut TrailEntry,
}

// Slots are words, also where an address is half of one.
const _: () =
    assert!(size_of::<Frame>().is_multiple_of(8) && size_of::<Choice>().is_multiple_of(8));

impl Frame {
    #[inline(always)]
    pub fn slots(frame: *mut Frame) -> *mut Cell {
        frame.wrapping_add(1).cast()
    }
}

impl Choice {
    #[inline(always)]
    pub fn slots(choice: *mut Choice) -> *mut Cell {
        choice.wrapping_add(1).cast()
    }
}

/// Writes a word that must not be copied together with its neighbour: reading two words that have
/// just been written one by one stalls the processor.
#[inline(always)]
unsafe fn write_alone<T>(place: *mut T, value: T) {
    // SAFETY: the callers know that the place can be written.
    unsafe { place.write_volatile(value) }
}

/// Every method here trusts the caller to be the block that owns the frame or choice point it
/// touches, to stay within its slots, and to poll between pushes of unbounded number.
#[expect(clippy::missing_safety_doc, reason = "one contract, stated above")]
impl Machine {
    /// Runs blocks until one stops.
    #[inline]
    pub(crate) unsafe fn trampoline(&mut self, mut next: Next) {
        let floor = os::stack::floor_after(NATIVE_STACK_BYTES);
        let outer_floor = std::mem::replace(&mut self.stack_floor, floor);
        while let Some(block) = next.0 {
            // SAFETY: each block leaves the machine as the one it names expects.
            next = unsafe { block(self) };
        }
        self.stack_floor = outer_floor;
    }

    /// Takes room for a `T` and its slots from the stack.
    #[inline(always)]
    fn push<T>(&mut self, slots: usize) -> *mut T {
        let top = self.frame.cast::<Cell>().min(self.choice.cast());
        let start = top.wrapping_byte_sub(size_of::<T>() + slots * size_of::<Cell>());
        if start < self.stack_limit {
            super::cold();
            self.request_interrupt();
        }
        start.cast()
    }

    /// Pushes a frame whose slots are unset. The caller sets the continuation next.
    #[inline(always)]
    pub unsafe fn push_frame(&mut self, slots: usize) {
        let frame = self.push::<Frame>(slots);
        // SAFETY: the stack has slack below its limit.
        unsafe {
            (&raw mut (*frame).previous).write(self.frame);
            write_alone(&raw mut (*frame).continuation, self.continuation);
        }
        self.frame = frame;
    }

    /// Drops the current frame and takes back its continuation.
    #[inline(always)]
    pub unsafe fn pop_frame(&mut self) {
        // SAFETY: the caller owns the frame.
        let frame = unsafe { &*self.frame };
        // SAFETY: it is a field.
        unsafe { write_alone(&raw mut self.continuation, frame.continuation) };
        self.frame = frame.previous;
    }

    /// Reads a slot of the current frame.
    #[inline(always)]
    pub unsafe fn slot(&self, index: usize) -> Cell {
        // SAFETY: the caller owns the frame.
        unsafe { *Frame::slots(self.frame).add(index) }
    }

    /// Writes a slot of the current frame. A choice point may share the frame, so the slot must
    /// not be live at any earlier point.
    #[inline(always)]
    pub unsafe fn set_slot(&mut self, index: usize, value: Cell) {
        // SAFETY: the caller owns the frame.
        unsafe { Frame::slots(self.frame).add(index).write(value) }
    }

    /// Says where the next call returns to.
    #[inline(always)]
    pub unsafe fn return_to(&mut self, point: &'static Point) {
        self.continuation = point;
    }

    /// Pushes a frame that holds `slots`, for the next call to return to `point`.
    #[inline(always)]
    pub(crate) unsafe fn push_continuation<const N: usize>(
        &mut self,
        point: &'static Point,
        slots: [Cell; N],
    ) {
        // SAFETY: the frame has `N` slots.
        unsafe {
            self.push_frame(N);
            Frame::slots(self.frame).cast::<[Cell; N]>().write(slots);
        }
        self.continuation = point;
    }

    /// Succeeds.
    #[inline(always)]
    pub fn proceed(&self) -> Next {
        Next::to(self.continuation.block)
    }

    /// Fails. The alternative starts with [`Machine::restore`].
    #[inline(always)]
    pub fn fail(&self) -> Next {
        // SAFETY: the oldest choice point is never popped.
        Next::to(unsafe { (*self.choice).alternative.block })
    }

    /// Pushes a choice point and returns its unset slots.
    #[inline(always)]
    pub(crate) unsafe fn push_unfilled_choice(
        &mut self,
        alternative: &'static Point,
        slots: usize,
    ) -> *mut Cell {
        let choice = self.push::<Choice>(slots);
        // SAFETY: the stack has slack below its limit.
        unsafe {
            (&raw mut (*choice).alternative).write(alternative);
            (&raw mut (*choice).previous).write(self.choice);
            write_alone(&raw mut (*choice).frame, self.frame);
            (&raw mut (*choice).continuation).write(self.continuation);
            write_alone(&raw mut (*choice).heap_top, self.heap_top);
            (&raw mut (*choice).trail_top).write(self.trail_top);
        }
        self.choice = choice;
        self.trail_below = self.heap_top;
        Choice::slots(choice)
    }

    /// Pushes a choice point that holds `slots`.
    #[inline(always)]
    pub unsafe fn push_choice<const N: usize>(
        &mut self,
        alternative: &'static Point,
        slots: [Cell; N],
    ) {
        // SAFETY: the choice point has `N` slots.
        unsafe { self.push_unfilled_choice(alternative, N).cast::<[Cell; N]>().write(slots) }
    }

    /// Puts the machine back as it was when the newest choice point was pushed.
    #[inline(always)]
    pub unsafe fn restore(&mut self) {
        // SAFETY: the collector keeps choice points up to date.
        unsafe {
            let choice = self.choice;
            write_alone(&raw mut self.frame, (*choice).frame);
            self.continuation = (*choice).continuation;
            self.heap_top = (*choice).heap_top.max(self.heap_floor);
            self.untrail((*choice).trail_top);
        }
    }

    /// Reads a slot of the newest choice point.
    #[inline(always)]
    pub unsafe fn saved(&self, index: usize) -> Cell {
        // SAFETY: the caller owns the choice point.
        unsafe { *Choice::slots(self.choice).add(index) }
    }

    /// Writes a slot of the newest choice point, with a term no newer than it.
    #[inline(always)]
    pub unsafe fn set_saved(&mut self, index: usize, value: Cell) {
        // SAFETY: the caller owns the choice point.
        unsafe { Choice::slots(self.choice).add(index).write(value) }
    }

    /// Keeps the newest choice point, with another alternative.
    #[inline(always)]
    pub unsafe fn retry(&mut self, alternative: &'static Point) {
        // SAFETY: the caller owns the choice point.
        unsafe { (*self.choice).alternative = alternative }
    }

    /// Drops the newest choice point.
    #[inline(always)]
    pub unsafe fn pop_choice(&mut self) {
        // SAFETY: the caller owns the choice point, so there is one before it.
        unsafe { self.set_choice((*self.choice).previous) }
    }

    /// Drops every choice point newer than `choice`, without running clean-up handlers.
    #[inline(always)]
    pub(crate) unsafe fn set_choice(&mut self, choice: *mut Choice) {
        self.choice = choice;
        // SAFETY: the caller names a choice point that is still on the stack.
        self.trail_below = unsafe { (*choice).heap_top }.max(self.heap_floor);
    }

    /// The newest choice point as a small integer, for a later cut.
    #[inline(always)]
    pub fn level(&self) -> Cell {
        Cell::small(self.choice.addr() as i64)
    }

    /// The level under the newest choice point.
    #[inline(always)]
    pub unsafe fn level_below(&self) -> Cell {
        // SAFETY: the caller owns the choice point.
        Cell::small(unsafe { (*self.choice).previous }.addr() as i64)
    }

    /// The choice point that a level names.
    #[inline(always)]
    pub(crate) fn choice_at(level: Cell) -> *mut Choice {
        (level.small_value() & !LEVEL_FLAGS) as *mut Choice
    }
}
