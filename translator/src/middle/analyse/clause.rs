//! Running one clause abstractly.

use prolog_rt::__translator::{Mode as BuiltinMode, find_builtin};

use super::choose::Call;
use super::likelihood::{BranchEstimate, Likelihood};
use super::state::State;
use super::{Analyser, ClauseFacts, GoalFacts, Scheme, VersionId};
use crate::common::arithmetic::kind_of_result;
use crate::common::kind::Kind;
use crate::common::term::{Term, distinct_variables};
use crate::front::normalise::{Action, Clause, Goal, PredicateId, Relation, TypeTest};

impl Analyser<'_> {
    /// The facts of a clause, and its arguments on success. Updates the likelihood of reaching it
    /// to that of reaching the next.
    pub(super) fn analyse_clause(
        &mut self,
        id: VersionId,
        clause: &Clause,
        likelihood: &mut Likelihood,
    ) -> (ClauseFacts, Option<Vec<Kind>>) {
        let version = &self.versions[id.0];
        let scheme = version.call_pattern.scheme;
        let mut state = State::new(clause.names.len(), &self.options.fields);
        state.learn(&Term::Var(clause.level), Kind::Ground);
        let parameters: Vec<Term> = (0..clause.head.len())
            .map(|position| {
                state.add((!version.is_output(position)).then_some(version.entry[position]))
            })
            .collect();
        let inputs: Vec<&Term> = version.inputs().map(|position| &clause.head[position]).collect();
        let head_can_fail = distinct_variables(inputs.iter().copied()).len() < inputs.len()
            || inputs.iter().any(|term| term.as_var().is_none());
        let predicate = &self.program[version.call_pattern.predicate];
        let mut estimate =
            BranchEstimate::new(clause, *likelihood, predicate.is_library, head_can_fail);
        if predicate.splits_on_guards && std::ptr::eq(clause, &predicate.clauses[0]) {
            estimate.here = estimate.here.min(Likelihood::Doubtful);
        }
        // Any caller can reach the general version, so it leaves nothing out.
        let prunes = !version.is_general();
        for (parameter, pattern) in parameters.iter().zip(&clause.head) {
            state.unify(parameter, pattern);
        }
        let mut facts = ClauseFacts::default();
        // The places where this clause gives others an unbound variable inside a term.
        let mut handed_out = Vec::new();
        for (index, goal) in clause.goals.iter().enumerate() {
            if prunes && estimate.here == Likelihood::Unexpected {
                return (facts, None);
            }
            let is_doubtful = estimate.here < Likelihood::Expected;
            let kinds = state.kinds(clause.names.len());
            let call = goal.callee().map(|predicate| {
                let first_answer_only =
                    clause.takes_first_answer_of(index, scheme == Scheme::FirstAnswer);
                Call::new(
                    (self.program, &self.options.observed),
                    predicate,
                    &state,
                    &goal.arguments,
                    scheme,
                    first_answer_only,
                )
            });
            if is_doubtful
                && scheme != Scheme::Blocks
                && call.as_ref().is_some_and(|call| self.native_call_pattern(call).is_none())
            {
                return (facts, None);
            }
            estimate.pass(goal, &state);
            let passed = goal.arguments.iter().filter(|_| call.is_some());
            handed_out.extend(passed.flat_map(|argument| state.fresh_fields(argument)));
            *likelihood = estimate.next_clause;
            self.note_closures(id, &mut state, goal);
            let callee = call
                .filter(|call| self.program[call.predicate].is_compiled())
                .map(|call| self.choose_version(&call));
            let succeeds = match callee {
                Some(callee) => self.returns(id, callee, &mut state, &goal.arguments),
                None => self.other_goal(&mut state, goal),
            };
            facts.goals.push(GoalFacts { kinds, callee, is_doubtful });
            if !succeeds {
                return (facts, None);
            }
        }
        facts.succeeds = true;
        handed_out.extend(parameters.iter().flat_map(|parameter| state.fresh_fields(parameter)));
        handed_out.retain(|(_, variable)| state.kind(variable) == Kind::Loose);
        self.fields.not_floats.extend(clause.terms().flat_map(|term| state.misplaced_in(term)));
        self.fields.loose.extend(handed_out.into_iter().map(|(field, _)| field));
        (facts, Some(parameters.iter().map(|parameter| state.kind(parameter)).collect()))
    }

    /// Learns what a callee leaves in its arguments. False if it is not known to succeed.
    fn returns(
        &mut self,
        caller: VersionId,
        callee: VersionId,
        state: &mut State,
        arguments: &[Term],
    ) -> bool {
        self.callers[callee.0].insert(caller);
        let Some(exit) = &self.versions[callee.0].exit else { return false };
        for (argument, &kind) in arguments.iter().zip(exit) {
            // That a term is still bound says nothing of the variables that were passed in it.
            let is_old_news = kind == Kind::Bound && state.resolve(argument).as_var().is_none();
            state.learn(argument, if is_old_news { Kind::Loose } else { kind });
        }
        true
    }

    fn other_goal(&self, state: &mut State, goal: &Goal) -> bool {
        let arguments = &goal.arguments[..];
        match (goal.action, arguments) {
            (Action::Fail | Action::Throw, _) => return false,
            (Action::Unify, [left, right]) => state.unify(left, right),
            (Action::Test(TypeTest::Var), _) => {}
            (Action::Test(TypeTest::Float), [term]) if self.options.specialize => {
                state.learn(term, Kind::Float)
            }
            (Action::Test(test), [term]) => {
                state.learn(term, if test.implies_atomic() { Kind::Ground } else { Kind::Bound });
            }
            (Action::Order(Relation::Equal), [left, right]) => {
                let kind = state.kind(left).meet(state.kind(right));
                arguments.iter().for_each(|term| state.learn(term, kind));
            }
            (Action::Compare(_), _) => {
                arguments.iter().for_each(|term| state.learn(term, Kind::Ground))
            }
            (Action::Is, [result, expression]) => {
                state.learn(expression, Kind::Ground);
                let kind = self.result_kind(state, expression);
                let value = state.add(Some(kind));
                state.unify(&value, result);
            }
            (Action::Arg, [index, term, argument]) => {
                state.learn(term, Kind::Bound);
                state.learn(index, Kind::Ground);
                let kind = state.kind(term).inner();
                let value = state.add(Some(kind));
                state.unify(&value, argument);
            }
            (Action::Functor, [term, name, arity]) => {
                for (term, kind) in [(term, Kind::Bound), (name, Kind::Ground), (arity, Kind::Int)]
                {
                    state.learn(term, kind);
                }
            }
            (Action::Builtin(builtin), _) => learn_modes(state, arguments, builtin.modes),
            (Action::Call(callee), _) => self.run_time_call(state, callee, arguments),
            _ => {}
        }
        true
    }

    fn result_kind(&self, state: &State, expression: &Term) -> Kind {
        let kind_of = |var| state.kind(&Term::Var(var));
        if self.options.specialize {
            kind_of_result(expression, self.program.uses_floats, &kind_of)
        } else {
            Kind::Ground
        }
    }

    /// Notes the closures among a goal's arguments, and learns from the goal of a `catch/3`.
    fn note_closures(&mut self, id: VersionId, state: &mut State, goal: &Goal) {
        let mut closures = Vec::new();
        for (name, shared) in
            goal.arguments.iter().flat_map(Term::subterms).filter_map(Term::as_callable)
        {
            if let Some(&predicate) = self.program.closures.get(name) {
                let kinds = shared
                    .iter()
                    .map(|term| state.kind(term))
                    .chain(std::iter::repeat(Kind::Unknown));
                let kinds = self.program[predicate].expected(kinds);
                closures.push((self.general_version(predicate, &kinds), shared));
            }
        }
        self.versions[id.0].closures.extend(closures.iter().map(|(version, _)| version));
        let callee = goal.callee().map(|callee| &*self.program[callee].name.name);
        if let (Some("catch"), [(guarded, shared), ..]) = (callee, &closures[..]) {
            self.returns(id, *guarded, state, shared);
        }
    }

    fn run_time_call(&self, state: &mut State, callee: PredicateId, arguments: &[Term]) {
        let name = &self.program[callee].name;
        match find_builtin(&name.name, name.arity) {
            Some(builtin) => learn_modes(state, arguments, builtin.modes),
            None => arguments.iter().for_each(|argument| state.learn(argument, Kind::Unknown)),
        }
    }
}

fn learn_modes(state: &mut State, arguments: &[Term], modes: &[BuiltinMode]) {
    for (argument, mode) in arguments.iter().zip(modes) {
        let kind = match mode {
            BuiltinMode::In => Kind::Loose,
            BuiltinMode::Int if state.is_fresh(argument) => Kind::Int,
            BuiltinMode::Int | BuiltinMode::Ground => Kind::Ground,
            BuiltinMode::Bound => Kind::Bound,
            BuiltinMode::Any => Kind::Unknown,
        };
        state.learn(argument, kind);
    }
}
