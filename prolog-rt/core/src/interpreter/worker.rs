//! An engine that is one of the host's several on a shared database, each for one thread at a time.
//!
//! Such a worker runs in *turns*. Its queries read the generation that was published when the first
//! of those that are open started. One that changes a shared predicate moves on to the newest.

use std::io;
use std::sync::Weak;

use super::Pool;
use crate::database::Standby;
use crate::machine::EngineState;
use crate::stream::Streams;

impl Pool {
    /// Shares the database. No transaction is open, and it is not shared yet.
    pub fn become_worker(&mut self, standby: Weak<dyn Standby>) {
        let m = self.machine();
        m.found_shared_database(standby);
        // A member gets its fuel in smaller slices.
        m.grant_fuel(0);
        self.end_turn();
    }

    /// One more worker, made during this one's turn. It starts with the same flags and libraries.
    pub fn another_worker(&mut self, standby: Weak<dyn Standby>) -> io::Result<Pool> {
        let creator = &mut *self.machine().engine;
        let mut pool = Pool::of(EngineState::for_another_thread(creator))?;
        pool.machine().join_shared_database(&creator.shared.database, standby);
        Ok(pool)
    }

    #[inline]
    pub fn start_turn(&mut self) {
        if !self.has_open_queries() {
            self.machine().catch_up();
        }
    }

    /// Queries may be left open.
    #[inline]
    pub fn end_turn(&mut self) {
        let m = self.machine();
        if m.part::<Streams>().has_pending_output() {
            m.part_mut::<Streams>().rest();
        }
        if m.owes_members() {
            // SAFETY: no block is running.
            unsafe { m.attend_to_members(m.a.len()) };
        }
        if !self.has_open_queries() {
            self.machine().stop_reading();
        }
    }

    /// Does its part of a handshake between two turns.
    pub fn answer_handshake(&mut self) {
        let m = self.machine();
        // SAFETY: no block is running.
        unsafe { m.answer_handshake(m.a.len()) };
    }

    /// Opens a transaction that covers the queries until [`Pool::end_transaction`].
    pub fn begin_transaction(&mut self) {
        self.machine().begin_write();
        self.machine().engine.shared.database.begin_transaction();
    }

    pub fn end_transaction(&mut self, commits: bool) {
        let database = &mut self.machine().engine.shared.database;
        if commits {
            database.commit_transaction();
        } else {
            database.roll_back_transaction();
        }
        self.machine().end_write();
    }
}
