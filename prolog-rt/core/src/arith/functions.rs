//! The table of evaluable functions.

use std::f64::consts;

use super::floats;
use super::{Number, bits, integers, operators, power, random, rationals};
use crate::machine::{Context, Event, Fallible, Outside};
use crate::os::{Facility, clock, math};

/// The value of a function, or the error that it raises.
pub(super) type Value = Fallible<Number>;

/// An evaluable function.
#[derive(Clone, Copy)]
pub(super) enum Function {
    Constant(fn(&mut Context) -> Value),
    Unary(fn(&mut Context, Number) -> Value),
    Binary(fn(&mut Context, Number, Number) -> Value),
    Ternary(fn(&mut Context, Number, Number, Number) -> Value),
}

/// The function `name/arity`, if there is one.
#[inline(always)]
pub(super) fn find_function(name: &str, arity: usize) -> Option<Function> {
    match arity {
        0 => constant(name).map(Function::Constant),
        1 => unary(name).map(Function::Unary),
        2 => binary(name).map(Function::Binary),
        3 if name == "powm" => Some(Function::Ternary(power::modular_power)),
        _ => None,
    }
}

/// Whether `name/arity` is evaluable.
pub fn is_function(name: &str, arity: usize) -> bool {
    find_function(name, arity).is_some()
}

fn constant(name: &str) -> Option<fn(&mut Context) -> Value> {
    Some(match name {
        "pi" => |_| Ok(Number::Float(consts::PI)),
        "e" => |_| Ok(Number::Float(consts::E)),
        "inf" | "infinite" => |_| Ok(Number::Float(f64::INFINITY)),
        "nan" => |_| Ok(Number::Float(f64::NAN)),
        "epsilon" => |_| Ok(Number::Float(f64::EPSILON)),
        "max_integer" => |_| Ok(Number::Int(i64::MAX)),
        "min_integer" => |_| Ok(Number::Int(i64::MIN)),
        "max_tagged_integer" => |_| Ok(Number::Int(crate::term::MAX_SMALL)),
        "min_tagged_integer" => |_| Ok(Number::Int(crate::term::MIN_SMALL)),
        "random" | "random_float" => |m| Ok(Number::Float(m.random()?.fraction())),
        "cputime" => |m| from_clock(m, || Number::Float(clock::cpu_seconds())),
        "realtime" => |m| from_clock(m, || Number::Int(clock::epoch_seconds() as i64)),
        _ => return None,
    })
}

fn from_clock(m: &mut Context, read: fn() -> Number) -> Value {
    m.require(Facility::Clock)?;
    m.observe(Event::Asks(Outside::Clock));
    Ok(read())
}

fn unary(name: &str) -> Option<fn(&mut Context, Number) -> Value> {
    Some(match name {
        "+" | "eval" => |_, x| Ok(x),
        "-" => operators::negate,
        "abs" => operators::absolute,
        "sign" => operators::sign,
        "succ" => integers::successor,
        "random" => random::integer_below,

        "\\" => bits::not,
        "msb" => bits::most_significant,
        "lsb" => bits::least_significant,
        "popcount" => bits::count_ones,

        "float" => |m, x| floats::apply(m, x, |x| x),
        "integer" => floats::nearest_integer,
        "round" => floats::round,
        "truncate" | "trunc" => |m, x| floats::to_integer(m, x, f64::trunc),
        "floor" => |m, x| floats::to_integer(m, x, f64::floor),
        "ceiling" | "ceil" => |m, x| floats::to_integer(m, x, f64::ceil),
        "float_integer_part" => floats::integer_part,
        "float_fractional_part" => floats::fractional_part,

        "rational" => rationals::exact,
        "rationalize" => rationals::simplest,
        "numerator" => |m, x| Ok(rationals::operand(m, &x)?.numerator.into()),
        "denominator" => |m, x| Ok(rationals::operand(m, &x)?.denominator.into()),

        "sqrt" => |m, x| floats::apply(m, x, f64::sqrt),
        "exp" => |m, x| floats::apply(m, x, f64::exp),
        "log" => |m, x| floats::logarithm(m, x, f64::ln),
        "log2" => |m, x| floats::logarithm(m, x, f64::log2),
        "log10" => |m, x| floats::logarithm(m, x, f64::log10),
        "sin" => |m, x| floats::apply(m, x, f64::sin),
        "cos" => |m, x| floats::apply(m, x, f64::cos),
        "tan" => |m, x| floats::apply(m, x, f64::tan),
        "cot" => |m, x| floats::apply(m, x, |x| if x == 0.0 { f64::NAN } else { 1.0 / x.tan() }),
        "asin" => |m, x| floats::apply(m, x, f64::asin),
        "acos" => |m, x| floats::apply(m, x, f64::acos),
        "atan" => |m, x| floats::apply(m, x, f64::atan),
        "acot" => |m, x| floats::apply(m, x, |x| x.recip().atan()),
        "sinh" => |m, x| floats::apply(m, x, f64::sinh),
        "cosh" => |m, x| floats::apply(m, x, f64::cosh),
        "tanh" => |m, x| floats::apply(m, x, f64::tanh),
        "asinh" => |m, x| floats::apply(m, x, |x| math::asinh(x)),
        "acosh" => |m, x| floats::apply(m, x, |x| math::acosh(x)),
        "atanh" => |m, x| floats::apply(m, x, |x| math::atanh(x)),
        "acoth" => |m, x| floats::apply(m, x, |x| math::atanh(x.recip())),
        "erf" => |m, x| floats::apply(m, x, |x| math::erf(x)),
        "erfc" => |m, x| floats::apply(m, x, |x| math::erfc(x)),
        "lgamma" => |m, x| floats::apply(m, x, |x| math::lgamma(x)),
        _ => return None,
    })
}

fn binary(name: &str) -> Option<fn(&mut Context, Number, Number) -> Value> {
    Some(match name {
        "+" | "plus" => operators::add,
        "-" => operators::subtract,
        "*" => operators::multiply,
        "/" => operators::divide,
        "rdiv" => rationals::divide,
        "min" => |_, x, y| Ok(operators::extreme(x, y, std::cmp::Ordering::Less)),
        "max" => |_, x, y| Ok(operators::extreme(x, y, std::cmp::Ordering::Greater)),
        "copysign" => operators::copy_sign,
        "**" => power::float_power,
        "^" => power::power,

        "//" => integers::quotient,
        "div" => integers::floored_quotient,
        "mod" => integers::modulo,
        "rem" => integers::remainder,
        "gcd" => integers::gcd,
        "lcm" => integers::lcm,

        "<<" => bits::shift_left,
        ">>" => bits::shift_right,
        "/\\" => bits::and,
        "\\/" => bits::or,
        "xor" => bits::xor,
        "getbit" => bits::get,

        "atan2" | "atan" => floats::angle,
        "log" => floats::logarithm_to_base,
        "nexttoward" => floats::next_toward,
        _ => return None,
    })
}
