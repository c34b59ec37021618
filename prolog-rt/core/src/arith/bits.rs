//! Integers as two's complement bit strings of unlimited length.

use dashu_int::Sign;
use dashu_int::ops::BitTest;

use super::Number;
use super::functions::Value;
use super::inline::int;
use super::integers::on_integers;
use super::number::{integer_operand, natural_operand, positive_operand, reserve_bits};
use super::operators::on_ints;
use crate::machine::Context;

pub(super) fn and(m: &mut Context, x: Number, y: Number) -> Value {
    on_integers(m, (x, y), int::and, |_, x, y| Ok(x & y))
}

pub(super) fn or(m: &mut Context, x: Number, y: Number) -> Value {
    on_integers(m, (x, y), int::or, |_, x, y| Ok(x | y))
}

pub(super) fn xor(m: &mut Context, x: Number, y: Number) -> Value {
    on_integers(m, (x, y), int::xor, |_, x, y| Ok(x ^ y))
}

pub(super) fn not(m: &mut Context, x: Number) -> Value {
    xor(m, x, Number::Int(-1))
}

pub(super) fn shift_left(m: &mut Context, x: Number, y: Number) -> Value {
    on_ints(&x, &y, int::shift_left).map_or_else(|| shift(m, x, y, Sign::Positive), Ok)
}

pub(super) fn shift_right(m: &mut Context, x: Number, y: Number) -> Value {
    on_ints(&x, &y, int::shift_right).map_or_else(|| shift(m, x, y, Sign::Negative), Ok)
}

/// Shifts left if the count has the sign `leftward`, and right otherwise.
fn shift(m: &mut Context, x: Number, count: Number, leftward: Sign) -> Value {
    let (x, count) = (integer_operand(m, x)?, integer_operand(m, count)?);
    let distance = match count.as_sign_words().1 {
        [] => return Ok(x.into()),
        &[distance] => distance as usize,
        _ => usize::MAX,
    };
    if count.sign() == leftward && !x.is_zero() {
        reserve_bits(m, x.bits().saturating_add(distance))?;
        Ok((&*x << distance).into())
    } else if distance >= x.bits() {
        Ok(Number::Int(if x.sign() == Sign::Negative { -1 } else { 0 }))
    } else {
        Ok((&*x >> distance).into())
    }
}

pub(super) fn most_significant(m: &mut Context, x: Number) -> Value {
    Ok(Number::Int(positive_operand(m, x)?.bits() as i64 - 1))
}

pub(super) fn least_significant(m: &mut Context, x: Number) -> Value {
    Ok(Number::Int(positive_operand(m, x)?.trailing_zeros().unwrap_or(0) as i64))
}

pub(super) fn count_ones(m: &mut Context, x: Number) -> Value {
    let x = natural_operand(m, x)?;
    Ok(Number::Int(x.as_sign_words().1.iter().map(|word| i64::from(word.count_ones())).sum()))
}

pub(super) fn get(m: &mut Context, x: Number, position: Number) -> Value {
    let (x, position) = (natural_operand(m, x)?, natural_operand(m, position)?);
    Ok(Number::Int(usize::try_from(&*position).is_ok_and(|position| x.bit(position)).into()))
}
