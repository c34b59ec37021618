//! Where clauses were read.
//!
//! A file is divided into pages of 256 lines. A clause keeps the number of its page and its line
//! there, which fit in the room that its flags leave.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU8, AtomicU32};

use rustc_hash::FxHashMap;

use super::Clause;
use crate::term::Atom;

/// Where a clause starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Location {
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

/// The pages on which clauses have started. They last as long as the engine.
#[derive(Default)]
pub(crate) struct Locations {
    starts: Vec<Location>,
    numbers: FxHashMap<Location, u32>,
}

impl Locations {
    /// Notes where a clause was read.
    pub fn set(&mut self, clause: &Clause, location: Location) {
        let line = location.line as u8;
        let start = Location { line: location.line - u32::from(line), ..location };
        let page = self.numbers.entry(start).or_insert_with(|| {
            self.starts.push(start);
            self.starts.len() as u32
        });
        clause.location.line.store(line, Relaxed);
        clause.location.page.store(*page, Relaxed);
    }

    /// Where a clause was read, unless it was asserted or is the library's.
    pub fn of(&self, clause: &Clause) -> Option<Location> {
        let PackedLocation { page, line } = &clause.location;
        let start = self.starts[page.load(Relaxed).checked_sub(1)? as usize];
        Some(Location { line: start.line + u32::from(line.load(Relaxed)), ..start })
    }

    pub(super) fn for_each_atom(&self, visit: impl FnMut(Atom)) {
        self.starts.iter().flat_map(|start| [start.file, start.source]).for_each(visit);
    }
}
