//! The abstract machine: the registers and stacks of one open query.

mod error;
mod flat;
mod heap;
mod memory;
mod stack;
mod trail;
mod unify;

pub(crate) use error::{Exception, Fallible, Outcome};
pub(crate) use heap::{TermBuilder, unbound_at};
pub(crate) use memory::Memory;
pub use stack::{Block, Next, Point};
pub(crate) use stack::{Choice, Frame, Live};
pub use trail::Mark;
pub(crate) use trail::TrailEntry;
pub(crate) use unify::{PairSampler, STEPS_BEFORE_CYCLE_CHECK};

use crate::engine::{EngineLoan, EngineState};
use crate::gc::Collector;
use crate::term::{Atom, Cell, Text};

/// The largest arity of a predicate.
pub const MAX_PREDICATE_ARITY: usize = 1024;

/// The registers and stacks of one open query.
///
/// The heap and the trail grow upwards. Frames and choice points share one stack, which grows
/// downwards. None of the three ever moves.
#[repr(C)]
pub struct Machine {
    /// The first free word of the heap.
    pub(crate) heap_top: *mut Cell,
    /// Blocks call [`Machine::interrupt`] once the heap top reaches this. Null requests that now.
    pub(crate) heap_limit: *mut Cell,
    /// Changes to words below this are trailed: the newest choice point's heap top, or the floor.
    pub(crate) trail_below: *mut Cell,
    /// Backtracking frees nothing below this. It protects the old generation and the values of
    /// non-backtrackable assignments.
    pub(crate) heap_floor: *mut Cell,
    pub(crate) trail_top: *mut TrailEntry,
    /// The frame that `continuation` reads.
    pub(crate) frame: *mut Frame,
    /// Where to go on success.
    pub(crate) continuation: &'static Point,
    /// The newest choice point.
    pub(crate) choice: *mut Choice,
    /// Pushing below this requests an interrupt.
    pub(crate) stack_limit: *mut Cell,
    /// Cutting this choice point runs a clean-up handler. Null if there is none.
    pub(crate) cleanup_choice: *mut Choice,
    /// The calls left before [`Machine::tick`] requests an interrupt.
    pub(crate) fuel: i64,
    /// Whether a level may name a choice point that is gone.
    pub(crate) levels_are_suspect: bool,
    /// Whether this query has made an attributed variable.
    pub(crate) has_attvars: bool,
    pub(crate) suspension: crate::compiled::Suspension,
    /// The argument registers.
    pub a: [Cell; MAX_PREDICATE_ARITY],
    /// The attributed variables bound since the last interrupt, each as its attributes and its
    /// value: `'$wake'(Attributes, Value, Earlier)`, ending in `[]`. It is the first word of the
    /// heap and is changed through the trail, so backtracking forgets them.
    pub(crate) woken: *mut Cell,
    pub(crate) memory: Memory,
    pub(crate) gc: Collector,
    pub(crate) handle: crate::gc::MachineHandle,
    pub(crate) globals: crate::globals::Globals,
    pub(crate) control: crate::interpreter::Control,
    pub(crate) agenda: Option<Box<crate::fd::Agenda>>,
    pub(crate) engine: EngineLoan,
    /// Scratch space for unification.
    pending_pairs: Vec<unify::Pending>,
}

impl Machine {
    /// A machine with empty stacks that runs on `engine`.
    pub(crate) fn new(engine: Box<EngineState>) -> std::io::Result<Box<Machine>> {
        Ok(Machine::with_memory(Memory::reserve(engine.stack_limit)?, engine))
    }

    /// [`Machine::new`], once the step that can fail is over.
    pub(crate) fn with_memory(memory: Memory, engine: Box<EngineState>) -> Box<Machine> {
        let heap = memory.heap.start;
        let mut machine = Box::new(Machine {
            heap_top: heap,
            heap_limit: heap,
            trail_below: heap,
            heap_floor: heap,
            trail_top: memory.trail.start,
            frame: memory.stack.end.cast(),
            continuation: &stack::STOP,
            choice: memory.stack.end.cast(),
            stack_limit: memory.stack.end,
            cleanup_choice: std::ptr::null_mut(),
            fuel: 0,
            levels_are_suspect: false,
            has_attvars: false,
            suspension: Default::default(),
            a: [Cell::UNSET; MAX_PREDICATE_ARITY],
            woken: heap,
            gc: Collector::new(&memory),
            globals: Default::default(),
            control: Default::default(),
            handle: Default::default(),
            agenda: None,
            memory,
            engine: EngineLoan(Some(engine)),
            pending_pairs: Vec::new(),
        });
        machine.empty_stacks();
        machine.enlist();
        machine
    }

    /// Leaves nothing but `woken` on the heap, and the oldest choice point on the stack.
    pub(crate) fn empty_stacks(&mut self) {
        self.heap_top = self.memory.heap.start;
        self.trail_top = self.memory.trail.start;
        self.frame = self.memory.stack.end.cast();
        self.continuation = &stack::STOP;
        self.choice = self.memory.stack.end.cast();
        self.cleanup_choice = std::ptr::null_mut();
        self.has_attvars = false;
        (self.fuel, self.levels_are_suspect, self.control) = Default::default();
        // SAFETY: the heap and the stack are empty, and larger than what is put on them.
        unsafe {
            self.allocate(1).write(Cell::NIL);
            self.push_choice(&stack::STOP, []);
        }
        self.heap_floor = self.heap_top;
        self.arm();
    }

    /// Does the work of [`Machine::reset`] in a few stores, if the closed query has left nothing
    /// but terms on the heap and entries on the trail.
    #[inline]
    pub(crate) fn reset_if_untouched(&mut self) -> bool {
        let is_untouched = self.heap_floor == self.memory.heap.start.wrapping_add(1)
            && !(self.must_pause() || self.has_attvars || self.levels_are_suspect)
            && self.control.is_idle();
        if is_untouched {
            (self.heap_top, self.trail_top) = (self.heap_floor, self.memory.trail.start);
        }
        is_untouched
    }

    /// Whether a block must call [`Machine::interrupt`] before it goes on.
    #[inline(always)]
    pub fn must_pause(&self) -> bool {
        self.heap_top >= self.heap_limit
    }

    #[inline(always)]
    pub(crate) fn request_interrupt(&mut self) {
        self.heap_limit = std::ptr::null_mut();
    }

    /// Interns an atom.
    pub(crate) fn intern(&mut self, text: &str) -> Atom {
        let was_due = self.engine.atoms.is_due();
        let atom = self.engine.atoms.intern(text);
        if !was_due && self.engine.atoms.is_due() {
            self.request_interrupt();
        }
        atom
    }

    /// Interns an atom and returns it as a term.
    pub(crate) fn atom(&mut self, text: &str) -> Cell {
        Cell::atom(self.intern(text))
    }

    #[inline]
    pub(crate) fn text(&self, atom: Atom) -> Text {
        self.engine.atoms.text(atom)
    }

    /// A machine for a test, on an engine without a program.
    #[cfg(test)]
    pub(crate) fn for_test(dialect: crate::Dialect) -> Box<Machine> {
        Machine::new(EngineState::new(crate::program::Program::empty(dialect))).unwrap()
    }
}
