//! Going from one instruction to the next.
//!
//! Each opcode has a function, which ends by calling that of the next instruction. An optimised build
//! makes that a jump, so the machine's registers stay in the processor's, and each handler has a branch
//! of its own to be predicted. Nothing depends on it: every jump, and a checkpoint in any long run of
//! instructions, looks at the Rust stack, and returns to a loop if that has grown.

use std::sync::atomic::AtomicPtr;
use std::sync::atomic::Ordering::Relaxed;

use super::instructions::{HANDLERS, HashArgument, Opcode, SwitchOnArgument, Try};
use super::operands::Structure;
use crate::database::Address;
use crate::machine::{Machine, Next, cold};
use crate::os;

/// What handlers may take of the Rust stack before they return to the loop.
const CHAIN_BYTES: usize = os::stack::visible_share(2 << 10);

/// The most instructions between two checkpoints. Without optimisation each takes a large frame.
pub(crate) const LONGEST_RUN: usize = if cfg!(debug_assertions) { 8 } else { 32 };

/// Runs an instruction and those after it, while the Rust stack is above the last argument.
pub(super) type Handler = unsafe fn(&mut Machine, Address, Structure, usize) -> Rest;

/// The handler of an opcode, which can be [replaced](super::occurs_check) by one of equal meaning.
pub(super) struct HandlerSlot(AtomicPtr<()>);

impl HandlerSlot {
    pub const fn new(handler: Handler) -> HandlerSlot {
        HandlerSlot(AtomicPtr::new(handler as *mut ()))
    }

    #[inline(always)]
    pub fn get(&self) -> Handler {
        // SAFETY: only handlers are stored.
        unsafe { std::mem::transmute::<*mut (), Handler>(self.0.load(Relaxed)) }
    }

    pub fn set(&self, handler: Handler) {
        self.0.store(handler as *mut (), Relaxed);
    }
}

/// The instruction to go on with, which is null to leave the emulator, and its structure.
pub(super) type Rest = (Address, Structure);

/// Runs bytecode until it leaves for a block.
///
/// # Safety
/// The block contract, and the machine is as the instruction at `at` expects.
#[inline(always)]
pub(super) unsafe fn emulate(m: &mut Machine, mut at: Address) -> Next {
    let (floor, mut s) = (os::stack::pointer().saturating_sub(CHAIN_BYTES), Structure::NONE);
    while !at.is_null() {
        // SAFETY: each instruction leaves the machine as the one that it names expects.
        (at, s) = unsafe { unchecked(m, at, s, floor) };
    }
    m.control.next
}

/// # Safety
/// The machine is as the instruction at `at` expects.
#[inline(always)]
pub(super) unsafe fn unchecked(m: &mut Machine, at: Address, s: Structure, floor: usize) -> Rest {
    // SAFETY: the caller's promise, and each opcode has a handler.
    unsafe { HANDLERS.get_unchecked(*at.cast::<Opcode>() as usize).get()(m, at, s, floor) }
}

/// # Safety
/// As for [`unchecked`].
#[inline(always)]
pub(super) unsafe fn checked(m: &mut Machine, at: Address, s: Structure, floor: usize) -> Rest {
    if os::stack::pointer() < floor {
        cold();
        return (at, s);
    }
    // SAFETY: the caller's promise.
    unsafe { unchecked(m, at, s, floor) }
}

/// [`checked`] on the way to a clause. It tests for the instructions that select one, since
/// processors predict such a test better than a jump through the table.
///
/// # Safety
/// As for [`unchecked`].
#[inline(always)]
pub(super) unsafe fn selecting(m: &mut Machine, at: Address, floor: usize) -> Rest {
    let s = Structure::NONE;
    if os::stack::pointer() < floor {
        cold();
        return (at, s);
    }
    // SAFETY: the caller's promise.
    unsafe {
        let opcode = *at.cast::<Opcode>();
        if opcode == Opcode::SwitchOnArgument {
            SwitchOnArgument::handle(m, at, s, floor)
        } else if opcode == Opcode::Try {
            Try::handle(m, at, s, floor)
        } else if opcode == Opcode::HashArgument {
            HashArgument::handle(m, at, s, floor)
        } else {
            unchecked(m, at, s, floor)
        }
    }
}

pub(super) fn leave(_: &mut Machine, _: Address, s: Structure, _: usize) -> Rest {
    (std::ptr::null(), s)
}
