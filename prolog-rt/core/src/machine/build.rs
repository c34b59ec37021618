//! Building terms whose parts are computed one by one.

use super::{Machine, unbound_at};
use crate::term::{Cell, Functor, Tag};

impl Machine {
    /// A compound term whose arguments `argument` gives by index, from left to right.
    #[inline(always)]
    pub fn new_compound_with(
        &mut self,
        functor: Functor,
        mut argument: impl FnMut(usize) -> Cell,
    ) -> Cell {
        // SAFETY: every argument is written, and until then nothing can reach the term.
        unsafe {
            let (term, slots) = self.new_unfilled(functor);
            for index in 0..functor.arity() {
                slots.add(index).write(argument(index));
            }
            term
        }
    }

    /// A list of distinct variables.
    pub fn new_fresh_list(&mut self, length: usize) -> Cell {
        let pairs = self.allocate_checked(length.saturating_mul(2));
        // SAFETY: each element has two of the words just allocated.
        (0..length).rfold(Cell::NIL, |rest, index| unsafe {
            let pair = pairs.add(2 * index);
            unbound_at(pair);
            pair.add(1).write(rest);
            Cell::pointer(Tag::List, pair)
        })
    }
}
