//! The common cases of unification and comparison, in line.

use std::cmp::Ordering;

use crate::machine::Machine;
use crate::term::{Cell, View, known};

impl Cell {
    /// The value of an integer that fits in `i64`.
    #[inline(always)]
    pub fn as_i64(self) -> Option<i64> {
        if self.is_small() { Some(self.small_value()) } else { self.as_wide() }
    }

    #[cold]
    #[inline(never)]
    fn as_wide(self) -> Option<i64> {
        match self.view() {
            View::Big(big) if big.magnitude().len() == 1 => i64::try_from(big.value()).ok(),
            _ => None,
        }
    }

    /// The argument of a compound term at a positive position, as `arg/3` counts.
    #[inline(always)]
    pub fn arg_at(self, position: i64) -> Option<Cell> {
        let index = position as usize - 1;
        self.as_compound()
            .filter(|compound| index < compound.arity())
            .map(|compound| compound.arg(index))
    }

    /// What `functor/3` gives, in the ordinary case.
    #[inline(always)]
    pub fn name_and_arity(self) -> Option<(Cell, i64)> {
        match self.as_compound() {
            Some(compound) => (compound.arity() > 0)
                .then(|| (Cell::atom(compound.name()), compound.arity() as i64)),
            None => (!self.is_var()).then_some((self, 0)),
        }
    }

    /// Whether a dereferenced cell can unify with an atom or a small integer.
    #[inline(always)]
    pub fn admits(self, constant: Cell) -> bool {
        self == constant || self.is_var()
    }

    /// Whether two dereferenced cells that differ are known not to unify.
    #[inline(always)]
    fn clashes(self, other: Cell) -> bool {
        !self.is_pointer() && !other.is_var() || !other.is_pointer() && !self.is_var()
    }
}

impl Machine {
    /// Whether this query has made an attributed variable.
    #[inline(always)]
    pub fn has_attvars(&self) -> bool {
        self.has_attvars
    }

    /// The flag `iso`.
    #[inline(always)]
    pub fn is_iso(&self) -> bool {
        self.engine.flags.iso
    }

    /// [`Machine::unify`], with binding a variable to a value and comparing constants in line.
    #[inline(always)]
    pub fn unify_in_line(&mut self, left: Cell, right: Cell) -> bool {
        let (left, right) = (left.deref(), right.deref());
        if left.is_plain_var() && !right.is_var() {
            // SAFETY: it is dereferenced and a plain variable.
            unsafe { self.bind_plain(left, right) };
            return true;
        }
        left == right || !left.clashes(right) && self.unify(left, right)
    }

    /// Whether two terms unify, unless that would bind a variable.
    #[inline(always)]
    pub fn match_values(&mut self, left: Cell, right: Cell) -> Option<bool> {
        if left == right {
            Some(true)
        } else if !left.is_pointer() && !right.is_pointer() {
            Some(false)
        } else {
            self.match_ground(left, right)
        }
    }

    /// `==/2` on dereferenced cells.
    #[inline(always)]
    pub fn same(&mut self, left: Cell, right: Cell) -> bool {
        left == right
            || left.is_pointer()
                && !left.is_var()
                && left.tag() == right.tag()
                && self.identical(left, right)
    }

    /// The standard order of dereferenced cells.
    #[inline(always)]
    pub fn order(&mut self, left: Cell, right: Cell) -> Ordering {
        if left.is_small() && right.is_small() {
            left.small_rank().cmp(&right.small_rank())
        } else {
            self.compare(left, right)
        }
    }

    /// What `compare/3` gives for dereferenced cells.
    #[inline(always)]
    pub fn order_atom(&mut self, left: Cell, right: Cell) -> Cell {
        Cell::atom(match self.order(left, right) {
            Ordering::Less => known::LESS,
            Ordering::Equal => known::EQUALS,
            Ordering::Greater => known::GREATER,
        })
    }
}
