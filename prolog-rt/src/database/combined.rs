//! Indexes on several places of a head at once: later arguments, and the insides of compound ones.
//!
//! They serve `cell(X, Y, _)`, where each argument alone leaves many clauses, and `seen(at(X, Y))`,
//! where every clause has the same functor. An index covers the places that are bound in one call.
//! It is made only after a number of calls have been left with long chains, and that number doubles
//! each time, so a predicate that no index helps pays for few attempts.

use std::hash::{Hash, Hasher};
use std::rc::Rc;

use rustc_hash::FxHasher;

use super::index::{Candidates, Index};
use super::store::{INDEXED_ARGUMENTS, LONG, SCANNED};
use super::{Chain, Clause};
use crate::template::Word;
use crate::term::Cell;

const MOST_INDEXES: usize = 4;
const MOST_PLACES: usize = 48;

/// The calls that are left with long chains before the first index is made.
const FIRST_PATIENCE: u64 = 16;

/// The combined indexes of one predicate.
#[derive(Default)]
pub(super) struct Combined {
    /// Oldest first.
    indexes: Vec<(Places, Index)>,
    /// The calls that have been left with long chains since an index was last considered.
    long_calls: u64,
    attempts: u32,
}

/// Places in a head, outermost first. Each is an argument of the head or of an earlier place.
#[derive(PartialEq)]
struct Places(Vec<Place>);

#[derive(Clone, Copy, PartialEq)]
struct Place {
    within: Option<u8>,
    argument: u16,
}

impl Combined {
    /// The clauses that can match a call, if an index leaves fewer than `length`.
    #[inline(never)]
    pub fn narrow(
        &mut self,
        all: &Chain,
        arguments: &[Cell],
        length: usize,
    ) -> Option<Candidates<'_>> {
        if self.long_calls >= FIRST_PATIENCE << self.attempts {
            self.long_calls = 0;
            self.consider(all, Places::bound_in(arguments));
        }
        let (mut best, mut best_length) = (None, length);
        for (places, index) in self.indexes.iter_mut().rev() {
            let key = places.key_of_call(arguments);
            if key == Word::ANY_KEY {
                continue;
            }
            let candidates = index.candidates(key);
            let length = candidates.as_ref().map_or(1, |chain| chain.len());
            if length <= SCANNED {
                return Some(candidates);
            } else if length < best_length {
                (best, best_length) = (Some(candidates), length);
            }
        }
        self.long_calls += u64::from(best_length > LONG);
        best
    }

    #[cold]
    fn consider(&mut self, all: &Chain, places: Places) {
        if places.are_covered_singly() || self.indexes.iter().any(|known| known.0 == places) {
            return;
        }
        self.attempts += 1;
        let index = Index::build(all, &|clause| places.key_of_clause(clause));
        if let Some(index) = index.filter(|index| index.keys() > 1) {
            if self.indexes.len() == MOST_INDEXES {
                self.indexes.remove(0);
            }
            self.indexes.push((places, index));
        }
    }

    /// Takes in a new clause, with which the predicate has so many `clauses`.
    pub fn add(&mut self, clause: &Rc<Clause>, in_front: bool, clauses: usize) {
        self.indexes.retain_mut(|(places, index)| {
            index.add(clause, places.key_of_clause(clause), in_front);
            !index.is_wasteful(clauses)
        });
    }

    /// Accounts for the death of a clause.
    pub fn note_death(&mut self, clause: &Clause) {
        for (places, index) in &mut self.indexes {
            index.note_death(places.key_of_clause(clause));
        }
    }
}

impl Places {
    /// The outermost places at which a call has no variable.
    fn bound_in(arguments: &[Cell]) -> Places {
        let (mut places, mut terms) = (Vec::new(), Vec::new());
        for within in std::iter::once(None).chain((0..MOST_PLACES as u8).map(Some)) {
            let outer = within.map(|at| terms.get(usize::from(at)).copied().unwrap_or(Cell::NIL));
            let inner = outer.as_ref().map_or(arguments, Cell::arguments);
            let numbered = (0..u16::MAX).zip(inner.iter().map(|term| term.deref()));
            let bound = numbered.filter(|(_, term)| !term.is_var());
            for (argument, term) in bound.take(MOST_PLACES - places.len()) {
                places.push(Place { within, argument });
                terms.push(term);
            }
        }
        Places(places)
    }

    /// Whether the index of one argument tells as much.
    fn are_covered_singly(&self) -> bool {
        self.0.len() < 2 && self.0.iter().all(|it| usize::from(it.argument) < INDEXED_ARGUMENTS)
    }

    fn key_of_call(&self, arguments: &[Cell]) -> Cell {
        let inner = |term: Cell, index| term.deref().arguments().get(index).copied();
        self.key(arguments, inner, Word::key_of)
    }

    fn key_of_clause(&self, clause: &Clause) -> Cell {
        let template = &clause.template;
        let inner = |word, index| template.as_callable(word)?.1.get(index).copied();
        self.key(template.words(), inner, |word| template.key(word))
    }

    /// The keys of all places as one, or [`Word::ANY_KEY`] if one has a variable. A place that a
    /// head lacks is left out, since the key of the place around it tells that head apart.
    #[inline(always)]
    fn key<T: Copy>(
        &self,
        arguments: &[T],
        inner: impl Fn(T, usize) -> Option<T>,
        key_of: impl Fn(T) -> Cell,
    ) -> Cell {
        let (mut terms, mut hasher) = ([None; MOST_PLACES], FxHasher::default());
        for (number, &Place { within, argument }) in self.0.iter().enumerate() {
            terms[number] = match within {
                None => Some(arguments[usize::from(argument)]),
                Some(at) => terms[usize::from(at)].and_then(|outer| inner(outer, argument.into())),
            };
            match terms[number].map(&key_of) {
                Some(Word::ANY_KEY) => return Word::ANY_KEY,
                Some(key) => key.hash(&mut hasher),
                None => {}
            }
        }
        Cell::small(hasher.finish() as i64 >> 3)
    }
}
