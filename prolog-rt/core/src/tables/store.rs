//! The complete tables of an engine.

use std::cell::Cell as Slot;
use std::rc::Rc;

use hashbrown::HashTable;

use super::conditions::{Condition, Conditions};
use super::index::widen;
use super::reads::Reads;
use super::sorted::{Pattern, SortedCalls};
use crate::database::Database;
use crate::machine::variant::{Variant, Variants};
use crate::term::Atom;

/// A call with all its answers.
pub struct Table {
    /// Its module and its goal.
    pub call: Box<Variant>,
    pub hash: u32,
    pub answers: Variants,
    /// The answers that are undefined.
    pub conditions: Option<Box<Conditions>>,
    /// What it follows, if it is incremental.
    pub(crate) reads: Option<Rc<Reads>>,
    /// Its share of the size of those.
    pub(crate) reads_bytes: u32,
    /// The epoch of the database in which it was made.
    pub(crate) epoch: Slot<u32>,
    /// Whether the engine has it. If not, only calls that are going through its answers do.
    pub is_stored: Slot<bool>,
}

impl Table {
    fn bytes(&self) -> usize {
        const ALLOCATOR_OVERHEAD: usize = 64;
        let conditions =
            self.all_conditions().map(|it| ALLOCATOR_OVERHEAD + 2 * size_of_val(&*it.terms));
        size_of::<Table>()
            + ALLOCATOR_OVERHEAD
            + size_of_val(&*self.call)
            + self.answers.bytes()
            + self.reads_bytes as usize
            + conditions.sum::<usize>()
    }

    /// Whether a fact that it rests on has changed.
    #[inline]
    pub fn is_outdated(&self, database: &Database) -> bool {
        match &self.reads {
            Some(reads) => reads.is_outdated(database),
            None => self.epoch.get() != database.table_epoch,
        }
    }

    fn all_conditions(&self) -> impl Iterator<Item = &Condition> {
        self.conditions.iter().flat_map(|it| it.values().flatten())
    }

    #[inline(always)]
    pub fn is_undefined(&self, answer: usize) -> bool {
        self.conditions.as_ref().is_some_and(|it| it.contains_key(&answer))
    }

    pub fn for_each_atom(&self, mut visit: impl FnMut(Atom)) {
        self.call.for_each_atom(&mut visit);
        self.all_conditions().for_each(|it| it.terms.for_each_atom(&mut visit));
        self.answers.for_each_atom(visit);
    }
}

/// The tabling part of an engine.
#[derive(Default)]
pub struct Tables {
    complete: HashTable<Rc<Table>>,
    /// The same tables, once one has been looked for by a goal that need not be its variant.
    sorted: Option<SortedCalls>,
    bytes: usize,
    /// The epoch of the database at the last call.
    epoch: u32,
}

impl Tables {
    pub fn bytes(&self) -> usize {
        self.bytes
    }

    /// The table for a call, unless it is missing or out of date.
    #[inline]
    pub fn find(&mut self, hash: u32, call: &Variant, database: &Database) -> Option<Rc<Table>> {
        self.epoch = database.table_epoch;
        let is_wanted = |table: &Rc<Table>| table.hash == hash && table.call.starts_with(call);
        let table = self.complete.find(widen(hash), is_wanted)?;
        if table.is_outdated(database) {
            self.remove(hash, call);
            return None;
        }
        Some(Rc::clone(table))
    }

    pub fn insert(&mut self, table: Rc<Table>) {
        // A query that Rust ran in the middle of the evaluation may have made the same table.
        self.remove(table.hash, &table.call);
        self.bytes += table.bytes();
        if let Some(sorted) = &mut self.sorted {
            sorted.insert(&table);
            self.bytes += SortedCalls::bytes_for(&table);
        }
        table.is_stored.set(true);
        table.epoch.set(self.epoch);
        self.complete.insert_unique(widen(table.hash), table, |table| widen(table.hash));
    }

    pub fn remove(&mut self, hash: u32, call: &Variant) {
        let is_wanted = |table: &Rc<Table>| table.hash == hash && *table.call == *call;
        if let Ok(entry) = self.complete.find_entry(widen(hash), is_wanted) {
            let (table, _) = entry.remove();
            table.is_stored.set(false);
            self.bytes -= table.bytes();
            if let Some(sorted) = &mut self.sorted {
                sorted.remove(&table);
                self.bytes -= SortedCalls::bytes_for(&table);
            }
        }
    }

    /// The tables whose calls may unify with a goal. Few others are among them.
    pub fn candidates(&mut self, pattern: &Pattern) -> Vec<Rc<Table>> {
        let sorted = self.sorted.get_or_insert_with(|| {
            let mut sorted = SortedCalls::default();
            for table in &self.complete {
                sorted.insert(table);
                self.bytes += SortedCalls::bytes_for(table);
            }
            sorted
        });
        sorted.search(pattern)
    }

    /// Frees what would be made again if it were needed: outdated tables, and the sorted calls.
    pub(crate) fn shrink(&mut self, database: &Database) {
        if self.sorted.take().is_some() {
            self.bytes -= self.complete.iter().map(|it| SortedCalls::bytes_for(it)).sum::<usize>();
        }
        for table in Vec::from_iter(self.complete.iter().cloned()) {
            if table.is_outdated(database) {
                self.remove(table.hash, &table.call);
            }
        }
    }

    pub fn clear(&mut self) {
        std::mem::take(&mut self.complete).into_iter().for_each(|it| it.is_stored.set(false));
        (self.sorted, self.bytes) = (None, 0);
    }

    /// Shows `visit` every atom in a table, some more than once.
    pub fn for_each_atom(&self, visit: &mut dyn FnMut(Atom)) {
        self.complete.iter().for_each(|table| table.for_each_atom(&mut *visit));
        Reads::for_each_atom(self.complete.iter().filter_map(|it| it.reads.as_deref()), visit);
    }
}
