//! Atoms and their table.
//!
//! Indexes run through the runtime's known atoms, then the program's, then those that the engine
//! has made. The first two groups are static and shared by every engine of the program.

use std::cmp::Ordering;
use std::fmt;
use std::hash::BuildHasher;
use std::ops::Deref;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::StaticAtoms;

/// An interned name.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
#[repr(transparent)]
pub struct Atom(u32);

impl Atom {
    /// The atom at an index of the table.
    #[inline(always)]
    pub const fn from_index(index: u32) -> Atom {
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
pub(crate) struct Text(*const str);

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

/// What an atom takes in the table and the allocator, besides its text.
const ATOM_OVERHEAD_BYTES: usize = 48;

/// The least that the made atoms grow by before those that nothing holds are looked for.
const LEAST_GROWTH_BYTES: usize = 1 << 20;

/// The atoms of one engine.
pub(crate) struct AtomTable {
    shared: &'static StaticAtoms,
    first_made: u32,
    made: Vec<Box<str>>,
    index: AtomIndex,
    /// For each made atom, how many had been made before it.
    serials: Vec<u64>,
    next_serial: u64,
    /// The made atoms that have been reclaimed, for reuse.
    free: Vec<Atom>,
    bytes: usize,
    /// The size at which to look for atoms that nothing holds.
    pub due_bytes: usize,
    /// Whether none may be reclaimed, because the translator may name any atom met so far.
    pub keeps_all: bool,
    /// The atoms whose characters were counted last, newest first, and the counts.
    counted: [Option<(Atom, usize)>; 4],
}

impl AtomTable {
    pub fn new(shared: &'static StaticAtoms) -> AtomTable {
        let first_made = shared.count();
        AtomTable {
            shared,
            first_made,
            made: Vec::new(),
            index: AtomIndex::default(),
            serials: Vec::new(),
            next_serial: 0,
            free: Vec::new(),
            bytes: 0,
            due_bytes: LEAST_GROWTH_BYTES,
            keeps_all: false,
            counted: [None; 4],
        }
    }

    pub fn intern(&mut self, text: &str) -> Atom {
        if let Some(atom) = self.shared.find(text) {
            return atom;
        }
        let first_made = self.first_made;
        let position = |atom: Atom| (atom.0 - first_made) as usize;
        if let Some(atom) = self.index.find(text, |atom| &self.made[position(atom)]) {
            return atom;
        }
        let atom = self.free.pop().unwrap_or_else(|| {
            self.made.push(Box::default());
            self.serials.push(0);
            Atom(first_made + self.made.len() as u32 - 1)
        });
        self.made[position(atom)] = text.into();
        self.serials[position(atom)] = self.next_serial;
        self.next_serial += 1;
        self.bytes += text.len() + ATOM_OVERHEAD_BYTES;
        self.index.insert(atom, |atom| &self.made[position(atom)]);
        atom
    }

    /// The number of characters in an atom. Asking again costs nothing, even in a loop that goes
    /// through a few atoms side by side.
    pub fn char_count(&mut self, atom: Atom) -> usize {
        if let Some(&(_, count)) = self.counted.iter().flatten().find(|entry| entry.0 == atom) {
            return count;
        }
        let count = self.text(atom).chars().count();
        self.counted.rotate_right(1);
        self.counted[0] = Some((atom, count));
        count
    }

    /// The number of atoms.
    pub fn count(&self) -> usize {
        self.index_bound() - self.free.len()
    }

    /// Every atom's index is below this.
    pub fn index_bound(&self) -> usize {
        self.first_made as usize + self.made.len()
    }

    /// About what the made atoms take.
    pub fn bytes(&self) -> usize {
        self.bytes
    }

    /// Whether enough atoms have been made to look for those that nothing holds.
    #[inline]
    pub fn is_due(&self) -> bool {
        self.bytes >= self.due_bytes
    }

    /// How many atoms have ever been made.
    pub fn next_serial(&self) -> u64 {
        self.next_serial
    }

    /// Frees the atoms from `first_serial` on that are not held. The next search is put off in
    /// proportion to the `words_read` by this one.
    pub fn retain(&mut self, first_serial: u64, is_held: &dyn Fn(Atom) -> bool, words_read: usize) {
        self.counted.fill(None);
        self.index.0.retain(|&mut atom| {
            let position = (atom.0 - self.first_made) as usize;
            let held = self.serials[position] < first_serial || is_held(atom);
            if !held {
                let text = std::mem::take(&mut self.made[position]);
                self.bytes -= text.len() + ATOM_OVERHEAD_BYTES;
                self.free.push(atom);
            }
            held
        });
        let work = self.bytes + words_read * size_of::<u64>() + self.made.len();
        self.due_bytes = self.bytes + work.max(LEAST_GROWTH_BYTES);
    }

    /// The order of two atoms' texts.
    #[inline]
    pub fn compare(&self, left: Atom, right: Atom) -> Ordering {
        let bytes = |atom: Atom| match atom.0.checked_sub(self.first_made) {
            Some(position) => self.made[position as usize].as_bytes(),
            None => self.shared.bytes(atom),
        };
        // Names are short and differ early, so this beats a call of `memcmp`.
        bytes(left).iter().cmp(bytes(right))
    }

    #[inline]
    pub fn text(&self, atom: Atom) -> Text {
        let text = match atom.0.checked_sub(self.first_made) {
            Some(position) => &self.made[position as usize],
            None => self.shared.text(atom),
        };
        // SAFETY: the text is static, or boxed and kept while the atom is in use.
        unsafe { Text::new(text) }
    }
}
