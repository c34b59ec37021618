//! The clauses of one predicate.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU64, AtomicUsize};

use super::cursor::{STREAMS, Waste};
use super::garbage::Garbage;
use super::index::{ClauseSet, Lookup};
use super::{Clause, ClauseRef, Cursor, Database, EarlyBindings, Predicate, Reach};
use crate::term::{Atom, Cell, Functor, known};

/// A predicate of up to so many clauses has no index.
pub(super) const SHORT: usize = 16;

pub(crate) struct ClauseStore {
    pub(super) module: Atom,
    pub(super) functor: Functor,
    /// The entry that it was made for.
    home: Option<Predicate>,
    /// The living clauses, and those that an open transaction has erased.
    all: ClauseSet,
    living: AtomicUsize,
    /// How many of `all` have equations.
    with_equations: AtomicUsize,
    /// The [`EarlyBindings`] of all the clauses with equations that it has had.
    early_bindings: AtomicU64,
    pub(super) waste: Waste,
}

// SAFETY: it has one writer at a time, and what readers go through is atomic.
unsafe impl Sync for ClauseStore {}
// SAFETY: only its own engine follows `home`.
unsafe impl Send for ClauseStore {}

/// The store of every predicate that has never had a clause.
pub(super) static NO_CLAUSES: ClauseStore = ClauseStore::new(known::USER, known::CONS, None);

/// Adds to a count that has one writer.
#[inline(always)]
pub(super) fn adjust(count: &AtomicUsize, change: isize) {
    count.store(count.load(Relaxed).wrapping_add_signed(change), Relaxed);
}

impl ClauseStore {
    const fn new(module: Atom, functor: Functor, home: Option<Predicate>) -> ClauseStore {
        ClauseStore {
            module,
            functor,
            home,
            all: ClauseSet::new(),
            living: AtomicUsize::new(0),
            with_equations: AtomicUsize::new(0),
            early_bindings: AtomicU64::new(0),
            waste: Waste::new(),
        }
    }

    /// The number of living clauses.
    #[inline]
    pub fn len(&self) -> usize {
        self.living.load(Relaxed)
    }

    /// The clauses that are not gone for good, in order.
    pub(super) fn linked(&self) -> impl Iterator<Item = &Clause> {
        self.all.chain.clauses()
    }

    fn early_bindings(&self) -> EarlyBindings {
        EarlyBindings(self.early_bindings.load(Relaxed))
    }

    #[inline]
    pub(super) fn add(&self, clause: &Clause, garbage: &mut Garbage) {
        adjust(&self.living, 1);
        if clause.has_equations() {
            adjust(&self.with_equations, 1);
            self.early_bindings.store(self.early_bindings().and(clause).0, Relaxed);
        }
        self.all.add(clause, clause.is_in_front, garbage);
    }

    pub(super) fn kill(&self, clause: &Clause, generation: u64) {
        adjust(&self.living, -1);
        clause.kill(generation);
    }

    pub(super) fn revive(&self, clause: &Clause) {
        adjust(&self.living, 1);
        clause.revive();
    }

    /// Takes out a dead clause, which only the calls that have started already can still see.
    #[inline]
    pub(super) fn unlink(&self, clause: &Clause, garbage: &mut Garbage) {
        clause.mark_unlinked();
        adjust(&self.with_equations, -isize::from(clause.has_equations()));
        self.all.note_unlinked(clause, garbage);
    }

    /// Takes out all its clauses, which have been marked as unlinked.
    pub(super) fn clear(&self, garbage: &mut Garbage) {
        self.all.retire(garbage);
        self.living.store(0, Relaxed);
        self.with_equations.store(0, Relaxed);
        self.early_bindings.store(0, Relaxed);
    }
}

impl Predicate {
    /// How much of its clauses may rule them out for a call.
    #[inline(always)]
    pub fn reach(self, arguments: &[Cell], has_attvars: bool) -> Reach {
        if has_attvars { self.clauses().early_bindings().reach(arguments) } else { Reach::Guard }
    }
}

impl Database {
    /// Gives a predicate a store of its own, unless it has one.
    #[inline]
    pub(super) fn provide_store(&mut self, predicate: Predicate) {
        if !predicate.has_store() {
            let store = ClauseStore::new(predicate.module, predicate.functor, Some(predicate));
            self.set_store(predicate, Arc::new(store));
        }
    }

    /// The predicate that a clause belongs to.
    #[inline(always)]
    pub fn owner(&self, clause: &Clause) -> Predicate {
        clause.store().home.expect("a store with clauses has an entry")
    }

    /// Whether a call that starts now would see a clause.
    pub fn sees(&self, clause: &Clause) -> bool {
        clause.is_visible_in(self.generation)
    }

    /// The clauses of a predicate, in order.
    pub fn clauses(&self, predicate: Predicate) -> Vec<ClauseRef> {
        predicate.clauses().linked().filter(|it| self.sees(it)).map(Clause::counted).collect()
    }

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
    ) -> Option<(&'a Clause, Cursor)> {
        let store = predicate.clauses();
        let reach = if store.with_equations.load(Relaxed) > 0 { reach } else { Reach::Head };
        let is_short = store.all.chain.len() <= SHORT;
        let mut cursor = Cursor::new(self.generation, reach, is_short);
        // SAFETY: the caller's promise. The links have just come from their chains.
        unsafe {
            if is_short {
                cursor.add_stream(store.all.chain.first(), arguments);
            } else {
                let (waste, garbage) = (&store.waste, &mut self.garbage);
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
    pub fn candidates(&mut self, predicate: Predicate, arguments: &[Cell]) -> Vec<ClauseRef> {
        // SAFETY: each clause is counted at once, and nothing changes meanwhile.
        unsafe {
            let Some((first, mut rest)) = self.select(predicate, arguments, Reach::Head) else {
                return Vec::new();
            };
            let all = std::iter::successors(Some(first), |_| rest.take(arguments));
            all.map(Clause::counted).collect()
        }
    }
}
