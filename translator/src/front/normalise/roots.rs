//! Finding the predicates that can be called by name, and other facts about the whole program.
//!
//! A predicate that is missed here still runs, in the interpreter. The names show all that a program
//! does only if its world is closed, and an open one allows for everything.

use std::collections::{BTreeSet, HashMap, HashSet};

use prolog_rt::__translator::{FlatTerm, LASTING_UPDATES, Node, meta_arguments};

use super::{Action, EntryPoint, Goal, Normaliser, Origin, Predicate, PredicateId, Program, World};
use crate::common::kind::Kind;
use crate::common::term::{Name, Term};

/// The built-ins that can tell a term from a copy.
const SEE_IDENTITY: &[&str] = &["setarg", "nb_setarg", "nb_linkarg", "$nb_setarg", "same_term"];

/// The start-up goals that name their predicates as a call would, and lead to none.
const DECLARATIONS: &[&str] = &["meta_predicate", "$restore_form", "$restore_role"];

const CONTINUATIONS: &[&str] = &["reset", "shift", "shift_for_copy"];

/// The goals by which interpreted code is likely to come to attributed variables.
fn is_attributing(name: &str, arity: usize) -> bool {
    matches!(
        (name, arity),
        ("put_attrs" | "freeze" | "when" | "dif" | "ins" | "phrase_from_stream", 2)
            | ("#=" | "#\\=" | "#<" | "#>" | "#=<" | "#>=" | "phrase_from_file", 2)
            | ("put_attr" | "phrase_from_file", 3)
    )
}

const FLOAT_FUNCTIONS: &[&str] = &[
    "/",
    "**",
    "sqrt",
    "sin",
    "cos",
    "tan",
    "atan",
    "atan2",
    "asin",
    "acos",
    "exp",
    "log",
    "float",
    "pi",
    "e",
    "inf",
    "nan",
    "random_float",
    "cputime",
];

/// The names that occur in some terms, each with the fewest arguments that it has there.
#[derive(Default)]
struct UsedNames {
    fewest: HashMap<Name, usize>,
    /// The names that are new, or have fewer arguments, since they were last followed.
    unfollowed: Vec<Name>,
    has_attributing_goal: bool,
}

impl UsedNames {
    fn add(&mut self, name: &Name, arity: usize) {
        self.has_attributing_goal |= is_attributing(name, arity);
        let fewest = self.fewest.entry(name.clone()).or_insert(usize::MAX);
        if arity < *fewest {
            *fewest = arity;
            self.unfollowed.push(name.clone());
        }
    }

    fn add_flat(&mut self, term: &FlatTerm) {
        for node in &term.0 {
            if let Node::Atom(name) | Node::Struct(name, _) = node {
                self.add(name, node.arity());
            }
        }
    }

    fn may_call(&self, predicate: &Predicate) -> bool {
        self.fewest
            .get(predicate.called_name())
            .is_some_and(|&fewest| fewest <= predicate.name.arity)
    }
}

/// What the predicates reached so far show.
#[derive(Default)]
struct Reachability {
    reached: BTreeSet<PredicateId>,
    /// Names in code that the interpreter runs.
    interpreted: UsedNames,
    /// Names in the data of compiled clauses.
    data: UsedNames,
    calls_data: bool,
    uses_floats: bool,
    mutating_modules: HashSet<Name>,
    updates_for_good: bool,
    adds_attributes: bool,
    attributing_modules: BTreeSet<Name>,
}

impl Normaliser<'_> {
    pub(super) fn finish(mut self, entry_points: &[EntryPoint]) -> Program {
        let mut roots = BTreeSet::new();
        let kinds = |entry: &EntryPoint| {
            entry.arguments.iter().map(|kind| kind.unwrap_or(Kind::Loose)).collect()
        };
        let entries: Vec<_> =
            entry_points.iter().map(|entry| (self.entry_point(entry), kinds(entry))).collect();
        let mut offered = self.loaded.exports();
        if offered.is_empty() {
            offered = self.loaded.predicates().iter().map(|source| source.name.clone()).collect();
        }
        for name in offered.iter().filter(|_| !self.loaded.has_goal()).collect::<Vec<_>>() {
            roots.extend(self.static_predicate(&name.module, &name.name, name.arity));
        }
        let wrappers: Vec<PredicateId> = entries.iter().map(|(id, _)| *id).collect();
        let mut reachability = self.reachability(&mut roots, &wrappers);
        if self.keep_to_budget(&reachability.reached) {
            reachability = self.reachability(&mut roots, &wrappers);
        }
        let mentions = |names: &[&str]| {
            let is_in = |it: &UsedNames| names.iter().any(|name| it.fewest.contains_key(*name));
            is_in(&reachability.interpreted) || is_in(&reachability.data)
        };
        let world = World {
            sees_identity: self.world.sees_identity
                || mentions(SEE_IDENTITY)
                || reachability
                    .mutating_modules
                    .iter()
                    .any(|module| !self.loaded.is_library(module)),
            updates_for_good: self.world.updates_for_good
                || mentions(&LASTING_UPDATES)
                || reachability.updates_for_good,
            shifts: self.world.shifts
                || self.predicates.iter().any(|it| CONTINUATIONS.contains(&&*it.name.name))
                || mentions(CONTINUATIONS),
            ..self.world
        };
        let uses_attributes = reachability.adds_attributes
            || reachability.interpreted.has_attributing_goal
            || reachability.calls_data && reachability.data.has_attributing_goal;
        if world.sees_identity {
            let modules = self.predicates.iter().map(|predicate| predicate.name.module.clone());
            reachability.mutating_modules.extend(modules);
        }
        roots.retain(|root| self.predicates[root.0].is_compiled());
        Program {
            weight: self.weight_of(&reachability.reached),
            uses_attributes,
            predicates: self.predicates,
            roots: roots.into_iter().collect(),
            entries,
            closures: self.closures,
            interpreted: self.interpreted,
            undefined: self.undefined,
            mutable_modules: reachability.mutating_modules,
            trust_callers: HashSet::new(),
            world,
            uses_floats: reachability.uses_floats,
        }
    }

    /// Follows the program from where it starts, and adds the roots that it finds.
    fn reachability(
        &mut self,
        roots: &mut BTreeSet<PredicateId>,
        entries: &[PredicateId],
    ) -> Reachability {
        let mut reachability = Reachability::default();
        let declares = |goal: &FlatTerm| matches!(&goal.0[0], Node::Struct(name, _) if DECLARATIONS.contains(&&**name));
        // The runtime calls the copies of transparent predicates by name.
        let names_copy = |goal: &FlatTerm| goal.0.contains(&Node::Struct("in_context".into(), 1));
        for goal in
            self.loaded.startup_goals().iter().filter(|goal| !declares(goal) || names_copy(goal))
        {
            reachability.interpreted_code(goal);
        }
        loop {
            self.normalise_waiting();
            roots.iter().chain(entries).for_each(|&root| reachability.reach(root, self));
            let known = roots.len();
            self.follow_names(&mut reachability, roots);
            roots.extend(self.called_by_name(&reachability));
            if roots.len() == known {
                return reachability;
            }
        }
    }

    /// Reaches what the names met so far may call, and so on from there. A chain of such calls
    /// would otherwise take a pass over the whole program for each link.
    fn follow_names(&self, reachability: &mut Reachability, roots: &mut BTreeSet<PredicateId>) {
        let mut named = HashMap::<&Name, Vec<PredicateId>>::new();
        for (index, predicate) in self.predicates.iter().enumerate() {
            named.entry(predicate.called_name()).or_default().push(PredicateId(index));
        }
        while let Some(name) =
            reachability.interpreted.unfollowed.pop().or_else(|| reachability.data.unfollowed.pop())
        {
            for &id in named.get(&name).into_iter().flatten() {
                if reachability.names(&self.predicates[id.0]) && roots.insert(id) {
                    reachability.reach(id, self);
                }
            }
        }
    }

    fn called_by_name(&mut self, reachability: &Reachability) -> Vec<PredicateId> {
        let mut has_caller = vec![false; self.predicates.len()];
        for (caller, predicate) in self.predicates.iter().enumerate() {
            let callees =
                predicate.goals().filter_map(Goal::callee).filter(|callee| callee.0 != caller);
            callees.for_each(|callee| has_caller[callee.0] = true);
        }
        let is_root = |(index, predicate): &(usize, &Predicate)| {
            // Nothing else can call a predicate that no clause names, unless the loader does.
            let is_orphan =
                !has_caller[*index] && !predicate.is_library && !predicate.is_expansion_hook();
            let is_source = matches!(&predicate.origin, Origin::Source(it) if it.called_as.as_ref().is_none_or(|name| !name.starts_with('$')));
            reachability.names(predicate) || is_source && is_orphan && reachability.calls_data
        };
        let named = self.predicates.iter().enumerate().filter(is_root);
        let mut roots: Vec<PredicateId> = named.map(|(index, _)| PredicateId(index)).collect();
        for module in &reachability.attributing_modules {
            roots.extend(self.static_predicate(module, "attr_unify_hook", 2));
            // It is looked for in the image, and is rarely run.
            self.static_predicate(module, "attribute_goals", 3);
            roots.extend(self.static_predicate("$attvars", "$wakeup", 1));
        }
        roots
    }
}

impl Reachability {
    /// Whether a name that it has met may call a predicate.
    fn names(&self, predicate: &Predicate) -> bool {
        matches!(predicate.origin, Origin::Source(_))
            && (self.interpreted.may_call(predicate)
                || self.calls_data && self.data.may_call(predicate))
    }

    fn interpreted_code(&mut self, term: &FlatTerm) {
        self.interpreted.add_flat(term);
        self.uses_floats |= term.0.iter().any(|node| matches!(node, Node::Float(_)));
    }

    fn reach(&mut self, root: PredicateId, normaliser: &Normaliser) {
        let mut pending = vec![root];
        while let Some(id) = pending.pop() {
            if !self.reached.insert(id) {
                continue;
            }
            let predicate = &normaliser.predicates[id.0];
            if let (Origin::Source(source), false) = (&predicate.origin, predicate.is_compiled()) {
                for clause in &source.clauses {
                    self.interpreted_code(&clause.term);
                }
            }
            for term in predicate.clauses.iter().flat_map(|clause| &clause.head) {
                self.data(term);
            }
            for goal in predicate.goals() {
                self.goal(goal, predicate, normaliser);
                pending.extend(normaliser.callees_of(goal));
            }
        }
    }

    fn goal(&mut self, goal: &Goal, owner: &Predicate, normaliser: &Normaliser) {
        let module = &owner.name.module;
        match goal.action {
            Action::Is | Action::Compare(_) => {
                let is_float = |term: &Term| {
                    matches!(term, Term::Float(_))
                        || term.shape().is_some_and(|(name, _)| FLOAT_FUNCTIONS.contains(&name))
                };
                self.uses_floats |= goal.arguments.iter().flat_map(Term::subterms).any(is_float);
                return;
            }
            Action::Builtin(builtin) => {
                self.adds_attributes |= builtin.adds_attributes();
                self.updates_for_good |= LASTING_UPDATES.contains(&builtin.name);
                if SEE_IDENTITY.contains(&builtin.name) {
                    self.mutating_modules.insert(module.clone());
                } else if builtin.name == "put_attr" {
                    self.attributing_modules.insert(module.clone());
                }
            }
            Action::Call(callee) => {
                let callee = &normaliser.predicates[callee.0];
                let is_closure = |goal: &Term| {
                    goal.as_callable()
                        .is_some_and(|(name, _)| normaliser.closures.contains_key(name))
                };
                let positions = meta_arguments(&callee.name.name, callee.name.arity);
                self.calls_data |= &*callee.name.name == "call"
                    || positions.first().is_some_and(|&first| !is_closure(&goal.arguments[first]));
            }
            _ => {}
        }
        goal.arguments.iter().for_each(|term| self.data(term));
    }

    fn data(&mut self, term: &Term) {
        for subterm in term.subterms() {
            self.uses_floats |= matches!(subterm, Term::Float(_));
            if let Some((name, arguments)) = subterm.as_callable() {
                self.data.add(name, arguments.len());
                // A rule in data is there to be asserted.
                self.calls_data |= &**name == ":-";
            }
        }
    }
}
