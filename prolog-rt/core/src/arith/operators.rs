//! The functions that take numbers of any type and keep to it where they can.

use std::cmp::Ordering;

use dashu_int::ops::{BitTest, DivRem, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::functions::Value;
use super::inline::int;
use super::number::{float_operand, integer_operand, reserve_bits};
use super::{Number, floats, rationals};
use crate::machine::{Context, Fallible};
use crate::term::{Integer, Rational};

/// Two operands, brought to one type.
enum Operands {
    Integers(Integer, Integer),
    Rationals(Rational, Rational),
    Floats(f64, f64),
}

#[inline(always)]
fn promote(m: &mut Context, x: Number, y: Number) -> Fallible<Operands> {
    Ok(if x.is_float() || y.is_float() {
        Operands::Floats(float_operand(m, &x)?, float_operand(m, &y)?)
    } else if x.is_integer() && y.is_integer() {
        Operands::Integers(integer_operand(m, x)?, integer_operand(m, y)?)
    } else {
        Operands::Rationals(x.into_fraction(), y.into_fraction())
    })
}

/// The result of a function of [`int`], if it applies and has one.
#[inline(always)]
pub(super) fn on_ints(
    x: &Number,
    y: &Number,
    function: impl Fn(i64, i64) -> Option<i64>,
) -> Option<Number> {
    match (x, y) {
        (Number::Int(x), Number::Int(y)) => function(*x, *y).map(Number::Int),
        _ => None,
    }
}

pub fn add(m: &mut Context, x: Number, y: Number) -> Value {
    if let Some(sum) = on_ints(&x, &y, int::add) {
        return Ok(sum);
    }
    match promote(m, x, y)? {
        Operands::Floats(x, y) => floats::checked(m, x + y),
        Operands::Rationals(x, y) => Ok(rationals::add(x, y)),
        // An intermediate result is updated in place.
        Operands::Integers(x, y) if !x.is_borrowed() => Ok((x.into_owned() + &*y).into()),
        Operands::Integers(x, y) => Ok((&*x + &*y).into()),
    }
}

pub fn subtract(m: &mut Context, x: Number, y: Number) -> Value {
    if let Some(difference) = on_ints(&x, &y, int::sub) {
        return Ok(difference);
    }
    match promote(m, x, y)? {
        Operands::Floats(x, y) => floats::checked(m, x - y),
        Operands::Rationals(x, y) => Ok(rationals::subtract(x, y)),
        Operands::Integers(x, y) if !x.is_borrowed() => Ok((x.into_owned() - &*y).into()),
        Operands::Integers(x, y) => Ok((&*x - &*y).into()),
    }
}

pub(super) fn multiply(m: &mut Context, x: Number, y: Number) -> Value {
    if let Some(product) = on_ints(&x, &y, int::mul) {
        return Ok(product);
    }
    match promote(m, x, y)? {
        Operands::Floats(x, y) => floats::checked(m, x * y),
        Operands::Rationals(x, y) => Ok(rationals::multiply(x, y)),
        Operands::Integers(x, y) => {
            reserve_bits(m, x.bits() + y.bits())?;
            Ok((&*x * &*y).into())
        }
    }
}

/// `/`. On integers ISO gives a float, and SWI-Prolog an integer if the division is exact.
pub(super) fn divide(m: &mut Context, x: Number, y: Number) -> Value {
    let keeps_integers = !m.flags().iso;
    if m.flags().prefer_rationals && keeps_integers && x.is_integer() && y.is_integer() {
        return rationals::divide(m, x, y);
    }
    if let (&Number::Int(x), &Number::Int(y)) = (&x, &y) {
        if keeps_integers && int::remainder(x, y) == Some(0) {
            return Ok(Number::Int(x / y));
        }
        if let (Some(x), Some(y), true) = (int::exact_float(x), int::exact_float(y), y != 0) {
            return Ok(Number::Float(x / y));
        }
    }
    match promote(m, x, y)? {
        Operands::Floats(x, y) if y == 0.0 && x.is_finite() && x != 0.0 => {
            floats::divided_by_zero(m, x / y)
        }
        Operands::Floats(x, y) => floats::checked(m, x / y),
        Operands::Rationals(x, y) => rationals::divide(m, x.into(), y.into()),
        Operands::Integers(_, y) if y.is_zero() => Err(m.evaluation_error("zero_divisor")),
        Operands::Integers(x, y) => {
            if keeps_integers {
                let (quotient, remainder) = (&*x).div_rem(&*y);
                if remainder.is_zero() {
                    return Ok(quotient.into());
                }
            }
            floats::checked(m, float_quotient(&x, &y))
        }
    }
}

/// The float nearest to `x / y`, even where neither is in the range of floats.
pub(super) fn float_quotient(x: &IBig, y: &IBig) -> f64 {
    let sign = x.sign() * y.sign();
    let (x, y) = (x.unsigned_abs(), y.unsigned_abs());
    let scaled = |exponent: i64| -> (UBig, UBig) {
        let shift = exponent.unsigned_abs() as usize;
        if exponent < 0 { (&x << shift, y.clone()) } else { (x.clone(), &y << shift) }
    };
    let estimate = x.bit_len() as i64 - y.bit_len() as i64;
    let (top, bottom) = scaled(estimate);
    // The weight of the last bit of the result.
    let unit = (estimate - i64::from(top < bottom) - 52).max(-1074);
    if unit > 971 {
        return sign * f64::INFINITY;
    }
    let (top, bottom) = scaled(unit);
    let (quotient, remainder) = top.div_rem(&bottom);
    let rounds_up = match (remainder << 1).cmp(&bottom) {
        Ordering::Equal => quotient.bit(0),
        order => order.is_gt(),
    };
    let mantissa = quotient.to_f64().value() as u64 + u64::from(rounds_up);
    // The mantissa's leading bit, and any carry out of it, add to the exponent.
    sign * f64::from_bits((((unit + 1074) as u64) << 52) + mantissa)
}

pub(super) fn negate(m: &mut Context, x: Number) -> Value {
    match x {
        Number::Float(x) => Ok(Number::Float(if x.is_nan() { x } else { -x })),
        _ => subtract(m, Number::Int(0), x),
    }
}

pub(super) fn absolute(m: &mut Context, x: Number) -> Value {
    if has_sign_bit(&x) { negate(m, x) } else { Ok(x) }
}

pub(super) fn sign(_: &mut Context, x: Number) -> Value {
    Ok(match x.sign() {
        None => x,
        Some(sign) if x.is_float() => Number::Float(f64::from(sign as i8)),
        Some(sign) => Number::Int(sign as i64),
    })
}

/// `x` with the sign of `y`, and still of its own type.
pub(super) fn copy_sign(m: &mut Context, x: Number, y: Number) -> Value {
    if has_sign_bit(&x) == has_sign_bit(&y) { Ok(x) } else { negate(m, x) }
}

fn has_sign_bit(x: &Number) -> bool {
    match x {
        Number::Float(x) => x.is_sign_negative(),
        _ => x.is_negative(),
    }
}

/// The operand that is further in `direction`. Of two equal ones it is the float, except that
/// `-0.0` is below every other zero. Not-a-number loses to anything.
pub(super) fn extreme(x: Number, y: Number, direction: Ordering) -> Number {
    let takes_x = match x.compare(&y).map(|o| o.then(has_sign_bit(&y).cmp(&has_sign_bit(&x)))) {
        None => y.is_nan(),
        Some(Ordering::Equal) => x.is_float(),
        Some(order) => order == direction,
    };
    if takes_x { x } else { y }
}
