//! Shallow expressions whose values all fit in two words. They need no stack and no allocation.
//!
//! Whatever else there is, errors included, gives `None` and is left to the evaluator.

use std::cmp::Ordering;

use super::inline::{euclid, float, int};
use crate::machine::Context;
use crate::term::{Atom, Cell, known};

/// A deeper expression is left to the evaluator, which does not recurse.
const DEEPEST: usize = 10;

/// A number that owns no memory.
#[derive(Clone, Copy)]
pub(super) enum Quick {
    Int(i128),
    Float(f64),
    /// A numerator and a denominator above 1, in their lowest terms.
    Fraction(i64, i64),
}

impl Quick {
    #[inline(always)]
    pub fn of(m: &Context, expression: Cell) -> Option<Quick> {
        value(m, expression, DEEPEST)
    }

    #[inline(always)]
    pub fn to_term(self, m: &mut Context) -> Cell {
        match self {
            Quick::Int(value) => m.new_double_word(value),
            Quick::Float(value) => m.new_float(value),
            Quick::Fraction(top, bottom) => m.new_short_fraction(top, bottom),
        }
    }

    /// The order by exact value, where that is plain to see.
    #[inline(always)]
    pub fn compare(self, other: Quick) -> Option<Ordering> {
        match (self, other) {
            (Quick::Int(x), Quick::Int(y)) => Some(x.cmp(&y)),
            (Quick::Float(_), _) | (_, Quick::Float(_)) => {
                self.exact_float()?.partial_cmp(&other.exact_float()?)
            }
            _ => {
                let ((a, b), (c, d)) = (self.fraction()?, other.fraction()?);
                Some(product(a, d).cmp(&product(c, b)))
            }
        }
    }

    #[inline(always)]
    fn integer(self) -> Option<i128> {
        if let Quick::Int(value) = self { Some(value) } else { None }
    }

    #[inline(always)]
    fn exact_float(self) -> Option<f64> {
        match self {
            Quick::Int(value) => int::exact_float(narrow(value)?),
            Quick::Float(value) => Some(value),
            Quick::Fraction(..) => None,
        }
    }

    #[inline(always)]
    fn fraction(self) -> Option<(i64, i64)> {
        match self {
            Quick::Int(value) => Some((narrow(value)?, 1)),
            Quick::Float(_) => None,
            Quick::Fraction(top, bottom) => Some((top, bottom)),
        }
    }
}

#[inline(always)]
fn narrow(value: i128) -> Option<i64> {
    value.try_into().ok()
}

#[inline(always)]
fn product(one: i64, other: i64) -> i128 {
    i128::from(one) * i128::from(other)
}

#[inline(always)]
fn value(m: &Context, term: Cell, depth: usize) -> Option<Quick> {
    let term = term.deref();
    if let Some(value) = term.as_small() {
        Some(Quick::Int(value.into()))
    } else if term.is_struct() {
        apply(m, term, depth.checked_sub(1)?)
    } else if let Some(value) = term.as_float() {
        Some(Quick::Float(value))
    } else if let Some(value) = term.as_double_word() {
        Some(Quick::Int(value))
    } else {
        term.as_short_fraction().map(|(top, bottom)| Quick::Fraction(top, bottom))
    }
}

fn apply(m: &Context, term: Cell, depth: usize) -> Option<Quick> {
    let name = term.callable_functor()?.name();
    if !known::includes(name) {
        return None;
    }
    let (left, right) = match *term.arguments() {
        [left, right] => (left, right),
        [only] => return unary(name, value(m, only, depth)?),
        _ => return None,
    };
    let y = value(m, right, depth)?;
    let mask = match (name, y) {
        (known::BIT_AND, Quick::Int(mask @ 0..)) => Some(mask),
        (known::MOD, Quick::Int(power @ 1..)) if power & (power - 1) == 0 => Some(power - 1),
        _ => None,
    };
    if let Some(mask) = mask {
        return Some(Quick::Int(low_bits(m, left, depth)? & mask));
    }
    match (value(m, left, depth)?, y) {
        (Quick::Int(x), Quick::Int(y)) => on_integers(m, name, x, y),
        (x, y) => on_others(name, x, y),
    }
}

/// The lowest 128 bits of an integer, which are all that a mask needs of a product or a shift.
#[inline(always)]
fn low_bits(m: &Context, term: Cell, depth: usize) -> Option<i128> {
    let term = term.deref();
    match term.as_small() {
        Some(value) => Some(value.into()),
        None if term.is_struct() => apply_wrapping(m, term, depth.checked_sub(1)?),
        None => term.as_double_word(),
    }
}

fn apply_wrapping(m: &Context, term: Cell, depth: usize) -> Option<i128> {
    if let [left, right] = *term.arguments() {
        let operands = || Some((low_bits(m, left, depth)?, low_bits(m, right, depth)?));
        match term.callable_functor()?.name() {
            known::SHIFT_LEFT => {
                let distance = distance(value(m, right, depth)?.integer()?)?;
                return Some(low_bits(m, left, depth)? << distance);
            }
            name @ (known::PLUS | known::MINUS | known::STAR | known::XOR | known::BIT_OR) => {
                let (x, y) = operands()?;
                return Some(match name {
                    known::PLUS => x.wrapping_add(y),
                    known::MINUS => x.wrapping_sub(y),
                    known::STAR => x.wrapping_mul(y),
                    known::XOR => x ^ y,
                    _ => x | y,
                });
            }
            _ => {}
        }
    }
    apply(m, term, depth)?.integer()
}

#[inline(always)]
fn distance(count: i128) -> Option<u32> {
    u32::try_from(count).ok().filter(|&count| count < i128::BITS)
}

#[inline(always)]
fn unary(name: Atom, x: Quick) -> Option<Quick> {
    Some(match (name, x) {
        (known::PLUS, _) => x,
        (known::MINUS, Quick::Int(x)) => Quick::Int(x.checked_neg()?),
        (known::MINUS, Quick::Float(x)) => Quick::Float(float::neg(x)?),
        (known::MINUS, Quick::Fraction(top, bottom)) => Quick::Fraction(int::neg(top)?, bottom),
        (known::ABS, Quick::Int(x)) => Quick::Int(x.checked_abs()?),
        (known::ABS, Quick::Float(x)) => Quick::Float(float::abs(x)?),
        (known::ABS, Quick::Fraction(top, bottom)) => Quick::Fraction(int::abs(top)?, bottom),
        (known::BIT_NOT, Quick::Int(x)) => Quick::Int(!x),
        _ => return None,
    })
}

#[inline(always)]
fn on_integers(m: &Context, name: Atom, x: i128, y: i128) -> Option<Quick> {
    // Products and quotients of single words take one instruction.
    let short = narrow(x).zip(narrow(y));
    let either = |short_form: fn(i64, i64) -> Option<i64>, long_form: fn(i128, i128) -> _| {
        short.and_then(|(x, y)| short_form(x, y)).map(i128::from).or_else(|| long_form(x, y))
    };
    Some(Quick::Int(match name {
        known::PLUS => x.checked_add(y)?,
        known::MINUS => x.checked_sub(y)?,
        known::STAR => short.map(|(x, y)| product(x, y)).or_else(|| x.checked_mul(y))?,
        known::SLASH => return divide(m, short?),
        known::RDIV => return on_fractions(name, (short?.0, 1), (short?.1, 1)),
        known::SLASH_SLASH => either(int::quotient, i128::checked_div)?,
        known::REM => either(int::remainder, i128::checked_rem)?,
        known::MOD if y > 0 => either(int::modulo, i128::checked_rem_euclid)?,
        known::DIV if y > 0 => either(int::floored_quotient, i128::checked_div_euclid)?,
        known::MIN => x.min(y),
        known::MAX => x.max(y),
        known::BIT_AND => x & y,
        known::BIT_OR => x | y,
        known::XOR => x ^ y,
        known::SHIFT_RIGHT => x >> distance(y)?,
        known::SHIFT_LEFT => Some(x << distance(y)?).filter(|shifted| shifted >> y == x)?,
        known::CARET => power(x, distance(y)?)?,
        known::STAR_STAR if !m.flags().iso => power(x, distance(y)?)?,
        _ => return None,
    }))
}

#[inline(never)]
fn power(base: i128, exponent: u32) -> Option<i128> {
    if base == 2 && exponent < i128::BITS - 1 {
        return Some(1 << exponent);
    }
    base.checked_pow(exponent)
}

#[inline(always)]
fn divide(m: &Context, (x, y): (i64, i64)) -> Option<Quick> {
    let flags = m.flags();
    if !flags.iso && flags.prefer_rationals {
        on_fractions(known::RDIV, (x, 1), (y, 1))
    } else if int::remainder(x, y)? == 0 && !flags.iso {
        Some(Quick::Int((x / y).into()))
    } else {
        float::divide(int::exact_float(x)?, int::exact_float(y)?).map(Quick::Float)
    }
}

#[inline(always)]
fn on_others(name: Atom, x: Quick, y: Quick) -> Option<Quick> {
    if let known::MIN | known::MAX = name {
        let order = x.compare(y).filter(|order| order.is_ne())?;
        return Some(if order.is_lt() == (name == known::MIN) { x } else { y });
    }
    let (Some(x), Some(y)) = (x.exact_float(), y.exact_float()) else {
        let has_fraction = matches!((x, y), (Quick::Fraction(..), _) | (_, Quick::Fraction(..)));
        return on_fractions(name, x.fraction().filter(|_| has_fraction)?, y.fraction()?);
    };
    Some(Quick::Float(match name {
        known::PLUS => float::add(x, y)?,
        known::MINUS => float::sub(x, y)?,
        known::STAR => float::mul(x, y)?,
        known::SLASH => float::divide(x, y)?,
        _ => return None,
    }))
}

/// Common factors are taken out first, so that every divisor is sought between single words.
#[inline(never)]
fn on_fractions(name: Atom, (a, b): (i64, i64), (c, d): (i64, i64)) -> Option<Quick> {
    let (c, d) = match name {
        known::MINUS => (int::neg(c)?, d),
        known::SLASH | known::RDIV if c != 0 => (d * c.signum(), int::abs(c)?),
        known::PLUS | known::STAR => (c, d),
        _ => return None,
    };
    let common = |any: i64, positive: i64| euclid(any.unsigned_abs(), positive as u64) as i64;
    let (top, bottom) = if let known::PLUS | known::MINUS = name {
        let shared = common(b, d);
        let sum = narrow(product(a, d / shared) + product(c, b / shared))?;
        let cancelled = common(sum, shared);
        (sum / cancelled, int::mul(b / shared, d / cancelled)?)
    } else {
        let (one, other) = (common(a, d), common(c, b));
        (int::mul(a / one, c / other)?, int::mul(b / other, d / one)?)
    };
    Some(if bottom == 1 { Quick::Int(top.into()) } else { Quick::Fraction(top, bottom) })
}
