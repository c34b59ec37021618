//! Building the terms in a goal argument before the call, where an update in place could tell.
//!
//! ```text
//! forall(q(X), (S = n(0), step(X, S)))      T = n(0), forall(q(X), (S = T, step(X, S)))
//! ```
//!
//! Such a goal is a term, which is built once however often its parts run. Compiled as clauses, each
//! run would build its own.

use prolog_rt::__translator::{Definition, Effect, meta_arguments};

use super::body::Body;
use super::constraints::is_relation;
use super::constructs::{lifted_arguments, subgoals};
use super::{Action, Goal, Normaliser};
use crate::common::format::has_directive;
use crate::common::term::{Name, Term};

/// Says which terms to build before the call.
type Wanted = fn(&Body, &Term) -> bool;

/// What a predicate does with an argument.
#[derive(Clone, Copy)]
enum Role {
    Goal,
    Closure,
    /// It may update the term, or hand it on.
    Term,
    Read,
}

impl Normaliser<'_> {
    /// Does that for the goals among the arguments of a system predicate. Gives terms
    /// whose variables the goals now share with the clause.
    pub(super) fn hoist_from_goals(
        &mut self,
        body: &mut Body,
        name: &str,
        arguments: &mut [Term],
        module: &Name,
    ) -> Vec<Term> {
        let mut hoisted = Vec::new();
        for position in goal_positions(name, arguments.len()) {
            let goal = &mut arguments[position];
            // Its variables exist from the start, as a continuation that is called twice can tell.
            hoisted.extend(self.world.shifts.then(|| goal.clone()));
            // A single goal runs once, but for the second of `forall/2`.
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
        wanted: Wanted,
        hoisted: &mut Vec<Term>,
    ) -> Term {
        let Some((name, arguments)) = goal.as_callable().filter(|(_, it)| !it.is_empty()) else {
            return goal.clone();
        };
        if let (":", [Term::Atom(module), inner]) = (&**name, arguments) {
            return self.hoist(body, inner, module, wanted, hoisted).qualified(module);
        }
        let roles = self.roles(module, name, arguments);
        let mut hoist = |(argument, role): (&Term, Role)| match role {
            Role::Goal => self.hoist(body, argument, module, wanted, hoisted),
            Role::Closure => self.hoist_from_closure(body, argument, module, wanted, hoisted),
            Role::Term => hoist_term(body, argument, wanted, hoisted),
            Role::Read => argument.clone(),
        };
        Term::apply(name.clone(), arguments.iter().zip(roles).map(&mut hoist))
    }

    /// The same for a closure, which stays known.
    fn hoist_from_closure(
        &mut self,
        body: &mut Body,
        closure: &Term,
        module: &Name,
        wanted: Wanted,
        hoisted: &mut Vec<Term>,
    ) -> Term {
        match closure.shape() {
            Some((":", [Term::Atom(module), inner])) => {
                self.hoist_from_closure(body, inner, module, wanted, hoisted).qualified(module)
            }
            Some((">>", [parameters, goal])) => {
                let goal = self.hoist(body, goal, module, is_ground_compound, hoisted);
                Term::apply(">>", [parameters.clone(), goal])
            }
            _ if subgoals(closure).is_some() => self.hoist(body, closure, module, wanted, hoisted),
            Some((name, arguments @ [_, ..])) => {
                Term::apply(name, arguments.iter().map(|it| hoist_term(body, it, wanted, hoisted)))
            }
            _ => closure.clone(),
        }
    }

    fn roles(&mut self, module: &Name, name: &str, arguments: &[Term]) -> Vec<Role> {
        let arity = arguments.len();
        let (mut roles, is_system) = match self.loaded.resolve(module, name, arity) {
            Definition::Builtin(builtin) => {
                let only_reads = match (name, arguments) {
                    ("format", [.., template, _]) => !has_directive(template, &['@']),
                    // The hooks of the others get terms to write or to expand.
                    _ => {
                        builtin.only_reads()
                            || builtin.is_semidet() && builtin.effect == Effect::Calls
                    }
                };
                let mut roles = vec![if only_reads { Role::Read } else { Role::Term }; arity];
                // The others name clauses and predicates, which must stay known.
                let meta_role = if name == "call" { Role::Closure } else { Role::Read };
                meta_arguments(name, arity)
                    .iter()
                    .for_each(|&position| roles[position] = meta_role);
                (roles, true)
            }
            Definition::Static(source) => {
                let is_system = self.loaded.is_library(&source.name.module);
                let role = |position| match source.meta_arguments.get(position) {
                    Some(true) => Role::Closure,
                    _ if is_system && is_relation(name) => Role::Read,
                    _ => Role::Term,
                };
                ((0..arity).map(role).collect(), is_system)
            }
            Definition::AtRunTime => (vec![Role::Term; arity], false),
        };
        for position in goal_positions(name, arity).into_iter().filter(|_| is_system) {
            roles[position] = Role::Goal;
        }
        roles
    }
}

/// A new variable for a term, if that is `wanted`, and else the term.
pub(super) fn hoist_term(
    body: &mut Body,
    term: &Term,
    wanted: Wanted,
    hoisted: &mut Vec<Term>,
) -> Term {
    if !wanted(body, term) {
        return term.clone();
    }
    let sides = [body.new_variable("Literal"), term.clone()];
    body.goals.push(Goal::new(Action::Unify, sides.clone()));
    hoisted.push(Term::apply("=", sides.clone()));
    sides[0].clone()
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

/// Whether a term has an argument that may have a value before the goal runs. Any other was once a
/// variable, so how far its update reaches is not defined.
fn is_updatable(body: &Body, term: &Term) -> bool {
    term.arguments().iter().any(|argument| argument.as_var().is_none_or(|var| !body.is_new(var)))
}

/// Whether a term is one that the copies of a lambda share.
pub(super) fn is_ground_compound(_: &Body, term: &Term) -> bool {
    !term.arguments().is_empty() && term.is_ground()
}
