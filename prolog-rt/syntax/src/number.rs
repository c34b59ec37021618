//! Reading numbers.

use dashu_int::IBig;
use prolog_rt_core::machine::Context;
use prolog_rt_core::term::{Cell, Rational};

use super::characters::decimal_weight;
use super::error::{Syntactic, syntax_error};
use super::lexer::{self, Lexer};

/// The most digits in an integer. Converting more would take minutes.
const MOST_DIGITS: usize = 10_000_000;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Number {
    Int(i64),
    Big(IBig),
    Rational(Box<Rational>),
    Float(f64),
}

impl Number {
    pub fn negated(self) -> Number {
        match self {
            Number::Int(value) => Number::Int(-value),
            Number::Big(value) => Number::Big(-value),
            Number::Rational(value) => {
                Number::Rational(Box::new(Rational { numerator: -value.numerator, ..*value }))
            }
            // A sign would make it another term, which is written the same.
            Number::Float(value) if value.is_nan() => self,
            Number::Float(value) => Number::Float(-value),
        }
    }

    pub fn build(&self, m: &mut Context) -> Cell {
        match self {
            Number::Int(value) => m.new_int(*value),
            Number::Big(value) => m.new_big(value),
            Number::Rational(value) => m.new_rational(value),
            Number::Float(value) => m.new_float(*value),
        }
    }
}

/// The number that is the whole of `text`, as `number_codes/2` reads it: layout, then a sign,
/// then a number.
pub fn parse_number(m: &mut Context, text: &str) -> Option<Cell> {
    if !text.is_ascii()
        && !m.dialect().is_strict()
        && let Some(plain) = with_ascii_digits(text)
    {
        return parse_number(m, &plain);
    }
    let mut lexer = lexer::lexer(m, text, 0);
    let strict = lexer.strict;
    lexer.skip_layout().ok()?;
    let sign = lexer.byte(0);
    if sign == b'-' || sign == b'+' && !strict {
        lexer.position += 1;
        if strict && lexer.byte(0) != b'/' {
            lexer.skip_layout().ok()?;
        }
    }
    if !lexer.byte(0).is_ascii_digit() {
        return None;
    }
    let number = lexer.number().ok().filter(|_| lexer.rest().is_empty())?;
    Some(if sign == b'-' { number.negated() } else { number }.build(m))
}

/// `text` in ASCII digits, if its digits are all those of one other script.
fn with_ascii_digits(text: &str) -> Option<String> {
    let first = text.chars().find(|c| !c.is_ascii())?;
    let zero = u32::from(first) - decimal_weight(first)?;
    let plain = |c: char| match c.is_ascii() {
        true => (!c.is_ascii_digit()).then_some(c),
        false => char::from_digit(u32::from(c).checked_sub(zero)?, 10),
    };
    text.chars().map(plain).collect()
}

impl Lexer<'_> {
    /// The unsigned number that starts at the position, which holds a digit.
    pub fn number(&mut self) -> Syntactic<Number> {
        let start = self.position;
        if self.byte(0) == b'0' {
            let radix = match self.byte(1) {
                b'\'' => match self.character_literal()? {
                    Some(c) => return Ok(Number::Int(i64::from(c as u32))),
                    None => None,
                },
                b'x' => Some(16),
                b'o' => Some(8),
                b'b' => Some(2),
                _ => None,
            };
            if let Some(radix) = radix.filter(|&radix| self.is_digit(2, radix)) {
                self.position += 2;
                return self.integer(radix);
            }
        }
        let integer = self.integer(10)?;
        let grouped = !self.text[start..self.position].bytes().all(|byte| byte.is_ascii_digit());
        match (self.byte(0), &integer) {
            _ if grouped => Ok(integer),
            (b'.', _) if self.is_digit(1, 10) => self.float(start),
            _ if self.strict => Ok(integer),
            (b'e' | b'E', _) if self.exponent_length() > 0 => self.float(start),
            (b'\'', &Number::Int(radix @ 2..=36)) if self.is_digit(1, radix as u32) => {
                self.position += 1;
                self.integer(radix as u32)
            }
            (b'r', _) if self.is_digit(1, 10) => self.rational(start),
            _ => Ok(integer),
        }
    }

    fn is_digit(&self, ahead: usize, radix: u32) -> bool {
        char::from(self.byte(ahead)).is_digit(radix)
    }

    fn integer(&mut self, radix: u32) -> Syntactic<Number> {
        let start = self.position;
        let mut value = Some(0_i64);
        loop {
            while let Some(digit) = char::from(self.byte(0)).to_digit(radix) {
                value = value.and_then(|v| v.checked_mul(radix.into())?.checked_add(digit.into()));
                self.position += 1;
            }
            let gap = match self.byte(0) {
                _ if self.strict => break,
                b' ' if radix <= 10 => 1,
                b'_' => 1 + (1..).take_while(|&at| self.byte(at).is_ascii_whitespace()).count(),
                _ => break,
            };
            if !self.is_digit(gap, radix) {
                break;
            }
            self.position += gap;
        }
        match value {
            Some(value) => Ok(Number::Int(value)),
            None if self.position - start > MOST_DIGITS => {
                let message = format!("this number has more than {MOST_DIGITS} digits");
                Err(syntax_error("illegal_number", message, start..self.position))
            }
            None => Ok(Number::Big(self.digits_since(start, radix))),
        }
    }

    /// The value of the digits from `start` to the position, without the gaps between groups.
    fn digits_since(&self, start: usize, radix: u32) -> IBig {
        let digits: String =
            self.text[start..self.position].chars().filter(|c| c.is_digit(radix)).collect();
        IBig::from_str_radix(&digits, radix).expect("these are digits")
    }

    /// The fraction whose numerator starts at `start` and has been passed.
    fn rational(&mut self, start: usize) -> Syntactic<Number> {
        let numerator = self.digits_since(start, 10);
        self.position += 1;
        let middle = self.position;
        self.integer(10)?;
        let denominator = self.digits_since(middle, 10);
        if denominator.is_zero() {
            let message = "the denominator of a rational number cannot be zero";
            return Err(syntax_error("illegal_number", message, start..self.position));
        }
        Ok(Number::Rational(Box::new(Rational::new(numerator, denominator))))
    }

    /// The length of an exponent's letter and sign, or 0 if no exponent starts here.
    fn exponent_length(&self) -> usize {
        let length = 1 + usize::from(matches!(self.byte(1), b'+' | b'-'));
        if matches!(self.byte(0), b'e' | b'E') && self.is_digit(length, 10) { length } else { 0 }
    }

    /// The float whose whole part starts at `start` and has been passed.
    fn float(&mut self, start: usize) -> Syntactic<Number> {
        if self.byte(0) == b'.' {
            self.position += 1;
            let digits = self.take_from(start, |c| c.is_ascii_digit());
            let special = match self.rest().get(..3) {
                _ if self.strict => None,
                Some("Inf") if digits == "1.0" => Some(f64::INFINITY),
                Some("NaN") if digits.starts_with("1.") && digits != "1.0" => Some(f64::NAN),
                _ => None,
            };
            if let Some(value) = special {
                self.position += 3;
                return Ok(Number::Float(value));
            }
        }
        self.position += self.exponent_length();
        match self.take_from(start, |c| c.is_ascii_digit()).parse::<f64>() {
            Ok(value) if value.is_finite() => Ok(Number::Float(value)),
            _ => {
                let message = "this number is too large for a float";
                Err(syntax_error("float_overflow", message, start..self.position))
            }
        }
    }

    /// The character of `0'c`. Without one, ISO reads 0 and then a quoted atom.
    fn character_literal(&mut self) -> Syntactic<Option<char>> {
        let start = self.position;
        self.position += 2;
        let c = match self.next_char() {
            Some('\\') if self.escapes => self.escape()?,
            Some('\'') if self.byte(0) == b'\'' => self.next_char(),
            Some(c) if self.strict && (c == '\'' || c.is_ascii_control()) => None,
            c => c,
        };
        if c.is_none() && !self.strict {
            let message = "expected a character after `0'`";
            return Err(syntax_error("illegal_number", message, start..self.position));
        }
        if c.is_none() {
            self.position = start;
        }
        Ok(c)
    }
}
