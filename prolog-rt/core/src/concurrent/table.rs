//! A hash table of words with one writer, and readers that take no lock.
//!
//! It probes linearly, and an entry never moves within its array. When the array fills up, the
//! entries are copied to a new one, and readers that are in the old one go on there.

use std::ptr::NonNull;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicPtr, AtomicU32, AtomicU64};

use super::Retired;

/// The type of keys and values. Neither is ever zero.
pub(crate) trait Word: Default {
    fn get(&self) -> u64;
    fn set(&self, word: u64);
}

impl Word for AtomicU64 {
    #[inline(always)]
    fn get(&self) -> u64 {
        self.load(Acquire)
    }

    #[inline(always)]
    fn set(&self, word: u64) {
        self.store(word, Release);
    }
}

impl Word for AtomicU32 {
    #[inline(always)]
    fn get(&self) -> u64 {
        self.load(Acquire).into()
    }

    #[inline(always)]
    fn set(&self, word: u64) {
        self.store(word as u32, Release);
    }
}

/// It is empty if it has no key, and has been removed if it has a key and no value.
#[derive(Default)]
pub struct Entry<W> {
    key: W,
    value: W,
}

impl<W: Word> Entry<W> {
    /// Gives it another value. Only the writer may.
    #[inline(always)]
    pub fn set(&self, value: u64) {
        self.value.set(value);
    }
}

/// Their number is a power of two, and a quarter are empty.
struct Entries<W>(Box<[Entry<W>]>);

/// A key may have several values.
#[derive(Default)]
pub struct Table<W> {
    entries: AtomicPtr<Entries<W>>,
    /// The entries that have a value.
    length: AtomicU32,
    /// The entries that have a key.
    used: AtomicU32,
}

impl<W: Word> Entries<W> {
    /// The entries from the home of `key` on, round and round, with their positions.
    #[inline(always)]
    fn probe(&self, key: u64) -> impl Iterator<Item = (usize, &Entry<W>)> {
        let hash = (key ^ key >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let home = (hash >> (u64::BITS - self.0.len().trailing_zeros())) as usize;
        (home..).map(|position| (position, self.at(position)))
    }

    #[inline(always)]
    fn at(&self, position: usize) -> &Entry<W> {
        // SAFETY: the length is a power of two.
        unsafe { self.0.get_unchecked(position & (self.0.len() - 1)) }
    }

    /// Fills the first entry that has no value, and tells whether that was empty.
    #[inline(always)]
    fn put(&self, key: u64, value: u64) -> bool {
        let free = self.probe(key).find(|(_, entry)| entry.value.get() == 0);
        let (_, entry) = free.expect("the probe has no end");
        let was_empty = entry.key.get() == 0;
        entry.key.set(key);
        entry.value.set(value);
        was_empty
    }
}

impl<W: Word> Table<W> {
    #[inline(always)]
    fn entries(&self) -> Option<&Entries<W>> {
        // SAFETY: an array that is replaced lasts until its readers have left.
        unsafe { self.entries.load(Acquire).as_ref() }
    }

    pub fn len(&self) -> usize {
        self.length.load(Relaxed) as usize
    }

    /// The entry of `key` whose value `is_wanted`, with that value.
    ///
    /// A reader finds each entry that is there throughout the call. For a key that is being removed,
    /// it may be shown the value of the key that takes its place.
    #[inline(always)]
    pub fn find(&self, key: u64, is_wanted: impl Fn(u64) -> bool) -> Option<(&Entry<W>, u64)> {
        for (_, entry) in self.entries()?.probe(key) {
            let found = entry.key.get();
            if found == key {
                let value = entry.value.get();
                if value != 0 && is_wanted(value) {
                    return Some((entry, value));
                }
            } else if found == 0 {
                break;
            }
        }
        None
    }

    /// Every entry that has a value, with that value.
    pub fn iter(&self) -> impl Iterator<Item = (&Entry<W>, u64)> {
        let all = self.entries().map_or(&[][..], |entries| &entries.0);
        all.iter().map(|entry| (entry, entry.value.get())).filter(|&(_, value)| value != 0)
    }

    /// Adds an entry, and gives any array that has been outgrown.
    ///
    /// # Safety
    /// The caller is the only writer, and drops the result only once no reader is in it. That goes
    /// for the entries that it has found itself, too.
    #[inline]
    #[must_use]
    pub unsafe fn insert(&self, key: u64, value: u64) -> Option<Retired> {
        let capacity = self.entries().map_or(0, |entries| entries.0.len());
        let is_full = self.used.load(Relaxed) as usize >= capacity / 4 * 3;
        // SAFETY: the caller's promise.
        let outgrown = is_full.then(|| unsafe { self.renew() }).flatten();
        let was_empty = self.entries().is_some_and(|entries| entries.put(key, value));
        self.used.store(self.used.load(Relaxed) + u32::from(was_empty), Relaxed);
        self.length.store(self.length.load(Relaxed) + 1, Relaxed);
        outgrown
    }

    #[inline(never)]
    unsafe fn renew(&self) -> Option<Retired> {
        let capacity = (2 * self.len() + 1).next_power_of_two().max(8);
        assert!(u32::try_from(capacity).is_ok(), "the storage limit keeps a table smaller");
        let fresh = Entries((0..capacity).map(|_| Entry::default()).collect());
        self.iter().for_each(|(entry, value)| _ = fresh.put(entry.key.get(), value));
        self.used.store(self.length.load(Relaxed), Relaxed);
        let old = self.entries.load(Relaxed);
        self.entries.store(Box::into_raw(Box::new(fresh)), Release);
        // SAFETY: the promise made to `insert`.
        NonNull::new(old).map(|old| unsafe { Retired::new(old) })
    }

    /// Removes one of its entries that has a value. Only the writer may.
    #[inline]
    pub fn remove(&self, entry: &Entry<W>) {
        let Some(entries) = self.entries() else { return };
        entry.value.set(0);
        self.length.store(self.length.load(Relaxed) - 1, Relaxed);
        let offset = std::ptr::from_ref(entry).addr().wrapping_sub(entries.0.as_ptr().addr());
        let mut position = offset / size_of::<Entry<W>>();
        // No probe needs to pass the removed entries at the end of a run.
        while entries.at(position.wrapping_add(1)).key.get() == 0
            && let last = entries.at(position)
            && last.key.get() != 0
            && last.value.get() == 0
        {
            last.key.set(0);
            self.used.store(self.used.load(Relaxed) - 1, Relaxed);
            position = position.wrapping_sub(1);
        }
    }
}

impl<W> Drop for Table<W> {
    fn drop(&mut self) {
        if let Some(entries) = NonNull::new(*self.entries.get_mut()) {
            // SAFETY: `renew` has boxed it, and no reader is left.
            drop(unsafe { Box::from_raw(entries.as_ptr()) });
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;
    use std::sync::atomic::AtomicBool;

    use super::*;

    #[test]
    fn it_holds_what_a_set_of_pairs_does() {
        let (table, mut model, mut random) = (Table::<AtomicU32>::default(), HashSet::new(), 1u64);
        for turn in 0..50_000u64 {
            random = random.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
            let (key, value) = (1 + (random >> 33) % (1 + turn % 5000 / 8), 1 + (random >> 62));
            match table.find(key, |found| found == value) {
                Some((entry, _)) => {
                    assert!(model.remove(&(key, value)));
                    table.remove(entry);
                }
                None => {
                    assert!(model.insert((key, value)));
                    // SAFETY: there is no reader.
                    drop(unsafe { table.insert(key, value) });
                }
            }
            assert_eq!(table.len(), model.len());
        }
        assert_eq!(table.iter().count(), model.len());
    }

    #[test]
    fn readers_find_what_stays_while_other_entries_come_and_go() {
        let (table, is_done) = (Table::<AtomicU64>::default(), AtomicBool::new(false));
        let mut outgrown = Vec::new();
        // SAFETY: only this thread writes, and what is outgrown lasts longer than the reader.
        let mut insert = |key| outgrown.push(unsafe { table.insert(key, key + 1) });
        (1..=100).for_each(&mut insert);
        std::thread::scope(|scope| {
            scope.spawn(|| {
                while !is_done.load(Relaxed) {
                    let value = |key| table.find(key, |_| true).map(|found| found.1);
                    (1..=100).for_each(|key| assert_eq!(value(key), Some(key + 1)));
                }
            });
            for key in 1000..60_000 {
                insert(key);
                if let Some((old, _)) = table.find(key - 500, |_| true) {
                    table.remove(old);
                }
            }
            is_done.store(true, Relaxed);
        });
    }
}
