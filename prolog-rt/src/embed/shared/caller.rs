//! What is remembered of a thread that calls shared engines.

#![expect(clippy::disallowed_methods, reason = "the thread-locals hold numbers, and no cell")]

use std::cell::{Cell, RefCell};

use super::unavailable;
use crate::embed::engine::EngineId;
use crate::host::Error;

thread_local! {
    static LAST_WORKER: Cell<usize> = const { Cell::new(0) };
    /// The length of `ENTERED`, which is quicker to read.
    static DEPTH: Cell<usize> = const { Cell::new(0) };
    static ENTERED: RefCell<Vec<EngineId>> = const { RefCell::new(Vec::new()) };
}

/// The number of the worker that this thread has had last. It is only a hint.
#[inline]
pub(super) fn last_worker() -> usize {
    LAST_WORKER.get()
}

pub(super) fn note_worker(number: usize) {
    LAST_WORKER.set(number);
}

/// While it exists, this thread is in a transaction or a Rust predicate of an engine.
pub(in crate::embed) struct Inside(());

impl Inside {
    pub fn enter(engine: EngineId) -> Inside {
        DEPTH.set(DEPTH.get() + 1);
        let _ = ENTERED.try_with(|entered| entered.borrow_mut().push(engine));
        Inside(())
    }
}

impl Drop for Inside {
    fn drop(&mut self) {
        DEPTH.set(DEPTH.get() - 1);
        let _ = ENTERED.try_with(|entered| entered.borrow_mut().pop());
    }
}

/// Refuses a call that might wait for its own thread.
#[inline]
pub(super) fn check_is_outside(engine: EngineId) -> Result<(), Error> {
    if DEPTH.get() > 0 && ENTERED.try_with(|it| it.borrow().contains(&engine)).unwrap_or(true) {
        return Err(unavailable(
            "a shared engine cannot be called from its own Rust predicates or transactions; \
             a transaction has the engine that its closure is given",
        ));
    }
    Ok(())
}
