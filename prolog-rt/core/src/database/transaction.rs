//! Changes to clauses, and groups of them that can be undone.
//!
//! Each change makes a generation. In a transaction an erased clause stays linked, so that rolling
//! back only has to revive it, and what the transaction has added is erased again.

use super::{Clause, ClauseRef, Database, Predicate};

/// The open transactions of an engine.
#[derive(Default)]
pub struct Transactions {
    /// Innermost last.
    open: Vec<Start>,
    /// The clauses that they have added or erased, oldest change first.
    journal: Vec<(Change, ClauseRef)>,
    /// Whether they also cover static predicates and those of the library.
    pub(super) cover_loading: bool,
}

#[derive(Clone, Copy)]
struct Start {
    generation: u64,
    view: u64,
    journal_length: usize,
    /// The length at which to drop the additions that it has erased again.
    tidy_at: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Change {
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

    fn remove(&mut self, position: usize) -> (Change, ClauseRef) {
        let later = self.open.iter_mut().filter(|start| start.journal_length > position);
        later.for_each(|start| start.journal_length -= 1);
        self.journal.remove(position)
    }

    /// Whether rolling back may have to bring a clause back.
    #[inline(always)]
    fn may_revive(&self, clause: &Clause) -> bool {
        self.open.last().is_some_and(|start| {
            // A load may erase clauses that have only just been decoded from the image.
            self.cover_loading
                || clause.born <= if clause.is_shared() { start.view } else { start.generation }
        })
    }
}

impl Database {
    pub fn begin_transaction(&mut self) {
        let journal_length = self.transactions.journal.len();
        let start =
            Start { generation: self.generation, view: self.view, journal_length, tidy_at: 0 };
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
                self.advance(&clause);
                clause.store().revive(&clause);
            }
        }
    }

    fn end_transaction(&mut self) -> Vec<(Change, ClauseRef)> {
        let start = self.transactions.open.pop().expect("a transaction is open");
        self.transactions.journal.split_off(start.journal_length)
    }

    /// Drops what has been made of the clauses of a predicate, which change.
    #[inline(always)]
    pub(super) fn note_change(&mut self, predicate: Predicate) {
        self.note_change_of(predicate, None);
    }

    /// The same, given the clause if only one changes.
    #[inline(always)]
    fn note_change_of(&mut self, predicate: Predicate, clause: Option<&Clause>) {
        self.generation += 1;
        predicate.changed_at.set(self.generation);
        predicate.selection.forget(&mut self.ledger.garbage);
        if predicate.watch_bit.get() != 0 {
            self.stamp_change(predicate, clause);
        }
    }

    /// Starts the generation in which a clause comes or goes, and gives it.
    #[inline(always)]
    fn advance(&mut self, clause: &Clause) -> u64 {
        self.note_change_of(self.owner(clause), Some(clause));
        if clause.store().is_shared() {
            self.advance_view(Some(clause.store()))
        } else {
            self.generation
        }
    }

    /// Adds a new clause that is born in the next generation of its store.
    #[inline(always)]
    pub(super) fn add(&mut self, clause: &Clause, can_be_undone: bool) {
        self.advance(clause);
        match self.member.as_ref().filter(|_| clause.store().is_shared()) {
            None => self.ledger.link(clause),
            Some(member) => {
                clause.share();
                member.with_ledger(&mut |ledger| ledger.link(clause));
            }
        }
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
        let generation = self.advance(clause);
        clause.store().kill(clause, generation);
        if can_be_undone && self.transactions.may_revive(clause) {
            self.transactions.note(Change::Erased, clause);
        } else {
            self.unlink(clause);
        }
        true
    }

    /// Removes every clause of a predicate for good.
    pub(super) fn erase_all(&mut self, predicate: Predicate) {
        let store = predicate.clauses();
        if store.is_shared() {
            return self.erase_all_shared(predicate);
        }
        self.note_change(predicate);
        for clause in store.linked() {
            if clause.is_alive() {
                clause.kill(self.generation);
            }
            clause.mark_unlinked();
            self.ledger.let_go(clause);
        }
        if predicate.has_store() {
            store.clear(&mut self.ledger.garbage);
        }
    }

    /// Other threads may still read them, so they go one by one, and out of the journal.
    #[cold]
    fn erase_all_shared(&mut self, predicate: Predicate) {
        self.clauses(predicate).iter().for_each(|clause| _ = self.erase(clause, false));
        for position in (0..self.transactions.journal.len()).rev() {
            if std::ptr::eq(self.transactions.journal[position].1.store(), predicate.clauses()) {
                let (change, clause) = self.transactions.remove(position);
                (change == Change::Erased).then(|| self.unlink(&clause));
            }
        }
    }

    #[inline]
    fn unlink(&mut self, clause: &Clause) {
        match self.member.as_ref().filter(|_| clause.is_shared()) {
            None => self.ledger.unlink(clause),
            Some(member) => member.unlink_when_unseen(clause),
        }
    }
}
