//! Reclaiming the atoms that an engine has made.
//!
//! The stacks are scanned conservatively: any word that looks like an atom keeps it. That needs
//! no knowledge of frames, so it also serves the engine's waiting machines. A built-in that pins
//! a machine may hold atoms in Rust, so a pin keeps every atom that is older than it.

use std::sync::atomic::{AtomicPtr, Ordering};
use std::sync::{Arc, Weak};

use super::bitmap::Bitmap;
use super::words_between;
use crate::machine::Machine;
use crate::term::{Atom, AtomTable, Cell, Functor};

/// Where a machine is, for as long as it exists. It is boxed and never moves.
pub(crate) type MachineHandle = Arc<AtomicPtr<Machine>>;

/// The machines that have run on an engine.
#[derive(Default)]
pub struct Machines(Vec<Weak<AtomicPtr<Machine>>>);

/// The atoms that have been found to be in use.
#[derive(Default)]
pub(crate) struct HeldAtoms {
    marks: Bitmap,
    /// All that were made before this one are held.
    first_serial: u64,
    words_read: usize,
}

impl HeldAtoms {
    #[inline]
    pub fn add(&mut self, atom: Atom) {
        self.words_read += 1;
        self.marks.insert_growing(atom.index() as usize);
    }

    /// [`AtomTable::retain`] with these.
    ///
    /// # Safety
    /// As for that.
    pub unsafe fn release_others(&self, atoms: &mut AtomTable) -> usize {
        let is_held = |atom: Atom| self.marks.contains_any(atom.index() as usize);
        // SAFETY: the caller's promise.
        unsafe { atoms.retain(self.first_serial, &is_held, self.words_read) }
    }
}

impl Machine {
    /// Makes a new machine's atoms known to its engine.
    pub(crate) fn enlist(&mut self) {
        let (handle, address) = (Arc::downgrade(&self.handle), &raw mut *self);
        self.handle.store(address, Ordering::Relaxed);
        let machines = &mut self.engine.thread.machines.0;
        if machines.len() == machines.capacity() {
            machines.retain(|machine| machine.strong_count() > 0);
            machines.reserve(machines.len());
        }
        machines.push(handle);
    }

    /// Derives its handle from the present borrow, which lasts while another machine uses that.
    pub(crate) fn renew_handle(&mut self) {
        let address = &raw mut *self;
        self.handle.store(address, Ordering::Relaxed);
    }

    /// Whether a built-in is running a query.
    pub(crate) fn is_pinned(&self) -> bool {
        self.gc.pin.depth > 0
    }

    /// The engine's other machines, which are waiting. A handle dies with its machine.
    pub(crate) fn waiting_machines(&self) -> impl Iterator<Item = *mut Machine> {
        let handles = self.engine.thread.machines.0.iter().filter_map(Weak::upgrade);
        let others = handles.filter(|handle| !Arc::ptr_eq(handle, &self.handle));
        others.map(|handle| handle.load(Ordering::Relaxed))
    }

    fn other_machines(&self) -> impl Iterator<Item = &Machine> {
        // SAFETY: only the machine that has the engine runs.
        self.waiting_machines().map(|machine| unsafe { &*machine })
    }

    /// Frees the atoms that nothing holds. The caller holds none but in the live registers.
    pub(super) fn reclaim_atoms(&mut self, live_registers: usize) {
        let mut held = HeldAtoms::default();
        self.add_held_atoms(&mut held, live_registers);
        let atoms = &mut self.engine.shared.atoms;
        // SAFETY: this is the only thread of the table.
        atoms.due_bytes = unsafe { held.release_others(atoms) };
        self.engine.forget_freed_atoms();
    }

    /// Tells a search among threads which atoms this one holds, on the terms of `reclaim_atoms`.
    pub(crate) fn contribute_atoms(
        &mut self,
        held: &mut HeldAtoms,
        live_registers: usize,
        search: u64,
    ) {
        self.add_held_atoms(held, live_registers);
        // It is not told which of them go, so it keeps all its shapes.
        self.engine.thread.frame_shapes.names().for_each(|name| held.add(name));
        self.engine.forget_unheld_atoms();
        self.engine.shared.atoms.note_contribution(search);
    }

    /// How many of the oldest atoms are kept because a built-in is running a query.
    pub(crate) fn pinned_atoms(&self) -> u64 {
        let pins = self.other_machines().map(|other| other.gc.pin.atom_serial);
        pins.fold(self.gc.pin.atom_serial, u64::max)
    }

    fn add_held_atoms(&self, held: &mut HeldAtoms, live_registers: usize) {
        let bound = self.engine.shared.atoms.index_bound();
        let mut keep = |atom: Atom| {
            if (atom.index() as usize) < bound {
                held.add(atom);
            }
        };
        let mut stack_words = self.for_each_atom(live_registers, &mut keep);
        for other in self.other_machines() {
            stack_words += other.for_each_atom(other.a.len(), &mut keep);
        }
        self.engine.for_each_atom(&mut keep);
        held.first_serial = held.first_serial.max(self.pinned_atoms());
        held.words_read += stack_words;
    }

    /// Shows `visit` every atom that this machine may hold, and counts the words read.
    fn for_each_atom(&self, live_registers: usize, visit: &mut dyn FnMut(Atom)) -> usize {
        let words = |start: *mut Cell, end: *mut Cell| {
            // SAFETY: the areas are mapped, so every word of them has a value.
            unsafe { std::slice::from_raw_parts(start, words_between(start, end)) }
        };
        let areas = [
            words(self.memory.heap.start, self.heap_top),
            words(self.stack_top(), self.memory.stack.end),
            &self.a[..live_registers],
        ];
        let start = self.memory.trail.start;
        // SAFETY: the trail is initialised up to its top.
        let trail = unsafe {
            std::slice::from_raw_parts(start, self.trail_top.offset_from_unsigned(start))
        };
        for word in areas.into_iter().flatten().chain(trail.iter().map(|entry| &entry.old)) {
            word.as_atom().or(word.as_functor_word().map(Functor::name)).map(&mut *visit);
        }
        self.for_each_atom_off_stacks(visit);
        areas.iter().map(|area| area.len()).sum::<usize>() + 2 * trail.len()
    }
}

/// Shows `visit` every address outside the stacks that a frame or a choice point of any of the
/// engine's machines may hold, and counts the words read.
pub(crate) fn for_each_stack_word(m: &Machine, mut visit: impl FnMut(usize)) -> usize {
    let count = |machine: &Machine| {
        let (top, end) = (machine.stack_top(), machine.memory.stack.end);
        let map = machine.memory.heap.start.addr()..end.addr();
        // SAFETY: the stack is mapped, so every word of it has a value.
        let words: &[usize] = unsafe {
            // A frame has two addresses in one word if they are narrow.
            std::slice::from_raw_parts(top.cast(), (end.addr() - top.addr()) / size_of::<usize>())
        };
        let addresses = words.iter().map(|&word| Cell::address_in_bits(word));
        let mut last = 0;
        for address in addresses.filter(|address| !map.contains(address)) {
            // A deep recursion repeats itself.
            if std::mem::replace(&mut last, address) != address {
                visit(address);
            }
        }
        visit(std::ptr::from_ref(machine.continuation).addr());
        machine.control.held_code.iter().for_each(|code| visit(code.addr()));
        words.len()
    };
    m.other_machines().chain([m]).map(count).sum()
}
