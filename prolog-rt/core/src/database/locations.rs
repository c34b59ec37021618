//! Where clauses were read.
//!
//! A file is divided into pages of 256 lines. A clause keeps the number of its page and its line
//! there, which fit in the room that its flags leave.

use std::cell::OnceCell;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU8, AtomicU32};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;

use super::Clause;
use crate::term::Atom;

/// Where a clause starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Location {
    /// The name of the file that has its text.
    pub file: Atom,
    /// The name of the file that was loaded: the same, or one that includes it.
    pub source: Atom,
    /// Counted from 1.
    pub line: u32,
}

/// A [`Location`], or none.
#[derive(Default)]
pub(super) struct PackedLocation {
    /// Counted from 1.
    page: AtomicU32,
    line: AtomicU8,
}

impl PackedLocation {
    pub fn copy_from(&self, other: &PackedLocation) {
        self.line.store(other.line.load(Relaxed), Relaxed);
        self.page.store(other.page.load(Relaxed), Relaxed);
    }
}

impl Clause {
    /// Whether it was read from a file of the program.
    pub(crate) fn has_location(&self) -> bool {
        self.location.page.load(Relaxed) != 0
    }
}

/// The pages on which clauses have started. They last as long as any engine that shares them.
#[derive(Default)]
pub struct Locations(OnceCell<Arc<Mutex<Pages>>>);

#[derive(Default)]
struct Pages {
    starts: Vec<Location>,
    numbers: FxHashMap<Location, u32>,
}

impl Locations {
    fn pages(&self) -> MutexGuard<'_, Pages> {
        self.0.get_or_init(Arc::default).lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The same pages, for another thread.
    pub(super) fn share(&self) -> Locations {
        Locations(Arc::clone(self.0.get_or_init(Arc::default)).into())
    }

    /// Notes where a clause was read.
    pub fn set(&mut self, clause: &Clause, location: Location) {
        let (line, Pages { starts, numbers }) = (location.line as u8, &mut *self.pages());
        let start = Location { line: location.line - u32::from(line), ..location };
        let page = numbers.entry(start).or_insert_with(|| {
            starts.push(start);
            starts.len() as u32
        });
        clause.location.line.store(line, Relaxed);
        clause.location.page.store(*page, Relaxed);
    }

    /// Where a clause was read, unless it was asserted or is the library's.
    pub fn of(&self, clause: &Clause) -> Option<Location> {
        let (pages, PackedLocation { page, line }) = (self.pages(), &clause.location);
        let start = pages.starts[page.load(Relaxed).checked_sub(1)? as usize];
        Some(Location { line: start.line + u32::from(line.load(Relaxed)), ..start })
    }

    pub(super) fn for_each_atom(&self, visit: impl FnMut(Atom)) {
        self.pages().starts.iter().flat_map(|start| [start.file, start.source]).for_each(visit);
    }
}
