//! The directives for numbers. Every digit is exact, and ties round to even, except that `~f`
//! rounds a rational number's away from zero.

use std::fmt::Write as _;
use std::iter::repeat_n;

use dashu_int::{IBig, UBig};
use prolog_rt_core::arith;
use prolog_rt_core::machine::Fallible;
use prolog_rt_core::term::{Cell, Rational, View};

use super::Formatter;

/// No float has a digit other than zero further than this from its point.
const FLOAT_DIGITS: usize = 1100;

/// The most decimal digits in a `u64`.
const WORD_DIGITS: usize = 20;

impl Formatter<'_> {
    /// `~d`, `~D`, `~I`, `~r` and `~R`.
    pub(super) fn integer(&mut self, letter: char, count: Option<usize>) -> Fallible<()> {
        let argument = self.argument()?;
        let value = match arith::eval(self.m, argument)?.view() {
            View::Small(value) if letter == 'd' && count.is_none() => {
                let _ = write!(self.output.text, "{value}");
                return Ok(());
            }
            View::Small(value) if letter == 'd' && count.is_some_and(|it| it < WORD_DIGITS) => {
                self.output.text.extend((value < 0).then_some('-'));
                write_scaled(&mut self.output.text, value.unsigned_abs(), count.unwrap_or(0));
                return Ok(());
            }
            View::Small(value) => IBig::from(value),
            View::Big(big) => big.value(),
            _ => return Err(self.wrong_type(letter, argument)),
        };
        let out = &mut self.output.text;
        if let 'r' | 'R' = letter {
            let radix = count.unwrap_or(8);
            if !(2..=36).contains(&radix) {
                return Err(self.m.domain_error("radix", Cell::small(radix as i64)));
            }
            let digits = value.in_radix(radix as _);
            let _ = if letter == 'r' { write!(out, "{digits}") } else { write!(out, "{digits:#}") };
            return Ok(());
        }
        let digits = write_sign(out, value).to_string();
        if letter == 'I' {
            write_groups(out, &digits, count.unwrap_or(3), '_');
            return Ok(());
        }
        let decimals = count.unwrap_or(0);
        self.m.reserve_text(decimals)?;
        let (whole, fraction) = digits.split_at(digits.len().saturating_sub(decimals));
        let whole = if whole.is_empty() { "0" } else { whole };
        write_groups(out, whole, if letter == 'D' { 3 } else { 0 }, ',');
        write_fraction(out, decimals - fraction.len(), fraction);
        Ok(())
    }

    /// `~e`, `~f` and `~g`.
    pub(super) fn real(&mut self, letter: char, precision: usize) -> Fallible<()> {
        let argument = self.argument()?;
        self.m.reserve_text(precision)?;
        let value = arith::eval(self.m, argument)?.view();
        let out = &mut self.output.text;
        let magnitude = match value {
            View::Small(value) => Magnitude::Integer(write_sign(out, value.into())),
            View::Big(big) => Magnitude::Integer(write_sign(out, big.value())),
            View::Rational(fraction) => {
                let Rational { numerator, denominator } = fraction.value();
                Magnitude::Fraction(write_sign(out, numerator), denominator.into_parts().1)
            }
            View::Float(value) if value.is_nan() => Magnitude::Special("nan"),
            View::Float(value) => {
                out.extend(value.is_sign_negative().then_some('-'));
                if value.is_finite() {
                    Magnitude::Float(value.abs())
                } else {
                    Magnitude::Special("inf")
                }
            }
            _ => return Err(self.wrong_type(letter, argument)),
        };
        magnitude.write(out, letter, precision);
        Ok(())
    }
}

enum Magnitude {
    Integer(UBig),
    Fraction(UBig, UBig),
    Float(f64),
    Special(&'static str),
}

impl Magnitude {
    fn write(self, out: &mut String, letter: char, precision: usize) {
        let significant = if letter == 'e' { precision + 1 } else { precision.max(1) };
        let (digits, exponent) = match self {
            Magnitude::Special(name) => return out.push_str(name),
            Magnitude::Integer(value) if letter == 'f' => {
                let _ = write!(out, "{value}");
                return write_fraction(out, precision, "");
            }
            Magnitude::Float(value) if letter == 'f' => {
                if let Some(scaled) = scaled_float(value, precision) {
                    return write_scaled(out, scaled, precision);
                }
                let _ = write!(out, "{value:.*}", precision.min(FLOAT_DIGITS));
                return out.extend(repeat_n('0', precision.saturating_sub(FLOAT_DIGITS)));
            }
            Magnitude::Fraction(top, bottom) if letter == 'f' => {
                let unit = UBig::from(10_u8).pow(precision);
                let rounded = (top * unit * 2_u8 + &bottom) / (bottom * 2_u8);
                let digits = rounded.to_string();
                let (whole, fraction) = digits.split_at(digits.len().saturating_sub(precision));
                out.push_str(if whole.is_empty() { "0" } else { whole });
                return write_fraction(out, precision - fraction.len(), fraction);
            }
            Magnitude::Fraction(top, bottom) => fraction_digits(top, &bottom, significant),
            Magnitude::Integer(value) => integer_digits(&value, significant),
            Magnitude::Float(value) => float_digits(value, significant),
        };
        if letter == 'e' {
            return write_scientific(out, &digits, exponent);
        }
        let trimmed = &digits[..digits.trim_end_matches('0').len().max(1)];
        if exponent < -4 || exponent >= significant as i64 {
            write_scientific(out, trimmed, exponent);
        } else if let Ok(last_whole) = usize::try_from(exponent) {
            out.push_str(&digits[..=last_whole]);
            write_fraction(out, 0, trimmed.get(last_whole + 1..).unwrap_or_default());
        } else {
            out.push('0');
            write_fraction(out, (-exponent - 1) as usize, trimmed);
        }
    }
}

/// The integer nearest to a float that is not negative, times 10 to the power `decimals`, if all
/// that fits in two words.
fn scaled_float(value: f64, decimals: usize) -> Option<u64> {
    let unit = 10_u64.checked_pow(decimals.try_into().ok()?)?;
    let shift =
        1075_u32.checked_sub((value.to_bits() >> 52) as u32).filter(|it| (1..128).contains(it))?;
    let exact = u128::from(value.to_bits() & ((1 << 52) - 1) | 1 << 52) * u128::from(unit);
    let (whole, rest, half) = (exact >> shift, exact & ((1 << shift) - 1), 1 << (shift - 1));
    (whole + u128::from(rest > half || rest == half && whole % 2 == 1)).try_into().ok()
}

/// Writes a number with a point before its last `decimals` digits, which are under [`WORD_DIGITS`].
fn write_scaled(out: &mut String, mut value: u64, decimals: usize) {
    let (mut digits, mut length) = ([0; WORD_DIGITS], 0);
    while value > 0 {
        (digits[length], value, length) = ((value % 10) as u8, value / 10, length + 1);
    }
    for place in (0..length.max(decimals + 1)).rev() {
        out.push(char::from(b'0' + digits[place]));
        if place == decimals && decimals > 0 {
            out.push('.');
        }
    }
}

/// The first `count` digits after rounding, and the power of ten of the first.
fn float_digits(value: f64, count: usize) -> (String, i64) {
    let text = format!("{value:.*e}", (count - 1).min(FLOAT_DIGITS));
    let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, ""));
    let digits = mantissa.chars().filter(|&c| c != '.').chain(std::iter::repeat('0'));
    (digits.take(count).collect(), exponent.parse().unwrap_or(0))
}

/// As [`float_digits`].
fn integer_digits(value: &UBig, count: usize) -> (String, i64) {
    let dropped = value.to_string().len().saturating_sub(count);
    let unit = UBig::from(10_u8).pow(dropped);
    let (kept, twice_rest) = (value / &unit, value % &unit * 2_u8);
    let rounds_up = twice_rest > unit || twice_rest == unit && &kept % 2_u8 == 1;
    let digits = (kept + u8::from(rounds_up)).to_string();
    let exponent = (digits.len() + dropped - 1) as i64;
    (digits.chars().chain(std::iter::repeat('0')).take(count).collect(), exponent)
}

/// As [`float_digits`].
fn fraction_digits(top: UBig, bottom: &UBig, count: usize) -> (String, i64) {
    let scale = count + bottom.to_string().len() + 1;
    let scaled = top * UBig::from(10_u8).pow(scale);
    // One more digit stands for all the rest, so that only a true tie looks like one.
    let inexact = u8::from(!(&scaled % bottom).is_zero());
    let (digits, exponent) = integer_digits(&(scaled / bottom * 10_u8 + inexact), count);
    (digits, exponent - scale as i64 - 1)
}

/// Writes the minus sign of a negative number, and returns the magnitude.
fn write_sign(out: &mut String, value: IBig) -> UBig {
    out.extend((value < IBig::ZERO).then_some('-'));
    value.into_parts().1
}

/// Writes digits in groups of `size`, counted from the right. Size 0 makes one group.
fn write_groups(out: &mut String, digits: &str, size: usize, separator: char) {
    for (index, digit) in digits.char_indices() {
        if index > 0 && (digits.len() - index).is_multiple_of(size) {
            out.push(separator);
        }
        out.push(digit);
    }
}

/// Writes a point, zeros and digits, unless there are neither.
fn write_fraction(out: &mut String, zeros: usize, digits: &str) {
    if zeros + digits.len() > 0 {
        out.push('.');
        out.extend(repeat_n('0', zeros));
        out.push_str(digits);
    }
}

fn write_scientific(out: &mut String, digits: &str, exponent: i64) {
    out.push_str(&digits[..1]);
    write_fraction(out, 0, &digits[1..]);
    let _ = write!(out, "e{exponent:+03}");
}
