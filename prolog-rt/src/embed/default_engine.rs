//! The engine on which a generated module's free functions run, one for each thread.

#![expect(clippy::disallowed_methods, reason = "the thread-local holds an engine, and no cell")]

use std::cell::OnceCell;
use std::ops::Deref;
use std::rc::Rc;
use std::thread::LocalKey;

use prolog_rt_core::limits::ErrorKind;

use super::solutions::Holder;
use super::{Engine, Solutions};
use crate::host::Error;

/// A generated engine that starts on first use. Open iterators keep it alive.
pub struct DefaultEngine<E> {
    engine: OnceCell<Rc<E>>,
    start: fn() -> Result<E, Error>,
}

impl<E: Deref<Target = Engine> + 'static> DefaultEngine<E> {
    /// One that has not started.
    pub const fn new(start: fn() -> Result<E, Error>) -> DefaultEngine<E> {
        DefaultEngine { engine: OnceCell::new(), start }
    }

    /// Runs `call` on this thread's engine.
    #[inline]
    pub fn with<T>(
        key: &'static LocalKey<Self>,
        call: impl FnOnce(&E) -> Result<T, Error>,
    ) -> Result<T, Error> {
        key.try_with(|own| call(own.started()?)).unwrap_or_else(|_| Err(thread_is_ending()))
    }

    /// Opens a query on this thread's engine.
    pub fn open<T>(
        key: &'static LocalKey<Self>,
        open: impl FnOnce(&E) -> Solutions<'_, T>,
    ) -> Solutions<'static, T> {
        let engine = key.try_with(|own| own.started().cloned());
        match engine.unwrap_or_else(|_| Err(thread_is_ending())) {
            Ok(engine) => open(&engine).held_by(Holder::Default(engine.clone()), &engine),
            Err(error) => Solutions::refused(error),
        }
    }

    #[inline]
    fn started(&self) -> Result<&Rc<E>, Error> {
        match self.engine.get() {
            Some(engine) => Ok(engine),
            None => (self.start)().map(|engine| self.engine.get_or_init(|| Rc::new(engine))),
        }
    }
}

fn thread_is_ending() -> Error {
    Error::plain(ErrorKind::Unavailable, "the thread is ending, and its default engine is gone")
}
