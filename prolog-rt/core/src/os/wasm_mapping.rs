//! Room for a machine's stacks in the memory of a WebAssembly module.
//!
//! The memory is grown for them, since an allocator would touch every page to clear it. It never
//! shrinks, so what one machine leaves is kept for the next.

use std::arch::wasm32::{memory_grow, memory_size};
use std::io::{self, ErrorKind};
use std::ops::Range;
use std::sync::{Mutex, MutexGuard, PoisonError};

const PAGE_BYTES: usize = 1 << 16;

/// Stacks end below this address. The rest is left to the allocator, which aborts when it has none.
pub(super) const CEILING: usize = 3 << 30;

/// The addresses that machines have left, in ascending order. No two ranges touch.
static SPARE: Mutex<Vec<Range<usize>>> = Mutex::new(Vec::new());

fn spare() -> MutexGuard<'static, Vec<Range<usize>>> {
    SPARE.lock().unwrap_or_else(PoisonError::into_inner)
}

fn end_of_memory() -> usize {
    memory_size::<0>().saturating_mul(PAGE_BYTES)
}

/// What is left for stacks, in bytes.
pub(super) fn free_bytes() -> usize {
    CEILING.saturating_sub(end_of_memory()) + spare().iter().map(Range::len).sum::<usize>()
}

/// Bytes that never move, and are zeros or what an earlier mapping left.
pub(crate) struct Mapping(Range<usize>);

/// The size of the pages that a part of a mapping is to get.
#[derive(Clone, Copy)]
pub(crate) enum PageSize {
    Small,
    Huge,
}

impl Mapping {
    pub fn new(bytes: usize) -> io::Result<Mapping> {
        let (bytes, mut spare) = (bytes.next_multiple_of(PAGE_BYTES), spare());
        if spare.iter().all(|range| range.len() < bytes) {
            let end = end_of_memory();
            let at_end = spare.last().filter(|last| last.end == end).map_or(0, Range::len);
            let added = bytes - at_end;
            let fits = added <= CEILING.saturating_sub(end);
            let first_page = fits.then(|| memory_grow::<0>(added / PAGE_BYTES));
            let first_page = first_page.filter(|&page| page != usize::MAX);
            let start = first_page.ok_or(ErrorKind::OutOfMemory)? * PAGE_BYTES;
            add(&mut spare, start..start + added);
        }
        let index = spare.iter().position(|range| range.len() >= bytes);
        let index = index.ok_or(ErrorKind::OutOfMemory)?;
        let start = spare[index].start;
        spare[index].start += bytes;
        spare.retain(|range| !range.is_empty());
        Ok(Mapping(start..start + bytes))
    }

    pub fn start(&mut self) -> *mut u8 {
        std::ptr::with_exposed_provenance_mut(self.0.start)
    }

    /// There is one size of page.
    pub fn prefer_pages(&self, _offsets: Range<usize>, _size: PageSize) {}

    /// No page can be given back.
    ///
    /// # Safety
    /// As on other systems, nothing in the range is read again before it is written.
    pub unsafe fn release_pages(&self, _offsets: Range<usize>) {}
}

impl Drop for Mapping {
    fn drop(&mut self) {
        add(&mut spare(), self.0.clone());
    }
}

fn add(spare: &mut Vec<Range<usize>>, range: Range<usize>) {
    spare.insert(spare.partition_point(|other| other.start < range.start), range);
    spare.dedup_by(|later, earlier| {
        let touches = earlier.end == later.start;
        if touches {
            earlier.end = later.end;
        }
        touches
    });
}
