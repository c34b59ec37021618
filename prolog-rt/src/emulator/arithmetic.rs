//! The common case of arithmetic: small integers and finite floats.
//!
//! Anything else, errors included, gives `None`, and the whole expression goes to the evaluator.

use std::cmp::Ordering;

use super::generate::{Exit, rarely};
use crate::arith::inline::{float, int};
use crate::machine::Machine;
use crate::term::Cell;

/// A function of two numbers.
pub(crate) struct Binary {
    on_ints: fn(i64, i64) -> Option<i64>,
    /// It also serves a float beside an integer.
    on_floats: fn(f64, f64) -> Option<f64>,
}

/// A function of one number.
pub(crate) struct Unary {
    on_int: fn(i64) -> Option<Value>,
    on_float: fn(f64) -> Option<Value>,
}

enum Value {
    Int(i64),
    Float(f64),
}

/// The orders that a comparison accepts: a bit each for less, equal and greater.
#[derive(Clone, Copy)]
pub(crate) struct Orders(u8);

pub(crate) static ADD: Binary = Binary { on_ints: int::add, on_floats: float::add };
pub(crate) static SUBTRACT: Binary = Binary { on_ints: int::sub, on_floats: float::sub };
pub(crate) static MULTIPLY: Binary = Binary { on_ints: int::mul, on_floats: float::mul };

impl Binary {
    pub fn named(name: &str) -> Option<&'static Binary> {
        macro_rules! on_ints {
            ($function:path) => {
                &Binary { on_ints: $function, on_floats: |_, _| None }
            };
        }
        Some(match name {
            "+" => &ADD,
            "-" => &SUBTRACT,
            "*" => &MULTIPLY,
            // What it gives for integers depends on flags.
            "/" => &Binary { on_ints: |_, _| None, on_floats: float::divide },
            "//" => on_ints!(int::quotient),
            "div" => on_ints!(int::floored_quotient),
            "mod" => on_ints!(int::modulo),
            "rem" => on_ints!(int::remainder),
            "min" => on_ints!(int::min),
            "max" => on_ints!(int::max),
            "<<" => on_ints!(int::shift_left),
            ">>" => on_ints!(int::shift_right),
            "/\\" => on_ints!(int::and),
            "\\/" => on_ints!(int::or),
            "xor" => on_ints!(int::xor),
            _ => return None,
        })
    }

    #[inline(always)]
    pub(super) fn on_small(&self, left: Cell, right: Cell) -> Option<Cell> {
        Cell::try_small((self.on_ints)(left.small_value(), right.small_value())?)
    }

    #[inline(never)]
    fn apply(&self, m: &mut Machine, left: Cell, right: Cell) -> Option<Cell> {
        Some(match (left.as_small(), right.as_small()) {
            (Some(left), Some(right)) => m.new_int((self.on_ints)(left, right)?),
            _ => m.new_float((self.on_floats)(as_float(left)?, as_float(right)?)?),
        })
    }
}

impl Unary {
    /// The value of a number itself.
    pub const SAME: &Unary = &Unary {
        on_int: |value| Some(Value::Int(value)),
        on_float: |value| float::same(value).map(Value::Float),
    };

    pub fn named(name: &str) -> Option<&'static Unary> {
        macro_rules! function {
            (keeps $name:ident) => {
                &Unary {
                    on_int: |value| int::$name(value).map(Value::Int),
                    on_float: |value| float::$name(value).map(Value::Float),
                }
            };
            (floats $name:ident) => {
                &Unary {
                    on_int: |value| float::$name(int::exact_float(value)?).map(Value::Float),
                    on_float: |value| float::$name(value).map(Value::Float),
                }
            };
            (rounds $name:ident) => {
                &Unary { on_int: |_| None, on_float: |value| float::$name(value).map(Value::Int) }
            };
        }
        Some(match name {
            "-" => function!(keeps neg),
            "abs" => function!(keeps abs),
            "float" => function!(floats same),
            "sqrt" => function!(floats sqrt),
            "truncate" => function!(rounds truncate),
            "round" => function!(rounds round),
            "floor" => function!(rounds floor),
            "ceiling" => function!(rounds ceiling),
            _ => return None,
        })
    }

    #[inline(never)]
    pub(super) fn apply(&self, m: &mut Machine, operand: Cell) -> Option<Cell> {
        let value = match operand.as_small() {
            Some(value) => (self.on_int)(value),
            None => (self.on_float)(operand.as_float()?),
        };
        Some(match value? {
            Value::Int(value) => m.new_int(value),
            Value::Float(value) => m.new_float(value),
        })
    }
}

impl Orders {
    pub fn of_comparison(name: &str) -> Option<Orders> {
        let position = ["<", "=:=", "=<", ">", "=\\=", ">="].iter().position(|it| *it == name)?;
        Some(Orders(position as u8 + 1))
    }

    /// The same comparison with its sides exchanged.
    pub fn reversed(self) -> Orders {
        Orders(self.0.reverse_bits() >> 5)
    }

    #[inline(always)]
    pub(super) fn has(self, order: Ordering) -> bool {
        self.0 >> (order as i8 + 1) & 1 == 1
    }
}

/// Applies a function to dereferenced operands, in line if they and the result are small integers.
#[inline(always)]
pub(super) fn apply<const QUICK: bool>(
    m: &mut Machine,
    on_small: impl Fn(Cell, Cell) -> Option<Cell>,
    function: &Binary,
    [left, right]: [Cell; 2],
) -> Result<Option<Cell>, Exit> {
    if left.is_small()
        && right.is_small()
        && let Some(result) = on_small(left, right)
    {
        return Ok(Some(result));
    }
    rarely::<QUICK>().map(|()| function.apply(m, left, right))
}

/// The order of two dereferenced numbers.
#[inline(always)]
pub(super) fn compare<const QUICK: bool>(
    left: Cell,
    right: Cell,
) -> Result<Option<Ordering>, Exit> {
    if left.is_small() && right.is_small() {
        return Ok(Some(left.small_rank().cmp(&right.small_rank())));
    }
    rarely::<QUICK>().map(|()| compare_floats(left, right))
}

#[inline(never)]
fn compare_floats(left: Cell, right: Cell) -> Option<Ordering> {
    as_float(left)?.partial_cmp(&as_float(right)?)
}

#[inline(always)]
fn as_float(number: Cell) -> Option<f64> {
    number.as_small().map_or(number.as_float(), int::exact_float)
}
