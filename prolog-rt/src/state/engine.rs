//! The state that outlives a query.

use std::ops::{Deref, DerefMut};

use crate::dialect::Dialect;
use crate::flags::Flags;
use crate::interface::CharAtoms;
use crate::interpreter::Literals;
use crate::machine::DEFAULT_STACK_LIMIT;
use crate::program::Program;
use crate::stream::Streams;
use crate::syntax::Operators;
use crate::system::System;
use crate::term::{Atom, AtomTable};

/// About what an operator or the name of a temporary file takes.
const ENTRY_BYTES: usize = 160;

/// One Prolog world: atoms, database, flags, operators and streams.
///
/// Creating one must stay cheap, so every part starts empty and fills on first use.
pub(crate) struct EngineState {
    pub program: &'static Program,
    pub dialect: Dialect,
    pub atoms: AtomTable,
    pub literals: Literals,
    pub call_counts: crate::builtins::CallCounts,
    pub database: crate::database::Database,
    pub staleness: crate::interpreter::deoptimise::Staleness,
    pub frame_shapes: crate::interpreter::FrameShapes,
    pub tables: crate::tables::Tables,
    pub random: crate::arith::Random,
    pub stack_limit: usize,
    pub machines: crate::gc::Machines,
    pub stopwatch: crate::builtins::Stopwatch,
    pub saved_globals: crate::globals::SavedGlobals,
    pub flags: Flags,
    pub operators: Operators,
    pub streams: Streams,
    pub system: System,
    pub char_atoms: CharAtoms,
    pub loading: crate::load::Loading,
    pub watch: crate::limits::Watch,
    pub host: crate::host::Host,
}

impl EngineState {
    pub fn new(program: &'static Program) -> Box<Self> {
        Box::new(EngineState {
            program,
            dialect: program.dialect(),
            atoms: AtomTable::new(&program.atoms),
            literals: Literals::new(program),
            call_counts: Default::default(),
            database: Default::default(),
            staleness: Default::default(),
            frame_shapes: Default::default(),
            tables: Default::default(),
            random: Default::default(),
            stack_limit: DEFAULT_STACK_LIMIT,
            machines: Default::default(),
            stopwatch: Default::default(),
            saved_globals: Default::default(),
            flags: Flags::new(program.dialect()),
            operators: Operators::new(program.dialect()),
            streams: Streams::default(),
            system: System::default(),
            char_atoms: CharAtoms::default(),
            loading: Default::default(),
            watch: Default::default(),
            host: Default::default(),
        })
    }

    /// About what its clauses, flags, open streams and other registers take.
    #[inline]
    pub fn stored_bytes(&self) -> usize {
        let entries = self.operators.name_count()
            + self.loading.local_operator_count()
            + self.system.temporary_files.len();
        self.database.bytes
            + self.streams.bytes()
            + self.flags.bytes()
            + self.system.environment_bytes()
            + self.loading.halting.bytes
            + entries * ENTRY_BYTES
    }

    /// Drops what is kept only for as long as its name is.
    pub fn forget_freed_atoms(&mut self) {
        self.frame_shapes.retain(|name| !self.atoms.text(name).is_empty());
    }

    /// Shows `visit` every atom that the engine holds. One that is not shown may be freed.
    pub fn for_each_atom(&self, visit: &mut dyn FnMut(Atom)) {
        self.database.for_each_atom(&mut *visit);
        self.tables.for_each_atom(visit);
        self.loading.for_each_atom(visit);
        self.flags.stored_names().for_each(&mut *visit);
        for (&name, value) in &self.saved_globals {
            visit(name);
            value.for_each_atom(&mut *visit);
        }
    }
}

/// The engine state on loan to the one machine that is running.
pub(crate) struct EngineLoan(pub Option<Box<EngineState>>);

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
