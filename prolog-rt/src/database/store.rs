//! The clauses of one predicate, and their hash indexes.
//!
//! A short predicate is scanned. A longer one gets an index on an argument when a call first has
//! that argument bound and no earlier one narrows the search enough. Calls that no single
//! argument narrows get a [`Combined`] index.

use std::rc::Rc;

use super::chain::first_key;
use super::combined::Combined;
use super::index::Index;
use super::switch::Switch;
use super::{Chain, Clause, Cursor};
use crate::template::Word;
use crate::term::Cell;

/// A chain up to this long is scanned.
pub(super) const SCANNED: usize = 8;

/// A chain longer than this is worth narrowing by several keys at once.
pub(super) const LONG: usize = 32;

/// Later arguments have no index of their own.
pub(super) const INDEXED_ARGUMENTS: usize = 32;

#[derive(Default)]
pub(crate) struct ClauseStore {
    all: Rc<Chain>,
    switch: Switch,
    /// By argument.
    indexes: Vec<IndexState>,
    combined: Option<Box<Combined>>,
}

enum IndexState {
    /// It is not worth building until the predicate has this many clauses.
    Absent(usize),
    Built(Index),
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
                let index = Index::build(&self.all, &|clause| clause.key(argument));
                *state = index.map_or(IndexState::Absent(2 * self.all.len()), IndexState::Built);
            }
            let IndexState::Built(index) = state else { continue };
            let chain = index.candidates(key)?;
            if chain.len() < best_length {
                (best_length, best) = (chain.len(), chain);
            }
            if best_length <= SCANNED {
                break;
            }
        }
        if best_length > LONG {
            let combined = self.combined.get_or_insert_default();
            if let Some(candidates) = combined.narrow(&self.all, arguments, best_length) {
                best = candidates?;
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
                index.add(clause, clause.key(argument), in_front);
                if index.is_wasteful(self.all.len()) {
                    *state = IndexState::Absent(2 * self.all.len());
                }
            }
        }
        if let Some(combined) = &mut self.combined {
            combined.add(clause, in_front, self.all.len());
        }
    }

    /// Accounts for the death of one of its clauses.
    pub(super) fn note_death(&mut self, clause: &Clause) {
        self.switch.clear();
        Chain::note_death(&mut self.all);
        if self.all.len() == 0 {
            self.combined = None;
            return self.indexes.clear();
        }
        if let Some(combined) = &mut self.combined {
            combined.note_death(clause);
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
