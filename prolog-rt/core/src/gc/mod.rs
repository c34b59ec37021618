//! The garbage collector: precise, generational, sliding compaction.
//!
//! Sliding keeps the heap's order, on which backtracking, the trail test and the order of
//! variables all rest. The heap may hold uninitialised words, so it is never parsed: live words
//! are marked in a bitmap, and a word's new address is the number of marks before it.
//!
//! What survives a collection is old. The heap's floor is raised over it, so that every change to
//! it is trailed, and the trail is the remembered set at no cost to compiled code. A minor
//! collection handles only what is newer; a major one runs when the old data has doubled.
//!
//! Every collection reads the whole stack and trail, so the interval grows with them and the
//! total cost stays linear.

mod atoms;
mod bitmap;
#[cfg(any(test, feature = "stress"))]
mod check;
mod compact;
mod mark;
mod pages;
mod roots;
mod schedule;
#[cfg(test)]
mod tests;
mod tidy;

use rustc_hash::FxHashSet;

pub(crate) use atoms::{HeldAtoms, MachineHandle, Machines, for_each_stack_word};
pub(crate) use pages::start_with_small_pages;
pub(crate) use roots::for_each_live;
pub(crate) use schedule::Usage;

use crate::machine::{Context, HeapWord, Machine, Memory, TrailEntry};
use crate::term::Cell;

/// What the collector keeps for one machine.
pub(crate) struct Collector {
    /// The end of the old generation.
    old_top: *mut Cell,
    /// The end of the values of non-backtrackable assignments.
    pub frozen_top: *mut Cell,
    pin: Pin,
    /// Old or pinned words that were given a pointer without a trail entry.
    remembered: FxHashSet<*mut Cell>,
    schedule: schedule::Schedule,
    pages: pages::Pages,
    scratch: Scratch,
    pub totals: Totals,
}

/// The tops of the three stacks, under which a collection reads and moves nothing.
#[derive(Clone, Copy)]
struct Pin {
    heap: *mut Cell,
    trail: *mut TrailEntry,
    stack: *mut Cell,
    /// Atoms made before this one are kept.
    atom_serial: u64,
    /// How many calls of [`Machine::pinned`] are open.
    depth: usize,
}

/// Tables that are reused from one collection to the next.
#[derive(Default)]
struct Scratch {
    marks: mark::Marks,
    roots: roots::Roots,
    /// The heap words met so far in one segment of the trail. It is clear between uses.
    trailed: bitmap::Bitmap,
}

/// The work done so far, for `statistics/2`.
#[derive(Clone, Copy, Default)]
pub struct Totals {
    pub collections: usize,
    pub freed_bytes: u64,
    pub time: std::time::Duration,
}

/// How much of the heap a collection handles.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
enum Extent {
    Minor,
    Major,
}

impl Collector {
    pub fn new(memory: &Memory) -> Collector {
        // The first word is `woken`, which never moves.
        let heap = memory.heap.start.wrapping_add(1);
        Collector {
            old_top: heap,
            frozen_top: heap,
            pin: Pin {
                heap,
                trail: memory.trail.start,
                stack: memory.stack.end,
                atom_serial: 0,
                depth: 0,
            },
            remembered: FxHashSet::default(),
            schedule: schedule::Schedule::new(memory),
            pages: pages::Pages::default(),
            scratch: Scratch::default(),
            totals: Totals::default(),
        }
    }

    /// Where a minor collection starts.
    fn young_start(&self) -> *mut Cell {
        self.old_top.max(self.pin.heap)
    }
}

impl HeapWord {
    /// Overwrites it so that backtracking keeps the new value.
    #[inline]
    pub fn assign_permanently(self, m: &mut Context, value: Cell) {
        // SAFETY: it is a word of the heap, under the cell invariant.
        unsafe { m.machine_mut().assign_permanently(self.address(), value) };
    }
}

impl Machine {
    /// Runs `nested` so that collections leave in place all that is now on the heap, the trail
    /// and the stack. The caller's cells and its open [`Mark`](crate::machine::Mark) stay valid.
    ///
    /// Nothing becomes old meanwhile. The caller may be building a term whose last words it fills
    /// in later, without the trail entry that a change to old data needs.
    ///
    /// `nested` must not backtrack into a choice point that is older than the call.
    pub fn pinned<T>(&mut self, nested: impl FnOnce(&mut Machine) -> T) -> T {
        let (outer, old_top, trail_below) = (self.gc.pin, self.gc.old_top, self.trail_below);
        self.gc.pin = Pin {
            heap: self.heap_top,
            trail: self.trail_top,
            stack: self.stack_top(),
            atom_serial: self.engine.shared.atoms.next_serial(),
            depth: outer.depth + 1,
        };
        (self.heap_floor, self.trail_below) = (self.heap_top, self.heap_top);
        let (schedule, collections) = (self.gc.schedule, self.gc.totals.collections);
        let atoms_due = self.engine.shared.atoms.due_bytes;
        let result = nested(self);
        (self.gc.pin, self.gc.old_top) = (outer, old_top);
        if self.gc.totals.collections != collections {
            self.keep_due(schedule, atoms_due);
        }
        self.heap_floor = self.gc.young_start().max(self.gc.frozen_top);
        // SAFETY: the newest choice point is on the stack.
        unsafe { self.set_choice(self.choice) };
        self.trail_below = self.trail_below.max(trail_below);
        result
    }

    /// Overwrites a heap word so that backtracking keeps the new value.
    ///
    /// # Safety
    /// `slot` is an initialised word of this machine's heap.
    pub unsafe fn assign_permanently(&mut self, slot: *mut Cell, value: Cell) {
        if value.is_pointer() {
            self.freeze_heap();
            if slot < self.gc.young_start() {
                self.gc.remembered.insert(slot);
            }
        }
        // SAFETY: the caller's promise.
        unsafe { slot.write(value) };
    }

    /// The lowest word of the stack that is in use.
    fn stack_top(&self) -> *mut Cell {
        self.frame.cast::<Cell>().min(self.choice.cast())
    }

    /// Collects. The first `live_registers` registers hold terms, and `continuation` describes
    /// the current frame.
    fn collect(&mut self, extent: Extent, live_registers: usize) {
        let started = crate::os::clock::now();
        let base = match extent {
            Extent::Minor => self.gc.young_start(),
            Extent::Major => self.gc.pin.heap,
        };
        let top = self.heap_top;
        let mut scratch = std::mem::take(&mut self.gc.scratch);
        let Scratch { marks, roots, trailed } = &mut scratch;
        marks.start(base..top);
        // SAFETY: between blocks, every root holds a term or a marker. Each step leaves what the
        // next one needs, and the last one moves the words to where the others have pointed.
        unsafe {
            roots.mark(self, marks, live_registers);
            tidy::drop_needless_entries(self, &roots.choices, trailed);
            tidy::mark_old_values(self, marks);
            let moves = compact::Moves::new(marks);
            tidy::update_entries(self, &roots.choices, &moves);
            roots.update(self, &moves, live_registers);
            self.gc.frozen_top = moves.boundary(self.gc.frozen_top);
            self.heap_top = moves.slide();
        }
        self.gc.old_top = self.heap_top;
        (self.heap_floor, self.trail_below) = (self.heap_top, self.heap_top);
        let pinned_top = self.gc.pin.heap;
        self.gc.remembered.retain(|&slot| slot < pinned_top);
        if marks.bytes() + roots.bytes() + trailed.bytes() <= KEPT_SCRATCH_BYTES {
            self.gc.scratch = scratch;
        }
        #[cfg(any(test, feature = "stress"))]
        self.check_heap(base, top, live_registers);
        self.gc.totals.collections += 1;
        self.gc.totals.freed_bytes += (top.addr() - self.heap_top.addr()) as u64;
        self.gc.totals.time += started.map(|it| it.elapsed()).unwrap_or_default();
    }

    /// Forgets the generations, since the stacks are about to be emptied.
    pub(crate) fn restart_collector(&mut self) {
        let used = std::mem::replace(&mut self.gc, Collector::new(&self.memory));
        (self.gc.pages, self.gc.totals) = (used.pages, used.totals);
    }
}

/// Larger tables are freed after use.
const KEPT_SCRATCH_BYTES: usize = 2 << 20;

/// The number of words from `start` to `end`.
#[inline(always)]
fn words_between(start: *const Cell, end: *const Cell) -> usize {
    end.addr().wrapping_sub(start.addr()) / size_of::<Cell>()
}
