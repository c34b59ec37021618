//! The hash by which compiled code switches on strings and big numbers.
//!
//! The translator computes it from a node and the program from a cell, perhaps on a machine of
//! another byte order, so it must not depend on the platform or on the version of another crate.

use super::{BlobKind, Cell, Node};

fn hash(words: impl Iterator<Item = u64>) -> u64 {
    const SPREAD: u64 = 0x9e37_79b9_7f4a_7c15;
    words.fold(0, |hash, word| (hash.rotate_left(29) ^ word).wrapping_mul(SPREAD))
}

impl Node {
    /// The hash of a string or a big number, and its length in words.
    pub fn blob_hash(&self) -> Option<(u64, usize)> {
        let padded = |bytes: &[u8]| {
            let word = |chunk: &[u8]| chunk.iter().rfold(0, |word, &it| word << 8 | u64::from(it));
            bytes.chunks(size_of::<u64>()).map(word).collect()
        };
        let words: Vec<u64> = match self {
            Node::Big(integer) => super::magnitude_of(integer).to_vec(),
            Node::Rational(fraction) => padded(&fraction.to_bytes()),
            Node::String(text) => padded(text.as_bytes()),
            _ => return None,
        };
        Some((hash(words.iter().copied()), words.len()))
    }
}

impl Cell {
    /// [`Node::blob_hash`], unless this is no such term or has more than `longest` words.
    #[inline]
    pub(crate) fn hash_of_blob(self, longest: usize) -> Option<u64> {
        let holds_bytes = !matches!(self.blob()?.0, BlobKind::Positive | BlobKind::Negative);
        let all = &self.blob_words()?[1..];
        let length = self.string_index().map_or(all.len(), |(_, bytes)| bytes.div_ceil(8));
        let words = Some(&all[..length]).filter(|it| it.len() <= longest)?;
        Some(hash(words.iter().map(|&word| if holds_bytes { u64::from_le(word) } else { word })))
    }
}
