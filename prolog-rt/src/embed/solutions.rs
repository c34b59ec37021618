//! The answers of an open query.

use std::fmt;
use std::iter::FusedIterator;
use std::ops::Deref;
use std::rc::Rc;

use prolog_rt_core::interpreter::{Pool, Ticket};
use prolog_rt_core::limits::ErrorKind;
use prolog_rt_core::machine::{CellFree, Context, Vouched};
use prolog_rt_core::term::Cell;

use super::{Engine, step};
use crate::host::Error;
use crate::host::converter::{Converted, Converter};

/// Makes a value of the terms that an answer shows.
pub type Reader<T> = fn(&mut Converter, &[Cell]) -> Converted<T>;

/// A [`Reader`], and the reason why its values can leave the machine.
pub(crate) struct Reading<T>(pub Reader<T>, pub CellFree<T>);

impl<T: Send> Reading<T> {
    pub fn of(read: Reader<T>) -> Reading<T> {
        Reading(read, CellFree::SEND)
    }
}

/// An iterator over the answers of a query. Each is computed when it is asked for.
///
/// It ends after an error. Any number may be open on one engine, and be advanced in any order.
/// Dropping one cuts its query, which runs the clean-up handlers.
#[must_use = "a query runs only when its answers are asked for"]
pub struct Solutions<'e, T> {
    engine: Holder<'e>,
    state: State,
    subject: &'static str,
    /// A query that was refused has none.
    read: Option<Reading<T>>,
}

enum Holder<'e> {
    Borrowed(&'e Engine),
    /// A thread's default engine.
    Shared(Rc<dyn Deref<Target = Engine>>),
    Missing,
}

enum State {
    Open(Ticket),
    /// The query could not be opened.
    Refused(Error),
    Closed,
}

impl<'e> Holder<'e> {
    fn get(&self) -> Option<&Engine> {
        match self {
            Holder::Borrowed(engine) => Some(engine),
            Holder::Shared(engine) => Some(engine),
            Holder::Missing => None,
        }
    }
}

impl<'e, T> Solutions<'e, T> {
    pub(super) fn open(
        engine: &'e Engine,
        subject: &'static str,
        open: &mut dyn FnMut(&mut Pool) -> Result<(), Error>,
        read: Reading<T>,
    ) -> Solutions<'e, T> {
        let state = engine.open(open).unwrap_or_else(State::Refused);
        Solutions { engine: Holder::Borrowed(engine), state, subject, read: Some(read) }
    }

    /// An iterator that only gives `error`.
    pub(super) fn refused(error: Error) -> Solutions<'e, T> {
        Solutions { engine: Holder::Missing, state: State::Refused(error), subject: "", read: None }
    }

    /// The same query, holding on to its engine instead of borrowing it.
    pub(super) fn sharing(
        mut self,
        engine: Rc<dyn Deref<Target = Engine>>,
    ) -> Solutions<'static, T> {
        assert!(self.engine.get().is_some_and(|own| std::ptr::eq(own, &**engine)));
        let state = std::mem::replace(&mut self.state, State::Closed);
        Solutions {
            engine: Holder::Shared(engine),
            state,
            subject: self.subject,
            read: self.read.take(),
        }
    }

    /// Cuts the query as dropping it does, and reports an error in a clean-up handler.
    pub fn close(mut self) -> Result<(), Error> {
        self.cut()
    }

    fn cut(&mut self) -> Result<(), Error> {
        match (std::mem::replace(&mut self.state, State::Closed), self.engine.get()) {
            (State::Open(ticket), Some(engine)) => engine.cut(ticket),
            (State::Refused(error), _) => Err(error),
            _ => Ok(()),
        }
    }
}

impl Engine {
    fn open(&self, open: &mut dyn FnMut(&mut Pool) -> Result<(), Error>) -> Result<State, Error> {
        let mut pool = self.vacant_pool()?;
        open(&mut pool).inspect_err(|_| pool.tidy(true))?;
        Ok(State::Open(pool.occupy()))
    }

    /// Closes a query, or leaves that to a later cut if the engine is running.
    fn cut(&self, ticket: Ticket) -> Result<(), Error> {
        let mut waiting = self.abandoned.take();
        waiting.push(ticket);
        let mut pool = match self.pool() {
            Ok(pool) => pool,
            Err(error) => {
                self.abandoned.replace(waiting);
                return Err(error);
            }
        };
        let mut result = Ok(());
        for ticket in waiting {
            pool.resume(ticket);
            pool.with(Context::start_watch);
            result = step::end(&mut pool, None);
            // A cancellation is meant for a call that can report it.
            if result.as_ref().is_err_and(|error| error.kind() == ErrorKind::Cancelled) {
                pool.with(|m| m.watch_mut().cancel_handle().cancel());
                result = Ok(());
            }
        }
        result
    }
}

impl<T> Iterator for Solutions<'_, T> {
    type Item = Result<T, Error>;

    fn next(&mut self) -> Option<Result<T, Error>> {
        let ticket = match std::mem::replace(&mut self.state, State::Closed) {
            State::Open(ticket) => ticket,
            State::Refused(error) => return Some(Err(error)),
            State::Closed => return None,
        };
        let engine = self.engine.get()?;
        let Ok(mut pool) = engine.pool() else {
            return engine.cut(ticket).err().map(Err);
        };
        pool.resume(ticket);
        let &Reading(read, values) = self.read.as_ref()?;
        let answer = step::answer(&mut pool, self.subject, |converter, shown| {
            read(converter, shown).map(|it| values.wrap(it))
        });
        let answer = answer.map(|answer| answer.map(Vouched::into_inner));
        let result = match answer {
            Ok(Some(value)) => match step::can_pause(&mut pool) {
                Ok(true) => {
                    self.state = State::Open(ticket);
                    return Some(Ok(value));
                }
                paused => paused.map(|_| Some(value)),
            },
            last => last,
        };
        step::close(&mut pool, result).transpose()
    }
}

impl<T> FusedIterator for Solutions<'_, T> {}

impl<T> Drop for Solutions<'_, T> {
    fn drop(&mut self) {
        // `close` is for those who want to know.
        let _ = self.cut();
    }
}

impl<T> fmt::Debug for Solutions<'_, T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Solutions").field("of", &self.subject).finish_non_exhaustive()
    }
}
