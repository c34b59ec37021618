//! The emulator, which runs bytecode on the frames and choice points of compiled blocks.
//!
//! The `compiler` makes that bytecode of a clause. The emulator is one block to the trampoline.
//! It goes on from clause to clause, and returns only for compiled code, the control built-ins and interrupts.

mod arithmetic;
mod compiler;
mod control;
mod dispatch;
#[cfg(debug_assertions)]
mod effects;
mod generate;
mod hash;
mod instructions;
mod occurs_check;
mod operands;
mod selection;
mod waiting;

use crate::machine::{Emulator, Machine, Next};

/// The emulator, for the table of a program that has clauses to interpret.
// SAFETY: it is the block that `Emulator` describes.
pub const EMULATOR: Emulator =
    unsafe { Emulator::new(call_clauses, occurs_check::heed_occurs_check) };

unsafe fn call_clauses(m: &mut Machine) -> Next {
    let (callee, definition) = m.control.call.expect("a call names its clauses");
    // SAFETY: the block contract. No goal is waiting to be woken.
    unsafe {
        let start = selection::enter(m, callee, definition);
        dispatch::emulate(m, start)
    }
}
