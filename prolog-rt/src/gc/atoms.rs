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
use crate::term::{Atom, Cell, Functor};

/// Where a machine is, for as long as it exists. It is boxed and never moves.
pub(crate) type MachineHandle = Arc<AtomicPtr<Machine>>;

/// The machines that have run on an engine.
#[derive(Default)]
pub(crate) struct Machines(Vec<Weak<AtomicPtr<Machine>>>);

impl Machine {
    /// Makes a new machine's atoms known to its engine.
    pub(crate) fn enlist(&mut self) {
        let (handle, address) = (Arc::downgrade(&self.handle), &raw mut *self);
        self.handle.store(address, Ordering::Relaxed);
        let machines = &mut self.engine.thread.machines.0;
        machines.retain(|machine| machine.strong_count() > 0);
        machines.push(handle);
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
        let (mut held, mut scanned) = (Bitmap::default(), 0);
        let count = self.engine.shared.atoms.index_bound();
        held.start(count);
        let mut keep = |atom: Atom| {
            scanned += 1;
            if (atom.index() as usize) < count {
                held.insert(atom.index() as usize);
            }
        };
        let mut stack_words = self.for_each_atom(live_registers, &mut keep);
        for other in self.other_machines() {
            stack_words += other.for_each_atom(other.a.len(), &mut keep);
        }
        self.engine.for_each_atom(&mut keep);
        let is_held = |atom: Atom| held.contains(atom.index() as usize);
        let pins = self.other_machines().map(|other| other.gc.pin.atom_serial);
        let first_serial = pins.fold(self.gc.pin.atom_serial, u64::max);
        self.engine.shared.atoms.retain(first_serial, &is_held, scanned + stack_words);
        self.engine.forget_freed_atoms();
    }

    /// Shows `visit` every atom that this machine may hold, and counts the words read.
    fn for_each_atom(&self, live_registers: usize, visit: &mut dyn FnMut(Atom)) -> usize {
        let words = |start: *mut Cell, end: *mut Cell| {
            // SAFETY: the three areas are mapped, and the system has zeroed what was never written.
            unsafe { std::slice::from_raw_parts(start, words_between(start, end)) }
        };
        let areas = [
            words(self.memory.heap.start, self.heap_top),
            words(self.memory.trail.start.cast(), self.trail_top.cast()),
            words(self.stack_top(), self.memory.stack.end),
            &self.a[..live_registers],
        ];
        for word in areas.into_iter().flatten() {
            word.as_atom().or(word.as_functor_word().map(Functor::name)).map(&mut *visit);
        }
        self.for_each_atom_off_stacks(visit);
        areas.iter().map(|area| area.len()).sum()
    }
}

/// Shows `visit` every address outside the stacks that a frame or a choice point of any of the
/// engine's machines may hold, and counts the words read.
pub(crate) fn for_each_stack_word(m: &Machine, mut visit: impl FnMut(usize)) -> usize {
    let count = |machine: &Machine| {
        let (top, map) = (machine.stack_top(), machine.memory.map.as_ptr_range());
        // SAFETY: the stack is mapped, and the system has zeroed what was never written.
        let words = unsafe {
            std::slice::from_raw_parts(top, words_between(top, machine.memory.stack.end))
        };
        let addresses = words.iter().map(|word| word.to_address::<u8>());
        let mut last = std::ptr::null();
        for address in addresses.filter(|address| !map.contains(address)) {
            // A deep recursion repeats itself.
            if std::mem::replace(&mut last, address) != address {
                visit(address.addr());
            }
        }
        visit(std::ptr::from_ref(machine.continuation).addr());
        machine.control.held_code.iter().for_each(|code| visit(code.addr()));
        words.len()
    };
    m.other_machines().chain([m]).map(count).sum()
}
