//! Posting a relation between a sum and zero, in the cheapest form that it has.

use prolog_rt_core::arith::inline::euclid;
use prolog_rt_core::term::Cell;
use smallvec::{SmallVec, smallvec};

use super::solver::{Solver, Step, require};
use super::state::{Field, Kind};
use super::sum::Sum;

pub(super) const TRUE: Cell = Cell::small(1);
pub(super) const FALSE: Cell = Cell::small(0);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Relation {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

impl Relation {
    pub fn named(name: &str) -> Option<Relation> {
        Some(match name {
            "#=" => Relation::Equal,
            "#\\=" => Relation::Unequal,
            "#<" => Relation::Less,
            "#=<" => Relation::AtMost,
            "#>" => Relation::Greater,
            "#>=" => Relation::AtLeast,
            _ => return None,
        })
    }

    /// The same as a relation between one sum and zero.
    pub fn to_zero(self, left: Sum, right: Sum) -> (Kind, Sum) {
        match self {
            Relation::Equal => (Kind::Zero, left.minus(right)),
            Relation::Unequal => (Kind::NonZero, left.minus(right)),
            Relation::AtMost => (Kind::NonPositive, left.minus(right)),
            Relation::AtLeast => (Kind::NonPositive, right.minus(left)),
            Relation::Less => (Kind::NonPositive, left.minus(right).plus(Sum::constant(1))),
            Relation::Greater => (Kind::NonPositive, right.minus(left).plus(Sum::constant(1))),
        }
    }
}

impl Solver<'_> {
    pub fn new_truth(&mut self) -> Step<Cell> {
        let truth = self.m.new_var();
        self.within(truth, 0, 1)?;
        Ok(truth.deref())
    }

    pub fn truth_of(&mut self, relation: Kind, sum: Sum) -> Step<Cell> {
        let truth = self.new_truth()?;
        self.relate(relation, sum, truth)?;
        Ok(truth.deref())
    }

    /// Posts that `truth` tells whether a sum stands in a relation to zero.
    pub fn relate(&mut self, relation: Kind, mut sum: Sum, truth: Cell) -> Step {
        sum.simplify();
        let divisor =
            sum.terms.iter().map(|term| term.0.unsigned_abs()).reduce(euclid).unwrap_or(0) as i64;
        if divisor == 0 || relation != Kind::NonPositive && sum.constant % divisor != 0 {
            let holds = match relation {
                Kind::NonPositive => sum.constant <= 0,
                _ => (sum.constant == 0) == (relation == Kind::Zero),
            };
            return self.fix(truth, Cell::small(holds.into()));
        }
        if divisor > 1 {
            sum.terms.iter_mut().for_each(|term| term.0 /= divisor);
            sum.constant = -(-sum.constant).div_euclid(divisor);
        }
        let (truth, constant) = (truth.deref(), sum.constant);
        let relation = match (relation, truth) {
            (Kind::Zero, FALSE) => return self.relate(Kind::NonZero, sum, TRUE),
            (Kind::NonZero, FALSE) => return self.relate(Kind::Zero, sum, TRUE),
            (Kind::NonPositive, FALSE) => {
                return self.relate(relation, Sum::constant(1).minus(sum), TRUE);
            }
            _ => relation,
        };
        let are_variables = sum.terms.iter().all(|term| term.1.is_var());
        match (relation, truth, &sum.terms[..]) {
            _ if !are_variables => {}
            (Kind::Zero, TRUE, &[(sign, x)]) => return self.fix(x, Cell::small(-constant * sign)),
            (Kind::Zero, _, &[(sign, x)]) => {
                return self.post(
                    Kind::Is,
                    &[truth, x, Cell::small(-constant * sign)],
                    Field::OnDomain,
                );
            }
            (Kind::NonZero, TRUE, &[(sign, x)]) => return self.remove(x, -constant * sign),
            (Kind::NonPositive, TRUE, &[(1, x)]) => return self.at_most(x, -constant),
            (Kind::NonPositive, TRUE, &[(_, x)]) => return self.at_least(x, constant),
            (Kind::Zero, TRUE, &[(a, x), (b, y)]) if a == -b && constant == 0 => {
                self.state(x)?;
                return require(self.m.unify(x, y));
            }
            (Kind::NonZero, TRUE, &[(a, x), (b, y)]) if a == -b && x != y => {
                return self.post_differs(x, y, -constant * a);
            }
            _ => {}
        }
        let event = match (relation, truth) {
            (Kind::NonZero, TRUE) => Field::OnValue,
            (Kind::Zero | Kind::NonZero, _) if sum.terms.len() <= 2 => Field::OnDomain,
            _ => Field::OnBounds,
        };
        let mut arguments: SmallVec<[Cell; 16]> = smallvec![truth, Cell::small(constant)];
        arguments.extend(sum.terms.iter().flat_map(|&(factor, x)| [Cell::small(factor), x]));
        self.post(relation, &arguments, event)
    }
}
