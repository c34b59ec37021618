//! Checking that a goal has exactly one answer, for `det/1` and `$`.
//!
//! The check is a frame with the culprit and how it was declared, and a choice point on top of it.
//! Failure comes to that choice point, and success must find it the newest.

use super::alternative;
use crate::machine::{Exception, Fallible, Machine, Next, Point};
use crate::term::Cell;

pub(super) static HAS_FAILED: Point = alternative!(has_failed);

pub(super) static LEAVE_CHECK: Point = Point::with_first(
    // SAFETY: this is the block of the current frame, which has the two slots.
    |m| unsafe {
        if m.must_pause() {
            return m.interrupt_return(&LEAVE_CHECK);
        }
        if m.owns_newest_choice(&HAS_FAILED) {
            m.pop_choice();
        } else if m.has_open_check() {
            let error = m.determinism_error("nondet");
            return m.throw(error);
        }
        m.pop_frame();
        m.proceed()
    },
    2,
);

unsafe fn has_failed(m: &mut Machine, []: [Cell; 0]) -> Fallible<Next> {
    // SAFETY: the choice point has restored the frame of its check.
    Err(unsafe { m.determinism_error("fail") })
}

/// `'$call_det'/3`.
///
/// # Safety
/// The block contract.
pub(crate) unsafe fn call_det(
    m: &mut Machine,
    [goal, culprit, declared]: [Cell; 3],
) -> Fallible<Next> {
    // SAFETY: the caller's promise, and the slots are read only if the frame is a check's.
    unsafe {
        // A last call shares the check of its caller, so that a loop runs in constant space.
        let is_checked = std::ptr::eq(m.continuation, &LEAVE_CHECK)
            && m.owns_newest_choice(&HAS_FAILED)
            && m.identical(m.slot(0), culprit)
            && m.slot(1) == declared;
        if !is_checked {
            m.push_continuation(&LEAVE_CHECK, [culprit, declared]);
            m.push_choice(&HAS_FAILED, []);
        }
        m.call_argument(goal)
    }
}

impl Machine {
    /// Whether the current frame has its choice point. One that a table has resumed has none.
    fn has_open_check(&self) -> bool {
        let mut choice = self.choice;
        // SAFETY: the choice points that are newer than a frame lie below it, in one chain.
        unsafe {
            while choice.addr() < self.frame.addr() {
                if (*choice).frame == self.frame && std::ptr::eq((*choice).alternative, &HAS_FAILED)
                {
                    return true;
                }
                choice = (*choice).previous;
            }
        }
        false
    }

    /// # Safety
    /// The current frame is a check's.
    #[cold]
    unsafe fn determinism_error(&mut self, found: &str) -> Exception {
        // SAFETY: the caller's promise.
        let [culprit, declared] = unsafe { [self.slot(0), self.slot(1)] };
        let parts = [culprit, self.atom("det"), self.atom(found), declared];
        let formal = self.new_named("determinism_error", &parts);
        self.error(formal)
    }
}
