//! Global variables.
//!
//! A query keeps each value on its heap, in a frozen word of its own, so that reading costs no
//! copy and backtrackable assignment is ordinary trailing. Between queries the engine keeps the
//! values as records.

#![forbid(unsafe_code)]

use rustc_hash::FxHashMap;

use crate::machine::record::{self, Record};
use crate::machine::{Context, Fallible, HeapWord, traverse};
use crate::term::{Atom, Cell};

/// The global variables that a query has used.
#[derive(Default)]
pub struct Globals(FxHashMap<Atom, Global>);

#[derive(Clone, Copy)]
struct Global {
    /// A reference to the word that holds the value or [`Cell::UNSET`].
    word: Cell,
    /// Whether backtracking may write an earlier value to that word.
    may_be_trailed: bool,
}

impl Globals {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }

    pub fn names(&self) -> impl Iterator<Item = Atom> {
        self.0.keys().copied()
    }

    /// The references to the words, which are roots of the collector.
    pub(in crate::core) fn values(&self) -> impl Iterator<Item = &Cell> {
        self.0.values().map(|global| &global.word)
    }

    pub fn values_mut(&mut self) -> impl Iterator<Item = &mut Cell> {
        self.0.values_mut().map(|global| &mut global.word)
    }

    /// The word of a variable that this query has used, if it has a value.
    #[inline]
    pub fn word_with_value(&self, name: Atom) -> Option<HeapWord> {
        self.word(name).filter(|word| word.get() != Cell::UNSET)
    }

    /// The word of a variable that this query has used.
    #[inline]
    fn word(&self, name: Atom) -> Option<HeapWord> {
        self.0.get(&name).map(|global| HeapWord::of_variable(global.word))
    }
}

/// The values that earlier queries left.
pub(crate) type SavedGlobals = FxHashMap<Atom, Record>;

/// The value of a global variable, if it has one.
#[inline]
pub fn global(m: &mut Context, name: Atom) -> Fallible<Option<Cell>> {
    let word = match m.globals().word(name) {
        Some(word) => word,
        None if m.saved_globals().contains_key(&name) => {
            let value = saved_global(m, name)?;
            new_global_word(m, name, value, false)
        }
        None => return Ok(None),
    };
    Ok(Some(word.get()).filter(|&value| value != Cell::UNSET))
}

/// Sets a global variable until backtracking.
pub fn set_global(m: &mut Context, name: Atom, value: Cell) -> Fallible<()> {
    let word = match m.globals_mut().0.get_mut(&name) {
        Some(global) => {
            global.may_be_trailed = true;
            HeapWord::of_variable(global.word)
        }
        None => {
            let earlier = saved_global(m, name)?;
            new_global_word(m, name, earlier, true)
        }
    };
    word.assign(m, value);
    Ok(())
}

/// Sets a global variable for good, to `value` itself.
pub fn link_global(m: &mut Context, name: Atom, value: Cell) {
    match m.globals().0.get(&name) {
        Some(&Global { word, may_be_trailed: false }) => {
            HeapWord::of_variable(word).assign_permanently(m, value);
        }
        // The old word is left to the trail, so that undoing an earlier assignment shows nowhere.
        _ => _ = new_global_word(m, name, value, false),
    }
}

pub fn delete_global(m: &mut Context, name: Atom) {
    m.globals_mut().0.remove(&name);
    m.saved_globals_mut().remove(&name);
}

/// The names that may have a value, in a stable order.
pub fn global_names(m: &Context) -> Vec<Atom> {
    let saved = m.saved_globals().keys().copied();
    let mut names: Vec<Atom> = m.globals().names().chain(saved).collect();
    names.sort_unstable_by_key(|name| name.index());
    names.dedup();
    names
}

/// Takes over what other queries have assigned while this one was waiting.
pub(crate) fn refresh_globals(m: &mut Context) {
    for (name, Global { word, .. }) in m.globals().0.clone() {
        let own = HeapWord::of_variable(word).get();
        match saved_global(m, name) {
            Ok(new) if new == own => {}
            Ok(new)
                if new != Cell::UNSET && own != Cell::UNSET && traverse::is_variant(new, own) => {}
            Ok(new) => link_global(m, name, new),
            Err(_) => {}
        }
    }
}

/// A copy of the engine's value, or [`Cell::UNSET`].
fn saved_global(m: &mut Context, name: Atom) -> Fallible<Cell> {
    let Some(record) = m.saved_globals_mut().remove(&name) else {
        return Ok(Cell::UNSET);
    };
    let recalled = record::recall(m, &record);
    m.saved_globals_mut().insert(name, record);
    recalled
}

/// Hands the present values to the engine, for its other queries to see.
pub(crate) fn publish_globals(m: &mut Context) {
    for (name, Global { word, .. }) in m.globals().0.clone() {
        let value = HeapWord::of_variable(word).get();
        // A value that there is no room to copy is lost, and reading it raises an error.
        match (value != Cell::UNSET).then(|| record::record(m, value)) {
            Some(Ok(record)) => m.saved_globals_mut().insert(name, record),
            _ => m.saved_globals_mut().remove(&name),
        };
    }
}

#[cold]
fn new_global_word(m: &mut Context, name: Atom, value: Cell, may_be_trailed: bool) -> HeapWord {
    let word = m.new_var();
    HeapWord::of_variable(word).assign(m, value);
    m.freeze_heap();
    m.globals_mut().0.insert(name, Global { word, may_be_trailed });
    HeapWord::of_variable(word)
}
