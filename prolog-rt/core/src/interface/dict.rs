//! The term that stands for a dict: `C'dict'(Tag, Value, Key, Value, Key, ...)`.
//!
//! Its keys are atoms and small integers in the standard order, so two dicts unify as terms do. A
//! program can build such a term with any arguments, and so nothing relies on their order for safety.

use std::cmp::Ordering;
use std::hash::BuildHasher;
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use rustc_hash::FxBuildHasher;

use crate::machine::{Context, Fallible};
use crate::term::{Cell, Compound, Functor, known};

/// So many keys are compared one by one, which needs no look at their text.
const SCANNED: usize = 24;

/// Where each key was last found in a dict of some size. Dicts of one shape then need no search.
static HINTS: [AtomicU32; 1024] = [const { AtomicU32::new(0) }; 1024];

#[derive(Clone, Copy)]
pub struct Dict(Compound);

pub fn is_dict_key(term: Cell) -> bool {
    term.deref().is_atom() || term.deref().is_small()
}

impl Dict {
    #[inline]
    pub fn of(term: Cell) -> Option<Dict> {
        let compound = term.deref().as_compound()?;
        (compound.name() == known::DICT && compound.arity() % 2 == 1).then_some(Dict(compound))
    }

    /// The dict of some keys with their values, or else a key that comes twice.
    pub fn build(
        m: &mut Context,
        tag: Cell,
        mut pairs: Vec<[Cell; 2]>,
    ) -> Fallible<Result<Cell, Cell>> {
        pairs.sort_by(|left, right| m.compare(left[0], right[0]));
        match pairs.windows(2).find(|two| two[0][0] == two[1][0]) {
            Some(two) => Ok(Err(two[0][0])),
            None => Dict::from_sorted(m, tag, &pairs).map(Ok),
        }
    }

    pub fn from_sorted(m: &mut Context, tag: Cell, pairs: &[[Cell; 2]]) -> Fallible<Cell> {
        let arity = 2 * pairs.len() + 1;
        if arity > Functor::MAX_ARITY {
            return Err(m.representation_error("max_arity"));
        }
        m.reserve(arity + 1)?;
        let argument =
            |index: usize| index.checked_sub(1).map_or(tag, |it| pairs[it / 2][1 - it % 2]);
        Ok(m.new_compound_with(Functor::new(known::DICT, arity), argument))
    }

    /// A copy with another value at a position.
    pub fn with_value(self, m: &mut Context, position: usize, value: Cell) -> Fallible<Cell> {
        m.reserve(self.0.arity() + 1)?;
        let argument = |index| if index == 2 * position + 1 { value } else { self.0.arg(index) };
        Ok(m.new_compound_with(self.0.functor(), argument))
    }

    pub fn tag(self) -> Cell {
        self.0.arg(0)
    }

    pub fn len(self) -> usize {
        self.0.arity() / 2
    }

    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    /// The key and the value at a position.
    #[inline]
    pub fn pair(self, position: usize) -> [Cell; 2] {
        [self.0.arg(2 * position + 2).deref(), self.0.arg(2 * position + 1)]
    }

    pub fn pairs(self) -> impl Iterator<Item = [Cell; 2]> {
        (0..self.len()).map(move |position| self.pair(position))
    }

    /// The position of a dereferenced key.
    #[inline]
    pub fn position(self, m: &Context, key: Cell) -> Option<usize> {
        let hint = &HINTS[FxBuildHasher.hash_one((key, self.len())) as usize % HINTS.len()];
        let last = hint.load(Relaxed) as usize;
        if last < self.len() && self.pair(last)[0] == key {
            return Some(last);
        }
        let position = match self.len() {
            0..=SCANNED => self.pairs().position(|pair| pair[0] == key),
            _ => self.search(m, key).ok(),
        };
        position.inspect(|&position| hint.store(position as u32, Relaxed))
    }

    /// The position of a key, or else where it belongs.
    pub fn search(self, m: &Context, key: Cell) -> Result<usize, usize> {
        let (mut low, mut high) = (0, self.len());
        while low < high {
            let middle = low.midpoint(high);
            match m.compare(self.pair(middle)[0], key) {
                Ordering::Less => low = middle + 1,
                Ordering::Equal => return Ok(middle),
                Ordering::Greater => high = middle,
            }
        }
        Err(low)
    }
}
