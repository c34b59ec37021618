//! The argument checks that built-ins share.

use crate::machine::{Context, Fallible, Outcome};
use crate::term::{Atom, Cell, ListShape, View, clamped_count};

impl Context {
    #[inline]
    pub fn expect_atom(&mut self, term: Cell) -> Fallible<Atom> {
        term.deref().as_atom().ok_or_else(|| self.expected("atom", term))
    }

    /// Checks a dereferenced argument that only a new object can be unified with.
    #[inline]
    pub fn expect_unbound(&mut self, term: Cell) -> Fallible<()> {
        if term.is_var() { Ok(()) } else { Err(self.uninstantiation_error(term)) }
    }

    /// An integer, clamped to the range of `i64`: for counts, positions and codes.
    pub fn expect_clamped(&mut self, term: Cell) -> Fallible<i64> {
        match term.view() {
            View::Small(value) => Ok(value),
            View::Big(big) => Ok(i64::try_from(big.value()).unwrap_or(big.sign() * i64::MAX)),
            _ => Err(self.expected("integer", term)),
        }
    }

    /// [`Context::expect_clamped`], or nothing for a variable.
    pub fn expect_clamped_or_var(&mut self, term: Cell) -> Fallible<Option<i64>> {
        if term.deref().is_var() { Ok(None) } else { self.expect_clamped(term).map(Some) }
    }

    /// [`Context::expect_clamped`] for an integer that must not be negative.
    #[inline]
    pub fn expect_natural(&mut self, term: Cell) -> Fallible<usize> {
        let value = term.as_small().map_or_else(|| self.expect_clamped(term), Ok)?;
        clamped_count(value).ok_or_else(|| self.domain_error("not_less_than_zero", term))
    }

    /// [`Context::expect_natural`] for a number that memory does not bound.
    pub fn expect_wide_natural(&mut self, term: Cell) -> Fallible<u64> {
        let value = self.expect_clamped(term)?;
        u64::try_from(value).map_err(|_| self.domain_error("not_less_than_zero", term))
    }

    /// Unifies an output argument with the list of `items`, ending in `tail`.
    pub fn unify_list(&mut self, list: Cell, items: &[Cell], tail: Cell) -> Outcome {
        self.reserve(2 * items.len())?;
        let built = self.new_list_with_tail(items, tail);
        Ok(self.unify(list, built))
    }

    /// [`Context::expect_natural`], or nothing for a variable.
    #[inline]
    pub fn expect_natural_or_var(&mut self, term: Cell) -> Fallible<Option<usize>> {
        if term.deref().is_var() { Ok(None) } else { self.expect_natural(term).map(Some) }
    }

    /// The length of a proper list.
    #[inline]
    pub fn expect_list_length(&mut self, list: Cell) -> Fallible<usize> {
        match ListShape::of(list) {
            ListShape { length, tail: Cell::NIL } => Ok(length),
            ListShape { tail, .. } if tail.is_var() => Err(self.instantiation_error()),
            _ => Err(self.type_error("list", list)),
        }
    }

    /// The dereferenced items of a proper list.
    pub fn expect_list(&mut self, list: Cell) -> Fallible<Vec<Cell>> {
        let mut items = Vec::with_capacity(self.expect_list_length(list)?);
        let mut rest = list;
        while let Some((item, tail)) = rest.deref().as_cons() {
            items.push(item.deref());
            rest = tail;
        }
        Ok(items)
    }

    /// Checks an output argument that is to be unified with a list.
    pub fn expect_list_or_partial(&mut self, list: Cell) -> Fallible<()> {
        let tail = ListShape::of(list).tail;
        if tail.is_var() || tail == Cell::NIL { Ok(()) } else { Err(self.type_error("list", list)) }
    }
}
