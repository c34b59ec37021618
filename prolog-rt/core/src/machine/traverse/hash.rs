//! A hash of a term that is the same in every engine, in every run and on every platform.
//!
//! A directive may store one during translation, for the program to look up on another machine.

use crate::machine::Context;
use crate::term::{Cell, Compound, Stack, View};

/// The subterms that count, from the left. Equal terms agree on them however they are shared.
const MOST_SUBTERMS: usize = 1 << 16;

/// The hash of the top `depth` levels of a term, unless it meets a variable there.
pub fn term_hash(m: &Context, term: Cell, depth: usize) -> Option<u64> {
    let mut hasher = Hasher(0);
    let mut pending = Stack::<(Compound, usize, usize)>::new();
    let (mut next, mut depth) = (term, depth);
    for _ in 0..MOST_SUBTERMS {
        match next.view() {
            _ if depth == 0 => {}
            View::Var(_) => return None,
            View::Small(value) => hasher.word(value as u64),
            View::Atom(atom) => hasher.text(&m.text(atom)),
            View::Compound(compound) => {
                hasher.text(&m.text(compound.name()));
                hasher.word(compound.arity() as u64);
                pending.extend((compound.arity() > 0).then_some((compound, 0, depth - 1)));
            }
            _ => next.deref().blob_words()?.iter().for_each(|&word| hasher.word(word)),
        }
        let Some((parent, index, below)) = pending.pop() else { break };
        if index + 1 < parent.arity() {
            pending.push((parent, index + 1, below));
        }
        (next, depth) = (parent.arg(index), below);
    }
    Some(hasher.0)
}

struct Hasher(u64);

impl Hasher {
    #[inline(always)]
    fn word(&mut self, word: u64) {
        // The offset keeps zeros from going unnoticed, and the shift brings the best bits down.
        let spread = (self.0 ^ word).wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        self.0 = spread ^ spread >> 32;
    }

    fn text(&mut self, text: &str) {
        let (words, rest) = text.as_bytes().as_chunks();
        words.iter().for_each(|&word| self.word(u64::from_le_bytes(word)));
        self.word(rest.iter().fold(text.len() as u64, |word, &byte| word << 8 | u64::from(byte)));
    }
}
