//! Ending a process plainly when the system refuses it memory. Rust's own way is to abort.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::io::Write;

/// The status of an uncaught error.
const STATUS: i32 = 2;

thread_local! {
    static REFUSAL_IS_HANDLED: Cell<bool> = const { Cell::new(false) };
}

/// The system's allocator, for the command and for executables. A host keeps its own.
pub struct ProcessAllocator;

impl ProcessAllocator {
    /// Fits the allocator to the process's limits. It must come before any thread starts.
    pub fn prepare_for_threads(&self) {
        super::memory::share_one_arena();
    }
}

/// Runs `work`, which allocates only in ways that can return an error.
pub fn handling_refusal<T>(work: impl FnOnce() -> T) -> T {
    let outer = REFUSAL_IS_HANDLED.replace(true);
    let result = work();
    REFUSAL_IS_HANDLED.set(outer);
    result
}

#[inline(always)]
fn granted(memory: *mut u8, bytes: usize) -> *mut u8 {
    if memory.is_null() {
        refused(bytes);
    }
    memory
}

#[cold]
fn refused(bytes: usize) {
    // Setting it keeps a second refusal, on the way out, from coming back here.
    if !REFUSAL_IS_HANDLED.replace(true) {
        super::outbox::send_all();
        // There is nowhere left to report that this fails.
        _ = writeln!(
            std::io::stderr(),
            "error: out of memory: the system refused {bytes} more bytes"
        );
        std::process::exit(STATUS);
    }
}

// SAFETY: each method gives what the system's allocator gives, or does not return. None unwinds.
unsafe impl GlobalAlloc for ProcessAllocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promise.
        granted(unsafe { System.alloc(layout) }, layout.size())
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promise.
        granted(unsafe { System.alloc_zeroed(layout) }, layout.size())
    }

    #[inline]
    unsafe fn realloc(&self, memory: *mut u8, layout: Layout, bytes: usize) -> *mut u8 {
        // SAFETY: the caller's promise.
        granted(unsafe { System.realloc(memory, layout, bytes) }, bytes)
    }

    #[inline]
    unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
        // SAFETY: the caller's promise.
        unsafe { System.dealloc(memory, layout) }
    }
}

/// Keeps a value for as long as the process lives. Being `Send`, it points into no machine.
pub fn leak<T: Send + ?Sized>(value: Box<T>) -> &'static T {
    Box::leak(value)
}
