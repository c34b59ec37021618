//! One engine for all threads.
//!
//! It is a set of [`Worker`]s on one database. A call takes one that is free, usually the one that
//! its thread had last, and an iterator keeps its own until it is closed. Two more run no query. The
//! *loader* knows the sources, and the *seed* makes new workers, so that none waits for a load.

mod caller;
mod settings;
mod worker;

use std::fmt;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use prolog_rt_core::dialect::Dialect;
use prolog_rt_core::limits::{CancelToken, ErrorKind, Limits};

pub(super) use caller::Inside;
use settings::Settings;
pub(super) use worker::Worker;
use worker::{Turn, Workers};

use super::engine::EngineId;
use super::query::Site;
use super::rules::RuleSet;
use super::solutions::Holder;
use super::{Engine, Query, Sandbox, Solutions};
use crate::host::{Diagnostic, Error, Term};

/// An engine that any number of threads can call at once, with one database for all.
///
/// A query sees the clauses as they were when it started, and takes no lock to read them. The
/// `SharedEngine` of a generated module dereferences to this. To give one Rust predicates or
/// streams, set up an [`Engine`] and convert that with `try_from`.
///
/// ```
/// let engine = prolog_rt::SharedEngine::new(prolog_rt::Dialect::Swi)?;
/// engine.reload("facts", "size(7).")?;
/// let answer = std::thread::scope(|it| it.spawn(|| engine.query("size(N)").first()).join());
/// assert_eq!(answer.unwrap()?.unwrap().get::<i64>("N")?, 7);
/// # Ok::<(), prolog_rt::Error>(())
/// ```
pub struct SharedEngine(Arc<Team>);

struct Team {
    id: EngineId,
    module: &'static str,
    settings: Settings,
    workers: Workers,
    seed: Arc<Worker>,
    loader: Arc<Worker>,
    /// The users' rules whose handles were dropped when the loader was out of reach.
    retired_rules: Mutex<Vec<usize>>,
}

/// A panic leaves nothing half done under these locks.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

fn unavailable(reason: &str) -> Error {
    Error::plain(ErrorKind::Unavailable, reason)
}

const NO_THREADS: &str = "a shared engine cannot let Prolog code start threads of its own";

impl TryFrom<Engine> for SharedEngine {
    type Error = Error;

    /// Shares an engine with all that it has, but for its [`CancelHandle`](crate::CancelHandle).
    /// Each of its Rust predicates is called by one thread at a time.
    fn try_from(mut engine: Engine) -> Result<SharedEngine, Error> {
        static ENGINES: AtomicU64 = AtomicU64::new(0);
        engine.check_may_load()?;
        engine.remove_retired_rules();
        if engine.pool()?.with(|m| m.database().is_member() || m.watch().thread_limit() > 0) {
            return Err(unavailable(NO_THREADS));
        }
        let (id, module) = (EngineId(ENGINES.fetch_add(1, Relaxed)), engine.module);
        engine.employer = Some(id);
        let settings = Settings::of(&engine, id)?;
        let (loader, seed) = (Worker::first(engine), Worker::vacant());
        seed.fill(&*loader.usable_turn()?, &settings)?;
        let (workers, retired_rules) = Default::default();
        Ok(SharedEngine(Arc::new(Team {
            id,
            module,
            settings,
            workers,
            seed,
            loader,
            retired_rules,
        })))
    }
}

impl SharedEngine {
    /// A shared engine without a translated program, for rules that are loaded at run time.
    pub fn new(dialect: Dialect) -> Result<SharedEngine, Error> {
        Engine::new(dialect)?.try_into()
    }

    /// Prepares a query from its text. Pass values with [`Query::bind`], not inside the text.
    pub fn query<'t>(&self, text: &'t str) -> Query<'_, 't> {
        Query::new(Site::Shared(self), text)
    }

    /// As [`Engine::transaction`]. Other threads see all of its changes or none, and do not wait
    /// for it unless they change something too.
    ///
    /// `changes` is lent an engine to work with. Its calls of this one end in `Unavailable`.
    pub fn transaction<T>(
        &self,
        changes: impl FnOnce(&Engine) -> Result<T, Error>,
    ) -> Result<T, Error> {
        self.lend(|engine| engine.transaction(changes))
    }

    /// Adds clauses after the others of their predicates, in one transaction.
    pub fn assert_all(&self, clauses: impl IntoIterator<Item: Into<Term>>) -> Result<(), Error> {
        self.lend(|engine| engine.assert_all(clauses))
    }

    /// Lends `calls` an engine on which `token` covers every query. They all see the same clauses,
    /// until one of them changes any.
    pub fn within<T>(
        &self,
        token: &CancelToken,
        calls: impl FnOnce(&Engine) -> Result<T, Error>,
    ) -> Result<T, Error> {
        self.lend(|engine| engine.within(token, calls))
    }

    /// As [`Engine::reload`]. Other threads go on meanwhile, and see the old text or the new.
    pub fn reload(&self, name: &str, text: &str) -> Result<Vec<Diagnostic>, Error> {
        let loader = self.loader()?;
        let warnings = loader.replace_text(name, text)?;
        self.0.settings.follow(&loader);
        Ok(warnings)
    }

    /// As [`Engine::load_rules`].
    pub fn load_rules(
        &self,
        name: &str,
        text: &str,
        sandbox: &Sandbox,
    ) -> Result<SharedRules, Error> {
        let set = self.loader()?.load_rule_set(name, text, sandbox)?;
        Ok(SharedRules { engine: SharedEngine(self.0.clone()), set })
    }

    /// Replaces the limits of the queries that start from now on. They cannot allow threads.
    pub fn set_limits(&self, limits: Limits) -> Result<(), Error> {
        if limits != limits.threads(0) {
            return Err(unavailable(NO_THREADS));
        }
        self.loader()?.apply_limits(limits).map(|()| self.0.settings.set_limits(limits))
    }

    /// Runs `call` on a worker that is free.
    #[inline]
    pub(crate) fn lend<T>(
        &self,
        call: impl FnOnce(&Engine) -> Result<T, Error>,
    ) -> Result<T, Error> {
        call(&self.free_worker()?.1)
    }

    /// Opens a query on a worker that is free, which then stays with it.
    pub(crate) fn open<T>(
        &self,
        open: impl FnOnce(&Engine) -> Solutions<'_, T>,
    ) -> Solutions<'_, T> {
        match self.free_worker() {
            Ok((worker, turn)) => open(&turn).held_by(Holder::Worker(worker), &turn),
            Err(error) => Solutions::refused(error),
        }
    }

    #[inline(always)]
    fn free_worker(&self) -> Result<(&Worker, Turn<'_>), Error> {
        let team = &*self.0;
        caller::check_is_outside(team.id)?;
        let usual = team.workers.get(caller::last_worker());
        let (worker, mut turn) = match usual.and_then(|it| Some((it, it.turn_if_free()?))) {
            Some(found) => found,
            None => team.another_worker()?,
        };
        turn.keep_up_with(&team.settings)?;
        Ok((worker, turn))
    }

    fn loader(&self) -> Result<Turn<'_>, Error> {
        caller::check_is_outside(self.0.id)?;
        let loader = self.0.loader.usable_turn()?;
        loader.retired_rules.borrow_mut().append(&mut lock(&self.0.retired_rules));
        loader.remove_retired_rules();
        Ok(loader)
    }
}

impl Team {
    /// The first worker that is free, or else a new one.
    #[cold]
    fn another_worker(&self) -> Result<(&Worker, Turn<'_>), Error> {
        let mut number = 0;
        loop {
            let worker = self.workers.get_or_add(number);
            if worker.is_vacant() {
                worker.fill(&*self.seed.usable_turn()?, &self.settings)?;
            }
            if let Some(turn) = worker.turn_if_free() {
                caller::note_worker(number);
                return Ok((worker, turn));
            }
            number += 1;
        }
    }
}

impl fmt::Debug for SharedEngine {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("SharedEngine")
            .field("module", &self.0.module)
            .finish_non_exhaustive()
    }
}

/// The rules of one user in a [`SharedEngine`], which they keep alive. Dropping this removes them,
/// and so waits for any open transaction.
#[derive(Debug)]
#[must_use = "the rules are removed as soon as this is dropped"]
pub struct SharedRules {
    engine: SharedEngine,
    set: RuleSet,
}

impl SharedRules {
    /// Prepares a query in their module. It can call no more than they can, so a user may write it.
    pub fn query<'t>(&self, text: &'t str) -> Query<'_, 't> {
        self.engine.query(text).of_rules(&self.set)
    }

    /// The warnings about their text.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.set.warnings
    }

    /// The name of their module, by which the program can call them. Later rules may get it again.
    pub fn module(&self) -> &str {
        &self.set.module
    }
}

impl Drop for SharedRules {
    fn drop(&mut self) {
        lock(&self.engine.0.retired_rules).push(self.set.number);
        // If the loader cannot remove them now, it does at the next load.
        let _ = self.engine.loader();
    }
}
