//! Copying a term on the heap.

use super::variables::ARGUMENTS_PER_MARK;
use super::{Found, Marks, Pile};
use crate::machine::{Context, Fallible, unbound_at};
use crate::term::{Cell, Tag};

/// Arguments to copy before it pays to look whether what comes next is ground.
const ARGUMENTS_BEFORE_SEARCH: usize = 64;

/// A run of arguments that waits until one of them has been copied.
#[derive(Clone, Copy)]
struct Run {
    /// That argument, if it is a compound term.
    inner: Cell,
    from: *const Cell,
    to: *mut Cell,
    left: usize,
}

/// A copy with fresh variables and copies of their attributes. Ground subterms are shared.
#[inline]
pub fn copy_term(m: &mut Context, term: Cell) -> Fallible<Cell> {
    copy(m, term, true, true)
}

/// [`copy_term`], with plain variables in place of attributed ones.
pub fn copy_term_without_attributes(m: &mut Context, term: Cell) -> Fallible<Cell> {
    copy(m, term, true, false)
}

/// A copy that shares no compound term with the original, so that either can be changed.
pub fn duplicate_term(m: &mut Context, term: Cell) -> Fallible<Cell> {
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
    let mut outer = Pile::<Run>::new();
    // A variable is made where it first occurs, so even the root needs a word of the heap.
    let root = m.0.allocate_checked(1);
    let (mut from, mut to, mut left) = (&raw const term, root, 1);
    // So many of the innermost open terms have shown no variable, and may yet stand for their copies.
    let mut shareable = 0;
    // A search that fails is paid for by as much copying, which keeps the work linear.
    let mut until_search = if share_ground { ARGUMENTS_BEFORE_SEARCH } else { usize::MAX };
    // SAFETY: `from` and `to` have `left` words to go. Each word allocated is written before
    // the copy is handed out, and a copy is given up only while nothing else points into it.
    unsafe {
        loop {
            while left > 0 {
                let (found, here) = (marks.read(from), to);
                (from, to, left) = (from.add(1), to.add(1), left - 1);
                let value = match found {
                    Found::Value(value) => value,
                    Found::MarkedVariable(offset) => {
                        shareable = 0;
                        here.write(*heap.add(offset));
                        continue;
                    }
                    Found::NewVariable(variable) if variable.is_attvar() && attributes => {
                        let pair = take_below(m, end, 2)?;
                        pair.write(Cell::pointer(Tag::AttVar, pair));
                        here.write(*pair);
                        marks.mark_variable(variable, pair.offset_from_unsigned(heap));
                        shareable = 0;
                        outer.push(Run { inner: Cell::UNSET, from, to, left });
                        (from, to, left) = (variable.address().add(1), pair.add(1), 1);
                        continue;
                    }
                    Found::NewVariable(variable) => {
                        shareable = 0;
                        unbound_at(here);
                        marks.mark_variable(variable, here.offset_from_unsigned(heap));
                        continue;
                    }
                };
                if !value.is_compound() || share_ground && !m.is_on_heap(value) {
                    here.write(value);
                    continue;
                }
                if let Some(&mut copy) = marks.note(value) {
                    shareable *= usize::from(copy == value);
                    here.write(copy);
                    continue;
                }
                let compound = value.as_compound()?;
                if until_search == 0 {
                    let Err(wasted) = mark_if_ground(m, &mut marks, value) else {
                        here.write(value);
                        continue;
                    };
                    until_search = wasted + ARGUMENTS_BEFORE_SEARCH;
                }
                until_search = until_search.saturating_sub(compound.arity());
                let header = usize::from(value.is_struct());
                let words = take_below(m, end, header + compound.arity())?;
                let copy = Cell::pointer(value.tag(), words);
                words.write(compound.functor().word());
                here.write(copy);
                marks.mark(value, copy);
                // Down a list that has variables, nothing is left to come back to.
                if shareable == 0 && outer.last().is_some_and(|run| run.left == 0) {
                    outer.pop();
                }
                outer.push(Run { inner: value, from, to, left });
                shareable += usize::from(share_ground);
                (from, to, left) = (compound.slots(), words.add(header), compound.arity());
            }
            let Some(run) = outer.pop() else {
                return Some(*root);
            };
            (from, to, left) = (run.from, run.to, run.left);
            if shareable > 0 {
                shareable -= 1;
                let note = marks.note(run.inner)?;
                m.0.heap_top = note.address();
                *note = run.inner;
                to.sub(1).write(run.inner);
            }
        }
    }
}

/// Notes that a compound term stands for its own copy, if it is ground and leads to nothing that
/// is being copied. Otherwise it gives the number of arguments that it has read in vain.
#[inline(never)]
fn mark_if_ground(m: &Context, marks: &mut Marks, term: Cell) -> Result<(), usize> {
    let (earlier, mut pending) = (marks.count(), Pile::new());
    let (mut read, mut next_mark) = (0, 0);
    let (mut slot, mut left) = (&raw const term, 1);
    'search: loop {
        while left > 0 {
            // SAFETY: the run has `left` terms to go.
            let Found::Value(value) = (unsafe { marks.read(slot) }) else { break 'search };
            (slot, left) = (slot.wrapping_add(1), left - 1);
            if !value.is_compound() || !m.is_on_heap(value) {
                continue;
            }
            match marks.note(value) {
                Some(copy) if *copy == value => continue,
                Some(_) => break 'search,
                None => {}
            }
            let Some(compound) = value.as_compound() else { continue };
            read += compound.arity();
            if read >= next_mark {
                next_mark = read + ARGUMENTS_PER_MARK;
                marks.mark(value, value);
            }
            if left > 0 {
                pending.push((slot, left));
            }
            (slot, left) = (compound.slots(), compound.arity());
        }
        let Some(outer) = pending.pop() else { return Ok(()) };
        (slot, left) = outer;
    }
    marks.keep_first(earlier);
    Err(read)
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
