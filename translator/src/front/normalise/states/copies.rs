//! The copies of a loop's predicates that take its state in pieces.

use std::collections::HashMap;

use super::residual::{Head, Residual};
use super::shape::Shape;
use super::unfold::Unfolder;
use crate::common::term::{Term, Var};
use crate::front::normalise::body::Body;
use crate::front::normalise::{Action, Clause, Goal, Origin, Predicate, PredicateId};

const MOST_COPIES: usize = 24;
const MOST_COPIED_CLAUSES: usize = 8;
const LARGEST_ARITY: usize = 100;
/// The most goals in a clause whose numbers are of known types, and in any other, where each
/// evaluation takes several times the code.
const MOST_TYPED_GOALS: usize = 600;
const MOST_GOALS: usize = 80;
/// The live ones must fit in the registers when compiled code bails out.
const MOST_VARIABLES: usize = 900;
/// Bounds the places where a clause can bail out, times the values that each of them lists.
const MOST_RECORDED_VALUES: usize = 2000;

/// Why a loop is not copied for some shapes.
pub enum Refusal {
    /// It calls itself with other shapes. These cover both.
    Varies(Vec<Shape>),
    NoGain,
}

pub struct Copier<'a> {
    unfolder: Unfolder<'a>,
    entry: PredicateId,
    shapes: &'a [Shape],
    /// The first is the loop's own. They are numbered after the program's predicates.
    copies: Vec<Predicate>,
    made: HashMap<(PredicateId, Vec<Shape>), PredicateId>,
    is_typed: bool,
    saves_building: bool,
    computes: bool,
}

impl<'a> Copier<'a> {
    /// The predicates to add to the program, of which the first stands for `entry`.
    pub fn copy_loop(
        unfolder: Unfolder<'a>,
        entry: PredicateId,
        shapes: &'a [Shape],
        is_typed: bool,
    ) -> Result<Vec<Predicate>, Refusal> {
        let (copies, made) = Default::default();
        let mut copier = Copier {
            unfolder,
            entry,
            shapes,
            copies,
            made,
            is_typed,
            saves_building: false,
            computes: false,
        };
        copier.copy(entry, shapes)?;
        let gains = copier.saves_building && copier.computes;
        gains.then_some(copier.copies).ok_or(Refusal::NoGain)
    }

    fn is_in_loop(&self, id: PredicateId) -> bool {
        self.unfolder.components.of[id.0] == self.unfolder.components.of[self.entry.0]
    }

    fn copy(&mut self, original: PredicateId, shapes: &[Shape]) -> Result<PredicateId, Refusal> {
        let key = (original, shapes.to_vec());
        if let Some(&id) = self.made.get(&key) {
            return Ok(id);
        }
        let program = self.unfolder.program;
        let (source, arity) = (&program[original], shapes.iter().map(Shape::leaves).sum());
        if self.copies.len() == MOST_COPIES
            || arity > LARGEST_ARITY
            || source.clauses.len() > MOST_COPIED_CLAUSES
            || !self.unfolder.may_rewrite(original)
        {
            return Err(Refusal::NoGain);
        }
        let index = self.copies.len();
        let id = PredicateId(program.predicates.len() + index);
        let origin = if source.is_construct() {
            source.origin.clone()
        } else {
            Origin::Unpacked { original }
        };
        let takes_level = source.takes_level;
        self.copies.push(Predicate { takes_level, ..source.derived(id, arity, origin) });
        self.made.insert(key, id);
        for clause in &source.clauses {
            let clause = self.clause(original, clause, shapes)?;
            self.copies[index].clauses.extend(clause);
        }
        if self.copies[index].is_compiled() { Ok(id) } else { Err(Refusal::NoGain) }
    }

    fn clause(
        &mut self,
        owner: PredicateId,
        clause: &Clause,
        shapes: &[Shape],
    ) -> Result<Option<Clause>, Refusal> {
        let mut residual = Residual::default();
        residual.add_variables(clause);
        residual.mention(&Term::Var(clause.level));
        let head = match residual.head(&clause.head, shapes) {
            Head::Matches(head) => head,
            Head::Clashes => return Ok(None),
            Head::Unsuitable => return Err(Refusal::NoGain),
        };
        let mut goes_on = !self.is_in_loop(owner);
        let mut pending: Vec<Goal> = clause.goals.iter().rev().cloned().collect();
        while let Some(goal) = pending.pop().filter(|_| !residual.has_failed()) {
            let is_in_loop = goal.callee().is_some_and(|callee| self.is_in_loop(callee));
            goes_on |= is_in_loop;
            match (!is_in_loop).then(|| self.unfolder.step(&mut residual, &goal)).flatten() {
                Some(body) => pending.extend(body.into_iter().rev()),
                None => self.call(&mut residual, &goal)?,
            }
        }
        self.saves_building |= residual.saves_building && self.is_in_loop(owner);
        self.computes |= residual.goals.iter().any(|goal| matches!(goal.action, Action::Is));
        let Residual { names, goals, rebuilds, .. } = residual;
        let clause =
            Body { owner, head, goals, names, place: clause.place.clone() }.finish(clause.level);
        if rebuilds && goes_on || !is_small(&clause, self.is_typed) {
            Err(Refusal::NoGain)
        } else {
            Ok(Some(clause))
        }
    }

    /// Leaves a goal to run, as a call of a copy if its callee is one to copy.
    fn call(&mut self, residual: &mut Residual, goal: &Goal) -> Result<(), Refusal> {
        let (program, components) = (self.unfolder.program, self.unfolder.components);
        let is_helper = |id: PredicateId| {
            !components.on_cycle[id.0]
                && self.unfolder.may_rewrite(id)
                && program[id].clauses.len() <= MOST_COPIED_CLAUSES
        };
        let Some(callee) = goal.callee().filter(|&id| self.is_in_loop(id) || is_helper(id)) else {
            residual.keep(goal);
            return Ok(());
        };
        if !self.is_in_loop(callee) {
            for position in 0..goal.arguments.len() {
                if let shape @ Shape::Node(..) = self.given_shape(callee, position) {
                    residual.prepare_output(&goal.arguments, position, &shape);
                }
            }
        }
        let mut shapes: Vec<Shape> =
            goal.arguments.iter().map(|it| residual.shape(it).untyped()).collect();
        if callee == self.entry {
            shapes = shapes.iter().zip(self.shapes).map(|(one, other)| one.common(other)).collect();
            if shapes != self.shapes {
                return Err(Refusal::Varies(shapes));
            }
        } else if !self.is_in_loop(callee) && shapes.iter().all(Shape::is_leaf) {
            residual.keep(goal);
            return Ok(());
        }
        let mut leaves = Vec::new();
        for (argument, shape) in goal.arguments.iter().zip(&shapes) {
            residual.split(argument, shape, &mut leaves);
        }
        residual.keep(&Goal::new(Action::Call(self.copy(callee, &shapes)?), leaves));
        Ok(())
    }

    /// The shape that every clause of a predicate gives an argument before anything looks at it.
    fn given_shape(&self, id: PredicateId, position: usize) -> Shape {
        let occurs = |var: Var, terms: &[Term]| {
            terms.iter().flat_map(Term::variables).filter(|other| *other == var).count()
        };
        let by_clause = |clause: &Clause| {
            let term = &clause.head[position];
            let first =
                (term.as_var().filter(|&var| occurs(var, &clause.head) == 1)).and_then(|var| {
                    clause
                        .goals
                        .iter()
                        .find(|goal| occurs(var, &goal.arguments) > 0)
                        .filter(|goal| occurs(var, &goal.arguments) == 1)
                });
            match first.map(|goal| (goal.action, &goal.arguments[..])) {
                Some((Action::Unify, [left, right])) if left == term => {
                    Shape::of(right, &Term::clone)
                }
                Some((Action::Call(callee), arguments))
                    if self.unfolder.program[callee].is_construct() =>
                {
                    let position = arguments.iter().position(|argument| argument == term);
                    position.map_or(Shape::Leaf, |position| self.given_shape(callee, position))
                }
                _ => Shape::of(term, &Term::clone),
            }
        };
        let shapes = self.unfolder.program[id].clauses.iter().map(by_clause);
        shapes.reduce(|one, other| one.common(&other)).unwrap_or(Shape::Leaf)
    }
}

fn is_small(clause: &Clause, is_typed: bool) -> bool {
    let evaluates = |goal: &Goal| matches!(goal.action, Action::Is);
    // A run of evaluations has one way out.
    let ways_out = clause.goals.chunk_by(|one, next| evaluates(one) && evaluates(next)).count();
    clause.goals.len() <= if is_typed { MOST_TYPED_GOALS } else { MOST_GOALS }
        && clause.names.len() <= MOST_VARIABLES
        && ways_out * clause.head.len() <= MOST_RECORDED_VALUES
}
