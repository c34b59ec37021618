//! Forecasting which clauses run at all.
//!
//! A goal that is not expected to run is not compiled: the clause bails out before it. That keeps a
//! predicate native although another of its modes, or an error path, would need blocks.

use super::state::State;
use crate::common::kind::Kind;
use crate::common::term::Term;
use crate::front::normalise::{Action, Clause, Goal, TypeTest};

/// How likely control is to get somewhere.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Likelihood {
    Unexpected,
    /// Not worth giving up a native function for.
    Doubtful,
    Expected,
}

/// Whether a type test is expected to succeed, if the forecast says.
fn forecast(test: TypeTest, state: &State, term: &Term) -> Option<bool> {
    let sample = match (state.resolve(term), state.kind(term)) {
        (fresh, _) if state.is_fresh(fresh) => fresh.clone(),
        (Term::Var(_), Kind::Int) => Term::Int(0),
        (Term::Var(_), Kind::Float) => Term::Float(0.0),
        (Term::Var(_), kind) => {
            let is_mode_test = matches!(test, TypeTest::Var | TypeTest::Nonvar);
            return (is_mode_test && kind.is_bound()).then_some(test == TypeTest::Nonvar);
        }
        (known, _) => known.clone(),
    };
    Some(test.accepts(sample.class()))
}

/// Follows one clause's leading goals.
pub(super) struct BranchEstimate {
    /// Of reaching the next goal.
    pub here: Likelihood,
    /// Of the next clause being tried.
    pub next_clause: Likelihood,
    /// Of the goals so far failing.
    failure: Likelihood,
    /// The library puts the usual mode first, and its tests only tell modes apart.
    is_library: bool,
    has_type_test: bool,
}

impl BranchEstimate {
    pub fn new(
        clause: &Clause,
        start: Likelihood,
        is_library: bool,
        head_can_fail: bool,
    ) -> BranchEstimate {
        let throws = clause.goals.last().is_some_and(|goal| matches!(goal.action, Action::Throw));
        BranchEstimate {
            here: if throws { start.min(Likelihood::Doubtful) } else { start },
            next_clause: start,
            failure: if head_can_fail { Likelihood::Expected } else { Likelihood::Unexpected },
            is_library,
            has_type_test: false,
        }
    }

    pub fn pass(&mut self, goal: &Goal, state: &State) {
        match (goal.action, &goal.arguments[..]) {
            (Action::Cut, _) => self.next_clause = self.next_clause.min(self.failure),
            (Action::Test(test), [term]) => self.type_test(test, state, term),
            _ if self.is_library && self.has_type_test => self.may_fail(Likelihood::Doubtful),
            _ => self.may_fail(Likelihood::Expected),
        }
    }

    fn type_test(&mut self, test: TypeTest, state: &State, term: &Term) {
        self.has_type_test = true;
        let is_usually_bound = self.is_library && state.kind(term) != Kind::Loose;
        match forecast(test, state, term) {
            Some(true) => {}
            Some(false) => self.here = Likelihood::Unexpected,
            None if is_usually_bound && test != TypeTest::Var => {
                self.may_fail(Likelihood::Doubtful)
            }
            None => {
                self.may_fail(Likelihood::Expected);
                if is_usually_bound {
                    self.here = self.here.min(Likelihood::Doubtful);
                }
            }
        }
    }

    fn may_fail(&mut self, likelihood: Likelihood) {
        self.failure = self.failure.max(likelihood);
    }
}
