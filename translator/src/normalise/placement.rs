//! Deciding which predicates are compiled and which are left to the interpreter.
//!
//! rustc's time is the cost that users feel, so the code of a program has a budget. Where that is
//! not enough for all, it goes to the predicates that look as if they run most often.

use std::collections::{BTreeSet, HashMap, HashSet};

use prolog_rt::__translator::{
    Declaration, Diagnostic, FlatTerm, Loaded, Node, PredicateName, Severity, StaticPredicate,
};

use super::{Goal, Normaliser, Origin, Predicate, PredicateId};
use crate::graph::Components;
use crate::signatures::{indicator, operands};
use crate::term::Term;

/// The weight of all the compiled clauses of a program, unless their code turns out too large.
const BUDGET: usize = 30_000;

/// How much more often a recursive predicate is taken to run than its callers.
const ROUNDS: f64 = 10.0;

/// The largest predicate that is compiled.
pub(super) struct Size {
    clauses: usize,
    goals: usize,
    nodes: usize,
}

/// The interpreter indexes a larger one by hashing, and runs a longer clause about as fast.
pub(super) const USUAL: Size = Size { clauses: 250, goals: 150, nodes: 2500 };
/// For a predicate that a directive asks to have compiled.
const LARGEST: Size = Size { clauses: 2000, goals: 1000, nodes: 10_000 };

/// The live ones must fit in the registers when compiled code bails out.
const MOST_VARIABLES: u32 = 400;
const LARGEST_ARITY: usize = 250;

/// Why a predicate is not compiled.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Interpreted {
    TooLarge,
    /// It was tried, and gave too much code.
    TooMuchCode,
    /// The budget went to others.
    Cold,
    AsTold,
}

/// How a directive wants a predicate to run.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Tier {
    Compiled,
    Interpreted,
}

/// What the directives `:- prolog2rs(compile, Predicates)` and `(interpret, Predicates)` say,
/// and what earlier plans for the program have shown.
#[derive(Default)]
pub struct CompilationPolicy {
    by_predicate: HashMap<PredicateName, Tier>,
    for_all: Option<Tier>,
    with_too_much_code: HashSet<PredicateName>,
    lowered_budget: Option<usize>,
}

impl Size {
    pub fn admits(&self, source: &StaticPredicate) -> bool {
        let count = |nodes: &[Node], operators: &[&str]| {
            let is_one = |node: &&Node| matches!(node, Node::Struct(name, 2) if operators.contains(&&**name));
            nodes.iter().filter(is_one).count()
        };
        let is_small = |FlatTerm(nodes): &FlatTerm| {
            nodes.len() <= self.nodes
                && count(nodes, &[","]) <= self.goals
                && count(nodes, &[";", "|", "->", "*->"]) <= 2 * USUAL.goals
                && !nodes.contains(&Node::Var(MOST_VARIABLES))
        };
        source.clauses.len() <= self.clauses
            && source.name.arity <= LARGEST_ARITY
            && source.clauses.iter().all(|clause| is_small(&clause.term))
    }
}

impl CompilationPolicy {
    pub fn read(loaded: &Loaded, diagnostics: &mut Vec<Diagnostic>) -> CompilationPolicy {
        let (mut policy, sources) = (CompilationPolicy::default(), loaded.predicates());
        let statics = sources.iter().map(|source| (&source.name, &**source)).collect();
        let is_ours = |it: &&Declaration| matches!(&it.term.0[0], Node::Struct(name, 2) if &**name == "prolog2rs");
        for declaration in loaded.declarations().iter().filter(is_ours) {
            if let Err((severity, message)) = policy.add(&statics, declaration) {
                let place = Some(declaration.place.clone());
                diagnostics.push(Diagnostic { severity, message, place, help: None });
            }
        }
        policy
    }

    fn add(
        &mut self,
        statics: &HashMap<&PredicateName, &StaticPredicate>,
        declaration: &Declaration,
    ) -> Result<(), (Severity, String)> {
        let malformed = || {
            let form =
                "write `compile` or `interpret`, then `name/arity`, a list of those, or `all`";
            (Severity::Error, format!("bad `prolog2rs/2` directive: {form}"))
        };
        let term = Term::from_flat(&declaration.term);
        let (tier, named) = match (term.arguments()[0].shape(), &term.arguments()[1]) {
            (Some(("compile", [])), named) => (Tier::Compiled, named),
            (Some(("interpret", [])), named) => (Tier::Interpreted, named),
            _ => return Err(malformed()),
        };
        if *named == Term::atom("all") {
            self.for_all = Some(tier);
            return Ok(());
        }
        let mut outcome = Ok(());
        for item in named.as_list().unwrap_or_else(|| operands(named, ",")) {
            let Some((slash @ ("/" | "//"), [Term::Atom(name), Term::Int(arity @ 0..)])) =
                item.shape()
            else {
                return Err(malformed());
            };
            let arity = *arity as usize + if slash == "//" { 2 } else { 0 };
            let name =
                PredicateName { module: declaration.module.clone(), name: name.clone(), arity };
            let complaint = match statics.get(&name) {
                None => "is not a static predicate of this module",
                Some(source) if tier == Tier::Compiled && !LARGEST.admits(source) => {
                    "is too large to compile"
                }
                Some(_) => {
                    self.by_predicate.insert(name, tier);
                    continue;
                }
            };
            outcome = outcome
                .and(Err((Severity::Warning, format!("`{}` {complaint}", indicator(&name)))));
        }
        outcome
    }

    /// Has a predicate interpreted from now on. False if it must be compiled.
    pub fn note_too_much_code(&mut self, predicate: &Predicate) -> bool {
        !predicate.is_library
            && self.of(&predicate.name, false).is_none()
            && self.with_too_much_code.insert(predicate.name.clone())
    }

    /// Compiles no more than this weight from now on. False if everything must be compiled.
    pub fn lower_budget(&mut self, weight: usize) -> bool {
        self.lowered_budget = Some(weight);
        self.for_all.is_none()
    }

    pub(super) fn budget(&self) -> usize {
        self.lowered_budget.unwrap_or(BUDGET)
    }

    fn of(&self, name: &PredicateName, is_library: bool) -> Option<Tier> {
        self.by_predicate.get(name).copied().or(self.for_all.filter(|_| !is_library))
    }

    /// Why a predicate is interpreted whatever the rest of the program is like, if it is.
    pub(super) fn rule_out(
        &self,
        source: &StaticPredicate,
        is_library: bool,
    ) -> Option<Interpreted> {
        let size = match self.of(&source.name, is_library) {
            Some(Tier::Interpreted) => return Some(Interpreted::AsTold),
            Some(Tier::Compiled) => LARGEST,
            None if self.with_too_much_code.contains(&source.name) => {
                return Some(Interpreted::TooMuchCode);
            }
            None => USUAL,
        };
        (!size.admits(source)).then_some(Interpreted::TooLarge)
    }
}

impl Normaliser<'_> {
    /// Leaves to the interpreter what the budget does not cover. False if it covers everything.
    pub(super) fn keep_to_budget(&mut self, reached: &BTreeSet<PredicateId>) -> bool {
        let budget = self.policy.budget();
        if self.weight_of(reached) <= budget {
            return false;
        }
        let callees: Vec<Vec<usize>> = (self.predicates.iter())
            .map(|it| it.goals().flat_map(|goal| self.callees_of(goal)).map(|id| id.0).collect())
            .collect();
        let is_macro = self.macro_predicates(&callees);
        let is_source = |index: usize| matches!(self.predicates[index].origin, Origin::Source(_));
        let components = Components::new(&callees);
        let heat = heat(&callees, &components);
        let mut ranked: Vec<usize> =
            reached.iter().map(|id| id.0).filter(|&it| is_source(it)).collect();
        // A callee is never colder than its caller, so compiled code calls compiled code.
        ranked.sort_by(|&one, &other| {
            let by_use = is_macro[one].cmp(&is_macro[other]);
            let [one, other] = [one, other].map(|index| components.of[index]);
            by_use.then(heat[other].total_cmp(&heat[one])).then(one.cmp(&other))
        });
        let (mut spent, mut counted, mut cold) = (0, HashSet::new(), Vec::new());
        for index in ranked {
            let predicate = &self.predicates[index];
            if predicate.is_library || self.policy.of(&predicate.name, false).is_some() {
                continue;
            }
            // Its control constructs and copies go with it.
            let mut pending = vec![index];
            while let Some(part) = pending.pop() {
                spent += self.predicates[part].weight();
                pending.extend(
                    callees[part].iter().filter(|&&it| !is_source(it) && counted.insert(it)),
                );
            }
            cold.extend((spent > budget && predicate.is_compiled()).then_some(index));
        }
        for &index in &cold {
            self.predicates[index].clauses.clear();
            self.interpreted.insert(PredicateId(index), Interpreted::Cold);
        }
        !cold.is_empty()
    }

    /// For each predicate, whether it looks as if its work ended with the translation: hooks have
    /// used its module, and only hooks and other such modules call it.
    fn macro_predicates(&mut self, callees: &[Vec<usize>]) -> Vec<bool> {
        let is_macro = |predicate: &Predicate| {
            predicate.is_expansion_hook()
                || !matches!(predicate.origin, Origin::Source(_))
                || predicate.is_library
                || self.loaded.has_expanded(&predicate.name.module)
        };
        let mut is_macro: Vec<bool> = self.predicates.iter().map(is_macro).collect();
        let mut pending: Vec<usize> = (0..callees.len()).filter(|&it| !is_macro[it]).collect();
        while let Some(caller) = pending.pop() {
            let called = callees[caller].iter();
            pending.extend(called.filter(|&&it| std::mem::replace(&mut is_macro[it], false)));
        }
        is_macro
    }

    pub(super) fn weight_of(&self, predicates: &BTreeSet<PredicateId>) -> usize {
        predicates.iter().map(|id| self.predicates[id.0].weight()).sum()
    }

    /// The predicate that a goal calls, and the closures that it passes.
    pub(super) fn callees_of(&self, goal: &Goal) -> impl Iterator<Item = PredicateId> {
        let names = goal.arguments.iter().flat_map(Term::subterms).filter_map(Term::as_callable);
        goal.callee()
            .into_iter()
            .chain(names.filter_map(|(name, _)| self.closures.get(name).copied()))
    }
}

/// For each component of the call graph, a guess at how often it runs.
fn heat(callees: &[Vec<usize>], components: &Components) -> Vec<f64> {
    let mut heat = vec![1.0; callees.len()];
    let mut callers_first: Vec<usize> = (0..callees.len()).collect();
    callers_first.sort_by_key(|&index| std::cmp::Reverse(components.of[index]));
    for group in callers_first.chunk_by(|&one, &other| components.of[one] == components.of[other]) {
        let own = components.of[group[0]];
        heat[own] *= if components.on_cycle[group[0]] { ROUNDS } else { 1.0 };
        let called = group.iter().flat_map(|&member| &callees[member]).map(|&it| components.of[it]);
        for callee in called.filter(|&callee| callee != own) {
            heat[callee] += heat[own];
        }
    }
    heat
}
