//! An engine that is one of several on a shared database, each for one thread at a time.
//!
//! Its queries read the generation that was published when the first of those that are open
//! started. One that changes a shared predicate moves on to the newest.

use std::io;
use std::sync::{Arc, Mutex, TryLockError, Weak};

use super::Pool;
use crate::database::Standby;
use crate::machine::{EngineState, Machine};

/// Its own thread holds the lock while it runs. Others only try it, to answer a handshake for it.
pub struct Worker(Arc<Mutex<Pool>>);

impl Worker {
    /// Shares the database of an engine.
    pub fn first(pool: Pool) -> Worker {
        Worker::start(pool, |m, standby| {
            m.found_shared_database(standby);
            // A member gets its fuel in smaller slices.
            m.grant_fuel(0);
        })
    }

    /// One more on the same database. It starts with this one's flags and libraries.
    pub fn another(&self) -> io::Result<Worker> {
        self.run(|pool| {
            let creator = &mut *pool.machine().engine;
            let pool = Pool::of(EngineState::for_another_thread(creator))?;
            let database = &creator.shared.database;
            Ok(Worker::start(pool, |m, standby| m.join_shared_database(database, standby)))
        })
    }

    fn start(pool: Pool, enlist: impl FnOnce(&mut Machine, Weak<dyn Standby>)) -> Worker {
        let worker = Worker(Arc::new(Mutex::new(pool)));
        enlist(worker.lock().machine(), Arc::<Mutex<Pool>>::downgrade(&worker.0));
        worker.run(|_| ());
        worker
    }

    fn lock(&self) -> std::sync::MutexGuard<'_, Pool> {
        self.0.lock().expect("a worker is not used after a panic")
    }

    /// Lends out its machines. Queries may be left open.
    pub fn run<T: Send>(&self, work: impl FnOnce(&mut Pool) -> T + Send) -> T {
        let pool = &mut *self.lock();
        if !pool.has_open_queries() {
            pool.machine().catch_up();
        }
        let result = work(pool);
        if pool.machine().owes_members() {
            let m = pool.machine();
            // SAFETY: no block is running.
            unsafe { m.attend_to_members(m.a.len()) };
        }
        if !pool.has_open_queries() {
            pool.machine().stop_reading();
        }
        result
    }
}

impl Standby for Mutex<Pool> {
    fn answer_if_idle(&self) {
        let mut pool = match self.try_lock() {
            Ok(pool) => pool,
            Err(TryLockError::Poisoned(poisoned)) => poisoned.into_inner(),
            Err(TryLockError::WouldBlock) => return,
        };
        let m = pool.machine();
        // SAFETY: no block is running.
        unsafe { m.answer_handshake(m.a.len()) };
    }
}
