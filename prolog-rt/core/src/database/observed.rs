//! The changes that a program makes to clauses, of which an observer is told.

use super::{Addition, Clause, ClauseRef};
use crate::machine::{Event, Fallible, Machine, Outcome};
use crate::term::{Cell, known};

impl Machine {
    /// Adds a clause as `assertz/1` or `asserta/1` does.
    #[inline(always)]
    pub fn assert_clause(&mut self, clause: Cell, addition: Addition) -> Fallible<ClauseRef> {
        let added = self.add_clause(known::USER, clause, addition)?;
        if self.observer().is_some() {
            let (predicate, is_first) = (added.key(), addition == Addition::First);
            self.announce(Event::Asserted { predicate, number: added.born, clause, is_first })?;
        }
        Ok(added)
    }

    /// Removes a clause as `retract/1` does, and says whether it was still there.
    #[inline(always)]
    pub fn retract_clause(&mut self, clause: &Clause) -> Outcome {
        if self.observer().is_some() {
            self.announce_erasure(clause)?;
        }
        Ok(self.erase_clause(clause))
    }

    #[cold]
    fn announce_erasure(&mut self, erased: &Clause) -> Fallible<()> {
        if !erased.is_alive() {
            return Ok(());
        }
        let parts = erased.terms(self)?;
        let (predicate, number) = (erased.key(), erased.born);
        let clause = self.new_compound(known::NECK, &parts);
        self.announce(Event::Erased { predicate, number, clause })
    }
}
