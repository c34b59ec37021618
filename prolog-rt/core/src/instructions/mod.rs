//! The instructions of the machine, each defined once: its operands, its effects and its meaning.
//!
//! The table has a file for each topic, and `table.rs` explains a row. From it come the methods that
//! generated code calls, and [`Instruction`], from which the translator builds that code. The
//! instructions of bytecode are composed of the same methods, and take their effects from here.
//!
//! Those that are `unsafe` share one contract: the caller is code from the translator, which has
//! tested the tags that it relies on and polls often enough for the heap's slack.
#![expect(clippy::missing_safety_doc, reason = "one contract, stated above")]

#[macro_use]
mod table;

#[macro_use]
mod arithmetic;
#[macro_use]
mod bailing;
#[macro_use]
mod building;
#[macro_use]
mod control;
#[macro_use]
mod reading;
#[macro_use]
mod selecting;
#[macro_use]
mod type_tests;
#[macro_use]
mod unifying;

mod markers;
pub mod outlined;

pub use building::Hole;
pub use control::Semidet;
pub use selecting::{ANY_KEY, Candidate};
pub use type_tests::TypeTest;

use crate::arith::inline::{Signature, float, int};
pub use crate::machine::Effects;
#[cfg(doc)]
use crate::machine::Machine;

instruction_set!([
    type_testing,
    reading,
    building,
    unifying,
    arithmetic,
    selecting,
    control,
    bailing
]);

/// How Rust calls an instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// As a method of the machine, which is not counted among its operands.
    Machine,
    /// As a method of its first operand.
    Method,
    /// As a function of this type or module.
    Function(&'static str),
}

struct Definition {
    name: &'static str,
    form: Form,
    operands: &'static [&'static str],
    result: &'static str,
    effects: Effects,
}

impl Definition {
    const fn arithmetic(module: &'static str, signature: Signature) -> Definition {
        let Signature { name, operands, result } = signature;
        Definition { name, form: Form::Function(module), operands, result, effects: Effects::NONE }
    }
}

impl Instruction {
    /// The name of its Rust function.
    pub const fn name(self) -> &'static str {
        self.definition().name
    }

    /// How that function is called.
    pub const fn form(self) -> Form {
        self.definition().form
    }

    /// The Rust type of each operand.
    pub const fn operands(self) -> &'static [&'static str] {
        self.definition().operands
    }

    /// The Rust type of its result, which is empty if it has none.
    pub const fn result(self) -> &'static str {
        self.definition().result
    }

    /// What it may do besides giving its result.
    pub const fn effects(self) -> Effects {
        self.definition().effects
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn description(it: Instruction) -> (&'static str, Form, &'static [&'static str], &'static str) {
        (it.name(), it.form(), it.operands(), it.result())
    }

    #[test]
    fn a_row_gives_its_signature() {
        use Instruction::{Arg, Bind, Cons, FloatSqrt, OnFloats};
        assert_eq!(description(Cons), ("cons", Form::Machine, &["Cell", "Cell"][..], "Cell"));
        assert_eq!(description(Bind), ("bind", Form::Machine, &["Cell", "Cell"][..], ""));
        assert_eq!(description(Arg), ("arg", Form::Method, &["Cell", "usize"][..], "Cell"));
        assert_eq!(description(FloatSqrt), ("sqrt", Form::Function("f64"), &["f64"][..], "f64"));
        assert_eq!(
            description(OnFloats(float::Operation::Floor)),
            ("floor", Form::Function("float"), &["f64"][..], "Option<i64>")
        );
        assert_eq!(Bind.effects(), Effects::BINDS | Effects::WAKES);
    }

    #[test]
    fn effects_agree_with_signatures() {
        for &instruction in Instruction::IN_TABLE {
            let (effects, result) = (instruction.effects(), instruction.result());
            let needs_no_machine = Effects::FILLS.contains(effects);
            assert!(instruction.form() == Form::Machine || needs_no_machine, "{instruction:?}");
            assert!(!result.is_empty() || effects != Effects::NONE, "{instruction:?}");
            assert!(!result.is_empty() || !effects.contains(Effects::FAILS), "{instruction:?}");
            // No cell in a Rust variable survives a collection, so the block must end.
            assert!(result == "Next" || !effects.contains(Effects::COLLECTS), "{instruction:?}");
        }
    }
}
