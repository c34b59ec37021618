//! The larger instructions as calls, for code that should cost rustc little.
//!
//! Each has the meaning and the effects of its row in the table. In line, it would be optimised anew
//! wherever it stands.

use super::{Instruction, Semidet};
use crate::machine::{Machine, Mark, Point};
use crate::term::Cell;

macro_rules! outlined {
    ($($variant:ident = $name:ident $(<$count:ident>)? ($($operand:ident: $type:ty),*) $(-> $result:ty)?;)*) => {
        $(
            #[doc = concat!("[`Machine::", stringify!($name), "`].")]
            #[inline(never)]
            pub unsafe fn $name $(<const $count: usize>)? (m: &mut Machine $(, $operand: $type)*) $(-> $result)? {
                // SAFETY: the caller keeps the instruction's contract.
                #[allow(unused_unsafe, reason = "some instructions are safe")]
                unsafe { m.$name($($operand),*) }
            }
        )*

        impl Instruction {
            /// Whether the module `outlined` has a function of its name.
            pub const fn can_be_outlined(self) -> bool {
                matches!(self, $(Instruction::$variant)|*)
            }
        }
    };
}

outlined! {
    Bind = bind(variable: Cell, value: Cell);
    UnifyConstant = unify_constant(term: Cell, constant: Cell) -> bool;
    UnifyPlainConstant = unify_plain_constant(term: Cell, constant: Cell) -> bool;
    MatchValues = match_values(left: Cell, right: Cell) -> Option<bool>;
    Same = same(left: Cell, right: Cell) -> bool;
    OrderAtom = order_atom(left: Cell, right: Cell) -> Cell;
    NewInt = new_int(value: i64) -> Cell;
    Literal = literal(number: u32) -> Cell;
    PushFrame = push_frame(slots: usize);
    PushChoice = push_choice<N>(alternative: &'static Point, slots: [Cell; N]);
    PushChoiceAt = push_choice_at<N>(mark: Mark, alternative: &'static Point, slots: [Cell; N]);
    Restore = restore();
    Undo = undo(mark: Mark);
    CutTo = cut_to(level: Cell) -> bool;
    CutOrBailOut = cut_or_bail_out(level: Cell) -> bool;
    CallBuiltinOrBailOut =
        call_builtin_or_bail_out<N>(builtin: &Semidet, arguments: [Cell; N], failure: u32) -> bool;
}
