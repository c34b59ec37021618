//! The atoms of an engine, which it may share with other threads.
//!
//! Indexes run through the runtime's known atoms, then the program's, then those that have
//! been made. The first two groups are static and shared by every engine of the program.

use std::cmp::Ordering;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use super::made_atoms::{MadeAtoms, RetiredAtoms};
use super::{Atom, StaticAtoms, Text, char_index};

/// The least that the made atoms grow by before those that nothing holds are looked for.
pub(crate) const LEAST_ATOM_GROWTH_BYTES: usize = 1 << 20;

/// How many atoms keep their [index](char_index).
const MOST_COUNTED: usize = 16;

pub struct AtomTable {
    fixed: &'static StaticAtoms,
    first_made: u32,
    made: Arc<MadeAtoms>,
    /// If other threads share the table, the last [search](super::made_atoms) that this one has
    /// contributed to.
    stamp: Option<u64>,
    /// The size at which to look for atoms that nothing holds.
    pub due_bytes: usize,
    /// Whether none may be reclaimed, because the translator may name any atom met so far.
    pub keeps_all: bool,
    /// The long atoms whose characters were counted last, newest first, with their indexes.
    counted: Vec<(Atom, Box<[u64]>)>,
}

impl AtomTable {
    pub fn new(fixed: &'static StaticAtoms) -> AtomTable {
        AtomTable {
            fixed,
            first_made: fixed.count(),
            made: Arc::default(),
            stamp: None,
            due_bytes: LEAST_ATOM_GROWTH_BYTES,
            keeps_all: false,
            counted: Vec::new(),
        }
    }

    /// The same atoms for another thread. From now on they are reclaimed by searches.
    pub fn share(&mut self) -> AtomTable {
        if !self.is_shared() {
            self.stamp = Some(0);
            self.set_search_bytes(self.due_bytes);
        }
        self.due_bytes = usize::MAX;
        AtomTable { made: Arc::clone(&self.made), counted: Vec::new(), ..*self }
    }

    #[inline(always)]
    pub fn is_shared(&self) -> bool {
        self.stamp.is_some()
    }

    pub fn intern(&mut self, text: &str) -> Atom {
        let made = || Atom::from_index(self.first_made + self.made.intern(text, self.stamp));
        self.fixed.find(text).unwrap_or_else(made)
    }

    /// Has an atom that has come from another thread outlast a search that this one has answered.
    pub fn stamp(&self, atom: Atom) {
        if let (Some(stamp), Some(position)) =
            (self.stamp, atom.index().checked_sub(self.first_made))
        {
            self.made.stamp(position, stamp);
        }
    }

    /// The [index](char_index) of an atom's text. Asking again costs nothing, even in a loop that
    /// goes through several atoms side by side.
    #[inline]
    pub fn char_index(&mut self, atom: Atom) -> &[u64] {
        let known = self.counted.iter().position(|entry| entry.0 == atom);
        let place = known.unwrap_or_else(|| {
            let index = char_index::index_of(&self.text(atom)).collect();
            self.counted.truncate(MOST_COUNTED - 1);
            self.counted.insert(0, (atom, index));
            0
        });
        &self.counted[place].1
    }

    /// The number of atoms.
    pub fn count(&self) -> usize {
        self.first_made as usize + self.made.count()
    }

    /// The index of every atom that this thread has met is below this.
    pub fn index_bound(&self) -> usize {
        self.first_made as usize + self.made.bound()
    }

    /// About what the made atoms take.
    #[inline(always)]
    pub fn bytes(&self) -> usize {
        self.made.bytes()
    }

    /// Whether enough atoms have been made to look for those that nothing holds.
    #[inline(always)]
    pub fn is_due(&self) -> bool {
        self.bytes() >= self.due_bytes
    }

    /// How many atoms have ever been made.
    #[inline(always)]
    pub fn next_serial(&self) -> u64 {
        self.made.next_serial()
    }

    /// Passes on to the other threads that atoms are due.
    pub fn ask_for_search(&mut self) {
        self.due_bytes = usize::MAX;
        self.set_search_bytes(0);
    }

    /// Whether the threads that share the table have made enough atoms for a search.
    #[inline]
    pub fn needs_search(&self) -> bool {
        self.bytes() >= self.made.search_bytes.load(Relaxed)
    }

    pub fn set_search_bytes(&self, bytes: usize) {
        self.made.search_bytes.store(bytes, Relaxed);
    }

    /// Notes that this thread has told a search which atoms it holds.
    pub fn note_contribution(&mut self, search: u64) {
        (self.stamp, self.counted) = (Some(search), Vec::new());
    }

    /// Gives up the atoms from `first_serial` on that are not held. Returns the size at which to
    /// look again, which is in proportion to the `words_read` this time.
    ///
    /// # Safety
    /// No thread uses any of them again, unless it finds it by its text. If there are several, this
    /// one has contributed to the search that is ending.
    pub unsafe fn retain(
        &mut self,
        first_serial: u64,
        is_held: &dyn Fn(Atom) -> bool,
        words_read: usize,
    ) -> usize {
        self.counted.clear();
        let is_held = |position| is_held(Atom::from_index(self.first_made + position));
        // SAFETY: the caller's promise.
        unsafe { self.made.retain(first_serial, is_held, self.stamp) };
        let work = self.bytes() + words_read * size_of::<u64>() + self.made.bound();
        self.bytes() + work.max(LEAST_ATOM_GROWTH_BYTES)
    }

    /// What searches have given up, and is to be freed once no thread can be looking at it.
    pub fn take_retired(&self) -> RetiredAtoms {
        self.made.take_retired()
    }

    /// # Safety
    /// They are this table's, and every thread has been outside a lookup since they were taken.
    pub unsafe fn free_retired(&self, retired: RetiredAtoms) {
        // SAFETY: the caller's promise.
        unsafe { self.made.free_retired(retired) };
    }

    /// The order of two atoms' texts.
    #[inline]
    pub fn compare(&self, left: Atom, right: Atom) -> Ordering {
        let bytes = |atom: Atom| match atom.index().checked_sub(self.first_made) {
            Some(position) => self.made.text(position).as_bytes(),
            None => self.fixed.bytes(atom),
        };
        // Names are short and differ early, so this beats a call of `memcmp`.
        bytes(left).iter().cmp(bytes(right))
    }

    #[inline]
    pub fn text(&self, atom: Atom) -> Text {
        let text = match atom.index().checked_sub(self.first_made) {
            Some(position) => self.made.text(position),
            None => self.fixed.text(atom),
        };
        // SAFETY: the text is static, or kept while the atom is in use.
        unsafe { Text::new(text) }
    }
}
