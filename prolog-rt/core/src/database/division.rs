//! What an index divides its clauses by, and how that is chosen.
//!
//! It is the keys at the places where a sample of the clauses differs from a call. Where those lie
//! deep, as in `s(s(...))` or in long lists, no few places tell the clauses apart. The key is then
//! a hash of the whole ground term around them.

use std::hash::{Hash, Hasher};
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use rustc_hash::FxHasher;

use super::keys::Pattern;
use super::{Clause, MISSING, Place, Reach};
use crate::template::Word;
use crate::term::{Cell, Stack};

/// A place is deep if so many terms are around it.
const DEEP: usize = 4;

/// The most subterms of a call that are looked at when a division is chosen.
const MOST_SUBTERMS: usize = 1 << 20;

pub(super) enum Division {
    /// The key of one whole argument, which is by far the most common.
    Argument(usize),
    Keys(Box<[Place]>),
    /// With the most subterms that a clause has had there. A call with more may be cyclic.
    Whole(Place, AtomicUsize),
}

impl PartialEq for Division {
    fn eq(&self, other: &Division) -> bool {
        match (self, other) {
            (Division::Argument(left), Division::Argument(right)) => left == right,
            (Division::Keys(left), Division::Keys(right)) => left == right,
            (Division::Whole(left, _), Division::Whole(right, _)) => left == right,
            _ => false,
        }
    }
}

impl Division {
    /// One on at `most` so many places that tells a call from the clauses of a sample that it does
    /// not match. It has a key for each of them, unless `allows_unkeyed`.
    pub fn of(
        sample: &[&Clause],
        arguments: &[Cell],
        reach: Reach,
        allows_unkeyed: bool,
        most: usize,
    ) -> Option<Division> {
        let places = telling_places(sample, arguments, reach, allows_unkeyed, most);
        if let [only] = &places[..]
            && let Some(argument) = only.as_argument()
        {
            return Some(Division::Argument(argument));
        }
        let deepest = places.iter().max_by_key(|place| place.0.len())?;
        let is_ground = |place: &Place| {
            let is_keyed = |it: &&&Clause| whole_key_of_clause(place, it, reach).0 != Word::ANY_KEY;
            let wanted = if allows_unkeyed { sample.len() * 3 / 4 } else { sample.len() };
            ![Word::ANY_KEY, MISSING].contains(&whole_key_of_call(place, arguments, MOST_SUBTERMS))
                && sample.iter().filter(is_keyed).count() >= wanted
        };
        let outer = (1..=DEEP).map(|length| Place(deepest.0[..length].into()));
        Some(match outer.take(if deepest.0.len() > DEEP { DEEP } else { 0 }).find(is_ground) {
            Some(place) => Division::Whole(place, AtomicUsize::new(0)),
            None => Division::Keys(places.into()),
        })
    }

    #[inline(always)]
    pub fn key_of_call(&self, arguments: &[Cell]) -> Cell {
        match self {
            Division::Argument(argument) => Word::key_of(arguments[*argument]),
            Division::Keys(places) => combined_key(places, |place| place.key_of_call(arguments)),
            Division::Whole(place, most) => whole_key_of_call(place, arguments, most.load(Relaxed)),
        }
    }

    /// The key of one of its clauses. Only the writer asks.
    #[inline(always)]
    pub fn key_of_clause(&self, clause: &Clause, reach: Reach) -> Cell {
        match self {
            Division::Argument(argument) => {
                clause.template.key(Pattern::of(clause, reach).resolve(clause.head()[*argument]))
            }
            Division::Keys(places) => combined_key(places, |it| it.key_of_clause(clause, reach)),
            Division::Whole(place, most) => {
                let (key, subterms) = whole_key_of_clause(place, clause, reach);
                most.store(subterms.max(most.load(Relaxed)), Relaxed);
                key
            }
        }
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

fn key_from(hasher: &FxHasher) -> Cell {
    Cell::small(hasher.finish() as i64 >> 3)
}

/// The keys at some places as one, or [`Word::ANY_KEY`] if one of them is that.
#[inline(never)]
fn combined_key(places: &[Place], key_at: impl Fn(&Place) -> Cell) -> Cell {
    let mut hasher = FxHasher::default();
    for place in places {
        let key = key_at(place);
        if key == Word::ANY_KEY || places.len() == 1 {
            return key;
        }
        key.hash(&mut hasher);
    }
    key_from(&hasher)
}

/// The hash of the keys of a term and all its subterms, and their number. With a variable among
/// them it is [`Word::ANY_KEY`]. With more than `most`, no clause that has a hash can match.
#[inline(always)]
fn whole_key<T: Copy>(
    term: T,
    most: usize,
    open: impl Fn(T, &mut Stack<T>) -> Cell,
) -> (Cell, usize) {
    let (mut hasher, mut pending, mut count) = (FxHasher::default(), Stack::from_slice(&[term]), 0);
    while let Some(term) = pending.pop() {
        let key = open(term, &mut pending);
        count += 1;
        if key == Word::ANY_KEY {
            return (key, 0);
        } else if count + pending.len() > most {
            return (MISSING, 0);
        }
        key.hash(&mut hasher);
    }
    (key_from(&hasher), count)
}

#[inline(never)]
fn whole_key_of_call(place: &Place, arguments: &[Cell], most: usize) -> Cell {
    let open = |term: Cell, pending: &mut Stack<Cell>| {
        pending.extend(term.deref().arguments().iter().rev().copied());
        Word::key_of(term)
    };
    place.term_of_call(arguments).map_or(MISSING, |term| whole_key(term, most, open).0)
}

#[inline(never)]
fn whole_key_of_clause(place: &Place, clause: &Clause, reach: Reach) -> (Cell, usize) {
    let pattern = Pattern::of(clause, reach);
    let open = |word: Word, pending: &mut Stack<Word>| {
        let word = pattern.resolve(word);
        pending.extend(clause.template.arguments_of(word).iter().rev().copied());
        clause.template.key(word)
    };
    place.word_of_clause(clause, reach).map_or((MISSING, 0), |it| whole_key(it, usize::MAX, open))
}
