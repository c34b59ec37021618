//! Attempts that are undone without a choice point.

use super::{Context, Fallible};
use crate::term::Cell;

/// Runs `work` and, unless it raises an exception, backtracks over it.
///
/// That frees the cells that it has made. As they are not `Send`, it can neither return one nor
/// store one in what it captures.
pub fn with_scratch_heap<T: Send>(
    m: &mut Context,
    work: impl FnOnce(&mut Context) -> Fallible<T> + Send,
) -> Fallible<T> {
    // SAFETY: the bounds let no cell out.
    unsafe { with_scratch_heap_unchecked(m, work) }
}

/// [`with_scratch_heap`] for work on an older term, which it cannot capture.
pub fn with_scratch_heap_for<T: Send>(
    m: &mut Context,
    term: Cell,
    work: impl FnOnce(&mut Context, Cell) -> Fallible<T> + Send,
) -> Fallible<T> {
    // SAFETY: the bounds let no cell out.
    unsafe { with_scratch_heap_unchecked(m, |m| work(m, term)) }
}

/// [`with_scratch_heap`] for work that captures what is not `Send`.
///
/// # Safety
/// No cell that `work` makes is used after it has succeeded.
pub(crate) unsafe fn with_scratch_heap_unchecked<T>(
    m: &mut Context,
    work: impl FnOnce(&mut Context) -> Fallible<T>,
) -> Fallible<T> {
    let mark = m.0.mark();
    let result = work(m);
    match result {
        // SAFETY: attempts nest, so the mark is the newest; and the caller's promise.
        Ok(_) => unsafe { m.0.undo(mark) },
        Err(_) => m.0.commit(mark),
    }
    result
}

/// Unifies two terms, or gives `None` if hooks of attributed variables would have a say.
/// Only with `Some(true)` does anything stay bound.
#[inline]
pub fn unify_without_waking(m: &mut Context, left: Cell, right: Cell) -> Option<bool> {
    // SAFETY: `woken` is a word of the heap.
    let woken = |m: &Context| unsafe { *m.0.woken };
    let (mark, waiting) = (m.0.mark(), woken(m));
    let unified = m.unify(left, right);
    if unified && woken(m) == waiting {
        m.0.commit(mark);
        return Some(true);
    }
    // SAFETY: the mark was taken above, and nothing made since is kept.
    unsafe { m.0.undo(mark) };
    (!unified).then_some(false)
}
