//! The clauses of one predicate.

use std::sync::Arc;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicBool, AtomicU32, AtomicU64, AtomicUsize};

use super::cursor::{STREAMS, Waste};
use super::garbage::Garbage;
use super::index::{ClauseSet, Lookup};
use super::{Clause, ClauseRef, Cursor, Database, EarlyBindings, Predicate, Reach};
use crate::term::{Atom, Cell, Functor, known};

/// A predicate of up to so many clauses has no index.
pub(super) const SHORT: usize = 16;

const PRIVATE: u32 = u32::MAX;

pub(crate) struct ClauseStore {
    pub(super) module: Atom,
    pub(super) functor: Functor,
    /// The entry that it was made for.
    home: Option<Predicate>,
    /// Its position among the stores that threads share, or [`PRIVATE`].
    number: AtomicU32,
    /// The living clauses, and the erased ones that a transaction or another thread still needs.
    all: ClauseSet,
    living: AtomicUsize,
    pub(super) has_had_clause: AtomicBool,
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
fn adjust(count: &AtomicUsize, change: isize) {
    count.store(count.load(Relaxed).wrapping_add_signed(change), Release);
}

impl ClauseStore {
    const fn new(module: Atom, functor: Functor, home: Option<Predicate>) -> ClauseStore {
        ClauseStore {
            module,
            functor,
            home,
            number: AtomicU32::new(PRIVATE),
            all: ClauseSet::new(),
            living: AtomicUsize::new(0),
            has_had_clause: AtomicBool::new(false),
            with_equations: AtomicUsize::new(0),
            early_bindings: AtomicU64::new(0),
            waste: Waste::new(),
        }
    }

    pub(super) fn of(predicate: Predicate) -> ClauseStore {
        ClauseStore::new(predicate.module, predicate.functor, Some(predicate))
    }

    /// The entry of a store that this engine has made.
    #[inline(always)]
    pub(super) fn home(&self) -> Predicate {
        self.home.expect("a store with clauses has an entry")
    }

    #[inline(always)]
    pub(super) fn is_shared(&self) -> bool {
        self.number.load(Relaxed) != PRIVATE
    }

    pub(super) fn number(&self) -> Option<usize> {
        self.is_shared().then(|| self.number.load(Relaxed) as usize)
    }

    pub(super) fn share(&self, number: usize) {
        self.number.store(number as u32, Relaxed);
    }

    /// The number of clauses in the newest generation.
    #[inline]
    pub fn len(&self) -> usize {
        self.living.load(Acquire)
    }

    /// No generation that can be read has more clauses than this.
    #[inline]
    pub(super) fn linked_len(&self) -> usize {
        self.all.chain.len()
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
        self.has_had_clause.store(true, Relaxed);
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
            self.set_store(predicate, Arc::new(ClauseStore::of(predicate)));
        }
    }

    /// The predicate that a clause belongs to.
    #[inline(always)]
    pub fn owner(&self, clause: &Clause) -> Predicate {
        match self.member.as_ref().filter(|_| clause.store().is_shared()) {
            Some(member) => member.owner(clause).expect("a clause comes from an entry"),
            None => clause.store().home(),
        }
    }

    /// The generation that a call of a store sees if it starts now.
    #[inline(always)]
    pub(super) fn generation_of(&self, store: &ClauseStore) -> u64 {
        if store.is_shared() { self.view } else { self.generation }
    }

    /// Whether a call that starts now would see a clause.
    #[inline]
    pub fn sees(&self, clause: &Clause) -> bool {
        clause.is_visible_in(self.generation_of(clause.store()))
    }

    /// The number of clauses that a call that starts now would see.
    pub fn clause_count(&self, predicate: Predicate) -> usize {
        let (store, newest) = (predicate.clauses(), predicate.clauses().len());
        match &self.member {
            Some(member) if store.is_shared() && !member.is_newest(self.view) => {
                store.linked().filter(|it| self.sees(it)).count()
            }
            _ => newest,
        }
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
        let mut cursor = Cursor::new(self.generation_of(store), reach, is_short);
        // SAFETY: the caller's promise. The links have just come from their chains.
        unsafe {
            if is_short {
                cursor.add_stream(store.all.chain.first(), arguments);
            } else {
                let (waste, garbage) = (&store.waste, &mut self.ledger.garbage);
                let member = self.member.as_deref().filter(|_| store.is_shared());
                let mut lookup = Lookup { arguments, cursor, waste, garbage, member };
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
