//! Arithmetic in a clause, without building the expression.
//!
//! Only the common case is done here: machine integers, finite floats and the functions of
//! [`crate::arith::inline`]. Anything else, errors included, is left to the evaluator.

use std::cmp::Ordering;

use super::instance::Instance;
use super::{Template, Word};
use crate::arith::inline::{float, int};
use crate::machine::Machine;
use crate::term::Cell;

/// A deeper expression is left to the evaluator, which does not recurse.
const DEEPEST: usize = 16;

pub(crate) enum Expression {
    Variable(Word),
    Int(i64),
    Float(f64),
    /// A variable plus a small integer.
    Offset(Word, i64),
    Binary(Operator, Box<[Expression; 2]>),
    /// It is left to the evaluator.
    Other,
}

#[derive(Clone, Copy)]
pub(crate) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Quotient,
    Modulo,
    ShiftLeft,
    ShiftRight,
    And,
    Or,
}

#[derive(Clone, Copy)]
enum Value {
    Int(i64),
    Float(f64),
}

impl Expression {
    pub fn compile(m: &Machine, template: &Template, word: Word) -> Expression {
        Expression::compile_within(m, template, word, DEEPEST).unwrap_or(Expression::Other)
    }

    fn compile_within(m: &Machine, template: &Template, word: Word, depth: usize) -> Option<Self> {
        if word.is_variable() {
            return Some(Expression::Variable(word));
        } else if let Some(value) = word.as_constant().and_then(Cell::as_small) {
            return Some(Expression::Int(value));
        } else if let Some(value) = template.as_float(word) {
            return float::finite(value).map(Expression::Float);
        }
        let (functor, &[left, right]) = template.as_callable(word)? else { return None };
        let operator = match &*m.text(functor.name()) {
            "+" => Operator::Add,
            "-" => Operator::Subtract,
            "*" => Operator::Multiply,
            "/" => Operator::Divide,
            "//" => Operator::Quotient,
            "mod" => Operator::Modulo,
            "<<" => Operator::ShiftLeft,
            ">>" => Operator::ShiftRight,
            "/\\" => Operator::And,
            "\\/" => Operator::Or,
            _ => return None,
        };
        let operand = |word| Expression::compile_within(m, template, word, depth.checked_sub(1)?);
        Some(match (operator, operand(left)?, operand(right)?) {
            (Operator::Add, Expression::Variable(base), Expression::Int(step)) => {
                Expression::Offset(base, step)
            }
            // Adding a negated zero would lose the sign of -0.0.
            (Operator::Subtract, Expression::Variable(base), Expression::Int(step @ 1..)) => {
                Expression::Offset(base, -step)
            }
            (_, left, right) => Expression::Binary(operator, Box::new([left, right])),
        })
    }

    /// Its value as a term, in the common case.
    #[inline(always)]
    pub fn evaluate(&self, m: &mut Machine, instance: Instance) -> Option<Cell> {
        Some(match self.value(instance)? {
            Value::Int(value) => m.new_int(value),
            Value::Float(value) => m.new_float(value),
        })
    }

    /// The order of two values, in the common case.
    #[inline(always)]
    pub fn compare(&self, other: &Expression, instance: Instance) -> Option<Ordering> {
        match (self.value(instance)?, other.value(instance)?) {
            (Value::Int(left), Value::Int(right)) => Some(left.cmp(&right)),
            (left, right) => left.as_float()?.partial_cmp(&right.as_float()?),
        }
    }

    #[inline(always)]
    fn value(&self, instance: Instance) -> Option<Value> {
        match self {
            Expression::Variable(variable) => Value::of(instance.value(*variable)),
            Expression::Offset(base, step) => match Value::of(instance.value(*base))? {
                Value::Int(base) => int::add(base, *step).map(Value::Int),
                Value::Float(base) => float::add(base, int::exact_float(*step)?).map(Value::Float),
            },
            Expression::Int(value) => Some(Value::Int(*value)),
            Expression::Float(value) => Some(Value::Float(*value)),
            Expression::Binary(operator, operands) => operator.apply(operands, instance),
            Expression::Other => None,
        }
    }
}

impl Operator {
    fn apply(self, [left, right]: &[Expression; 2], instance: Instance) -> Option<Value> {
        match (left.value(instance)?, right.value(instance)?) {
            (Value::Int(left), Value::Int(right)) => self.on_ints(left, right).map(Value::Int),
            (left, right) => self.on_floats(left.as_float()?, right.as_float()?).map(Value::Float),
        }
    }

    #[inline(always)]
    fn on_ints(self, left: i64, right: i64) -> Option<i64> {
        match self {
            Operator::Add => int::add(left, right),
            Operator::Subtract => int::sub(left, right),
            Operator::Multiply => int::mul(left, right),
            Operator::Divide => None,
            Operator::Quotient => int::quotient(left, right),
            Operator::Modulo => int::modulo(left, right),
            Operator::ShiftLeft => int::shift_left(left, right),
            Operator::ShiftRight => int::shift_right(left, right),
            Operator::And => int::and(left, right),
            Operator::Or => int::or(left, right),
        }
    }

    #[inline(always)]
    fn on_floats(self, left: f64, right: f64) -> Option<f64> {
        match self {
            Operator::Add => float::add(left, right),
            Operator::Subtract => float::sub(left, right),
            Operator::Multiply => float::mul(left, right),
            Operator::Divide => float::divide(left, right),
            _ => None,
        }
    }
}

impl Value {
    #[inline(always)]
    fn of(term: Cell) -> Option<Value> {
        let term = term.deref();
        term.as_small().map(Value::Int).or_else(|| term.as_float().map(Value::Float))
    }

    #[inline(always)]
    fn as_float(self) -> Option<f64> {
        match self {
            Value::Int(value) => int::exact_float(value),
            Value::Float(value) => Some(value),
        }
    }
}
