//! Changes to clauses, and groups of them that can be undone.
//!
//! Each change makes a generation. In a transaction an erased clause stays linked, so that rolling
//! back only has to revive it, and what the transaction has added is erased again.

use std::sync::atomic::Ordering::Relaxed;

use super::{Clause, ClauseRef, Database, Predicate};

/// The open transactions of an engine.
#[derive(Default)]
pub(crate) struct Transactions {
    /// Innermost last.
    open: Vec<Start>,
    /// The clauses that they have added or erased, oldest change first.
    journal: Vec<(Change, ClauseRef)>,
}

#[derive(Clone, Copy)]
struct Start {
    generation: u64,
    journal_length: usize,
    /// The length at which to drop the additions that it has erased again.
    tidy_at: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Change {
    Added,
    Erased,
}

impl Transactions {
    #[inline(always)]
    pub fn are_open(&self) -> bool {
        !self.open.is_empty()
    }

    /// What the innermost one has changed, as far as that still shows.
    pub fn changes(&self) -> impl Iterator<Item = &(Change, ClauseRef)> {
        let own = self.open.last().map_or(&[][..], |start| &self.journal[start.journal_length..]);
        own.iter().filter(|(_, clause)| !clause.is_unlinked())
    }

    fn note(&mut self, change: Change, clause: &Clause) {
        let Some(start) = self.open.last_mut() else { return };
        if self.journal.len() >= start.tidy_at {
            let own = self.journal.split_off(start.journal_length);
            self.journal.extend(own.into_iter().filter(|(_, clause)| !clause.is_unlinked()));
            start.tidy_at = 2 * self.journal.len() + 64;
        }
        self.journal.push((change, clause.counted()));
    }

    /// Whether rolling back may have to bring a clause back.
    #[inline(always)]
    fn may_revive(&self, clause: &Clause) -> bool {
        self.open.last().is_some_and(|start| clause.born <= start.generation)
    }
}

impl Database {
    pub fn begin_transaction(&mut self) {
        let journal_length = self.transactions.journal.len();
        let start = Start { generation: self.generation, journal_length, tidy_at: 0 };
        self.transactions.open.push(start);
    }

    /// Ends the innermost transaction. Its changes become those of the next, or final.
    pub fn commit_transaction(&mut self) {
        for (change, clause) in self.end_transaction() {
            if change == Change::Erased && !self.transactions.may_revive(&clause) {
                self.unlink(&clause);
            } else {
                self.transactions.note(change, &clause);
            }
        }
    }

    /// Ends the innermost transaction, and undoes its changes.
    pub fn roll_back_transaction(&mut self) {
        for (change, clause) in self.end_transaction().into_iter().rev() {
            if change == Change::Added {
                self.erase(&clause, false);
            } else if !clause.is_unlinked() {
                self.advance(self.owner(&clause));
                clause.store().revive(&clause);
            }
        }
    }

    fn end_transaction(&mut self) -> Vec<(Change, ClauseRef)> {
        let start = self.transactions.open.pop().expect("a transaction is open");
        self.transactions.journal.split_off(start.journal_length)
    }

    /// Starts the generation in which the clauses of `predicate` change.
    #[inline(always)]
    fn advance(&mut self, predicate: Predicate) {
        self.generation += 1;
        predicate.changed_at.set(self.generation);
        predicate.selection.forget(&mut self.garbage);
    }

    /// Adds a clause that is born in the next generation.
    #[inline]
    pub(super) fn add(&mut self, clause: &Clause, can_be_undone: bool) {
        self.advance(self.owner(clause));
        self.bytes += clause.bytes();
        self.garbage.age(clause.bytes());
        clause.store().add(clause, &mut self.garbage);
        if can_be_undone {
            self.transactions.note(Change::Added, clause);
        }
    }

    /// Removes a clause, and says whether it was still there.
    #[inline]
    pub(super) fn erase(&mut self, clause: &Clause, can_be_undone: bool) -> bool {
        if !clause.is_alive() {
            return false;
        }
        self.advance(self.owner(clause));
        clause.store().kill(clause, self.generation);
        if can_be_undone && self.transactions.may_revive(clause) {
            self.transactions.note(Change::Erased, clause);
        } else {
            self.unlink(clause);
        }
        true
    }

    /// Removes every clause of a predicate for good.
    pub(super) fn erase_all(&mut self, predicate: Predicate) {
        self.advance(predicate);
        let store = predicate.clauses();
        for clause in store.linked() {
            if clause.is_alive() {
                clause.kill(self.generation);
            }
            clause.mark_unlinked();
            self.let_go(clause);
        }
        if predicate.has_store() {
            store.clear(&mut self.garbage);
        }
    }

    #[inline]
    fn unlink(&mut self, clause: &Clause) {
        if !clause.is_unlinked() {
            clause.store().unlink(clause, &mut self.garbage);
            self.let_go(clause);
        }
    }

    #[inline]
    fn let_go(&mut self, clause: &Clause) {
        self.bytes = self.bytes.saturating_sub(clause.bytes());
        if clause.has_reference.load(Relaxed) {
            self.references.remove(&clause.born);
        }
        self.garbage.add_clause(clause.counted());
    }
}
