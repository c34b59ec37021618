//! Structures whose arity is known, so that reading an argument needs no check at run time.

use super::{Atom, Cell, Compound, Functor, Tag};

/// A structure with `N` arguments.
#[derive(Clone, Copy)]
pub struct Structure<const N: usize>(*mut Cell);

impl<const N: usize> Structure<N> {
    /// The term, if it is a structure called `name` with `N` arguments. A variable is not followed.
    #[inline(always)]
    pub fn of(term: Cell, name: Atom) -> Option<Structure<N>> {
        let arguments = term.address_as(Tag::Struct).wrapping_add(1);
        term.has_functor(Functor::new(name, N)).then_some(Structure(arguments))
    }

    /// An argument, counted from 0 and not dereferenced.
    #[inline(always)]
    pub fn arg(self, index: usize) -> Cell {
        // SAFETY: `slot` checks the index, and the cell invariant holds.
        unsafe { *self.slot(index) }
    }

    /// Where an argument is stored.
    #[inline(always)]
    pub fn slot(self, index: usize) -> *mut Cell {
        assert!(index < N);
        self.0.wrapping_add(index)
    }
}

impl Compound {
    /// Makes an argument a small integer, which backtracking does not undo.
    #[inline(always)]
    pub fn overwrite_with_small(self, index: usize, value: i64) {
        // SAFETY: `slot` checks the index, and an integer points to nothing that could be freed.
        unsafe { self.slot(index).write(Cell::small(value)) };
    }
}
