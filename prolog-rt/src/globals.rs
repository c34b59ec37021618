//! Global variables.
//!
//! A query keeps each value on its heap, in a frozen word of its own, so that reading costs no
//! copy and backtrackable assignment is ordinary trailing. Between queries the engine keeps the
//! values as records.

use rustc_hash::FxHashMap;

use crate::machine::{Fallible, Machine};
use crate::record::Record;
use crate::term::{Atom, Cell};

/// For each global variable of a query, a reference to the word that holds its value or
/// [`Cell::UNSET`].
pub(crate) type Globals = FxHashMap<Atom, Cell>;

/// The values that earlier queries left.
pub(crate) type SavedGlobals = FxHashMap<Atom, Record>;

impl Machine {
    /// The value of a global variable, if it has one.
    #[inline]
    pub(crate) fn global(&mut self, name: Atom) -> Fallible<Option<Cell>> {
        let word = match self.globals.get(&name) {
            Some(word) => word.address(),
            None if self.engine.saved_globals.contains_key(&name) => self.new_global_word(name)?,
            None => return Ok(None),
        };
        // SAFETY: the word is a root of the collector.
        Ok(Some(unsafe { *word }).filter(|&value| value != Cell::UNSET))
    }

    /// Sets a global variable until backtracking.
    pub(crate) fn set_global(&mut self, name: Atom, value: Cell) -> Fallible<()> {
        let word = self.global_word(name)?;
        // SAFETY: the word is on the heap.
        unsafe { self.assign(word, value) };
        Ok(())
    }

    /// Sets a global variable for good, to `value` itself.
    pub(crate) fn link_global(&mut self, name: Atom, value: Cell) -> Fallible<()> {
        let word = self.global_word(name)?;
        // SAFETY: the word is on the heap.
        unsafe { self.assign_permanently(word, value) };
        Ok(())
    }

    pub(crate) fn delete_global(&mut self, name: Atom) {
        self.globals.remove(&name);
        self.engine.saved_globals.remove(&name);
    }

    /// The names that may have a value, in a stable order.
    pub(crate) fn global_names(&self) -> Vec<Atom> {
        let saved = self.engine.saved_globals.keys();
        let mut names: Vec<Atom> = self.globals.keys().chain(saved).copied().collect();
        names.sort_unstable_by_key(|name| name.index());
        names.dedup();
        names
    }

    /// Ends a query: undoes its backtrackable assignments and hands the values to the engine.
    pub(crate) fn save_globals(&mut self) {
        if self.globals.is_empty() {
            return;
        }
        // SAFETY: the trail starts there.
        unsafe { self.untrail(self.memory.trail.start) };
        self.publish_globals();
        self.globals.clear();
    }

    /// Takes over what other queries have assigned while this one was suspended.
    pub(crate) fn refresh_globals(&mut self) {
        for (name, word) in self.globals.clone() {
            // SAFETY: the word is a root of the collector.
            let own = unsafe { *word.address() };
            match self.saved_global(name) {
                Ok(new) if new == own => {}
                Ok(new)
                    if new != Cell::UNSET && own != Cell::UNSET && self.is_variant(new, own) => {}
                // SAFETY: the word is on the heap.
                Ok(new) => unsafe { self.assign_permanently(word.address(), new) },
                Err(_) => {}
            }
        }
    }

    /// A copy of the engine's value, or [`Cell::UNSET`].
    fn saved_global(&mut self, name: Atom) -> Fallible<Cell> {
        let Some(record) = self.engine.saved_globals.remove(&name) else {
            return Ok(Cell::UNSET);
        };
        let recalled = self.recall(&record);
        self.engine.saved_globals.insert(name, record);
        recalled
    }

    /// Hands the present values to the engine, for its other queries to see.
    pub(crate) fn publish_globals(&mut self) {
        for (name, word) in self.globals.clone() {
            // SAFETY: the word is a root of the collector.
            let value = unsafe { *word.address() };
            // A value that there is no room to copy is lost, and reading it raises an error.
            match (value != Cell::UNSET).then(|| self.record(value)) {
                Some(Ok(record)) => self.engine.saved_globals.insert(name, record),
                _ => self.engine.saved_globals.remove(&name),
            };
        }
    }

    #[inline]
    fn global_word(&mut self, name: Atom) -> Fallible<*mut Cell> {
        match self.globals.get(&name) {
            Some(word) => Ok(word.address()),
            None => self.new_global_word(name),
        }
    }

    #[cold]
    fn new_global_word(&mut self, name: Atom) -> Fallible<*mut Cell> {
        let value = self.saved_global(name)?;
        let word = self.new_var();
        // SAFETY: the word has just been allocated.
        unsafe { word.address().write(value) };
        self.freeze_heap();
        self.globals.insert(name, word);
        Ok(word.address())
    }
}
