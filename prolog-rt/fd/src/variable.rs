//! Reading and narrowing the domain of a variable.
//!
//! Everything here takes a variable or an integer, so that propagators need not tell them apart.

use dashu_int::IBig;
use prolog_rt_core::attributes::set_attribute;
use prolog_rt_core::machine::{Context, Fallible};
use prolog_rt_core::term::{Cell, View, known};
use smallvec::SmallVec;

use super::domain::{Domain, INF, Range, SUP, is_ordinary, widen};
use super::solver::{Solver, Step, Stop, require};
use super::state::{Field, State, bind};

/// A domain with holes is a mask if its bounds are closer than this.
const MASK_BITS: i64 = 60;

#[inline(always)]
pub(super) fn bounds(term: Cell) -> Range {
    let term = term.deref();
    if let Some(value) = term.as_small().filter(|&value| is_ordinary(value)) {
        return (value, value);
    }
    State::of(term).map_or_else(|| bounds_without_state(term), State::bounds)
}

#[cold]
fn bounds_without_state(term: Cell) -> Range {
    match term.view() {
        View::Small(value) => widen(value, value),
        View::Big(big) => widen(big.sign() * SUP, big.sign() * SUP),
        _ => (INF, SUP),
    }
}

/// The integer that a term is, if a domain can hold it.
#[inline(always)]
pub(super) fn value(term: Cell) -> Option<i64> {
    term.deref().as_small().filter(|&value| is_ordinary(value))
}

pub(super) fn domain(term: Cell) -> Domain {
    State::of(term.deref()).map_or_else(
        || {
            let (min, max) = bounds(term);
            Domain::range(min, max)
        },
        State::domain,
    )
}

pub(super) fn has_holes(term: Cell) -> bool {
    State::of(term.deref()).is_some_and(|state| state.get(Field::Holes) != Cell::NIL)
}

/// The number of values, or `i64::MAX` if there is no end to them.
#[inline]
pub(super) fn size(term: Cell) -> i64 {
    let term = term.deref();
    State::of(term).map_or(if term.is_var() { i64::MAX } else { 1 }, State::size)
}

/// Whether a term can be an ordinary integer.
#[inline]
pub(super) fn contains(term: Cell, value: i64) -> bool {
    let term = term.deref();
    match State::of(term) {
        Some(state) => state.contains(value),
        None => term.is_var() || term == Cell::small(value),
    }
}

/// Whether the domains of two terms meet.
pub(super) fn overlap(one: Cell, other: Cell) -> bool {
    match (value(one), value(other)) {
        (Some(value), _) => contains(other, value),
        (_, Some(value)) => contains(one, value),
        _ => !domain(one).intersection(&domain(other)).is_empty(),
    }
}

/// Checks an argument that must be a variable or an integer, and dereferences it.
pub(super) fn expect_operand(m: &mut Context, term: Cell) -> Fallible<Cell> {
    let term = term.deref();
    if term.is_var() || term.is_integer() { Ok(term) } else { Err(m.type_error("integer", term)) }
}

/// Whether the holes of a domain with these bounds are kept as a mask.
#[inline(always)]
pub(super) fn fits_mask((min, max): Range) -> bool {
    max - min < MASK_BITS && min != INF && max != SUP
}

/// A mask of the bits `0..=last`.
#[inline(always)]
fn ones(last: i64) -> u64 {
    (2 << last) - 1
}

impl State {
    pub fn domain(self) -> Domain {
        let ((min, max), holes) = (self.bounds(), self.get(Field::Holes));
        match (holes.as_small(), holes.arguments()) {
            (Some(mask), _) => Domain::of_mask(min, mask as u64),
            (_, [_, ranges @ ..]) => Domain(
                ranges.chunks_exact(2).map(|r| (r[0].small_value(), r[1].small_value())).collect(),
            ),
            _ => Domain::range(min, max),
        }
    }

    #[inline]
    fn size(self) -> i64 {
        let ((min, max), holes) = (self.bounds(), self.get(Field::Holes));
        match (holes.as_small(), holes.arguments()) {
            (Some(mask), _) => mask.count_ones().into(),
            _ if min == INF || max == SUP => i64::MAX,
            (_, [size, ..]) => size.small_value(),
            _ => max - min + 1,
        }
    }

    #[inline(always)]
    pub fn contains(self, value: i64) -> bool {
        let ((min, max), holes) = (self.bounds(), self.get(Field::Holes));
        if value < min || value > max {
            return false;
        }
        match holes.as_small() {
            Some(mask) => mask >> (value - min) & 1 == 1,
            None => holes == Cell::NIL || ranges_contain(holes, value),
        }
    }
}

fn ranges_contain(holes: Cell, value: i64) -> bool {
    let ends = holes.arguments().get(1..).unwrap_or_default();
    let below = ends.partition_point(|end| end.small_value() < value);
    below % 2 == 1 || ends.get(below) == Some(&Cell::small(value))
}

impl Solver<'_> {
    /// The state of a dereferenced variable, which gets one if need be.
    #[inline(always)]
    pub fn state(&mut self, variable: Cell) -> Step<State> {
        match State::of(variable) {
            Some(state) => Ok(state),
            None => self.new_state(variable),
        }
    }

    fn new_state(&mut self, variable: Cell) -> Step<State> {
        self.m.reserve(16)?;
        let nil = Cell::NIL;
        let fields = [Cell::small(INF), Cell::small(SUP), nil, nil, nil, nil, variable];
        let attribute = self.m.new_compound(known::FD, &fields);
        self.m.expect_unbound(variable)?;
        set_attribute(self.m, variable, Cell::atom(known::CLPFD), Some(attribute));
        State::of_attribute(attribute).ok_or(Stop::Fail)
    }

    /// The exact value of a term that is not a variable.
    pub fn integer(&mut self, term: Cell) -> Step<IBig> {
        match term.view() {
            View::Small(value) => Ok(value.into()),
            View::Big(big) => Ok(big.value()),
            _ => Err(self.m.expected("integer", term).into()),
        }
    }

    pub fn new_integer(&mut self, value: &IBig) -> Step<Cell> {
        self.m.reserve(value.as_sign_words().1.len() + 1)?;
        Ok(self.m.new_big(value))
    }

    /// Gives a term the value `integer`, of any size.
    #[inline]
    pub fn fix(&mut self, term: Cell, integer: Cell) -> Step {
        let term = term.deref();
        if !term.is_var() {
            return require(self.m.unify(term, integer));
        }
        let Some(state) = State::of(term) else { return require(self.m.unify(term, integer)) };
        require(state.admits(integer))?;
        self.settle(term, state, integer);
        Ok(())
    }

    #[inline]
    fn settle(&mut self, variable: Cell, state: State, integer: Cell) {
        bind(self.m, variable, integer);
        self.got_value(state, integer);
    }

    #[inline(always)]
    pub fn at_least(&mut self, term: Cell, low: i64) -> Step {
        self.within(term, low, SUP)
    }

    #[inline(always)]
    pub fn at_most(&mut self, term: Cell, high: i64) -> Step {
        self.within(term, INF, high)
    }

    /// Keeps a term between two bounds.
    pub fn within(&mut self, term: Cell, low: i64, high: i64) -> Step {
        let (term, (low, high)) = (term.deref(), widen(low, high));
        if !term.is_var() {
            let (min, max) = bounds(term);
            return require(low <= max && min <= high);
        }
        let state = self.state(term)?;
        let (min, max) = state.bounds();
        if low <= min && max <= high {
            return Ok(());
        }
        let (low, high, holes) = (low.max(min), high.min(max), state.get(Field::Holes));
        require(low <= high)?;
        if let Some(mask) = holes.as_small() {
            self.set_mask(term, state, low, (mask as u64 >> (low - min)) & ones(high - low))
        } else if holes == Cell::NIL {
            self.set(term, state, (low, high), Cell::NIL);
            Ok(())
        } else {
            self.set_domain(term, state, &state.domain().intersection(&Domain::range(low, high)))
        }
    }

    /// Takes an ordinary integer out of the domain of a term.
    #[inline(always)]
    pub fn remove(&mut self, term: Cell, value: i64) -> Step {
        let term = term.deref();
        if !term.is_var() {
            return require(term != Cell::small(value));
        }
        let state = self.state(term)?;
        if state.contains(value) { self.remove_member(term, state, value) } else { Ok(()) }
    }

    fn remove_member(&mut self, variable: Cell, state: State, value: i64) -> Step {
        let (min, max) = state.bounds();
        if fits_mask((min, max)) {
            let mask = state.get(Field::Holes).as_small().map_or(ones(max - min), |m| m as u64);
            return self.set_mask(variable, state, min, mask & !(1 << (value - min)));
        }
        let mut rest = state.domain();
        let index = rest.0.partition_point(|range| range.1 < value);
        match rest.0[index] {
            (low, high) if low == high => _ = rest.0.remove(index),
            (low, _) if low == value => rest.0[index].0 += 1,
            (_, high) if high == value => rest.0[index].1 -= 1,
            (low, _) => {
                rest.0[index].0 = value + 1;
                rest.0.insert(index, (low, value - 1));
            }
        }
        self.set_domain(variable, state, &rest)
    }

    /// Keeps a term within a domain.
    pub fn restrict(&mut self, term: Cell, allowed: &Domain) -> Step {
        if let [(low, high)] = allowed.0[..] {
            return self.within(term, low, high);
        }
        let (term, old) = (term.deref(), domain(term));
        let new = old.intersection(allowed);
        if !term.is_var() || new == old {
            return require(!new.is_empty());
        }
        let state = self.state(term)?;
        self.set_domain(term, state, &new)
    }

    fn set_domain(&mut self, variable: Cell, state: State, new: &Domain) -> Step {
        let (Some(&(min, _)), Some(&(_, max))) = (new.0.first(), new.0.last()) else {
            return Err(Stop::Fail);
        };
        let holes = if new.0.len() == 1 {
            Cell::NIL
        } else if fits_mask((min, max)) {
            let bits = new.ranges().map(|(low, high)| ones(high - low) << (low - min));
            Cell::small(bits.sum::<u64>() as i64)
        } else {
            self.m.reserve(2 * new.0.len() + 2)?;
            let size = new.size().min(SUP);
            let mut cells = SmallVec::<[Cell; 64]>::with_capacity(2 * new.0.len() + 1);
            cells.push(Cell::small(size));
            for (low, high) in new.ranges() {
                cells.push(Cell::small(low));
                cells.push(Cell::small(high));
            }
            self.m.new_compound(known::FD_RANGES, &cells)
        };
        self.set(variable, state, (min, max), holes);
        Ok(())
    }

    #[inline(always)]
    fn set_mask(&mut self, variable: Cell, state: State, base: i64, mask: u64) -> Step {
        require(mask != 0)?;
        let (first, last) = (mask.trailing_zeros(), mask.ilog2());
        let mask = mask >> first;
        let holes = if mask & (mask + 1) == 0 { Cell::NIL } else { Cell::small(mask as i64) };
        self.set(variable, state, (base + i64::from(first), base + i64::from(last)), holes);
        Ok(())
    }

    /// Stores a smaller domain that is not empty, and wakes what watches for that.
    #[inline(always)]
    fn set(&mut self, variable: Cell, state: State, (min, max): Range, holes: Cell) {
        if min == max {
            return self.settle(variable, state, Cell::small(min));
        }
        let has_new_bound = state.bounds() != (min, max);
        state.set(self.m, Field::Min, Cell::small(min));
        state.set(self.m, Field::Max, Cell::small(max));
        state.set(self.m, Field::Holes, holes);
        if (min == INF || max == SUP) && !self.may_follow_unbounded() {
            return;
        }
        if has_new_bound {
            self.wake(state.get(Field::OnBounds));
        }
        self.wake(state.get(Field::OnDomain));
    }
}

impl State {
    /// Whether the domain holds an integer of any size.
    #[inline]
    pub fn admits(self, integer: Cell) -> bool {
        // The lower bound of a huge negative integer is `INF`, which only an endless domain holds.
        self.contains(bounds(integer).0)
    }
}
