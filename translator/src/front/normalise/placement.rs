//! Deciding which predicates are compiled and which are left to the interpreter.
//!
//! rustc's time is the cost that users feel. So the predicates that run most often get code that is
//! made for speed, the others get *compact* code, and tables of facts stay data.

use std::collections::{BTreeSet, HashMap};

use prolog_rt::__translator::{
    Declaration, Diagnostic, FlatTerm, Loaded, Node, PredicateName, Profile, Severity,
    StaticPredicate,
};

use super::heat::heat;
use super::program::LARGE_PROGRAM;
use super::{Goal, Normaliser, Origin, Predicate, PredicateId};
use crate::common::term::Term;
use crate::front::signatures::{indicator, operands};

/// The weight of the clauses whose code is made for speed alone.
const FULL_BUDGET: usize = 14_000;

/// The weight of all the compiled clauses of a program.
const BUDGET: usize = 60_000;

/// A table of facts with more arguments than this in all is never code.
const LARGE_TABLE: usize = 300;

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
    /// It is a large table of facts.
    Table,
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
/// and the calls that a profile has recorded.
#[derive(Default)]
pub struct CompilationPolicy {
    by_predicate: HashMap<PredicateName, Tier>,
    for_all: Option<Tier>,
    pub profile: Profile,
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

    /// Whether a directive asks to have a predicate compiled.
    pub fn insists_on(&self, name: &PredicateName, is_library: bool) -> bool {
        self.of(name, is_library) == Some(Tier::Compiled)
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
            None if is_large_table(source) => return Some(Interpreted::Table),
            None => USUAL,
        };
        (!size.admits(source)).then_some(Interpreted::TooLarge)
    }
}

fn is_large_table(source: &StaticPredicate) -> bool {
    let is_rule = |term: &FlatTerm| matches!(&term.0[0], Node::Struct(name, 2) if &**name == ":-");
    source.clauses.len() * source.name.arity > LARGE_TABLE
        && !source.clauses.iter().any(|clause| is_rule(&clause.term))
}

impl Normaliser<'_> {
    /// Makes the colder predicates compact, and leaves to the interpreter what the budget does not
    /// cover even so. False if it covers everything.
    pub(super) fn keep_to_budget(&mut self, reached: &BTreeSet<PredicateId>) -> bool {
        let has_calls = |it: &Predicate| self.policy.profile.predicates.contains_key(&it.name);
        let has_profile = self.predicates.iter().any(|it| !it.is_library && has_calls(it));
        if self.weight_of(reached) <= if has_profile { LARGE_PROGRAM } else { FULL_BUDGET } {
            return false;
        }
        let callees: Vec<Vec<usize>> = (self.predicates.iter())
            .map(|it| it.goals().flat_map(|goal| self.callees_of(goal)).map(|id| id.0).collect())
            .collect();
        let is_macro = self.macro_predicates(&callees);
        let heat = heat(&self.predicates, &callees, &self.policy.profile);
        // A control construct goes with its clause.
        let mut parts = vec![Vec::new(); callees.len()];
        for &part in reached {
            let mut whole = part;
            while let Origin::Construct { parent } = self.predicates[whole.0].origin {
                whole = parent;
            }
            parts[whole.0].push(part);
        }
        let mut ranked: Vec<usize> = (0..parts.len()).filter(|&it| !parts[it].is_empty()).collect();
        ranked.sort_by(|&one, &other| {
            let is_idle = |index: usize| is_macro[index] && heat[index].was_not_called();
            is_idle(one).cmp(&is_idle(other)).then(heat[other].compare(&heat[one]))
        });
        let (mut spent, mut has_cold) = (0, false);
        for index in ranked {
            spent += self.weight_of(&parts[index]);
            let is_cold = spent > FULL_BUDGET || has_profile && heat[index].was_not_called();
            for part in &parts[index] {
                let part = &mut self.predicates[part.0];
                part.is_compact = is_cold && !part.must_be_compiled;
            }
            let predicate = &mut self.predicates[index];
            let is_free = matches!(predicate.origin, Origin::Source(_))
                && !predicate.is_library
                && self.policy.of(&predicate.name, false).is_none();
            if spent > BUDGET && is_free && predicate.is_compiled() {
                predicate.clauses.clear();
                self.interpreted.insert(PredicateId(index), Interpreted::Cold);
                has_cold = true;
            }
        }
        has_cold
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

    /// The weight of some predicates, without the tables among them.
    pub(super) fn weight_of<'i>(&self, ids: impl IntoIterator<Item = &'i PredicateId>) -> usize {
        let predicates = ids.into_iter().map(|id| &self.predicates[id.0]);
        predicates.filter(|it| !it.is_table()).map(|it| it.weight()).sum()
    }

    /// The predicate that a goal calls, and the closures that it passes.
    pub(super) fn callees_of(&self, goal: &Goal) -> impl Iterator<Item = PredicateId> {
        let names = goal.arguments.iter().flat_map(Term::subterms).filter_map(Term::as_callable);
        goal.callee()
            .into_iter()
            .chain(names.filter_map(|(name, _)| self.closures.get(name).copied()))
    }
}
