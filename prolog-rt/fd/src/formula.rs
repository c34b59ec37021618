//! Reading relations, domains and the connectives between them.

use prolog_rt_core::term::Cell;
use smallvec::{SmallVec, smallvec};

use super::domain::{Domain, INF, SUP};
use super::expression::Conditions;
use super::relation::{FALSE, Relation, TRUE};
use super::solver::{Solver, Step};
use super::state::{Field, Kind};
use super::sum::Sum;
use super::variable::{bounds, expect_operand, value};

/// The ranges of a domain as they were written. An end is an integer, or none if it is infinite.
type Written = SmallVec<[[Option<Cell>; 2]; 2]>;

/// The domain, unless one of its ends is too large for that.
fn to_domain(ranges: &Written) -> Option<Domain> {
    let ends = |&[low, high]: &[Option<Cell>; 2]| {
        Some((low.map_or(Some(INF), value)?, high.map_or(Some(SUP), value)?))
    };
    ranges
        .iter()
        .all(|range| ends(range).is_some())
        .then(|| Domain::union_of(ranges.iter().filter_map(ends)))
}

impl Solver<'_> {
    /// Posts that `truth` tells whether two expressions have values that stand in a relation.
    pub fn compare(&mut self, relation: Relation, left: Cell, right: Cell, truth: Cell) -> Step {
        let (left, right) = (left.deref(), right.deref());
        if relation == Relation::Unequal && truth == TRUE && self.keep_apart(left, right)? {
            return Ok(());
        }
        let mut needed = Vec::new();
        let mut conditions: Conditions = (truth != TRUE).then_some(&mut needed);
        let is_definition = relation == Relation::Equal && truth == TRUE;
        let result = |other: Cell| (is_definition && other.is_var()).then_some(other);
        let left_sum = self.read(left, result(right), &mut conditions)?;
        let right_sum = self.read(right, result(left), &mut conditions)?;
        if left == right && left.is_var() {
            self.state(left.deref())?;
        }
        let (kind, sum) = relation.to_zero(left_sum, right_sum);
        if needed.is_empty() {
            return self.relate(kind, sum, truth);
        }
        needed.push(self.truth_of(kind, sum)?);
        self.at_least_true(needed.len(), &needed, truth)
    }

    /// Posts `abs(E) #\= N` as two disequalities, if that is what the two sides are.
    fn keep_apart(&mut self, left: Cell, right: Cell) -> Step<bool> {
        for (term, distance) in [(left, right), (right, left)] {
            if let (Some(distance @ 0..), &[inner]) = (value(distance), term.arguments())
                && term.as_compound().is_some_and(|term| &*self.m.text(term.name()) == "abs")
            {
                let sum = self.read(inner, None, &mut None)?;
                for side in [distance, -distance] {
                    let copy = Sum { terms: sum.terms.clone(), constant: sum.constant };
                    self.relate(Kind::NonZero, copy.plus(Sum::constant(side)), TRUE)?;
                }
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn at_least_true(&mut self, count: usize, parts: &[Cell], truth: Cell) -> Step {
        let missing =
            parts.iter().fold(Sum::constant(count as i64), |sum, &part| sum.minus(Sum::of(part)));
        self.relate(Kind::NonPositive, missing, truth)
    }

    /// Posts a formula, from the top down, so that a part that must hold is posted as it stands.
    pub fn formula(&mut self, root: Cell) -> Step {
        let (mut pending, mut steps): (SmallVec<[_; 8]>, _) = (smallvec![(root, TRUE)], 0);
        while let Some((formula, truth)) = pending.pop() {
            self.count_step(&mut steps, root)?;
            let (formula, truth) = (formula.deref(), truth.deref());
            if is_truth(formula) {
                self.within(formula, 0, 1)?;
                self.relate(Kind::Zero, Sum::of(formula).minus(Sum::of(truth)), TRUE)?;
                continue;
            }
            let name = formula.as_compound().map(|formula| self.m.text(formula.name()));
            let name = name.as_deref().unwrap_or_default();
            match (name, formula.arguments(), truth) {
                ("in", &[term, set], _) => self.membership(&[term], set, truth)?,
                ("#" | "?", &[inner], _) if is_truth(inner.deref()) => pending.push((inner, truth)),
                ("#\\", &[inner], TRUE) => pending.push((inner, FALSE)),
                ("#\\", &[inner], _) => {
                    let inner = self.part(inner, &mut pending)?;
                    self.relate(Kind::Zero, Sum::of(inner), truth)?;
                }
                ("#/\\", &[left, right], TRUE) | ("#\\/", &[left, right], FALSE) => {
                    pending.extend([(right, truth), (left, truth)]);
                }
                ("#<==>", &[left, right], TRUE) => {
                    let (first, second) =
                        if is_truth(right.deref()) { (right, left) } else { (left, right) };
                    let shared = self.part(first, &mut pending)?;
                    pending.push((second, shared));
                }
                ("#/\\" | "#\\/" | "#<==>" | "#\\" | "#==>" | "#<==", &[left, right], _) => {
                    let parts = [self.part(left, &mut pending)?, self.part(right, &mut pending)?];
                    let difference = Sum::of(parts[0]).minus(Sum::of(parts[1]));
                    match name {
                        "#/\\" => self.at_least_true(2, &parts, truth),
                        "#\\/" => self.at_least_true(1, &parts, truth),
                        "#<==>" => self.relate(Kind::Zero, difference, truth),
                        "#\\" => self.relate(Kind::NonZero, difference, truth),
                        "#==>" => self.relate(Kind::NonPositive, difference, truth),
                        _ => self.relate(Kind::NonPositive, difference.negated(), truth),
                    }?;
                }
                (_, arguments, _) => match (Relation::named(name), arguments) {
                    (Some(relation), &[left, right]) => {
                        self.compare(relation, left, right, truth)?
                    }
                    _ => {
                        return Err(self
                            .m
                            .domain_error("clpfd_reifiable_expression", formula)
                            .into());
                    }
                },
            }
        }
        Ok(())
    }

    /// The truth value of a part of a formula, which is left to be posted.
    fn part(&mut self, formula: Cell, pending: &mut SmallVec<[(Cell, Cell); 8]>) -> Step<Cell> {
        if is_truth(formula.deref()) {
            self.within(formula, 0, 1)?;
            return Ok(formula.deref());
        }
        let truth = self.new_truth()?;
        pending.push((formula, truth));
        Ok(truth)
    }

    /// Posts that `truth` tells, for each of `terms`, whether it is in a domain.
    pub fn membership(&mut self, terms: &[Cell], set: Cell, truth: Cell) -> Step {
        for &term in terms {
            expect_operand(self.m, term)?;
        }
        let ranges = self.read_domain(set)?;
        let domain = to_domain(&ranges);
        terms.iter().try_for_each(|&term| {
            self.spend(ranges.len())?;
            match &domain {
                Some(domain) if truth == TRUE => self.restrict(term, domain),
                Some(domain) => {
                    let mut arguments = vec![truth, term];
                    arguments.extend(
                        domain.ranges().flat_map(|(low, high)| [low, high]).map(Cell::small),
                    );
                    self.post(Kind::Member, &arguments, Field::OnDomain)
                }
                None => self.huge_membership(term, &ranges, truth),
            }
        })
    }

    /// Inequalities are exact at any size, so they stand in for a domain with huge ends.
    fn huge_membership(&mut self, term: Cell, ranges: &Written, truth: Cell) -> Step {
        if truth == TRUE {
            let hull = |&[low, high]: &[Option<Cell>; 2]| {
                (low.map_or(INF, |low| bounds(low).0), high.map_or(SUP, |high| bounds(high).1))
            };
            self.restrict(term, &Domain::union_of(ranges.iter().map(hull)))?;
        }
        let mut cases = Vec::new();
        for &[low, high] in ranges {
            let mut sides = Vec::new();
            for (below, above) in [low.zip(Some(term)), Some(term).zip(high)].into_iter().flatten()
            {
                sides.push(self.truth_of(Kind::NonPositive, Sum::of(below).minus(Sum::of(above)))?);
            }
            let is_inside = self.new_truth()?;
            self.at_least_true(sides.len(), &sides, is_inside)?;
            if let Some(only) =
                low.filter(|&low| high.is_some_and(|high| self.m.identical(low, high)))
            {
                self.relate(Kind::Zero, Sum::of(term).minus(Sum::of(only)), is_inside)?;
            }
            cases.push(is_inside);
        }
        self.at_least_true(1, &cases, truth)
    }

    fn read_domain(&mut self, root: Cell) -> Step<Written> {
        let (mut ranges, mut steps) = (Written::new(), 0);
        let mut pending: SmallVec<[Cell; 8]> = smallvec![root];
        while let Some(part) = pending.pop().map(Cell::deref) {
            self.count_step(&mut steps, root)?;
            let name = part.as_compound().map(|part| self.m.text(part.name()));
            match (name.as_deref(), part.arguments()) {
                (Some("\\/"), &[left, right]) => pending.extend([right, left]),
                (Some(".."), &[low, high]) => {
                    ranges.push([
                        self.read_end(low, Some("inf"), root)?,
                        self.read_end(high, Some("sup"), root)?,
                    ]);
                }
                _ => ranges.push([self.read_end(part, None, root)?; 2]),
            }
        }
        Ok(ranges)
    }

    fn read_end(&mut self, end: Cell, infinity: Option<&str>, root: Cell) -> Step<Option<Cell>> {
        let end = end.deref();
        if end.is_integer() {
            Ok(Some(end))
        } else if end.as_atom().is_some_and(|atom| Some(&*self.m.text(atom)) == infinity) {
            Ok(None)
        } else if end.is_var() {
            Err(self.m.instantiation_error().into())
        } else {
            Err(self.m.domain_error("clpfd_domain", root).into())
        }
    }
}

fn is_truth(term: Cell) -> bool {
    term.is_var() || term == TRUE || term == FALSE
}
