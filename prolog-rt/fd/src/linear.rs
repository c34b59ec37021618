//! The propagators of linear relations and of membership, each with a truth value.

use dashu_int::IBig;
use dashu_int::ops::DivRemEuclid;
use prolog_rt_core::term::Cell;

use super::domain::{Domain, INF, SUP, is_ordinary, saturate, saturate_big};
use super::solver::{Solver, Step};
use super::state::{Kind, Propagator};
use super::variable::{bounds, contains, domain, has_holes, value};

/// What is demanded of a sum.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Demand {
    Zero,
    NonZero,
    NonPositive,
    Positive,
}

impl Demand {
    fn of(kind: Kind, is_true: bool) -> Demand {
        match (kind, is_true) {
            (Kind::NonPositive, true) => Demand::NonPositive,
            (Kind::NonPositive, false) => Demand::Positive,
            (Kind::Zero, true) | (Kind::NonZero, false) => Demand::Zero,
            _ => Demand::NonZero,
        }
    }

    /// Whether every sum in a range meets it, or none does.
    #[inline]
    fn verdict(self, low: i128, high: i128) -> Option<bool> {
        let (always, never) = match self {
            Demand::Zero | Demand::NonZero => (low == 0 && high == 0, low > 0 || high < 0),
            Demand::NonPositive | Demand::Positive => (high <= 0, low > 0),
        };
        (always || never).then_some(always == matches!(self, Demand::Zero | Demand::NonPositive))
    }
}

/// What one pass over a sum finds.
#[derive(Default)]
struct Survey {
    /// The constant and the terms with ordinary values.
    known: i128,
    /// The least and the greatest sum of the other terms, without their infinite bounds.
    low: i128,
    high: i128,
    /// How many bounds each of those lacks.
    endless_low: u32,
    endless_high: u32,
    /// The most that one term can vary.
    widest: i128,
    has_huge: bool,
    /// The number of unbound variables, and where the factors of the last two are.
    open: u32,
    last: [usize; 2],
}

#[inline(always)]
fn factors(sum: Propagator) -> impl Iterator<Item = usize> {
    (1..sum.len() / 2).map(|term| 2 * term)
}

/// The bounds of a variable at which its term is least and greatest.
#[inline(always)]
fn extremes(factor: i64, variable: Cell) -> (i64, i64) {
    let (min, max) = bounds(variable);
    if factor > 0 { (min, max) } else { (max, min) }
}

#[inline(always)]
fn product(factor: i64, bound: i64) -> i128 {
    i128::from(factor) * i128::from(bound)
}

#[inline(always)]
fn survey(sum: Propagator) -> Survey {
    let mut found = Survey { known: sum.number(1).into(), ..Survey::default() };
    for at in factors(sum) {
        let (factor, variable) = (sum.number(at), sum.arg(at + 1));
        if let Some(value) = value(variable) {
            found.known += product(factor, value);
            continue;
        }
        if variable.is_var() {
            found.open += 1;
            found.last = [at, found.last[0]];
        } else {
            found.has_huge = true;
        }
        let (least, most) = extremes(factor, variable);
        let (low, high) = (product(factor, least), product(factor, most));
        if least.abs() == SUP {
            found.endless_low += 1
        } else {
            found.low += low
        }
        if most.abs() == SUP {
            found.endless_high += 1
        } else {
            found.high += high
        }
        found.widest = found.widest.max(high - low);
    }
    found
}

/// The floor of a quotient by a positive factor.
#[inline(always)]
fn divide(dividend: i128, factor: i64) -> i128 {
    match i64::try_from(dividend) {
        _ if factor == 1 => dividend,
        Ok(narrow) => narrow.div_euclid(factor).into(),
        Err(_) => dividend.div_euclid(factor.into()),
    }
}

impl Solver<'_> {
    /// Retires a propagator whose relation is known to hold, or known not to.
    #[inline]
    fn decide(&mut self, propagator: Propagator, holds: bool) -> Step {
        propagator.retire(self.m);
        self.fix(propagator.arg(0), Cell::small(holds.into()))
    }

    /// A short cut for `X + Gap #=< Y` on finite domains, of which schedules are made.
    #[inline]
    pub fn inequality(&mut self, sum: Propagator) -> Step {
        if sum.len() != 6 || sum.number(2).abs() != 1 || sum.number(4) != -sum.number(2) {
            return self.linear(sum, Kind::NonPositive);
        }
        let (x, y) =
            if sum.number(2) == 1 { (sum.arg(3), sum.arg(5)) } else { (sum.arg(5), sum.arg(3)) };
        let (gap, (x_min, x_max), (y_min, y_max)) = (sum.number(1), bounds(x), bounds(y));
        if x == y || x_min == INF || y_min == INF || x_max == SUP || y_max == SUP {
            return self.linear(sum, Kind::NonPositive);
        }
        if x_max + gap <= y_min || x_min + gap > y_max {
            return self.decide(sum, x_max + gap <= y_min);
        }
        let (early, late, gap, earliest, latest) = match sum.arg(0).as_small() {
            None => return Ok(()),
            Some(1) => (x, y, gap, x_min, y_max),
            Some(_) => (y, x, 1 - gap, y_min, x_max),
        };
        self.at_most(early, latest - gap)?;
        self.at_least(late, earliest + gap)
    }

    pub fn linear(&mut self, sum: Propagator, kind: Kind) -> Step {
        let found = survey(sum);
        let [one, other] = found.last;
        match found.open {
            0 => return self.last_variable(sum, kind, &found, 0),
            1 => return self.last_variable(sum, kind, &found, sum.number(one)),
            2 if sum.arg(one + 1) == sum.arg(other + 1) => {
                return self.last_variable(sum, kind, &found, sum.number(one) + sum.number(other));
            }
            _ => {}
        }
        let (low, high) = (found.known + found.low, found.known + found.high);
        let verdict = Demand::of(kind, true).verdict(
            if found.endless_low > 0 { i128::MIN } else { low },
            if found.endless_high > 0 { i128::MAX } else { high },
        );
        if let Some(holds) = verdict {
            return self.decide(sum, holds);
        }
        let Some(truth) = sum.arg(0).as_small() else {
            if found.open == 2 && kind != Kind::NonPositive {
                let image = image(sum, &found, one, other);
                if image.is_some_and(|i| i.intersection(&domain(sum.arg(one + 1))).is_empty()) {
                    return self.decide(sum, kind == Kind::NonZero);
                }
            }
            return Ok(());
        };
        match Demand::of(kind, truth == 1) {
            Demand::NonZero => Ok(()),
            Demand::NonPositive => self.cap(sum, 1, -low, found.endless_low, &found),
            Demand::Positive => self.cap(sum, -1, high - 1, found.endless_high, &found),
            Demand::Zero => {
                self.cap(sum, 1, -low, found.endless_low, &found)?;
                self.cap(sum, -1, high, found.endless_high, &found)?;
                if found.open == 2 {
                    for (target, source) in [(one, other), (other, one)] {
                        if let Some(image) = image(sum, &found, target, source) {
                            self.restrict(sum.arg(target + 1), &image)?;
                        }
                    }
                }
                Ok(())
            }
        }
    }

    /// Lets no term, times `sign`, exceed its least value by more than `slack`. If one term has
    /// no least value, it alone is bounded. Bounds that moved since the survey only weaken this.
    #[inline]
    fn cap(
        &mut self,
        sum: Propagator,
        sign: i64,
        slack: i128,
        endless: u32,
        found: &Survey,
    ) -> Step {
        let is_finite = found.endless_low + found.endless_high == 0;
        if endless > 1 || is_finite && found.widest <= slack {
            return Ok(());
        }
        for at in factors(sum) {
            let (factor, variable) = (sign * sum.number(at), sum.arg(at + 1));
            if !variable.is_var() {
                continue;
            }
            let (least, most) = extremes(factor, variable);
            let limit = match (endless, least.abs() == SUP) {
                (0, _) => product(factor, least) + slack,
                (_, true) => slack,
                _ => continue,
            };
            if product(factor, most) > limit || most.abs() == SUP {
                let bound = saturate(divide(limit, factor.abs()));
                let (low, high) = if factor > 0 { (INF, bound) } else { (-bound, SUP) };
                self.within(variable, low, high)?;
            }
        }
        Ok(())
    }

    /// Deals exactly with a sum that has one variable left, or none if `factor` is 0.
    fn last_variable(&mut self, sum: Propagator, kind: Kind, found: &Survey, factor: i64) -> Step {
        let exact = if found.has_huge { Some(self.known_part(sum)?) } else { None };
        if factor == 0 {
            let total = exact.map_or(found.known, |total| saturate_big(&total).into());
            return self.decide(sum, Demand::of(kind, true).verdict(total, total) == Some(true));
        }
        // The sum is zero where the variable is `root`, or just above it if that is not whole.
        let (variable, sign) = (sum.arg(found.last[0] + 1), factor.signum());
        let exact_root = |known: IBig| (known * -sign).div_rem_euclid(IBig::from(factor.abs()));
        let (root, is_whole) = if let Some(known) = &exact {
            let (root, rest) = exact_root(known.clone());
            (saturate_big(&root), rest.is_zero())
        } else {
            let dividend = if factor > 0 { -found.known } else { found.known };
            let root = divide(dividend, factor.abs());
            (saturate(root), root * i128::from(factor.abs()) == dividend)
        };
        let truth = sum.arg(0).as_small();
        if kind == Kind::NonPositive {
            let last_below = root - i64::from(factor < 0 && is_whole);
            return self.split(sum, variable, last_below, factor > 0);
        }
        if !is_whole || is_ordinary(root) && !contains(variable, root) {
            return self.decide(sum, kind == Kind::NonZero);
        }
        match truth.map(|truth| Demand::of(kind, truth == 1)) {
            Some(Demand::Zero) => {
                sum.retire(self.m);
                if is_ordinary(root) {
                    return self.fix(variable, Cell::small(root));
                }
                let root = exact_root(exact.unwrap_or_else(|| found.known.into())).0;
                let root = self.new_integer(&root)?;
                self.fix(variable, root)
            }
            Some(_) if is_ordinary(root) => {
                sum.retire(self.m);
                self.remove(variable, root)
            }
            _ => Ok(()),
        }
    }

    /// Propagates a relation that holds just for the values up to `last`, or just for the others.
    fn split(&mut self, sum: Propagator, variable: Cell, last: i64, holds_below: bool) -> Step {
        let Some(truth) = sum.arg(0).as_small() else {
            return match bounds(variable) {
                (_, max) if max <= last && max != SUP => self.decide(sum, holds_below),
                (min, _) if min > last && min != INF => self.decide(sum, !holds_below),
                _ => Ok(()),
            };
        };
        if is_ordinary(last) && is_ordinary(last + 1) {
            sum.retire(self.m);
        }
        if (truth == 1) == holds_below {
            self.at_most(variable, last)
        } else {
            self.at_least(variable, last + 1)
        }
    }

    #[cold]
    fn known_part(&mut self, sum: Propagator) -> Step<IBig> {
        let mut total = IBig::from(sum.number(1));
        for at in factors(sum).filter(|at| !sum.arg(at + 1).is_var()) {
            total += self.integer(sum.arg(at + 1))? * sum.number(at);
        }
        Ok(total)
    }

    #[inline]
    pub fn is(&mut self, propagator: Propagator) -> Step {
        let (variable, wanted) = (propagator.arg(1), propagator.number(2));
        if !variable.is_var() || !contains(variable, wanted) {
            return self.decide(propagator, variable == Cell::small(wanted));
        }
        let Some(truth) = propagator.arg(0).as_small() else { return Ok(()) };
        propagator.retire(self.m);
        if truth == 1 {
            self.fix(variable, Cell::small(wanted))
        } else {
            self.remove(variable, wanted)
        }
    }

    pub fn member(&mut self, propagator: Propagator) -> Step {
        let (variable, set) = (propagator.arg(1), member_set(propagator));
        if let Some(truth) = propagator.arg(0).as_small() {
            propagator.retire(self.m);
            return self.restrict(variable, &if truth == 1 { set } else { set.complement() });
        }
        let own = domain(variable);
        let common = own.intersection(&set);
        if common.is_empty() || common == own {
            return self.decide(propagator, common == own);
        }
        Ok(())
    }
}

/// The domain that a `Member` propagator asks about.
pub(super) fn member_set(member: Propagator) -> Domain {
    let ends = |at| (member.number(at), member.number(at + 1));
    Domain((2..member.len()).step_by(2).map(ends).collect())
}

/// The values that `source` leaves to `target` in an equation of just these two, if it has holes to
/// pass on and neither is scaled.
fn image(sum: Propagator, found: &Survey, target: usize, source: usize) -> Option<Domain> {
    let (own, other, variable) = (sum.number(target), sum.number(source), sum.arg(source + 1));
    let known = saturate(found.known);
    let is_plain = own.abs() == 1 && other.abs() == 1 && !found.has_huge && is_ordinary(known);
    (is_plain && has_holes(variable)).then(|| {
        let values = domain(variable);
        if own == other { values.negated() } else { values }.shifted(-known * own)
    })
}
