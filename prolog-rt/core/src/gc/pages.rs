//! Advice to the system about the pages under the three stacks.

use std::ops::Range;

use super::schedule::Usage;
use crate::machine::{Machine, Memory};
use crate::os::mapping::PageSize;

/// An area gets huge pages from this size on, so that a small machine stays small.
const HUGE_PAGES_FROM: usize = 4 << 20;

/// Less than this is not worth giving back.
const LEAST_RELEASE: usize = 8 << 20;

/// A multiple of every page size.
const ALIGNMENT: usize = 1 << 16;

#[derive(Clone, Copy, Default)]
pub(super) struct Pages {
    /// The most that each area has been seen to hold since it last gave pages back.
    touched: Usage,
    /// The bytes allocated since each area was last seen to need its pages.
    idle: [usize; 3],
    has_huge_pages: bool,
}

impl Pages {
    pub fn note(&mut self, usage: Usage, memory: &Memory) {
        self.touched.heap = self.touched.heap.max(usage.heap);
        self.touched.trail = self.touched.trail.max(usage.trail);
        self.touched.stack = self.touched.stack.max(usage.stack);
        let Usage { heap, trail, stack } = self.touched;
        let is_idle = [usage.heap < heap / 2, usage.trail < trail / 2, usage.stack < stack / 2];
        self.idle.iter_mut().zip(is_idle).for_each(|(idle, is_idle)| *idle *= usize::from(is_idle));
        if !self.has_huge_pages && usage.total() >= HUGE_PAGES_FROM {
            self.has_huge_pages = true;
            for area in areas(memory) {
                memory.map.prefer_pages(area.offsets(HUGE_PAGES_FROM..area.bytes), PageSize::Huge);
            }
        }
    }
}

/// Has the areas start with small pages, also on a system that gives huge ones unasked. It must come
/// before the first write.
pub(crate) fn start_with_small_pages(memory: &Memory) {
    for area in areas(memory) {
        memory.map.prefer_pages(area.offsets(0..HUGE_PAGES_FROM), PageSize::Small);
    }
}

impl Machine {
    pub(crate) fn note_pages_in_use(&mut self) {
        let usage = self.usage();
        self.gc.pages.note(usage, &self.memory);
    }

    /// Gives back the pages of each area that has shrunk to a fraction of what it was, once the
    /// program has done enough without them to pay for getting them again. `allocated` measures
    /// its work since the last call.
    pub(crate) fn release_pages(&mut self, allocated: usize) {
        let usage = self.usage();
        let needed = [self.expected_heap_bytes().max(usage.heap), usage.trail, usage.stack];
        let Pages { touched: Usage { heap, trail, stack }, idle, .. } = &mut self.gc.pages;
        for (((area, touched), needed), idle) in
            areas(&self.memory).into_iter().zip([heap, trail, stack]).zip(needed).zip(idle)
        {
            // An area that has just needed its pages is likely to again, so it keeps up to a
            // fixed multiple of its size.
            let kept = (2 * needed).max(HUGE_PAGES_FROM).next_multiple_of(ALIGNMENT);
            *idle = idle.saturating_add(allocated);
            if *touched >= 2 * kept + LEAST_RELEASE && *idle >= *touched / 4 {
                // SAFETY: the range lies past the area's top.
                unsafe { self.memory.map.release_pages(area.offsets(kept..area.bytes)) };
                *touched = kept;
            }
        }
    }
}

/// One of the three stacks, as a part of the mapping.
struct Area {
    offset: usize,
    bytes: usize,
    grows_down: bool,
}

impl Area {
    /// The part of the mapping that fills while the area grows through `sizes`.
    fn offsets(&self, sizes: Range<usize>) -> Range<usize> {
        let (low, high) = (sizes.start.min(sizes.end), sizes.end);
        if self.grows_down {
            self.offset + self.bytes - high..self.offset + self.bytes - low
        } else {
            self.offset + low..self.offset + high
        }
    }
}

fn areas(memory: &Memory) -> [Area; 3] {
    let area = |start: usize, end: usize, grows_down| Area {
        offset: start - memory.heap.start.addr(),
        bytes: end - start,
        grows_down,
    };
    [
        area(memory.heap.start.addr(), memory.heap.end.addr(), false),
        area(memory.trail.start.addr(), memory.trail.end.addr(), false),
        area(memory.stack.start.addr(), memory.stack.end.addr(), true),
    ]
}
