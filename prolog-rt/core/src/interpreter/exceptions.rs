//! `catch/3`, `throw/1` and the unwinding of `halt/1`.
//!
//! A catch is a frame with the catcher and the recovery, and a choice point on top of it. It is
//! active while its frame is on the chain of continuations, so leaving and re-entering it cost
//! nothing. Both chains run from low addresses to high, so one walk unwinds them together.

use super::backtrace::Raiser;
use super::cleanup::Reason;
use super::limited::LIMITED;
use super::query::NO_MORE_ANSWERS;
use super::{Stop, alternative, continuation};
use crate::machine::record::{self, Record, record};
use crate::machine::{Exception, Fallible, Machine, Next, Outcome, Point};
use crate::term::{Cell, known};

pub(super) static CATCH: Point = alternative!(keep_failing);
static RECOVER: Point = continuation!(RECOVER, recover);

pub(super) static LEAVE_CATCH: Point = Point::with_first(
    // SAFETY: this is the block of the current frame.
    |m| unsafe {
        if m.must_pause() {
            return m.interrupt_return(&LEAVE_CATCH);
        }
        if m.owns_newest_choice(&CATCH) {
            m.pop_choice();
        }
        m.pop_frame();
        m.proceed()
    },
    2,
);

fn keep_failing(m: &mut Machine, []: [Cell; 0]) -> Fallible<Next> {
    Ok(m.fail())
}

unsafe fn recover(m: &mut Machine, [recovery]: [Cell; 1]) -> Fallible<Next> {
    // SAFETY: the block contract.
    unsafe { m.call_argument(recovery) }
}

/// `catch/3`.
///
/// # Safety
/// The block contract.
pub(crate) unsafe fn catch(
    m: &mut Machine,
    [goal, catcher, recovery]: [Cell; 3],
) -> Fallible<Next> {
    // SAFETY: the caller's promise.
    unsafe {
        m.push_continuation(&LEAVE_CATCH, [catcher, recovery]);
        m.push_choice(&CATCH, []);
        m.call_argument(goal)
    }
}

/// `throw/1`.
pub(crate) fn throw(m: &mut Machine, [ball]: [Cell; 1]) -> Outcome {
    if ball.is_var() {
        let error = m.instantiation_error();
        return Err(m.raised_by(error, "throw", 1));
    }
    Err(Exception(ball))
}

impl Machine {
    /// Unwinds to the innermost active `catch/3` whose catcher unifies with a copy of the ball.
    ///
    /// # Safety
    /// The caller is a block and returns the result. The current frame need not be complete.
    #[cold]
    #[inline(never)]
    pub unsafe fn throw(&mut self, exception: Exception) -> Next {
        // SAFETY: the caller's promise.
        unsafe { self.throw_by(Raiser::Callee, exception) }
    }

    /// [`Machine::throw`], with what a backtrace needs to know.
    ///
    /// # Safety
    /// As for that, and the code of a clause that raises it has not been freed.
    #[cold]
    #[inline(never)]
    pub(crate) unsafe fn throw_by(&mut self, raiser: Raiser, exception: Exception) -> Next {
        let mut backtrace = self.start_backtrace(raiser, exception);
        let mut ball = self.record_ball(exception);
        let mut frame = self.frame;
        // SAFETY: the caller's promise. A frame is read only while it is older than the choice
        // points that have been dropped, so that no handler has overwritten it.
        unsafe {
            loop {
                let choice = self.choice;
                let is_catch = std::ptr::eq((*choice).alternative, &CATCH);
                let is_limit = std::ptr::eq((*choice).alternative, &LIMITED);
                if !is_catch && !is_limit && choice != self.cleanup_choice {
                    self.choice = (*choice).previous;
                    continue;
                }
                self.set_choice(choice);
                if std::ptr::eq((*choice).alternative, &NO_MORE_ANSWERS) {
                    let exception = Exception(self.unwind_to_newest_choice(&ball));
                    self.keep_backtrace(backtrace, exception);
                    return self.stop(Stop::Threw(exception));
                }
                while frame < (*choice).frame {
                    frame = (*frame).previous;
                }
                let is_active = frame == (*choice).frame;
                if is_limit {
                    let ball = self.unwind_to_newest_choice(&ball);
                    let through = |m: &mut Machine| m.throw_through_limit(ball, is_active);
                    match self.keeping_backtrace(&mut backtrace, through) {
                        Some(next) => return next,
                        None => continue,
                    }
                }
                if !is_catch {
                    let first = self.unwind_to_newest_choice(&ball);
                    let reason = Reason::Exception { ball: first, is_inside: is_active };
                    // The handler of a goal that has exited cannot replace the ball, but can halt.
                    if let Err(second) =
                        self.keeping_backtrace(&mut backtrace, |m| m.run_cleanup(reason))
                        && (is_active || self.halt_status().is_some())
                        && self.urgency(second.0) > self.urgency(first)
                    {
                        backtrace = self.start_backtrace(Raiser::Callee, second);
                        ball = self.record_ball(second);
                    }
                    continue;
                }
                if is_active && self.halt_status().is_none() {
                    let (mut ball, mut catcher) =
                        (self.unwind_to_newest_choice(&ball), self.slot(0));
                    if let Some([inner]) = catcher.deref().args_of(known::WITH_BACKTRACE) {
                        (ball, catcher) = (self.with_backtrace(&mut backtrace, ball), inner);
                    }
                    if self.unify(catcher, ball) {
                        let recovery = self.slot(1);
                        self.pop_choice();
                        self.pop_frame();
                        self.push_continuation(&RECOVER, [recovery]);
                        return self.proceed();
                    }
                }
                self.pop_choice();
            }
        }
    }

    pub(super) fn record_ball(&mut self, exception: Exception) -> Record {
        let ball = record(self, exception.0).or_else(|overflow| record(self, overflow.0));
        ball.expect("an error term is small")
    }

    /// Of two balls that are thrown at once, the second goes on only if it is the more urgent.
    pub(super) fn urgency(&self, ball: Cell) -> u8 {
        let Some(functor) = ball.deref().callable_functor() else { return 0 };
        match (&*self.text(functor.name()), functor.arity()) {
            ("unwind", 1) if self.halt_status().is_some() => 4,
            ("$aborted", 0) => 3,
            ("time_limit_exceeded", 0) => 2,
            ("error", 2) => 1,
            _ => 0,
        }
    }

    /// Backtracks to the newest choice point, and gives a copy of the ball.
    unsafe fn unwind_to_newest_choice(&mut self, ball: &Record) -> Cell {
        // SAFETY: the caller holds no cell.
        unsafe { self.restore() };
        self.drop_bags_since(self.choice);
        self.end_setups_since(self.choice);
        self.control.tabling.abandon_since(self.choice);
        record::recall(self, ball).unwrap_or_else(|overflow| overflow.0)
    }

    /// Ends every query, and the program with `status`.
    pub fn start_halting(&mut self, status: i32) -> Exception {
        self.control.halt_status = Some(status);
        self.unwind_everything()
    }

    /// Starts the unwinding that nothing catches: for a halt, or for a breach of the host's limits.
    pub(crate) fn unwind_everything(&mut self) -> Exception {
        self.control.halt_status.get_or_insert(0);
        // If a built-in swallows the exception, the next poll raises it again.
        self.grant_fuel(0);
        self.halting()
    }

    /// The exception that takes a halt or a breach to the top.
    pub fn halting(&mut self) -> Exception {
        let status = Cell::small(self.halt_status().unwrap_or(0).into());
        let reason = match self.engine.thread.watch.breach_name() {
            Some(name) => self.atom(name),
            None => self.new_named("halt", &[status]),
        };
        Exception(self.new_named("unwind", &[reason]))
    }
}
