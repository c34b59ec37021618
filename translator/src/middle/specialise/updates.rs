//! Where a term may be updated so that backtracking keeps the change.
//!
//! Between one clause and the next, `nb_setarg/3` may change the inside of an argument. Selection
//! must then not have ruled the later clause out by what was there at the call.

use prolog_rt::__translator::LASTING_UPDATES;

use crate::front::normalise::{Action, Clause, Goal, Program};
use crate::middle::analyse::{Scheme, Version};

/// For each predicate, whether it may run such an update, itself or through a goal that is not known.
pub(super) fn updating_predicates(program: &Program) -> Vec<bool> {
    let mut callers = vec![Vec::new(); program.predicates.len()];
    for (caller, callees) in program.call_graph().into_iter().enumerate() {
        callees.into_iter().for_each(|callee| callers[callee].push(caller));
    }
    let mut updates = vec![false; callers.len()];
    let mut pending: Vec<usize> = (0..callers.len())
        .filter(|&index| {
            let predicate = &program.predicates[index];
            !predicate.is_compiled() || predicate.goals().any(|goal| may_update(goal, &updates))
        })
        .collect();
    while let Some(index) = pending.pop() {
        if !std::mem::replace(&mut updates[index], true) {
            pending.extend(&callers[index]);
        }
    }
    updates
}

pub(super) fn may_update(goal: &Goal, updating: &[bool]) -> bool {
    match goal.action {
        Action::Call(callee) => updating[callee.0],
        Action::Builtin(builtin) => LASTING_UPDATES.contains(&builtin.name) || goal.may_run_goals(),
        _ => false,
    }
}

/// Whether an update can come between a clause and those after it.
pub(super) fn lets_update_in(clause: &Clause, version: &Version, updating: &[bool]) -> bool {
    for goal in &clause.goals {
        if may_update(goal, updating) {
            return true;
        }
        if matches!(goal.action, Action::Cut | Action::Fail | Action::Throw) {
            return false;
        }
    }
    version.call_pattern.scheme != Scheme::FirstAnswer
}
