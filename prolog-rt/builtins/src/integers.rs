//! Relations between integers.

use prolog_rt_core::arith::{self, Number};
use prolog_rt_core::interface::{Answer, builtins};
use prolog_rt_core::machine::{Context, Fallible, Outcome};
use prolog_rt_core::term::Cell;

builtins! {
    /// X is an integer from Low to High, which may be `inf` or `infinite`.
    ext nondet Pure "between"(In, In, Int) => between;
    /// Next is the natural number after Number.
    ext semidet Pure "succ"(Int, Int) => succ;
    /// Sum is X plus Y. Any two of the three integers give the third.
    ext semidet Pure "plus"(Int, Int, Int) => plus;
    /// Quotient is `Dividend div Divisor`, and Remainder is `Dividend mod Divisor`.
    ext semidet Pure "divmod"(In, In, Int, Int) => two_results(arith::floored_division);
    /// Rational is `Numerator rdiv Denominator`, in its lowest terms.
    ext semidet Pure "rational"(In, Int, Int) => rational;
    /// Root to the power N, plus Remainder, is Integer.
    ext semidet Pure "nth_integer_root_and_remainder"(In, In, Int, Int)
        => two_results(arith::root_and_remainder);
}

fn integer(m: &mut Context, term: Cell) -> Fallible<Number> {
    Number::of(term).filter(Number::is_integer).ok_or_else(|| m.expected("integer", term))
}

fn integer_or_var(m: &mut Context, term: Cell) -> Fallible<Option<Number>> {
    if term.is_var() { Ok(None) } else { integer(m, term).map(Some) }
}

fn unify_number(m: &mut Context, term: Cell, number: &Number) -> Outcome {
    let number = m.new_number(number)?;
    Ok(m.unify(term, number))
}

#[inline]
fn between(m: &mut Context, [low, high, x]: [Cell; 3], tried: u64) -> Fallible<Answer> {
    let (Some(low), Some(high), true) = (low.as_small(), high.as_small(), x.is_var()) else {
        return between_any(m, [low, high, x], tried);
    };
    let value = low + tried as i64;
    Ok(Answer {
        found: value <= high && m.unify_constant(x, Cell::small(value)),
        next: (value < high).then_some(tried + 1),
    })
}

#[inline(never)]
fn between_any(m: &mut Context, [low, high, x]: [Cell; 3], tried: u64) -> Fallible<Answer> {
    if let [Some(low), Some(high), Some(x)] = [low, high, x].map(Cell::as_small) {
        return Ok(Answer { found: (low..=high).contains(&x), next: None });
    }
    let low = integer(m, low)?;
    let high = match high.as_atom() {
        Some(word) if matches!(&*m.text(word), "inf" | "infinite") => Number::Float(f64::INFINITY),
        _ => integer(m, high)?,
    };
    let at_most = |x: &Number, y: &Number| x.compare(y).is_some_and(|order| order.is_le());
    if let Some(x) = integer_or_var(m, x)? {
        return Ok(Answer { found: at_most(&low, &x) && at_most(&x, &high), next: None });
    }
    let value = arith::add(m, low, Number::Int(tried as i64))?;
    Ok(Answer {
        found: at_most(&value, &high) && unify_number(m, x, &value)?,
        next: (!at_most(&high, &value)).then_some(tried + 1),
    })
}

fn succ(m: &mut Context, [number, next]: [Cell; 2]) -> Outcome {
    if number.as_small().is_some_and(|it| it >= 0) && next.is_var() {
        return plus(m, [number, Cell::small(1), next]);
    }
    if !number.is_var() || next.is_var() {
        m.expect_natural(number)?;
    }
    if !next.is_var() && m.expect_natural(next)? == 0 {
        return Ok(false);
    }
    plus(m, [number, Cell::small(1), next])
}

#[inline(always)]
fn plus(m: &mut Context, [x, y, sum]: [Cell; 3]) -> Outcome {
    let (unknown, value) = match [x.is_small(), y.is_small(), sum.is_small()] {
        [true, true, is_small] if is_small || sum.is_var() => (sum, x.small_sum(y)),
        [true, _, true] if y.is_var() => (y, sum.small_difference(x)),
        [_, true, true] if x.is_var() => (x, sum.small_difference(y)),
        _ => (sum, None),
    };
    match value {
        Some(value) => Ok(m.unify_constant(unknown, value)),
        None => plus_any(m, [x, y, sum]),
    }
}

#[inline(never)]
fn plus_any(m: &mut Context, [x, y, sum]: [Cell; 3]) -> Outcome {
    let (unknown, value) =
        match (integer_or_var(m, x)?, integer_or_var(m, y)?, integer_or_var(m, sum)?) {
            (Some(x), Some(y), _) => (sum, arith::add(m, x, y)?),
            (Some(x), None, Some(sum)) => (y, arith::subtract(m, sum, x)?),
            (None, Some(y), Some(sum)) => (x, arith::subtract(m, sum, y)?),
            _ => return Err(m.instantiation_error()),
        };
    unify_number(m, unknown, &value)
}

fn rational(m: &mut Context, [rational, numerator, denominator]: [Cell; 3]) -> Outcome {
    let Some(number) = Number::of(rational).filter(|number| !number.is_float()) else {
        return Ok(false);
    };
    let fraction = number.fraction();
    Ok(unify_number(m, numerator, &fraction.numerator.into())?
        && unify_number(m, denominator, &fraction.denominator.into())?)
}

fn two_results(
    function: fn(&mut Context, Number, Number) -> Fallible<[Number; 2]>,
) -> impl Fn(&mut Context, [Cell; 4]) -> Outcome {
    move |m, [x, y, first, second]| {
        let (x, y) = (integer(m, x)?, integer(m, y)?);
        let results = function(m, x, y)?;
        Ok(unify_number(m, first, &results[0])? && unify_number(m, second, &results[1])?)
    }
}
