//! Turns loaded clauses into flat ones.
//!
//! Afterwards every goal is resolved, and no body holds a control construct: each has become an
//! auxiliary predicate, so later stages select among clauses and know nothing else.
//!
//! ```text
//! p(X) :- ( X > 0 -> q(X), ! ; r ), s.      p(X) :- aux(X, Level), s.
//!                                           aux(X, Outer) :- X > 0, !, q(X), cut(Outer).
//!                                           aux(_, _) :- r.
//! ```

mod body;
mod closures;
mod constraints;
mod constructs;
mod entry;
mod guards;
mod heat;
mod inline;
mod lambdas;
mod literals;
mod placement;
mod program;
mod roots;
mod states;
mod unused;

use std::collections::{HashMap, HashSet, VecDeque};
use std::sync::Arc;

use prolog_rt::__translator::{
    Definition, Loaded, Place, PredicateName, SourceClause, StaticPredicate, find_builtin,
};

use prolog_rt::Dialect;

pub use entry::EntryPoint;
pub use placement::{CompilationPolicy, Interpreted};
pub use program::{
    Action, Clause, Fallback, Goal, Origin, Predicate, PredicateId, Program, World,
    may_set_occurs_check,
};
pub use prolog_rt::__translator::{Relation, TypeTest};

use crate::common::term::{Name, Term, Var};
use program::source_of;

/// Normalises the program's predicates and the library predicates that they reach.
///
/// The result allows for `world`. Its own world has more if the names in the program show more.
pub fn normalise(
    loaded: &mut Loaded,
    entry_points: &[EntryPoint],
    policy: &CompilationPolicy,
    dialect: Dialect,
    specialize: bool,
    world: World,
) -> Program {
    let mut normaliser = Normaliser {
        loaded,
        policy,
        interpreted: HashMap::new(),
        undefined: HashSet::new(),
        dialect,
        specialize,
        world,
        predicates: Vec::new(),
        by_name: HashMap::new(),
        waiting: VecDeque::new(),
        closures: HashMap::new(),
        closure_counts: HashMap::new(),
        copies: closures::Copies::default(),
    };
    for source in normaliser.loaded.predicates() {
        normaliser.source_predicate(&source);
    }
    normaliser.finish(entry_points)
}

/// Rewrites a program so that it calls and builds less.
///
/// That merges the work of several goals, or drops values that a new definition may need. So it is
/// not done in an open world, where each goal must be able to fall back to its source.
pub fn simplify(program: &mut Program) {
    if program.world.is_open {
        return;
    }
    inline::inline_small_predicates(program);
    states::unpack_loop_states(program);
    unused::drop_unused_arguments(program);
}

struct Normaliser<'a> {
    loaded: &'a mut Loaded,
    policy: &'a CompilationPolicy,
    interpreted: HashMap<PredicateId, Interpreted>,
    undefined: HashSet<PredicateId>,
    dialect: Dialect,
    specialize: bool,
    world: World,
    predicates: Vec<Predicate>,
    /// Source and run-time predicates. The flag tells which.
    by_name: HashMap<(PredicateName, bool), PredicateId>,
    /// Predicates whose clauses have yet to be normalised.
    waiting: VecDeque<(PredicateId, Vec<Rule>)>,
    closures: HashMap<Name, PredicateId>,
    closure_counts: HashMap<PredicateId, usize>,
    copies: closures::Copies,
}

/// A clause before normalisation.
#[derive(Clone)]
struct Rule {
    head: Vec<Term>,
    body: Term,
    names: Vec<Option<Name>>,
    place: Place,
}

impl Rule {
    fn new(clause: &SourceClause) -> Rule {
        let term = Term::from_flat(&clause.term);
        let mut names = clause.variable_names.clone();
        names.resize(term.variables().map(|var| var.index() + 1).max().unwrap_or(0), None);
        let (head, body) = match term.shape() {
            Some((":-", [head, body])) => (head, body.clone()),
            _ => (&term, Term::atom("true")),
        };
        Rule { head: head.arguments().to_vec(), body, names, place: clause.place.clone() }
    }
}

/// Adds a variable to those of a clause.
fn new_variable(names: &mut Vec<Option<Name>>, name: Option<&str>) -> Var {
    names.push(name.map(Name::from));
    Var(names.len() as u32 - 1)
}

/// The rules of a predicate, unless it is too large to copy.
fn rules_of(source: &StaticPredicate) -> Option<Vec<Rule>> {
    placement::USUAL.admits(source).then(|| source.clauses.iter().map(Rule::new).collect())
}

impl Normaliser<'_> {
    fn add(&mut self, name: PredicateName, origin: Origin) -> PredicateId {
        let is_library = self.loaded.is_library(&name.module);
        let must_be_compiled = self.policy.insists_on(&name, is_library);
        self.predicates.push(Predicate {
            name,
            origin,
            clauses: Vec::new(),
            is_library,
            splits_on_guards: false,
            hints: Vec::new(),
            takes_level: false,
            has_conditions: false,
            is_compact: false,
            must_be_compiled,
        });
        PredicateId(self.predicates.len() - 1)
    }

    /// Adds a predicate that is made from `from`, under a name of its own in the same module.
    fn add_derived(&mut self, from: PredicateId, arity: usize, origin: Origin) -> PredicateId {
        let id = PredicateId(self.predicates.len());
        self.predicates.push(self.predicates[from.0].derived(id, arity, origin));
        id
    }

    /// Lets terms name a derived predicate as a goal. Generated code has that name, so it counts
    /// only the closures of the same source predicate.
    fn name_closure(&mut self, id: PredicateId) -> Name {
        let source = source_of(&self.predicates, id);
        let count = self.closure_counts.entry(source).and_modify(|it| *it += 1).or_insert(1);
        let PredicateName { module, name, arity } = &self.predicates[source.0].name;
        let mut name = format!("$aux {name}/{arity} {count} {module}");
        while self.closures.contains_key(&*name) {
            name.push('+');
        }
        let name = Name::from(name);
        self.predicates[id.0].name.name = name.clone();
        self.closures.insert(name.clone(), id);
        name
    }

    fn source_predicate(&mut self, source: &Arc<StaticPredicate>) -> PredicateId {
        let key = (source.name.clone(), true);
        if let Some(&id) = self.by_name.get(&key) {
            return id;
        }
        let id = self.add(source.name.clone(), Origin::Source(source.clone()));
        self.by_name.insert(key, id);
        match self.policy.rule_out(source, self.predicates[id.0].is_library) {
            Some(reason) => drop(self.interpreted.insert(id, reason)),
            None => self.waiting.push_back((id, source.clauses.iter().map(Rule::new).collect())),
        }
        id
    }

    fn run_time_predicate(&mut self, module: &Name, name: &Name, arity: usize) -> PredicateId {
        let key = (PredicateName { module: module.clone(), name: name.clone(), arity }, false);
        if let Some(&id) = self.by_name.get(&key) {
            return id;
        }
        let id = self.add(key.0.clone(), Origin::AtRunTime);
        let is_known = self.predicates[id.0].is_library
            || find_builtin(name, arity).is_some()
            || self.loaded.own_callee(module, name, arity).is_some();
        self.undefined.extend((!is_known).then_some(id));
        self.by_name.insert(key, id);
        id
    }

    /// The static predicate that a name means in a module, if it means one.
    fn static_predicate(&mut self, module: &str, name: &str, arity: usize) -> Option<PredicateId> {
        match self.loaded.resolve(module, name, arity) {
            Definition::Static(source) => Some(self.source_predicate(&source)),
            _ => None,
        }
    }

    fn normalise_waiting(&mut self) {
        while let Some((id, rules)) = self.waiting.pop_front() {
            let clauses = self
                .split_on_guards(id, &rules)
                .unwrap_or_else(|| rules.into_iter().map(|rule| self.clause(id, rule)).collect());
            self.predicates[id.0].clauses = clauses;
        }
    }
}
