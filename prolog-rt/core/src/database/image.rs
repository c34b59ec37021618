//! The predicates of a translated program, which enter the database when they are first used.

use super::{Location, Predicate, update::split_clause};
use crate::machine::{Fallible, Machine};

impl Machine {
    /// Predicate `index` of the program.
    #[inline(always)]
    pub fn linked_predicate(&mut self, index: u32) -> Predicate {
        match self.engine.shared.database.linked.get(index as usize) {
            Some(&Some(predicate)) => predicate,
            _ => self.link(index),
        }
    }

    #[cold]
    #[inline(never)]
    fn link(&mut self, index: u32) -> Predicate {
        let program = self.engine.program;
        let linked = program.predicate(index);
        let mut predicate = self.predicate(linked.module, linked.functor);
        if linked.clauses.is_some() {
            // Compiled callers have qualified the arguments and are bound to this very definition,
            // so they get an entry that no declaration reaches.
            let named = predicate;
            predicate = Predicate::new(linked.module, linked.functor, None, Some(index));
            predicate.shares_clauses_with.set(Some(named));
            self.engine.shared.database.predicates.push(predicate);
        }
        let table = &mut self.engine.shared.database.linked;
        table.resize(program.predicate_count() as usize, None);
        table[index as usize] = Some(predicate);
        predicate
    }

    /// The predicate that holds the clauses of `predicate`, after decoding any from the image.
    #[inline]
    pub fn with_clauses(&mut self, predicate: Predicate) -> Fallible<Predicate> {
        let Some(index) = predicate.image.get() else {
            return Ok(predicate);
        };
        let holder = predicate.shares_clauses_with.get();
        let holder = holder.filter(|named| named.image.get() == Some(index)).unwrap_or(predicate);
        if holder.clause_count() == 0 {
            self.decode_clauses(holder, index)
                .inspect_err(|_| self.engine.shared.database.erase_all(holder))?;
        }
        Ok(holder)
    }

    #[cold]
    fn decode_clauses(&mut self, predicate: Predicate, index: u32) -> Fallible<()> {
        for term in self.engine.program.predicate(index).clauses.unwrap_or_default() {
            let heap_top = self.heap_top;
            let (head, body) = split_clause(self.build_image_term(term, &[])?);
            let body = self.convert_body(body)?;
            let clause = self.new_clause(predicate, [head, body], false)?;
            if let Some((file, source, line)) = self.engine.program.clause_location(term) {
                self.engine.shared.database.locations.set(&clause, Location { file, source, line });
            }
            self.engine.shared.database.add(&clause, false);
            self.heap_top = heap_top;
        }
        Ok(())
    }

    /// Where the first clause of a predicate was read.
    pub(crate) fn location_of_predicate(&self, predicate: Predicate) -> Option<Location> {
        let Some(index) = predicate.image.get() else {
            return self
                .engine
                .shared
                .database
                .locations
                .of(predicate.clauses().linked().next()?);
        };
        let first = self.engine.program.predicate(index).clauses?.start;
        let (file, source, line) = self.engine.program.clause_location(first)?;
        Some(Location { file, source, line })
    }

    /// Gives every static predicate of the program an entry.
    pub fn list_image_predicates(&mut self) {
        let program = self.engine.program;
        for linked in (0..program.predicate_count()).map(|index| program.predicate(index)) {
            self.known_predicate(linked.module, linked.functor);
        }
    }
}
