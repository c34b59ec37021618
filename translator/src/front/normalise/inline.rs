//! Replacing calls of small one-clause predicates by their bodies. That saves the call, and shows
//! clause selection the structure behind an accessor.

use super::{Action, Clause, Goal, Program, new_variable};
use crate::common::graph::Components;
use crate::common::term::Term;

const HEAVIEST_CALLEE: usize = 40;
const MOST_GOALS_IN_CALLER: usize = 60;

pub(super) fn inline_small_predicates(program: &mut Program) {
    let components = Components::new(&program.call_graph());
    let mut callees_first: Vec<usize> = (0..program.predicates.len()).collect();
    callees_first.sort_by_key(|&index| components.of[index]);
    for index in callees_first {
        let mut clauses = std::mem::take(&mut program.predicates[index].clauses);
        for clause in &mut clauses {
            let goals = std::mem::take(&mut clause.goals);
            let has_room =
                |clause: &Clause| clause.goals.len() + goals.len() < MOST_GOALS_IN_CALLER;
            for goal in &goals {
                let callee =
                    goal.callee().filter(|id| !components.on_cycle[id.0]).map(|id| &program[id]);
                // A copy keeps its module's rule about sharing literals.
                let is_mutable = |module| program.mutable_modules.contains(module);
                let own_module = &program.predicates[index].name.module;
                let callee = callee
                    .filter(|callee| is_mutable(own_module) || !is_mutable(&callee.name.module));
                match callee.map(|callee| &callee.clauses[..]) {
                    Some([only]) if is_small(only) && has_room(clause) => {
                        splice(clause, only, goal)
                    }
                    _ => clause.goals.push(goal.clone()),
                }
            }
        }
        program.predicates[index].clauses = clauses;
    }
}

fn is_small(clause: &Clause) -> bool {
    let cuts = clause.goals.iter().flat_map(Goal::variables).any(|var| var == clause.level);
    !cuts && clause.weight(clause.goals.len()) <= HEAVIEST_CALLEE
}

/// Adds to `caller` what `call` does when it runs `callee`.
fn splice(caller: &mut Clause, callee: &Clause, call: &Goal) {
    let mut values: Vec<Option<Term>> = vec![None; callee.names.len()];
    let mut pairs = Vec::new();
    for (parameter, argument) in callee.head.iter().zip(&call.arguments) {
        // A compound term is not substituted, as that would build it once for each use.
        match parameter.as_var().map(|var| &mut values[var.index()]) {
            Some(value @ None) if argument.arguments().is_empty() => {
                *value = Some(argument.clone())
            }
            _ => pairs.push((argument.clone(), parameter)),
        }
    }
    let names = &mut caller.names;
    let mut rename = |var: crate::common::term::Var| {
        let fresh = || Term::Var(new_variable(names, callee.names[var.index()].as_deref()));
        values[var.index()].get_or_insert_with(fresh).clone()
    };
    // One unification, since woken goals run after the whole head.
    let (arguments, parameters): (Vec<Term>, Vec<Term>) = pairs
        .into_iter()
        .map(|(argument, parameter)| (argument, parameter.substitute(&mut rename)))
        .unzip();
    if !arguments.is_empty() {
        let sides = [Term::apply("head", arguments), Term::apply("head", parameters)];
        caller.goals.push(Goal::new(Action::Unify, sides));
    }
    for goal in &callee.goals {
        let mut goal = goal.substitute(&mut rename);
        goal.inlined_from.extend(call.callee().map(|id| (id, callee.place.clone())));
        caller.goals.push(goal);
    }
}
