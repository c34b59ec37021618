//! Hash indexes, made on demand and kept up to date.
//!
//! An index divides a set of clauses by their keys at some places. The clauses that have a variable
//! at one of them are a set of their own, which a call goes through beside that of its key. Any of
//! these sets can get indexes in turn, so `holds(parent(_, b))` may go by the functor and then by
//! the second argument inside it.
//!
//! Nothing is indexed until calls have passed clauses in vain. As with a [chain](super::chain),
//! only whoever has the garbage of the store changes anything, and others read meanwhile.

use std::ptr::{self, NonNull};
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicPtr, AtomicU64};

use super::chain::{Chain, TOLERATED_DEAD};
use super::cursor::{Cursor, STREAMS, Waste};
use super::division::Division;
use super::garbage::Garbage;
use super::sharing::Member;
use super::{Clause, Reach};
use crate::concurrent::{Retired, Table};
use crate::template::Word;
use crate::term::Cell;

/// A set up to this large is scanned.
pub(super) const SCANNED: usize = 8;

/// The mismatches that calls put up with before they look for an index to make.
const PATIENCE: usize = 16;

const SAMPLE: usize = 32;
const MOST_PLACES: usize = 8;

/// A set with this many indexes gets more only on single places, which serve more kinds of call.
const MANY_INDEXES: usize = 8;
const MOST_INDEXES: usize = 64;

/// An index with more keys keeps its buckets tight, since their slack would outweigh the clauses.
const MANY_KEYS: usize = if cfg!(test) { 24 } else { 1 << 10 };

/// How many indexes one call goes through, at most.
const DEEPEST: usize = 8;

/// Clauses in order, with their indexes.
#[derive(Default)]
pub(super) struct ClauseSet {
    pub chain: Chain,
    /// A list of boxes. Those that had the most keys come first.
    indexes: AtomicPtr<Index>,
}

struct Index {
    next: AtomicPtr<Index>,
    division: Division,
    reach: Reach,
    /// A [`Bucket`] for each key.
    buckets: Table<AtomicU64>,
    unkeyed: ClauseSet,
}

#[derive(Clone, Copy)]
enum Bucket<'a> {
    /// The chain of the index's set has it, and counts it.
    One(&'a Clause),
    /// A box that the index owns.
    Many(&'a ClauseSet),
}

/// One call's search for the chains that it must go through.
pub(super) struct Lookup<'a> {
    pub arguments: &'a [Cell],
    pub cursor: Cursor,
    pub waste: &'a Waste,
    /// That of the engine's private stores.
    pub garbage: &'a mut Garbage,
    /// If the store is shared, the thread's part in that.
    pub member: Option<&'a Member>,
}

impl Lookup<'_> {
    /// Runs `change` as the writer of the store, unless that would mean waiting for another thread.
    #[inline(always)]
    fn as_writer<T>(&mut self, mut change: impl FnMut(&mut Garbage) -> T) -> Option<T> {
        let Some(member) = self.member else { return Some(change(self.garbage)) };
        let mut result = None;
        member.try_with_ledger(&mut |ledger| result = Some(change(&mut ledger.garbage)));
        result
    }

    #[cold]
    fn drop_dead(&mut self, chain: &Chain) {
        self.waste.dead.store(0, Relaxed);
        self.as_writer(|garbage| chain.drop_dead(garbage));
    }

    /// Gives the cursor a chain.
    #[inline(always)]
    fn scan(&mut self, chain: &Chain) {
        // SAFETY: the cursor is used as `select` says.
        unsafe { self.cursor.add_stream(chain.first(), self.arguments) };
    }

    /// Gives the cursor the only clause that an index has for a key.
    #[inline(never)]
    fn scan_one(&mut self, index: &Index, key: Cell, only: &Clause) {
        // An index that has been retired has only unlinked clauses, and must not grow again.
        let widen = |garbage: &mut _| (!only.is_unlinked()).then(|| index.set_of(key, garbage))?;
        match self.as_writer(widen).flatten() {
            Some(set) => self.scan(&set.chain),
            None => {
                let chain = Chain::new();
                chain.add(only, false, self.garbage);
                self.scan(&chain);
                chain.retire(self.garbage);
            }
        }
    }
}

impl ClauseSet {
    pub const fn new() -> ClauseSet {
        ClauseSet { chain: Chain::new(), indexes: AtomicPtr::new(ptr::null_mut()) }
    }

    #[inline(always)]
    fn indexes(&self) -> impl Iterator<Item = &Index> {
        // SAFETY: an index lasts until garbage is collected, which nobody does who borrows a set.
        let follow = |pointer: &AtomicPtr<Index>| unsafe { pointer.load(Acquire).as_ref() };
        std::iter::successors(follow(&self.indexes), move |index| follow(&index.next))
    }

    fn has_no_index(&self) -> bool {
        self.indexes().next().is_none()
    }

    /// Gives the cursor up to `streams` chains that have every clause that can match. If there is
    /// only one such clause and the set has all the [`STREAMS`], it may be returned instead.
    pub fn look_up(&self, lookup: &mut Lookup, streams: usize, depth: usize) -> Option<&Clause> {
        let is_long = self.chain.len() > SCANNED;
        let found = is_long.then(|| self.index_for(lookup, streams, depth)).flatten();
        let Some((index, key)) = found else {
            if is_long && lookup.waste.dead.load(Relaxed) > self.chain.len() {
                lookup.drop_dead(&self.chain);
            }
            lookup.scan(&self.chain);
            return None;
        };
        // With one stream, any unkeyed clause is one that the call is too old to see.
        let has_unkeyed = streams > 1 && index.unkeyed.chain.len() > 0;
        let Some(bucket) = index.bucket(key) else {
            return has_unkeyed.then(|| index.unkeyed.look_up(lookup, streams, depth + 1))?;
        };
        if has_unkeyed {
            index.unkeyed.look_up(lookup, streams - 1, depth + 1);
        }
        let streams = if has_unkeyed { 1 } else { streams };
        match bucket {
            Bucket::One(only) if streams == STREAMS => return Some(only),
            Bucket::One(only) => lookup.scan_one(index, key, only),
            Bucket::Many(set) => {
                if index.buckets.len() > MANY_KEYS && set.chain.len() <= SCANNED {
                    set.chain.prefetch(SCANNED);
                }
                return set.look_up(lookup, streams, depth + 1);
            }
        }
        None
    }

    /// The index to use, and the call's key in it.
    #[inline(always)]
    fn index_for(
        &self,
        lookup: &mut Lookup,
        streams: usize,
        depth: usize,
    ) -> Option<(&Index, Cell)> {
        self.usable_index(lookup, streams).or_else(|| {
            let is_due = lookup.waste.mismatched.load(Relaxed) > PATIENCE && depth < DEEPEST;
            is_due.then(|| self.new_index(lookup, streams))?
        })
    }

    #[inline(always)]
    fn usable_index(&self, lookup: &Lookup, streams: usize) -> Option<(&Index, Cell)> {
        for index in self.indexes() {
            if (index.reach == Reach::Head || lookup.cursor.reach() == Reach::Guard)
                && (streams > 1 || index.unkeyed.chain.len() == 0)
                && let key = index.division.key_of_call(lookup.arguments)
                && key != Word::ANY_KEY
            {
                return Some((index, key));
            }
        }
        None
    }

    #[inline(never)]
    fn new_index(&self, lookup: &mut Lookup, streams: usize) -> Option<(&Index, Cell)> {
        let (arguments, reach, waste) = (lookup.arguments, lookup.cursor.reach(), lookup.waste);
        lookup
            .as_writer(|garbage| self.try_to_index(arguments, reach, streams, waste, garbage))??;
        self.usable_index(lookup, streams)
    }

    /// Makes an index for a call, if one clause that is picked at random does not match it.
    fn try_to_index(
        &self,
        arguments: &[Cell],
        reach: Reach,
        streams: usize,
        waste: &Waste,
        garbage: &mut Garbage,
    ) -> Option<()> {
        let (mismatched, count) = (waste.mismatched.load(Relaxed), self.indexes().count());
        waste.mismatched.store(mismatched.saturating_sub(1), Relaxed);
        if count == MOST_INDEXES || self.chain.len() <= SCANNED {
            return None;
        }
        let picker = self.chain.picker(garbage);
        let pick = |turn: usize| {
            picker(
                (((mismatched + turn) as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as usize,
            )
        };
        if pick(0).may_match(arguments, reach) {
            return None;
        }
        waste.mismatched.store(0, Relaxed);
        let most = if count < MANY_INDEXES { MOST_PLACES } else { 1 };
        let sample: Vec<&Clause> = (0..SAMPLE).map(pick).collect();
        let division = Division::of(&sample, arguments, reach, streams > 1, most)?;
        if self.indexes().any(|index| index.reach == reach && index.division == division) {
            return None;
        }
        let (next, buckets, unkeyed) = Default::default();
        let index = Index { next, division, reach, buckets, unkeyed };
        // No call is in what growing leaves behind here.
        let mut outgrown = Garbage::default();
        self.chain.clauses().for_each(|clause| index.add(clause, false, &mut outgrown));
        let larger = self.indexes().take_while(|it| it.buckets.len() >= index.buckets.len());
        let place = larger.last().map_or(&self.indexes, |before| &before.next);
        index.next.store(place.load(Relaxed), Relaxed);
        place.store(Box::into_raw(Box::new(index)), Release);
        Some(())
    }

    /// Adds a clause after the others, unless it goes `in_front`.
    #[inline]
    pub fn add(&self, clause: &Clause, in_front: bool, garbage: &mut Garbage) {
        self.chain.add(clause, in_front, garbage);
        self.indexes().for_each(|index| index.add(clause, in_front, garbage));
    }

    /// Accounts for one of its clauses, which has just been unlinked.
    #[inline]
    pub fn note_unlinked(&self, clause: &Clause, garbage: &mut Garbage) {
        self.note_unlinked_tolerating(TOLERATED_DEAD, clause, garbage);
    }

    #[inline]
    fn note_unlinked_tolerating(&self, dead: usize, clause: &Clause, garbage: &mut Garbage) {
        self.chain.note_unlinked(dead, garbage);
        if self.chain.len() == 0 {
            self.retire_indexes(garbage);
        }
        self.indexes().for_each(|index| index.note_unlinked(clause, garbage));
    }

    /// Leaves it empty. All its clauses have been unlinked.
    pub fn retire(&self, garbage: &mut Garbage) {
        self.chain.retire(garbage);
        self.retire_indexes(garbage);
    }

    #[inline]
    fn retire_indexes(&self, garbage: &mut Garbage) {
        if let Some(first) = NonNull::new(self.indexes.load(Relaxed)) {
            self.indexes().for_each(|index| index.retire_sets(garbage));
            self.indexes.store(ptr::null_mut(), Release);
            // SAFETY: the set has owned the list, and garbage waits for readers.
            garbage.add_outgrown(unsafe { Retired::new(first) });
        }
    }
}

impl Drop for ClauseSet {
    fn drop(&mut self) {
        drop_list(&mut self.indexes);
    }
}

fn drop_list(first: &mut AtomicPtr<Index>) {
    if let Some(first) = NonNull::new(*first.get_mut()) {
        // SAFETY: a list owns its boxes.
        drop(unsafe { Box::from_raw(first.as_ptr()) });
    }
}

impl Drop for Index {
    fn drop(&mut self) {
        for set in self.buckets.iter().filter_map(|(_, word)| Bucket::boxed_set(word)) {
            // SAFETY: the index owns it.
            drop(unsafe { Box::from_raw(set.as_ptr()) });
        }
        drop_list(&mut self.next);
    }
}

impl Index {
    #[inline(always)]
    fn bucket(&self, key: Cell) -> Option<Bucket<'_>> {
        self.buckets.find(key.bits(), |_| true).map(|(_, word)| self.decode(word))
    }

    /// The bucket that a value of its table stands for.
    #[inline(always)]
    fn decode(&self, word: u64) -> Bucket<'_> {
        // SAFETY: what a table has had lasts until garbage is collected.
        unsafe {
            match Bucket::boxed_set(word) {
                Some(set) => Bucket::Many(set.as_ref()),
                None => Bucket::One(&*ptr::with_exposed_provenance(word as usize)),
            }
        }
    }

    /// The bucket of a key as a set, if there is one.
    #[inline(always)]
    fn set_of(&self, key: Cell, garbage: &mut Garbage) -> Option<&ClauseSet> {
        let (entry, word) = self.buckets.find(key.bits(), |_| true)?;
        Some(match self.decode(word) {
            Bucket::Many(set) => set,
            Bucket::One(only) => {
                let set = Box::into_raw(Box::<ClauseSet>::default());
                // SAFETY: the index owns the box from here on.
                let widened = unsafe { &*set };
                widened.add(only, false, garbage);
                entry.set(set.expose_provenance() as u64 | Bucket::MANY);
                widened
            }
        })
    }

    fn add(&self, clause: &Clause, in_front: bool, garbage: &mut Garbage) {
        let key = self.division.key_of_clause(clause, self.reach);
        if key == Word::ANY_KEY {
            return self.unkeyed.add(clause, in_front, garbage);
        }
        if let Some(set) = self.set_of(key, garbage) {
            return set.add(clause, in_front, garbage);
        }
        let only = Bucket::of_one(clause);
        // SAFETY: the caller has the garbage, which waits for readers.
        if let Some(outgrown) = unsafe { self.buckets.insert(key.bits(), only) } {
            garbage.add_outgrown(outgrown);
        }
    }

    fn note_unlinked(&self, clause: &Clause, garbage: &mut Garbage) {
        let key = self.division.key_of_clause(clause, self.reach);
        if key == Word::ANY_KEY {
            return self.unkeyed.note_unlinked(clause, garbage);
        }
        let Some((entry, word)) = self.buckets.find(key.bits(), |_| true) else { return };
        let is_tight = self.buckets.len() > MANY_KEYS;
        match self.decode(word) {
            // The other clause becomes the bucket. Readers may be in the set, so it is not emptied.
            Bucket::Many(set) if is_tight && set.chain.len() == 2 && set.has_no_index() => {
                entry.set(Bucket::of_one(set.chain.clauses().next().expect("one is left")));
                set.chain.abandon(garbage);
            }
            Bucket::Many(set) if set.chain.len() > 1 => {
                let tolerated = if is_tight { 0 } else { TOLERATED_DEAD };
                return set.note_unlinked_tolerating(tolerated, clause, garbage);
            }
            Bucket::Many(set) => {
                set.retire(garbage);
                self.buckets.remove(entry);
            }
            Bucket::One(_) => self.buckets.remove(entry),
        }
        if let Some(set) = Bucket::boxed_set(word) {
            // SAFETY: the index has owned it, and garbage waits for readers.
            garbage.add_outgrown(unsafe { Retired::new(set) });
        }
    }

    fn retire_sets(&self, garbage: &mut Garbage) {
        self.unkeyed.retire(garbage);
        for (_, word) in self.buckets.iter() {
            if let Bucket::Many(set) = self.decode(word) {
                set.retire(garbage);
            }
        }
    }
}

impl Bucket<'_> {
    /// Set in the address of a set, to tell it from that of a clause.
    const MANY: u64 = 1;

    #[inline(always)]
    fn of_one(clause: &Clause) -> u64 {
        ptr::from_ref(clause).expose_provenance() as u64
    }

    #[inline(always)]
    fn boxed_set(word: u64) -> Option<NonNull<ClauseSet>> {
        let address = (word & Bucket::MANY != 0).then_some((word - Bucket::MANY) as usize)?;
        NonNull::new(ptr::with_exposed_provenance_mut(address))
    }
}
