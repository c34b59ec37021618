//! Bringing a machine to rest, with empty stacks, before its first query and after each.

use crate::globals::publish_globals;
use crate::machine::{Machine, STOP};
use crate::term::Cell;

impl Machine {
    /// Makes a new machine ready for its first query.
    pub fn started(mut machine: Box<Machine>) -> Box<Machine> {
        machine.empty_stacks();
        machine.enlist();
        machine
    }

    /// Leaves nothing but `woken` on the heap, and the oldest choice point on the stack.
    fn empty_stacks(&mut self) {
        self.heap_top = self.memory.heap.start;
        self.trail_top = self.memory.trail.start;
        self.frame = self.memory.stack.end.cast();
        self.continuation = &STOP;
        self.choice = self.memory.stack.end.cast();
        self.cleanup_choice = std::ptr::null_mut();
        self.has_attvars = false;
        (self.fuel, self.levels_are_suspect) = Default::default();
        self.control = Default::default();
        // SAFETY: the heap and the stack are empty, and larger than what is put on them.
        unsafe {
            self.allocate(1).write(Cell::NIL);
            self.push_choice(&STOP, []);
        }
        self.heap_floor = self.heap_top;
        self.arm();
    }

    /// Empties the stacks for the next query.
    ///
    /// # Safety
    /// No query is open.
    pub(crate) unsafe fn reset(&mut self) {
        self.note_pages_in_use();
        if !self.globals.is_empty() {
            // The engine gets the values that are left when backtrackable assignments are undone.
            // SAFETY: the trail starts there, and no choice point needs it.
            unsafe { self.untrail(self.memory.trail.start) };
            publish_globals(self);
            self.globals.clear();
        }
        self.restart_collector();
        self.empty_stacks();
        self.release_pages(usize::MAX);
    }

    /// Does the work of [`Machine::reset`] in a few stores, if the closed query has left nothing
    /// but terms on the heap and entries on the trail.
    #[inline]
    fn reset_if_untouched(&mut self) -> bool {
        let is_untouched = self.heap_floor == self.memory.heap.start.wrapping_add(1)
            && !(self.must_pause() || self.has_attvars || self.levels_are_suspect)
            && self.control.is_idle();
        if is_untouched {
            (self.heap_top, self.trail_top) = (self.heap_floor, self.memory.trail.start);
        }
        is_untouched
    }

    /// Empties the stacks, and frees the atoms that calls have left if that is due.
    ///
    /// # Safety
    /// No query is open.
    #[inline(always)]
    pub(super) unsafe fn tidy(&mut self, is_thorough: bool) {
        if is_thorough || !self.reset_if_untouched() {
            // SAFETY: the caller's promise.
            unsafe { self.reset() };
        }
        if self.engine.shared.atoms.is_due() {
            // Empty stacks cannot pass their limit.
            let _ = self.collect_now(0);
            // SAFETY: the caller's promise.
            unsafe { self.reset() };
        }
    }
}
