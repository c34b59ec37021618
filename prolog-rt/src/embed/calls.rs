//! The calls that the methods of a generated `Engine` make.
//!
//! Each takes a closure that builds the arguments, and one that reads them after an answer.
//! Whatever hands out a [`Converter`] is `unsafe`, since a cell does not borrow its heap.

pub use super::engine::start;
use super::solutions::Reader;
use super::step::{open_builtin, open_for_host};
use super::{Engine, Solutions};
use crate::host::converter::{Converted, Converter};
use crate::host::{Error, Term, host_error};
use crate::interpreter::Query;
use crate::limits::ErrorKind;
use crate::machine::{Exception, Machine};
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
    /// The predicate at `index` in the image of the engines that it is called on.
    ///
    /// # Safety
    /// The closures of its calls keep the contract of [`Converter`].
    pub const unsafe fn new(index: u32, indicator: &'static str) -> Entry {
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
        let built = arguments(&mut Converter::new(&mut pool.current));
        let mut query = self.open(&mut pool.current, built)?;
        match pool.answer(&mut query, self.indicator, read) {
            // Apart from the rest, so that the usual call carries no error around.
            Ok(Some(value)) if pool.is_uneventful(&query) => {
                pool.close_uneventful(query);
                Ok(Some(value))
            }
            answer => pool.close(query, answer),
        }
    }

    /// Every answer.
    pub fn nondet<const N: usize, T>(
        self,
        engine: &Engine,
        arguments: impl Fn(&mut Converter) -> Converted<[Cell; N]>,
        read: Reader<T>,
    ) -> Solutions<'_, T> {
        let mut open = |m: &mut Machine| {
            let built = arguments(&mut Converter::new(m));
            self.open(m, built)
        };
        Solutions::open(engine, self.indicator, &mut open, read)
    }

    #[inline]
    fn open<const N: usize>(
        self,
        m: &mut Machine,
        built: Converted<[Cell; N]>,
    ) -> Result<Query, Error> {
        let arguments = built.map_err(|exception| refusal(m, self.indicator, exception))?;
        let callee = m.linked_predicate(self.index);
        Ok(open_for_host(m, callee, &arguments, &arguments))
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
fn refusal(m: &mut Machine, subject: &str, exception: Exception) -> Error {
    let error = host_error(m, ErrorKind::Conversion, exception);
    m.tidy(true);
    error.within(format_args!("arguments of {subject}"))
}

impl Update {
    /// Changes the predicate `name` of the engine's module, and says whether that succeeded.
    ///
    /// # Safety
    /// The closure keeps the contract of [`Converter`].
    pub unsafe fn apply<const N: usize>(
        self,
        engine: &Engine,
        name: &str,
        arguments: impl Fn(&mut Converter) -> Converted<[Cell; N]>,
    ) -> Result<bool, Error> {
        self.apply_to(engine, name, &|converter| {
            let arguments = arguments(converter)?;
            converter.construct(name, &arguments)
        })
    }

    fn apply_to(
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
        let m = &mut *pool.current;
        let head = head(&mut Converter::new(m)).map_err(|exception| refusal(m, name, exception))?;
        let mut query = open_builtin(m, engine.module, builtin, head, &[]);
        let answer = pool.answer(&mut query, builtin, |_, _| Ok(()));
        Ok(pool.close(query, answer)?.is_some())
    }
}
