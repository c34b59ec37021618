//! What the database has let go of, but a running call may still be in.
//!
//! Frames and choice points point into bytecode and chains without counting. So these wait here, and
//! are freed once no word of any stack looks like such a pointer. A call pays nothing for that, and
//! a query that is left open keeps only what it points into.

use std::ops::Range;
use std::rc::Rc;

use super::chain::Link;
use super::code::span;
use super::{Clause, ClauseRef, Switch};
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
    /// Parts of indexes, if other threads may be in them.
    outgrown: Option<Vec<Retired>>,
    /// What has been added since the last collection.
    bytes: usize,
    /// The work that the last collection did in vain, which the next must be worth.
    overhead_bytes: usize,
}

impl Garbage {
    /// For stores that threads share.
    pub(super) fn shared() -> Garbage {
        Garbage { outgrown: Some(Vec::new()), ..Garbage::default() }
    }

    #[inline]
    pub(super) fn is_shared(&self) -> bool {
        self.outgrown.is_some()
    }

    /// Takes out all of it, to be swept while more is added.
    pub(super) fn take(&mut self) -> Garbage {
        let overhead_bytes = self.overhead_bytes;
        std::mem::replace(self, Garbage { overhead_bytes, ..Garbage::shared() })
    }

    /// Takes back what a sweep has kept. The next must be worth so many more bytes.
    pub(super) fn put_back(&mut self, swept: Garbage, overhead_bytes: usize) {
        self.links.extend(swept.links);
        self.clauses.extend(swept.clauses);
        self.overhead_bytes = swept.overhead_bytes + overhead_bytes;
    }

    pub(super) fn take_clauses(&mut self, is_wanted: impl Fn(&Clause) -> bool) -> Vec<ClauseRef> {
        self.clauses.extract_if(.., |clause| is_wanted(clause)).collect()
    }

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
        if let Some(outgrown) = &mut self.outgrown {
            outgrown.push(part);
        }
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

    /// [`Garbage::is_due`], after which it starts to count again.
    pub(super) fn take_due(&mut self) -> bool {
        let is_due = self.is_due();
        self.bytes = if is_due { 0 } else { self.bytes };
        is_due
    }

    pub(super) fn for_each_atom(&self, mut visit: impl FnMut(Atom)) {
        self.clauses.iter().for_each(|clause| clause.for_each_atom(&mut visit));
    }

    /// Frees what none of the `addresses` points into, which were found among so many words.
    pub(super) fn sweep(&mut self, addresses: &mut [usize], words_read: usize) {
        addresses.sort_unstable();
        self.outgrown.iter_mut().for_each(Vec::clear);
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
        let kept = self.links.len() + self.switches.len() + self.clauses.len();
        (self.bytes, self.overhead_bytes) = (0, 2 * words_read * size_of::<usize>() + 32 * kept);
    }
}

impl super::Database {
    /// How many erased clauses have not been freed.
    pub fn garbage_count(&self) -> usize {
        let mut count = self.ledger.garbage.clauses.len();
        if let Some(member) = &self.member {
            member.with_ledger(&mut |ledger| count += ledger.garbage.clauses.len());
        }
        count
    }
}

/// The work that an interrupt stands for.
const INTERRUPT_BYTES: usize = 16 << 10;

/// The database's half of an interrupt. Garbage goes before atoms do, since it holds some.
///
/// # Safety
/// The machine is between blocks.
pub(crate) unsafe fn collect_garbage_at_interrupt(m: &mut Machine) {
    m.engine.shared.database.ledger.garbage.age(INTERRUPT_BYTES);
    if m.engine.shared.database.ledger.garbage.is_due() || m.engine.shared.atoms.is_due() {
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
    m.engine.shared.database.ledger.garbage.sweep(&mut addresses, words);
}
