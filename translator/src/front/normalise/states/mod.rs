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

use super::{Action, Clause, Goal, PredicateId, Program, TypeTest};
use crate::common::graph::Components;
use crate::common::term::Term;
use copies::{Copier, Refusal};
use residual::Residual;
use shape::Shape;
use unfold::{MOST_UNFOLDINGS, Unfolder};

/// The most loops that are copied in one program.
const MOST_LOOPS: usize = 200;

/// A loop that takes the leaves of these shapes.
type Unpacked = (PredicateId, Vec<Shape>);

struct Unpacker<'a> {
    program: &'a mut Program,
    components: Components,
    leads_to_loop: Vec<bool>,
    /// For a predicate that does not recurse, the shapes that all its callers so far pass.
    passed: HashMap<PredicateId, Vec<Shape>>,
    /// For each loop and the shapes that it is entered with, its copy if it has one.
    tried: HashMap<Unpacked, Option<Unpacked>>,
    loops_left: usize,
}

pub(super) fn unpack_loop_states(program: &mut Program) {
    if program.world.sees_identity {
        return;
    }
    let graph = program.call_graph();
    let components = Components::new(&graph);
    let mut callees_first: Vec<usize> = (0..graph.len()).collect();
    callees_first.sort_by_key(|&index| components.of[index]);
    let mut leads_to_loop = components.on_cycle.clone();
    for &index in &callees_first {
        leads_to_loop[index] |= graph[index].iter().any(|&callee| leads_to_loop[callee]);
    }
    let by_name = program.roots.iter().chain(program.closures.values());
    let passed: HashMap<_, _> = by_name.map(|&id| (id, Vec::new())).collect();
    // A predicate that has been inlined everywhere runs only by name, from its source.
    let mut is_reached = vec![false; graph.len()];
    let entries = program.entries.iter().map(|(id, _)| id);
    let mut pending: Vec<usize> = passed.keys().chain(entries).map(|id| id.0).collect();
    while let Some(index) = pending.pop() {
        if !std::mem::replace(&mut is_reached[index], true) {
            pending.extend(&graph[index]);
        }
    }
    callees_first.retain(|&index| is_reached[index]);
    let (tried, loops_left) = (HashMap::new(), MOST_LOOPS);
    let mut unpacker = Unpacker { program, components, leads_to_loop, passed, tried, loops_left };
    // The copies are made from clauses as they were, so the callers change last.
    let mut rewritten = Vec::new();
    for caller in callees_first.into_iter().rev().map(PredicateId) {
        for index in 0..unpacker.program[caller].clauses.len() {
            rewritten.extend(unpacker.enter_loops(caller, index).map(|it| (caller, index, it)));
        }
    }
    let mut passed = unpacker.passed;
    passed.retain(|_, shapes| !shapes.iter().all(Shape::is_leaf));
    if rewritten.iter().any(|(caller, ..)| passed.contains_key(caller)) {
        program.trust_callers.extend(passed.into_keys());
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

    fn may_start_loop(&self, id: PredicateId) -> bool {
        self.leads_to_loop[id.0] && !self.components.on_cycle[id.0]
    }

    /// A clause that calls copies of the loops that it starts, if any of them has one.
    fn enter_loops(&mut self, caller: PredicateId, index: usize) -> Option<Clause> {
        let mut clause = self.program[caller].clauses[index].clone();
        let goals = std::mem::take(&mut clause.goals);
        let leads_to_loop = |goal: &Goal| goal.callee().is_some_and(|id| self.leads_to_loop[id.0]);
        let last = goals.iter().rposition(leads_to_loop)?;
        let (mut known, mut is_changed) = (Residual::default(), false);
        known.add_variables(&clause);
        known.enter(&clause.head, self.passed.get(&caller).map_or(&[], |shapes| shapes));
        let (may_rewrite, mut unfoldings_left) =
            (self.unfolder().may_rewrite(caller), MOST_UNFOLDINGS);
        for (position, goal) in goals.iter().enumerate() {
            let is_known = may_rewrite && position <= last && !known.has_failed();
            let shape = |argument| if is_known { known.shape(argument) } else { Shape::Leaf };
            let shapes: Vec<Shape> = goal.arguments.iter().map(shape).collect();
            if let Some(callee) = goal.callee().filter(|id| self.may_start_loop(*id)) {
                let passed = self.passed.entry(callee).or_insert_with(|| shapes.clone());
                *passed =
                    passed.iter().zip(&shapes).map(|(one, other)| one.common(other)).collect();
            }
            let entered = self.entered_loop(caller, goal);
            if let Some((copy, shapes)) = entered.and_then(|entry| self.copy_of(entry, shapes)) {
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
            let (mut unfolder, mut pending) =
                (self.unfolder().scouting(unfoldings_left), vec![goal.clone()]);
            while let Some(next) =
                pending.pop().filter(|_| is_known && position < last && !known.has_failed())
            {
                match unfolder.step(&mut known, &next) {
                    Some(body) => pending.extend(body.into_iter().rev()),
                    None => known.keep(&next),
                }
            }
            unfoldings_left = unfolder.unfoldings_left;
        }
        is_changed.then_some(clause)
    }

    fn copy_of(&mut self, entry: PredicateId, shapes: Vec<Shape>) -> Option<Unpacked> {
        let is_typed = !self.program.uses_floats
            || shapes.iter().map(Shape::floats).sum::<usize>() * 2
                > shapes.iter().map(Shape::leaves).sum();
        let mut shapes: Vec<Shape> = shapes.iter().map(Shape::untyped).collect();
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
        choices.find_map(|shapes| self.settle(entry, shapes, is_typed))
    }

    /// Copies a loop for as much of some shapes as every round keeps.
    fn settle(
        &mut self,
        entry: PredicateId,
        shapes: Vec<Shape>,
        is_typed: bool,
    ) -> Option<Unpacked> {
        if shapes.iter().all(Shape::is_leaf) {
            return None;
        }
        let key = (entry, shapes);
        if let Some(outcome) = self.tried.get(&key) {
            return outcome.clone();
        }
        self.loops_left.checked_sub(1)?;
        let outcome = match Copier::copy_loop(self.unfolder(), entry, &key.1, is_typed) {
            Ok(copies) => {
                let id = PredicateId(self.program.predicates.len());
                self.program.predicates.extend(copies);
                self.loops_left -= 1;
                Some((id, key.1.clone()))
            }
            Err(Refusal::Varies(shapes)) => self.settle(entry, shapes, is_typed),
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
        (Shape::Leaf | Shape::Float, _) => leaves.push(argument.clone()),
        (Shape::End, _) => {}
        (Shape::Node(_, parts), Term::Compound(_, arguments)) => {
            for (argument, part) in arguments.iter().zip(parts) {
                take_apart(clause, known, argument, part, leaves);
            }
        }
        (Shape::Node(..), _) => {
            let mut values = Vec::new();
            known.split(argument, shape, &mut values);
            let (mut values, mut tests) = (values.iter(), Vec::new());
            let pattern = shape.instance(&mut |_| {
                let variable = Term::Var(clause.new_variable());
                let value = values.next().expect("there is one for each leaf");
                // A number that is passed as it is, or a test that holds, tells the analysis a type.
                let number =
                    Some(known.top(value)).filter(|it| matches!(it, Term::Int(_) | Term::Float(_)));
                if number.is_none() && known.shape(value) == Shape::Float {
                    tests.push(Goal::new(Action::Test(TypeTest::Float), [variable.clone()]));
                }
                leaves.push(number.unwrap_or_else(|| variable.clone()));
                variable
            });
            clause.goals.push(Goal::new(Action::Unify, [argument.clone(), pattern]));
            clause.goals.extend(tests);
        }
    }
}
