//! A hash of a term that is the same in every engine, in every run and on every platform.
//!
//! A directive may store one during translation, for the program to look up on another machine, and
//! a user may have stored one with any release. So the values are fixed: they are those that version
//! 2.1.5 of `rustc-hash` gives on 64-bit platforms. That crate itself promises no values.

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
    Some(hasher.0.rotate_left(26))
}

struct Hasher(u64);

impl Hasher {
    #[inline(always)]
    fn word(&mut self, word: u64) {
        self.0 = self.0.wrapping_add(word).wrapping_mul(0xf135_7aea_2e62_a9c5);
    }

    fn text(&mut self, text: &str) {
        let (bytes, length) = (text.as_bytes(), text.len());
        let mut lanes = [0x243f_6a88_85a3_08d3, 0x1319_8a2e_0370_7344];
        // Each block of 16 bytes that is followed by more goes into the lanes in turn.
        for block in bytes[..length.saturating_sub(1)].as_chunks::<16>().0 {
            let [first, second] = ends::<8>(block);
            lanes = [lanes[1], folded_product(lanes[0] ^ first, 0xa409_3822_299f_31d0 ^ second)];
        }
        let [first, second] = match *bytes {
            [] => [0, 0],
            [only] => [only.into(), u16::from_le_bytes([only, only]).into()],
            [start, .., end] if length < 4 => {
                [start.into(), u16::from_le_bytes([bytes[1], end]).into()]
            }
            _ if length < 8 => ends::<4>(bytes),
            _ => ends::<8>(&bytes[length.saturating_sub(16)..]),
        };
        self.word(folded_product(lanes[0] ^ first, lanes[1] ^ second) ^ length as u64);
    }
}

/// The first and the last `N` bytes, as little-endian numbers.
#[inline(always)]
fn ends<const N: usize>(bytes: &[u8]) -> [u64; 2] {
    [&bytes[..N], &bytes[bytes.len() - N..]].map(|part| {
        let mut word = [0; 8];
        word[..N].copy_from_slice(part);
        u64::from_le_bytes(word)
    })
}

#[inline(always)]
fn folded_product(left: u64, right: u64) -> u64 {
    let product = u128::from(left) * u128::from(right);
    (product ^ product >> 64) as u64
}
