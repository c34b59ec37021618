//! Many variants in one allocation.

use super::Variant;
use crate::machine::record::for_each_atom;
use crate::term::{Atom, Cell};

/// Variants, in the order of their arrival.
#[derive(Default)]
pub struct Variants {
    words: Vec<Cell>,
    /// Where each ends. It stays empty while all are `width` long, as rows of constants are.
    ends: Vec<usize>,
    width: usize,
    count: usize,
}

impl Variants {
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.count
    }

    #[inline(always)]
    pub fn get(&self, number: usize) -> &Variant {
        // SAFETY: these are the words of one that was pushed.
        unsafe { Variant::from_words(self.words_of(number)) }
    }

    #[inline(always)]
    fn words_of(&self, number: usize) -> &[Cell] {
        if self.ends.is_empty() {
            return &self.words[number * self.width..][..self.width];
        }
        let start = number.checked_sub(1).map_or(0, |previous| self.ends[previous]);
        &self.words[start..self.ends[number]]
    }

    #[inline(always)]
    pub fn push(&mut self, variant: &Variant) {
        let words = &variant.0;
        if self.count == 0 {
            self.width = words.len();
            self.words.reserve_exact(words.len());
        } else if words.len() != self.width || !self.ends.is_empty() {
            let width = self.width;
            self.ends.extend((self.ends.len() + 1..=self.count).map(|count| count * width));
            self.ends.push(self.words.len() + words.len());
        }
        self.words.extend_from_slice(words);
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
        for_each_atom(self.words.iter(), visit);
    }
}
