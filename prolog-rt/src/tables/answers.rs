//! The answers of one table, and the index that finds one among them.

use hashbrown::HashTable;

use crate::term::{Atom, Cell};

/// Runs of words, in the order of their arrival.
#[derive(Default)]
pub(crate) struct Answers {
    words: Vec<Cell>,
    /// Where each ends. It stays empty while all are `width` long, as rows of constants are.
    ends: Vec<usize>,
    width: usize,
    count: usize,
}

impl Answers {
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.count
    }

    #[inline(always)]
    pub fn get(&self, number: usize) -> &[Cell] {
        if self.ends.is_empty() {
            return &self.words[number * self.width..][..self.width];
        }
        let start = number.checked_sub(1).map_or(0, |previous| self.ends[previous]);
        &self.words[start..self.ends[number]]
    }

    #[inline(always)]
    pub fn push(&mut self, answer: &[Cell]) {
        if self.count == 0 {
            self.width = answer.len();
            self.words.reserve_exact(answer.len());
        } else if answer.len() != self.width || !self.ends.is_empty() {
            let width = self.width;
            self.ends.extend((self.ends.len() + 1..=self.count).map(|count| count * width));
            self.ends.push(self.words.len() + answer.len());
        }
        self.words.extend_from_slice(answer);
        self.count += 1;
    }

    pub fn shrink_to_fit(&mut self) {
        self.words.shrink_to_fit();
        self.ends.shrink_to_fit();
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.words[..]) + size_of_val(&self.ends[..])
    }

    pub fn for_each_atom(&self, visit: impl FnMut(Atom)) {
        crate::record::for_each_atom(self.words.iter(), visit);
    }
}

/// Numbers by their hashes. Keeping the hashes spares growth and near misses a look at the words.
#[derive(Default)]
pub(crate) struct Index(HashTable<(u32, u32)>);

/// A hash whose high bits, which the table also uses, depend on all of a short one.
#[inline(always)]
pub(crate) fn widen(hash: u32) -> u64 {
    u64::from(hash).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

impl Index {
    /// About what an entry takes, with its share of the empty ones.
    pub const ENTRY_BYTES: usize = 16;

    #[inline(always)]
    pub fn find(&self, hash: u32, is_wanted: impl Fn(usize) -> bool) -> Option<usize> {
        let entry = self.0.find(widen(hash), |it| it.0 == hash && is_wanted(it.1 as usize))?;
        Some(entry.1 as usize)
    }

    #[inline(always)]
    pub fn insert(&mut self, hash: u32, number: usize) {
        self.0.insert_unique(widen(hash), (hash, number as u32), |entry| widen(entry.0));
    }

    pub fn remove(&mut self, hash: u32, number: usize) {
        if let Ok(entry) = self.0.find_entry(widen(hash), |it| *it == (hash, number as u32)) {
            entry.remove();
        }
    }
}

/// Whether `words` start with `prefix`. Most are too short to be worth a library call.
#[inline(always)]
pub(crate) fn starts_with(words: &[Cell], prefix: &[Cell]) -> bool {
    words.len() >= prefix.len() && words.iter().zip(prefix).all(|(one, other)| one == other)
}
