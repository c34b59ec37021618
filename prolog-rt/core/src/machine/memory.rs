//! The address space of a machine's stacks.
//!
//! It is reserved once and the system supplies pages as they are touched. So the stacks start
//! small and grow without moving, and a built-in can allocate while it holds cells.

use std::io;
use std::ops::Range;
use std::sync::Mutex;

use super::TrailEntry;
use crate::os::mapping::Mapping;
use crate::os::memory::{Allowance, allowance};
use crate::term::Cell;

/// Room past the limit for what compiled code pushes between two polls.
pub(super) const SLACK_BYTES: usize = 16 << 20;

/// The smallest limit worth running with.
const SMALLEST_LIMIT: usize = 1 << 20;

/// Eight times this is still an address.
const LARGEST_LIMIT: usize = 1 << if usize::BITS == 64 { 42 } else { 28 };

/// The areas are multiples of this, and so of every page size.
const GRAIN_BYTES: usize = 1 << 16;

/// What a process may have mapped without lowering the limit, so that the limit does not depend
/// on the size of its executable.
const UNCOUNTED_BYTES: usize = 64 << 20;

pub(crate) struct Memory {
    pub map: Mapping,
    /// The bound on the three stacks together, in bytes.
    pub limit: usize,
    /// What the process may map in all, in bytes.
    pub address_space: usize,
    pub heap: Range<*mut Cell>,
    pub trail: Range<*mut TrailEntry>,
    pub stack: Range<*mut Cell>,
}

impl Memory {
    /// Reserves room for stacks of `limit` bytes, or for less where address space is restricted.
    pub fn reserve(limit: usize) -> io::Result<Memory> {
        Memory::reserve_with_room(limit, limit)
    }

    /// The same, with room to raise the limit to `room` later, if the system grants that at once.
    pub fn reserve_with_room(limit: usize, room: usize) -> io::Result<Memory> {
        // Two threads must not both count on the same free space.
        static TURN: Mutex<()> = Mutex::new(());
        let _turn = TURN.lock();
        // The stacks map eight times their limit. Half of what is free is left for the rest, so a
        // higher bound gives both of them more.
        let Allowance { total, free } = allowance();
        let space = total.min(free.saturating_add(UNCOUNTED_BYTES));
        let share = (space / 16).saturating_sub(SLACK_BYTES) / GRAIN_BYTES * GRAIN_BYTES;
        let mut limit = limit.min(share).clamp(SMALLEST_LIMIT, LARGEST_LIMIT);
        if room.min(share) > limit
            && let Ok(memory) = Memory::reserve_exactly(room.min(share), total)
        {
            return Ok(Memory { limit, ..memory });
        }
        loop {
            match Memory::reserve_exactly(limit, total) {
                Err(_) if limit > SMALLEST_LIMIT => limit = SMALLEST_LIMIT.max(limit / 2),
                Err(error) => {
                    let message = format!("cannot reserve memory for the stacks: {error}");
                    return Err(io::Error::new(error.kind(), message));
                }
                reserved => return reserved,
            }
        }
    }

    /// Changes the limit, as far as the reserved room allows.
    pub fn set_limit(&mut self, limit: usize) {
        let room = self.stack.end.addr() - self.stack.start.addr() - SLACK_BYTES;
        self.limit = limit.clamp(SMALLEST_LIMIT, room);
    }

    fn reserve_exactly(limit: usize, address_space: usize) -> io::Result<Memory> {
        let room = limit.next_multiple_of(GRAIN_BYTES);
        // A built-in may copy a heap that is at the limit before the next poll.
        let heap_bytes = 2 * (room + SLACK_BYTES);
        // Each heap word is bound at most once, so binding need not check the trail for room.
        let trail_bytes = heap_bytes / size_of::<Cell>() * size_of::<TrailEntry>() + room;
        let stack_bytes = room + SLACK_BYTES;
        let total = heap_bytes + trail_bytes + stack_bytes;
        let mut map = Mapping::new(total)?;
        let heap = map.start();
        let trail = heap.wrapping_add(heap_bytes);
        let stack = trail.wrapping_add(trail_bytes);
        Ok(Memory {
            map,
            limit,
            address_space,
            heap: heap.cast()..trail.cast(),
            trail: trail.cast()..stack.cast(),
            stack: stack.cast()..stack.wrapping_add(stack_bytes).cast(),
        })
    }
}
