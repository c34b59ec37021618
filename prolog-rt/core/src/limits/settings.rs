//! What the host allows an engine.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use crate::machine::DEFAULT_STACK_LIMIT;

/// The thread stack that an engine counts on, unless it is told of more.
const SMALL_THREAD_STACK: usize = 256 << 10;

/// What an engine may use. By default that is 1 GB of stacks, any time, files and processes,
/// and no threads. The stacks have 32 MB in WebAssembly, and 128 MB on Windows.
///
/// The limits on inferences and time hold for each call, and for each answer of an iterator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Limits {
    pub(crate) memory: Option<usize>,
    pub(crate) inferences: Option<u64>,
    pub(crate) time: Option<Duration>,
    pub(crate) files: bool,
    pub(crate) processes: bool,
    pub(crate) threads: usize,
    pub(crate) thread_stack: usize,
}

/// Lowers any bound on inferences to `most`.
pub fn with_fewer_inferences(limits: Limits, most: u64) -> Limits {
    Limits { inferences: limits.inferences.map(|count| count.min(most)), ..limits }
}

impl Default for Limits {
    fn default() -> Limits {
        Limits::new()
    }
}

impl Limits {
    /// The default limits.
    pub const fn new() -> Limits {
        Limits {
            memory: None,
            inferences: None,
            time: None,
            files: true,
            processes: true,
            threads: 0,
            thread_stack: SMALL_THREAD_STACK,
        }
    }

    /// Bounds the stacks of each query, and also the engine's clauses and atoms together.
    /// The least is 1 MB. Passing it raises a resource error, which a program may catch.
    pub const fn memory(self, bytes: usize) -> Limits {
        Limits { memory: Some(bytes), ..self }
    }

    /// Bounds the number of predicate calls. Those that the translator has inlined do not count.
    pub const fn inferences(self, count: u64) -> Limits {
        Limits { inferences: Some(count), ..self }
    }

    /// Bounds the time on the clock.
    pub const fn time(self, time: Duration) -> Limits {
        Limits { time: Some(time), ..self }
    }

    /// Says whether Prolog code may open, load, inspect and change files.
    pub const fn file_access(self, is_allowed: bool) -> Limits {
        Limits { files: is_allowed, ..self }
    }

    /// Says whether Prolog code may run commands and use the environment.
    pub const fn process_access(self, is_allowed: bool) -> Limits {
        Limits { processes: is_allowed, ..self }
    }

    /// Lets Prolog code have so many threads of its own at a time.
    ///
    /// Each has the bound on memory to itself. They share the inferences and the time of the call
    /// that starts them, and end if that call is stopped or the engine is dropped.
    pub const fn threads(self, count: usize) -> Limits {
        Limits { threads: count, ..self }
    }

    /// Says that calls have this much of their thread's stack, rather than 256 KB.
    ///
    /// Only goals that built-ins run inside one another need more: clean-up handlers, hooks and
    /// nested loads. Recursion in Prolog never does. They get no more than the thread really has.
    pub const fn thread_stack(self, bytes: usize) -> Limits {
        Limits { thread_stack: bytes, ..self }
    }

    #[doc(hidden)]
    pub fn stack_bytes(&self) -> usize {
        self.memory.unwrap_or(DEFAULT_STACK_LIMIT)
    }
}

/// Stops an engine's call from any thread.
#[derive(Clone, Debug)]
pub struct CancelHandle(Arc<AtomicBool>);

impl CancelHandle {
    pub(crate) fn new() -> CancelHandle {
        CancelHandle(Arc::default())
    }

    /// Stops the running call, or else the next one. Later calls run as usual.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Withdraws a cancellation that has not stopped a call yet, and says whether there was one.
    pub fn withdraw(&self) -> bool {
        self.0.load(Ordering::Relaxed) && self.0.swap(false, Ordering::Relaxed)
    }
}
