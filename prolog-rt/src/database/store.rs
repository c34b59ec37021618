//! The clauses of one predicate.

use std::rc::Rc;

use super::cursor::STREAMS;
use super::garbage::Garbage;
use super::index::{ClauseSet, Lookup};
use super::{Clause, Cursor, Database, EarlyBindings, Predicate, Reach};
use crate::term::Cell;

/// A predicate of up to so many clauses has no index.
pub(super) const SHORT: usize = 16;

#[derive(Default)]
pub(crate) struct ClauseStore {
    /// The living clauses, and those that an open transaction has erased.
    all: ClauseSet,
    living: usize,
    /// How many of `all` have equations.
    with_equations: usize,
    /// Those of all the clauses with equations that it has had.
    early_bindings: EarlyBindings,
}

impl ClauseStore {
    /// The number of living clauses.
    #[inline]
    pub fn len(&self) -> usize {
        self.living
    }

    pub fn has_equations(&self) -> bool {
        self.with_equations > 0
    }

    /// The living clauses, in order.
    pub fn living(&self) -> impl Iterator<Item = &Rc<Clause>> {
        self.linked().filter(|clause| clause.is_alive())
    }

    /// The clauses that are not gone for good, in order.
    pub(super) fn linked(&self) -> impl Iterator<Item = &Rc<Clause>> {
        self.all.chain.clauses()
    }

    #[inline]
    pub(super) fn add(&mut self, clause: &Rc<Clause>, garbage: &mut Garbage) {
        self.living += 1;
        if clause.has_equations() {
            self.with_equations += 1;
            self.early_bindings = self.early_bindings.and(clause);
        }
        self.all.add(clause, clause.is_in_front, garbage);
    }

    pub(super) fn kill(&mut self, clause: &Clause, generation: u64) {
        self.living -= 1;
        clause.kill(generation);
    }

    pub(super) fn revive(&mut self, clause: &Clause) {
        self.living += 1;
        clause.revive();
    }

    /// Takes out a dead clause, which only the calls that have started already can still see.
    #[inline]
    pub(super) fn unlink(&mut self, clause: &Clause, garbage: &mut Garbage) {
        clause.is_unlinked.set(true);
        self.with_equations -= usize::from(clause.has_equations());
        self.all.note_unlinked(clause, garbage);
    }

    pub(super) fn retire(self, garbage: &mut Garbage) {
        self.all.retire(garbage);
    }
}

impl Predicate {
    /// How much of its clauses may rule them out for a call.
    #[inline(always)]
    pub fn reach(self, arguments: &[Cell], has_attvars: bool) -> Reach {
        if has_attvars {
            self.clauses.borrow().early_bindings.reach(arguments)
        } else {
            Reach::Guard
        }
    }
}

impl Database {
    /// The first clause of `predicate` to try for a call, and the others.
    ///
    /// # Safety
    /// The clause is used, or counted, before the database is next touched.
    #[inline(always)]
    pub unsafe fn select<'a>(
        &mut self,
        predicate: Predicate,
        arguments: &[Cell],
        reach: Reach,
    ) -> Option<(&'a Rc<Clause>, Cursor)> {
        let store = &mut *predicate.clauses.borrow_mut();
        let reach = if store.has_equations() { reach } else { Reach::Head };
        let is_short = store.all.chain.len() <= SHORT;
        let mut cursor = Cursor::new(self.generation, reach, is_short);
        // SAFETY: the caller's promise. The links have just come from their chains.
        unsafe {
            if is_short {
                cursor.add_stream(store.all.chain.first(), arguments);
            } else {
                let (waste, garbage) = (&predicate.waste, &mut self.garbage);
                let mut lookup = Lookup { arguments, cursor, waste, garbage };
                if let Some(only) = store.all.look_up(&mut lookup, STREAMS, 0) {
                    return cursor.sees(only).then_some((&*std::ptr::from_ref(only), cursor));
                }
                cursor = lookup.cursor;
            }
            cursor.take(arguments).map(|first| (first, cursor))
        }
    }

    /// The clauses of `predicate` whose heads may unify with `arguments`.
    pub fn candidates(&mut self, predicate: Predicate, arguments: &[Cell]) -> Vec<Rc<Clause>> {
        // SAFETY: each clause is counted at once, and nothing changes meanwhile.
        unsafe {
            let Some((first, mut rest)) = self.select(predicate, arguments, Reach::Head) else {
                return Vec::new();
            };
            std::iter::successors(Some(first), |_| rest.take(arguments)).cloned().collect()
        }
    }
}
