//! The abstract machine: the registers and stacks of one open query.

mod assign;
mod attempt;
mod build;
mod context;
mod effects;
mod engine;
mod entries;
mod error;
mod flat;
mod heap;
mod integers;
mod large_stack;
mod memory;
mod observer;
mod occurs_check;
mod parts;
mod point;
pub mod record;
mod stack;
mod state;
mod trail;
pub mod traverse;
mod unify;
pub mod variant;
mod vouched;
mod worklists;

pub use assign::HeapWord;
pub(crate) use assign::replace_attributes;
pub(crate) use attempt::with_scratch_heap_unchecked;
pub use attempt::{unify_without_waking, with_scratch_heap, with_scratch_heap_for};
pub use context::Context;
pub(crate) use context::expose;
pub use effects::Effects;
pub(in crate::core) use engine::{EngineState, Shared};
pub use entries::Emulator;
pub use entries::Entries;
pub use error::{Exception, Fallible, Outcome};
pub(crate) use heap::{TermBuilder, unbound_at};
pub(crate) use integers::IntegerHeap;
pub use large_stack::{Lendable, Sent, on_large_stack};
pub(in crate::core) use memory::Memory;
pub use observer::{Action, Event, Outside, Variable};
pub use parts::{ENTRY_BYTES, Part, PartSlot};
pub(crate) use point::Live;
pub use point::Point;
pub use stack::{Block, Next};
pub(crate) use stack::{CONDITION_LEVEL, Choice, Frame, KEPT_LEVEL, LEVEL_FLAGS, STOP};
pub use state::{Machine, for_test, for_test_of};
pub use trail::Mark;
pub(crate) use trail::TrailEntry;
pub use unify::STEPS_BEFORE_CYCLE_CHECK;
pub(crate) use unify::{PairSampler, Pending};
pub use vouched::{CellFree, Promise, Vouched};
pub use worklists::{SpareWorklists, Worklists};

pub use crate::os::memory::DEFAULT_STACK_LIMIT;
use crate::term::{Atom, Cell, Text};

/// The largest arity of a predicate.
pub const MAX_PREDICATE_ARITY: usize = 1024;

/// Marks a branch as rare, so that the usual one is laid out straight.
#[cold]
#[inline]
pub(crate) fn cold() {}

impl Machine {
    /// Whether a block must call [`Machine::interrupt`] before it goes on.
    #[inline(always)]
    pub fn must_pause(&self) -> bool {
        self.heap_top >= self.heap_limit
    }

    #[inline(always)]
    pub(crate) fn request_interrupt(&mut self) {
        self.heap_limit = std::ptr::null_mut();
    }

    /// The first `N` registers, dereferenced.
    #[inline(always)]
    pub fn arguments<const N: usize>(&self) -> [Cell; N] {
        // Neither `array::from_fn` nor `zip` is always inlined.
        let (mut arguments, mut index) = ([Cell::UNSET; N], 0);
        while index < N {
            arguments[index] = self.a[index].deref();
            index += 1;
        }
        arguments
    }

    /// Interns an atom.
    pub fn intern(&mut self, text: &str) -> Atom {
        let (was_due, serial) =
            (self.engine.shared.atoms.is_due(), self.engine.shared.atoms.next_serial());
        let atom = self.engine.shared.atoms.intern(text);
        // Another thread may have made it, unknown to this one.
        if self.engine.shared.atoms.next_serial() != serial || self.engine.shared.atoms.is_shared()
        {
            self.note_new_name(text);
            if !was_due && self.engine.shared.atoms.is_due() {
                self.request_interrupt();
            }
        }
        atom
    }

    /// Interns an atom and returns it as a term.
    pub fn atom(&mut self, text: &str) -> Cell {
        Cell::atom(self.intern(text))
    }

    #[inline]
    pub fn text(&self, atom: Atom) -> Text {
        self.engine.shared.atoms.text(atom)
    }
}
