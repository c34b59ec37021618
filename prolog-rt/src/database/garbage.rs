//! What the database has let go of, but a running call may still be in.
//!
//! Frames and choice points point into bytecode and chains without counting. So these wait here, and
//! are freed once no word of any stack looks like such a pointer. A call pays nothing for that, and
//! a query that is left open keeps only what it points into.

use std::ops::Range;
use std::rc::Rc;

use super::chain::Link;
use super::code::span;
use super::{ClauseRef, Switch};
use crate::concurrent::Retired;
use crate::gc::for_each_stack_word;
use crate::machine::Machine;
use crate::term::Atom;

/// The least that is let go of between two collections. So little is reused while it is in the cache.
const LEAST_GROWTH_BYTES: usize = 16 << 10;

#[derive(Default)]
pub(crate) struct Garbage {
    links: Vec<Vec<Link>>,
    switches: Vec<Rc<Switch>>,
    /// Every unlinked clause that has not been freed.
    clauses: Vec<ClauseRef>,
    /// What has been added since the last collection.
    bytes: usize,
    /// The work that the last collection did in vain, which the next must be worth.
    overhead_bytes: usize,
}

impl Garbage {
    pub(super) fn add_links(&mut self, links: Vec<Link>) {
        if !links.is_empty() {
            self.bytes += links.capacity() * size_of::<Link>();
            self.links.push(links);
        }
    }

    pub(super) fn add_switch(&mut self, switch: Rc<Switch>) {
        self.bytes += switch.bytes();
        self.switches.push(switch);
    }

    pub(super) fn add_clause(&mut self, clause: ClauseRef) {
        self.bytes += clause.bytes();
        self.clauses.push(clause);
    }

    /// Takes a part of an index, which no call is in after its lookup.
    pub(super) fn add_outgrown(&mut self, part: Retired) {
        drop(part);
    }

    /// Counts other work towards the next collection, so that what the last one kept does not stay.
    #[inline(always)]
    pub(super) fn age(&mut self, bytes: usize) {
        if !self.clauses.is_empty() {
            self.bytes += bytes;
        }
    }

    /// Whether enough has been added to pay for a collection.
    #[inline(always)]
    pub(super) fn is_due(&self) -> bool {
        self.bytes > LEAST_GROWTH_BYTES + self.overhead_bytes
    }

    pub(super) fn for_each_atom(&self, mut visit: impl FnMut(Atom)) {
        self.clauses.iter().for_each(|clause| clause.for_each_atom(&mut visit));
    }

    /// Frees what none of the sorted `addresses` points into.
    fn sweep(&mut self, addresses: &[usize]) {
        let is_held = |span: Range<usize>| {
            let first = addresses.partition_point(|&address| address < span.start);
            addresses.get(first).is_some_and(|&address| address < span.end)
        };
        self.links.retain(|links| is_held(span(links)));
        self.switches.retain(|switch| switch.parts.borrow().code.spans().any(is_held));
        self.clauses.retain(|clause| {
            let code = || clause.rule.as_ref()?.code.get();
            clause.is_held_twice() || code().is_some_and(|code| is_held(code.span()))
        });
    }
}

#[cfg(test)]
impl super::Database {
    /// How many erased clauses have not been freed.
    pub fn garbage_count(&self) -> usize {
        self.garbage.clauses.len()
    }
}

/// The work that an interrupt stands for.
const INTERRUPT_BYTES: usize = 16 << 10;

/// The database's half of an interrupt. Garbage goes before atoms do, since it holds some.
///
/// # Safety
/// The machine is between blocks.
pub(crate) unsafe fn collect_garbage_at_interrupt(m: &mut Machine) {
    m.engine.shared.database.garbage.age(INTERRUPT_BYTES);
    if m.engine.shared.database.garbage.is_due() || m.engine.shared.atoms.is_due() {
        // SAFETY: between blocks, only the stacks point into clauses.
        unsafe { collect_garbage(m) };
    }
}

/// Frees the garbage that no query is in.
///
/// # Safety
/// No [`Cursor`](super::Cursor), and no clause or bytecode that is not counted, is used after this
/// unless a machine's stack, continuation or held code points at it.
#[inline(never)]
pub(super) unsafe fn collect_garbage(m: &mut Machine) {
    let mut addresses = Vec::new();
    let words = for_each_stack_word(m, |address| addresses.push(address));
    addresses.sort_unstable();
    let garbage = &mut m.engine.shared.database.garbage;
    garbage.sweep(&addresses);
    let kept = garbage.links.len() + garbage.switches.len() + garbage.clauses.len();
    (garbage.bytes, garbage.overhead_bytes) = (0, 2 * words * size_of::<usize>() + 32 * kept);
}
