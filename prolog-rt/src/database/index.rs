//! Hash indexes, made on demand and kept up to date.
//!
//! An index divides a set of clauses by their keys at some places. The clauses that have a variable
//! at one of them are a set of their own, which a call goes through beside that of its key. Any of
//! these sets can get indexes in turn, so `holds(parent(_, b))` may go by the functor and then by
//! the second argument inside it.
//!
//! Nothing is indexed until calls have passed clauses in vain. The places are then those where a
//! sample of the clauses differs from a call.

use std::cmp::Reverse;
use std::collections::hash_map::Entry;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHasher};

use super::chain::Chain;
use super::cursor::{Cursor, STREAMS, Waste};
use super::garbage::Garbage;
use super::{Clause, Place, Reach};
use crate::template::Word;
use crate::term::Cell;

/// A set up to this large is scanned.
const SCANNED: usize = 8;

/// The mismatches that calls put up with before they look for an index to make.
const PATIENCE: usize = 16;

const SAMPLE: usize = 32;
const MOST_PLACES: usize = 8;

/// A set with this many indexes gets more only on single places, which serve more kinds of call.
const MANY_INDEXES: usize = 8;
const MOST_INDEXES: usize = 64;

/// How many indexes one call goes through, at most.
const DEEPEST: usize = 8;

/// Clauses in order, with their indexes.
#[derive(Default)]
pub(super) struct ClauseSet {
    pub chain: Chain,
    /// Those that had the most keys come first.
    indexes: Vec<Index>,
}

struct Index {
    places: Box<[Place]>,
    reach: Reach,
    buckets: FxHashMap<Cell, Bucket>,
    unkeyed: ClauseSet,
}

enum Bucket {
    One(Rc<Clause>),
    Many(Box<ClauseSet>),
}

/// One call's search for the chains that it must go through.
pub(super) struct Lookup<'a> {
    pub arguments: &'a [Cell],
    pub cursor: Cursor,
    pub waste: &'a Waste,
    pub garbage: &'a mut Garbage,
}

impl ClauseSet {
    /// Gives the cursor up to `streams` chains that have every clause that can match. If there is
    /// only one such clause and the set has all the [`STREAMS`], it may be returned instead.
    pub fn look_up(
        &mut self,
        lookup: &mut Lookup,
        streams: usize,
        depth: usize,
    ) -> Option<&Rc<Clause>> {
        let is_long = self.chain.len() > SCANNED;
        let found = is_long.then(|| self.index_for(lookup, streams, depth)).flatten();
        let Some((position, key)) = found else {
            if is_long && lookup.waste.dead.get() > self.chain.len() {
                lookup.waste.dead.set(0);
                self.chain.drop_dead(lookup.garbage);
            }
            // SAFETY: it is the start of a chain.
            unsafe { lookup.cursor.add_stream(self.chain.first(), lookup.arguments) };
            return None;
        };
        let Index { buckets, unkeyed, .. } = &mut self.indexes[position];
        let Some(bucket) = buckets.get_mut(&key) else {
            return unkeyed.look_up(lookup, streams, depth + 1);
        };
        if unkeyed.chain.len() > 0 {
            unkeyed.look_up(lookup, streams - 1, depth + 1);
            return bucket.as_set(lookup.garbage).look_up(lookup, 1, depth + 1);
        }
        match (bucket, streams) {
            (Bucket::One(clause), STREAMS) => Some(clause),
            (bucket, _) => bucket.as_set(lookup.garbage).look_up(lookup, streams, depth + 1),
        }
    }

    /// The position of the index to use, and the call's key in it.
    #[inline(always)]
    fn index_for(
        &mut self,
        lookup: &mut Lookup,
        streams: usize,
        depth: usize,
    ) -> Option<(usize, Cell)> {
        let usable = |indexes: &[Index], lookup: &Lookup| {
            indexes.iter().enumerate().find_map(|(position, index)| {
                let fits = (index.reach == Reach::Head || lookup.cursor.reach() == Reach::Guard)
                    && (streams > 1 || index.unkeyed.chain.len() == 0);
                let key = combined_key(&index.places, |place| place.key_of_call(lookup.arguments));
                (fits && key != Word::ANY_KEY).then_some((position, key))
            })
        };
        usable(&self.indexes, lookup).or_else(|| {
            let is_due = lookup.waste.mismatched.get() > PATIENCE && depth < DEEPEST;
            (is_due && self.try_to_index(lookup, streams)).then(|| usable(&self.indexes, lookup))?
        })
    }

    /// Makes an index for a call, if one clause that is picked at random does not match it.
    #[inline(never)]
    fn try_to_index(&mut self, lookup: &mut Lookup, streams: usize) -> bool {
        let (arguments, reach) = (lookup.arguments, lookup.cursor.reach());
        let mismatched = lookup.waste.mismatched.get();
        lookup.waste.mismatched.set(mismatched - 1);
        let pick = |turn: usize| {
            self.chain.pick((mismatched + turn).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32)
        };
        if self.indexes.len() == MOST_INDEXES || pick(0).may_match(arguments, reach) {
            return false;
        }
        lookup.waste.mismatched.set(0);
        let most = if self.indexes.len() < MANY_INDEXES { MOST_PLACES } else { 1 };
        let sample: Vec<&Clause> = (0..SAMPLE).map(pick).collect();
        let places = telling_places(&sample, arguments, reach, streams > 1, most);
        let is_known = |index: &Index| index.reach == reach && *index.places == *places;
        if places.is_empty() || self.indexes.iter().any(is_known) {
            return false;
        }
        let (buckets, unkeyed) = Default::default();
        let mut index = Index { places: places.into(), reach, buckets, unkeyed };
        // No call is in the chains that growing leaves behind here.
        let mut outgrown = Garbage::default();
        self.chain.clauses().for_each(|clause| index.add(clause, false, &mut outgrown));
        self.indexes.push(index);
        self.indexes.sort_by_key(|index| Reverse(index.buckets.len()));
        true
    }

    /// Adds a clause after the others, unless it goes `in_front`.
    #[inline]
    pub fn add(&mut self, clause: &Rc<Clause>, in_front: bool, garbage: &mut Garbage) {
        self.chain.add(clause, in_front, garbage);
        self.indexes.iter_mut().for_each(|index| index.add(clause, in_front, garbage));
    }

    /// Accounts for one of its clauses, which has just been unlinked.
    #[inline]
    pub fn note_unlinked(&mut self, clause: &Clause, garbage: &mut Garbage) {
        self.chain.note_unlinked(garbage);
        if self.chain.len() == 0 {
            self.indexes.drain(..).for_each(|index| index.retire(garbage));
        }
        self.indexes.iter_mut().for_each(|index| index.note_unlinked(clause, garbage));
    }

    pub fn retire(self, garbage: &mut Garbage) {
        self.chain.retire(garbage);
        self.indexes.into_iter().for_each(|index| index.retire(garbage));
    }
}

/// Places that tell a call from the clauses of a sample that it does not match. They all have keys
/// in the same clauses: in every one, unless `allows_unkeyed`.
fn telling_places(
    sample: &[&Clause],
    arguments: &[Cell],
    reach: Reach,
    allows_unkeyed: bool,
    most: usize,
) -> Vec<Place> {
    let is_keyed = |place: &Place, clause| place.key_of_clause(clause, reach) != Word::ANY_KEY;
    let mut places: Vec<Place> = Vec::new();
    for &clause in sample {
        let is_told_by =
            |place: &Place| place.key_of_clause(clause, reach) != place.key_of_call(arguments);
        if places.len() == most || places.iter().any(is_told_by) {
            continue;
        }
        let is_exempt =
            |clause| places.first().map_or(allows_unkeyed, |first| !is_keyed(first, clause));
        let place = clause
            .mismatch(arguments, reach)
            .filter(|place| sample.iter().all(|&other| is_keyed(place, other) || is_exempt(other)));
        places.extend(place);
    }
    places
}

/// The keys at some places as one, or [`Word::ANY_KEY`] if one of them is that.
#[inline(always)]
fn combined_key(places: &[Place], key_at: impl Fn(&Place) -> Cell) -> Cell {
    let mut hasher = FxHasher::default();
    for place in places {
        let key = key_at(place);
        if key == Word::ANY_KEY || places.len() == 1 {
            return key;
        }
        key.hash(&mut hasher);
    }
    Cell::small(hasher.finish() as i64 >> 3)
}

impl Index {
    fn key(&self, clause: &Clause) -> Cell {
        combined_key(&self.places, |place| place.key_of_clause(clause, self.reach))
    }

    fn add(&mut self, clause: &Rc<Clause>, in_front: bool, garbage: &mut Garbage) {
        let key = self.key(clause);
        if key == Word::ANY_KEY {
            return self.unkeyed.add(clause, in_front, garbage);
        }
        match self.buckets.entry(key) {
            Entry::Occupied(found) => {
                found.into_mut().as_set(garbage).add(clause, in_front, garbage)
            }
            Entry::Vacant(place) => _ = place.insert(Bucket::One(Rc::clone(clause))),
        }
    }

    fn note_unlinked(&mut self, clause: &Clause, garbage: &mut Garbage) {
        let key = self.key(clause);
        if key == Word::ANY_KEY {
            return self.unkeyed.note_unlinked(clause, garbage);
        }
        let Entry::Occupied(mut bucket) = self.buckets.entry(key) else { return };
        match bucket.get_mut() {
            Bucket::Many(set) if set.chain.len() > 1 => set.note_unlinked(clause, garbage),
            _ => bucket.remove().retire(garbage),
        }
    }

    fn retire(self, garbage: &mut Garbage) {
        self.unkeyed.retire(garbage);
        self.buckets.into_values().for_each(|bucket| bucket.retire(garbage));
    }
}

impl Bucket {
    #[inline]
    fn as_set(&mut self, garbage: &mut Garbage) -> &mut ClauseSet {
        if let Bucket::One(only) = self {
            let mut set = ClauseSet::default();
            set.add(only, false, garbage);
            *self = Bucket::Many(Box::new(set));
        }
        match self {
            Bucket::Many(set) => set,
            Bucket::One(_) => unreachable!("it has just become a set"),
        }
    }

    fn retire(self, garbage: &mut Garbage) {
        if let Bucket::Many(set) = self {
            set.retire(garbage);
        }
    }
}
