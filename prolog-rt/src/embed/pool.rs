//! The machines of an engine.

use crate::globals::{publish_globals, refresh_globals};
use crate::host::{Error, no_address_space};
use crate::machine::{Machine, Memory};
use crate::state::EngineState;

/// The most machines that are kept without a query, besides the current one.
const MOST_IDLE: usize = 4;

/// Names the machine of an open query.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Ticket(u64);

/// The fields are in the order in which they must be dropped: the engine's state goes last.
pub(super) struct Pool {
    /// The other machines that have an open query, most recently run last.
    parked: Vec<(Ticket, Box<Machine>)>,
    idle: Vec<Box<Machine>>,
    /// The machine that holds the engine's state.
    pub current: Box<Machine>,
    /// The open query of `current`, if it has one.
    owner: Option<Ticket>,
    tickets: u64,
    /// Set while Prolog runs, so that it stays set after a panic.
    pub is_running: bool,
}

impl Pool {
    pub fn new(state: Box<EngineState>) -> Result<Pool, Error> {
        let current = Machine::new(state).map_err(no_address_space)?;
        let (parked, idle) = Default::default();
        Ok(Pool { parked, idle, current, owner: None, tickets: 0, is_running: false })
    }

    /// Makes a machine without a query the current one.
    #[inline]
    pub fn vacate(&mut self) -> Result<(), Error> {
        if self.owner.is_some() { self.replace_current() } else { Ok(()) }
    }

    /// Gives the current machine to the query that has just been opened on it.
    pub fn occupy(&mut self) -> Ticket {
        self.tickets += 1;
        *self.owner.insert(Ticket(self.tickets))
    }

    /// Frees the current machine, whose query has been closed.
    pub fn release(&mut self) {
        self.owner = None;
    }

    #[inline]
    pub fn has_open_queries(&self) -> bool {
        self.owner.is_some() || !self.parked.is_empty()
    }

    /// Makes the machine of an open query the current one.
    pub fn resume(&mut self, ticket: Ticket) {
        if self.owner != Some(ticket) {
            let position = self.parked.iter().rposition(|parked| parked.0 == ticket);
            let (_, machine) = self.parked.remove(position.expect("an open query has a machine"));
            self.switch_to(machine, Some(ticket));
        }
    }

    /// Changes the stack limit. A machine cannot outgrow its reservation, so more takes new ones.
    pub fn set_stack_limit(&mut self, bytes: usize) -> Result<(), Error> {
        let earlier = self.current.engine.stack_limit;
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

    fn replace_current(&mut self) -> Result<(), Error> {
        if let Some(machine) = self.idle.pop() {
            self.switch_to(machine, None);
            return Ok(());
        }
        let memory = Memory::reserve(self.current.engine.stack_limit).map_err(no_address_space)?;
        let machine = Machine::with_memory(memory, self.take_state());
        self.set_current(machine, None);
        Ok(())
    }

    fn switch_to(&mut self, mut machine: Box<Machine>, owner: Option<Ticket>) {
        machine.engine.0 = Some(self.take_state());
        let limit = machine.engine.stack_limit;
        if machine.memory.limit != limit {
            machine.set_stack_limit(limit);
        }
        refresh_globals(&mut machine);
        self.set_current(machine, owner);
    }

    fn take_state(&mut self) -> Box<EngineState> {
        publish_globals(&mut self.current);
        self.current.engine.0.take().expect("the current machine holds the state")
    }

    fn set_current(&mut self, machine: Box<Machine>, owner: Option<Ticket>) {
        let earlier = std::mem::replace(&mut self.current, machine);
        match std::mem::replace(&mut self.owner, owner) {
            Some(ticket) => self.parked.push((ticket, earlier)),
            None if self.idle.len() < MOST_IDLE => self.idle.push(earlier),
            None => {}
        }
    }
}
