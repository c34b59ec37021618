//! The calls that the methods of a generated `Engine` make.
//!
//! Each takes a closure that builds the arguments, and one that reads them after an answer.

use prolog_rt_core::interpreter::{Call, Pool};
use prolog_rt_core::limits::ErrorKind;
use prolog_rt_core::machine::{Context, Exception, Promise};
use prolog_rt_core::term::Cell;

pub use super::engine::start;
pub(crate) use super::solutions::{Reader, Reading};
use super::step::{self, builtin_call};
use super::{Engine, Solutions};
use crate::host::converter::{Converted, Converter};
use crate::host::{Error, Term, host_error};

/// A predicate of the program, as Rust calls it.
#[derive(Clone, Copy)]
pub struct Entry {
    pub(crate) promise: Promise,
    /// Its index in the image.
    pub(crate) index: u32,
    /// `name/arity`, for messages.
    pub(crate) indicator: &'static str,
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
    /// The first answer, if there is one.
    #[inline]
    pub(crate) fn first<const N: usize, T: Send>(
        self,
        engine: &Engine,
        arguments: impl FnOnce(&mut Converter) -> Converted<[Cell; N]> + Send,
        read: impl FnOnce(&mut Converter, &[Cell]) -> Converted<T> + Send,
    ) -> Result<Option<T>, Error> {
        let mut pool = engine.vacant_pool()?;
        self.open(&mut pool, arguments)?;
        match step::answer(&mut pool, self.indicator, read) {
            // Apart from the rest, so that the usual call carries no error around.
            Ok(Some(value)) if step::close_if_uneventful(&mut pool) => Ok(Some(value)),
            answer => step::close(&mut pool, answer),
        }
    }

    /// Every answer.
    pub(crate) fn all<const N: usize, T>(
        self,
        engine: &Engine,
        arguments: impl FnOnce(&mut Converter) -> Converted<[Cell; N]> + Send,
        read: Reading<T>,
    ) -> Solutions<'_, T> {
        let mut arguments = Some(arguments);
        let mut open =
            |pool: &mut Pool| self.open(pool, arguments.take().expect("it is opened once"));
        Solutions::open(engine, self.indicator, &mut open, read)
    }

    #[inline]
    fn open<const N: usize>(
        self,
        pool: &mut Pool,
        arguments: impl FnOnce(&mut Converter) -> Converted<[Cell; N]> + Send,
    ) -> Result<(), Error> {
        let opened = pool.open(
            #[inline(always)]
            |m| {
                let built = arguments(&mut Converter::new(m));
                let arguments = built.map_err(|exception| refusal(m, self.indicator, exception))?;
                Ok(Call { callee: m.linked_predicate(self.index), arguments, shown: None })
            },
        );
        opened.inspect_err(|_| pool.tidy(true))
    }

    #[cold]
    pub(crate) fn failure(self) -> Error {
        let parts = [self.indicator, "det", "fail", "property_declaration"];
        let message = format!("{} is declared det, but failed", self.indicator);
        Error::formal(ErrorKind::Failed, Term::compound("determinism_error", parts), message)
    }
}

/// The error for arguments that could not be built.
#[cold]
fn refusal(m: &mut Context, subject: &str, exception: Exception) -> Error {
    host_error(m, ErrorKind::Conversion, exception).within(format_args!("arguments of {subject}"))
}

impl Update {
    /// Changes the predicate `name` of the engine's module, and says whether that succeeded.
    pub(crate) fn apply_to(
        self,
        engine: &Engine,
        name: &str,
        head: impl FnOnce(&mut Converter) -> Converted<Cell> + Send,
    ) -> Result<bool, Error> {
        let builtin = match self {
            Update::Assert => "assertz",
            Update::Retract => "retract",
            Update::RetractAll => "retractall",
        };
        let (mut pool, module) = (engine.vacant_pool()?, engine.module);
        let opened = pool.open(|m| {
            let head = head(&mut Converter::new(m));
            let head = head.map_err(|exception| refusal(m, name, exception))?;
            Ok(builtin_call(m, module, builtin, head, Vec::new()))
        });
        opened.inspect_err(|_: &Error| pool.tidy(true))?;
        let answer = step::answer(&mut pool, builtin, |_, _| Ok(()));
        Ok(step::close(&mut pool, answer)?.is_some())
    }
}

/// Makes a call on a worker of a shared engine.
#[cfg(feature = "threads")]
#[inline]
pub fn call_shared<T>(
    engine: &super::SharedEngine,
    call: impl FnOnce(&Engine) -> Result<T, Error>,
) -> Result<T, Error> {
    engine.lend(call)
}

/// Opens a query on a worker of a shared engine.
#[cfg(feature = "threads")]
pub fn open_shared<T>(
    engine: &super::SharedEngine,
    open: impl FnOnce(&Engine) -> Solutions<'_, T>,
) -> Solutions<'_, T> {
    engine.open(open)
}
