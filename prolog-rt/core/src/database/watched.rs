//! The dynamic predicates that incremental tables follow, and which of their calls a change affects.
//!
//! A change *stamps* each place of its clause's head, together with the key or the variable that is
//! there, with its generation. A call may be affected only if every place where it has a key has
//! been stamped since, with that key or with a variable. Places and keys are known by their hashes,
//! so a collision costs a needless evaluation, never a wrong answer.

use std::hash::{DefaultHasher, Hash, Hasher};

use rustc_hash::FxHashMap;

use super::{Clause, Database, Predicate};
use crate::template::{Template, Word};
use crate::term::{Atom, Cell};

/// The levels of a head that tell calls apart, and the arguments that do so in each term.
const LEVELS: usize = 3;
const ARGUMENTS: usize = 8;

/// Beyond so many stamps all are dropped, and every call counts as affected.
const MOST_STAMPS: usize = 1 << 16;

/// The last generation in which each place has changed.
#[derive(Default)]
pub(super) struct Stamps {
    generations: FxHashMap<u64, u64>,
    /// The generation of the stamps that have been dropped.
    floor: u64,
    /// Whether any table has called a watched predicate. Until then a change stamps nothing.
    are_wanted: bool,
}

/// A place where a call has a key. A call is a run of these in preorder, of which the first is its predicate.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct CallPart {
    /// The stamp of a variable in its place, and that of its key.
    place: u64,
    keyed: u64,
    /// The number of the following parts that are inside it.
    inner: u32,
    /// The atom in its key, which must keep its number.
    pub name: Option<Atom>,
}

fn mix(seed: u64, value: u64) -> u64 {
    let mut hasher = DefaultHasher::new();
    (seed, value).hash(&mut hasher);
    hasher.finish()
}

/// The place of a whole predicate, and that under which its arguments are.
fn root(bit: u64) -> (u64, u64) {
    (bit, !bit)
}

impl CallPart {
    /// Appends the parts of a call of the predicate with this bit.
    pub fn of_call(bit: u64, arguments: &[Cell], parts: &mut Vec<CallPart>) {
        let (place, keyed) = root(bit);
        CallPart { place, keyed, inner: 0, name: None }.push_with(arguments, LEVELS, parts);
    }

    fn push_with(self, arguments: &[Cell], levels: usize, parts: &mut Vec<CallPart>) {
        let own = parts.len();
        parts.push(self);
        let arguments = arguments.iter().take(if levels == 0 { 0 } else { ARGUMENTS });
        for (index, term) in (0..).zip(arguments.map(|term| term.deref())) {
            if !term.is_var() {
                let place = mix(self.keyed, index);
                let keyed = mix(place, Word::key_of(term).bits());
                let name = term.as_atom().or(term.as_compound().map(|it| it.name()));
                let part = CallPart { place, keyed, inner: 0, name };
                part.push_with(term.arguments(), levels - 1, parts);
            }
        }
        parts[own].inner = (parts.len() - own - 1) as u32;
    }
}

impl Stamps {
    fn stamp(&mut self, stamp: u64, generation: u64) {
        if self.generations.len() >= MOST_STAMPS {
            self.generations.clear();
            self.floor = generation;
        }
        self.generations.insert(stamp, generation);
    }

    fn stamp_inside(
        &mut self,
        keyed: u64,
        template: &Template,
        words: &[Word],
        levels: usize,
        generation: u64,
    ) {
        self.stamp(keyed, generation);
        for (index, &word) in (0..).zip(words.iter().take(if levels == 0 { 0 } else { ARGUMENTS }))
        {
            let place = mix(keyed, index);
            if word.is_variable() {
                self.stamp(place, generation);
            } else {
                let keyed = mix(place, template.key(word).bits());
                self.stamp_inside(
                    keyed,
                    template,
                    template.arguments_of(word),
                    levels - 1,
                    generation,
                );
            }
        }
    }

    fn is_after(&self, stamp: u64, generation: u64) -> bool {
        self.generations.get(&stamp).is_some_and(|&last| last > generation)
    }

    fn affect(&self, mut call: &[CallPart], generation: u64) -> bool {
        while let [part, rest @ ..] = call {
            call = match () {
                () if self.is_after(part.place, generation) => &rest[part.inner as usize..],
                () if self.is_after(part.keyed, generation) => rest,
                () => return false,
            };
        }
        true
    }
}

impl Database {
    /// Makes incremental tables follow a dynamic predicate from now on.
    pub fn watch(&mut self, predicate: Predicate) {
        if predicate.watch_bit.get() == 0 {
            predicate.watch_bit.set(1 << (self.watched.len() % u64::BITS as usize));
            self.watched.push(predicate);
            self.note_declaration(predicate);
            self.forget_all_targets();
        }
    }

    /// Has changes stamp their places from now on.
    pub(crate) fn start_stamping(&mut self) {
        self.stamps.are_wanted = true;
    }

    /// Notes the change of this generation to a watched predicate: of one clause, or else of any.
    #[cold]
    pub(super) fn stamp_change(&mut self, predicate: Predicate, clause: Option<&Clause>) {
        let ((place, keyed), now) = (root(predicate.watch_bit.get()), self.generation);
        match clause {
            _ if !self.stamps.are_wanted => {}
            Some(it) => self.stamps.stamp_inside(keyed, &it.template, it.head(), LEVELS, now),
            None => self.stamps.stamp(place, now),
        }
    }

    /// Whether a watched predicate whose bit is among `bits` has changed after a generation.
    pub(crate) fn has_changed_since(&self, bits: u64, generation: u64) -> bool {
        let is_read = |predicate: &&Predicate| predicate.watch_bit.get() & bits != 0;
        self.watched.iter().filter(is_read).any(|it| it.changed_at.get() > generation)
    }

    /// Whether a change after a generation may affect one of the calls that these parts make up.
    pub(crate) fn affects(&self, mut parts: &[CallPart], generation: u64) -> bool {
        while let Some(first) = parts.first() {
            let (call, rest) = parts.split_at(1 + first.inner as usize);
            if self.stamps.floor > generation || self.stamps.affect(call, generation) {
                return true;
            }
            parts = rest;
        }
        false
    }
}
