//! Running a goal under a limit on depth, inferences or time.
//!
//! A limit is a frame with a choice point on top of it, like a catch, and it is in force just while
//! control is inside its goal. An answer, failure, an exception and `shift/1` lift it. Backtracking
//! into the goal, and a continuation or a table that resumes the frame, set it again.

use std::time::Duration;

use super::alarms::{Due, INFERENCE_LIMIT_EXCEEDED};
use super::alternative;
use super::depth::DEPTH;
use crate::machine::{Fallible, Frame, Machine, Next, Point};
use crate::os::{Facility, clock};
use crate::term::{Cell, MAX_SMALL, View, known};

/// The slots of a limit's frame: what is limited, to how much, and the result.
const KIND: usize = 0;
const AMOUNT: usize = 1;
const RESULT: usize = 2;

const CALL_DEPTH: Cell = Cell::small(0);
const INFERENCES: Cell = Cell::small(1);
const MICROSECONDS: Cell = Cell::small(2);

/// The choice point on top of a limit's frame.
pub(super) static LIMITED: Point = alternative!(has_failed);

/// Leads back into the goal. Its slots are the owner, the kind and the amount of the limit.
static REENTER: Point = alternative!(reenter);

pub(super) static LEAVE_LIMIT: Point = Point::with_first(
    // SAFETY: this is the block of the current frame.
    |m| unsafe {
        if m.must_pause() {
            return m.interrupt_return(&LEAVE_LIMIT);
        }
        let (owner, kind, result) = (owner_of(m.frame), m.slot(KIND), m.slot(RESULT));
        let is_last_answer = m.owns_newest_choice(&LIMITED);
        let found = match m.lift_limit(owner, kind) {
            Some(deepest) => Cell::small(deepest),
            None => Cell::atom(if is_last_answer { known::CUT } else { known::TRUE }),
        };
        if is_last_answer {
            m.pop_choice();
        } else {
            m.push_choice(&REENTER, [owner, kind, m.slot(AMOUNT)]);
        }
        m.pop_frame();
        let unified = m.unify(result, found);
        m.proceed_if(unified)
    },
    3,
);

/// What a limit is known by while its frame is on the stack.
fn owner_of(frame: *mut Frame) -> Cell {
    Cell::small(frame.addr() as i64)
}

/// `'$call_limited'/3`.
///
/// # Safety
/// The block contract.
pub(crate) unsafe fn call_limited(
    m: &mut Machine,
    [goal, limit, result]: [Cell; 3],
) -> Fallible<Next> {
    let (Some(functor), &[amount]) = (limit.callable_functor(), limit.arguments()) else {
        return Err(m.expected("limit", limit));
    };
    let (kind, amount) = match &*m.text(functor.name()) {
        "depth" => (CALL_DEPTH, m.expect_wide_natural(amount.deref())? as i64),
        "inferences" => (INFERENCES, m.expect_wide_natural(amount.deref())? as i64),
        "seconds" => {
            m.require(Facility::Clock)?;
            (MICROSECONDS, microseconds(m, amount.deref())?)
        }
        _ => return Err(m.domain_error("limit", limit)),
    };
    // SAFETY: the caller's promise.
    unsafe {
        m.push_continuation(&LEAVE_LIMIT, [kind, Cell::small(amount.clamp(0, MAX_SMALL)), result]);
        m.enter_limit();
        if kind == CALL_DEPTH {
            m.push_continuation(&DEPTH, [Cell::small(0)]);
        }
        m.call_argument(goal)
    }
}

fn microseconds(m: &mut Machine, seconds: Cell) -> Fallible<i64> {
    match seconds.view() {
        View::Float(seconds) => Ok((seconds * 1e6) as i64),
        View::Small(_) | View::Big(_) => Ok(m.expect_clamped(seconds)?.saturating_mul(1_000_000)),
        _ => Err(m.expected("number", seconds)),
    }
}

unsafe fn has_failed(m: &mut Machine, []: [Cell; 0]) -> Fallible<Next> {
    // SAFETY: the choice point has restored the frame of its limit.
    unsafe {
        let deepest = m.lift_limit(owner_of(m.frame), m.slot(KIND));
        let is_exceeded = deepest > m.slot(AMOUNT).as_small();
        Ok(if is_exceeded { m.end_exceeded("depth_limit_exceeded") } else { m.fail() })
    }
}

fn reenter(m: &mut Machine, [owner, kind, amount]: [Cell; 3]) -> Fallible<Next> {
    m.set_limit(owner, kind, amount);
    Ok(m.fail())
}

impl Machine {
    /// Sets the limit of the current frame, and pushes its choice point.
    ///
    /// # Safety
    /// The current frame is a limit's.
    pub(super) unsafe fn enter_limit(&mut self) {
        // SAFETY: the caller's promise.
        unsafe {
            self.push_choice(&LIMITED, []);
            self.set_limit(owner_of(self.frame), self.slot(KIND), self.slot(AMOUNT));
        }
    }

    fn set_limit(&mut self, owner: Cell, kind: Cell, amount: Cell) {
        let amount = amount.as_small().unwrap_or(0).max(0);
        if kind == CALL_DEPTH {
            self.start_depth_limit(owner, amount);
        } else if kind == INFERENCES {
            self.set_alarm(
                owner,
                Due::AtInference(self.inferences().saturating_add(amount as u64)),
            );
        } else if let Some(time) =
            clock::now().and_then(|now| now.checked_add(Duration::from_micros(amount as u64)))
        {
            self.set_alarm(owner, Due::AtTime(time));
        }
    }

    /// Gives the greatest depth that was reached, if that is what was limited.
    fn lift_limit(&mut self, owner: Cell, kind: Cell) -> Option<i64> {
        if kind == CALL_DEPTH {
            return self.stop_depth_limit(owner);
        }
        self.control.alarms.remove(owner);
        None
    }

    /// Lifts the limit of a frame that `shift/1` passes. One on time keeps what is left of it.
    ///
    /// # Safety
    /// The frame is a limit's.
    pub(super) unsafe fn pause_limit(&mut self, frame: *mut Frame) {
        let alarm = self.control.alarms.remove(owner_of(frame));
        self.stop_depth_limit(owner_of(frame));
        if let Some(left) = alarm.and_then(|alarm| alarm.time_left()) {
            // SAFETY: the caller's promise. The slot holds an integer before and after.
            unsafe { *Frame::slots(frame).add(AMOUNT) = Cell::small(left.as_micros() as i64) };
        }
    }

    /// Has backtracking set the limit of a frame that `shift/1` has passed.
    ///
    /// # Safety
    /// The frame is a limit's, and its choice point is on the stack.
    pub(super) unsafe fn push_reentry(&mut self, frame: *mut Frame) {
        // SAFETY: the caller's promise.
        unsafe {
            let [kind, amount] = [KIND, AMOUNT].map(|index| *Frame::slots(frame).add(index));
            self.push_choice(&REENTER, [owner_of(frame), kind, amount]);
        }
    }

    /// Pops a limit that an exception has reached. Says how to go on if the ball is the limit's own.
    ///
    /// # Safety
    /// The newest choice point is a limit's, and has been restored.
    pub(super) unsafe fn throw_through_limit(
        &mut self,
        ball: Cell,
        is_inside: bool,
    ) -> Option<Next> {
        // SAFETY: the caller's promise.
        unsafe {
            self.pop_choice();
            self.stop_depth_limit(owner_of(self.frame));
            let alarm = self.control.alarms.remove(owner_of(self.frame))?;
            let is_own = is_inside
                && self.slot(KIND) == INFERENCES
                && self.halt_status().is_none()
                && ball == self.atom(INFERENCE_LIMIT_EXCEEDED)
                && (alarm.has_gone_off || !self.control.alarms.has_passed_inference_limit());
            is_own.then(|| self.end_exceeded(INFERENCE_LIMIT_EXCEEDED))
        }
    }

    /// Leaves the current frame, which is a limit's, with the result `name`.
    unsafe fn end_exceeded(&mut self, name: &str) -> Next {
        let found = self.atom(name);
        // SAFETY: the callers have restored the frame.
        let result = unsafe { self.slot(RESULT) };
        // SAFETY: as above.
        unsafe { self.pop_frame() };
        let unified = self.unify(result, found);
        self.proceed_if(unified)
    }
}
