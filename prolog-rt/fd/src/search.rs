//! One step of labelling: choosing a variable, and taking either branch.

use prolog_rt_core::interface::builtins;
use prolog_rt_core::machine::{Context, Outcome};
use prolog_rt_core::term::{Cell, known};

use super::domain::{INF, SUP};
use super::reflection::degree;
use super::solver::{Step, require, solve};
use super::variable::{bounds, size, value};

builtins! {
    /// Checks that Terms are integers or have finite domains. Variables are those not yet bound.
    ext semidet State "$fd_finite"(In, Bound) => finite;
    /// Variable is the one of Variables that a selection takes first. Rest has no leading integers.
    ext semidet State "$fd_select"(In, In, Any, Bound) => select;
    /// Low..High is the part of the domain of Variable that a branching tries first.
    ext semidet State "$fd_split"(In, In, Int, Int) => split;
    /// Keeps Variable in Low..High.
    ext semidet State "$fd_enter"(Any, In, In) => enter;
    /// Keeps Variable out of Low..High, and the cost below the best if given `Cost-Best`.
    ext semidet State "$fd_avoid"(Any, In, In, Any) => avoid;
}

// The numbers that the library gives to the options of `labeling/2`.
const LEFTMOST: Cell = Cell::small(0);
const FIRST_FAIL: Cell = Cell::small(1);
const MOST_CONSTRAINED: Cell = Cell::small(2);
const LOWEST: Cell = Cell::small(3);
const DOWN: i64 = 1;
const BISECT: i64 = 2;

fn finite(m: &mut Context, [terms, variables]: [Cell; 2]) -> Outcome {
    let mut terms = m.expect_list(terms)?;
    for &term in terms.iter().filter(|term| !term.is_integer()) {
        if size(term) == i64::MAX || !term.is_var() {
            return Err(m.expected("integer", term));
        }
    }
    terms.retain(|term| term.is_var());
    m.unify_list(variables, &terms, Cell::NIL)
}

fn select(m: &mut Context, [selection, mut list, variable, rest]: [Cell; 4]) -> Outcome {
    // No list with a variable is longer, unless it is cyclic.
    let mut most = m.usage().heap / size_of::<[Cell; 2]>();
    let mut chosen = loop {
        let Some((first, more)) = list.as_cons().filter(|_| most > 0) else { return Ok(false) };
        most -= 1;
        if first.deref().is_var() {
            break first.deref();
        }
        list = more;
    };
    if selection != LEFTMOST {
        let rank = |variable| match selection {
            FIRST_FAIL | MOST_CONSTRAINED => size(variable),
            LOWEST => bounds(variable).0,
            _ => -bounds(variable).1,
        };
        let (mut best, mut best_degree) = (rank(chosen), None);
        for other in list.list_items().skip(1).take(most).filter(|other| other.is_var()) {
            if selection == FIRST_FAIL && best == 2 {
                break;
            }
            let own = rank(other);
            if own < best {
                (chosen, best, best_degree) = (other, own, None);
            } else if own == best && selection == MOST_CONSTRAINED {
                let own_degree = degree(other);
                if own_degree > *best_degree.get_or_insert_with(|| degree(chosen)) {
                    (chosen, best_degree) = (other, Some(own_degree));
                }
            }
        }
    }
    Ok(m.unify(variable, chosen) && m.unify(rest, list))
}

fn split(m: &mut Context, [branching, variable, low, high]: [Cell; 4]) -> Outcome {
    let (min, max) = bounds(variable);
    if min == INF || max == SUP {
        return Err(m.expected("integer", variable));
    }
    let middle = ((min + max) / 2).min(max - 1);
    let first = match branching.small_value() {
        0 => (min, min),
        DOWN => (max, max),
        BISECT => (min, middle),
        _ => (middle + 1, max),
    };
    Ok(m.unify_constant(low, Cell::small(first.0)) && m.unify_constant(high, Cell::small(first.1)))
}

fn enter(m: &mut Context, [variable, low, high]: [Cell; 3]) -> Outcome {
    solve(m, |solver| solver.within(variable, low.small_value(), high.small_value()))
}

fn avoid(m: &mut Context, [variable, low, high, record]: [Cell; 4]) -> Outcome {
    solve(m, |solver| -> Step {
        let (low, high) = (low.small_value(), high.small_value());
        let rest = if low == bounds(variable).0 { (high + 1, SUP) } else { (INF, low - 1) };
        require(variable.is_var())?;
        solver.within(variable, rest.0, rest.1)?;
        match record.args_of(known::MINUS).and_then(|[cost, best]| Some((cost, value(best)?))) {
            Some((cost, best)) => solver.at_most(cost, best - 1),
            None => Ok(()),
        }
    })
}
