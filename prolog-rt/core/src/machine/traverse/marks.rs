//! Remembering what a traversal has seen by overwriting words of the term itself.
//!
//! A variable is marked in its own word, and any other term in its first word. The first word of
//! a list cell is its head, which may also be a variable. Then the list's mark is the one on the
//! heap, and the variable's is in the entry that keeps the displaced word.

use super::Pile;
use crate::term::{Cell, Stack};

/// The low bit of a marker that is the index of an entry. Without it, it is a variable's note.
const ENTRY: usize = 1;

/// The marks of one traversal, which are removed when this is dropped.
pub(crate) struct Marks {
    entries: Pile<Entry>,
    variables: Stack<Cell>,
}

#[derive(Clone, Copy)]
struct Entry {
    slot: *mut Cell,
    displaced: Cell,
    note: Cell,
}

/// What an argument dereferences to.
pub(crate) enum Found {
    /// A variable without a mark.
    NewVariable(Cell),
    /// A variable with the note in its mark.
    MarkedVariable(usize),
    /// Any other term.
    Value(Cell),
}

impl Marks {
    /// # Safety
    /// Until it is dropped, a marked term other than a variable is read only through
    /// [`Marks::read`], no marked word is written, and no other traversal marks the same terms.
    #[inline(always)]
    pub unsafe fn new() -> Marks {
        Marks { entries: Pile::new(), variables: Stack::new() }
    }

    /// Dereferences the word at `slot`, looking under marks.
    ///
    /// # Safety
    /// `slot` holds a term, or did before it was marked.
    #[inline(always)]
    pub unsafe fn read(&self, mut slot: *const Cell) -> Found {
        loop {
            // SAFETY: the caller's promise, and then the cell invariant.
            let mut word = unsafe { *slot };
            if word.as_marker().is_some() {
                if let Some(index) = entry_index(word) {
                    word = self.entries[index].displaced;
                }
                if let Some(note) = variable_note(word) {
                    return Found::MarkedVariable(note);
                }
            }
            if !word.is_var() {
                return Found::Value(word);
            }
            if word.address().cast_const() == slot {
                return Found::NewVariable(word);
            }
            slot = word.address();
        }
    }

    /// Marks an unbound variable that has no mark.
    #[inline(always)]
    pub fn mark_variable(&mut self, variable: Cell, note: usize) {
        assert!(variable.is_var());
        let mark = Cell::marker(note << 1);
        // SAFETY: the cell invariant.
        match entry_index(unsafe { *variable.address() }) {
            Some(index) => self.entries[index].displaced = mark,
            // SAFETY: the cell invariant.
            None => unsafe { variable.address().write(mark) },
        }
        self.variables.push(variable);
    }

    /// The marked variables, in the order of marking.
    pub fn variables(&self) -> &[Cell] {
        &self.variables
    }

    /// Marks a compound term or a blob that has no mark.
    #[inline(always)]
    pub fn mark(&mut self, term: Cell, note: Cell) {
        assert!(term.is_pointer());
        let slot = term.address();
        // SAFETY: the cell invariant.
        let displaced = unsafe { slot.replace(Cell::marker(self.entries.len() << 1 | ENTRY)) };
        self.entries.push(Entry { slot, displaced, note });
    }

    /// How many compound terms and blobs are marked.
    #[inline(always)]
    pub fn count(&self) -> usize {
        self.entries.len()
    }

    /// Removes the marks from all but the first `count` of them.
    #[inline]
    pub fn keep_first(&mut self, count: usize) {
        while self.entries.len() > count
            && let Some(entry) = self.entries.pop()
        {
            // SAFETY: this word was marked by this traversal, and nothing has moved since.
            unsafe { entry.slot.write(entry.displaced) };
        }
    }

    /// The note on a compound term or a blob, if it is marked.
    #[inline(always)]
    pub fn note(&mut self, term: Cell) -> Option<&mut Cell> {
        assert!(term.is_pointer());
        // SAFETY: the cell invariant.
        let index = entry_index(unsafe { *term.address() })?;
        Some(&mut self.entries[index].note)
    }
}

impl Drop for Marks {
    #[inline]
    fn drop(&mut self) {
        self.keep_first(0);
        for &variable in &self.variables {
            // SAFETY: this word was marked by this traversal, and nothing has moved since.
            unsafe { variable.address().write(variable) };
        }
    }
}

/// The note, if this word is the mark of a variable.
#[inline(always)]
pub(super) fn variable_note(word: Cell) -> Option<usize> {
    word.as_marker().filter(|mark| mark & ENTRY == 0).map(|mark| mark >> 1)
}

#[inline(always)]
fn entry_index(word: Cell) -> Option<usize> {
    word.as_marker().filter(|mark| mark & ENTRY != 0).map(|mark| mark >> 1)
}
