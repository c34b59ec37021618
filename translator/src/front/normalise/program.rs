//! The normalised program: flat clauses whose every goal is resolved.

use std::collections::{HashMap, HashSet};
use std::ops::Index;
use std::sync::Arc;

use prolog_rt::__translator::{Assumption, Builtin, Effect, Place, PredicateName, StaticPredicate};

use super::placement::Interpreted;
use super::{Relation, TypeTest};
use crate::common::format::has_directive;
use crate::common::kind::Kind;
use crate::common::term::{Name, Term, Var};

/// The weight beyond which a program is large.
pub(super) const LARGE_PROGRAM: usize = 3000;

/// The fewest facts that make a table.
const SMALLEST_TABLE: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct PredicateId(pub usize);

/// What a program may do that its compiled code must allow for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct World {
    /// It may run goals that are not known, which can redefine any predicate and set any limit.
    pub is_open: bool,
    /// It may tell a term from a copy, by an update in place or by `same_term/2`.
    pub sees_identity: bool,
    /// Its own goals may update a term so that backtracking keeps the change.
    pub updates_for_good: bool,
    /// It names the predicates of delimited continuations.
    pub shifts: bool,
}

pub struct Program {
    pub world: World,
    pub predicates: Vec<Predicate>,
    /// The predicates that can be called by name from outside compiled code.
    pub roots: Vec<PredicateId>,
    /// The wrapper of each entry point, in order, with what to expect of its arguments.
    pub entries: Vec<(PredicateId, Vec<Kind>)>,
    /// The auxiliary predicates that stand for goals passed to `catch/3` and the like, by name.
    pub closures: HashMap<Name, PredicateId>,
    /// The modules whose terms can be told from copies, so that literals cannot be shared.
    pub mutable_modules: HashSet<Name>,
    /// Why each source predicate without clauses is left to the interpreter.
    #[cfg_attr(not(feature = "cli"), expect(dead_code))]
    pub interpreted: HashMap<PredicateId, Interpreted>,
    /// The predicates that are called by name, and that the program neither defines nor declares.
    pub undefined: HashSet<PredicateId>,
    /// The predicates that count on the shapes that compiled callers pass. A call by name runs
    /// their source instead.
    pub trust_callers: HashSet<PredicateId>,
    /// Whether the source shows any sign of floats. It only guides forecasts.
    pub uses_floats: bool,
    /// Whether its compiled code allows for attributed variables. Otherwise it assumes that there
    /// are none, and calls no built-in that makes one.
    pub uses_attributes: bool,
    /// The weight of its compiled clauses.
    pub weight: usize,
}

impl Index<PredicateId> for Program {
    type Output = Predicate;

    fn index(&self, id: PredicateId) -> &Predicate {
        &self.predicates[id.0]
    }
}

pub struct Predicate {
    pub name: PredicateName,
    pub origin: Origin,
    /// Empty unless the predicate can be compiled.
    pub clauses: Vec<Clause>,
    pub is_library: bool,
    /// Whether its first clause hands calls with constrained variables to a copy.
    pub splits_on_guards: bool,
    /// What to expect of its arguments, by its declarations or from before a rewrite.
    pub hints: Vec<Kind>,
    /// Whether an argument is the level of an enclosing clause, which it may cut to.
    pub takes_level: bool,
    /// Whether its own cuts are those of conditions or of `call/1`. Unlike that of a clause, such a
    /// cut still commits when a continuation resumes it.
    pub has_conditions: bool,
    /// Whether its code is to be short rather than as fast as can be.
    pub is_compact: bool,
    /// Whether a directive asks for code, however much that is.
    pub must_be_compiled: bool,
}

#[derive(Clone)]
pub enum Origin {
    /// A static predicate of the program or the library.
    Source(Arc<StaticPredicate>),
    /// A control construct, lifted out of a clause of `parent`.
    Construct { parent: PredicateId },
    /// A copy of `original` for closures that are known.
    Copy { original: PredicateId },
    /// A copy of `original` that takes structures in pieces.
    Unpacked { original: PredicateId },
    /// The wrapper of an [`super::EntryPoint`], named after the predicate that it calls.
    Entry,
    /// A predicate that is looked up by name when it is called.
    AtRunTime,
}

impl Predicate {
    /// A predicate to be made from this one, as yet without clauses.
    pub fn derived(&self, id: PredicateId, arity: usize, origin: Origin) -> Predicate {
        let (module, name) = (self.name.module.clone(), format!("$aux{}", id.0).into());
        Predicate {
            name: PredicateName { module, name, arity },
            origin,
            clauses: Vec::new(),
            is_library: self.is_library,
            splits_on_guards: false,
            hints: Vec::new(),
            takes_level: false,
            has_conditions: self.has_conditions,
            is_compact: self.is_compact,
            must_be_compiled: self.must_be_compiled,
        }
    }

    /// The name by which a goal runs its clauses, and none of its wrappers.
    pub fn called_name(&self) -> &Name {
        match &self.origin {
            Origin::Source(source) => source.called_name(),
            _ => &self.name.name,
        }
    }

    pub fn is_expansion_hook(&self) -> bool {
        matches!(&*self.name.name, "term_expansion" | "goal_expansion")
    }

    pub fn is_compiled(&self) -> bool {
        !self.clauses.is_empty()
    }

    /// Whether it is so many facts that going through their answers is left to the interpreter.
    pub fn is_table(&self) -> bool {
        let smallest = if self.is_compact { SMALLEST_TABLE / 2 } else { SMALLEST_TABLE };
        self.clauses.len() >= smallest
            && matches!(self.origin, Origin::Source(_))
            && !self.must_be_compiled
            && self.goals().next().is_none()
    }

    /// The kinds of a call's arguments, sharpened by the hints.
    pub fn expected(&self, kinds: impl Iterator<Item = Kind>) -> Vec<Kind> {
        let hints = self.hints.iter().copied().chain(std::iter::repeat(Kind::Loose));
        kinds.zip(hints).take(self.name.arity).map(|(kind, hint)| kind.meet(hint)).collect()
    }

    pub fn goals(&self) -> impl Iterator<Item = &Goal> {
        self.clauses.iter().flat_map(|clause| &clause.goals)
    }

    /// A measure of the code for all its clauses.
    pub fn weight(&self) -> usize {
        self.clauses.iter().map(|clause| clause.weight(clause.goals.len())).sum()
    }

    pub fn is_construct(&self) -> bool {
        matches!(self.origin, Origin::Construct { .. })
    }
}

impl Program {
    /// Whether it takes rustc so long that a build after an edit should redo only what has changed.
    pub fn is_large(&self) -> bool {
        self.weight > LARGE_PROGRAM
    }

    /// The predicates that each predicate calls.
    pub fn call_graph(&self) -> Vec<Vec<usize>> {
        let callees = |predicate: &Predicate| {
            predicate.goals().filter_map(Goal::callee).map(|callee| callee.0).collect()
        };
        self.predicates.iter().map(callees).collect()
    }

    /// Whether a predicate is a control construct or a copy of one.
    pub fn stands_for_construct(&self, mut id: PredicateId) -> bool {
        while let Origin::Copy { original } = self[id].origin {
            id = original;
        }
        self[id].is_construct()
    }

    /// The source predicate that a predicate was made from.
    pub fn source_of(&self, id: PredicateId) -> PredicateId {
        source_of(&self.predicates, id)
    }
}

pub(super) fn source_of(predicates: &[Predicate], mut id: PredicateId) -> PredicateId {
    while let Origin::Construct { parent: from }
    | Origin::Copy { original: from }
    | Origin::Unpacked { original: from } = predicates[id.0].origin
    {
        id = from;
    }
    id
}

#[derive(Clone)]
pub struct Clause {
    pub head: Vec<Term>,
    pub goals: Vec<Goal>,
    /// Holds the choice point that was newest when the predicate was called.
    pub level: Var,
    /// The source name of each variable. Its length is their number.
    pub names: Vec<Option<Name>>,
    pub place: Place,
}

#[derive(Clone)]
pub struct Goal {
    pub action: Action,
    pub arguments: Vec<Term>,
    /// In an open world, for a goal that was bound to a definition which can change.
    pub fallback: Option<Box<Fallback>>,
    /// The clauses through which it has been inlined into its own, innermost first.
    pub inlined_from: Vec<(PredicateId, Place)>,
}

/// What to run in place of a goal once an assumption about it has broken.
#[derive(Clone)]
pub struct Fallback {
    pub assumptions: Vec<Assumption>,
    /// The qualified goal as it was written.
    pub source: Term,
    /// What follows that, if the goal has been made to call it.
    pub next: Option<Goal>,
}

/// What a goal does with its arguments.
#[derive(Clone, Copy)]
pub enum Action {
    Unify,
    Test(TypeTest),
    /// Compares two terms in the standard order.
    Order(Relation),
    /// Compares the values of two expressions.
    Compare(Relation),
    Is,
    /// Cuts back to the level that its argument, a variable, holds.
    Cut,
    Fail,
    Throw,
    Arg,
    Functor,
    /// A built-in with at most one answer.
    Builtin(&'static Builtin),
    Call(PredicateId),
}

impl Action {
    /// The built-in that does it, unless it is a call.
    pub fn name(self) -> Option<&'static str> {
        Some(match self {
            Action::Unify => "=",
            Action::Test(test) => test.name(),
            Action::Order(relation) => relation.name_for_terms(),
            Action::Compare(relation) => relation.name_for_numbers(),
            Action::Is => "is",
            Action::Cut => "$cut",
            Action::Fail => "fail",
            Action::Throw => "throw",
            Action::Arg => "arg",
            Action::Functor => "functor",
            Action::Builtin(builtin) => builtin.name,
            Action::Call(_) => return None,
        })
    }
}

impl Goal {
    pub fn new(action: Action, arguments: impl IntoIterator<Item = Term>) -> Goal {
        let arguments = arguments.into_iter().collect();
        Goal { action, arguments, fallback: None, inlined_from: Vec::new() }
    }

    pub fn cut(level: Var) -> Goal {
        Goal::new(Action::Cut, [Term::Var(level)])
    }

    pub fn is_cut(&self) -> bool {
        matches!(self.action, Action::Cut)
    }

    pub fn callee(&self) -> Option<PredicateId> {
        match self.action {
            Action::Call(callee) => Some(callee),
            _ => None,
        }
    }

    /// Whether it is a built-in that may run other goals, such as a hook.
    pub fn may_run_goals(&self) -> bool {
        match (self.action, &self.arguments[..]) {
            (Action::Builtin(Builtin { name: "format", .. }), [.., template, _]) => {
                has_directive(template, &['@', 'W', 'p'])
            }
            // Another thread may send it a goal meanwhile.
            (Action::Builtin(Builtin { name: "sleep", .. }), _) => true,
            (Action::Builtin(builtin), _) => builtin.effect == Effect::Calls,
            _ => false,
        }
    }

    /// Whether it is a built-in that may break what compiled code assumes.
    pub fn may_break_assumptions(&self) -> bool {
        self.may_run_goals()
            || matches!(self.action, Action::Builtin(it) if it.effect == Effect::Definitions
                || may_set_occurs_check(it, &self.arguments))
    }

    /// Its arguments, then the terms of its fallback.
    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        let fallback = self.fallback.iter().flat_map(|fallback| {
            [&fallback.source].into_iter().chain(fallback.next.iter().flat_map(|it| &it.arguments))
        });
        self.arguments.iter().chain(fallback)
    }

    pub fn variables(&self) -> impl Iterator<Item = Var> {
        self.terms().flat_map(Term::variables)
    }

    #[must_use]
    pub fn substitute(&self, value_of: &mut impl FnMut(Var) -> Term) -> Goal {
        let arguments = self.arguments.iter().map(|term| term.substitute(value_of)).collect();
        let fallback = self.fallback.as_ref().map(|fallback| Fallback {
            assumptions: fallback.assumptions.clone(),
            source: fallback.source.substitute(value_of),
            next: fallback.next.as_ref().map(|next| next.substitute(value_of)),
        });
        let inlined_from = self.inlined_from.clone();
        Goal { action: self.action, arguments, fallback: fallback.map(Box::new), inlined_from }
    }
}

impl Clause {
    /// The head's arguments, then those of each goal.
    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        self.head.iter().chain(self.goals.iter().flat_map(|goal| &goal.arguments))
    }

    pub fn new_variable(&mut self) -> Var {
        super::new_variable(&mut self.names, None)
    }

    /// Whether only the first answer of a goal matters, given whether that holds for the clause.
    pub fn takes_first_answer_of(&self, goal: usize, gives_first_answer: bool) -> bool {
        self.goals.get(goal + 1).map_or(gives_first_answer, Goal::is_cut)
    }

    /// A measure of the code for the head and the first `goals` goals.
    pub fn weight(&self, goals: usize) -> usize {
        let goals = &self.goals[..goals];
        let terms = self.head.iter().chain(goals.iter().flat_map(|goal| &goal.arguments));
        let term_weight = |term: &Term| if term.is_ground() { 1 } else { term.size() };
        terms.map(term_weight).sum::<usize>() + 3 * goals.len()
    }
}

/// Whether a call of a built-in may turn the flag `occurs_check` on.
pub fn may_set_occurs_check(builtin: &Builtin, arguments: &[Term]) -> bool {
    let ("set_prolog_flag" | "create_prolog_flag", [flag, value, ..]) = (builtin.name, arguments)
    else {
        return false;
    };
    let is_named = |part: &Term| part.as_var().is_some() || *part == Term::atom("occurs_check");
    *value != Term::atom("false") && flag.subterms().any(is_named)
}
