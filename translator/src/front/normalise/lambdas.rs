//! Compiling the lambda expressions that are passed to `maplist/N` and its kin.
//!
//! ```text
//! maplist([X, Y]>>(Y is X * N), L, M)      maplist(lambda(N), L, M)
//!                                          lambda(N, X, Y) :- copy_term_nat(N, C), Y is X * C.
//! ```
//!
//! A lambda is copied before each call, so the variables that it shares with its clause still are,
//! unless it declares them free. The free ones are part of that copy and are then unified with it,
//! since another variable may lead to them.

use prolog_rt::__translator::{Assumption, Definition};

use super::body::{Body, Outside};
use super::constructs::system;
use super::literals::{hoist_term, is_ground_compound};
use super::{Normaliser, Origin, Rule, new_variable};
use crate::common::term::{Name, Term, Var, distinct_variables};

/// How many arguments a predicate of `library(apply)` adds to its first one.
fn added_arguments(name: &str, arity: usize) -> Option<usize> {
    match (name, arity) {
        ("maplist" | "foldl", 2..) => Some(arity - 1),
        ("include" | "exclude", 3) | ("partition", 4) => Some(1),
        ("convlist", 3) => Some(2),
        _ => None,
    }
}

impl Normaliser<'_> {
    /// A closure for the first argument of a call into `library(apply)`, if that is a lambda,
    /// and what that assumes in an open world.
    pub(super) fn lambda(
        &mut self,
        body: &mut Body,
        name: &str,
        arguments: &[Term],
        module: &Name,
        outside: Outside,
    ) -> Option<(Term, Vec<Assumption>)> {
        let added = added_arguments(name, arguments.len())?;
        let Some((">>", [parameters, goal])) = arguments[0].shape() else { return None };
        let Definition::Static(yall) = self.loaded.resolve(module, ">>", 2 + added) else {
            return None;
        };
        let (free, parameters) = match parameters.shape() {
            Some(("/", [free, parameters])) if matches!(free.shape(), Some(("{}", [_]))) => {
                (distinct_variables([free]), parameters)
            }
            _ => (Vec::new(), parameters),
        };
        let parameters = parameters.as_list().filter(|parameters| parameters.len() <= added)?;
        goal.as_callable().filter(|_| self.loaded.is_library(&yall.name.module))?;
        // A copy shares the ground parts of the lambda.
        let (mut goal, mut hoisted) = (goal.clone(), Vec::new());
        let mut parameters: Vec<Term> = parameters.into_iter().cloned().collect();
        if self.world.sees_identity {
            goal = self.hoist(body, &goal, module, is_ground_compound, &mut hoisted);
            for parameter in &mut parameters {
                *parameter = hoist_term(body, parameter, is_ground_compound, &mut hoisted);
            }
        }
        let ground: Vec<Term> = distinct_variables(&hoisted).into_iter().map(Term::Var).collect();
        let outside = Outside { terms: &arguments[1..], further: Some(&outside) };
        let mut shared = distinct_variables(&arguments[..1]);
        shared.retain(|&var| free.contains(&var) || outside.mentions(var));
        let is_copied = self.world.sees_identity || shared.iter().any(|var| !free.contains(var));
        let terms =
            |variables: &[Var]| variables.iter().copied().map(Term::Var).collect::<Vec<Term>>();

        let mut names = body.names.clone();
        let mut new_variables = |count| {
            (0..count).map(|_| Term::Var(new_variable(&mut names, None))).collect::<Vec<Term>>()
        };
        let actual = new_variables(added);
        let originals = if is_copied { new_variables(shared.len()) } else { terms(&shared) };
        let pairs = || originals.iter().cloned().zip(terms(&shared));
        let tuples = [originals.clone(), terms(&shared)].map(|parts| Term::apply("shared", parts));
        let copy = [system("copy_term_nat", tuples)].into_iter().chain(
            pairs()
                .filter(|(_, copy)| copy.as_var().is_some_and(|var| free.contains(&var)))
                .map(|(original, copy)| Term::apply("=", [copy, original])),
        );
        let copy = copy.filter(|_| is_copied && !shared.is_empty());
        let bindings = parameters
            .iter()
            .zip(&actual)
            .map(|(parameter, actual)| Term::apply("=", [parameter.clone(), actual.clone()]));
        let call =
            Term::apply("call", [&goal].into_iter().chain(&actual[parameters.len()..]).cloned());
        let goals = Term::conjunction(copy.chain(bindings).chain([call]));
        let head = [ground.clone(), originals, actual].concat();

        let id = self.add_derived(body.owner, head.len(), Origin::Copy { original: body.owner });
        self.predicates[id.0].name.module = module.clone();
        self.waiting
            .push_back((id, vec![Rule { head, body: goals, names, place: body.place.clone() }]));
        let name = self.name_closure(id);
        let assumptions = match self.world.is_open {
            true => self.loaded.assumptions(module, ">>", 2 + added),
            false => Vec::new(),
        };
        Some((Term::apply(name, [ground, terms(&shared)].concat()), assumptions))
    }
}
