//! When to collect, how much, and when the stack limit has been passed.

use std::sync::OnceLock;

use super::Extent;
use crate::limits;
use crate::machine::{Exception, Fallible, Machine, Memory};
use crate::term::Cell;

const STRESS: bool = cfg!(feature = "stress");

/// What the heap, or the trail, grows by between collections while the stack is small.
const NURSERY_BYTES: usize = 1 << 20;

/// The same while much of what is allocated survives, and a collection therefore gains little.
const LARGEST_NURSERY_BYTES: usize = 6 << 20;

/// Live data up to this size is cheaper to trace every time than to make old. An old variable at
/// the end of a stream would keep the whole stream alive until the next major collection.
const TINY_HEAP_BYTES: usize = NURSERY_BYTES / 128;

/// The least that the stack grows by between two checks of the limit.
const STACK_STEP_BYTES: usize = 1 << 16;

/// What clean-up and recovery may use after an overflow without raising another.
const GRACE_BYTES: usize = 1 << 20;

/// The bytes in use in each area.
#[derive(Clone, Copy, Default, Debug)]
pub struct Usage {
    pub heap: usize,
    pub trail: usize,
    pub stack: usize,
}

impl Usage {
    pub fn total(self) -> usize {
        self.heap + self.trail + self.stack
    }
}

/// The sizes, in bytes, at which something is due.
#[derive(Clone, Copy)]
pub(super) struct Schedule {
    /// A collection, for the heap.
    heap: usize,
    /// A collection, for the trail.
    trail: usize,
    /// A major collection, for the old generation.
    old: usize,
    /// A major collection that decides on an overflow, for the three areas together.
    total: usize,
    nursery: usize,
    overflow: Option<Overflow>,
}

/// An overflow that has been raised and whose garbage has not been collected.
#[derive(Clone, Copy)]
struct Overflow {
    pin_depth: usize,
    tolerated: usize,
}

impl Schedule {
    pub fn new(memory: &Memory) -> Schedule {
        let interval = interval(Usage::default(), NURSERY_BYTES, memory.limit);
        Schedule {
            heap: interval,
            trail: interval,
            old: 0,
            total: memory.limit,
            nursery: NURSERY_BYTES,
            overflow: None,
        }
    }
}

/// The bytes to allocate before the next collection.
fn interval(usage: Usage, nursery: usize, limit: usize) -> usize {
    let scanned = usage.stack + usage.trail;
    if STRESS {
        return stress_words() * size_of::<Cell>() + scanned.saturating_sub(1 << 12) / 16;
    }
    let room = limit.saturating_sub(usage.total()).max(limit / 8);
    scanned.max(nursery).min(room)
}

/// The words between collections under stress. With more than one, native functions get some way
/// before they bail out.
fn stress_words() -> usize {
    static WORDS: OnceLock<usize> = OnceLock::new();
    let given = || std::env::var("PROLOG_RT_STRESS_WORDS").ok()?.parse().ok();
    *WORDS.get_or_init(|| given().unwrap_or(1))
}

impl Machine {
    /// The collector's half of an interrupt: collects if that is due, raises the error for the
    /// stack limit, and sets the heap's and the stack's limits for the next interrupt.
    ///
    /// The first `live_registers` registers must hold terms, and `continuation` must describe the
    /// current frame. Any other cell that the caller holds becomes invalid.
    pub(crate) fn collect_if_due(&mut self, live_registers: usize) -> Fallible<()> {
        let (usage, due) = (self.usage(), &self.gc.schedule);
        self.gc.pages.note(usage, &self.memory);
        let extent = if usage.stack > self.tolerated_bytes().min(self.largest_stack()) {
            return Err(self.overflow());
        } else if usage.total() > due.total || self.is_recovering() || self.atoms_are_due() {
            Extent::Major
        } else if usage.heap < due.heap && usage.trail < due.trail {
            self.arm();
            return Ok(());
        } else if self.gc.old_top.addr() - self.memory.heap.start.addr() >= due.old {
            Extent::Major
        } else {
            Extent::Minor
        };
        self.collect_and_plan(extent, live_registers)?;
        self.release_pages(self.gc.schedule.nursery);
        Ok(())
    }

    /// Collects all that is not pinned, on the terms of [`Machine::collect_if_due`].
    pub(crate) fn collect_now(&mut self, live_registers: usize) -> Fallible<()> {
        self.note_pages_in_use();
        self.collect_and_plan(Extent::Major, live_registers)?;
        self.release_pages(usize::MAX);
        Ok(())
    }

    /// Changes the stack limit of later machines, and of this one within the room that it has.
    pub fn set_stack_limit(&mut self, bytes: usize) {
        let bytes = self.engine.thread.watch.allowed_stack(bytes);
        self.engine.thread.stack_limit = bytes;
        self.memory.set_limit(bytes);
        self.gc.schedule.total = self.memory.limit;
        self.request_interrupt();
    }

    pub fn usage(&self) -> Usage {
        Usage {
            heap: self.heap_top.addr() - self.memory.heap.start.addr(),
            trail: self.trail_top.addr() - self.memory.trail.start.addr(),
            stack: self.memory.stack.end.addr() - self.stack_top().addr(),
        }
    }

    fn collect_and_plan(&mut self, extent: Extent, live_registers: usize) -> Fallible<()> {
        let before = self.usage().heap;
        self.collect(extent, live_registers);
        let (usage, limit) = (self.usage(), self.memory.limit);
        let nursery = &mut self.gc.schedule.nursery;
        let survived = nursery.saturating_sub(before.saturating_sub(usage.heap));
        if survived > *nursery / 8 {
            *nursery = LARGEST_NURSERY_BYTES.min(3 * *nursery);
        } else if survived < *nursery / 64 {
            *nursery = NURSERY_BYTES.max(*nursery / 2);
        }
        if extent == Extent::Major {
            if usage.total() > self.tolerated_bytes() {
                return Err(self.overflow());
            }
            if self.is_recovering() {
                self.gc.schedule.overflow = None;
            }
            if STRESS && self.gc.totals.collections.is_multiple_of(61) {
                self.engine.shared.atoms.due_bytes = 0;
            }
            if self.atoms_are_due() && self.engine.shared.atoms.is_shared() {
                self.engine.shared.atoms.ask_for_search();
            } else if self.atoms_are_due() {
                self.reclaim_atoms(live_registers);
                limits::check_kept_atoms(self)?;
            }
            let live = self.heap_top.addr() - self.gc.pin.heap.addr();
            self.gc.schedule.old = if live <= TINY_HEAP_BYTES { 0 } else { usage.heap + live };
            // Near the limit, major collections stay a fixed share of it apart.
            self.gc.schedule.total = limit.max(usage.total() + limit / 8);
            if STRESS && self.gc.totals.collections % 4 == 1 {
                self.gc.schedule.old = usage.heap + live;
            }
        }
        let interval = interval(usage, self.gc.schedule.nursery, limit);
        self.gc.schedule.heap = usage.heap + interval;
        self.gc.schedule.trail = usage.trail + interval;
        self.arm();
        Ok(())
    }

    /// Undoes the postponement by collections that could not reach what was pinned. Without this,
    /// a loop whose collections all fall inside a nested query would never lose its own garbage.
    pub(super) fn keep_due(&mut self, earlier: Schedule, atom_bytes: usize) {
        self.engine.shared.atoms.due_bytes = self.engine.shared.atoms.due_bytes.min(atom_bytes);
        let due = &mut self.gc.schedule;
        due.heap = due.heap.min(earlier.heap);
        due.trail = due.trail.min(earlier.trail);
        due.old = due.old.min(earlier.old);
        self.request_interrupt();
    }

    /// The size that the heap is expected to reach before it next shrinks.
    pub(super) fn expected_heap_bytes(&self) -> usize {
        self.gc.schedule.heap.max(self.gc.schedule.old + self.gc.schedule.nursery)
    }

    fn atoms_are_due(&self) -> bool {
        self.engine.shared.atoms.is_due() && !self.engine.shared.atoms.keeps_all
    }

    /// Whether an overflow has been caught, as opposed to being on its way through a handler.
    fn is_recovering(&self) -> bool {
        self.gc.schedule.overflow.is_some_and(|overflow| self.gc.pin.depth <= overflow.pin_depth)
    }

    fn tolerated_bytes(&self) -> usize {
        self.gc.schedule.overflow.map_or(self.memory.limit, |overflow| overflow.tolerated)
    }

    /// The bound on the stack alone, which is well inside its reserved room.
    fn largest_stack(&self) -> usize {
        self.memory.limit + GRACE_BYTES
    }

    /// Raises the error, and has the next poll collect what catching it leaves behind.
    #[cold]
    fn overflow(&mut self) -> Exception {
        let (usage, limit) = (self.usage(), self.memory.limit);
        let tolerated = usage.total().min(limit + limit / 4) + GRACE_BYTES;
        self.gc.schedule.overflow = Some(Overflow { pin_depth: self.gc.pin.depth, tolerated });
        self.gc.schedule.total = tolerated;
        self.gc.schedule.heap = 0;
        self.arm();
        self.stack_overflow()
    }

    /// Sets the limits that request the next interrupt.
    pub(crate) fn arm(&mut self) {
        let stack = self.usage().stack;
        let next_check = (stack + (stack / 8).max(STACK_STEP_BYTES)).min(self.largest_stack());
        self.stack_limit = self.memory.stack.end.wrapping_byte_sub(next_check);
        self.heap_limit = self.memory.heap.start.wrapping_byte_add(self.gc.schedule.heap);
        // SAFETY: `woken` is the first word of the heap.
        if unsafe { *self.woken } != Cell::NIL {
            self.request_interrupt();
        }
    }
}
