//! A stored clause.

use std::cell::OnceCell;
use std::ops::Deref;
use std::ptr::NonNull;
use std::sync::atomic::Ordering::{AcqRel, Acquire, Relaxed};
use std::sync::atomic::{AtomicBool, AtomicU8, AtomicU32, AtomicU64};

use super::keys::{Equations, leading_equations};
use super::locations::PackedLocation;
use super::store::ClauseStore;
use super::{Code, Key};
use crate::interface::general_goal;
use crate::machine::{Context, Fallible, Machine, Outcome, with_scratch_heap_unchecked};
use crate::template::{Template, Word};
use crate::term::{Atom, Cell, Functor, known};

/// The generation of death of a living clause.
const ALIVE: u64 = u64::MAX;

/// Set in the count of a clause that other threads may count too.
const SHARED: u32 = 1 << 31;

/// A clause, and the generations that see it. It is always behind a [`ClauseRef`].
pub struct Clause {
    /// Its roots are the arguments of the head and then, in a rule, the body.
    pub(in crate::core) template: Template,
    /// `None` for a fact.
    pub rule: Option<Box<Rule>>,
    /// The generation that added it. No other clause of its engine has the same.
    pub born: u64,
    died: AtomicU64,
    store: NonNull<ClauseStore>,
    count: AtomicU32,
    /// Whether it went before the clauses that were there.
    pub is_in_front: bool,
    is_unlinked: AtomicBool,
    pub(super) has_reference: AtomicBool,
    pub(super) location: PackedLocation,
}

/// What only a clause with a body has.
pub struct Rule {
    pub(super) equations: Equations,
    pub(in crate::core) code: OnceCell<Code>,
    /// How often it has been run from its terms, for want of that code.
    pub uncompiled_runs: AtomicU8,
}

/// A counted reference to a clause. Counting is atomic only if threads share the clause.
pub struct ClauseRef(NonNull<Clause>);

impl Clause {
    /// A clause for `store`, to be born in `generation`.
    #[inline(always)]
    pub(super) fn boxed(
        store: &ClauseStore,
        template: Template,
        is_rule: bool,
        generation: u64,
        is_in_front: bool,
    ) -> ClauseRef {
        let rule = is_rule.then(|| {
            let body = template.words()[template.arguments().len()];
            Box::new(Rule {
                equations: leading_equations(&template, body),
                code: OnceCell::new(),
                uncompiled_runs: AtomicU8::new(0),
            })
        });
        ClauseRef(NonNull::from(Box::leak(Box::new(Clause {
            template,
            rule,
            born: generation,
            died: AtomicU64::new(ALIVE),
            store: NonNull::from(store),
            count: AtomicU32::new(1),
            is_in_front,
            is_unlinked: AtomicBool::new(false),
            has_reference: AtomicBool::new(false),
            location: PackedLocation::default(),
        }))))
    }

    /// A private copy of it for `store`, to come after the clauses that are there.
    pub(super) fn copied_to(&self, store: &ClauseStore, generation: u64) -> ClauseRef {
        let copy =
            Clause::boxed(store, self.template.clone(), self.rule.is_some(), generation, false);
        copy.location.copy_from(&self.location);
        copy
    }

    /// Makes its count atomic, before any other thread can see it.
    pub(super) fn share(&self) {
        self.count.store(self.count.load(Relaxed) | SHARED, Relaxed);
    }

    #[inline(always)]
    pub(super) fn is_shared(&self) -> bool {
        self.count.load(Relaxed) & SHARED != 0
    }

    #[inline(always)]
    pub(super) fn store(&self) -> &ClauseStore {
        // SAFETY: a store lasts as long as any engine that has seen it.
        unsafe { self.store.as_ref() }
    }

    /// The module of its predicate.
    #[inline(always)]
    pub fn module(&self) -> Atom {
        self.store().module
    }

    #[inline(always)]
    pub fn functor(&self) -> Functor {
        self.store().functor
    }

    #[inline(always)]
    pub fn key(&self) -> Key {
        (self.module(), self.functor())
    }

    /// The arguments of its head.
    #[inline(always)]
    pub fn head(&self) -> &[Word] {
        self.template.arguments()
    }

    pub fn body(&self) -> Option<Word> {
        self.rule.as_ref().map(|_| self.template.words()[self.head().len()])
    }

    /// Whether the newest generation sees it.
    #[inline(always)]
    pub(super) fn is_alive(&self) -> bool {
        self.died.load(Relaxed) == ALIVE
    }

    pub(super) fn died_after(&self, generation: u64) -> bool {
        self.died.load(Relaxed) > generation
    }

    // A reader has acquired its generation, and any later death is as good as none.
    #[inline(always)]
    pub(super) fn is_visible_in(&self, generation: u64) -> bool {
        self.born <= generation && generation < self.died.load(Relaxed)
    }

    /// Whether it is gone for good. Until then, a transaction that erased it may bring it back.
    #[inline(always)]
    pub(super) fn is_unlinked(&self) -> bool {
        self.is_unlinked.load(Relaxed)
    }

    #[inline(always)]
    pub(super) fn mark_unlinked(&self) {
        self.is_unlinked.store(true, Relaxed);
    }

    /// A number that rises through the clauses of a predicate.
    #[inline(always)]
    pub(super) fn rank(&self) -> i64 {
        if self.is_in_front { -(self.born as i64) } else { self.born as i64 }
    }

    /// About the memory that it takes, with its share of the indexes.
    pub fn bytes(&self) -> usize {
        let words = size_of_val(self.template.words());
        128 + if self.rule.is_some() { 3 * words } else { words }
    }

    pub(super) fn kill(&self, generation: u64) {
        self.died.store(generation, Relaxed);
    }

    pub(super) fn revive(&self) {
        self.died.store(ALIVE, Relaxed);
    }

    /// One more reference to it.
    #[inline(always)]
    pub fn counted(&self) -> ClauseRef {
        let count = self.count.load(Relaxed);
        assert!(count & SHARED >> 1 == 0, "too many references to a clause");
        if count & SHARED == 0 {
            self.count.store(count + 1, Relaxed);
        } else {
            self.count.fetch_add(1, Relaxed);
        }
        ClauseRef(NonNull::from(self))
    }

    /// Whether there is more than one reference to it.
    pub(super) fn is_held_twice(&self) -> bool {
        self.count.load(Acquire) & !SHARED > 1
    }

    /// Unifies its head with `head`, which has its functor, and its body with any `body`.
    #[inline]
    pub fn unify(&self, m: &mut Context, head: Cell, body: Option<Cell>) -> Outcome {
        // SAFETY: it only builds terms and unifies.
        let m = unsafe { m.machine_mut() };
        let Some(body) = body.filter(|_| self.rule.is_none()) else {
            return self.template.unify(m, head.arguments(), body);
        };
        let is_fact = |m: &mut Machine| m.unify_constant(body, Cell::atom(known::TRUE));
        Ok(self.template.unify(m, head.arguments(), None)? && is_fact(m))
    }

    /// A new copy of its head and its body, as they are stored.
    pub fn terms(&self, m: &mut Context) -> Fallible<[Cell; 2]> {
        let parts = [general_goal(m, self.functor()), m.new_var()];
        self.unify(m, parts[0], Some(parts[1]))?;
        Ok(parts.map(Cell::deref))
    }

    /// Whether its head unifies with `head`. Nothing is bound.
    pub fn has_head(&self, m: &mut Context, head: Cell) -> Outcome {
        // SAFETY: only a truth value comes out.
        unsafe { with_scratch_heap_unchecked(m, |m| self.unify_written(m, head, None)) }
    }

    /// Shows `visit` its atoms, some more than once.
    pub fn for_each_atom(&self, visit: impl FnMut(Atom)) {
        self.template.for_each_atom(visit);
    }
}

impl Deref for ClauseRef {
    type Target = Clause;

    #[inline(always)]
    fn deref(&self) -> &Clause {
        // SAFETY: the count keeps it.
        unsafe { self.0.as_ref() }
    }
}

impl Clone for ClauseRef {
    #[inline(always)]
    fn clone(&self) -> ClauseRef {
        self.counted()
    }
}

impl Drop for ClauseRef {
    #[inline]
    fn drop(&mut self) {
        let mut count = self.count.load(Relaxed);
        if count & SHARED == 0 {
            self.count.store(count - 1, Relaxed);
        } else {
            count = self.count.fetch_sub(1, AcqRel) & !SHARED;
        }
        if count == 1 {
            // SAFETY: this was the last reference.
            unsafe { free(self.0) };
        }
    }
}

#[inline(never)]
unsafe fn free(clause: NonNull<Clause>) {
    // SAFETY: the caller's promise, and `Clause::boxed` has made the box.
    drop(unsafe { Box::from_raw(clause.as_ptr()) });
}
