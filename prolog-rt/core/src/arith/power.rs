//! Powers and roots.

use dashu_int::fast_div::ConstDivisor;
use dashu_int::ops::{BitTest, EstimatedLog2, UnsignedAbs};
use dashu_int::{IBig, Sign};

use super::functions::Value;
use super::inline::int;
use super::number::{
    float_operand, integer_operand, natural_operand, operand_error, positive_operand, reserve_bits,
};
use super::operators::{float_quotient, on_ints};
use super::{Number, floats};
use crate::machine::{Context, Fallible};
use crate::term::{Integer, Rational};

/// `**`, which in ISO always gives a float and in SWI-Prolog is the same as `^`.
pub(super) fn float_power(m: &mut Context, x: Number, y: Number) -> Value {
    match m.flags().iso {
        false => power(m, x, y),
        true => on_floats(m, &x, &y),
    }
}

/// `^`.
pub(super) fn power(m: &mut Context, x: Number, y: Number) -> Value {
    if let Some(result) = on_ints(&x, &y, int::power) {
        return Ok(result);
    }
    let is_swi = !m.flags().iso;
    match (&x, &y) {
        // In SWI-Prolog these give an integer whatever the other operand is.
        _ if is_swi && y.is_zero() => return Ok(Number::Int(1)),
        (Number::Int(1), _) if is_swi => return Ok(x),
        (Number::Int(0), _) if is_swi && !y.is_negative() && !y.is_nan() => return Ok(x),
        _ if x.is_zero() && y.is_negative() => return on_floats(m, &x, &y),
        (_, Number::Rational(y)) => return fractional_power(m, x, y),
        (Number::Float(_), _) | (_, Number::Float(_)) => return on_floats(m, &x, &y),
        (Number::Rational(x), _) => return rational_power(m, x, &y.fraction().numerator),
        (Number::Int(-1 | 1), _) => {}
        _ if !y.is_negative() => {}
        _ if is_swi && m.flags().prefer_rationals => {
            return rational_power(m, &x.fraction(), &y.fraction().numerator);
        }
        _ if is_swi => return on_floats(m, &x, &y),
        _ => return Err(operand_error(m, Context::type_error, "float", &x)),
    }
    let (x, y) = (integer_operand(m, x)?, integer_operand(m, y)?);
    Ok(integer_power(m, &x, &y)?.into())
}

/// A fraction, which is not zero, to a whole power.
fn rational_power(m: &mut Context, base: &Rational, exponent: &IBig) -> Value {
    let top = integer_power(m, &base.numerator, exponent)?;
    let bottom = integer_power(m, &base.denominator, exponent)?;
    Ok(Number::from(match exponent.sign() {
        Sign::Positive => Rational { numerator: top, denominator: bottom },
        Sign::Negative => Rational::new(bottom, top),
    }))
}

/// A root to a whole power. It is exact if the root is.
fn fractional_power(m: &mut Context, base: Number, exponent: &Rational) -> Value {
    if base.is_negative() && !exponent.denominator.bit(0) {
        return floats::checked(m, f64::NAN);
    }
    if !base.is_float() {
        let mut root =
            |x: IBig| root_and_remainder(m, exponent.denominator.clone().into(), x.into());
        let Rational { numerator, denominator } = base.fraction();
        let ([top, top_rest], [bottom, bottom_rest]) = (root(numerator)?, root(denominator)?);
        if top_rest.is_zero() && bottom_rest.is_zero() {
            let root = Rational::new(top.fraction().numerator, bottom.fraction().numerator);
            return rational_power(m, &root, &exponent.numerator);
        }
    }
    let power = float_quotient(&exponent.numerator, &exponent.denominator);
    let magnitude = float_operand(m, &base)?.abs().powf(power);
    let is_negative = base.is_negative() && exponent.numerator.bit(0);
    floats::checked(m, if is_negative { -magnitude } else { magnitude })
}

/// `base` to the power of the magnitude of `exponent`.
pub(super) fn integer_power(m: &mut Context, base: &IBig, exponent: &IBig) -> Fallible<IBig> {
    let count = match exponent.as_sign_words().1 {
        [] => return Ok(IBig::ONE),
        [lowest, ..] if matches!(i8::try_from(base), Ok(-1..=1)) => 2 - (lowest & 1) as usize,
        &[count] => count as usize,
        _ => usize::MAX,
    };
    reserve_bits(m, (f64::from(base.log2_bounds().1) * count as f64) as usize)?;
    Ok(base.pow(count))
}

fn on_floats(m: &mut Context, x: &Number, y: &Number) -> Value {
    let result = float_operand(m, x)?.powf(float_operand(m, y)?);
    match x.is_zero() && y.is_negative() {
        true if m.flags().iso => Err(m.evaluation_error("undefined")),
        true => floats::divided_by_zero(m, result),
        false => floats::checked(m, result),
    }
}

/// `powm/3`.
pub(super) fn modular_power(m: &mut Context, x: Number, y: Number, modulus: Number) -> Value {
    let magnitude = |value: Integer| value.into_owned().unsigned_abs();
    let (x, y) = (magnitude(natural_operand(m, x)?), magnitude(natural_operand(m, y)?));
    let modulus = magnitude(positive_operand(m, modulus)?);
    if modulus.is_one() {
        return Ok(Number::Int(0));
    }
    Ok(IBig::from(ConstDivisor::new(modulus).reduce(x).pow(&y).residue()).into())
}

/// The `degree`th root of `x`, rounded towards zero, and what is left of `x` beyond its power.
pub fn root_and_remainder(m: &mut Context, degree: Number, x: Number) -> Fallible<[Number; 2]> {
    let (degree, x) = (positive_operand(m, degree)?, integer_operand(m, x)?);
    if x.sign() == Sign::Negative && !degree.bit(0) {
        return Err(m.evaluation_error("undefined"));
    }
    #[allow(deprecated, reason = "the least version of dashu-int has nothing in its place")]
    let root = match usize::try_from(&*degree) {
        Ok(degree) if degree < x.bits() => x.nth_root(degree),
        _ => x.signum(),
    };
    let remainder = &*x - integer_power(m, &root, &degree)?;
    Ok([root.into(), remainder.into()])
}
