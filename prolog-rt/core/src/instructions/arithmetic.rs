//! The arithmetic that is not among the functions of `arith/inline.rs`.

use crate::arith::{self, Relation};
use crate::bailout::or_raise;
use crate::machine::Machine;
use crate::term::Cell;

instructions! { arithmetic:
    impl Machine {
        /// The flag `iso`.
        IsIso = fn is_iso(&self) -> bool [] {
            self.engine.thread.flags.iso
        }

        /// The value of an expression that is a literal, whose variables stand for `operands`.
        ValueOf = #[cold] #[inline(never)]
        unsafe fn value_of(&mut self, expression: u32, operands: &[Cell]) -> Option<Cell>
            [ALLOCATES, THROWS]
        {
            let instance = self.instance_of_literal(expression, operands);
            let value = arith::eval(self, instance);
            or_raise(self, value, "is", 2, expression)
        }

        /// Whether such a comparison holds.
        Holds = #[cold] #[inline(never)]
        unsafe fn holds(&mut self, literal: u32, operands: &[Cell]) -> Option<bool> [THROWS] {
            let heap_top = self.heap_top;
            let comparison = self.instance_of_literal(literal, operands).as_compound()?;
            let name = self.text(comparison.name());
            let ordering = arith::eval_compare(self, comparison.arg(0), comparison.arg(1));
            let ordering = or_raise(self, ordering, &name, 2, literal)?;
            // A loop that only compares does not poll the heap.
            self.heap_top = heap_top;
            Relation::of_numbers(&name).map(|relation| relation.holds_for_numbers(ordering))
        }
    }

    // Their results may not be finite.
    impl f64 {
        FloatAbs = fn abs(value: f64) -> f64 [];
        FloatSqrt = fn sqrt(value: f64) -> f64 [];
        FloatSin = fn sin(value: f64) -> f64 [];
        FloatCos = fn cos(value: f64) -> f64 [];
        FloatLn = fn ln(value: f64) -> f64 [];
    }
}
