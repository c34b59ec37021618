//! Finding calls and answers by their hashes.

use hashbrown::HashTable;

/// Numbers by their hashes. Keeping the hashes spares growth and near misses a look at the words.
#[derive(Default)]
pub struct Index(HashTable<(u32, u32)>);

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
