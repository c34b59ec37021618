//! Copying a term on the heap.

use super::{Found, Marks};
use crate::machine::{Context, Fallible, unbound_at};
use crate::term::{Cell, Stack, Tag};

/// A run of arguments that is being copied.
#[derive(Clone, Copy)]
struct Run {
    /// The compound term that holds them, if there is one.
    original: Cell,
    from: *const Cell,
    to: *mut Cell,
    left: usize,
    /// Whether the original can stand for the copy, as far as it has been seen.
    shareable: bool,
}

/// A copy with fresh variables and copies of their attributes. Ground subterms are shared.
#[inline]
pub(crate) fn copy_term(m: &mut Context, term: Cell) -> Fallible<Cell> {
    copy(m, term, true, true)
}

/// [`copy_term`], with plain variables in place of attributed ones.
pub(crate) fn copy_term_without_attributes(m: &mut Context, term: Cell) -> Fallible<Cell> {
    copy(m, term, true, false)
}

/// A copy that shares no compound term with the original, so that either can be changed.
pub(crate) fn duplicate_term(m: &mut Context, term: Cell) -> Fallible<Cell> {
    copy(m, term, false, true)
}

#[inline]
fn copy(m: &mut Context, term: Cell, share_ground: bool, attributes: bool) -> Fallible<Cell> {
    let term = term.deref();
    if term.is_atomic() {
        return Ok(term);
    }
    let start = m.0.heap_top;
    try_copy(m, term, share_ground, attributes).ok_or_else(|| {
        m.0.heap_top = start;
        m.stack_overflow()
    })
}

/// Gives nothing if the copy passes the stack limit.
fn try_copy(m: &mut Context, term: Cell, share_ground: bool, attributes: bool) -> Option<Cell> {
    let heap = m.0.memory.heap.start;
    let end = m.0.heap_top.wrapping_add(m.0.room());
    // SAFETY: the walk reads through the marks, and changes nothing that it reads.
    let mut marks = unsafe { Marks::new() };
    let mut outer = Stack::<Run>::new();
    // A variable is made where it first occurs, so even the root needs a word of the heap.
    let root = m.0.allocate_checked(1);
    let mut run = Run { original: Cell::UNSET, from: &term, to: root, left: 1, shareable: false };
    // SAFETY: `from` and `to` have `left` words to go. Each word allocated is written before
    // the copy is handed out, and a copy is given up only while nothing else points into it.
    unsafe {
        loop {
            while run.left > 0 {
                let (from, to) = (run.from, run.to);
                (run.from, run.to, run.left) = (from.add(1), to.add(1), run.left - 1);
                let value = match marks.read(from) {
                    Found::Value(value) => value,
                    Found::MarkedVariable(offset) => {
                        run.shareable = false;
                        to.write(*heap.add(offset));
                        continue;
                    }
                    Found::NewVariable(variable) if variable.is_attvar() && attributes => {
                        let pair = take_below(m, end, 2)?;
                        pair.write(Cell::pointer(Tag::AttVar, pair));
                        to.write(*pair);
                        marks.mark_variable(variable, pair.offset_from_unsigned(heap));
                        run.shareable = false;
                        outer.push(run);
                        (run.from, run.to) = (variable.address().add(1), pair.add(1));
                        (run.original, run.left) = (Cell::UNSET, 1);
                        continue;
                    }
                    Found::NewVariable(variable) => {
                        run.shareable = false;
                        unbound_at(to);
                        marks.mark_variable(variable, to.offset_from_unsigned(heap));
                        continue;
                    }
                };
                if !value.is_compound() || share_ground && !m.is_on_heap(value) {
                    to.write(value);
                    continue;
                }
                if let Some(&mut copy) = marks.note(value) {
                    run.shareable &= copy == value;
                    to.write(copy);
                    continue;
                }
                let compound = value.as_compound()?;
                let header = usize::from(value.is_struct());
                let words = take_below(m, end, header + compound.arity())?;
                words.write(compound.functor().word());
                to.write(Cell::pointer(value.tag(), words));
                marks.mark(value, *to);
                if run.left > 0 || share_ground {
                    outer.push(run);
                }
                run = Run {
                    original: value,
                    from: compound.slots(),
                    to: words.add(header),
                    left: compound.arity(),
                    shareable: share_ground,
                };
            }
            let Some(mut parent) = outer.pop() else {
                return Some(*root);
            };
            if run.shareable {
                let note = marks.note(run.original)?;
                m.0.heap_top = note.address();
                *note = run.original;
                parent.to.sub(1).write(run.original);
            } else {
                parent.shareable = false;
            }
            run = parent;
        }
    }
}

/// Takes uninitialised words from the heap, unless they would pass `end`.
///
/// # Safety
/// `end` is within `Machine::room`.
#[inline(always)]
unsafe fn take_below(m: &mut Context, end: *mut Cell, words: usize) -> Option<*mut Cell> {
    // SAFETY: the caller's promise.
    (m.0.heap_top.wrapping_add(words) <= end).then(|| unsafe { m.0.allocate(words) })
}
