//! From arithmetic expressions to sums of variables, with a propagator for each other function.

use dashu_int::IBig;
use prolog_rt_core::machine::{STEPS_BEFORE_CYCLE_CHECK, traverse};
use prolog_rt_core::term::{Cell, known};
use smallvec::{SmallVec, smallvec};

use super::relation::TRUE;
use super::solver::{Solver, Step, Stop};
use super::state::{Field, Kind};
use super::sum::Sum;
use super::variable::{bounds, contains, expect_operand};

/// The truth values of what must hold for an expression to have a value, such as that no divisor
/// is zero. Without a list, those conditions are enforced.
pub(super) type Conditions<'a> = Option<&'a mut Vec<Cell>>;

#[derive(Clone, Copy)]
enum Operation {
    Add,
    Subtract,
    Negate,
    Complement,
    ExactQuotient,
    Function(Kind),
}

enum Task {
    Read(Cell),
    Apply(Operation),
}

impl Solver<'_> {
    /// Counts the steps of a walk over `root`, and ends it if the term is cyclic.
    pub fn count_step(&mut self, steps: &mut usize, root: Cell) -> Step {
        *steps += 1;
        if *steps == STEPS_BEFORE_CYCLE_CHECK && traverse::is_cyclic(self.m, root) {
            return Err(self.m.representation_error("acyclic_term").into());
        }
        if steps.is_multiple_of(STEPS_BEFORE_CYCLE_CHECK) {
            self.m.reserve(*steps)?;
            self.spend(STEPS_BEFORE_CYCLE_CHECK)?;
        }
        Ok(())
    }

    /// Reads an expression. If it is not linear at the top, its value goes straight into `result`.
    pub fn read(
        &mut self,
        root: Cell,
        result: Option<Cell>,
        conditions: &mut Conditions,
    ) -> Step<Sum> {
        let root = root.deref();
        if root.is_var() || root.is_integer() {
            return Ok(Sum::of(root));
        }
        let mut tasks: SmallVec<[Task; 16]> = smallvec![Task::Read(root)];
        let (mut sums, mut steps) = (SmallVec::<[Sum; 4]>::new(), 0);
        while let Some(task) = tasks.pop() {
            self.count_step(&mut steps, root)?;
            let sum = match task {
                Task::Read(term) if term.is_var() || term.is_integer() => Sum::of(term),
                Task::Read(term) => match self.operation(term)? {
                    Some(operation) => {
                        tasks.push(Task::Apply(operation));
                        tasks.extend(term.arguments().iter().rev().map(|a| Task::Read(a.deref())));
                        continue;
                    }
                    None => Sum::of(expect_operand(self.m, term.arguments()[0])?),
                },
                Task::Apply(operation) => {
                    let mut operand = || sums.pop().unwrap_or_default();
                    let right = operand();
                    match operation {
                        Operation::Add => operand().plus(right),
                        Operation::Subtract => operand().minus(right),
                        Operation::Negate => right.negated(),
                        Operation::Complement => Sum::constant(-1).minus(right),
                        Operation::ExactQuotient => {
                            self.exact_quotient(operand(), right, conditions)?
                        }
                        Operation::Function(kind) => {
                            let left = (!kind.is_unary()).then(operand);
                            let result = result.filter(|_| tasks.is_empty());
                            self.apply(kind, left, right, result, conditions)?
                        }
                    }
                }
            };
            sums.push(sum);
        }
        sums.pop().ok_or(Stop::Fail)
    }

    /// What a term does with its arguments: nothing, if it only marks one as an integer.
    fn operation(&mut self, term: Cell) -> Step<Option<Operation>> {
        let operation = term.as_compound().and_then(|term| match (term.name(), term.arity()) {
            (known::PLUS, 2) => Some(Some(Operation::Add)),
            (known::MINUS, 2) => Some(Some(Operation::Subtract)),
            (known::MINUS, 1) => Some(Some(Operation::Negate)),
            (known::STAR, 2) => Some(Some(Operation::Function(Kind::Times))),
            (name, arity) => match (&*self.m.text(name), arity) {
                ("#" | "?", 1) => Some(None),
                ("\\", 1) => Some(Some(Operation::Complement)),
                ("rdiv", 2) => Some(Some(Operation::ExactQuotient)),
                (name, _) => Kind::named(name)
                    .filter(|kind| kind.is_function() && arity == 2 - usize::from(kind.is_unary()))
                    .map(|kind| Some(Operation::Function(kind))),
            },
        });
        operation.ok_or_else(|| self.m.domain_error("clpfd_expression", term).into())
    }

    pub fn product(&mut self, left: Sum, right: Sum) -> Step<Sum> {
        self.apply(Kind::Times, Some(left), right, None, &mut None)
    }

    fn apply(
        &mut self,
        mut kind: Kind,
        mut left: Option<Sum>,
        mut right: Sum,
        result: Option<Cell>,
        conditions: &mut Conditions,
    ) -> Step<Sum> {
        if let (Kind::Times, Some(left)) = (kind, &mut left) {
            if left.terms.is_empty() && right.scale(left.constant) {
                return Ok(right);
            } else if right.terms.is_empty() && left.scale(right.constant) {
                return Ok(std::mem::take(left));
            }
        }
        let left = left.map(|left| self.operand(left)).transpose()?;
        let right = self.operand(right)?;
        let mut right = self.make_defined(kind, left, right, conditions)?.deref();
        let left = left.unwrap_or(right).deref();
        if !left.is_var() && !right.is_var() {
            return Ok(Sum::of(self.evaluate(kind, left, right)?));
        }
        if kind == Kind::Times && left == right {
            (kind, right) = (Kind::Power, Cell::small(2));
        }
        let result = result.unwrap_or_else(|| self.m.new_var());
        let event = if kind == Kind::Times { Field::OnBounds } else { Field::OnDomain };
        self.post(kind, &[result, left, right], event)?;
        Ok(Sum::of(result))
    }

    /// Returns a last operand for which the function has a value: `right`, whenever it has one.
    fn make_defined(
        &mut self,
        kind: Kind,
        left: Option<Cell>,
        right: Cell,
        conditions: &mut Conditions,
    ) -> Step<Cell> {
        let least = i64::from(matches!(kind, Kind::HighestBit | Kind::LowestBit));
        let (relation, sum) = match (kind, left) {
            (Kind::Quotient | Kind::Floor | Kind::Modulo | Kind::Remainder, _)
                if contains(right, 0) =>
            {
                (Kind::NonZero, Sum::of(right))
            }
            (Kind::HighestBit | Kind::LowestBit | Kind::BitCount, _) if bounds(right).0 < least => {
                (Kind::NonPositive, Sum::constant(least).minus(Sum::of(right)))
            }
            (Kind::Power, Some(base)) if bounds(right).0 < 0 => {
                // Only 1 and -1 have whole negative powers.
                let mut cases = Sum::constant(1);
                for unit in [1, -1].into_iter().filter(|&unit| contains(base, unit)) {
                    let is_unit =
                        self.truth_of(Kind::Zero, Sum::of(base).minus(Sum::constant(unit)))?;
                    cases = cases.minus(Sum::of(is_unit));
                }
                if cases.terms.is_empty() && cases.constant == 1 {
                    (Kind::NonPositive, Sum::of(right).negated())
                } else {
                    let is_natural = self.truth_of(Kind::NonPositive, Sum::of(right).negated())?;
                    (Kind::NonPositive, cases.minus(Sum::of(is_natural)))
                }
            }
            _ => return Ok(right),
        };
        let holds = self.condition(relation, sum, conditions)?;
        if holds == TRUE {
            return Ok(right);
        }
        // Every one of these functions has a value at 1.
        let kept = if relation == Kind::NonZero {
            Sum::of(right)
        } else {
            self.product(Sum::of(right), Sum::of(holds))?
        };
        self.operand(kept.plus(Sum::constant(1)).minus(Sum::of(holds)))
    }

    fn condition(&mut self, relation: Kind, sum: Sum, conditions: &mut Conditions) -> Step<Cell> {
        let Some(conditions) = conditions else {
            return self.relate(relation, sum, TRUE).map(|()| TRUE);
        };
        let holds = self.truth_of(relation, sum)?;
        conditions.push(holds);
        Ok(holds)
    }

    fn exact_quotient(&mut self, left: Sum, right: Sum, conditions: &mut Conditions) -> Step<Sum> {
        let (left, right) = (self.operand(left)?, self.operand(right)?);
        let rest =
            self.apply(Kind::Remainder, Some(Sum::of(left)), Sum::of(right), None, conditions)?;
        self.condition(Kind::Zero, rest, conditions)?;
        self.apply(Kind::Quotient, Some(Sum::of(left)), Sum::of(right), None, conditions)
    }

    /// A variable or an integer that equals a sum.
    fn operand(&mut self, sum: Sum) -> Step<Cell> {
        match sum.terms[..] {
            [] => Ok(Cell::small(sum.constant)),
            [(1, operand)] if sum.constant == 0 => Ok(operand.deref()),
            _ if sum.terms.iter().all(|term| !term.1.deref().is_var()) => {
                let mut total = IBig::from(sum.constant);
                for &(factor, integer) in &sum.terms {
                    total += self.integer(integer)? * factor;
                }
                self.new_integer(&total)
            }
            _ => {
                let total = self.m.new_var();
                self.state(total)?;
                self.relate(Kind::Zero, sum.minus(Sum::of(total)), TRUE)?;
                Ok(total.deref())
            }
        }
    }
}
