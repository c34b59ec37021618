//! The values that the evaluator computes with.

use std::cmp::Ordering;

use dashu_int::ops::BitTest;
use dashu_int::{IBig, Sign};

use super::operators::float_quotient;
use crate::machine::{Context, Exception, Fallible};
use crate::term::{Cell, Integer, Rational, View};

/// A number. One that comes from a term is valid as long as the term's cell is.
pub enum Number {
    Int(i64),
    /// An integer outside the range of `i64`.
    Big(Integer),
    /// A fraction that is not an integer.
    Rational(Box<Rational>),
    Float(f64),
}

impl Number {
    /// The number in a dereferenced cell, if it holds one.
    #[inline(always)]
    pub fn of(cell: Cell) -> Option<Number> {
        if let Some(value) = cell.as_small() {
            Some(Number::Int(value))
        } else if let Some(value) = cell.as_float() {
            Some(Number::Float(value))
        } else if cell.blob().is_some() {
            Number::of_blob(cell)
        } else {
            None
        }
    }

    fn of_blob(cell: Cell) -> Option<Number> {
        match cell.view() {
            View::Big(big) => Some(Integer::from(big).into()),
            View::Rational(fraction) => Some(fraction.value().into()),
            _ => None,
        }
    }

    pub fn is_float(&self) -> bool {
        matches!(self, Number::Float(_))
    }

    pub fn is_integer(&self) -> bool {
        matches!(self, Number::Int(_) | Number::Big(_))
    }

    pub fn is_nan(&self) -> bool {
        matches!(self, Number::Float(value) if value.is_nan())
    }

    /// The words of digits that it keeps off the heap.
    pub(super) fn owned_words(&self) -> usize {
        let words = |value: &IBig| value.as_sign_words().1.len();
        match self {
            Number::Big(value) if !value.is_borrowed() => words(value),
            Number::Rational(value) => words(&value.numerator) + words(&value.denominator),
            _ => 0,
        }
    }

    /// How it compares with zero, unless it is not a number.
    pub fn sign(&self) -> Option<Ordering> {
        match self {
            Number::Int(value) => Some(value.cmp(&0)),
            Number::Big(value) if value.sign() == Sign::Negative => Some(Ordering::Less),
            Number::Big(_) => Some(Ordering::Greater),
            Number::Rational(value) => Some(value.numerator.cmp(&IBig::ZERO)),
            Number::Float(value) => value.partial_cmp(&0.0),
        }
    }

    pub fn is_zero(&self) -> bool {
        self.sign() == Some(Ordering::Equal)
    }

    pub fn is_negative(&self) -> bool {
        self.sign() == Some(Ordering::Less)
    }

    /// The nearest float, which is infinite for a huge integer.
    #[inline(always)]
    pub fn nearest_float(&self) -> f64 {
        match self {
            Number::Int(value) => *value as f64,
            Number::Big(value) => value.to_f64().value(),
            Number::Rational(value) => float_quotient(&value.numerator, &value.denominator),
            Number::Float(value) => *value,
        }
    }

    /// The integer that a finite float is, once its fraction is dropped.
    pub fn truncated(value: f64) -> Number {
        match super::inline::float::truncate(value) {
            Some(value) => Number::Int(value),
            None => {
                let (mantissa, exponent) = decompose(value);
                Number::from(IBig::from(mantissa) << exponent as usize)
            }
        }
    }

    /// Compares by exact value. Not-a-number has no order.
    #[inline]
    pub fn compare(&self, other: &Number) -> Option<Ordering> {
        match (self, other) {
            (Number::Int(left), Number::Int(right)) => Some(left.cmp(right)),
            (Number::Float(left), Number::Float(right)) => left.partial_cmp(right),
            _ => self.compare_mixed(other),
        }
    }

    fn compare_mixed(&self, other: &Number) -> Option<Ordering> {
        match (self, other) {
            (Number::Float(_), _) => other.compare_mixed(self).map(Ordering::reverse),
            (_, Number::Float(right)) if !right.is_finite() => 0.0.partial_cmp(right),
            (Number::Rational(_), _) | (_, Number::Rational(_)) => {
                let (left, right) = (self.fraction(), other.fraction());
                (left.numerator * right.denominator)
                    .partial_cmp(&(right.numerator * left.denominator))
            }
            (_, Number::Float(right)) => {
                let whole = self.compare(&Number::truncated(*right))?;
                Some(whole.then(0.0.partial_cmp(&right.fract())?))
            }
            (Number::Big(left), Number::Big(right)) => Some(IBig::cmp(left, right)),
            (Number::Big(_), _) => self.sign(),
            _ => other.sign().map(Ordering::reverse),
        }
    }
}

/// A finite float as `mantissa * 2^exponent`.
pub(super) fn decompose(value: f64) -> (i64, i32) {
    let fraction = (value.to_bits() & ((1 << 52) - 1)) as i64;
    let (mantissa, exponent) = match (value.to_bits() >> 52 & 0x7ff) as i32 {
        0 => (fraction, -1074),
        biased => (fraction | 1 << 52, biased - 1075),
    };
    (if value < 0.0 { -mantissa } else { mantissa }, exponent)
}

impl From<IBig> for Number {
    fn from(value: IBig) -> Number {
        i64::try_from(&value).map_or_else(|_| Number::Big(value.into()), Number::Int)
    }
}

impl From<Integer> for Number {
    #[inline(always)]
    fn from(value: Integer) -> Number {
        i64::try_from(&*value).map_or(Number::Big(value), Number::Int)
    }
}

impl Context {
    /// A number as a term.
    #[inline]
    pub fn new_number(&mut self, number: &Number) -> Fallible<Cell> {
        Ok(match number {
            Number::Int(value) => self.new_int(*value),
            Number::Float(value) => self.new_float(*value),
            Number::Big(value) => {
                reserve_bits(self, value.bits())?;
                self.new_big(value)
            }
            Number::Rational(value) => {
                reserve_bits(self, value.numerator.bit_len() + value.denominator.bit_len() + 128)?;
                self.new_rational(value)
            }
        })
    }
}

/// Raises a resource error unless an integer of so many bits fits in an eighth of the stack
/// limit. Multiplying takes several times the size of the result.
pub(super) fn reserve_bits(m: &mut Context, bits: usize) -> Fallible<()> {
    if bits > m.stack_limit() {
        return Err(m.resource_error("integer_size"));
    }
    m.reserve(bits / 64 + 2)
}

/// An operand that must be an integer.
pub(super) fn integer_operand(m: &mut Context, number: Number) -> Fallible<Integer> {
    match number {
        Number::Int(value) => Ok(IBig::from(value).into()),
        Number::Big(value) => Ok(value),
        _ => Err(operand_error(m, Context::type_error, "integer", &number)),
    }
}

/// An operand that must be an integer of at least 0.
pub(super) fn natural_operand(m: &mut Context, number: Number) -> Fallible<Integer> {
    if number.is_integer() && number.is_negative() {
        return Err(operand_error(m, Context::domain_error, "not_less_than_zero", &number));
    }
    integer_operand(m, number)
}

/// An operand that must be an integer of at least 1.
pub(super) fn positive_operand(m: &mut Context, number: Number) -> Fallible<Integer> {
    if number.is_integer() && number.sign() != Some(Ordering::Greater) {
        return Err(operand_error(m, Context::domain_error, "not_less_than_one", &number));
    }
    integer_operand(m, number)
}

/// An operand converted to a float.
#[inline(always)]
pub(super) fn float_operand(m: &mut Context, number: &Number) -> Fallible<f64> {
    let value = number.nearest_float();
    if value.is_finite() || number.is_float() || m.flags().float_overflow_infinity {
        Ok(value)
    } else {
        Err(m.evaluation_error("float_overflow"))
    }
}

/// The error of a class, such as [`Context::type_error`], about an operand.
#[cold]
pub(super) fn operand_error(
    m: &mut Context,
    class: fn(&mut Context, &str, Cell) -> Exception,
    expected: &str,
    culprit: &Number,
) -> Exception {
    m.new_number(culprit).map_or_else(|error| error, |cell| class(m, expected, cell))
}
