//! Predicates that Rust calls with arguments of known kinds.
//!
//! Each gets a wrapper that passes fresh variables for the outputs, so that the call can be native:
//!
//! ```text
//! wrapper(N, F) :- fib(N, Result), F = Result.
//! ```

use prolog_rt::__translator::{Place, PredicateName};

use super::{Normaliser, Origin, PredicateId, Rule};
use crate::common::kind::Kind;
use crate::common::term::{Term, Var};

/// One way in which Rust calls a predicate.
#[derive(Clone, Debug)]
pub struct EntryPoint {
    pub predicate: PredicateName,
    /// What to expect of each input. `None` is an output, for which the caller passes a new variable.
    pub arguments: Vec<Option<Kind>>,
    /// Whether the caller wants only the first answer.
    pub takes_first_answer: bool,
    pub place: Place,
}

impl Normaliser<'_> {
    pub(super) fn entry_point(&mut self, entry: &EntryPoint) -> PredicateId {
        let arity = entry.arguments.len();
        let variable = |number: usize| Term::Var(Var(number as u32));
        let is_output = |position: &usize| entry.arguments[*position].is_none();
        let passed = (0..arity)
            .map(|position| variable(position + if is_output(&position) { arity } else { 0 }));
        let results = (0..arity)
            .filter(is_output)
            .map(|position| Term::apply("=", [variable(position), variable(arity + position)]));
        let cut = entry.takes_first_answer.then(|| Term::atom("!"));
        let body = Term::conjunction(
            [Term::apply(entry.predicate.name.clone(), passed)]
                .into_iter()
                .chain(cut)
                .chain(results),
        );
        let rule = Rule {
            head: (0..arity).map(variable).collect(),
            body,
            names: vec![None; 2 * arity],
            place: entry.place.clone(),
        };
        let id = self.add(entry.predicate.clone(), Origin::Entry);
        self.waiting.push_back((id, vec![rule]));
        id
    }
}
