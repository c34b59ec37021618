//! What is generated from the definition of the instructions: their opcodes, their encodings and
//! the handlers that [dispatch](super::dispatch) goes through.
//!
//! An instruction is its opcode and operands, padded to whole words. A merged instruction has no
//! encoding of its own: its opcode replaces that of its first part, and it runs all the parts with
//! one dispatch. So merging moves nothing, and a jump can still land between two parts.
//!
//! Each meaning is instantiated twice. With `QUICK` it calls no function, and so saves no register:
//! where it would have to, it gives [`Exit::Rare`] before it has changed anything, and the other
//! instance starts the instruction again.

use std::sync::atomic::{Ordering, compiler_fence};

use super::instructions::Opcode;
use super::operands::Label;
use crate::database::{Address, CodeWord};
use crate::machine::Effects;

/// What an instruction says to do next: go on with the one after it, or else exit.
pub(super) type Step = Result<(), Exit>;

/// Why an instruction does not go on with the next.
pub(super) enum Exit {
    Jump(Address),
    /// A jump to the start of a predicate, or further down its switch.
    Select(Address),
    Fail,
    /// It is to be run again, without `QUICK`.
    Rare,
    /// It goes on with the next once the Rust stack has been looked at.
    Checkpoint,
}

/// Goes to an address.
#[inline(always)]
pub(super) fn jump(target: Address) -> Step {
    Err(Exit::Jump(target))
}

/// Goes to an address on the way to a clause.
#[inline(always)]
pub(super) fn select(target: Address) -> Step {
    Err(Exit::Select(target))
}

/// Goes on if a test `holds`, and else exits.
#[inline(always)]
pub(super) fn require(holds: bool, exit: impl FnOnce() -> Exit) -> Step {
    if holds {
        return Ok(());
    }
    // This keeps the test a branch, which the processor can run ahead of, unlike a conditional move.
    compiler_fence(Ordering::SeqCst);
    Err(exit())
}

/// Stands before a case that `QUICK` leaves out.
#[inline(always)]
pub(super) fn rarely<const QUICK: bool>() -> Step {
    if QUICK { Err(Exit::Rare) } else { Ok(()) }
}

/// The encoding of an instruction.
pub trait Encoding: Copy {
    const OPCODE: Opcode;
    const EFFECTS: Effects;
    const WORDS: usize = size_of::<Self>() / size_of::<CodeWord>();

    /// Shows `visit` each label among the operands, with its offset in bytes.
    fn for_each_label(&self, visit: impl FnMut(Label, usize));
}

/// Defines the instructions. Each line gives one or more of them, which differ in the types of
/// their operands, and then the operands, the parts and the meaning that they share.
///
/// The parts are the typed instructions that the meaning is composed of, whose effects it has.
/// After a `+` come the effects of any work that only bytecode does.
macro_rules! bytecode {
    (
        |$m:ident, $s:ident, $next:ident|
        $($(#[doc = $doc:literal])+ $($name:ident $(<$alias:ident = $kind:ty>)?)|+
          ($($operands:tt)*) [$($effects:tt)*] $meaning:block)*
        ; merged: $($merged:tt)*
    ) => {
        bytecode!(@all [$m $s $next]
            $([$($name [$($alias = $kind)?])+] ($($operands)*) [$($effects)*] $meaning)* ; $($merged)*);
    };
    (
        @all $context:tt $([$($name:ident $special:tt)+] $operands:tt $effects:tt $meaning:block)*
        ; $($merged:ident = $first:ident $(+ $part:ident)+;)*
    ) => {
        /// The first bytes of an instruction.
        #[derive(Clone, Copy, PartialEq, Eq, Debug)]
        #[repr(u16)]
        pub(crate) enum Opcode {
            /// Leaves the emulator for the block in `Control::next`.
            Leave,
            $($($name,)+)*
            $($merged,)*
        }

        $($(bytecode!(@one $context $name $special $operands $effects $meaning);)+)*

        pub(crate) const OPCODE_COUNT: usize = [Opcode::Leave, $($(Opcode::$name,)+)* $(Opcode::$merged,)*].len();

        /// Each merged instruction with its parts.
        pub(crate) const MERGED: &[(Opcode, &[Opcode])] =
            &[$((Opcode::$merged, &[Opcode::$first $(, Opcode::$part)+])),*];

        $(#[expect(non_snake_case, reason = "it is named after its opcode")]
        mod $merged {
            use super::*;

            bytecode!(@handler handle true $first $($part)+);
        })*

        /// The handler of each opcode.
        pub(super) static HANDLERS: [HandlerSlot; OPCODE_COUNT] = [
            HandlerSlot::new(dispatch::leave),
            $($(HandlerSlot::new($name::handle),)+)*
            $(HandlerSlot::new($merged::handle),)*
        ];
    };
    (@handler $(#[$attribute:meta])? $handler:ident $quick:literal $($part:ident)+) => {
        #[inline(never)]
        $(#[$attribute])?
        pub(crate) unsafe fn $handler(m: &mut Machine, mut at: Address, mut s: Structure, floor: usize) -> Rest {
            // SAFETY: a handler is given its own instruction, and the machine as that expects.
            unsafe {
                $(let (before, next) = (s, at.add($part::Encoded::WORDS));
                #[cfg(debug_assertions)]
                let observed = Observed::of(m);
                match $part::run::<$quick>(m, &mut s, at) {
                    Ok(()) => {
                        #[cfg(debug_assertions)]
                        observed.check(m, Opcode::$part, $part::Encoded::EFFECTS);
                        at = next;
                    }
                    Err(Exit::Jump(target)) => return dispatch::checked(m, target, Structure::NONE, floor),
                    Err(Exit::Select(target)) => return dispatch::selecting(m, target, floor),
                    Err(Exit::Fail) => return Fail::handle(m, control::FAIL, Structure::NONE, floor),
                    Err(Exit::Rare) => return $part::handle_rare(m, at, before, floor),
                    Err(Exit::Checkpoint) => return dispatch::checked(m, next, s, floor),
                })+
                dispatch::unchecked(m, at, s, floor)
            }
        }
    };
    (
        @one [$m:ident $s:ident $next:ident] $name:ident [$($alias:ident = $kind:ty)?]
        ($($operand:ident: $type:ty),*) [$($part:ident)* $(+ $($effect:ident)+)?] $meaning:block
    ) => {
        #[expect(non_snake_case, reason = "it is named after its opcode")]
        pub(crate) mod $name {
            use super::*;
            $(type $alias = $kind;)?

            #[derive(Clone, Copy)]
            #[repr(C, align(8))]
            pub(crate) struct Encoded {
                opcode: Opcode,
                $($operand: $type,)*
            }

            pub const fn new($($operand: $type),*) -> Encoded {
                Encoded { opcode: Opcode::$name, $($operand),* }
            }

            impl Encoding for Encoded {
                const OPCODE: Opcode = Opcode::$name;
                const EFFECTS: Effects =
                    Effects::of(&[$(Instruction::$part.effects(),)* $($(Effects::$effect),+)?]);

                #[allow(unused, reason = "not every instruction has operands")]
                fn for_each_label(&self, mut visit: impl FnMut(Label, usize)) {
                    $(if let Some(&label) = (&self.$operand as &dyn std::any::Any).downcast_ref() {
                        visit(label, std::mem::offset_of!(Encoded, $operand));
                    })*
                }
            }

            #[inline(always)]
            #[allow(unused, reason = "meanings differ in what they use")]
            pub(super) unsafe fn run<const QUICK: bool>(
                $m: &mut Machine,
                $s: &mut Structure,
                at: Address,
            ) -> Step {
                let $next = at.wrapping_add(Encoded::WORDS);
                // SAFETY: the compiler emits an instruction only where its meaning holds.
                unsafe {
                    let Encoded { $($operand,)* .. } = *at.cast::<Encoded>();
                    $meaning
                }
            }

            bytecode!(@handler handle true $name);
            bytecode!(@handler #[cold] handle_rare false $name);
        }
    };
}
pub(super) use bytecode;
