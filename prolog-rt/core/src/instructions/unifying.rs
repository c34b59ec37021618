//! Unification and comparison, with their common cases in line.

use std::cmp::Ordering;

use crate::database::{may_have_attvar, may_meet};
use crate::machine::Machine;
use crate::term::{Cell, Functor, known};

instructions! { unifying:
    impl Machine {
        Bind = unsafe fn bind(&mut self, variable: Cell, value: Cell) [BINDS, WAKES];
        Unify = fn unify(&mut self, left: Cell, right: Cell) -> bool [BINDS, WAKES, FAILS];
        UnifyConstant =
        fn unify_constant(&mut self, term: Cell, constant: Cell) -> bool [BINDS, WAKES, FAILS];
        UnifyAtOnce =
        fn unify_at_once(&mut self, left: Cell, right: Cell) -> Option<bool> [BINDS, FAILS];
        UnifyConstantAtOnce =
        fn unify_constant_at_once(&mut self, term: Cell, constant: Cell) -> Option<bool>
            [BINDS, FAILS];
        HasWoken = fn has_woken(&self) -> bool [];
        BindPlain = unsafe fn bind_plain(&mut self, variable: Cell, value: Cell) [BINDS];

        /// [`Machine::unify_constant`] where no variable has attributes.
        UnifyPlainConstant =
        unsafe fn unify_plain_constant(&mut self, term: Cell, constant: Cell) -> bool [BINDS, FAILS] {
            let term = term.deref();
            if term.is_var() {
                // SAFETY: it is dereferenced, and the caller knows that it is plain.
                unsafe { self.bind_plain(term, constant) };
                return true;
            }
            term == constant
        }

        /// The structure with this functor that a term is. A variable is bound to one of new variables.
        GetStructure = #[inline(never)]
        fn get_structure(&mut self, term: Cell, functor: Functor) -> Option<Cell>
            [ALLOCATES, BINDS, WAKES, FAILS]
        {
            let term = term.deref();
            if term.has_functor(functor) { Some(term) } else { get_new(self, term, functor) }
        }

        /// The same for a list cell.
        GetList = #[inline(never)]
        fn get_list(&mut self, term: Cell) -> Option<Cell> [ALLOCATES, BINDS, WAKES, FAILS] {
            let term = term.deref();
            if term.is_list() { Some(term) } else { get_new(self, term, known::CONS) }
        }

        /// Whether an attributed variable may be among the `depth` outer levels of a term.
        MayHaveAttvar = #[inline(never)]
        fn may_have_attvar(&self, term: Cell, depth: usize) -> bool [] {
            may_have_attvar(term, depth)
        }

        /// [`Machine::may_have_attvar`] for a clause that looks only `depth` levels into a term,
        /// provided that `result` is a plain variable which is not among those.
        MayWakeBeside = #[inline(never)]
        fn may_wake_beside(&self, term: Cell, depth: usize, result: Cell) -> bool [] {
            match result.deref() {
                result if result.is_plain_var() => may_meet(term, depth, result),
                _ => may_have_attvar(term, usize::MAX),
            }
        }

        /// Whether this query has made an attributed variable.
        HasAttvars = fn has_attvars(&self) -> bool [] {
            self.has_attvars
        }

        /// [`Machine::unify`], with binding a variable to a value and comparing constants in line.
        UnifyInLine =
        fn unify_in_line(&mut self, left: Cell, right: Cell) -> bool [BINDS, WAKES, FAILS] {
            let (left, right) = (left.deref(), right.deref());
            if left.is_plain_var() && !right.is_var() {
                // SAFETY: it is dereferenced and a plain variable.
                unsafe { self.bind_plain(left, right) };
                return true;
            }
            left == right || !clash(left, right) && self.unify(left, right)
        }

        /// Whether two terms unify, unless that would bind a variable.
        MatchValues = fn match_values(&mut self, left: Cell, right: Cell) -> Option<bool> [] {
            if left == right {
                Some(true)
            } else if !left.is_pointer() && !right.is_pointer() {
                Some(false)
            } else {
                self.match_ground(left, right)
            }
        }

        /// `==/2` on dereferenced cells.
        Same = fn same(&mut self, left: Cell, right: Cell) -> bool [] {
            left.is_same_at_once(right).unwrap_or_else(|| self.identical(left, right))
        }

        /// The standard order of dereferenced cells.
        Order = fn order(&mut self, left: Cell, right: Cell) -> Ordering [] {
            if left.is_small() && right.is_small() {
                left.small_rank().cmp(&right.small_rank())
            } else {
                self.compare(left, right)
            }
        }

        /// What `compare/3` gives for dereferenced cells.
        OrderAtom = fn order_atom(&mut self, left: Cell, right: Cell) -> Cell [] {
            Cell::atom(match self.order(left, right) {
                Ordering::Less => known::LESS,
                Ordering::Equal => known::EQUALS,
                Ordering::Greater => known::GREATER,
            })
        }
    }

    impl Cell {
        SameAtOnce = fn is_same_at_once(self, other: Cell) -> Option<bool> [];
    }

    impl Ordering {
        IsLt = fn is_lt(self) -> bool [];
        IsLe = fn is_le(self) -> bool [];
        IsGe = fn is_ge(self) -> bool [];
        IsGt = fn is_gt(self) -> bool [];
    }
}

/// Whether two dereferenced cells that differ are known not to unify.
#[inline(always)]
fn clash(one: Cell, other: Cell) -> bool {
    !one.is_pointer() && !other.is_var() || !other.is_pointer() && !one.is_var()
}

/// Binds a dereferenced cell to a compound term of new variables, if it is a variable.
#[inline(always)]
fn get_new(m: &mut Machine, term: Cell, functor: Functor) -> Option<Cell> {
    term.is_var().then(|| {
        let new = m.new_skeleton(functor);
        // SAFETY: it is dereferenced and a variable.
        unsafe { m.bind(term, new) };
        new
    })
}
