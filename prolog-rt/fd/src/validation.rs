//! Checking a state that comes from a program, which may have made it up.
//!
//! No variable is followed, since the solver follows none where it expects a number or a link.

use prolog_rt_core::machine::{Context, Fallible};
use prolog_rt_core::term::{Atom, Cell, known};

use super::domain::{Domain, Range, SUP, is_ordinary, widen};
use super::solver::{Solver, Step, Stop, require, solve};
use super::state::{Field, Kind, Propagator, State};
use super::sum::MAX_FACTOR;
use super::variable::fits_mask;

/// Refuses an attribute that the solver would take for a state of its own, but could not have made.
#[inline]
pub fn check_attribute(m: &mut Context, module: Cell, value: Cell) -> Fallible<()> {
    if module == Cell::atom(known::CLPFD) && State::of_attribute(value).is_some() {
        solve(m, |solver| solver.expect_state(value).map(drop))?;
    }
    Ok(())
}

impl Solver<'_> {
    /// The state that a dereferenced attribute is.
    pub fn expect_state(&mut self, attribute: Cell) -> Step<State> {
        match self.check_state(attribute) {
            Err(Stop::Fail) => Err(self.m.expected("clpfd_attribute", attribute).into()),
            result => result,
        }
    }

    fn check_state(&mut self, attribute: Cell) -> Step<State> {
        let state = State::of_attribute(attribute).ok_or(Stop::Fail)?;
        require(self.m.is_on_heap(attribute) && has_valid_domain(state))?;
        for event in Field::EVENTS {
            self.check_chain(state.get(event), &Solver::check_watcher)?;
        }
        Ok(state)
    }

    fn check_chain(&mut self, mut chain: Cell, check: &dyn Fn(&mut Self, Cell) -> Step) -> Step {
        let (mut length, mut landmark) = (0_usize, chain);
        while let Some([item, rest]) = chain.args_of(known::FD_LINK) {
            self.spend(item.arguments().len())?;
            check(self, item)?;
            // Meeting an earlier link again shows a cycle.
            require(rest != landmark)?;
            (chain, length) = (rest, length + 1);
            if length.is_power_of_two() {
                landmark = chain;
            }
        }
        require(chain == Cell::NIL)
    }

    fn check_watcher(&mut self, watcher: Cell) -> Step {
        if let Some([_, offset, _]) = watcher.args_of(known::DIFFERS) {
            return require(is_number(offset));
        }
        require(Propagator::of(watcher).is_some() && self.m.is_on_heap(watcher))?;
        let [status, kind, arguments @ ..] = watcher.arguments() else { return Err(Stop::Fail) };
        let kind = kind.as_small().and_then(Kind::numbered).ok_or(Stop::Fail)?;
        require(status.is_small())?;
        require(match (kind, arguments) {
            (Kind::Zero | Kind::NonZero | Kind::NonPositive, [_, constant, terms @ ..]) => {
                let is_factor = |factor: i64| (1..MAX_FACTOR).contains(&factor.abs());
                is_number(*constant)
                    && terms.chunks(2).all(|term| matches!(term, [factor, _] if factor.as_small().is_some_and(is_factor)))
            }
            (Kind::Is, [_, _, number])
            | (Kind::Count, [_, number, ..])
            | (Kind::Cumulative, [number, ..]) => is_number(*number),
            (Kind::Member, [_, _, ends @ ..]) => domain_of_ends(ends).is_some(),
            (Kind::Table, [rows, tuple @ ..]) => {
                return self.check_chain(*rows, &|_, row| {
                    require(arguments_named(&row, known::FD_ROW).is_some_and(|entries| {
                        entries.len() == tuple.len() && entries.iter().all(|it| it.is_integer())
                    }))
                });
            }
            (Kind::AllDifferent | Kind::AllDistinct | Kind::Circuit, _)
            | (Kind::Element, [_, _, ..]) => true,
            _ => kind.is_function() && arguments.len() == 3,
        })
    }
}

fn has_valid_domain(state: State) -> bool {
    let (min, max) = state.bounds();
    let are_small = state.get(Field::Min).is_small() && state.get(Field::Max).is_small();
    are_small
        && min < max
        && widen(min, max) == (min, max)
        && are_holes(state.get(Field::Holes), (min, max))
}

fn are_holes(holes: Cell, (min, max): Range) -> bool {
    match (holes.as_small(), arguments_named(&holes, known::FD_RANGES)) {
        _ if holes == Cell::NIL => true,
        (Some(mask), _) => fits_mask((min, max)) && mask & 1 == 1 && mask >> (max - min) == 1,
        (_, Some([size, ends @ ..])) => {
            !fits_mask((min, max))
                && ends.first() == Some(&Cell::small(min))
                && ends.last() == Some(&Cell::small(max))
                && domain_of_ends(ends).is_some_and(|all| *size == Cell::small(all.size().min(SUP)))
        }
        _ => false,
    }
}

/// The domain whose ranges have just these ends.
fn domain_of_ends(ends: &[Cell]) -> Option<Domain> {
    let ranges =
        ends.chunks(2).map(|range| Some((range[0].as_small()?, range.get(1)?.as_small()?)));
    let given = Domain(ranges.collect::<Option<_>>()?);
    (given == Domain::union_of(given.ranges())).then_some(given)
}

fn arguments_named(term: &Cell, name: Atom) -> Option<&[Cell]> {
    term.as_compound().filter(|term| term.name() == name).map(|_| term.arguments())
}

fn is_number(term: Cell) -> bool {
    term.as_small().is_some_and(is_ordinary)
}
