//! Testing many float operations for overflow at once.
//!
//! Most operations turn an infinity or a NaN into another. So a result that only feeds such
//! operations needs no test of its own, and the sum of the others shows whether all are finite.

use prolog_rt::__translator::{Instruction, float};

use super::{Expr, Lowering};

/// Gives its operand unless that is an infinity or a NaN.
pub(super) const FINITE: Instruction = Instruction::OnFloats(float::Operation::Finite);

/// An operation on floats whose result is not finite if its first operand is not.
pub(super) fn unchecked_operation(name: &str, operands: Vec<Expr>) -> Option<Expr> {
    let method = |instruction| Expr::of(instruction, operands.clone());
    Some(match (name, operands.len()) {
        ("+", 2) => Expr::Infix("+", operands),
        ("-", 2) => Expr::Infix("-", operands),
        ("*", 2) => Expr::Infix("*", operands),
        ("/", 2) => Expr::Infix("/", operands),
        ("-", 1) => Expr::Infix("*", [operands, vec![Expr::Float(-1.0)]].concat()),
        ("abs", 1) => method(Instruction::FloatAbs),
        ("sqrt", 1) => method(Instruction::FloatSqrt),
        ("sin", 1) => method(Instruction::FloatSin),
        ("cos", 1) => method(Instruction::FloatCos),
        ("log", 1) => method(Instruction::FloatLn),
        _ => return None,
    })
}

impl Lowering<'_, '_> {
    /// Bails out if a float that has been computed is not finite.
    pub(super) fn check_floats(&mut self) {
        if let Some(sum) = balanced_sum(&std::mem::take(&mut self.unchecked_floats)) {
            self.keep_some(Expr::of(FINITE, [sum]), self.bail_out());
        }
    }
}

fn balanced_sum(values: &[Expr]) -> Option<Expr> {
    if values.len() < 2 {
        return values.first().cloned();
    }
    let (left, right) = values.split_at(values.len() / 2);
    Some(balanced_sum(left)?.infix("+", balanced_sum(right)?))
}
