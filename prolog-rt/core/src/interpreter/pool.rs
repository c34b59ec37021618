//! The machines of an engine, and the queries that the host has open on them.
//!
//! A machine has at most one such query, and the pool keeps the two together. Whatever runs Prolog
//! borrows the pool, so no query is run or closed, and no stack emptied, from inside another.
//!
//! A context is lent only to closures that are `Send`, and what they give must be too. So no cell
//! outlives its query or reaches another machine, and no two contexts are at hand at once.

use std::cell::Cell as Slot;
use std::{io, ptr};

use super::Query;
use crate::database::Predicate;
use crate::globals::{publish_globals, refresh_globals};
use crate::machine::{Context, EngineState, Fallible, Machine, Memory};
use crate::program::Program;
use crate::term::{Cell, Functor, known};

/// The most machines that are kept without a query, besides the current one.
const MOST_IDLE: usize = 4;

/// Names the machine of an open query.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Ticket(u64);

/// A query to open. Each answer shows the terms `shown` as they are then, or else the arguments.
pub struct Call<const N: usize> {
    pub callee: Predicate,
    pub arguments: [Cell; N],
    pub shown: Option<Vec<Cell>>,
}

thread_local! {
    static SPARE: Slot<Option<Box<Pool>>> = const { Slot::new(None) };
}

/// The fields are in the order in which they must be dropped: the engine's state goes last.
pub struct Pool {
    /// The other machines that have an open query, most recently run last.
    parked: Vec<(Ticket, Query, Box<Machine>)>,
    idle: Vec<Box<Machine>>,
    /// The machine that holds the engine's state.
    current: Box<Machine>,
    /// The open query of `current`, if it has one.
    query: Option<Query>,
    /// The name of that query, once it has been left open.
    owner: Option<Ticket>,
    tickets: u64,
    /// Set while Prolog runs, so that it stays set after a panic.
    pub is_running: bool,
}

// SAFETY: the pool owns every machine and the state, which point only at one another. What they
// hold of the host's is `Send`.
unsafe impl Send for Pool {}

const NO_QUERY: &str = "the current machine has a query";

impl Pool {
    /// The machines of a new engine.
    pub fn new(program: &'static Program, stack_limit: usize) -> io::Result<Pool> {
        Pool::of(EngineState::new(program, stack_limit))
    }

    pub(super) fn of(state: Box<EngineState>) -> io::Result<Pool> {
        let current = Machine::new(state)?;
        let (parked, idle) = Default::default();
        Ok(Pool { parked, idle, current, query: None, owner: None, tickets: 0, is_running: false })
    }

    /// The pool that this thread last kept.
    pub fn take_spare() -> Option<Box<Pool>> {
        SPARE.try_with(Slot::take).ok().flatten()
    }

    /// Keeps it for this thread, unless that is ending.
    pub fn keep_as_spare(self: Box<Pool>) {
        let _ = SPARE.try_with(|slot| slot.set(Some(self)));
    }

    /// Lends out the machine that holds the engine's state.
    #[inline(always)]
    pub fn with<T: Send>(&mut self, work: impl FnOnce(&mut Context) -> T + Send) -> T {
        work(&mut self.current)
    }

    #[inline(always)]
    pub fn machine(&mut self) -> &mut Machine {
        &mut self.current
    }

    #[inline]
    pub fn has_open_queries(&self) -> bool {
        self.query.is_some() || self.has_parked_queries()
    }

    /// Makes a machine without a query the current one.
    #[inline]
    pub fn vacate(&mut self) -> io::Result<()> {
        if self.query.is_some() { self.replace_current() } else { Ok(()) }
    }

    /// Opens the query that `prepare` builds on the current machine, which has none.
    #[inline(always)]
    pub fn open<const N: usize, E: Send>(
        &mut self,
        prepare: impl FnOnce(&mut Context) -> Result<Call<N>, E> + Send,
    ) -> Result<(), E> {
        assert!(self.query.is_none(), "a machine has one query of the host's");
        let Call { callee, arguments, shown } = prepare(&mut self.current)?;
        self.open_call(callee, &arguments, shown.as_deref().unwrap_or(&arguments));
        Ok(())
    }

    #[inline(always)]
    pub fn open_call(&mut self, callee: Predicate, arguments: &[Cell], shown: &[Cell]) {
        assert!(callee.arity() == arguments.len(), "an entry has its predicate's arity");
        assert!(shown.len() <= Functor::MAX_ARITY);
        let m = &mut *self.current;
        m.control.has_lost_registers = false;
        if m.engine.shared.database.follower().is_some() {
            // Its threads have gone on since the last query.
            m.request_interrupt();
        }
        // SAFETY: every argument of `kept` is written, the machine is at rest, and the registers
        // hold the callee's arguments. Volatile writes keep the copies word by word: a wider read
        // of words that have just been written stalls for longer than a small call takes.
        self.query = Some(unsafe {
            for (register, &argument) in m.a.iter_mut().zip(arguments) {
                ptr::write_volatile(register, argument);
            }
            let (kept, slots) = m.new_unfilled(Functor::new(known::CALL, shown.len()));
            for (index, &term) in shown.iter().enumerate() {
                slots.add(index).write_volatile(term);
            }
            m.open_call(callee, kept)
        });
    }

    /// Runs the current query to its next answer, and has `read` look at the terms that it shows.
    #[inline(always)]
    pub fn advance<T: Send>(
        &mut self,
        read: impl FnOnce(&mut Context, Fallible<Option<&[Cell]>>) -> T + Send,
    ) -> T {
        self.is_running = true;
        let shown = self.next_answer();
        self.is_running = false;
        read(
            &mut self.current,
            shown.as_ref().map(|it| it.as_ref().map(Cell::arguments)).map_err(|it| *it),
        )
    }

    #[inline(always)]
    pub fn next_answer(&mut self) -> Fallible<Option<Cell>> {
        let (m, query) = (&mut *self.current, self.query.as_mut().expect(NO_QUERY));
        assert!(!m.control.has_lost_registers || query.has_started(), "its arguments are gone");
        // SAFETY: it is the only open query of its machine.
        unsafe {
            let found = m.start_watch() && m.next_outermost_answer(query)?;
            Ok(found.then(|| query.kept()))
        }
    }

    /// Whether the current query has left a choice point.
    #[inline(always)]
    pub fn has_alternatives(&self) -> bool {
        self.query.as_ref().is_some_and(|query| self.current.has_alternatives(query))
    }

    /// Cuts the current query, if there is one, which runs its clean-up handlers. `then` is told
    /// how that went.
    pub fn close<T: Send>(
        &mut self,
        then: impl FnOnce(&mut Context, Fallible<()>) -> T + Send,
    ) -> T {
        self.owner = None;
        // SAFETY: it is the only open query of its machine.
        let close = |query| unsafe { self.current.close_query(query) };
        let closed = self.query.take().map_or(Ok(()), close);
        then(&mut self.current, closed)
    }

    /// Does the work of [`Pool::close`] and [`Pool::tidy`], if that runs no Prolog.
    #[inline(always)]
    pub fn close_if_finished(&mut self) -> bool {
        let m = &mut *self.current;
        let Some(query) = self.query.take_if(|query| !m.has_alternatives(query)) else {
            return false;
        };
        self.owner = None;
        // SAFETY: it is the only open query of its machine, and has nothing left to cut.
        unsafe {
            m.close_finished_query(query);
            m.tidy(false);
        }
        true
    }

    /// Empties the stacks of the current machine, which has no query.
    pub fn tidy(&mut self, is_thorough: bool) {
        assert!(self.query.is_none(), "the stacks of an open query are in use");
        // SAFETY: no query is open.
        unsafe { self.current.tidy(is_thorough) };
    }

    /// Names the query that has just been opened, so that it can be left open.
    pub fn occupy(&mut self) -> Ticket {
        self.tickets += 1;
        *self.owner.insert(Ticket(self.tickets))
    }

    /// Whether a query is open besides the current one.
    pub fn has_parked_queries(&self) -> bool {
        !self.parked.is_empty()
    }

    /// Makes the machine of an open query the current one.
    pub fn resume(&mut self, ticket: Ticket) {
        if self.owner != Some(ticket) {
            let position = self.parked.iter().rposition(|parked| parked.0 == ticket);
            let (_, query, machine) =
                self.parked.remove(position.expect("an open query has a machine"));
            self.switch_to(machine, Some((ticket, query)));
        }
    }

    /// Changes the stack limit. A machine cannot outgrow its reservation, so more takes new ones.
    pub fn set_stack_limit(&mut self, bytes: usize) -> io::Result<()> {
        let earlier = self.current.engine.thread.stack_limit;
        if bytes != earlier {
            self.current.set_stack_limit(bytes);
            self.idle.clear();
        }
        if bytes > earlier {
            self.replace_current()?;
            self.idle.clear();
        }
        Ok(())
    }

    fn replace_current(&mut self) -> io::Result<()> {
        if let Some(machine) = self.idle.pop() {
            self.switch_to(machine, None);
            return Ok(());
        }
        let memory = Memory::reserve(self.current.engine.thread.stack_limit)?;
        let machine = Machine::with_memory(memory, self.take_state());
        self.set_current(machine, None);
        Ok(())
    }

    fn switch_to(&mut self, mut machine: Box<Machine>, open: Option<(Ticket, Query)>) {
        machine.engine.0 = Some(self.take_state());
        let limit = machine.engine.thread.stack_limit;
        if machine.memory.limit != limit {
            machine.set_stack_limit(limit);
        }
        refresh_globals(&mut machine);
        self.set_current(machine, open);
    }

    fn take_state(&mut self) -> Box<EngineState> {
        publish_globals(&mut self.current);
        self.current.engine.0.take().expect("the current machine holds the state")
    }

    fn set_current(&mut self, machine: Box<Machine>, open: Option<(Ticket, Query)>) {
        let earlier = std::mem::replace(&mut self.current, machine);
        let left = (self.owner, self.query.take());
        (self.owner, self.query) = open.unzip();
        match left {
            (Some(ticket), Some(query)) => self.parked.push((ticket, query, earlier)),
            (_, None) if self.idle.len() < MOST_IDLE => self.idle.push(earlier),
            // Only a panic leaves a query without a name, and nothing can close it.
            _ => {}
        }
    }
}
