//! The cut, and the clean-up handlers that it may have to run.
//!
//! A handler waits in a choice point. Those choice points, and the first of each open query, are
//! linked from `cleanup_choice`, so a cut that removes none of them pays one comparison.
//!
//! A program can make up a level for `'$cut'/1` or put one in a continuation, and so remove a
//! choice point that other code is going to cut back to. Once it has used either, no cut trusts
//! its level, or leaves the query or the tabled call that it is in.

use super::alarms::Shelter;
use super::alternative;
use super::query::NO_MORE_ANSWERS;
use crate::machine::{Choice, Fallible, KEPT_LEVEL, Machine, Next, Point};
use crate::term::{Cell, known};

/// Why a handler runs.
#[derive(Clone, Copy)]
pub(super) enum Reason {
    Exit,
    Fail,
    Cut,
    Exception { ball: Cell, is_inside: bool },
}

pub(super) static SETUP_FAILED: Point = alternative!(setup_failed);

/// Its slots are the goal, the catcher, the handler and the level before the setup.
static AFTER_SETUP: Point = Point::with_first(
    // SAFETY: this is the block of the current frame.
    |m| unsafe {
        // Any other poll could raise an exception before the handler is in place.
        if m.has_woken() {
            return m.interrupt_return(&AFTER_SETUP);
        }
        let slots = [0, 1, 2, 3].map(|index| m.slot(index));
        m.pop_frame();
        let result = after_setup(m, slots);
        m.or_throw(result)
    },
    4,
)
.barrier();

/// Its slots are the catcher, the handler and the level of the previous `cleanup_choice`.
pub(super) static CLEANUP: Point = Point::with_first(
    // SAFETY: this is the alternative of the newest choice point.
    |m| unsafe {
        m.restore();
        let result = m.run_cleanup(Reason::Fail).map(|()| m.fail());
        m.or_throw(result)
    },
    3,
);

static LEAVE_GUARDED: Point = Point::with_first(
    // SAFETY: this is the block of the current frame.
    |m| unsafe {
        if m.must_pause() {
            return m.interrupt_return(&LEAVE_GUARDED);
        }
        let is_last_answer = m.owns_newest_choice(&CLEANUP);
        m.pop_frame();
        let result = if is_last_answer { m.run_cleanup(Reason::Exit) } else { Ok(()) };
        m.or_throw(result.map(|()| m.proceed()))
    },
    0,
);

/// `setup_call_catcher_cleanup/4`.
///
/// # Safety
/// The block contract.
pub(crate) unsafe fn guard(
    m: &mut Machine,
    [setup, goal, catcher, handler]: [Cell; 4],
) -> Fallible<Next> {
    // SAFETY: the caller's promise.
    unsafe {
        if setup.deref() == Cell::atom(known::TRUE) {
            return call_guarded(m, [goal, catcher, handler]);
        }
        let level = m.level();
        m.push_choice(&SETUP_FAILED, []);
        m.start_shelter(Shelter::Setup(m.choice));
        m.push_continuation(&AFTER_SETUP, [goal, catcher, handler, level]);
        m.call_argument(setup)
    }
}

fn setup_failed(m: &mut Machine, []: [Cell; 0]) -> Fallible<Next> {
    m.end_setups_since(m.choice);
    Ok(m.fail())
}

unsafe fn after_setup(
    m: &mut Machine,
    [goal, catcher, handler, level]: [Cell; 4],
) -> Fallible<Next> {
    // SAFETY: the block contract.
    unsafe {
        m.cut(level)?;
        m.end_setups_since(m.choice);
        call_guarded(m, [goal, catcher, handler])
    }
}

unsafe fn call_guarded(m: &mut Machine, [goal, catcher, handler]: [Cell; 3]) -> Fallible<Next> {
    // SAFETY: the block contract.
    unsafe {
        m.callable_in(known::USER, handler)?;
        m.push_continuation(&LEAVE_GUARDED, []);
        let previous = Cell::small(m.cleanup_choice.addr() as i64);
        m.push_choice(&CLEANUP, [catcher, handler, previous]);
        m.cleanup_choice = m.choice;
        m.call_argument(goal)
    }
}

impl Machine {
    /// Removes the choice points that are newer than `level`, and runs their clean-up handlers.
    ///
    /// # Safety
    /// The caller is a running block that no longer needs the registers if a handler runs. The
    /// level is that of a choice point of this query which the caller has not cut since.
    #[inline(always)]
    pub unsafe fn cut(&mut self, level: Cell) -> Fallible<()> {
        // SAFETY: the caller's promise.
        unsafe { if self.cut_quickly(level) { Ok(()) } else { self.cut_one_by_one(level) } }
    }

    /// Does the work of [`Machine::cut`], and says so, if that need not look at each choice point.
    ///
    /// # Safety
    /// As for [`Machine::cut`].
    #[inline(always)]
    pub(crate) unsafe fn cut_quickly(&mut self, level: Cell) -> bool {
        let target = Machine::choice_at(level);
        if self.choice >= target {
            return true;
        }
        let is_quick = self.cleanup_choice >= target && !self.levels_are_suspect;
        if is_quick {
            // SAFETY: the caller's promise holds unless levels are suspect.
            unsafe { self.set_choice(target) };
        }
        is_quick
    }

    /// A cut for which any level is harmless: it follows the chain, up to the start of the query
    /// or of the innermost table that is being filled.
    #[inline(never)]
    unsafe fn cut_one_by_one(&mut self, level: Cell) -> Fallible<()> {
        if level.small_value() & KEPT_LEVEL != 0 {
            // SAFETY: the caller's promise.
            return unsafe { self.commit_resumed(Machine::choice_at(level)) };
        }
        let mut result = Ok(());
        let producer = self.control.tabling.producers.last().map(|producer| producer.choice);
        // SAFETY: the walk follows the chain, and stops at the first choice point of the query.
        unsafe {
            while self.choice < Machine::choice_at(level) && Some(self.choice) != producer {
                if self.choice != self.cleanup_choice {
                    self.choice = (*self.choice).previous;
                } else if std::ptr::eq((*self.choice).alternative, &NO_MORE_ANSWERS) {
                    break;
                } else {
                    let slots = self.pop_cleanup();
                    result = self.run_cut_handler(slots, result);
                }
            }
            self.set_choice(self.choice);
        }
        result
    }

    /// Pops the newest choice point, which holds a handler, and runs that once.
    ///
    /// # Safety
    /// The newest choice point is `cleanup_choice` and not the start of a query.
    #[cold]
    pub(super) unsafe fn run_cleanup(&mut self, reason: Reason) -> Fallible<()> {
        // SAFETY: the caller's promise.
        let slots = unsafe { self.pop_cleanup() };
        self.run_handler(slots, reason)
    }

    /// Pops the newest choice point, and gives its catcher and its handler.
    unsafe fn pop_cleanup(&mut self) -> [Cell; 2] {
        // SAFETY: the callers know that it holds a handler.
        unsafe {
            self.cleanup_choice = Machine::choice_at(self.saved(2));
            let slots = Choice::slots(self.choice).cast::<[Cell; 2]>().read();
            self.pop_choice();
            slots
        }
    }

    /// Runs one of the handlers of a cut, given how those before it have ended.
    pub(super) fn run_cut_handler(
        &mut self,
        slots: [Cell; 2],
        so_far: Fallible<()>,
    ) -> Fallible<()> {
        match (so_far, self.run_handler(slots, Reason::Cut)) {
            (Err(first), Err(second)) if self.urgency(second.0) > self.urgency(first.0) => {
                Err(second)
            }
            (first, second) => first.and(second),
        }
    }

    fn run_handler(&mut self, [catcher, handler]: [Cell; 2], reason: Reason) -> Fallible<()> {
        if self.halt_status().is_some() && !self.engine.thread.watch.is_breached() {
            return Ok(());
        }
        let reason = match reason {
            Reason::Exit => self.atom("exit"),
            Reason::Fail => self.atom("fail"),
            Reason::Cut => Cell::atom(known::CUT),
            Reason::Exception { ball, is_inside: true } => self.new_named("exception", &[ball]),
            Reason::Exception { ball, .. } => self.new_named("external_exception", &[ball]),
        };
        if !self.try_unify(catcher, reason) {
            return Ok(());
        }
        self.in_handler(|m| m.solve_once(handler)).map(drop)
    }
}
