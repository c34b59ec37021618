//! Functions on floats, and rounding to integers.
//!
//! An infinite result is an overflow and not-a-number is undefined, whatever the operands were,
//! unless the float flags allow such results.

use super::functions::Value;
use super::inline::float;
use super::number::{float_operand, operand_error};
use super::{Number, operators, rationals};
use crate::machine::{Context, Fallible};
use crate::term::Rational;

/// The result of a float function, or the error for one that is not finite.
#[inline]
pub(super) fn checked(m: &mut Context, result: f64) -> Value {
    match float::finite(result) {
        Some(result) => Ok(Number::Float(result)),
        None => not_finite(m, result),
    }
}

#[cold]
fn not_finite(m: &mut Context, result: f64) -> Value {
    let flags = m.flags();
    match result.is_nan() {
        true if flags.float_undefined_nan => Ok(Number::Float(f64::NAN)),
        true => Err(m.evaluation_error("undefined")),
        false if flags.float_overflow_infinity => Ok(Number::Float(result)),
        false => Err(m.evaluation_error("float_overflow")),
    }
}

/// The error for a float division by zero, or its infinite result where the flag allows that.
#[cold]
pub(super) fn divided_by_zero(m: &mut Context, result: f64) -> Value {
    if m.flags().float_zero_div_infinity {
        Ok(Number::Float(result))
    } else {
        Err(m.evaluation_error("zero_divisor"))
    }
}

pub(super) fn apply(m: &mut Context, x: Number, function: fn(f64) -> f64) -> Value {
    let x = float_operand(m, &x)?;
    let result = function(x);
    // An infinite operand is itself the overflow, unless the function has a limit there.
    checked(
        m,
        if result.is_nan() && x.is_infinite() && !m.flags().float_undefined_nan {
            x
        } else {
            result
        },
    )
}

pub(super) fn logarithm(m: &mut Context, x: Number, function: fn(f64) -> f64) -> Value {
    if x.is_zero() && m.flags().iso {
        return Err(m.evaluation_error("undefined"));
    }
    if x.is_zero() && m.flags().float_zero_div_infinity {
        return divided_by_zero(m, f64::NEG_INFINITY);
    }
    apply(m, x, function)
}

pub(super) fn logarithm_to_base(m: &mut Context, base: Number, x: Number) -> Value {
    let (base, x) = (logarithm(m, base, f64::ln)?, logarithm(m, x, f64::ln)?);
    operators::divide(m, x, base)
}

/// `atan2/2`.
pub(super) fn angle(m: &mut Context, y: Number, x: Number) -> Value {
    if y.is_zero() && x.is_zero() && m.flags().iso {
        return Err(m.evaluation_error("undefined"));
    }
    let (y, x) = (float_operand(m, &y)?, float_operand(m, &x)?);
    checked(m, y.atan2(x))
}

pub(super) fn next_toward(m: &mut Context, x: Number, target: Number) -> Value {
    let (x, target) = (float_operand(m, &x)?, float_operand(m, &target)?);
    let next = match x.partial_cmp(&target) {
        Some(std::cmp::Ordering::Less) => x.next_up(),
        Some(std::cmp::Ordering::Greater) => x.next_down(),
        Some(std::cmp::Ordering::Equal) => target,
        None => f64::NAN,
    };
    checked(m, next)
}

/// ISO defines the functions that take a float apart on floats only.
fn require_float_in_iso(m: &mut Context, x: &Number) -> Fallible<()> {
    if !x.is_float() && m.flags().iso {
        return Err(operand_error(m, Context::type_error, "float", x));
    }
    Ok(())
}

/// `truncate/1`, `floor/1` or `ceiling/1`.
pub(super) fn to_integer(m: &mut Context, x: Number, rounding: fn(f64) -> f64) -> Value {
    require_float_in_iso(m, &x)?;
    Ok(rounded(x, rounding))
}

/// `round/1`. ISO rounds a half upwards, and SWI-Prolog away from zero.
pub(super) fn round(m: &mut Context, x: Number) -> Value {
    match m.flags().iso {
        false => to_integer(m, x, f64::round),
        true => to_integer(m, x, |x| if x.fract() == -0.5 { x.ceil() } else { x.round() }),
    }
}

/// `integer/1`.
pub(super) fn nearest_integer(_: &mut Context, x: Number) -> Value {
    Ok(rounded(x, f64::round))
}

/// The infinities and not-a-number stay as they are.
fn rounded(x: Number, rounding: fn(f64) -> f64) -> Number {
    match x {
        Number::Float(x) if x.is_finite() => Number::truncated(rounding(x)),
        Number::Rational(x) => rationals::round(&x, rounding),
        _ => x,
    }
}

pub(super) fn integer_part(m: &mut Context, x: Number) -> Value {
    require_float_in_iso(m, &x)?;
    match x {
        Number::Float(x) => checked(m, x.trunc()),
        _ => Ok(rounded(x, f64::trunc)),
    }
}

pub(super) fn fractional_part(m: &mut Context, x: Number) -> Value {
    require_float_in_iso(m, &x)?;
    match x {
        Number::Float(x) => checked(m, if x.is_infinite() { 0.0 } else { x.fract() }.copysign(x)),
        Number::Rational(x) => {
            Ok(Rational::new(x.numerator % &x.denominator, x.denominator).into())
        }
        _ => Ok(Number::Int(0)),
    }
}
