//! The emulator, which runs bytecode on the frames and choice points of compiled blocks.
//!
//! It is one block to the trampoline. It goes on from clause to clause, and returns only
//! for compiled code, the control built-ins and interrupts.

pub(super) mod arithmetic;
pub(super) mod control;
pub(super) mod dispatch;
pub(super) mod generate;
pub(super) mod instructions;
pub(super) mod operands;
mod selection;
mod unification;

use crate::database::Predicate;
use crate::machine::{Machine, Next};

/// Runs the clauses of `definition`, which is what `callee` means.
///
/// # Safety
/// The block contract. No goal is waiting to be woken.
#[inline(never)]
pub(super) unsafe fn call_clauses(
    m: &mut Machine,
    callee: Predicate,
    definition: Predicate,
) -> Next {
    // SAFETY: the caller's promise.
    unsafe {
        let start = selection::enter(m, callee, definition);
        dispatch::emulate(m, start)
    }
}
