//! Building the structure that a search looks for into the copy of its predicate.
//!
//! ```text
//! member(K-_, L)       search(K, L)
//!                      search(K, [K-_|_]).
//! ```
//!
//! General unification then becomes a match of the parts that matter, and nothing is built.

use crate::common::term::{Term, Var, distinct_variables};
use crate::front::normalise::{Clause, Goal, PredicateId, Program};

const LARGEST_STRUCTURE: usize = 12;

/// An argument whose top is known.
#[derive(Clone, PartialEq)]
pub(super) struct Structure {
    pub position: usize,
    /// Its first variables are the copy's parameters. The others occur nowhere else.
    term: Term,
    parameters: usize,
}

/// The arguments of a call in `caller` that are worth building in, each with the variables to pass
/// instead. `later` are further terms that may share variables with them.
pub(super) fn find(
    program: &Program,
    callee: PredicateId,
    arguments: &[Term],
    caller: &Clause,
    later: &[Term],
) -> Vec<(Structure, Vec<Term>)> {
    let clauses = &program[callee].clauses;
    let terms = || caller.terms().chain(later);
    let is_void =
        |var: &Var| terms().flat_map(Term::variables).filter(|other| other == var).count() == 1;
    let mut found: Vec<(Structure, Vec<Term>)> = Vec::new();
    for (position, argument) in arguments.iter().enumerate() {
        // Recursion that changed the argument would need a copy for each level.
        let is_passed_on = |clause: &Clause| {
            let parameter = &clause.head[position];
            let is_taken = found.iter().any(|(other, _)| clause.head[other.position] == *parameter);
            let is_kept = |goal: &Goal| {
                goal.callee() != Some(callee) || goal.arguments[position] == *parameter
            };
            // Each use builds a term of its own.
            let uses = clause.terms().flat_map(Term::subterms).filter(|it| *it == parameter);
            let keeps_identity = !program.world.sees_identity || uses.count() <= 2;
            parameter.as_var().is_some()
                && !is_taken
                && keeps_identity
                && clause.goals.iter().all(is_kept)
        };
        let is_pattern =
            !argument.is_ground() && (2..=LARGEST_STRUCTURE).contains(&argument.size());
        if !is_pattern || !clauses.iter().all(is_passed_on) {
            continue;
        }
        let (voids, passed): (Vec<Var>, Vec<Var>) =
            distinct_variables([argument]).into_iter().partition(is_void);
        let number = |var| {
            passed.iter().chain(&voids).position(|other| *other == var).expect("it is one of them")
        };
        let term = argument.substitute(&mut |var| Term::Var(Var(number(var) as u32)));
        let structure = Structure { position, term, parameters: passed.len() };
        found.push((structure, passed.into_iter().map(Term::Var).collect()));
    }
    found
}

/// A clause of the callee with structures in place of its parameters.
pub(super) fn apply(clause: &Clause, structures: &[Structure]) -> Clause {
    let mut clause = clause.clone();
    let (mut values, mut parameters) = (Vec::new(), Vec::new());
    for structure in structures {
        let base = clause.names.len() as u32;
        let variables: Vec<Term> = distinct_variables([&structure.term])
            .iter()
            .map(|_| Term::Var(clause.new_variable()))
            .collect();
        values.push((clause.head[structure.position].as_var(), structure.term.shifted(base)));
        parameters.push(variables[..structure.parameters].to_vec());
    }
    let mut value_of = |var| {
        let value = values.iter().find(|(parameter, _)| *parameter == Some(var));
        value.map_or(Term::Var(var), |(_, term)| term.clone())
    };
    clause.head = clause.head.iter().map(|term| term.substitute(&mut value_of)).collect();
    clause.goals = clause.goals.iter().map(|goal| goal.substitute(&mut value_of)).collect();
    for (structure, parameters) in structures.iter().zip(parameters).rev() {
        clause.head.splice(structure.position..=structure.position, parameters);
    }
    clause
}
