//! What a query owns.

use super::engine::{EngineLoan, EngineState};
use super::{Choice, Frame, MAX_PREDICATE_ARITY, Memory, Pending, Point, STOP, TrailEntry};
use crate::gc::Collector;
use crate::program::{LASTING_UPDATES, Premise};
use crate::term::{Atom, Cell};

/// What one open query owns: its registers and stacks.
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
    pub choice: *mut Choice,
    /// Pushing below this requests an interrupt.
    pub stack_limit: *mut Cell,
    /// Cutting this choice point runs a clean-up handler. Null if there is none.
    pub(crate) cleanup_choice: *mut Choice,
    /// The calls left before [`Machine::tick`] requests an interrupt.
    pub(crate) fuel: i64,
    /// Whether a level may name a choice point that is gone.
    pub(crate) levels_are_suspect: bool,
    /// Whether this query has made an attributed variable.
    pub(crate) has_attvars: bool,
    /// Native functions bail out when the Rust stack is below this address.
    pub stack_floor: usize,
    pub(crate) unwinding: crate::bailout::Unwinding,
    /// The argument registers.
    pub a: [Cell; MAX_PREDICATE_ARITY],
    /// The attributed variables bound since the last interrupt, each as its attributes and its
    /// value: `'$wake'(Attributes, Value, Earlier)`, ending in `[]`. It is the first word of the
    /// heap and is changed through the trail, so backtracking forgets them.
    pub woken: *mut Cell,
    pub(crate) memory: Memory,
    pub(crate) gc: Collector,
    pub handle: crate::gc::MachineHandle,
    pub globals: crate::globals::Globals,
    pub control: crate::interpreter::Control,
    pub engine: EngineLoan,
    /// Scratch space for making templates.
    pub(crate) template_words: Vec<crate::template::Word>,
    /// Scratch space for making records.
    pub(super) record_words: Vec<Cell>,
    /// Scratch space for unification.
    pub(crate) pending_pairs: Vec<Pending>,
}

impl Machine {
    /// A machine with empty stacks that runs on `engine`.
    pub fn new(engine: Box<EngineState>) -> std::io::Result<Box<Machine>> {
        Ok(Machine::with_memory(Memory::reserve(engine.thread.stack_limit)?, engine))
    }

    /// Comes whenever attributed variables may be put on the heap.
    #[inline(always)]
    pub(super) fn note_attvars(&mut self, are_any: bool) {
        if are_any && !self.has_attvars {
            self.has_attvars = true;
            self.take_back(Premise::NO_ATTRIBUTES);
        }
    }

    /// [`Machine::new`], once the step that can fail is over.
    pub(crate) fn with_memory(memory: Memory, engine: Box<EngineState>) -> Box<Machine> {
        crate::gc::start_with_small_pages(&memory);
        let heap = memory.heap.start;
        Machine::started(Box::new(Machine {
            heap_top: heap,
            heap_limit: heap,
            trail_below: heap,
            heap_floor: heap,
            trail_top: memory.trail.start,
            frame: memory.stack.end.cast(),
            continuation: &STOP,
            choice: memory.stack.end.cast(),
            stack_limit: memory.stack.end,
            cleanup_choice: std::ptr::null_mut(),
            fuel: 0,
            levels_are_suspect: false,
            has_attvars: false,
            stack_floor: 0,
            unwinding: Default::default(),
            a: [Cell::UNSET; MAX_PREDICATE_ARITY],
            woken: heap,
            gc: Collector::new(&memory),
            globals: Default::default(),
            control: Default::default(),
            handle: Default::default(),
            memory,
            engine: EngineLoan(Some(engine)),
            template_words: Vec::new(),
            record_words: Vec::new(),
            pending_pairs: Vec::new(),
        }))
    }

    /// Notes an atom that has just been made. No goal can be called before its name is.
    #[inline]
    pub(crate) fn note_new_name(&mut self, name: &str) {
        if LASTING_UPDATES.contains(&name) {
            self.take_back(Premise::NO_LASTING_UPDATE);
        }
    }

    /// Shows `visit` every atom that the machine holds outside its stacks and registers.
    pub(crate) fn for_each_atom_off_stacks(&self, visit: &mut dyn FnMut(Atom)) {
        self.globals.names().for_each(&mut *visit);
        self.control.for_each_atom(visit);
    }
}

/// A machine for a test, which can read, write and evaluate terms.
pub fn for_test(dialect: crate::dialect::Dialect) -> Box<Machine> {
    for_test_of(crate::program::Program::for_terms(dialect), super::DEFAULT_STACK_LIMIT)
}

/// A machine for a test of a program.
pub fn for_test_of(program: &'static crate::program::Program, stack_limit: usize) -> Box<Machine> {
    Machine::new(EngineState::new(program, stack_limit)).expect("a test has address space")
}
