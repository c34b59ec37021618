//! The calls that the methods of a generated `Engine` make.
//!
//! Each takes a closure that builds the arguments, and one that reads them after an answer.

pub use super::engine::start;
use super::solutions::Reader;
use super::step::{self, open_builtin};
use super::{Engine, Solutions};
use crate::host::converter::{Converted, Converter};
use crate::host::{Error, Term, host_error};
use crate::interpreter::Pool;
use crate::limits::ErrorKind;
use crate::machine::Exception;
use crate::term::Cell;

/// A predicate of the program, as Rust calls it.
#[derive(Clone, Copy)]
pub struct Entry {
    /// Its index in the image.
    index: u32,
    /// `name/arity`, for messages.
    indicator: &'static str,
}

/// A change to a dynamic predicate.
#[derive(Clone, Copy)]
pub enum Update {
    /// `assertz/1`.
    Assert,
    /// The first answer of `retract/1`.
    Retract,
    /// `retractall/1`.
    RetractAll,
}

impl Entry {
    pub(crate) const fn at(index: u32, indicator: &'static str) -> Entry {
        Entry { index, indicator }
    }

    /// The answer of a predicate that must have one.
    #[inline]
    pub fn det<const N: usize, T>(
        self,
        engine: &Engine,
        arguments: impl FnOnce(&mut Converter) -> Converted<[Cell; N]>,
        read: impl FnOnce(&mut Converter, &[Cell]) -> Converted<T>,
    ) -> Result<T, Error> {
        self.semidet(engine, arguments, read)?.ok_or_else(|| self.failure())
    }

    /// The first answer, if there is one.
    #[inline]
    pub fn semidet<const N: usize, T>(
        self,
        engine: &Engine,
        arguments: impl FnOnce(&mut Converter) -> Converted<[Cell; N]>,
        read: impl FnOnce(&mut Converter, &[Cell]) -> Converted<T>,
    ) -> Result<Option<T>, Error> {
        let mut pool = engine.vacant_pool()?;
        let built = arguments(&mut Converter::new(pool.current()));
        self.open(&mut pool, built)?;
        match step::answer(&mut pool, self.indicator, read) {
            // Apart from the rest, so that the usual call carries no error around.
            Ok(Some(value)) if step::close_if_uneventful(&mut pool) => Ok(Some(value)),
            answer => step::close(&mut pool, answer),
        }
    }

    /// Every answer.
    pub fn nondet<const N: usize, T>(
        self,
        engine: &Engine,
        arguments: impl Fn(&mut Converter) -> Converted<[Cell; N]>,
        read: Reader<T>,
    ) -> Solutions<'_, T> {
        let mut open = |pool: &mut Pool| {
            let built = arguments(&mut Converter::new(pool.current()));
            self.open(pool, built)
        };
        Solutions::open(engine, self.indicator, &mut open, read)
    }

    #[inline]
    fn open<const N: usize>(
        self,
        pool: &mut Pool,
        built: Converted<[Cell; N]>,
    ) -> Result<(), Error> {
        let arguments = built.map_err(|exception| refusal(pool, self.indicator, exception))?;
        let callee = pool.current().linked_predicate(self.index);
        pool.open(callee, &arguments, &arguments);
        Ok(())
    }

    #[cold]
    fn failure(self) -> Error {
        let parts = [self.indicator, "det", "fail", "property_declaration"];
        let message = format!("{} is declared det, but failed", self.indicator);
        Error::formal(ErrorKind::Failed, Term::compound("determinism_error", parts), message)
    }
}

/// The error for arguments that could not be built.
#[cold]
fn refusal(pool: &mut Pool, subject: &str, exception: Exception) -> Error {
    let error = host_error(pool.current(), ErrorKind::Conversion, exception);
    pool.tidy(true);
    error.within(format_args!("arguments of {subject}"))
}

impl Update {
    /// Changes the predicate `name` of the engine's module, and says whether that succeeded.
    pub(crate) fn apply_to(
        self,
        engine: &Engine,
        name: &str,
        head: &dyn Fn(&mut Converter) -> Converted<Cell>,
    ) -> Result<bool, Error> {
        let builtin = match self {
            Update::Assert => "assertz",
            Update::Retract => "retract",
            Update::RetractAll => "retractall",
        };
        let mut pool = engine.vacant_pool()?;
        let head = head(&mut Converter::new(pool.current()));
        let head = head.map_err(|exception| refusal(&mut pool, name, exception))?;
        open_builtin(&mut pool, engine.module, builtin, head, &[]);
        let answer = step::answer(&mut pool, builtin, |_, _| Ok(()));
        Ok(step::close(&mut pool, answer)?.is_some())
    }
}
