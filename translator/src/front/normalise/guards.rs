//! Letting clause selection see guards that are written as constraints.
//!
//! `N #> 0` tells clauses apart only if `N` is an integer. So a predicate with such guards first
//! hands every other case to a copy of itself. After that they are comparisons.
//!
//! ```text
//!                           p(N) :- \+ integer(N), !, copy(N).
//! p(0).                     p(0).
//! p(N) :- N #> 0, q.        p(N) :- N > 0, q.
//! ```

use prolog_rt::__translator::Definition;

use super::body::{Body, Context, Outside};
use super::constraints::{as_comparison, either};
use super::constructs::system;
use super::{Action, Clause, Goal, Normaliser, Origin, PredicateId, Rule, new_variable};
use crate::common::term::{Functor, Term, Var};

/// The deepest place in a head at which a guard's variable is looked for.
const DEEPEST: usize = 3;

/// A place in a head: an argument, then the name, arity and argument of each compound term.
type Place = (usize, Vec<(Functor, usize, usize)>);

fn place_of(var: Var, head: &[Term]) -> Option<Place> {
    let holds = |term: &Term| term.variables().any(|other| other == var);
    let argument = head.iter().position(holds)?;
    let (mut term, mut steps) = (&head[argument], Vec::new());
    while let Term::Compound(functor, arguments) = term {
        let index = arguments.iter().position(holds)?;
        steps.push((functor.clone(), arguments.len(), index));
        term = &arguments[index];
    }
    (steps.len() <= DEEPEST).then_some((argument, steps))
}

fn conjuncts(mut body: &Term) -> Vec<Term> {
    let mut goals = Vec::new();
    while let Some((",", [first, rest])) = body.shape() {
        goals.push(first.clone());
        body = rest;
    }
    goals.push(body.clone());
    goals
}

/// Whether an equation may be there to give a variable its value.
fn may_define(goal: &Term) -> bool {
    matches!(goal.shape(), Some(("#=", sides)) if sides.iter().any(|side| side.as_var().is_some()))
}

/// A test that binds nothing: a place holds an integer, or the term cannot have that place.
fn test(body: &mut Body, term: &Term, steps: &[(Functor, usize, usize)]) -> Term {
    let [(functor, arity, index), deeper @ ..] = steps else {
        return system("integer", [term.clone()]);
    };
    let parts: Vec<Term> = (0..*arity).map(|_| body.new_variable("Part")).collect();
    let inside = test(body, &parts[*index], deeper);
    let matches = system("=", [term.clone(), Term::Compound(functor.clone(), parts.into())]);
    Term::apply(
        ",",
        [system("nonvar", [term.clone()]), either(matches, inside, Term::atom("true"))],
    )
}

impl Normaliser<'_> {
    /// The clauses of a predicate, if it has such guards.
    pub(super) fn split_on_guards(
        &mut self,
        id: PredicateId,
        rules: &[Rule],
    ) -> Option<Vec<Clause>> {
        if !self.specialize
            || rules.len() < 2
            || !matches!(self.predicates[id.0].origin, Origin::Source(_))
        {
            return None;
        }
        let mut places = Vec::new();
        for rule in rules {
            let goals = conjuncts(&rule.body);
            let guards = goals.iter().take_while(|goal| !may_define(goal));
            for place in
                guards.map_while(|goal| self.guard(id, rule, goal)).flat_map(|guard| guard.1)
            {
                if !places.contains(&place) {
                    places.push(place);
                }
            }
        }
        if places.is_empty() {
            return None;
        }
        self.predicates[id.0].splits_on_guards = true;
        let mut clauses = vec![self.delegate(id, rules.to_vec(), &places)];
        for rule in rules {
            clauses.push(self.with_comparisons(id, rule, &places));
        }
        Some(clauses)
    }

    /// A goal as a comparison, and the places of its variables in the head.
    fn guard(&mut self, id: PredicateId, rule: &Rule, goal: &Term) -> Option<(Term, Vec<Place>)> {
        let (name, arguments) = goal.shape()?;
        let comparison = as_comparison(name, arguments)?;
        let module = &self.predicates[id.0].name.module;
        let Definition::Static(source) = self.loaded.resolve(module, name, 2) else { return None };
        let places =
            goal.variables().map(|var| place_of(var, &rule.head)).collect::<Option<_>>()?;
        self.loaded.is_library(&source.name.module).then_some((comparison, places))
    }

    fn with_comparisons(&mut self, id: PredicateId, rule: &Rule, integers: &[Place]) -> Clause {
        let (mut goals, mut guards) = (conjuncts(&rule.body), Vec::new());
        for goal in &mut goals {
            match self.guard(id, rule, goal) {
                Some((comparison, places))
                    if places.iter().all(|place| integers.contains(place)) =>
                {
                    guards.push(std::mem::replace(goal, comparison));
                }
                _ => break,
            }
        }
        let rule = Rule { body: Term::conjunction(goals.into_iter()), ..rule.clone() };
        let (mut body, level) = self.flatten(id, rule);
        let module = self.predicates[id.0].name.module.clone();
        if self.world.is_open {
            for (comparison, guard) in body.goals.iter_mut().zip(guards) {
                self.allow_redefinition(comparison, guard, &module);
            }
        }
        body.finish(level)
    }

    /// A clause that hands over to a copy with `rules`, unless there are integers in all `places`.
    fn delegate(&mut self, id: PredicateId, rules: Vec<Rule>, places: &[Place]) -> Clause {
        let name = self.predicates[id.0].name.clone();
        let place = rules[0].place.clone();
        let mut body =
            Body { owner: id, head: Vec::new(), goals: Vec::new(), names: Vec::new(), place };
        let head: Vec<Term> = (0..name.arity).map(|_| body.new_variable("Argument")).collect();
        body.head = head.clone();
        let level = new_variable(&mut body.names, Some("Level"));
        let context = Context { module: name.module, level };
        let tests: Vec<Term> = places
            .iter()
            .map(|(argument, steps)| test(&mut body, &head[*argument], steps))
            .collect();
        let is_open = Term::apply("\\+", [Term::conjunction(tests.into_iter())]);
        self.goal(&mut body, &is_open, &context, Outside { terms: &head, further: None });
        body.goals.push(Goal::cut(level));
        let copy = self.add_derived(id, name.arity, Origin::Copy { original: id });
        self.waiting.push_back((copy, rules));
        body.goals.push(Goal::new(Action::Call(copy), head));
        body.finish(level)
    }
}
