//! The answers of an open query.

use std::fmt;
use std::iter::FusedIterator;
use std::ops::Deref;
use std::rc::Rc;

use prolog_rt_core::interpreter::{Pool, Ticket};
use prolog_rt_core::limits::{CancelToken, ErrorKind, Scope};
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
    pub(super) scope: Scope,
}

pub(super) enum Holder<'e> {
    Borrowed(&'e Engine),
    /// A thread's default engine.
    Default(Rc<dyn Deref<Target = Engine>>),
    /// It runs no other query until this one is closed.
    #[cfg(feature = "threads")]
    Worker(&'e super::shared::Worker),
    Missing,
}

enum State {
    Open(Ticket),
    /// The query could not be opened.
    Refused(Error),
    Closed,
}

impl Holder<'_> {
    #[inline]
    fn with<T>(&self, work: impl FnOnce(&Engine) -> T) -> Option<T> {
        #[cfg(feature = "threads")]
        let turn;
        Some(work(match self {
            Holder::Borrowed(engine) => engine,
            Holder::Default(engine) => engine,
            #[cfg(feature = "threads")]
            Holder::Worker(worker) => {
                turn = worker.turn()?;
                &turn
            }
            Holder::Missing => return None,
        }))
    }
}

impl<'e, T> Solutions<'e, T> {
    pub(super) fn open(
        engine: &'e Engine,
        subject: &'static str,
        open: &mut dyn FnMut(&mut Pool) -> Result<(), Error>,
        read: Reading<T>,
    ) -> Solutions<'e, T> {
        let opened = engine.open(open);
        let (state, scope) =
            opened.unwrap_or_else(|error| (State::Refused(error), Scope::default()));
        Solutions { engine: Holder::Borrowed(engine), state, subject, read: Some(read), scope }
    }

    /// An iterator that only gives `error`.
    pub(super) fn refused(error: Error) -> Solutions<'e, T> {
        let (state, scope) = (State::Refused(error), Scope::default());
        Solutions { engine: Holder::Missing, state, subject: "", read: None, scope }
    }

    /// The same query, which reaches its `engine` through a `holder` from now on.
    pub(super) fn held_by<'h>(mut self, holder: Holder<'h>, engine: &Engine) -> Solutions<'h, T> {
        assert!(self.engine.with(|own| std::ptr::eq(own, engine)) == Some(true));
        let state = std::mem::replace(&mut self.state, State::Closed);
        let (read, scope) = (self.read.take(), std::mem::take(&mut self.scope));
        Solutions { engine: holder, state, subject: self.subject, read, scope }
    }

    /// Has `token` cover all the answers that are still to come.
    pub fn within(mut self, token: &CancelToken) -> Solutions<'e, T> {
        self.scope = self.scope.with_token(token);
        self
    }

    /// Cuts the query as dropping it does, and reports an error in a clean-up handler.
    pub fn close(mut self) -> Result<(), Error> {
        self.cut()
    }

    fn cut(&mut self) -> Result<(), Error> {
        match std::mem::replace(&mut self.state, State::Closed) {
            State::Open(ticket) => self.engine.with(|engine| engine.cut(ticket)).unwrap_or(Ok(())),
            State::Refused(error) => Err(error),
            State::Closed => Ok(()),
        }
    }

    /// The next answer, and whether the query is still open.
    #[inline]
    fn advance(&self, engine: &Engine, ticket: Ticket) -> (Result<Option<T>, Error>, bool) {
        let (Ok(mut pool), Some(&Reading(read, values))) = (engine.pool(), self.read.as_ref())
        else {
            return (engine.cut(ticket).map(|()| None), false);
        };
        pool.resume(ticket);
        let outer = enter_scope(&mut pool, &self.scope);
        let answer = step::answer(&mut pool, self.subject, |converter, shown| {
            read(converter, shown).map(|it| values.wrap(it))
        });
        let answer = answer.map(|answer| answer.map(Vouched::into_inner));
        let result = match answer {
            Ok(Some(value)) => match step::can_pause(&mut pool) {
                Ok(true) => (Ok(Some(value)), true),
                paused => (step::close(&mut pool, paused.map(|_| Some(value))), false),
            },
            last => (step::close(&mut pool, last), false),
        };
        leave_scope(&mut pool, outer);
        result
    }
}

/// Has the coming steps run in `scope`. Gives the engine's own, unless neither has any bound.
#[inline]
fn enter_scope(pool: &mut Pool, scope: &Scope) -> Option<Scope> {
    pool.with(|m| {
        let is_bounded = !scope.is_unbounded() || !m.watch().scope().is_unbounded();
        is_bounded.then(|| m.watch_mut().replace_scope(scope.clone()))
    })
}

#[inline]
fn leave_scope(pool: &mut Pool, outer: Option<Scope>) {
    if let Some(outer) = outer {
        pool.with(|m| {
            let now = m.inferences();
            m.watch_mut().settle(now);
            m.watch_mut().replace_scope(outer);
        });
    }
}

impl Engine {
    fn open(
        &self,
        open: &mut dyn FnMut(&mut Pool) -> Result<(), Error>,
    ) -> Result<(State, Scope), Error> {
        let mut pool = self.vacant_pool()?;
        open(&mut pool).inspect_err(|_| pool.tidy(true))?;
        Ok((State::Open(pool.occupy()), pool.with(|m| m.watch().scope().clone())))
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
        let (mut result, outer) = (Ok(()), enter_scope(&mut pool, &Scope::default()));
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
        leave_scope(&mut pool, outer);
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
        let (answer, is_open) = self.engine.with(|engine| self.advance(engine, ticket))?;
        if is_open {
            self.state = State::Open(ticket);
        }
        answer.transpose()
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
