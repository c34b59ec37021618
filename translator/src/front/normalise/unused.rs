//! Dropping the arguments that a predicate only passes on and never looks at.
//!
//! Callers pass `0` instead, so they need not build the term or keep its variables in a frame. The
//! arity stays, for calls by name.

use super::{Clause, Program};
use crate::common::term::Term;

pub(super) fn drop_unused_arguments(program: &mut Program) {
    let predicates = program.predicates.iter();
    let mut is_used: Vec<Vec<bool>> =
        predicates.map(|it| vec![!it.is_compiled() || it.takes_level; it.name.arity]).collect();
    let mut callers = vec![Vec::new(); is_used.len()];
    for (caller, callees) in program.call_graph().into_iter().enumerate() {
        callees.into_iter().for_each(|callee| callers[callee].push(caller));
    }
    let mut pending: Vec<usize> = (0..is_used.len()).collect();
    while let Some(index) = pending.pop() {
        let before = is_used[index].clone();
        for clause in &program.predicates[index].clauses {
            let uses = uses(clause, &is_used);
            for (pattern, is_used) in clause.head.iter().zip(&mut is_used[index]) {
                *is_used |= pattern.as_var().is_none_or(|var| uses[var.index()] > 1);
            }
        }
        if is_used[index] != before {
            pending.extend(&callers[index]);
        }
    }
    let clauses = program.predicates.iter_mut().flat_map(|predicate| &mut predicate.clauses);
    for goal in clauses.flat_map(|clause| &mut clause.goals) {
        let Some(callee) = goal.callee() else { continue };
        for (argument, _) in goal.arguments.iter_mut().zip(&is_used[callee.0]).filter(|it| !it.1) {
            *argument = Term::Int(0);
        }
    }
}

/// How often each variable occurs in the head and in arguments that are used.
fn uses(clause: &Clause, is_used: &[Vec<bool>]) -> Vec<usize> {
    let arguments = clause.goals.iter().flat_map(|goal| {
        let counts = |position: usize| goal.callee().is_none_or(|id| is_used[id.0][position]);
        goal.arguments.iter().enumerate().filter(move |(position, _)| counts(*position))
    });
    let mut uses = vec![0; clause.names.len()];
    let terms = clause.head.iter().chain(arguments.map(|(_, argument)| argument));
    terms.flat_map(Term::variables).for_each(|var| uses[var.index()] += 1);
    uses
}
