//! Running a goal from Rust.
//!
//! A query starts with a choice point that nothing inside it can cut or throw past, and a frame
//! that leaves the trampoline. Queries nest, so a built-in can run one.

use std::mem::MaybeUninit;

use super::Stop;
use crate::database::Predicate;
use crate::machine::{Choice, Fallible, Machine, Next, Outcome, Point};
use crate::term::{Atom, Cell, known};

/// The alternative of a query's first choice point, whose slot is the goal.
pub(super) static NO_MORE_ANSWERS: Point = Point::with_first(
    |m| {
        // SAFETY: this is the alternative of the newest choice point.
        unsafe { m.restore() };
        m.stop(Stop::Failed)
    },
    1,
);

/// Leaves the trampoline. Its frame stays: backtracking and closing both put an older one back.
pub(crate) static ANSWER: Point = Point::with_first(
    |m| {
        if !m.must_pause() {
            return m.stop(Stop::Succeeded);
        }
        // SAFETY: this is the continuation of the current frame.
        unsafe { m.interrupt_return(&ANSWER) }
    },
    0,
)
.barrier();

static START: Point = super::continuation!(START, start);

unsafe fn start(m: &mut Machine, [goal]: [Cell; 1]) -> Fallible<Next> {
    // SAFETY: the block contract.
    unsafe { m.call_argument(goal) }
}

/// An open query. It must be closed before any that it is nested in goes on.
#[must_use]
pub struct Query {
    base: *mut Choice,
    outer_cleanup: *mut Choice,
    /// Where it starts, until it has.
    first: Option<Next>,
}

impl Query {
    #[inline(always)]
    pub fn has_started(&self) -> bool {
        self.first.is_none()
    }

    /// Has its next answer come from the continuation at which it has stopped, without backtracking.
    pub(super) fn go_on(&mut self) {
        self.first = Some(Next::to(|m| m.proceed()));
    }

    /// The term that the query was opened with, wherever the collector has moved it.
    ///
    /// # Safety
    /// The query is still open.
    #[inline]
    pub unsafe fn kept(&self) -> Cell {
        // SAFETY: the caller's promise, so its choice point is on the stack.
        unsafe { *Choice::slots(self.base) }
    }
}

impl Machine {
    /// Runs a goal in `user`, and keeps the bindings of its first answer.
    ///
    /// The caller's cells and any open mark stay valid. The registers do not.
    pub fn solve_once(&mut self, goal: Cell) -> Outcome {
        // SAFETY: `woken` is a word of the heap. The pin keeps it, and whatever the caller is in
        // the middle of, from the collector. The query is closed before the pin ends.
        unsafe {
            let waiting = *self.woken;
            if waiting != Cell::NIL {
                self.assign(self.woken, Cell::NIL);
            }
            let outcome = self.pinned(|m| {
                let mut query = m.open_query(goal);
                let outcome = m.next_answer(&mut query);
                let closed = m.close_query(query);
                outcome.and_then(|found| closed.map(|()| found))
            });
            self.control.has_lost_registers = true;
            if waiting != Cell::NIL {
                self.assign(self.woken, waiting);
                self.request_interrupt();
            } else if self.owes_members() {
                self.request_interrupt();
            }
            outcome
        }
    }

    /// [`Machine::solve_once`] in a module.
    pub fn solve_once_in(&mut self, module: Atom, goal: Cell) -> Outcome {
        let goal = if module == known::USER { goal } else { self.qualified(module, goal) };
        self.solve_once(goal)
    }

    /// Prepares to run a goal in `user`.
    ///
    /// # Safety
    /// No goal is waiting to be woken, and the machine is at rest or pinned until the query is
    /// closed. Unless it is pinned, the query's goal is the only term that the caller keeps.
    pub(crate) unsafe fn open_query(&mut self, goal: Cell) -> Query {
        // SAFETY: the caller's promise.
        unsafe {
            let query = self.push_query(goal, Next::to(START.block));
            self.push_continuation(&START, [goal]);
            query
        }
    }

    /// Prepares to call a predicate, for a caller that keeps only the term `kept`.
    ///
    /// # Safety
    /// The machine is at rest, and the registers hold the arguments until the query is first run.
    #[inline]
    pub unsafe fn open_call(&mut self, callee: Predicate, kept: Cell) -> Query {
        let first = self.go_to(callee);
        // SAFETY: the caller's promise.
        unsafe { self.push_query(kept, first) }
    }

    #[inline(always)]
    unsafe fn push_query(&mut self, kept: Cell, first: Next) -> Query {
        // SAFETY: the callers' promises.
        unsafe {
            self.push_choice(&NO_MORE_ANSWERS, [kept]);
            self.push_continuation(&ANSWER, []);
        }
        let outer_cleanup = std::mem::replace(&mut self.cleanup_choice, self.choice);
        Query { base: self.choice, outer_cleanup, first: Some(first) }
    }

    /// Whether the innermost query has left a choice point.
    #[inline]
    pub fn has_alternatives(&self, query: &Query) -> bool {
        self.choice != query.base
    }

    /// Runs a query to its next answer. After failure or an exception there are no more.
    ///
    /// # Safety
    /// It is the innermost open query of this machine.
    pub unsafe fn next_answer(&mut self, query: &mut Query) -> Outcome {
        let here = (&raw const query).addr();
        let base = self.control.native_stack_base.unwrap_or(here);
        if !self.engine.thread.watch.allows_nesting(base.abs_diff(here)) {
            return Err(self.resource_error("nested_queries"));
        }
        let outer_base = self.control.native_stack_base.replace(base);
        // SAFETY: the caller's promise.
        let outcome = unsafe { self.run_query(query) };
        self.control.native_stack_base = outer_base;
        outcome
    }

    /// [`Machine::next_answer`] for a query that no other encloses, and so has stack enough.
    ///
    /// # Safety
    /// It is the only open query of this machine.
    #[inline(always)]
    pub(crate) unsafe fn next_outermost_answer(&mut self, query: &mut Query) -> Outcome {
        let local = MaybeUninit::<u8>::uninit();
        self.control.native_stack_base = Some(local.as_ptr().addr());
        // SAFETY: the caller's promise.
        let outcome = unsafe { self.run_query(query) };
        self.control.native_stack_base = None;
        outcome
    }

    #[inline(always)]
    unsafe fn run_query(&mut self, query: &mut Query) -> Outcome {
        let first = query.first.take().unwrap_or_else(|| self.fail());
        // SAFETY: the machine is as `open_query` or the last answer left it.
        unsafe { self.trampoline(first) };
        match self.control.stop {
            Stop::Succeeded => Ok(true),
            Stop::Failed => Ok(false),
            Stop::Threw(exception) => Err(exception),
        }
    }

    /// Cuts what is left of a query, which runs its clean-up handlers. Its bindings stay.
    ///
    /// # Safety
    /// It is the innermost open query of this machine.
    #[inline]
    pub(crate) unsafe fn close_query(&mut self, query: Query) -> Fallible<()> {
        // SAFETY: the caller's promise, so its choice point is still on the stack.
        unsafe {
            (self.frame, self.continuation) = ((*query.base).frame, (*query.base).continuation);
            let result = self.cut(Cell::small(query.base.addr() as i64));
            self.close_finished_query(query);
            result
        }
    }

    /// [`Machine::close_query`] where there is nothing to cut, so that no Prolog runs.
    ///
    /// # Safety
    /// It is the innermost open query of this machine, and has no alternatives.
    #[inline(always)]
    pub(crate) unsafe fn close_finished_query(&mut self, query: Query) {
        // SAFETY: the caller's promise, so its choice point is the newest.
        unsafe {
            (self.frame, self.continuation) = ((*query.base).frame, (*query.base).continuation);
            self.drop_bags_since(query.base);
            self.control.tabling.abandon_since(query.base);
            self.cleanup_choice = query.outer_cleanup;
            self.pop_choice();
        }
    }

    /// The status given to `halt/1`, once it has been called. No exception is caught after that.
    #[inline]
    pub fn halt_status(&self) -> Option<i32> {
        self.control.halt_status
    }

    /// [`Machine::halt_status`], after which the machine can run goals again.
    pub fn take_halt_status(&mut self) -> Option<i32> {
        self.control.halt_status.take()
    }

    pub(super) fn stop(&mut self, reason: Stop) -> Next {
        self.control.stop = reason;
        Next::STOP
    }
}
