//! Changing terms in place.

use super::Context;
use crate::term::{Cell, Compound, Structure, Tag};

/// A word of the heap that holds a term. It is valid as long as the cell that it came from.
///
/// The words of a literal are not among them: the collector would miss what they were given.
#[derive(Clone, Copy)]
pub struct HeapWord(*mut Cell);

impl HeapWord {
    /// The word that a variable's cell refers to, bound or not. A literal has no variables.
    #[inline(always)]
    pub fn of_variable(variable: Cell) -> HeapWord {
        assert!(variable.is_var());
        HeapWord(variable.address())
    }

    /// The word of an argument, counted from 0, unless the term is a literal.
    #[inline(always)]
    pub fn of_argument(m: &Context, term: Compound, index: usize) -> Option<HeapWord> {
        HeapWord::within(m, term.slot(index))
    }

    /// [`HeapWord::of_argument`] for a known arity.
    #[inline(always)]
    pub fn of_field<const N: usize>(
        m: &Context,
        term: Structure<N>,
        index: usize,
    ) -> Option<HeapWord> {
        HeapWord::within(m, term.slot(index))
    }

    #[inline(always)]
    fn within(m: &Context, slot: *mut Cell) -> Option<HeapWord> {
        m.0.memory.heap.contains(&slot).then_some(HeapWord(slot))
    }

    #[inline(always)]
    pub fn address(self) -> *mut Cell {
        self.0
    }

    /// What it holds, not dereferenced.
    #[inline(always)]
    pub fn get(self) -> Cell {
        // SAFETY: the cell invariant.
        unsafe { *self.0 }
    }

    /// Overwrites it until backtracking. No hook of an attributed variable runs.
    #[inline(always)]
    pub fn assign(self, m: &mut Context, value: Cell) {
        // SAFETY: it is a word of the heap, under the cell invariant.
        unsafe { m.0.assign(self.0, value) };
    }
}

impl Context {
    /// Whether a pointer cell is not one of the engine's literals, which are ground and finite.
    #[inline(always)]
    pub fn is_on_heap(&self, term: Cell) -> bool {
        self.0.memory.heap.contains(&term.address())
    }
}

/// Gives an unbound variable its attributes until backtracking. With `[]` it is a plain variable.
#[inline]
pub(crate) fn replace_attributes(m: &mut Context, variable: Cell, attributes: Cell) {
    let variable = variable.deref();
    let word = HeapWord::of_variable(variable).0;
    // SAFETY: an unbound variable is a heap word, and an attributed one is two.
    unsafe {
        if variable.is_attvar() {
            m.0.assign(word.add(1), attributes);
            if attributes == Cell::NIL {
                m.0.assign(word, Cell::pointer(Tag::Var, word));
            }
        } else if attributes != Cell::NIL {
            let words = m.0.allocate_checked(2);
            let attributed = Cell::pointer(Tag::AttVar, words);
            words.cast::<[Cell; 2]>().write([attributed, attributes]);
            m.0.bind_plain(variable, attributed);
            m.0.note_attvars(true);
        }
    }
}
