//! Exact fractions, and the conversions to them.

use dashu_int::IBig;

use super::Number;
use super::functions::Value;
use super::integers::{common_divisor, floored, without_factor};
use super::number::{decompose, operand_error};
use super::operators::float_quotient;
use crate::machine::{Context, Fallible};
use crate::term::Rational;

impl From<Rational> for Number {
    fn from(value: Rational) -> Number {
        match value.denominator.is_one() {
            true => value.numerator.into(),
            false => Number::Rational(Box::new(value)),
        }
    }
}

impl Number {
    /// [`Number::fraction`] without a copy.
    pub(super) fn into_fraction(self) -> Rational {
        if let Number::Rational(value) = self { *value } else { self.fraction() }
    }

    /// The exact value of a finite number.
    pub fn fraction(&self) -> Rational {
        let whole = |numerator| Rational { numerator, denominator: IBig::ONE };
        match self {
            Number::Int(value) => whole(IBig::from(*value)),
            Number::Big(value) => whole(IBig::clone(value)),
            Number::Rational(value) => Rational::clone(value),
            Number::Float(value) => match decompose(*value) {
                (mantissa, exponent @ 0..) => whole(IBig::from(mantissa) << exponent as usize),
                (mantissa, exponent) => {
                    Rational::new(mantissa.into(), IBig::ONE << -exponent as usize)
                }
            },
        }
    }
}

/// An operand that must be an integer or a fraction.
pub(super) fn operand(m: &mut Context, x: &Number) -> Fallible<Rational> {
    if x.is_float() {
        return Err(operand_error(m, Context::type_error, "rational", x));
    }
    Ok(x.fraction())
}

/// Common factors are taken out early, here and in products, so that no divisor is sought between
/// two numbers that are both as large as the result.
pub(super) fn add(x: Rational, y: Rational) -> Number {
    let common = common_divisor(&x.denominator, &y.denominator);
    let x_only = without_factor(x.denominator, &common);
    let y_only = without_factor(y.denominator.clone(), &common);
    let sum = x.numerator * y_only + y.numerator * &x_only;
    let cancelled = common_divisor(&sum, &common);
    let denominator = x_only * without_factor(y.denominator, &cancelled);
    Rational { numerator: without_factor(sum, &cancelled), denominator }.into()
}

pub(super) fn subtract(x: Rational, y: Rational) -> Number {
    add(x, Rational { numerator: -y.numerator, ..y })
}

pub(super) fn multiply(x: Rational, y: Rational) -> Number {
    let one = common_divisor(&x.numerator, &y.denominator);
    let other = common_divisor(&y.numerator, &x.denominator);
    let numerator = without_factor(x.numerator, &one) * without_factor(y.numerator, &other);
    let denominator = without_factor(x.denominator, &other) * without_factor(y.denominator, &one);
    Rational { numerator, denominator }.into()
}

/// `rdiv`.
pub(super) fn divide(m: &mut Context, x: Number, y: Number) -> Value {
    let (x, y) = (operand(m, &x)?, operand(m, &y)?);
    if y.numerator.is_zero() {
        return Err(m.evaluation_error("zero_divisor"));
    }
    let (sign, magnitude) = y.numerator.into_parts();
    Ok(multiply(x, Rational { numerator: y.denominator * sign, denominator: magnitude.into() }))
}

/// The integer that `rounding`, a function from floats to whole floats, makes of a fraction.
pub(super) fn round(x: &Rational, rounding: fn(f64) -> f64) -> Number {
    // Only the sign and the side of one half matter, so a small float can stand in.
    let whole = &x.numerator / &x.denominator;
    let twice_rest = (&x.numerator % &x.denominator) * x.numerator.signum() * 2_u8;
    let stand_in = 0.5 + 0.25 * f64::from(twice_rest.cmp(&x.denominator) as i8);
    (whole + rounding(x.numerator.sign() * stand_in) as i64).into()
}

/// `rational/1`: the exact value of a float.
pub(super) fn exact(m: &mut Context, x: Number) -> Value {
    finite_fraction(m, &x).map(Number::from)
}

/// `rationalize/1`: the first convergent of a float that rounds to it.
pub(super) fn simplest(m: &mut Context, x: Number) -> Value {
    let Number::Float(target) = x else { return Ok(x) };
    let Rational { numerator: mut top, denominator: mut bottom } = finite_fraction(m, &x)?;
    let (mut earlier, mut latest) = ([IBig::ZERO, IBig::ONE], [IBig::ONE, IBig::ZERO]);
    loop {
        let (term, rest) = floored(&top, &bottom);
        let next = [0, 1].map(|part| &term * &latest[part] + &earlier[part]);
        if rest.is_zero() || float_quotient(&next[0], &next[1]) == target {
            let [numerator, denominator] = next;
            return Ok(Rational { numerator, denominator }.into());
        }
        (earlier, latest, top, bottom) = (latest, next, bottom, rest);
    }
}

fn finite_fraction(m: &mut Context, x: &Number) -> Fallible<Rational> {
    match x {
        Number::Float(x) if x.is_nan() => Err(m.evaluation_error("undefined")),
        Number::Float(x) if x.is_infinite() => Err(m.evaluation_error("rational_overflow")),
        _ => Ok(x.fraction()),
    }
}
