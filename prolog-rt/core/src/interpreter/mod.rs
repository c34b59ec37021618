//! The interpreter, and the control that it shares with compiled code.
//!
//! It runs on the same trampoline, frames and choice points as compiled blocks. It leaves
//! [`clauses`] to the emulator. A goal that is a term, as in `call/1`, is run by the solver.
//!
//! **The block contract.** An `unsafe` function here that gives a [`Next`] is
//! the rest of a block. Its caller is a block or such a function, holds no cell across it, and
//! returns what it gives. `continuation` describes the current frame, and any arguments are in the
//! registers.

mod alarms;
pub mod backtrace;
pub(crate) mod call;
mod capture;
pub mod clauses;
pub(crate) mod cleanup;
pub mod collecting;
mod commit;
pub(crate) mod constructs;
mod context;
pub(crate) mod continuations;
pub mod deoptimise;
mod depth;
pub(crate) mod determinism;
mod enclosed;
pub mod engines;
pub(crate) mod exceptions;
pub(crate) mod findall;
mod fuel;
pub mod inspection;
mod interrupt;
pub(crate) mod limited;
mod literals;
mod points;
mod pool;
pub mod predicates;
mod query;
mod rest;
mod solve;
pub mod tabling;
mod threads;
pub mod tracing;
mod watching;
mod worker;

pub(crate) use capture::FrameShapes;
pub use enclosed::{Enclosed, OwnContext};
pub(crate) use literals::Literals;
pub(crate) use points::{alternative, block, continuation};
pub use pool::{Call, Pool, Ticket};
pub(crate) use query::ANSWER;
pub use query::Query;

use crate::database::{Address, Predicate};
use crate::machine::{Choice, Exception, Next};
use crate::term::{Atom, Cell};

/// What the interpreter keeps for one machine.
#[derive(Default)]
pub struct Control {
    /// The choice point that a cut in the clause that has just been entered goes back to.
    pub barrier: *mut Choice,
    /// Where the emulator goes when it leaves its loop.
    pub next: Next,
    /// The callee and its definition, for the block that runs clauses.
    pub call: Option<(Predicate, Predicate)>,
    /// Set when a built-in overwrites the registers, by running a query or another built-in.
    /// Whoever leaves terms in them across code outside the core clears it, and looks at it after.
    pub has_lost_registers: bool,
    /// Where clauses go on that have started a query in their middle.
    pub held_code: Vec<Address>,
    /// The goals of the open transactions, outermost first. Each is pinned by its query.
    transactions: Vec<Cell>,
    /// The predicate that the running control built-in was called as.
    callee: Option<Predicate>,
    /// The predicate that runs woken goals, once it has been looked up.
    wakeup: Option<Predicate>,
    bags: findall::Bags,
    backtraces: backtrace::Kept,
    pub tabling: tabling::Evaluation,
    /// The count of inferences at which the fuel is zero.
    granted: u64,
    alarms: alarms::Alarms,
    /// The limits on depth. Only the last, the innermost, is in force.
    depths: Vec<depth::Depth>,
    /// The calls whose depth has been counted since the last of those ended.
    calls_without_limit: usize,
    is_tracing: bool,
    /// The engine that this machine runs, if it is one of `engine_create/3`.
    coroutine: Option<Atom>,
    /// How the innermost query last stopped.
    stop: Stop,
    /// The status of a `halt/1` that is unwinding every query.
    halt_status: Option<i32>,
    /// Where the Rust stack was when the outermost query was resumed.
    native_stack_base: Option<usize>,
}

/// Why the trampoline was left.
#[derive(Clone, Copy, Default)]
enum Stop {
    Succeeded,
    #[default]
    Failed,
    Threw(Exception),
}

impl Control {
    /// Whether no alarm or depth limit is left over from a closed query.
    #[inline]
    pub fn is_idle(&self) -> bool {
        self.alarms.is_empty() && self.depths.is_empty()
    }

    /// Shows `visit` every atom that is held here, some more than once.
    pub fn for_each_atom(&self, mut visit: impl FnMut(Atom)) {
        self.tabling.for_each_atom(&mut visit);
        self.backtraces.for_each_atom(&mut visit);
        self.bags.for_each_atom(visit);
    }
}
