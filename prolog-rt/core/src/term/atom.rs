//! Atoms and their text.

use std::fmt;
use std::hash::BuildHasher;
use std::ops::Deref;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

/// An interned name.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
#[repr(transparent)]
pub struct Atom(u32);

impl Atom {
    /// The atom at an index of the table.
    #[inline(always)]
    pub const fn from_index(index: u32) -> Atom {
        // A larger index would run into the arity of a functor.
        assert!(index as u64 <= super::cell::NAME_MASK, "there are not so many atoms");
        Atom(index)
    }

    /// The atom whose index a cell or a functor has held.
    #[inline(always)]
    pub(super) const fn in_word(index: u32) -> Atom {
        Atom(index)
    }

    /// Its index in the table.
    #[inline(always)]
    pub const fn index(self) -> u32 {
        self.0
    }
}

/// The text of an atom or a string. It borrows nothing, and is valid as long as a cell is.
#[derive(Clone, Copy)]
pub struct Text(*const str);

impl Text {
    /// # Safety
    /// `text` stays in place until the machine next collects or backtracks.
    pub unsafe fn new(text: &str) -> Text {
        Text(text)
    }
}

impl Deref for Text {
    type Target = str;

    #[inline(always)]
    fn deref(&self) -> &str {
        // SAFETY: the promise made to `Text::new`.
        unsafe { &*self.0 }
    }
}

impl fmt::Debug for Text {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&**self, formatter)
    }
}

/// Finds atoms by their text, which is stored elsewhere.
#[derive(Default)]
pub(crate) struct AtomIndex(HashTable<Atom>);

impl AtomIndex {
    pub fn find<'a>(&self, text: &str, text_of: impl Fn(Atom) -> &'a str) -> Option<Atom> {
        self.0.find(FxBuildHasher.hash_one(text), |&atom| text_of(atom) == text).copied()
    }

    pub fn insert<'a>(&mut self, atom: Atom, text_of: impl Fn(Atom) -> &'a str) {
        let hash = |atom: &Atom| FxBuildHasher.hash_one(text_of(*atom));
        self.0.insert_unique(hash(&atom), atom, hash);
    }
}
