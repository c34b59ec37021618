//! A hash index: for each key, the clauses that a call with that key can match.

use std::collections::hash_map::Entry;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::chain::Hints;
use super::{Chain, Clause};
use crate::template::Word;
use crate::term::Cell;

/// Clauses without a key are in every bucket. An index is given up when it would list each clause
/// this many times on average.
const MOST_COPIES: usize = 4;

/// The clauses that can match a call, or else the only one.
pub(super) type Candidates<'a> = Result<&'a mut Rc<Chain>, *const Clause>;

#[derive(Default)]
pub(super) struct Index {
    buckets: FxHashMap<Cell, Bucket>,
    /// The clauses that match any key.
    unkeyed: Rc<Chain>,
}

enum Bucket {
    One(Rc<Clause>),
    Many(Rc<Chain>, Hints),
}

impl Index {
    /// An index of the living clauses, unless it would be wasteful.
    #[cold]
    pub fn build(clauses: &Chain, key_of: &dyn Fn(&Clause) -> Cell) -> Option<Index> {
        let mut index = Index::default();
        clauses.for_each(|clause| {
            if !index.is_wasteful(clauses.len()) {
                index.add(clause, key_of(clause), false);
            }
        });
        (!index.is_wasteful(clauses.len())).then_some(index)
    }

    #[inline(always)]
    pub fn candidates(&mut self, key: Cell) -> Candidates<'_> {
        match self.buckets.get_mut(&key) {
            Some(Bucket::One(clause)) => Err(Rc::as_ptr(clause)),
            Some(Bucket::Many(chain, hints)) => {
                hints.prefetch();
                Ok(chain)
            }
            None => Ok(&mut self.unkeyed),
        }
    }

    /// The number of different keys.
    pub fn keys(&self) -> usize {
        self.buckets.len()
    }

    pub fn is_wasteful(&self, clauses: usize) -> bool {
        self.unkeyed.len() * self.buckets.len() > MOST_COPIES * clauses
    }

    pub fn add(&mut self, clause: &Rc<Clause>, key: Cell, in_front: bool) {
        if key == Word::ANY_KEY {
            self.buckets.values_mut().for_each(|bucket| bucket.add(clause, in_front));
            return self.unkeyed.add(Rc::clone(clause), in_front);
        }
        match self.buckets.entry(key) {
            Entry::Occupied(bucket) => bucket.into_mut().add(clause, in_front),
            Entry::Vacant(place) if self.unkeyed.len() == 0 => {
                place.insert(Bucket::One(Rc::clone(clause)));
            }
            Entry::Vacant(place) => {
                let bucket = Bucket::Many(self.unkeyed.copy_of_living(), Hints::default());
                place.insert(bucket).add(clause, in_front);
            }
        }
    }

    pub fn note_death(&mut self, key: Cell) {
        if key == Word::ANY_KEY {
            Chain::note_death(&mut self.unkeyed);
            let unkeyed = self.unkeyed.len();
            self.buckets.retain(|_, bucket| bucket.note_death() > unkeyed);
        } else if let Entry::Occupied(mut bucket) = self.buckets.entry(key)
            && bucket.get_mut().note_death() == self.unkeyed.len()
        {
            bucket.remove();
        }
    }
}

impl Bucket {
    fn add(&mut self, clause: &Rc<Clause>, in_front: bool) {
        if let Bucket::One(only) = self {
            let chain = Chain::default();
            chain.add(Rc::clone(only), false);
            *self = Bucket::Many(Rc::new(chain), Hints::default());
        }
        if let Bucket::Many(chain, hints) = self {
            chain.add(Rc::clone(clause), in_front);
            *hints = chain.hints();
        }
    }

    /// Accounts for the death of one of its clauses, and says how many are left.
    fn note_death(&mut self) -> usize {
        match self {
            Bucket::One(_) => 0,
            Bucket::Many(chain, _) => {
                Chain::note_death(chain);
                chain.len()
            }
        }
    }
}
