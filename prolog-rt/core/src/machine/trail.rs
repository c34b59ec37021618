//! Binding variables, and undoing that.

use super::Machine;
use crate::term::{Cell, Tag, known};

/// A heap word and what it held. Bindings and destructive assignments are undone alike.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct TrailEntry {
    pub slot: *mut Cell,
    pub old: Cell,
}

impl Machine {
    /// Binds a variable. If it has attributes, its hooks run at the next interrupt.
    ///
    /// # Safety
    /// `variable` is dereferenced and [`Cell::is_var`].
    #[inline(always)]
    pub unsafe fn bind(&mut self, variable: Cell, value: Cell) {
        // SAFETY: the caller's promise.
        unsafe {
            if variable.is_plain_var() {
                self.bind_plain(variable, value);
            } else {
                self.bind_attvar(variable, value);
            }
        }
    }

    /// Binds a variable without attributes.
    ///
    /// # Safety
    /// `variable` is dereferenced and [`Cell::is_plain_var`].
    #[inline(always)]
    pub unsafe fn bind_plain(&mut self, variable: Cell, value: Cell) {
        debug_assert!(variable.is_plain_var());
        let slot = variable.address_as(Tag::Var);
        // SAFETY: the caller's promise. The trail has an entry for every heap word.
        unsafe {
            slot.write(value);
            if slot < self.trail_below {
                self.push_trail(slot, variable);
            }
        }
    }

    #[cold]
    #[inline(never)]
    unsafe fn bind_attvar(&mut self, variable: Cell, value: Cell) {
        let slot = variable.address();
        // SAFETY: an attributed variable is followed by its attributes.
        unsafe {
            self.queue_hooks(*slot.add(1), value);
            self.assign(slot, value);
        }
    }

    /// Has the hooks of some attributes run for a value, at the next interrupt.
    #[inline(always)]
    pub(super) fn queue_hooks(&mut self, attributes: Cell, value: Cell) {
        // SAFETY: `woken` is a heap word.
        unsafe {
            let woken = self.new_compound(known::DOLLAR_WAKE, &[attributes, value, *self.woken]);
            self.assign(self.woken, woken);
        }
        self.request_interrupt();
    }

    /// Whether an attributed variable has been bound and its hooks have yet to run.
    #[inline(always)]
    pub fn has_woken(&self) -> bool {
        // SAFETY: `woken` is the first word of the heap.
        self.heap_limit.is_null() && unsafe { *self.woken } != Cell::NIL
    }

    /// Overwrites a heap word until backtracking.
    ///
    /// # Safety
    /// `slot` is an initialised word of this machine's heap.
    #[inline]
    pub unsafe fn assign(&mut self, slot: *mut Cell, value: Cell) {
        // SAFETY: the caller's promise. The check below keeps assignments within the room that
        // the trail has beyond bindings.
        unsafe {
            if slot < self.trail_below {
                self.push_trail(slot, *slot);
                // Assignments can fill the trail without filling the heap.
                if self.trail_top.addr().is_multiple_of(1 << 20) {
                    self.request_interrupt();
                }
            }
            slot.write(value);
        }
    }

    #[inline(always)]
    unsafe fn push_trail(&mut self, slot: *mut Cell, old: Cell) {
        // SAFETY: the callers know that there is room.
        unsafe {
            self.trail_top.write(TrailEntry { slot, old });
            self.trail_top = self.trail_top.add(1);
        }
    }

    /// Undoes every change trailed since the trail's top was `top`.
    ///
    /// # Safety
    /// `top` was the trail's top, and no collection has moved the trail since.
    #[inline(always)]
    pub(crate) unsafe fn untrail(&mut self, top: *mut TrailEntry) {
        let mut entry = self.trail_top;
        while entry != top {
            // SAFETY: the entries between the two tops name heap words.
            unsafe {
                entry = entry.sub(1);
                (*entry).slot.write((*entry).old);
            }
        }
        self.trail_top = top;
    }

    /// Starts an attempt that can be undone without a choice point.
    #[inline(always)]
    pub fn mark(&mut self) -> Mark {
        let mark = Mark { trail_top: self.trail_top, trail_below: self.trail_below };
        self.trail_below = self.heap_top;
        mark
    }

    /// Ends an attempt and keeps its bindings.
    #[inline(always)]
    pub fn commit(&mut self, mark: Mark) {
        self.trail_below = mark.trail_below.max(self.heap_floor);
    }

    /// Ends an attempt, undoes its bindings and frees what it built.
    ///
    /// # Safety
    /// `mark` is the newest open one, and no cell made since is used again.
    #[inline(always)]
    pub unsafe fn undo(&mut self, mark: Mark) {
        // SAFETY: the caller's promise; a collection inside an attempt leaves older data alone.
        unsafe { self.untrail(mark.trail_top) };
        self.heap_top = self.trail_below.max(self.heap_floor);
        self.commit(mark);
    }

    /// Runs `attempt` and undoes its bindings, whatever it returns. What it built stays valid.
    pub fn without_binding<T>(&mut self, attempt: impl FnOnce(&mut Machine) -> T) -> T {
        let mark = self.mark();
        let result = attempt(self);
        // SAFETY: the mark was taken above.
        unsafe { self.untrail(mark.trail_top) };
        self.commit(mark);
        result
    }
}

/// The state to return to when an attempt fails.
#[derive(Clone, Copy)]
pub struct Mark {
    pub(crate) trail_top: *mut TrailEntry,
    trail_below: *mut Cell,
}
