//! Passing the state of a loop in pieces, where it keeps its shape from one round to the next.
//!
//! ```text
//! run(N, S) :- loop(N, at(0.0, 1.0), S).     run(N, S) :- copy(N, 0.0, 1.0, S).
//! loop(0, S, S) :- !.                        copy(0, X, V, at(X, V)) :- !.
//! loop(N, S0, S) :-                          copy(N, X0, V, S) :-
//!     move(S0, S1),                              X is X0 + V,
//!     M is N - 1, loop(M, S1, S).                M is N - 1, copy(M, X, V, S).
//! move(at(X0, V), at(X, V)) :- X is X0 + V.
//! ```
//!
//! The state can be any nest of structures and lists of fixed length. Calls that take it apart are
//! unfolded, so nothing is built until the loop ends and its numbers stay unboxed. Only shapes are
//! followed into the loop, never values.

mod copies;
mod residual;
mod shape;
mod unfold;

use std::collections::HashMap;

use super::{Action, Clause, Goal, PredicateId, Program};
use crate::graph::Components;
use crate::term::Term;
use copies::{Copier, Refusal};
use residual::Residual;
use shape::Shape;
use unfold::Unfolder;

/// The most loops that are copied in one program.
const MOST_LOOPS: usize = 200;

/// A loop that takes the leaves of these shapes.
type Unpacked = (PredicateId, Vec<Shape>);

struct Unpacker<'a> {
    program: &'a mut Program,
    components: Components,
    /// For each loop and the shapes that it is entered with, its copy if it has one.
    tried: HashMap<Unpacked, Option<Unpacked>>,
    loops_left: usize,
}

pub(super) fn unpack_loop_states(program: &mut Program) {
    let sees_sharing =
        |goal: &Goal| matches!(goal.action, Action::Builtin(it) if it.name == "same_term");
    if program.predicates.iter().flat_map(|predicate| predicate.goals()).any(sees_sharing) {
        return;
    }
    let components = Components::new(&program.call_graph());
    let count = program.predicates.len();
    let mut unpacker =
        Unpacker { program, components, tried: HashMap::new(), loops_left: MOST_LOOPS };
    // The copies are made from clauses as they were, so the callers change last.
    let mut rewritten = Vec::new();
    for caller in (0..count).map(PredicateId) {
        for index in 0..unpacker.program[caller].clauses.len() {
            rewritten.extend(unpacker.enter_loops(caller, index).map(|it| (caller, index, it)));
        }
    }
    for (caller, index, clause) in rewritten {
        program.predicates[caller.0].clauses[index] = clause;
    }
}

impl Unpacker<'_> {
    fn unfolder(&self) -> Unfolder<'_> {
        Unfolder::new(self.program, &self.components)
    }

    fn entered_loop(&self, caller: PredicateId, goal: &Goal) -> Option<PredicateId> {
        let Components { of, on_cycle } = &self.components;
        goal.callee().filter(|callee| on_cycle[callee.0] && of[callee.0] != of[caller.0])
    }

    /// A clause that calls copies of the loops that it starts, if any of them has one.
    fn enter_loops(&mut self, caller: PredicateId, index: usize) -> Option<Clause> {
        let source = &self.program[caller].clauses[index];
        let last =
            source.goals.iter().rposition(|goal| self.entered_loop(caller, goal).is_some())?;
        if !self.unfolder().may_rewrite(caller) {
            return None;
        }
        let mut clause = source.clone();
        let goals = std::mem::take(&mut clause.goals);
        let (mut known, mut is_changed) = (Residual::default(), false);
        known.add_variables(&clause);
        clause.head.iter().for_each(|pattern| drop(known.mention(pattern)));
        for (position, goal) in goals.iter().enumerate() {
            let entered = self.entered_loop(caller, goal).filter(|_| !known.has_failed());
            let shapes = || goal.arguments.iter().map(|argument| known.shape(argument)).collect();
            if let Some((copy, shapes)) = entered.and_then(|entry| self.copy_of(entry, shapes())) {
                let mut leaves = Vec::new();
                for (argument, shape) in goal.arguments.iter().zip(&shapes) {
                    take_apart(&mut clause, &mut known, argument, shape, &mut leaves);
                }
                clause.goals.push(Goal::new(Action::Call(copy), leaves));
                known.keep(goal);
                is_changed = true;
                continue;
            }
            clause.goals.push(goal.clone());
            // This only finds shapes. The clause still runs its own goals.
            let (mut unfolder, mut pending) = (self.unfolder(), vec![goal.clone()]);
            while let Some(next) = pending.pop().filter(|_| position < last && !known.has_failed())
            {
                match unfolder.step(&mut known, &next) {
                    Some(body) => pending.extend(body.into_iter().rev()),
                    None => known.keep(&next),
                }
            }
        }
        is_changed.then_some(clause)
    }

    fn copy_of(&mut self, entry: PredicateId, mut shapes: Vec<Shape>) -> Option<Unpacked> {
        for (position, shape) in shapes.iter_mut().enumerate() {
            if is_only_passed_on(self.program, entry, position) {
                *shape = Shape::Leaf;
            }
        }
        let alone = |kept: usize| {
            let shape = |(position, shape): (usize, &Shape)| {
                if position == kept { shape.clone() } else { Shape::Leaf }
            };
            shapes.iter().enumerate().map(shape).collect()
        };
        let structures = (0..shapes.len()).filter(|&position| !shapes[position].is_leaf());
        let mut choices = std::iter::once(shapes.clone()).chain(structures.map(alone));
        choices.find_map(|shapes| self.settle(entry, shapes))
    }

    /// Copies a loop for as much of some shapes as every round keeps.
    fn settle(&mut self, entry: PredicateId, shapes: Vec<Shape>) -> Option<Unpacked> {
        if shapes.iter().all(Shape::is_leaf) {
            return None;
        }
        let key = (entry, shapes);
        if let Some(outcome) = self.tried.get(&key) {
            return outcome.clone();
        }
        self.loops_left.checked_sub(1)?;
        let outcome = match Copier::copy_loop(self.unfolder(), entry, &key.1) {
            Ok(copies) => {
                let id = PredicateId(self.program.predicates.len());
                self.program.predicates.extend(copies);
                self.loops_left -= 1;
                Some((id, key.1.clone()))
            }
            Err(Refusal::Varies(shapes)) => self.settle(entry, shapes),
            Err(Refusal::NoGain) => None,
        };
        self.tried.insert(key, outcome.clone());
        outcome
    }
}

/// Whether a predicate calls itself directly, and always with an argument as it got it.
fn is_only_passed_on(program: &Program, id: PredicateId, position: usize) -> bool {
    let mut calls = program[id].clauses.iter().flat_map(|clause| {
        let own = clause.goals.iter().filter(move |goal| goal.callee() == Some(id));
        own.map(move |goal| goal.arguments[position] == clause.head[position])
    });
    calls.next() == Some(true) && calls.all(|is_same| is_same)
}

/// Adds the leaves of an argument, and to the clause any unification that it takes to get them.
fn take_apart(
    clause: &mut Clause,
    known: &mut Residual,
    argument: &Term,
    shape: &Shape,
    leaves: &mut Vec<Term>,
) {
    match (shape, argument) {
        (Shape::Leaf, _) => leaves.push(argument.clone()),
        (Shape::End, _) => {}
        (Shape::Node(_, parts), Term::Compound(_, arguments)) => {
            for (argument, part) in arguments.iter().zip(parts) {
                take_apart(clause, known, argument, part, leaves);
            }
        }
        (Shape::Node(..), _) => {
            let mut values = Vec::new();
            known.split(argument, shape, &mut values);
            let mut values = values.iter().map(|value| known.top(value));
            let pattern = shape.instance(&mut || {
                let variable = Term::Var(clause.new_variable());
                // A number that is passed as it is tells the analysis its type.
                let number = values.next().filter(|it| matches!(it, Term::Int(_) | Term::Float(_)));
                leaves.push(number.unwrap_or_else(|| variable.clone()));
                variable
            });
            clause.goals.push(Goal::new(Action::Unify, [argument.clone(), pattern]));
        }
    }
}
