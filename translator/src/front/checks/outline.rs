//! The rules of the program's own predicates as they were written, and the calls between those.

use std::collections::HashMap;

use prolog_rt::__translator::{Declared, Loaded, Node, Place, PredicateName, SourceClause};

use crate::common::term::{Name, Term};
use crate::front::signatures::LARGEST_DECLARATION;

pub(super) struct Outline {
    /// Those that have rules, or that a rule calls.
    pub predicates: Vec<Predicate>,
}

pub(super) struct Predicate {
    pub name: PredicateName,
    pub declared: Declared,
    pub rules: Vec<Rule>,
}

pub(super) struct Rule {
    pub head: Term,
    pub body: Term,
    pub place: Place,
    /// Its calls of the program's own predicates, in order.
    pub calls: Vec<Call>,
}

pub(super) struct Call {
    /// The position of the predicate.
    pub callee: usize,
    pub goal: Term,
    pub context: Context,
}

/// Where a goal stands in its body.
#[derive(Clone, Copy)]
pub(super) struct Context {
    /// Whether it is run before anything has been bound, tested or cut.
    pub is_first: bool,
    /// Whether it is inside `\+`.
    pub is_negated: bool,
}

struct Builder<'a> {
    loaded: &'a mut Loaded,
    predicates: Vec<Predicate>,
    positions: HashMap<PredicateName, usize>,
    /// What each name means in each module.
    meanings: HashMap<PredicateName, Option<usize>>,
}

/// The arguments of a system predicate that are goals, each with how many arguments it lacks.
fn goal_arguments(name: &str, arity: usize) -> Vec<(usize, usize)> {
    match (name, arity) {
        ("," | ";" | "->" | "*->" | "forall", 2) => vec![(0, 0), (1, 0)],
        ("\\+" | "not" | "tnot" | "once" | "ignore", 1) | ("catch", 3) => vec![(0, 0)],
        ("findall" | "bagof" | "setof" | "aggregate" | "aggregate_all", 3) | ("^", 2) => {
            vec![(1, 0)]
        }
        ("call" | "maplist", 1..) => vec![(0, arity - 1)],
        ("include" | "exclude", 3) => vec![(0, 1)],
        _ => Vec::new(),
    }
}

/// Whether a body may cut, or choose a branch for good.
pub(super) fn commits(body: &Term) -> bool {
    body.subterms().any(|it| matches!(it.shape(), Some(("!", []) | ("->" | "*->", [_, _]))))
}

/// A rule as a tree. Walks over trees recurse, so a huge one is left out.
fn rule_of(clause: &SourceClause) -> Option<Rule> {
    let is_rule = matches!(&clause.term.0[0], Node::Struct(name, 2) if &**name == ":-");
    let fits = is_rule && clause.term.0.len() <= LARGEST_DECLARATION;
    let term = fits.then(|| Term::from_flat(&clause.term))?;
    let [head, body] = [0, 1].map(|index| term.arguments()[index].clone());
    Some(Rule { head, body, place: clause.place.clone(), calls: Vec::new() })
}

impl Outline {
    pub fn of(loaded: &mut Loaded) -> Outline {
        let rules = |clauses: &[SourceClause]| clauses.iter().filter_map(rule_of).collect();
        let all: Vec<(PredicateName, Vec<Rule>)> = loaded
            .own_clauses()
            .into_iter()
            .map(|(name, clauses)| (name, rules(clauses)))
            .collect();
        let (predicates, positions, meanings) = Default::default();
        let mut builder = Builder { loaded, predicates, positions, meanings };
        for (name, mut rules) in all.into_iter().filter(|(_, rules)| !rules.is_empty()) {
            let Some(position) = builder.position(name.clone()) else { continue };
            for Rule { body, calls, .. } in &mut rules {
                let context = Context { is_first: true, is_negated: false };
                builder.add_calls(&name.module, (body, 0), context, calls);
            }
            builder.predicates[position].rules = rules;
        }
        Outline { predicates: builder.predicates }
    }

    /// For each predicate, those that it calls.
    pub fn call_graph(&self) -> Vec<Vec<usize>> {
        let callees =
            |predicate: &Predicate| predicate.calls().map(|(_, call)| call.callee).collect();
        self.predicates.iter().map(callees).collect()
    }
}

impl Predicate {
    pub fn calls(&self) -> impl Iterator<Item = (&Rule, &Call)> {
        self.rules.iter().flat_map(|rule| rule.calls.iter().map(move |call| (rule, call)))
    }
}

impl Builder<'_> {
    /// The position of the predicate that a name means, if it is the program's own.
    fn position(&mut self, called: PredicateName) -> Option<usize> {
        let Builder { loaded, predicates, positions, meanings } = self;
        *meanings.entry(called).or_insert_with_key(|called| {
            let (name, declared) = loaded.own_callee(&called.module, &called.name, called.arity)?;
            Some(*positions.entry(name.clone()).or_insert_with(|| {
                predicates.push(Predicate { name, declared, rules: Vec::new() });
                predicates.len() - 1
            }))
        })
    }

    fn add_calls(
        &mut self,
        module: &Name,
        (goal, missing): (&Term, usize),
        context: Context,
        calls: &mut Vec<Call>,
    ) {
        let Some((name, arguments)) = goal.as_callable() else { return };
        if let (":", [Term::Atom(module), goal]) = (&**name, arguments) {
            return self.add_calls(module, (goal, missing), context, calls);
        }
        let arity = arguments.len() + missing;
        let called = PredicateName { module: module.clone(), name: name.clone(), arity };
        if let Some(callee) = self.position(called) {
            return calls.push(Call { callee, goal: goal.clone(), context });
        }
        for (index, lacking) in goal_arguments(name, arity).into_iter().filter(|_| missing == 0) {
            let stays_first = match &**name {
                "," => index == 0,
                ";" => context.is_first && !commits(&arguments[0]),
                _ => false,
            };
            let inner = Context {
                is_first: context.is_first && stays_first,
                is_negated: context.is_negated || matches!(&**name, "\\+" | "not"),
            };
            self.add_calls(module, (&arguments[index], lacking), inner, calls);
        }
    }
}
