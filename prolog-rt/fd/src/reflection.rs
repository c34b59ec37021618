//! Showing the domain and the constraints of a variable.

use prolog_rt_core::interface::builtins;
use prolog_rt_core::machine::{Context, Fallible, Outcome};
use prolog_rt_core::term::{Cell, known};

use super::domain::{Domain, INF, SUP};
use super::linear::member_set;
use super::state::{Field, Kind, Propagator, State, Status, items};
use super::variable::{bounds, domain, expect_operand, size, value};

builtins! {
    /// Term has these bounds and this many values. Each may be `inf` or `sup`.
    ext semidet State "$fd_extent"(In, Ground, Ground, Ground) => extent;
    /// Term has this domain, written as for `in/2`.
    ext semidet State "$fd_domain"(In, Ground) => written_domain;
    /// So many constraints wait on Term.
    ext semidet State "$fd_degree"(In, Int) => count_constraints;
    /// Retires the constraints on Variable, and lists them as `Name-Arguments`.
    ext semidet State "$fd_withdraw"(In, Bound) => withdraw;
}

fn bound_term(m: &mut Context, bound: i64) -> Cell {
    match bound {
        INF => m.atom("inf"),
        SUP => m.atom("sup"),
        _ => Cell::small(bound),
    }
}

fn extent(m: &mut Context, [term, low, high, count]: [Cell; 4]) -> Outcome {
    expect_operand(m, term)?;
    let (min, max) = bounds(term);
    let ends = [min, max].map(|end| if term.is_var() { bound_term(m, end) } else { term });
    let values = if size(term) == i64::MAX {
        m.atom("sup")
    } else {
        m.new_int(if term.is_var() { domain(term).size() } else { 1 })
    };
    Ok(m.unify(low, ends[0]) && m.unify(high, ends[1]) && m.unify(count, values))
}

fn written_domain(m: &mut Context, [term, written]: [Cell; 2]) -> Outcome {
    expect_operand(m, term)?;
    let own =
        if term.is_var() { write_domain(m, &domain(term))? } else { m.new_named("..", &[term; 2]) };
    Ok(m.unify(written, own))
}

fn write_domain(m: &mut Context, values: &Domain) -> Fallible<Cell> {
    m.reserve(6 * values.0.len())?;
    let mut union = None;
    for (low, high) in values.ranges() {
        let ends = [low, high].map(|end| bound_term(m, end));
        let part = if low == high { ends[0] } else { m.new_named("..", &ends) };
        union = Some(union.map_or(part, |earlier| m.new_named("\\/", &[earlier, part])));
    }
    Ok(union.unwrap_or_else(|| m.new_named("..", &[1, 0].map(Cell::small))))
}

/// What watches a variable and may still narrow it, newest first.
fn watchers(variable: Cell) -> impl Iterator<Item = Cell> {
    let lists = State::of(variable).map(|state| Field::EVENTS.map(|event| state.get(event)));
    lists.into_iter().flatten().flat_map(items).filter(|&watcher| {
        match watcher.args_of(known::DIFFERS) {
            Some([other, _, _]) => value(other).is_none(),
            None => Propagator::of(watcher).is_some_and(|p| !p.is(Status::Retired)),
        }
    })
}

pub(super) fn degree(variable: Cell) -> usize {
    watchers(variable).count()
}

fn count_constraints(m: &mut Context, [term, count]: [Cell; 2]) -> Outcome {
    expect_operand(m, term)?;
    Ok(m.unify_constant(count, Cell::small(degree(term) as i64)))
}

fn withdraw(m: &mut Context, [variable, constraints]: [Cell; 2]) -> Outcome {
    let mut found = Vec::new();
    for watcher in watchers(variable) {
        let (name, arguments) = if let Some(propagator) = Propagator::of(watcher) {
            propagator.retire(m);
            let mut arguments: Vec<Cell> = propagator.args_from(0).collect();
            if propagator.kind() == Kind::Member {
                arguments.splice(2.., [write_domain(m, &member_set(propagator))?]);
            } else if propagator.kind() == Kind::Table {
                let rows: Vec<Cell> = items(arguments[0]).collect();
                m.reserve(2 * rows.len())?;
                arguments[0] = m.new_list(&rows);
            }
            (propagator.kind().name(), arguments)
        } else if let &[other, offset, is_left] = watcher.arguments()
            && (is_left == Cell::small(1) || !other.deref().is_var())
        {
            ("differs", vec![variable, other, offset])
        } else {
            continue;
        };
        m.reserve(2 * arguments.len() + 3)?;
        let pair = [m.atom(name), m.new_list(&arguments)];
        found.push(m.new_compound(known::MINUS, &pair));
    }
    m.unify_list(constraints, &found, Cell::NIL)
}
