//! The atoms that are made at run time. Threads read them and look them up without a lock.
//!
//! Among threads, atoms are reclaimed in numbered *searches*, to which each thread contributes at
//! a time of its own. A thread that finds an atom by its text *stamps* it with the last search that
//! it has contributed to, and that search keeps it.

use std::alloc::{self, Layout};
use std::cell::UnsafeCell;
use std::hash::BuildHasher;
use std::ptr::{self, NonNull};
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicPtr, AtomicU32, AtomicU64, AtomicUsize};
use std::sync::{Mutex, PoisonError};

use rustc_hash::FxBuildHasher;

use crate::concurrent::{Retired, Table};

/// What an atom takes in the table and the allocator, besides its text.
const OVERHEAD_BYTES: usize = 56;

/// The first segment has room for 2 to this power. Each other is twice as long as the one before.
const FIRST_SEGMENT_BITS: u32 = 6;

const SEGMENTS: usize = (u32::BITS - FIRST_SEGMENT_BITS) as usize;

/// The stamp of an atom that a search has given up.
const DEAD: u64 = u64::MAX;

/// An atom is named here by its *position*, which counts from the first that can be made.
#[derive(Default)]
pub(super) struct MadeAtoms {
    /// By position, each name or null. A segment never moves.
    segments: [AtomicPtr<AtomicPtr<Name>>; SEGMENTS],
    /// From the hash of a text to one more than its position.
    index: Table<AtomicU32>,
    /// Every position is below this.
    bound: AtomicUsize,
    bytes: AtomicUsize,
    /// The size at which threads start a search.
    pub search_bytes: AtomicUsize,
    next_serial: AtomicU64,
    /// The writer holds it, if there are several threads.
    lock: Mutex<()>,
    spare: UnsafeCell<Spare>,
}

// SAFETY: only the writer touches `spare`, and all else is atomic.
unsafe impl Sync for MadeAtoms {}

/// Its text follows it.
struct Name {
    /// How many atoms had been made before it.
    serial: u64,
    stamp: AtomicU64,
    length: usize,
}

#[derive(Default)]
struct Spare {
    free: Vec<u32>,
    retired: RetiredAtoms,
}

/// Atoms that are no longer found, but that a thread may be comparing with a text.
#[derive(Default)]
pub struct RetiredAtoms {
    dead: Vec<u32>,
    indexes: Vec<Retired>,
}

/// The top 32 bits of a hash that is as wide as an address.
fn hash(text: &str) -> u64 {
    FxBuildHasher.hash_one(text) >> (usize::BITS - 32) | 1
}

/// The segment of a position, and its place there.
#[inline(always)]
fn locate(position: u32) -> (usize, usize) {
    let number = u64::from(position) + (1 << FIRST_SEGMENT_BITS);
    let bits = number.ilog2();
    ((bits - FIRST_SEGMENT_BITS) as usize, (number ^ 1 << bits) as usize)
}

fn segment_length(segment: usize) -> usize {
    1 << (segment + FIRST_SEGMENT_BITS as usize)
}

impl Name {
    fn layout(length: usize) -> Layout {
        Layout::from_size_align(size_of::<Name>() + length, align_of::<Name>())
            .expect("the text is in memory")
    }

    fn allocate(text: &str, serial: u64, stamp: u64) -> *mut Name {
        let layout = Name::layout(text.len());
        // SAFETY: the layout is not empty, and has room for both parts.
        unsafe {
            let name = NonNull::new(alloc::alloc(layout).cast::<Name>());
            let name = name.unwrap_or_else(|| alloc::handle_alloc_error(layout)).as_ptr();
            name.write(Name { serial, stamp: AtomicU64::new(stamp), length: text.len() });
            name.add(1).cast::<u8>().copy_from_nonoverlapping(text.as_ptr(), text.len());
            name
        }
    }

    /// # Safety
    /// It is null or came from [`Name::allocate`], and nothing reads it again.
    unsafe fn free(name: *mut Name) {
        if !name.is_null() {
            // SAFETY: the caller's promise.
            unsafe { alloc::dealloc(name.cast(), Name::layout((*name).length)) };
        }
    }
}

impl MadeAtoms {
    #[inline(always)]
    fn slot(&self, position: u32) -> Option<&AtomicPtr<Name>> {
        let (segment, place) = locate(position);
        let start = NonNull::new(self.segments.get(segment)?.load(Acquire))?;
        // SAFETY: the place is inside the segment, which lasts as long as the table.
        Some(unsafe { start.add(place).as_ref() })
    }

    #[inline(always)]
    fn name(&self, position: u32) -> Option<(&Name, &str)> {
        let name = NonNull::new(self.slot(position)?.load(Acquire))?;
        // SAFETY: a name is freed only when no thread holds its atom or is looking it up.
        unsafe {
            let text =
                std::slice::from_raw_parts(name.add(1).as_ptr().cast(), name.as_ref().length);
            Some((name.as_ref(), str::from_utf8_unchecked(text)))
        }
    }

    /// The text of an atom, which is empty if it has been freed.
    #[inline(always)]
    pub fn text(&self, position: u32) -> &str {
        self.name(position).map_or("", |(_, text)| text)
    }

    pub fn count(&self) -> usize {
        self.index.len()
    }

    pub fn bound(&self) -> usize {
        self.bound.load(Relaxed)
    }

    #[inline(always)]
    pub fn bytes(&self) -> usize {
        self.bytes.load(Relaxed)
    }

    #[inline(always)]
    pub fn next_serial(&self) -> u64 {
        self.next_serial.load(Relaxed)
    }

    /// Runs `change` as the writer. `stamp` is `None` if the caller's is the only thread.
    #[inline(always)]
    fn as_writer<T>(&self, stamp: Option<u64>, change: impl FnOnce(&mut Spare) -> T) -> T {
        let _guard = stamp.map(|_| self.lock.lock().unwrap_or_else(PoisonError::into_inner));
        // SAFETY: there is one thread, or this one has the lock.
        change(unsafe { &mut *self.spare.get() })
    }

    #[inline(always)]
    fn find(&self, text: &str, hash: u64, stamp: Option<u64>) -> Option<u32> {
        let is_wanted = |value: u64| {
            self.name(value as u32 - 1).is_some_and(|(name, found)| {
                found == text && stamp.is_none_or(|stamp| name.survives(stamp))
            })
        };
        self.index.find(hash, is_wanted).map(|(_, value)| value as u32 - 1)
    }

    pub fn stamp(&self, position: u32, stamp: u64) {
        self.name(position).inspect(|(name, _)| _ = name.survives(stamp));
    }

    /// The position of a text. Only making an atom takes a lock, and only among threads.
    #[inline]
    pub fn intern(&self, text: &str, stamp: Option<u64>) -> u32 {
        let hash = hash(text);
        self.find(text, hash, stamp).unwrap_or_else(|| self.make(text, hash, stamp))
    }

    #[inline(never)]
    fn make(&self, text: &str, hash: u64, stamp: Option<u64>) -> u32 {
        self.as_writer(stamp, |spare| {
            if let Some(made_meanwhile) = stamp.and_then(|_| self.find(text, hash, stamp)) {
                return made_meanwhile;
            }
            let position = spare.free.pop().unwrap_or_else(|| self.extend());
            let name = Name::allocate(text, self.next_serial(), stamp.unwrap_or(0));
            self.next_serial.store(self.next_serial() + 1, Relaxed);
            self.bytes.store(self.bytes() + text.len() + OVERHEAD_BYTES, Relaxed);
            self.slot(position).expect("a position has its segment").store(name, Release);
            // SAFETY: this is the writer, and it keeps what other threads may be reading.
            let outgrown = unsafe { self.index.insert(hash, u64::from(position) + 1) };
            spare.retired.indexes.extend(outgrown.filter(|_| stamp.is_some()));
            position
        })
    }

    fn extend(&self) -> u32 {
        let position = self.bound() as u32;
        if let (segment, 0) = locate(position) {
            let empty = (0..segment_length(segment)).map(|_| AtomicPtr::default());
            let start = Box::into_raw(empty.collect::<Box<[AtomicPtr<Name>]>>());
            self.segments[segment].store(start.cast(), Release);
        }
        self.bound.store(position as usize + 1, Relaxed);
        position
    }

    /// Gives up the atoms from `first_serial` on that are not held, nor stamped for this search.
    ///
    /// # Safety
    /// No thread uses any of them again, unless it finds it by its text.
    pub unsafe fn retain(
        &self,
        first_serial: u64,
        is_held: impl Fn(u32) -> bool,
        search: Option<u64>,
    ) {
        self.as_writer(search, |spare| {
            // Names are read and freed by position, which is mostly the order of their addresses.
            let mut dies = vec![false; self.bound()];
            for position in (0..self.bound() as u32).rev() {
                if let Some((name, text)) = self.name(position)
                    && !is_held(position)
                    && name.serial >= first_serial
                    && search.is_none_or(|search| name.dies_in(search))
                {
                    self.bytes.store(self.bytes() - text.len() - OVERHEAD_BYTES, Relaxed);
                    dies[position as usize] = true;
                    match search {
                        Some(_) => spare.retired.dead.push(position),
                        // SAFETY: the caller's promise, and there is no other thread.
                        None => unsafe { self.free(position, spare) },
                    }
                }
            }
            let entries = self.index.iter().filter(|&(_, value)| dies[value as usize - 1]);
            entries.for_each(|(entry, _)| self.index.remove(entry));
        });
    }

    unsafe fn free(&self, position: u32, spare: &mut Spare) {
        if let Some(slot) = self.slot(position) {
            let name = slot.load(Relaxed);
            slot.store(ptr::null_mut(), Relaxed);
            // SAFETY: the callers' promises.
            unsafe { Name::free(name) };
            spare.free.push(position);
        }
    }

    pub fn take_retired(&self) -> RetiredAtoms {
        self.as_writer(Some(0), |spare| std::mem::take(&mut spare.retired))
    }

    /// # Safety
    /// They are this table's, and every thread has been outside a lookup since they were taken.
    pub unsafe fn free_retired(&self, retired: RetiredAtoms) {
        self.as_writer(Some(0), |spare| {
            // SAFETY: the caller's promise.
            retired.dead.iter().for_each(|&position| unsafe { self.free(position, spare) });
        });
    }
}

impl Name {
    /// Stamps it, unless it has been given up.
    fn survives(&self, stamp: u64) -> bool {
        let known = self.stamp.load(Relaxed);
        DEAD != if known < stamp { self.stamp.fetch_max(stamp, Relaxed) } else { known }
    }

    /// Gives it up, unless it has been stamped for this search.
    fn dies_in(&self, search: u64) -> bool {
        self.stamp.fetch_update(Relaxed, Relaxed, |it| (it < search).then_some(DEAD)).is_ok()
    }
}

impl Drop for MadeAtoms {
    fn drop(&mut self) {
        for (segment, start) in self.segments.iter_mut().map(AtomicPtr::get_mut).enumerate() {
            if !start.is_null() {
                let names = ptr::slice_from_raw_parts_mut(*start, segment_length(segment));
                // SAFETY: `extend` has boxed it, and no thread is left.
                unsafe { Box::from_raw(names).iter_mut().for_each(|it| Name::free(*it.get_mut())) };
            }
        }
    }
}
