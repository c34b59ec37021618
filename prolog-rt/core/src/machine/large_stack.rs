//! Lending a machine to a thread that has a larger Rust stack.

use rustc_hash::FxHashMap;

use super::{Context, Exception};
use crate::term::Cell;

/// What can go to the other thread with its machine.
///
/// # Safety
/// It would be `Send` if cells were.
pub unsafe trait Lendable {}

/// A value without cells.
pub struct Sent<T>(pub T);

// SAFETY: it is `Send`.
unsafe impl<T: Send> Lendable for Sent<T> {}
// SAFETY: it is a cell.
unsafe impl Lendable for Cell {}
// SAFETY: an exception is a cell.
unsafe impl<T: Lendable> Lendable for Result<T, Exception> {}
// SAFETY: it holds only numbers and cells.
unsafe impl Lendable for Option<Box<(FxHashMap<u64, Cell>, FxHashMap<Cell, u64>)>> {}
// SAFETY: it holds nothing.
unsafe impl Lendable for () {}
// SAFETY: all its parts are.
unsafe impl<A: Lendable, B: Lendable, C: Lendable> Lendable for (A, &mut B, &mut C) {}

/// Runs `work` on a thread with a stack of `bytes`, unless the system has none to give.
/// Any cells that it needs or makes are in `along`.
pub fn on_large_stack<L: Lendable>(
    m: &mut Context,
    bytes: usize,
    along: L,
    work: &mut (dyn FnMut(&mut Context, L) + Send),
) {
    struct Lent<'a, L>(&'a mut Context, L);
    // SAFETY: this thread waits until the other has ended, so the machine and all that it shares
    // have one user at a time. What it holds of the host's is `Send`.
    unsafe impl<L: Lendable> Send for Lent<'_, L> {}
    let lent = Lent(m, along);
    let run = move || {
        let Lent(m, along) = { lent };
        work(m, along);
    };
    std::thread::scope(|scope| {
        let builder = std::thread::Builder::new().stack_size(bytes);
        if let Ok(thread) = builder.spawn_scoped(scope, run) {
            thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        }
    });
}
