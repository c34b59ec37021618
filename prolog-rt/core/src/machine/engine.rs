//! The state that outlives a query, and how much of it a [`Context`] may change.

use std::ops::{Deref, DerefMut};
use std::time::Instant;

use super::Context;
use super::observer::Observer;
use super::parts::{Part, PartSlot, Parts};
use crate::database::{CallObserver, Database};
use crate::dialect::Dialect;
use crate::flags::Flags;
use crate::gc::Machines;
use crate::globals::{Globals, SavedGlobals};
use crate::interface::CharAtoms;
use crate::interpreter::deoptimise::Staleness;
use crate::interpreter::engines::Coroutines;
use crate::interpreter::{FrameShapes, Literals};
use crate::limits::Watch;
use crate::program::Program;
use crate::tables::Tables;
use crate::term::{Atom, AtomTable};

/// All that one thread of Prolog has, apart from its machines.
///
/// Creating one must stay cheap, so everything starts empty and fills on first use.
pub struct EngineState {
    pub program: &'static Program,
    pub thread: Thread,
    pub shared: Shared,
}

/// One thread's view of what is the same for all: atoms, the database and parts such as operators.
pub struct Shared {
    pub atoms: AtomTable,
    pub database: Database,
    parts: Parts,
}

/// What one thread owns: flags, global variables, tables, limits, literals and parts such as streams.
pub struct Thread {
    pub dialect: Dialect,
    pub flags: Flags,
    pub saved_globals: SavedGlobals,
    pub tables: Tables,
    pub stack_limit: usize,
    pub watch: Watch,
    pub literals: Literals,
    pub machines: Machines,
    pub coroutines: Coroutines,
    pub staleness: Staleness,
    pub frame_shapes: FrameShapes,
    observer: Option<Observer>,
    char_atoms: CharAtoms,
    started: Option<Instant>,
    parts: Parts,
}

// Upper layers can change these, so like a part they must hold no cell.
const _: fn(Flags, Watch, CharAtoms) -> Box<dyn Send> =
    |flags, watch, atoms| Box::new((flags, watch, atoms));

impl EngineState {
    pub fn new(program: &'static Program, stack_limit: usize) -> Box<Self> {
        Box::new(EngineState {
            program,
            thread: Thread {
                dialect: program.dialect(),
                flags: Flags::new(program.dialect()),
                saved_globals: Default::default(),
                tables: Default::default(),
                stack_limit,
                watch: Default::default(),
                literals: Literals::new(program),
                machines: Default::default(),
                coroutines: Default::default(),
                staleness: Default::default(),
                frame_shapes: Default::default(),
                observer: None,
                char_atoms: Default::default(),
                started: crate::os::clock::now(),
                parts: Default::default(),
            },
            shared: Shared {
                atoms: AtomTable::new(&program.atoms),
                database: Default::default(),
                parts: Default::default(),
            },
        })
    }

    /// A new state with the same atoms and flags, which has yet to join the database.
    pub fn for_another_thread(&mut self) -> Box<Self> {
        let mut other = EngineState::new(self.program, self.thread.stack_limit);
        other.shared.atoms = self.shared.atoms.share();
        other.thread.staleness = self.thread.staleness.for_another_thread();
        (other.thread.dialect, other.thread.flags) =
            (self.thread.dialect, self.thread.flags.clone());
        other
    }

    /// Drops the cache of atoms that keeps none alive.
    pub fn forget_unheld_atoms(&mut self) {
        self.thread.char_atoms = CharAtoms::default();
    }

    /// Drops what is kept only for as long as its name is.
    pub fn forget_freed_atoms(&mut self) {
        self.thread.frame_shapes.retain(|name| !self.shared.atoms.text(name).is_empty());
        self.thread.coroutines.forget_unnamed(&self.shared.atoms);
    }

    /// Shows `visit` every atom that the engine holds. One that is not shown may be freed.
    pub fn for_each_atom(&self, visit: &mut dyn FnMut(Atom)) {
        let EngineState { shared, thread, .. } = self;
        shared.database.for_each_atom(&mut *visit);
        shared.parts.for_each_atom(visit);
        thread.tables.for_each_atom(visit);
        thread.parts.for_each_atom(visit);
        // Among threads it is not told which atoms go.
        thread.coroutines.for_each_atom(shared.atoms.is_shared(), visit);
        thread.flags.atoms().for_each(&mut *visit);
        for (&name, value) in &thread.saved_globals {
            visit(name);
            value.for_each_atom(&mut *visit);
        }
    }
}

/// The engine state on loan to the one machine that is running.
pub struct EngineLoan(pub Option<Box<EngineState>>);

impl Deref for EngineLoan {
    type Target = EngineState;

    #[inline(always)]
    fn deref(&self) -> &EngineState {
        self.0.as_deref().expect("a running machine holds its engine")
    }
}

impl DerefMut for EngineLoan {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut EngineState {
        self.0.as_deref_mut().expect("a running machine holds its engine")
    }
}

// The program, the atoms and the database are never lent to be changed: frames and cells rest on them.
impl Context {
    /// What an upper layer keeps in this engine.
    #[inline(always)]
    pub fn part<P: Part>(&self) -> &P {
        let EngineState { program, shared, thread } = &*self.0.engine;
        match P::SLOT {
            PartSlot::Shared(_) => shared.parts.get(|| program.dialect()),
            PartSlot::Thread(_) => thread.parts.get(|| program.dialect()),
        }
    }

    #[inline(always)]
    pub fn part_mut<P: Part>(&mut self) -> &mut P {
        let EngineState { program, shared, thread } = &mut *self.0.engine;
        match P::SLOT {
            PartSlot::Shared(_) => shared.parts.get_mut(|| program.dialect()),
            PartSlot::Thread(_) => thread.parts.get_mut(|| program.dialect()),
        }
    }

    /// About what the engine's clauses, flags and parts take.
    #[inline]
    pub fn stored_bytes(&self) -> usize {
        let EngineState { shared, thread, .. } = &*self.0.engine;
        let parts = shared.parts.stored_bytes() + thread.parts.stored_bytes();
        shared.database.stored_bytes() + thread.flags.bytes() + thread.coroutines.bytes + parts
    }

    #[inline(always)]
    pub fn program(&self) -> &'static Program {
        self.0.engine.program
    }

    /// When the engine was made.
    pub fn start_time(&self) -> Option<Instant> {
        self.0.engine.thread.started
    }

    #[inline(always)]
    pub fn atoms(&self) -> &AtomTable {
        &self.0.engine.shared.atoms
    }

    /// [`AtomTable::char_index`].
    #[inline]
    pub(crate) fn atom_char_index(&mut self, atom: Atom) -> &[u64] {
        self.0.engine.shared.atoms.char_index(atom)
    }

    /// Has atoms that nothing holds looked for no later than when all take `bytes`.
    pub(crate) fn collect_atoms_by(&mut self, bytes: usize) {
        let atoms = &mut self.0.engine.shared.atoms;
        atoms.due_bytes = atoms.due_bytes.min(bytes);
    }

    /// Reclaims no atom from now on.
    pub fn keep_all_atoms(&mut self) {
        self.0.engine.shared.atoms.keeps_all = true;
    }

    #[inline(always)]
    pub fn database(&self) -> &Database {
        &self.0.engine.shared.database
    }

    /// Has `observer` told of each call of clauses. It comes before the first.
    pub fn observe_calls(&mut self, observer: CallObserver) {
        self.0.engine.shared.database.call_observer = Some(observer);
    }

    #[inline(always)]
    pub fn dialect(&self) -> Dialect {
        self.0.engine.thread.dialect
    }

    /// Changes the dialect, and gives the earlier one.
    pub fn replace_dialect(&mut self, dialect: Dialect) -> Dialect {
        std::mem::replace(&mut self.0.engine.thread.dialect, dialect)
    }

    #[inline(always)]
    pub fn flags(&self) -> &Flags {
        &self.0.engine.thread.flags
    }

    #[inline(always)]
    pub fn flags_mut(&mut self) -> &mut Flags {
        &mut self.0.engine.thread.flags
    }

    #[inline(always)]
    pub fn watch(&self) -> &Watch {
        &self.0.engine.thread.watch
    }

    #[inline(always)]
    pub fn watch_mut(&mut self) -> &mut Watch {
        &mut self.0.engine.thread.watch
    }

    #[inline(always)]
    pub fn observer(&self) -> Option<Observer> {
        self.0.engine.thread.observer
    }

    pub fn set_observer(&mut self, observer: Option<Observer>) {
        self.0.engine.thread.observer = observer;
    }

    /// How many engines of `engine_create/3` there are, and how many have been made.
    pub fn coroutine_counts(&self) -> [usize; 2] {
        let all = &self.0.engine.thread.coroutines;
        [all.count(), all.made]
    }

    /// What the complete tables take.
    pub fn table_bytes(&self) -> usize {
        self.0.engine.thread.tables.bytes()
    }

    #[inline(always)]
    pub(crate) fn char_atoms(&self) -> &CharAtoms {
        &self.0.engine.thread.char_atoms
    }

    #[inline(always)]
    pub(crate) fn char_atoms_mut(&mut self) -> &mut CharAtoms {
        &mut self.0.engine.thread.char_atoms
    }

    #[inline(always)]
    pub(crate) fn saved_globals(&self) -> &SavedGlobals {
        &self.0.engine.thread.saved_globals
    }

    #[inline(always)]
    pub(crate) fn saved_globals_mut(&mut self) -> &mut SavedGlobals {
        &mut self.0.engine.thread.saved_globals
    }

    #[inline(always)]
    pub fn globals(&self) -> &Globals {
        &self.0.globals
    }

    #[inline(always)]
    pub(in crate::core) fn globals_mut(&mut self) -> &mut Globals {
        &mut self.0.globals
    }
}
