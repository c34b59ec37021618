//! What is kept beside some stores: those of one engine, or those that threads share.

use std::sync::atomic::Ordering::Relaxed;

use rustc_hash::FxHashMap;

use super::garbage::Garbage;
use super::{Clause, ClauseRef};

/// Whoever has it is the only writer of its stores.
#[derive(Default)]
pub(super) struct Ledger {
    pub garbage: Garbage,
    /// The linked clauses that a program has a reference to, by their generation of birth.
    pub references: FxHashMap<u64, ClauseRef>,
    /// About what the linked clauses take.
    pub bytes: usize,
}

impl Ledger {
    #[inline(always)]
    pub fn link(&mut self, clause: &Clause) {
        self.bytes += clause.bytes();
        self.garbage.age(clause.bytes());
        clause.store().add(clause, &mut self.garbage);
    }

    /// Takes a dead clause out of its store, unless it is out.
    #[inline]
    pub fn unlink(&mut self, clause: &Clause) {
        if !clause.is_unlinked() {
            clause.store().unlink(clause, &mut self.garbage);
            self.let_go(clause);
        }
    }

    /// Accounts for a clause that has been unlinked.
    #[inline]
    pub fn let_go(&mut self, clause: &Clause) {
        self.bytes = self.bytes.saturating_sub(clause.bytes());
        if clause.has_reference.load(Relaxed) {
            self.references.remove(&clause.born);
        }
        self.garbage.add_clause(clause.counted());
    }

    pub fn add_reference(&mut self, clause: &Clause) {
        if !clause.is_unlinked() {
            clause.has_reference.store(true, Relaxed);
            self.references.insert(clause.born, clause.counted());
        }
    }
}
