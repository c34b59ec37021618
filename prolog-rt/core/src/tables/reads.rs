//! What incremental tables have read, and whether that has changed.
//!
//! The tables of a component share one [`Reads`], which leads to those of the complete tables that
//! they have called. Nothing is looked at when a fact changes, but only when a table is next called.

use std::cell::Cell as Slot;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use crate::database::{CallPart, Database};
use crate::term::{Atom, Cell};

/// A component that has made calls with more parts than this follows whole predicates.
const MOST_PARTS: usize = 1 << 18;

/// The calls that have been made on behalf of some tables.
#[derive(Default)]
pub struct Reads {
    /// The bits of the watched predicates that were called, directly or not.
    bits: u64,
    /// Those of the predicates whose calls are not among the parts.
    whole: u64,
    parts: Vec<CallPart>,
    sources: Vec<Rc<Reads>>,
    /// The last generation in which all of it is known to hold.
    checked_at: Slot<u64>,
    is_outdated: Slot<bool>,
}

impl Reads {
    /// Adds a call of the watched predicate with this bit.
    pub(crate) fn add_call(&mut self, bit: u64, arguments: &[Cell]) {
        self.bits |= bit;
        if self.parts.len() >= MOST_PARTS || arguments.iter().all(|it| it.deref().is_var()) {
            self.whole |= bit;
        } else if self.whole & bit == 0 {
            CallPart::of_call(bit, arguments, &mut self.parts);
        }
    }

    /// Adds a call of a complete table.
    pub(crate) fn add_source(&mut self, source: &Rc<Reads>) {
        self.bits |= source.bits;
        if self.sources.len() >= MOST_PARTS {
            self.whole |= source.bits;
        } else if self.sources.last().is_none_or(|last| !Rc::ptr_eq(last, source)) {
            self.sources.push(Rc::clone(source));
        }
    }

    /// Adds those of another evaluation, which has not completed by itself.
    pub(crate) fn absorb(&mut self, mut other: Reads) {
        (self.bits, self.whole) = (self.bits | other.bits, self.whole | other.whole);
        append_to_longer(&mut self.parts, &mut other.parts);
        append_to_longer(&mut self.sources, &mut other.sources);
    }

    /// Ends an evaluation that began in `generation`.
    pub(crate) fn finish(mut self, generation: u64) -> Rc<Reads> {
        self.sources.sort_unstable_by_key(Rc::as_ptr);
        self.sources.dedup_by_key(|source| Rc::as_ptr(source));
        self.sources.shrink_to_fit();
        self.parts.shrink_to_fit();
        self.checked_at.set(generation);
        Rc::new(self)
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of::<Reads>() + size_of_val(&*self.parts) + size_of_val(&*self.sources)
    }

    /// Whether a clause has come or gone that one of the calls may match.
    #[inline]
    pub fn is_outdated(&self, database: &Database) -> bool {
        self.needs_check(database) && self.check(database) || self.is_outdated.get()
    }

    fn needs_check(&self, database: &Database) -> bool {
        !self.is_outdated.get() && database.has_changed_since(self.bits, self.checked_at.get())
    }

    /// Goes through the sources depth first. They have no cycle, and can be a million deep.
    fn check(&self, database: &Database) -> bool {
        let mut path = vec![(self, self.sources.iter())];
        while let Some((reads, sources)) = path.last_mut() {
            let is_outdated = match sources.next() {
                Some(source) if source.needs_check(database) => {
                    path.push((source, source.sources.iter()));
                    continue;
                }
                Some(source) => source.is_outdated.get(),
                None if reads.has_changed_itself(database) => true,
                None => {
                    reads.checked_at.set(database.generation);
                    path.pop();
                    false
                }
            };
            if is_outdated {
                path.iter().for_each(|(reads, _)| reads.is_outdated.set(true));
                return true;
            }
        }
        false
    }

    fn has_changed_itself(&self, database: &Database) -> bool {
        let since = self.checked_at.get();
        database.has_changed_since(self.whole, since) || database.affects(&self.parts, since)
    }

    /// Shows `visit` the atoms of all the calls that some of them lead to.
    pub(crate) fn for_each_atom<'a>(
        roots: impl Iterator<Item = &'a Reads>,
        visit: &mut dyn FnMut(Atom),
    ) {
        let (mut pending, mut seen) = (Vec::from_iter(roots), FxHashSet::default());
        while let Some(reads) = pending.pop() {
            if seen.insert(std::ptr::from_ref(reads)) {
                reads.parts.iter().filter_map(|part| part.name).for_each(&mut *visit);
                pending.extend(reads.sources.iter().map(|source| &**source));
            }
        }
    }
}

impl Drop for Reads {
    /// A long chain of sources must not recurse.
    fn drop(&mut self) {
        while let Some(source) = self.sources.pop() {
            if let Some(mut source) = Rc::into_inner(source) {
                self.sources.append(&mut source.sources);
            }
        }
    }
}

fn append_to_longer<T>(own: &mut Vec<T>, other: &mut Vec<T>) {
    if own.len() < other.len() {
        std::mem::swap(own, other);
    }
    own.append(other);
}
