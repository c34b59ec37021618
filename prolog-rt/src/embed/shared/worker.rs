//! The engines that do the work of a shared one.

use std::ops::Deref;
use std::sync::{Arc, OnceLock, Weak};
use std::thread;

use prolog_rt_core::concurrent::{Claim, Claimable};
use prolog_rt_core::database::Standby;
use prolog_rt_core::interpreter::Pool;

use super::settings::Settings;
use super::unavailable;
use crate::embed::Engine;
use crate::host::{Error, no_address_space};

/// The workers of a shelf.
const SHELF: usize = 64;

/// A place for an engine. Whoever runs that has claimed it; others only try to.
///
/// It has cache lines to itself, since each call writes the claim.
#[repr(align(128))]
pub(in crate::embed) struct Worker(Claimable<Option<Seat>>);

struct Seat {
    engine: Engine,
    /// The edition of the settings that it has.
    edition: u64,
}

/// The use of a worker's engine, which reads one generation of the database meanwhile.
pub(in crate::embed) struct Turn<'w> {
    seat: Claim<'w, Option<Seat>>,
    began_in_panic: bool,
}

impl Worker {
    pub(super) fn vacant() -> Arc<Worker> {
        Arc::new(Worker(Claimable::new(None)))
    }

    /// Shares the database of an engine.
    pub(super) fn first(mut engine: Engine) -> Arc<Worker> {
        let worker = Worker::vacant();
        engine.pool.get_mut().become_worker(worker.standby());
        *worker.0.claim() = Some(Seat { engine, edition: 0 });
        worker
    }

    fn standby(self: &Arc<Worker>) -> Weak<dyn Standby> {
        Arc::<Worker>::downgrade(self)
    }

    pub(super) fn is_vacant(&self) -> bool {
        self.0.try_claim().is_some_and(|seat| seat.is_none())
    }

    /// Gives it an engine like `creator`, unless another thread has been quicker.
    pub(super) fn fill(
        self: &Arc<Worker>,
        creator: &Engine,
        settings: &Settings,
    ) -> Result<(), Error> {
        let Some(mut seat) = self.0.try_claim().filter(|seat| seat.is_none()) else {
            return Ok(());
        };
        let mut source = creator.pool()?;
        let mut pool = source.another_worker(self.standby()).map_err(no_address_space)?;
        settings.hand_down(&mut source, &mut pool);
        let mut engine = Engine::on(pool, creator.module);
        engine.employer = creator.employer;
        *seat = Some(Seat { engine, edition: 0 });
        Ok(())
    }

    /// Waits for its engine, unless a panic has destroyed that.
    pub fn turn(&self) -> Option<Turn<'_>> {
        Turn::start(self.0.claim(), |_| true)
    }

    pub(super) fn usable_turn(&self) -> Result<Turn<'_>, Error> {
        self.turn().ok_or_else(|| unavailable("a panic has left the shared engine unable to load"))
    }

    /// Its engine, unless that is running or has an iterator open.
    #[inline]
    pub(super) fn turn_if_free(&self) -> Option<Turn<'_>> {
        Turn::start(self.0.try_claim()?, |pool| !pool.has_open_queries())
    }
}

impl Standby for Worker {
    fn answer_if_idle(&self) {
        if let Some(mut seat) = self.0.try_claim() {
            seat.iter_mut().for_each(|seat| seat.engine.pool.get_mut().answer_handshake());
        }
    }
}

const SEATED: &str = "a turn has an engine";

impl<'w> Turn<'w> {
    #[inline]
    fn start(
        mut seat: Claim<'w, Option<Seat>>,
        is_wanted: impl FnOnce(&Pool) -> bool,
    ) -> Option<Turn<'w>> {
        let pool = seat.as_mut()?.engine.pool.get_mut();
        is_wanted(pool).then(|| pool.start_turn())?;
        Some(Turn { seat, began_in_panic: thread::panicking() })
    }

    #[inline]
    pub(super) fn keep_up_with(&mut self, settings: &Settings) -> Result<(), Error> {
        let seat = self.seat.as_mut().expect(SEATED);
        if seat.edition != settings.edition() {
            seat.edition = settings.apply(&seat.engine)?;
        }
        Ok(())
    }
}

impl Deref for Turn<'_> {
    type Target = Engine;

    #[inline]
    fn deref(&self) -> &Engine {
        &self.seat.as_ref().expect(SEATED).engine
    }
}

impl Drop for Turn<'_> {
    #[inline]
    fn drop(&mut self) {
        let pool = self.seat.as_mut().expect(SEATED).engine.pool.get_mut();
        if pool.is_running || thread::panicking() && !self.began_in_panic {
            // Leaving the database undoes any transaction, and lets the others write.
            *self.seat = None;
        } else {
            pool.end_turn();
        }
    }
}

/// A list that grows, and is read without a lock.
pub(super) struct Workers {
    shelf: [OnceLock<Arc<Worker>>; SHELF],
    more: OnceLock<Box<Workers>>,
}

impl Default for Workers {
    fn default() -> Workers {
        Workers { shelf: [const { OnceLock::new() }; SHELF], more: OnceLock::new() }
    }
}

impl Workers {
    #[inline]
    pub fn get(&self, number: usize) -> Option<&Worker> {
        let last =
            (0..number / SHELF).try_fold(self, |workers, _| workers.more.get().map(|it| &**it));
        last?.shelf[number % SHELF].get().map(|it| &**it)
    }

    pub fn get_or_add(&self, number: usize) -> &Arc<Worker> {
        let last =
            (0..number / SHELF).fold(self, |workers, _| workers.more.get_or_init(Box::default));
        last.shelf[number % SHELF].get_or_init(Worker::vacant)
    }
}
