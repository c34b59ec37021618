//! What a term's graph looks like: whether it has a cycle, and how large it is.

use super::{Found, Marks};
use crate::machine::Context;
use crate::term::{Cell, Stack, Tag};

/// The note on a compound term whose arguments are being searched.
const OPEN: Cell = Cell::small(0);
/// The note on a term that has been searched.
const CLOSED: Cell = Cell::small(1);

/// `cyclic_term/1`. Attributes do not count.
pub fn is_cyclic(m: &Context, term: Cell) -> bool {
    // SAFETY: the walk reads through the marks, and changes nothing that it reads.
    let mut marks = unsafe { Marks::new() };
    let mut outer = Stack::new();
    let (mut open, mut slot, mut left) = (Cell::UNSET, &raw const term, 1);
    loop {
        while left > 0 {
            // SAFETY: the run has `left` terms to go.
            let found = unsafe { marks.read(slot) };
            (slot, left) = (slot.wrapping_add(1), left - 1);
            let Found::Value(value) = found else { continue };
            if !value.is_compound() || !m.is_on_heap(value) {
                continue;
            }
            match marks.note(value) {
                Some(&mut OPEN) => return true,
                Some(_) => continue,
                None => {}
            }
            if let Some(compound) = value.as_compound() {
                marks.mark(value, OPEN);
                outer.push((open, slot, left));
                (open, slot, left) = (value, compound.slots(), compound.arity());
            }
        }
        let Some(parent) = outer.pop() else { return false };
        if let Some(note) = marks.note(open) {
            *note = CLOSED;
        }
        (open, slot, left) = parent;
    }
}

/// The words that a term and its attributes take, counting shared parts once.
pub fn term_size(term: Cell) -> usize {
    // SAFETY: the walk reads through the marks, and changes nothing that it reads.
    let mut marks = unsafe { Marks::new() };
    let mut pending = vec![&raw const term];
    let mut words = 0;
    while let Some(slot) = pending.pop() {
        // SAFETY: `pending` holds the root, arguments and attributes.
        match unsafe { marks.read(slot) } {
            Found::NewVariable(variable) if variable.tag() == Tag::AttVar => {
                marks.mark_variable(variable, 0);
                pending.push(variable.address().wrapping_add(1));
                words += 2;
            }
            Found::Value(value) if value.is_pointer() && marks.note(value).is_none() => {
                if let Some(compound) = value.as_compound() {
                    pending.extend((0..compound.arity()).map(|n| compound.slot(n).cast_const()));
                    words += usize::from(value.is_struct()) + compound.arity();
                }
                words += value.blob_words().map_or(0, <[u64]>::len);
                marks.mark(value, CLOSED);
            }
            _ => {}
        }
    }
    words
}
