//! The clauses that a call starts with, worked out for each key of the first argument.
//!
//! A short predicate gets this table once it has been called a few times without changing.

use std::rc::Rc;

use super::{Chain, Clause, Cursor};
use crate::template::Word;
use crate::term::Cell;

/// Calls of an unchanged predicate before its table is built.
const CALLS_BEFORE_BUILDING: u32 = 4;

/// No term has this key.
const OTHER_KEY: Cell = Cell::marker(2);

#[derive(Default)]
pub(super) struct Switch {
    /// Empty until it is built. The last case is for every key that no other has.
    cases: Vec<Case>,
    calls: u32,
}

pub(super) struct Case {
    key: Cell,
    /// The first clause. Null if there is none, or if it takes the other arguments to tell.
    pub clause: *const Clause,
    /// The clauses after `clause`, or from the first on if that is null.
    pub rest: Cursor,
}

impl Switch {
    #[inline(always)]
    pub fn case(&self, arguments: &[Cell]) -> Option<&Case> {
        let (other, keyed) = self.cases.split_last()?;
        if keyed.is_empty() {
            return Some(other);
        }
        let key = Word::key_of(*arguments.first()?);
        for case in keyed {
            if case.key == key {
                // A branch here, unlike a conditional move, lets the clause start before the key is in.
                std::hint::black_box(());
                return Some(case);
            }
        }
        Some(other)
    }

    pub fn clear(&mut self) {
        self.cases.clear();
        self.calls = 0;
    }

    /// Counts a call that had no table. The table holds until the chain changes.
    #[inline]
    pub fn note_call(&mut self, chain: &Rc<Chain>, generation: u64) {
        self.calls += 1;
        if self.calls == CALLS_BEFORE_BUILDING {
            self.build(chain, generation);
        }
    }

    #[cold]
    fn build(&mut self, chain: &Rc<Chain>, generation: u64) {
        let mut keys = Vec::new();
        chain.for_each(|clause| keys.push(clause.first_key()));
        keys.retain(|&key| key != Word::ANY_KEY);
        // The recursive clause tends to be the last, and it is the one most often wanted.
        keys.reverse();
        keys.extend((!keys.is_empty()).then_some(Word::ANY_KEY));
        for key in keys.into_iter().chain([OTHER_KEY]) {
            if self.cases.iter().all(|case| case.key != key) {
                let mut rest = Cursor::start(chain, generation, key);
                // SAFETY: the chain is alive, and the table is cleared before it changes.
                let clause = unsafe { rest.take_by_key_alone() };
                self.cases.push(Case { key, clause, rest });
            }
        }
    }
}
