//! The propagators of the functions that are not linear.

use dashu_int::IBig;
use dashu_int::ops::{BitTest, UnsignedAbs};
use prolog_rt_core::arith;
use prolog_rt_core::term::Cell;
use smallvec::SmallVec;

use super::domain::{Domain, INF, Range, SUP, is_ordinary, multiply, shift};
use super::solver::{Solver, Step, Stop, require};
use super::state::{Kind, Propagator};
use super::variable::{bounds, contains, domain, expect_operand, size, value};

/// If one operand is left and has no more values than this, each is tried.
const MOST_VALUES_TRIED: i64 = 128;

/// The value of a function, if it has one and that is easy to find and ordinary.
fn quick_value(kind: Kind, x: i64, y: i64) -> Option<i64> {
    let result = match kind {
        Kind::Times => x.checked_mul(y)?,
        Kind::Quotient => x.checked_div(y)?,
        Kind::Remainder => x.checked_rem(y)?,
        Kind::Floor => (x * y.signum()).checked_div_euclid(y.abs())?,
        Kind::Modulo => (x * y.signum()).checked_rem_euclid(y.abs())? * y.signum(),
        Kind::Power if x.abs() == 1 => {
            if y % 2 == 0 {
                1
            } else {
                x
            }
        }
        Kind::Power => x.checked_pow(y.try_into().ok()?)?,
        Kind::Absolute => x.abs(),
        Kind::Least => x.min(y),
        Kind::Greatest => x.max(y),
        Kind::BitAnd => x & y,
        Kind::BitOr => x | y,
        Kind::BitXor => x ^ y,
        _ => return None,
    };
    is_ordinary(result).then_some(result)
}

fn negated((low, high): Range) -> Range {
    (-high, -low)
}

fn magnitude((low, high): Range) -> i64 {
    high.max(-low)
}

/// The floor and the ceiling of a bound over a positive bound.
fn floor(dividend: i64, divisor: i64) -> i64 {
    if dividend.abs() == SUP { dividend } else { dividend.div_euclid(divisor) }
}

fn ceiling(dividend: i64, divisor: i64) -> i64 {
    -floor(-dividend, divisor)
}

/// The ranges of `dividend / divisor` for the positive divisors and for the negative ones, with
/// each end rounded by its own function.
fn quotients(dividend: Range, divisor: Range, round: [fn(i64, i64) -> i64; 2]) -> Domain {
    let sides = [(dividend, divisor), (negated(dividend), negated(divisor))];
    Domain::union_of(sides.into_iter().filter(|(_, divisor)| divisor.1 > 0).map(
        |((low, high), (least, most))| {
            let least = least.max(1);
            (
                round[0](low, if low < 0 { least } else { most }),
                round[1](high, if high > 0 { least } else { most }),
            )
        },
    ))
}

fn truncate(dividend: i64, divisor: i64) -> i64 {
    if dividend < 0 { ceiling(dividend, divisor) } else { floor(dividend, divisor) }
}

fn products((a, b): Range, (c, d): Range) -> Range {
    let corners = [multiply(a, c), multiply(a, d), multiply(b, c), multiply(b, d)];
    corners.iter().fold((SUP, INF), |(low, high), &corner| (low.min(corner), high.max(corner)))
}

/// A power of a bound, for an exponent that is not negative.
fn power(base: i64, exponent: i64) -> i64 {
    let exponent = if exponent > 64 { 64 + exponent % 2 } else { exponent };
    base.saturating_pow(exponent as u32).clamp(INF, SUP)
}

/// The greatest number from 0 up for which a rising function is at most `limit`, or -1.
fn last_at_most(limit: i64, function: impl Fn(i64) -> i64) -> i64 {
    let (mut low, mut high) = (-1, if limit == SUP { return SUP } else { limit });
    while low < high {
        let middle = low + (high - low + 1) / 2;
        if function(middle) <= limit { low = middle } else { high = middle - 1 }
    }
    low
}

/// The numbers from 0 up that a rising function takes into a range.
fn preimage((low, high): Range, function: impl Fn(i64) -> i64) -> Range {
    (last_at_most(low.max(0) - 1, &function) + 1, last_at_most(high, &function))
}

impl Solver<'_> {
    /// The value of a function of integers. It fails if there is none.
    pub fn evaluate(&mut self, kind: Kind, left: Cell, right: Cell) -> Step<Cell> {
        if let Some(result) =
            value(left).zip(value(right)).and_then(|(x, y)| quick_value(kind, x, y))
        {
            return Ok(Cell::small(result));
        }
        let operands = [expect_operand(self.m, left)?, expect_operand(self.m, right)?];
        let (low, _) = bounds(right);
        require(match kind {
            Kind::Quotient | Kind::Floor | Kind::Modulo | Kind::Remainder => low != 0,
            Kind::Power => low >= 0 || value(left).is_some_and(|base| base.abs() == 1),
            Kind::HighestBit | Kind::LowestBit => low > 0,
            Kind::BitCount => low >= 0,
            _ => true,
        })?;
        let term = self.m.new_named(kind.name(), &operands[usize::from(kind.is_unary())..]);
        Ok(arith::eval(self.m, term)?)
    }

    pub fn function(&mut self, propagator: Propagator, kind: Kind) -> Step {
        let [z, x, y] = [0, 1, 2].map(|index| propagator.arg(index));
        if !x.is_var() && !y.is_var() {
            propagator.retire(self.m);
            let result = self.evaluate(kind, x, y)?;
            return self.fix(z, result);
        }
        match kind {
            Kind::Times => return self.times(z, x, y),
            Kind::Absolute => return self.absolute(z, x),
            Kind::Least => return self.greatest(z, x, y, negated),
            Kind::Greatest => return self.greatest(z, x, y, |range| range),
            Kind::Quotient | Kind::Floor => self.quotient(kind, z, x, y)?,
            Kind::Modulo | Kind::Remainder => self.remainder(kind, z, x, y)?,
            Kind::Power => self.power(z, x, y)?,
            _ => self.bitwise(kind, z, x, y)?,
        }
        self.try_each_value(kind, z, x.deref(), y.deref())
    }

    fn try_each_value(&mut self, kind: Kind, z: Cell, x: Cell, y: Cell) -> Step {
        let open = if x.is_var() { x } else { y };
        if !open.is_var() || size(open) > MOST_VALUES_TRIED {
            return Ok(());
        }
        let (mut operands, mut results) = (SmallVec::<[_; 32]>::new(), SmallVec::<[_; 32]>::new());
        for tried in domain(open).values() {
            let [x, y] =
                [x, y].map(|operand| if operand == open { Some(tried) } else { value(operand) });
            let Some(result) = x.zip(y).and_then(|(x, y)| quick_value(kind, x, y)) else {
                return Ok(());
            };
            if contains(z, result) {
                operands.push((tried, tried));
                results.push((result, result));
            }
        }
        self.restrict(open, &Domain::union_of(operands))?;
        self.restrict(z, &Domain::union_of(results))
    }

    fn times(&mut self, z: Cell, x: Cell, y: Cell) -> Step {
        let (low, high) = products(bounds(x), bounds(y));
        self.within(z, low, high)?;
        for (own, other) in [(x, y), (y, x)] {
            let (product, other) = (z.deref(), other.deref());
            if !product.is_var() && !other.is_var() && value(other) != Some(0) {
                require(self.evaluate(Kind::Remainder, product, other)? == Cell::small(0))?;
                let quotient = self.evaluate(Kind::Quotient, product, other)?;
                return self.fix(own, quotient);
            }
            let may_be_zero = contains(z, 0);
            if !may_be_zero {
                self.remove(own, 0)?;
            }
            if !may_be_zero || !contains(other, 0) {
                self.restrict(own, &quotients(bounds(z), bounds(other), [ceiling, floor]))?;
            }
        }
        Ok(())
    }

    fn absolute(&mut self, z: Cell, x: Cell) -> Step {
        self.restrict(z, &domain(x).mirrored().intersection(&Domain::range(0, SUP)))?;
        self.restrict(x, &domain(z).mirrored())?;
        match bounds(x) {
            (0.., _) => self.equate(x, z),
            (_, ..0) if !z.deref().is_var() => {
                let negative = self.evaluate(Kind::Times, z, Cell::small(-1))?;
                self.fix(x, negative)
            }
            _ => Ok(()),
        }
    }

    /// `z` is the greater of `x` and `y`, when their ranges are seen through `view`.
    fn greatest(&mut self, z: Cell, x: Cell, y: Cell, view: fn(Range) -> Range) -> Step {
        let [one, other] = [x, y].map(|operand| view(bounds(operand)));
        let (low, high) = view((one.0.max(other.0), one.1.max(other.1)));
        self.within(z, low, high)?;
        let result = view(bounds(z));
        for (own, rival) in [(x, other), (y, one)] {
            let (low, high) = view((INF, result.1));
            self.within(own, low, high)?;
            if rival.1 < result.0 {
                self.equate(own, z)?;
            }
        }
        Ok(())
    }

    /// Gives two terms the same domain, and the same value once either has one.
    pub fn equate(&mut self, one: Cell, other: Cell) -> Step {
        for (target, source) in [(one, other), (other, one)] {
            if source.deref().is_integer() {
                return self.fix(target, source.deref());
            }
            self.restrict(target, &domain(source))?;
        }
        Ok(())
    }

    fn quotient(&mut self, kind: Kind, z: Cell, x: Cell, y: Cell) -> Step {
        let round = if kind == Kind::Floor { floor } else { truncate };
        self.restrict(z, &quotients(bounds(x), bounds(y), [round, round]))?;
        // The dividend is the product plus a remainder, whose sign is known in most cases.
        let ((low, high), divisor) = (products(bounds(z), bounds(y)), bounds(y));
        let (falls, rises) = match kind {
            Kind::Floor => (divisor.0 < 0, divisor.1 > 0),
            _ => (low <= 0, high >= 0),
        };
        let rest = shift(magnitude(divisor), -1);
        let moved =
            |bound, sign: i64| if rest == SUP { sign * SUP } else { shift(bound, sign * rest) };
        self.within(
            x,
            if falls { moved(low, -1) } else { low },
            if rises { moved(high, 1) } else { high },
        )
    }

    fn remainder(&mut self, kind: Kind, z: Cell, x: Cell, y: Cell) -> Step {
        let (dividend, divisor) = (bounds(x), bounds(y));
        if kind == Kind::Modulo {
            self.within(z, shift(divisor.0, 1).min(0), shift(divisor.1, -1).max(0))?;
        } else {
            let most = shift(magnitude(divisor), -1);
            self.within(z, dividend.0.min(0).max(-most), dividend.1.max(0).min(most))?;
        }
        if dividend.0 >= 0 && divisor.0 > 0 {
            self.at_most(z, dividend.1)?;
            self.at_least(x, bounds(z).0)?;
            self.at_least(y, bounds(z).0 + 1)?;
            if dividend.1 < divisor.0 {
                self.equate(x, z)?;
            }
        }
        if let (Some(rest), Some(step @ 1..)) = (value(z), value(y).map(i64::abs)) {
            let (low, high) = bounds(x);
            let (up, down) = ((rest - low).rem_euclid(step), (high - rest).rem_euclid(step));
            self.within(x, shift(low, up), shift(high, -down))?;
        }
        Ok(())
    }

    fn power(&mut self, z: Cell, x: Cell, y: Cell) -> Step {
        let (base, exponent) = (bounds(x), bounds(y));
        match (value(x), value(y)) {
            (Some(1), _) | (_, Some(0)) => return self.fix(z, Cell::small(1)),
            (Some(-1), _) => return self.restrict(z, &Domain::union_of([(-1, -1), (1, 1)])),
            (_, Some(exponent @ 1..)) => self.fixed_power(z, x, exponent)?,
            _ if base.0 >= 1 && exponent.0 >= 0 => {
                self.within(z, power(base.0, exponent.0), power(base.1, exponent.1))?;
                let result = bounds(z);
                if base.0 >= 2 {
                    self.at_most(y, preimage(result, |n| power(base.0, n)).1)?;
                    self.at_least(y, preimage(result, |n| power(base.1, n)).0)?;
                }
                if exponent.0 >= 1 {
                    self.at_most(x, preimage(result, |n| power(n, exponent.0)).1)?;
                }
            }
            _ => {
                let most = power(magnitude(base).max(1), exponent.1.max(0));
                self.within(z, if base.0 >= 0 { 0 } else { -most }, most)?;
            }
        }
        if z.deref().is_integer() && value(z).is_none() { self.huge_power(z, x, y) } else { Ok(()) }
    }

    fn fixed_power(&mut self, z: Cell, x: Cell, exponent: i64) -> Step {
        let raise = |base| power(base, exponent);
        let (low, high) = bounds(x);
        if exponent % 2 == 0 {
            self.within(z, raise(low.max(-high).max(0)), raise(magnitude((low, high))))?;
        } else {
            self.within(z, raise(low), raise(high))?;
        }
        let positive = preimage(bounds(z), raise);
        let negative =
            if exponent % 2 == 0 { positive } else { preimage(negated(bounds(z)), raise) };
        self.restrict(x, &Domain::union_of([positive, negated(negative)]))
    }

    /// Finds the base or the exponent of a power that is too large for bounds to tell.
    #[cold]
    fn huge_power(&mut self, z: Cell, x: Cell, y: Cell) -> Step {
        let result = self.integer(z)?.unsigned_abs();
        if let Some(exponent @ 1..) = value(y) {
            require(exponent < result.bit_len() as i64)?;
            #[allow(deprecated, reason = "the least version of dashu-int has nothing in its place")]
            let root = IBig::from(result.nth_root(exponent as usize));
            let is_negative = if exponent % 2 == 1 { bounds(z).1 < 0 } else { bounds(x).1 < 0 };
            let root = self.new_integer(&if is_negative { -root } else { root })?;
            return match value(root) {
                _ if exponent % 2 == 1 || is_negative || bounds(x).0 >= 0 => self.fix(x, root),
                Some(root) => self.restrict(x, &Domain::range(root, root).mirrored()),
                None => Ok(()),
            };
        }
        if x.deref().is_var() {
            return self.at_most(y, result.bit_len() as i64);
        }
        let base = self.integer(x)?.unsigned_abs();
        if base.bit_len() < 2 {
            return Err(Stop::Fail);
        }
        self.fix(y, Cell::small(result.ilog(&base) as i64))
    }

    fn bitwise(&mut self, kind: Kind, z: Cell, x: Cell, y: Cell) -> Step {
        let (left, right) = (bounds(x), bounds(y));
        if left.0 < 0 || right.0 < 0 {
            return Ok(());
        }
        let widest = left.1.max(right.1);
        let bits = i64::from(i64::BITS - widest.leading_zeros());
        let most = match kind {
            Kind::BitAnd => left.1.min(right.1),
            Kind::ShiftRight => left.1,
            Kind::ShiftLeft => multiply(left.1, power(2, right.1)),
            _ if widest == SUP => SUP,
            Kind::BitOr | Kind::BitXor => (1 << bits) - 1,
            _ => bits,
        };
        self.within(z, 0, most)
    }
}
