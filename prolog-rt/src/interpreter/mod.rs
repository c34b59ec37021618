//! The interpreter, and the control that it shares with compiled code.
//!
//! It runs on the same trampoline, frames and choice points as compiled blocks. A clause is
//! compiled to a [`Template`](crate::template::Template) and a
//! [`Body`](crate::database::body::Body) of steps, which do the head, the tests and built-ins at the
//! start of the body, and the arguments of the first real call. The goals after that call are built
//! on the heap and left to the solver, which also is `call/1`. So frames hold only terms: a clause
//! can be freed while its body runs, and a continuation can be copied.
//!
//! **The block contract.** An `unsafe` function here that gives a [`Next`](crate::machine::Next) is
//! the rest of a block. Its caller is a block or such a function, holds no cell across it, and
//! returns what it gives. `continuation` describes the current frame, and any arguments are in the
//! registers.

mod alarms;
pub(crate) mod call;
mod capture;
mod clauses;
pub(crate) mod cleanup;
pub(crate) mod collecting;
mod commit;
pub(crate) mod constructs;
mod context;
pub(crate) mod continuations;
pub(crate) mod deoptimise;
mod depth;
pub(crate) mod determinism;
pub(crate) mod exceptions;
pub(crate) mod findall;
mod fresh_literals;
mod fuel;
mod interrupt;
pub(crate) mod limited;
mod literals;
mod points;
mod pool;
pub(crate) mod predicates;
mod query;
mod rest;
mod solve;
mod steps;
pub(crate) mod tabling;
#[cfg(test)]
mod tests;
pub(crate) mod tracing;
mod watching;

pub(crate) use capture::FrameShapes;
pub(crate) use literals::Literals;
pub(crate) use points::{alternative, block, continuation};
pub(crate) use pool::{Pool, Ticket};
pub(crate) use query::{ANSWER, Query};

use crate::database::Predicate;
use crate::machine::Exception;
use crate::term::Atom;

/// What the interpreter keeps for one machine.
#[derive(Default)]
pub(crate) struct Control {
    /// The predicate that the running control built-in was called as.
    callee: Option<Predicate>,
    /// The predicate that runs woken goals, once it has been looked up.
    wakeup: Option<Predicate>,
    bags: findall::Bags,
    pub tabling: tabling::Evaluation,
    /// The count of inferences at which the fuel is zero.
    granted: u64,
    alarms: alarms::Alarms,
    /// The limits on depth. Only the last, the innermost, is in force.
    depths: Vec<depth::Depth>,
    is_tracing: bool,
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
        self.bags.for_each_atom(visit);
    }
}
