//! Copies of higher-order predicates for the closures that they are called with.
//!
//! ```text
//! p(N, L, M) :- maplist(add(N), L, M).      p(N, L, M) :- copy(N, L, M).
//!                                           copy(_, [], []).
//!                                           copy(N, [X|L], [Y|M]) :- add(N, X, Y), copy(N, L, M).
//! ```

use std::collections::HashMap;
use std::sync::Arc;

use prolog_rt::__translator::{Definition, PredicateName, StaticPredicate};

use super::constructs::is_control;
use super::{Action, Goal, Normaliser, Origin, PredicateId, Rule, new_variable, rules_of};
use crate::common::term::{Name, Term, Var};

/// The most copies of all predicates together, and the most clauses of one that is copied.
const MOST_COPIES: usize = 400;
const MOST_COPIED_CLAUSES: usize = 12;

#[derive(Default)]
pub(super) struct Copies {
    made: HashMap<(PredicateId, Vec<Option<Closure>>), PredicateId>,
    /// For each predicate looked at, which of its arguments end up being called.
    called: HashMap<PredicateName, Vec<bool>>,
}

/// A closure without its arguments.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Closure {
    module: Name,
    name: Name,
    arity: usize,
    /// Whether the term names the module.
    qualified: bool,
}

impl Closure {
    fn split(term: &Term) -> Option<(Closure, &[Term])> {
        match term.shape()? {
            (":", [Term::Atom(module), inner]) => {
                let (mut closure, arguments) = Closure::split(inner)?;
                if !std::mem::replace(&mut closure.qualified, true) {
                    closure.module = module.clone();
                }
                Some((closure, arguments))
            }
            // In place of a variable goal, these would become part of the clause's own control.
            (":" | ",", [_, _]) | ("!", []) => None,
            _ if is_control(term) => None,
            (name, arguments) => {
                let (module, name, arity) = ("user".into(), name.into(), arguments.len());
                Some((Closure { module, name, arity, qualified: false }, arguments))
            }
        }
    }

    fn join(&self, arguments: &[Term]) -> Term {
        let term = Term::apply(self.name.clone(), arguments.iter().cloned());
        if self.qualified { term.qualified(&self.module) } else { term }
    }
}

impl Normaliser<'_> {
    /// The goal that calls `callee`, or a copy of it if some arguments are known closures.
    pub(super) fn call_with_closures(&mut self, callee: PredicateId, arguments: Vec<Term>) -> Goal {
        let Origin::Source(source) = self.predicates[callee.0].origin.clone() else {
            return Goal::new(Action::Call(callee), arguments);
        };
        let called = if self.specialize { self.called_arguments(&source) } else { Vec::new() };
        let split = |(position, argument)| {
            Closure::split(argument).filter(|_| called.get(position) == Some(&true))
        };
        let splits: Vec<_> = arguments.iter().enumerate().map(split).collect();
        let closures = splits.iter().map(|split| Some(split.as_ref()?.0.clone())).collect();
        let Some(copy) = self.copy_for(callee, &source, closures) else {
            return Goal::new(Action::Call(callee), arguments);
        };
        let passed = splits.iter().zip(&arguments).flat_map(|(split, argument)| match split {
            Some((_, inner)) => inner,
            None => std::slice::from_ref(argument),
        });
        Goal::new(Action::Call(copy), passed.cloned())
    }

    fn copy_for(
        &mut self,
        original: PredicateId,
        source: &StaticPredicate,
        closures: Vec<Option<Closure>>,
    ) -> Option<PredicateId> {
        closures.iter().find(|it| it.is_some() && !self.interpreted.contains_key(&original))?;
        let key = (original, closures);
        if let Some(&copy) = self.copies.made.get(&key) {
            return Some(copy);
        }
        if self.copies.made.len() >= MOST_COPIES {
            return None;
        }
        let rules: Vec<Rule> =
            rules_of(source)?.into_iter().map(|rule| with_closures(rule, &key.1)).collect();
        let copy = self.add_derived(original, rules[0].head.len(), Origin::Copy { original });
        self.waiting.push_back((copy, rules));
        self.copies.made.insert(key, copy);
        Some(copy)
    }

    /// Which arguments of a predicate it calls, itself or through another.
    fn called_arguments(&mut self, source: &Arc<StaticPredicate>) -> Vec<bool> {
        if let Some(called) = self.copies.called.get(&source.name) {
            return called.clone();
        }
        let rules = (source.clauses.len() <= MOST_COPIED_CLAUSES).then(|| rules_of(source));
        let rules = rules.flatten().unwrap_or_default();
        let mut called = vec![false; source.name.arity];
        // A recursive call sees this first guess, so it does not count as calling.
        self.copies.called.insert(source.name.clone(), called.clone());
        for (position, is_called) in called.iter_mut().enumerate() {
            let parameters: Option<Vec<Var>> =
                rules.iter().map(|rule| sole_parameter(rule, position)).collect();
            let module = &source.name.module;
            let mut uses = Uses { own: (&source.name, position), calls: false, looks_into: false };
            for (rule, parameter) in rules.iter().zip(parameters.unwrap_or_default()) {
                self.note_uses(&rule.body, parameter, module, &mut uses);
            }
            // A copy builds the closure anew wherever it is used as a term.
            *is_called = uses.calls && !(uses.looks_into && self.world.sees_identity);
        }
        self.copies.called.insert(source.name.clone(), called.clone());
        called
    }

    fn note_uses(&mut self, goal: &Term, closure: Var, module: &Name, uses: &mut Uses) {
        let is_closure = |term: &Term| term.as_var() == Some(closure);
        let holds_closure = |term: &Term| term.variables().any(|var| var == closure);
        let Some((name, arguments)) = goal.shape() else {
            uses.calls |= is_closure(goal);
            return;
        };
        let (goals, mut called): (&[usize], Vec<bool>) = match (name, arguments) {
            ("call" | "phrase", [_, ..]) => (&[], vec![true]),
            ("," | ";" | "->" | "*->" | "forall", [_, _]) => (&[0, 1], Vec::new()),
            ("\\+" | "once", [_]) => (&[0], Vec::new()),
            ("findall", [_, _, ..]) => (&[1], Vec::new()),
            _ => (&[], Vec::new()),
        };
        let mut passed_on = None;
        if goals.is_empty()
            && called.is_empty()
            && arguments.iter().any(is_closure)
            && let Definition::Static(callee) = self.loaded.resolve(module, name, arguments.len())
        {
            called = self.called_arguments(&callee);
            passed_on = (callee.name == *uses.own.0).then_some(uses.own.1);
        }
        for (position, argument) in arguments.iter().enumerate() {
            if goals.contains(&position) {
                self.note_uses(argument, closure, module, uses);
            } else if is_closure(argument) && called.get(position) == Some(&true) {
                uses.calls = true;
            } else if !is_closure(argument) || passed_on != Some(position) {
                uses.looks_into |= holds_closure(argument);
            }
        }
    }
}

/// What the clauses of a predicate do with one of its arguments.
struct Uses<'a> {
    /// That predicate and argument. Passing it on there is no use.
    own: (&'a PredicateName, usize),
    calls: bool,
    looks_into: bool,
}

/// The variable at a position of the head, if it occurs nowhere else there.
fn sole_parameter(rule: &Rule, position: usize) -> Option<Var> {
    let parameter = rule.head[position].as_var()?;
    let occurrences = rule.head.iter().flat_map(Term::variables).filter(|&var| var == parameter);
    (occurrences.count() == 1).then_some(parameter)
}

/// A rule whose closure parameters are replaced by the closures' own arguments.
fn with_closures(mut rule: Rule, closures: &[Option<Closure>]) -> Rule {
    let mut head = Vec::new();
    for (parameter, closure) in rule.head.iter().zip(closures) {
        let Some(closure) = closure else {
            head.push(parameter.clone());
            continue;
        };
        let start = head.len();
        head.extend((0..closure.arity).map(|_| Term::Var(new_variable(&mut rule.names, None))));
        let term = closure.join(&head[start..]);
        rule.body = rule.body.substitute(&mut |var| {
            if parameter.as_var() == Some(var) { term.clone() } else { Term::Var(var) }
        });
    }
    Rule { head, ..rule }
}
