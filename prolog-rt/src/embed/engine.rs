//! The public face of an engine.

use std::cell::{RefCell, RefMut};
use std::fmt;
use std::io::{Read, Write};

use prolog_rt_core::dialect::Dialect;
use prolog_rt_core::interpreter::{Pool, Ticket};
use prolog_rt_core::limits::{CancelHandle, ErrorKind, Limits};
use prolog_rt_core::machine::{Context, Fallible};
use prolog_rt_core::program::Program;
use prolog_rt_core::stream::{Device, OpenMode, Stream, StreamId, Streams};
use prolog_rt_load::{self as load, Loading, load_text};

use super::Query;
use super::query::Site;
use super::step::{self, uncaught};
use crate::host::{Error, end_load, no_address_space, start_load};

/// One Prolog world, with its own database, flags, streams and limits.
///
/// The `Engine` of a generated module dereferences to this, and adds a method for each exported
/// predicate. An engine can move to another thread, but not be shared. A `SharedEngine` can, with the
/// feature `threads`.
///
/// ```
/// let engine = prolog_rt::Engine::new(prolog_rt::Dialect::Swi)?;
/// engine.consult("family", "parent(ann, bob). parent(bob, cy).")?;
/// let answer = engine.query("parent(P, C)").bind("P", "bob").first()?;
/// assert_eq!(answer.unwrap().get::<String>("C")?, "cy");
/// # Ok::<(), prolog_rt::Error>(())
/// ```
pub struct Engine {
    pub(super) pool: RefCell<Pool>,
    /// The queries whose iterators were dropped while another was running.
    pub(super) abandoned: RefCell<Vec<Ticket>>,
    /// The module in which queries run and consulted clauses land.
    pub(super) module: &'static str,
    /// The users' rules whose handles were dropped while it was running.
    pub(super) retired_rules: RefCell<Vec<usize>>,
    /// The shared engine that it works for, if any.
    pub(super) employer: Option<EngineId>,
}

/// Tells the shared engines of a process apart.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct EngineId(pub u64);

impl fmt::Debug for Engine {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Engine").field("module", &self.module).finish_non_exhaustive()
    }
}

/// An engine of a translated program, whose directives have run.
pub fn start(
    program: &'static Program,
    module: &'static str,
    limits: Limits,
) -> Result<Engine, Error> {
    let mut pool = Pool::new(program, limits.stack_bytes()).map_err(no_address_space)?;
    pool.with(|m| m.watch_mut().set_limits(limits));
    let engine = Engine::on(pool, module);
    engine.load(&mut load::start_engine)?;
    Ok(engine)
}

/// Makes an engine the program of this process: `halt/1` runs its hooks, and it handles the signals
/// that would otherwise lose its output.
///
/// # Errors
/// If the engine is running.
pub fn take_process(engine: &Engine) -> Result<(), Error> {
    engine.pool()?.with(|m| {
        m.part_mut::<Loading>().halting.ends_process = true;
        m.part_mut::<Streams>().use_outboxes();
    });
    Ok(())
}

impl Engine {
    /// An engine without a translated program, for rules that are consulted at run time.
    pub fn new(dialect: Dialect) -> Result<Engine, Error> {
        start(crate::catalogue::empty_program(dialect), "user", Limits::new())
    }

    pub(super) fn on(pool: Pool, module: &'static str) -> Engine {
        let (abandoned, retired_rules) = Default::default();
        Engine { pool: pool.into(), abandoned, module, retired_rules, employer: None }
    }

    /// Prepares a query from its text. Pass values with [`Query::bind`], not inside the text.
    pub fn query<'t>(&self, text: &'t str) -> Query<'_, 't> {
        Query::new(Site::Engine(self), text)
    }

    /// Loads clauses and runs directives, as `consult/1` does with a file called `name`.
    ///
    /// The clauses are interpreted. Consulting the same name again replaces its predicates.
    /// If some clauses have errors, the others are still loaded; [`Engine::reload`] loads none.
    pub fn consult(&self, name: &str, text: &str) -> Result<(), Error> {
        self.check_may_load()?;
        let module = self.module;
        self.load(&mut |m| {
            let module = m.intern(module);
            load_text(m, name, text, module)
        })
    }

    /// Replaces the limits, from the next call or answer on.
    pub fn set_limits(&self, limits: Limits) -> Result<(), Error> {
        self.check_is_own()?;
        self.apply_limits(limits)
    }

    pub(super) fn apply_limits(&self, limits: Limits) -> Result<(), Error> {
        let mut pool = self.pool()?;
        pool.with(|m| m.watch_mut().set_limits(limits));
        pool.set_stack_limit(limits.stack_bytes()).map_err(no_address_space)
    }

    /// A handle with which another thread can stop this engine's calls.
    pub fn cancel_handle(&self) -> Result<CancelHandle, Error> {
        self.check_is_own()?;
        Ok(self.pool()?.with(|m| m.watch_mut().cancel_handle()))
    }

    /// Runs `calls`, and also gives what they make this engine print to its standard output.
    pub fn capture_output<T>(
        &self,
        calls: impl FnOnce() -> Result<T, Error>,
    ) -> Result<(T, String), Error> {
        let mut capture = Capture::start(self)?;
        let value = calls()?;
        Ok((value, capture.end()))
    }

    /// Makes the engine's standard input read from `reader`.
    pub fn set_input(&self, reader: impl Read + Send + 'static) -> Result<(), Error> {
        self.check_is_own()?;
        self.with_streams(|streams| streams.replace_input(Box::new(reader)))
    }

    /// Makes the engine's standard output write to `writer`. It is flushed after each call.
    pub fn set_output(&self, writer: impl Write + Send + 'static) -> Result<(), Error> {
        self.check_is_own()?;
        self.with_streams(|streams| streams.replace_output(Box::new(writer)))
    }

    /// Makes the engine's standard error, which takes its warnings, write to `writer`.
    pub fn set_error_output(&self, writer: impl Write + Send + 'static) -> Result<(), Error> {
        self.check_is_own()?;
        self.with_streams(|streams| streams.replace_error(Box::new(writer)))
    }

    fn with_streams<T: Send>(
        &self,
        work: impl FnOnce(&mut Streams) -> T + Send,
    ) -> Result<T, Error> {
        Ok(self.pool()?.with(|m| work(m.part_mut())))
    }

    #[inline]
    pub(super) fn pool(&self) -> Result<RefMut<'_, Pool>, Error> {
        let reason = match self.pool.try_borrow_mut() {
            Ok(pool) if !pool.is_running => return Ok(pool),
            Ok(_) => "the engine was left unusable by a panic in one of its streams or built-ins",
            Err(_) => "the engine is running, and cannot be called from its own Rust predicates",
        };
        Err(Error::plain(ErrorKind::Unavailable, reason))
    }

    /// Refuses a setting that only one worker of a shared engine would get.
    fn check_is_own(&self) -> Result<(), Error> {
        let reason = "an engine that a `SharedEngine` has lent cannot load or be set up";
        self.employer.map_or(Ok(()), |_| Err(Error::plain(ErrorKind::Unavailable, reason)))
    }

    /// Refuses a load that a transaction could not undo.
    pub(super) fn check_may_load(&self) -> Result<(), Error> {
        self.check_is_own()?;
        if self.pool()?.with(|m| m.database().transactions.are_open()) {
            let reason = "nothing can be loaded or defined inside a transaction";
            return Err(Error::plain(ErrorKind::Unavailable, reason));
        }
        Ok(())
    }

    /// The pool, with a current machine that is at rest.
    #[inline]
    pub(super) fn vacant_pool(&self) -> Result<RefMut<'_, Pool>, Error> {
        let mut pool = self.pool()?;
        pool.vacate().map_err(no_address_space)?;
        Ok(pool)
    }

    /// Runs a load as one step, and gathers the errors that it would otherwise print.
    pub(super) fn load(
        &self,
        load: &mut (dyn FnMut(&mut Context) -> Fallible<()> + Send),
    ) -> Result<(), Error> {
        self.load_with(false, load)
    }

    /// [`Engine::load`]. If it `takes_all`, the warnings are gathered too, and no hook hides any.
    pub(super) fn load_with(
        &self,
        takes_all: bool,
        load: &mut (dyn FnMut(&mut Context) -> Fallible<()> + Send),
    ) -> Result<(), Error> {
        let mut pool = self.vacant_pool()?;
        pool.is_running = true;
        let errors = pool.with(|m| {
            start_load(m, takes_all);
            let loaded = if m.start_watch() { load(m) } else { Ok(()) };
            let mut errors = end_load(m);
            errors.extend(loaded.err().map(|exception| uncaught(m, exception)));
            errors
        });
        step::end(&mut pool, Error::joined(errors))
    }
}

/// A stream in memory that stands in for standard output until it is ended or dropped.
struct Capture<'e> {
    engine: &'e Engine,
    /// The stream, and those that were current and standard before it.
    streams: Option<[StreamId; 3]>,
}

impl Capture<'_> {
    fn start(engine: &Engine) -> Result<Capture<'_>, Error> {
        let streams = engine.with_streams(|streams| {
            let own = streams.add(Stream::new(Device::Memory, OpenMode::Write));
            let current = std::mem::replace(&mut streams.current_output, own);
            let standard = streams.in_role_of(StreamId::USER_OUTPUT);
            streams.set_alias("user_output", own);
            [own, current, standard]
        })?;
        Ok(Capture { engine, streams: Some(streams) })
    }

    fn end(&mut self) -> String {
        let Some([own, current, standard]) = self.streams.take() else { return String::new() };
        let end = |streams: &mut Streams| {
            if streams.is_open(standard) {
                streams.set_alias("user_output", standard);
            }
            streams.end_capture(own, current)
        };
        self.engine.with_streams(end).unwrap_or_default()
    }
}

impl Drop for Capture<'_> {
    fn drop(&mut self) {
        self.end();
    }
}
