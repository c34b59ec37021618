//! The clauses of one predicate, and their hash indexes.
//!
//! A short predicate is scanned. A longer one gets an index on an argument when a call first has
//! that argument bound and no earlier one narrows the search enough.

use std::collections::hash_map::Entry;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::chain::{Hints, first_key};
use super::switch::Switch;
use super::{Chain, Clause, Cursor};
use crate::interpreter::Word;
use crate::term::Cell;

/// A chain up to this long is scanned.
const SCANNED: usize = 8;

/// Later arguments are not indexed.
const INDEXED_ARGUMENTS: usize = 32;

/// Clauses with a variable in the argument are in every bucket. An index is given up when it would
/// list each clause this many times on average.
const MOST_COPIES: usize = 4;

#[derive(Default)]
pub(crate) struct ClauseStore {
    all: Rc<Chain>,
    switch: Switch,
    /// By argument.
    indexes: Vec<IndexState>,
}

enum IndexState {
    /// It is not worth building until the predicate has this many clauses.
    Absent(usize),
    Built(Index),
}

#[derive(Default)]
struct Index {
    buckets: FxHashMap<Cell, Bucket>,
    /// The clauses that match any key.
    unkeyed: Rc<Chain>,
}

enum Bucket {
    One(Rc<Clause>),
    Many(Rc<Chain>, Hints),
}

impl ClauseStore {
    pub fn all(&self) -> &Chain {
        &self.all
    }

    /// The first clause to try for a call. If there are more, they are put in `rest`, which is
    /// finished to begin with.
    ///
    /// # Safety
    /// The clause and the cursor are used, or held, before the predicate is next touched.
    #[inline(always)]
    pub unsafe fn select<'a>(
        &mut self,
        generation: u64,
        arguments: &[Cell],
        rest: &mut Cursor,
    ) -> Option<&'a Clause> {
        // SAFETY: the caller's promise. A table is cleared whenever the clauses change, so its
        // cursors see the same clauses as new ones would.
        unsafe {
            let Some(case) = self.switch.case(arguments) else {
                return self.search(generation, arguments, rest);
            };
            if !case.rest.is_finished() {
                *rest = case.rest;
                if case.clause.is_null() {
                    return rest.take(arguments);
                }
            }
            case.clause.as_ref()
        }
    }

    #[inline(never)]
    unsafe fn search<'a>(
        &mut self,
        generation: u64,
        arguments: &[Cell],
        rest: &mut Cursor,
    ) -> Option<&'a Clause> {
        let chain = if self.all.len() <= SCANNED {
            self.switch.note_call(&self.all, generation);
            &self.all
        } else {
            match self.narrowest(arguments) {
                Ok(chain) => chain,
                // SAFETY: the promise made to `select`.
                Err(only) => return Some(unsafe { &*only }),
            }
        };
        *rest = Cursor::start(chain, generation, first_key(arguments));
        // SAFETY: the promise made to `select`.
        unsafe { rest.take(arguments) }
    }

    /// The shortest chain that has every clause that can match, or else the only such clause.
    fn narrowest(&mut self, arguments: &[Cell]) -> Result<&Rc<Chain>, *const Clause> {
        let mut best = &raw mut self.all;
        let mut best_length = self.all.len();
        let indexed = arguments.len().min(INDEXED_ARGUMENTS);
        if self.indexes.is_empty() {
            self.indexes.resize_with(indexed, || IndexState::Absent(0));
        }
        for (argument, state) in self.indexes.iter_mut().enumerate() {
            let key = Word::key_of(arguments[argument]);
            if key == Word::ANY_KEY {
                continue;
            }
            if matches!(*state, IndexState::Absent(until) if self.all.len() >= until) {
                *state = Index::build(&self.all, argument);
            }
            let IndexState::Built(index) = state else { continue };
            let chain = match index.buckets.get_mut(&key) {
                Some(Bucket::One(clause)) => return Err(Rc::as_ptr(clause)),
                Some(Bucket::Many(chain, hints)) => {
                    hints.prefetch();
                    chain
                }
                None => &mut index.unkeyed,
            };
            if chain.len() < best_length {
                (best_length, best) = (chain.len(), chain);
            }
            if best_length <= SCANNED {
                break;
            }
        }
        // SAFETY: it points at a part of `self` that has not changed since.
        let best = unsafe { &mut *best };
        Chain::tidy(best);
        Ok(best)
    }

    pub(super) fn add(&mut self, clause: &Rc<Clause>, in_front: bool) {
        self.switch.clear();
        self.all.add(Rc::clone(clause), in_front);
        for (argument, state) in self.indexes.iter_mut().enumerate() {
            if let IndexState::Built(index) = state {
                index.add(clause, argument, in_front);
                if index.is_wasteful(self.all.len()) {
                    *state = IndexState::Absent(2 * self.all.len());
                }
            }
        }
    }

    /// Accounts for the death of one of its clauses.
    pub(super) fn note_death(&mut self, clause: &Clause) {
        self.switch.clear();
        Chain::note_death(&mut self.all);
        if self.all.len() == 0 {
            return self.indexes.clear();
        }
        for (argument, state) in self.indexes.iter_mut().enumerate() {
            if let IndexState::Built(index) = state {
                index.note_death(clause.key(argument));
            }
        }
    }

    /// The living clauses, in order.
    pub fn living(&self) -> Vec<Rc<Clause>> {
        let mut clauses = Vec::with_capacity(self.all.len());
        self.all.for_each(|clause| clauses.push(Rc::clone(clause)));
        clauses
    }
}

impl Index {
    #[cold]
    fn build(clauses: &Chain, argument: usize) -> IndexState {
        let mut index = Index::default();
        clauses.for_each(|clause| {
            if !index.is_wasteful(clauses.len()) {
                index.add(clause, argument, false);
            }
        });
        if index.is_wasteful(clauses.len()) {
            IndexState::Absent(2 * clauses.len())
        } else {
            IndexState::Built(index)
        }
    }

    fn is_wasteful(&self, clauses: usize) -> bool {
        self.unkeyed.len() * self.buckets.len() > MOST_COPIES * clauses
    }

    fn add(&mut self, clause: &Rc<Clause>, argument: usize, in_front: bool) {
        let key = clause.key(argument);
        if key == Word::ANY_KEY {
            self.buckets.values_mut().for_each(|bucket| bucket.add(clause, in_front));
            return self.unkeyed.add(Rc::clone(clause), in_front);
        }
        match self.buckets.entry(key) {
            Entry::Occupied(bucket) => bucket.into_mut().add(clause, in_front),
            Entry::Vacant(place) if self.unkeyed.len() == 0 => {
                place.insert(Bucket::One(Rc::clone(clause)));
            }
            Entry::Vacant(place) => {
                let bucket = Bucket::Many(self.unkeyed.copy_of_living(), Hints::default());
                place.insert(bucket).add(clause, in_front);
            }
        }
    }

    fn note_death(&mut self, key: Cell) {
        if key == Word::ANY_KEY {
            Chain::note_death(&mut self.unkeyed);
            let unkeyed = self.unkeyed.len();
            self.buckets.retain(|_, bucket| bucket.note_death() > unkeyed);
        } else if let Entry::Occupied(mut bucket) = self.buckets.entry(key)
            && bucket.get_mut().note_death() == self.unkeyed.len()
        {
            bucket.remove();
        }
    }
}

impl Bucket {
    fn add(&mut self, clause: &Rc<Clause>, in_front: bool) {
        if let Bucket::One(only) = self {
            let chain = Chain::default();
            chain.add(Rc::clone(only), false);
            *self = Bucket::Many(Rc::new(chain), Hints::default());
        }
        if let Bucket::Many(chain, hints) = self {
            chain.add(Rc::clone(clause), in_front);
            *hints = chain.hints();
        }
    }

    /// Accounts for the death of one of its clauses, and says how many are left.
    fn note_death(&mut self) -> usize {
        match self {
            Bucket::One(_) => 0,
            Bucket::Many(chain, _) => {
                Chain::note_death(chain);
                chain.len()
            }
        }
    }
}
