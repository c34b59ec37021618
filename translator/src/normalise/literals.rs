//! Building the terms in a goal argument before the call, where an update in place could tell.
//!
//! ```text
//! forall(q(X), (S = n(0), step(X, S)))      T = n(0), forall(q(X), (S = T, step(X, S)))
//! ```
//!
//! Such a goal is a term, which is built once however often its parts run. Compiled as clauses, each
//! run would build its own.

use prolog_rt::__translator::{Definition, LASTING_UPDATES, meta_arguments};

use super::body::Body;
use super::constraints::is_relation;
use super::constructs::{lifted_arguments, subgoals};
use super::{Action, Goal, Normaliser};
use crate::term::{Name, Term};

impl Normaliser<'_> {
    /// Does that for the goals among the arguments of a system predicate. Gives the equations
    /// that it has added, whose variables the goals now share with the clause.
    pub(super) fn hoist_from_goals(
        &mut self,
        body: &mut Body,
        name: &str,
        arguments: &mut [Term],
        module: &Name,
    ) -> Vec<Term> {
        let mut hoisted = Vec::new();
        for position in goal_positions(name, arguments.len()) {
            // A single goal runs once, but for the second of `forall/2`.
            let goal = &mut arguments[position];
            let is_single = subgoals(goal).is_none() && !matches!(goal.shape(), Some(("^", _)));
            if !is_single || (name, position) == ("forall", 1) {
                *goal = self.hoist(body, goal, module, is_updatable, &mut hoisted);
            }
        }
        hoisted
    }

    /// A goal with a variable for each `wanted` term that its subgoals may update or hand on.
    pub(super) fn hoist(
        &mut self,
        body: &mut Body,
        goal: &Term,
        module: &Name,
        wanted: fn(&Term) -> bool,
        hoisted: &mut Vec<Term>,
    ) -> Term {
        let Some((name, arguments)) = goal.as_callable().filter(|(_, it)| !it.is_empty()) else {
            return goal.clone();
        };
        if let (":", [Term::Atom(module), inner]) = (&**name, arguments) {
            return self.hoist(body, inner, module, wanted, hoisted).qualified(module);
        }
        let (goals, closures, takes_terms) =
            match self.loaded.resolve(module, name, arguments.len()) {
                Definition::Builtin(builtin) => {
                    let updates =
                        LASTING_UPDATES.contains(&builtin.name) || builtin.name == "setarg";
                    (
                        goal_positions(name, arguments.len()),
                        Vec::new(),
                        updates || builtin.name == "=",
                    )
                }
                Definition::Static(source) if self.loaded.is_library(&source.name.module) => (
                    goal_positions(name, arguments.len()),
                    source.meta_arguments.clone(),
                    !is_relation(name),
                ),
                Definition::Static(source) => (Vec::new(), source.meta_arguments.clone(), true),
                Definition::AtRunTime => (Vec::new(), Vec::new(), true),
            };
        let mut arguments = arguments.to_vec();
        for (position, argument) in arguments.iter_mut().enumerate() {
            if goals.contains(&position) {
                *argument = self.hoist(body, argument, module, wanted, hoisted);
            } else if takes_terms && closures.get(position) != Some(&true) && wanted(argument) {
                let variable = body.new_variable("Literal");
                let term = std::mem::replace(argument, variable.clone());
                body.goals.push(Goal::new(Action::Unify, [variable.clone(), term.clone()]));
                hoisted.push(Term::apply("=", [variable, term]));
            }
        }
        Term::apply(name.clone(), arguments)
    }
}

/// The arguments of a system predicate that are goals which may be compiled.
fn goal_positions(name: &str, arity: usize) -> Vec<usize> {
    match (name, arity) {
        ("," | ";" | "|" | "->" | "*->" | "forall", 2)
        | ("\\+" | "not" | "once" | "ignore" | "call", 1)
        | ("findall", 3 | 4) => meta_arguments(name, arity).to_vec(),
        ("^", 2) => vec![1],
        _ => lifted_arguments(name, arity).to_vec(),
    }
}

/// Whether a term has an argument that is not a variable. How far the update of any other reaches
/// is not defined.
fn is_updatable(term: &Term) -> bool {
    term.arguments().iter().any(|argument| argument.as_var().is_none())
}
