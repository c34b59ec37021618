//! The built-ins through which the library posts constraints.

use prolog_rt_core::interface::builtins;
use prolog_rt_core::machine::{Context, Outcome};
use prolog_rt_core::term::{Cell, known};

use super::domain::Domain;
use super::relation::{Relation, TRUE};
use super::solver::{Solver, Step, Stop, require, solve};
use super::state::{Field, Kind, Propagator, new_chain};
use super::sum::Sum;
use super::variable::{expect_operand, value};

builtins! {
    /// Posts `Left #= Right`.
    ext semidet State "$fd_equal"(Any, Any) => equal;
    /// Posts `Left #\= Right`.
    ext semidet State "$fd_unequal"(Any, Any) => |m, sides| compare(m, Relation::Unequal, sides);
    /// Posts `Left #< Right`.
    ext semidet State "$fd_less"(Any, Any) => |m, sides| compare(m, Relation::Less, sides);
    /// Posts `Left #=< Right`.
    ext semidet State "$fd_at_most"(Any, Any) => |m, sides| compare(m, Relation::AtMost, sides);
    /// Posts a formula of relations and connectives.
    ext semidet State "$fd_formula"(Any) => |m, [root]: [Cell; 1]| solve(m, |s| s.formula(root));
    /// Keeps each of Terms in Domain.
    ext semidet State "$fd_ins"(Any, In) => ins;
    /// Posts that the sum of Terms stands in Relation to Expression.
    ext semidet State "$fd_sum"(Any, In, Any) => |m, [terms, relation, total]: [Cell; 3]| {
        weighted_sum(m, None, [terms, relation, total])
    };
    /// Posts that the sum of Factors times Terms stands in Relation to Expression.
    ext semidet State "$fd_scalar_product"(In, Any, In, Any) => scalar_product;
    /// Posts the global constraint Name on a list of variables and integers.
    ext semidet State "$fd_global"(In, Any) => global;
    /// Posts that each of Tuples is one of Rows.
    ext semidet State "$fd_tuples"(Any, In) => tuples;
    /// Propagates that the variable with this attribute has been bound to Other.
    ext semidet State "$fd_unified"(Any, Any) => unified;
}

/// How deep [`quick_value`] looks, which bounds its recursion.
const QUICK_DEPTH: u32 = 4;

/// The value of a short expression of small integers, without setting up the solver.
fn quick_value(term: Cell, depth: u32) -> Option<i64> {
    let term = term.deref();
    term.as_small().or_else(|| {
        let term = term.as_compound().filter(|term| term.arity() == 2 && depth > 0)?;
        let operation = match term.name() {
            known::PLUS => i64::checked_add,
            known::MINUS => i64::checked_sub,
            known::STAR => i64::checked_mul,
            _ => return None,
        };
        operation(quick_value(term.arg(0), depth - 1)?, quick_value(term.arg(1), depth - 1)?)
    })
}

fn equal(m: &mut Context, [left, right]: [Cell; 2]) -> Outcome {
    for (result, expression) in [(left, right), (right, left)] {
        if result.is_plain_var()
            && let Some(value) = quick_value(expression, QUICK_DEPTH)
        {
            let value = m.new_int(value);
            return Ok(m.unify(result, value));
        }
    }
    compare(m, Relation::Equal, [left, right])
}

fn compare(m: &mut Context, relation: Relation, [left, right]: [Cell; 2]) -> Outcome {
    let known = quick_value(left, QUICK_DEPTH)
        .and_then(|left| Some(left.cmp(&quick_value(right, QUICK_DEPTH)?)));
    match (relation, known) {
        (Relation::Equal, Some(order)) => Ok(order.is_eq()),
        (Relation::Unequal, Some(order)) => Ok(order.is_ne()),
        (Relation::Less, Some(order)) => Ok(order.is_lt()),
        (Relation::AtMost, Some(order)) => Ok(order.is_le()),
        _ => solve(m, |solver| solver.compare(relation, left, right, TRUE)),
    }
}

fn ins(m: &mut Context, [terms, set]: [Cell; 2]) -> Outcome {
    let terms = m.expect_list(terms)?;
    solve(m, |solver| solver.membership(&terms, set, TRUE))
}

fn scalar_product(m: &mut Context, [factors, terms, relation, total]: [Cell; 4]) -> Outcome {
    weighted_sum(m, Some(factors), [terms, relation, total])
}

fn weighted_sum(
    m: &mut Context,
    factors: Option<Cell>,
    [terms, relation, total]: [Cell; 3],
) -> Outcome {
    let name = m.expect_atom(relation)?;
    let Some(relation) = Relation::named(&m.text(name)) else {
        return Err(m.domain_error("scalar_product_relation", relation));
    };
    solve(m, |solver| {
        let terms = solver.operands(terms)?;
        let factors = match factors {
            Some(factors) => solver.integers(factors)?,
            None => vec![Cell::small(1); terms.len()],
        };
        if factors.len() != terms.len() {
            return Err(Stop::Fail);
        }
        let mut sum = Sum::default();
        for (&factor, &term) in factors.iter().zip(&terms) {
            sum = sum.plus(solver.product(Sum::of(factor), Sum::of(term))?);
        }
        let (kind, sum) = relation.to_zero(sum, solver.read(total, None, &mut None)?);
        solver.relate(kind, sum, TRUE)
    })
}

fn global(m: &mut Context, [name, terms]: [Cell; 2]) -> Outcome {
    let atom = m.expect_atom(name)?;
    let kind = Kind::named(&m.text(atom));
    solve(m, |solver| match (kind, &solver.operands(terms)?[..]) {
        (Some(Kind::AllDifferent), terms) => solver.post_all_different(terms),
        (Some(kind @ (Kind::AllDistinct | Kind::Circuit)), terms) => {
            if kind == Kind::Circuit {
                terms.iter().try_for_each(|&term| solver.within(term, 1, terms.len() as i64))?;
            } else {
                solver.post_all_different(terms)?;
            }
            solver.post(kind, terms, Field::OnDomain)
        }
        (Some(Kind::Element), terms @ [_, _, ..]) => {
            solver.post(Kind::Element, terms, Field::OnDomain)
        }
        (Some(Kind::Count), terms @ &[_, counted, ..]) => {
            solver.expect_ordinary(counted)?;
            solver.post(Kind::Count, terms, Field::OnDomain)
        }
        (Some(Kind::Cumulative), terms @ &[limit, ..]) => {
            solver.expect_ordinary(limit)?;
            solver.post(Kind::Cumulative, terms, Field::OnBounds)
        }
        _ => Err(solver.m.domain_error("global_constraint", name).into()),
    })
}

fn tuples(m: &mut Context, [tuples, rows]: [Cell; 2]) -> Outcome {
    solve(m, |solver| {
        let mut table = Vec::new();
        for row in solver.m.expect_list(rows)? {
            let entries = solver.integers(row)?;
            solver.m.reserve(entries.len() + 1)?;
            table.push(solver.m.new_compound(known::FD_ROW, &entries));
        }
        // Tuples of one length share their chain of rows.
        let mut shared: Option<(usize, Cell)> = None;
        for tuple in solver.m.expect_list(tuples)? {
            let mut arguments = solver.operands(tuple)?;
            let width = arguments.len();
            if shared.is_none_or(|(other, _)| other != width) {
                let rows: Vec<Cell> =
                    table.iter().copied().filter(|row| row.arguments().len() == width).collect();
                solver.spend(table.len())?;
                shared = Some((width, new_chain(solver.m, &rows, Cell::NIL)?));
            }
            arguments.splice(..0, shared.map(|(_, rows)| rows));
            solver.post(Kind::Table, &arguments, Field::OnDomain)?;
        }
        Ok(())
    })
}

fn unified(m: &mut Context, [attribute, other]: [Cell; 2]) -> Outcome {
    solve(m, |solver| {
        let state = solver.expect_state(attribute)?;
        solver.unified(state, other)
    })
}

impl Solver<'_> {
    fn operands(&mut self, list: Cell) -> Step<Vec<Cell>> {
        let terms = self.m.expect_list(list)?;
        terms.iter().try_for_each(|&term| expect_operand(self.m, term).map(drop))?;
        Ok(terms)
    }

    fn integers(&mut self, list: Cell) -> Step<Vec<Cell>> {
        let terms = self.m.expect_list(list)?;
        terms.iter().try_for_each(|&term| self.m.expect_clamped(term).map(drop))?;
        Ok(terms)
    }

    fn expect_ordinary(&mut self, term: Cell) -> Step {
        self.m.expect_clamped(term)?;
        value(term).map(drop).ok_or_else(|| self.m.representation_error("clpfd_bound").into())
    }

    fn post_all_different(&mut self, terms: &[Cell]) -> Step {
        self.m.reserve(4 * terms.len() + 3)?;
        let (_, watcher) = Propagator::new(self.m, Kind::AllDifferent, terms);
        terms.iter().try_for_each(|&term| self.watch(term, Field::OnValue, watcher))?;
        let mut integers: Vec<Cell> = terms.iter().copied().filter(|x| x.is_integer()).collect();
        integers.sort_unstable_by(|&one, &other| self.m.compare(one, other));
        require(integers.windows(2).all(|pair| !self.m.identical(pair[0], pair[1])))?;
        // A huge integer is looked for when a variable gets one.
        let taken = integers.into_iter().filter_map(value).map(|value| (value, value));
        let free = Domain::union_of(taken).complement();
        terms.iter().filter(|term| term.is_var()).try_for_each(|&variable| {
            self.spend(free.0.len())?;
            self.restrict(variable, &free)
        })
    }
}
