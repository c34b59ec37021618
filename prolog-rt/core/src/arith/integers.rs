//! Division and divisors of integers.

use dashu_int::IBig;
use dashu_int::ops::{DivRem, Gcd, UnsignedAbs};

use super::Number;
use super::digits::Divisor;
use super::functions::Value;
use super::inline::{euclid, int};
use super::number::{integer_operand, reserve_bits};
use super::operators::{self, on_ints};
use crate::machine::{Context, Fallible};
use crate::term::{magnitude_of, with_magnitude};

/// From so many digits on, a [`Divisor`] is worth setting up.
const LONG_DIGITS: usize = 8;

/// The magnitude of `short`, if a [`Divisor`] of it is the quicker way to divide `long`.
fn short_divisor(long: &IBig, short: &IBig) -> Option<u64> {
    let [digit] = *magnitude_of(short) else { return None };
    (digit <= 1 << 60 && long.as_sign_words().1.len() >= LONG_DIGITS).then_some(digit)
}

/// The greatest common divisor of two integers that are not both zero.
pub(super) fn common_divisor(x: &IBig, y: &IBig) -> IBig {
    for (long, short) in [(x, y), (y, x)] {
        match short_divisor(long, short) {
            Some(1) => return IBig::ONE,
            Some(digit) => {
                return euclid(digit, Divisor::new(digit).remainder(&magnitude_of(long))).into();
            }
            None => {}
        }
    }
    x.gcd(y).into()
}

/// An integer without one of its positive factors.
pub(super) fn without_factor(x: IBig, factor: &IBig) -> IBig {
    if factor.is_one() {
        return x;
    }
    let Some(digit) = short_divisor(&x, factor) else { return x / factor };
    let (sign, digits) = (x.sign(), &*magnitude_of(&x));
    let mut quotient = vec![0; digits.len()];
    Divisor::new(digit).quotient(digits, &mut quotient);
    IBig::from_parts(sign, with_magnitude(&quotient))
}

/// A function of two integers: `small` where it has an answer, and `large` otherwise.
#[inline(always)]
pub(super) fn on_integers(
    m: &mut Context,
    (x, y): (Number, Number),
    small: impl Fn(i64, i64) -> Option<i64>,
    large: fn(&mut Context, &IBig, &IBig) -> Fallible<IBig>,
) -> Value {
    if let Some(result) = on_ints(&x, &y, small) {
        return Ok(result);
    }
    let (x, y) = (integer_operand(m, x)?, integer_operand(m, y)?);
    large(m, &x, &y).map(Number::from)
}

fn divisor<'a>(m: &mut Context, value: &'a IBig) -> Fallible<&'a IBig> {
    if value.is_zero() { Err(m.evaluation_error("zero_divisor")) } else { Ok(value) }
}

pub(super) fn quotient(m: &mut Context, x: Number, y: Number) -> Value {
    on_integers(m, (x, y), int::quotient, |m, x, y| Ok(x / divisor(m, y)?))
}

pub(super) fn remainder(m: &mut Context, x: Number, y: Number) -> Value {
    on_integers(m, (x, y), int::remainder, |m, x, y| Ok(x % divisor(m, y)?))
}

pub(super) fn floored_quotient(m: &mut Context, x: Number, y: Number) -> Value {
    on_integers(m, (x, y), int::floored_quotient, |m, x, y| Ok(floored(x, divisor(m, y)?).0))
}

pub(super) fn modulo(m: &mut Context, x: Number, y: Number) -> Value {
    on_integers(m, (x, y), int::modulo, |m, x, y| {
        let remainder = x % divisor(m, y)?;
        Ok(if opposes(&remainder, y) { remainder + y } else { remainder })
    })
}

/// `div` and `mod` from one division.
pub fn floored_division(m: &mut Context, x: Number, y: Number) -> Fallible<[Number; 2]> {
    let (x, y) = (integer_operand(m, x)?, integer_operand(m, y)?);
    let (quotient, modulo) = floored(&x, divisor(m, &y)?);
    Ok([quotient.into(), modulo.into()])
}

pub(super) fn floored(x: &IBig, y: &IBig) -> (IBig, IBig) {
    let (quotient, remainder) = x.div_rem(y);
    if opposes(&remainder, y) { (quotient - 1, remainder + y) } else { (quotient, remainder) }
}

fn opposes(remainder: &IBig, divisor: &IBig) -> bool {
    !remainder.is_zero() && remainder.sign() != divisor.sign()
}

pub(super) fn gcd(m: &mut Context, x: Number, y: Number) -> Value {
    let (x, y) = (integer_operand(m, x)?, integer_operand(m, y)?);
    Ok(if x.is_zero() && y.is_zero() { x.into() } else { common_divisor(&x, &y).into() })
}

pub(super) fn lcm(m: &mut Context, x: Number, y: Number) -> Value {
    let (x, y) = (integer_operand(m, x)?, integer_operand(m, y)?);
    if x.is_zero() || y.is_zero() {
        return Ok(Number::Int(0));
    }
    reserve_bits(m, x.bits() + y.bits())?;
    Ok(IBig::from((&*x / (&*x).gcd(&*y) * &*y).unsigned_abs()).into())
}

pub(super) fn successor(m: &mut Context, x: Number) -> Value {
    let x = integer_operand(m, x)?;
    operators::add(m, x.into(), Number::Int(1))
}
