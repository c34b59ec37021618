//! Turning searches into native functions.
//!
//! Where only the first answer of some goals matters, because a cut or `fail` follows them, a
//! predicate with several answers need not return. A copy of it calls what comes next instead:
//!
//! ```text
//! p(L, X) :- member(X, L), X > 3, !.      p(L, X) :- search(X, L), !.
//!                                         search(X, [X|_]) :- next(X).
//!                                         search(X, [_|T]) :- search(X, T).
//!                                         next(X) :- X > 3.
//! ```
//!
//! Every call in the copies then wants the first answer only, so all of them can be native, and
//! backtracking is a return. A predicate that searches before a recursive call that is not its
//! last would need copies without end, and stays as it is.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::structures::{self, Structure};
use super::updates::{may_update, updating_predicates};
use super::{Attempt, Plan, Selections, runs_in_line};
use crate::common::kind::Kind;
use crate::common::term::{Term, Var, distinct_variables};
use crate::front::normalise::{Action, Clause, Goal, Origin, Predicate, PredicateId, Program};
use crate::middle::analyse::{Analysis, VersionId};

/// The weight that the copies for one search may have, and those of all searches together.
const SEARCH_BUDGET: usize = 4000;
const PROGRAM_BUDGET: usize = 10_000;

const LARGEST_ARITY: usize = 40;

/// A clause whose searches have been rewritten.
pub(super) struct Rewrite {
    predicate: PredicateId,
    index: usize,
    before: Clause,
}

impl Rewrite {
    /// Whether no version of the clause has gained a native function by it.
    pub fn needs_blocks(&self, plan: &Plan) -> bool {
        let clause = &plan.program[self.predicate].clauses[self.index];
        let is_new = |goal: &Goal| {
            goal.callee()
                .is_some_and(|new| self.before.goals.iter().all(|old| old.callee() != Some(new)))
        };
        let versions = plan
            .analysis
            .reached
            .iter()
            .map(|&id| &plan.analysis[id])
            .filter(|version| version.call_pattern.predicate == self.predicate);
        let calls = versions
            .flat_map(|version| clause.goals.iter().zip(&version.clauses[self.index].goals));
        let mut native = calls
            .filter(|(goal, _)| is_new(goal))
            .map(|(goal, facts)| runs_in_line(&plan.analysis, goal, facts.callee))
            .peekable();
        native.peek().is_some() && !native.any(|is_native| is_native)
    }

    pub fn undo(&self, program: &mut Program) {
        program.predicates[self.predicate.0].clauses[self.index] = self.before.clone();
    }
}

/// Rewrites the searches that can be.
pub(super) fn compile_searches(
    program: &mut Program,
    analysis: &Analysis,
    selections: &Selections,
) -> Vec<Rewrite> {
    let mut rewriter = Rewriter {
        program,
        analysis,
        searchers: searchers(program, analysis, selections),
        made: Vec::new(),
        copies: Vec::new(),
        open: Vec::new(),
        hopeless: HashSet::new(),
        updating: updating_predicates(program),
        may_update: false,
        room: 0,
    };
    let mut room = PROGRAM_BUDGET;
    let mut rewritten: BTreeMap<(PredicateId, usize), Clause> = BTreeMap::new();
    for &id in analysis.reached.iter().filter(|&&id| !analysis[id].is_native()) {
        let predicate = analysis[id].call_pattern.predicate;
        let owner = &rewriter.program[predicate];
        for (index, clause) in owner.clauses.iter().enumerate() {
            if owner.is_compact || rewritten.contains_key(&(predicate, index)) {
                continue;
            }
            let (made, budget) = (rewriter.made.len(), SEARCH_BUDGET.min(room));
            rewriter.room = budget;
            match rewriter.root(id, index, clause) {
                Some(new) => {
                    room -= budget - rewriter.room;
                    rewritten.insert((predicate, index), new);
                }
                None => rewriter.forget_since(made),
            }
        }
    }
    let made = rewriter.made;
    program.predicates.extend(made);
    let replace = |((predicate, index), clause): ((PredicateId, usize), Clause)| {
        let before = std::mem::replace(&mut program.predicates[predicate.0].clauses[index], clause);
        Rewrite { predicate, index, before }
    };
    rewritten.into_iter().map(replace).collect()
}

/// The block versions that may leave a choice point. The others only call one that does, and
/// become native when that search is rewritten.
fn searchers(
    program: &Program,
    analysis: &Analysis,
    selections: &Selections,
) -> HashSet<VersionId> {
    let mut searchers = HashSet::new();
    let mut callers: HashMap<VersionId, Vec<VersionId>> = HashMap::new();
    let mut pending = Vec::new();
    for (&version, selection) in selections.iter().filter(|(id, _)| !analysis[**id].is_native()) {
        let clauses = &program[analysis[version].call_pattern.predicate].clauses;
        let last_cut = |index: usize| {
            clauses[index]
                .goals
                .iter()
                .rposition(|goal| goal.is_cut() || matches!(goal.action, Action::Fail))
        };
        let may_return_choice = |attempt: &&Attempt| {
            let tried = [attempt.clause]
                .into_iter()
                .chain(attempt.rest.iter().copied())
                .take(attempt.rest.len());
            attempt.leaves_choice() && tried.into_iter().any(|index| last_cut(index).is_none())
        };
        pending.extend(selection.tree.attempts().iter().any(may_return_choice).then_some(version));
        for (index, clause) in clauses.iter().enumerate() {
            let site = Site { version, index, clause };
            let uncut = last_cut(index).unwrap_or(0)..clause.goals.len();
            for callee in uncut.filter_map(|goal| site.block_call(analysis, goal)?) {
                callers.entry(callee).or_default().push(version);
            }
        }
    }
    while let Some(version) = pending.pop() {
        if searchers.insert(version) {
            pending.extend(callers.get(&version).into_iter().flatten());
        }
    }
    searchers
}

struct Rewriter<'a> {
    program: &'a Program,
    analysis: &'a Analysis,
    /// The versions that may give more than one answer.
    searchers: HashSet<VersionId>,
    /// The new predicates, numbered after the program's.
    made: Vec<Predicate>,
    copies: Vec<(Search, PredicateId)>,
    /// The predicates that are being copied, with what follows each.
    open: Vec<(PredicateId, Option<PredicateId>)>,
    /// The versions that cannot be copied, whatever follows them.
    hopeless: HashSet<VersionId>,
    /// For each predicate, whether it may update a term so that backtracking keeps the change.
    updating: Vec<bool>,
    /// Whether the search that is being rewritten may, so that it must not build a term twice.
    may_update: bool,
    room: usize,
}

/// A copy of a version that goes on with `next`.
#[derive(Clone, PartialEq)]
struct Search {
    version: VersionId,
    next: Option<PredicateId>,
    /// For each argument of `next`, the version's argument that it is. The others are passed after those.
    shared: Vec<Option<usize>>,
    /// The arguments that are known structures. The copy takes their variables in their place.
    structures: Vec<Structure>,
}

/// A clause that is being rewritten.
struct Site<'a> {
    version: VersionId,
    index: usize,
    clause: &'a Clause,
}

impl Site<'_> {
    /// The callee of a goal that needs blocks. It is `Some(None)` if that is not compiled code.
    fn block_call(&self, analysis: &Analysis, goal: usize) -> Option<Option<VersionId>> {
        let facts = analysis[self.version].clauses[self.index].goals.get(goal);
        let callee = facts.filter(|facts| !facts.is_doubtful)?.callee;
        (!runs_in_line(analysis, &self.clause.goals[goal], callee)).then_some(callee)
    }
}

impl Rewriter<'_> {
    fn forget_since(&mut self, made: usize) {
        let first = self.program.predicates.len() + made;
        self.made.truncate(made);
        self.copies.retain(|(_, id)| id.0 < first);
        self.open.clear();
    }

    /// A clause with the searches before its cuts and its final `fail` rewritten, if it has any.
    fn root(&mut self, version: VersionId, index: usize, clause: &Clause) -> Option<Clause> {
        let site = Site { version, index, clause };
        let fails = clause.goals.last().is_some_and(|goal| matches!(goal.action, Action::Fail));
        let end = if fails {
            clause.goals.len()
        } else {
            clause.goals.iter().rposition(Goal::is_cut)? + 1
        };
        // The searches start after the last goal that cannot be part of one.
        let is_barrier = |&goal: &usize| {
            site.block_call(self.analysis, goal)
                .is_some_and(|callee| callee.is_none_or(|callee| self.is_hopeless(callee)))
        };
        let start = (0..end).rfind(is_barrier).map_or(0, |barrier| barrier + 1);
        (start..end).find_map(|goal| self.searcher(&site, goal))?;
        self.may_update = self.program.world.sees_identity
            && clause.goals[start..end].iter().any(|goal| may_update(goal, &self.updating));
        let mut goals = clause.goals[..start].to_vec();
        goals.extend(self.body(&site, start..end, None)?);
        if fails {
            // It is never reached, and says that no second answer is wanted.
            goals.extend([Goal::cut(clause.level), Goal::new(Action::Fail, [])]);
        }
        goals.extend_from_slice(&clause.goals[end..]);
        Some(Clause { goals, ..clause.clone() })
    }

    /// The callee of a goal that may give more than one answer.
    fn searcher(&self, site: &Site, goal: usize) -> Option<VersionId> {
        site.block_call(self.analysis, goal)?.filter(|callee| self.searchers.contains(callee))
    }

    /// Whether a version reaches the interpreter, or has turned out not to be copyable.
    fn is_hopeless(&self, version: VersionId) -> bool {
        let (mut seen, mut pending) = (HashSet::new(), vec![version]);
        while let Some(id) = pending.pop() {
            if self.hopeless.contains(&id) {
                return true;
            }
            let clauses = &self.program[self.analysis[id].call_pattern.predicate].clauses;
            for (index, clause) in clauses.iter().enumerate().filter(|_| !seen.contains(&id)) {
                let site = Site { version: id, index, clause };
                for callee in
                    (0..clause.goals.len()).filter_map(|goal| site.block_call(self.analysis, goal))
                {
                    let Some(callee) = callee else { return true };
                    pending.push(callee);
                }
            }
            seen.insert(id);
        }
        false
    }

    /// Rewrites some goals of a clause, of which the last are followed by `next`.
    fn body(
        &mut self,
        site: &Site,
        range: std::ops::Range<usize>,
        next: Option<&Goal>,
    ) -> Option<Vec<Goal>> {
        let (mut goals, mut start) = (Vec::new(), range.start);
        for cut in range.clone().filter(|&goal| site.clause.goals[goal].is_cut()) {
            goals.extend(self.sequence(site, start..cut, None)?);
            goals.push(site.clause.goals[cut].clone());
            start = cut + 1;
        }
        goals.extend(self.sequence(site, start..range.end, next)?);
        Some(goals)
    }

    /// The same for goals without a cut among them.
    fn sequence(
        &mut self,
        site: &Site,
        range: std::ops::Range<usize>,
        next: Option<&Goal>,
    ) -> Option<Vec<Goal>> {
        let all = &site.clause.goals;
        let ends = all[range.clone()]
            .iter()
            .any(|goal| matches!(goal.action, Action::Fail | Action::Throw));
        let next = next.filter(|_| !ends);
        let Some((position, callee)) =
            range.clone().find_map(|goal| Some((goal, self.searcher(site, goal)?)))
        else {
            return Some(all[range].iter().chain(next).cloned().collect());
        };
        let rest = position + 1..range.end;
        let next = if rest.is_empty() {
            next.cloned()
        } else {
            Some(self.continuation(site, rest, next)?)
        };
        let mut search = self.search(site, callee, &all[position].arguments, next.as_ref())?;
        search.fallback = all[position].fallback.clone();
        search.fallback.iter_mut().for_each(|fallback| fallback.next.clone_from(&next));
        Some(all[range.start..position].iter().cloned().chain([search]).collect())
    }

    /// A call of a new predicate for some goals and `next`.
    fn continuation(
        &mut self,
        site: &Site,
        range: std::ops::Range<usize>,
        next: Option<&Goal>,
    ) -> Option<Goal> {
        let clause = site.clause;
        let cuts_outside =
            |goal: &Goal| goal.callee().is_some_and(|callee| self.program[callee].takes_level);
        if clause.goals[range.clone()].iter().any(cuts_outside) {
            return None;
        }
        let goals = self.sequence(site, range.clone(), next)?;
        let others =
            clause.goals[..range.start].iter().chain(&clause.goals[range.end..]).chain(next);
        let outside = distinct_variables(clause.head.iter().chain(others.flat_map(Goal::terms)));
        let mut shared = distinct_variables(goals.iter().flat_map(Goal::terms));
        shared.retain(|var| outside.contains(var));
        // A search binds variables that the goals after it only see through other terms.
        let kinds = self.analysis[site.version].clauses[site.index]
            .goals
            .get(range.start)
            .map(|facts| &facts.kinds);
        let hint = |var: &Var| {
            kinds.and_then(|kinds| kinds.get(var.index()).copied()).unwrap_or(Kind::Loose)
        };
        let hints = shared.iter().map(hint).collect();
        let head: Vec<Term> = shared.into_iter().map(Term::Var).collect();
        let id = self.add(site.version, head.len())?;
        self.made.last_mut()?.hints = hints;
        self.define(id, vec![Clause { head: head.clone(), goals, ..clause.clone() }])?;
        Some(Goal::new(Action::Call(id), head))
    }

    /// A call of the copy of a version that goes on with `next`.
    fn search(
        &mut self,
        site: &Site,
        version: VersionId,
        arguments: &[Term],
        next: Option<&Goal>,
    ) -> Option<Goal> {
        let passed = next.map_or(&[][..], |next| &next.arguments);
        let callee = self.analysis[version].call_pattern.predicate;
        let found = structures::find(self.program, callee, arguments, site.clause, passed);
        let (structures, inner): (Vec<Structure>, Vec<Vec<Term>>) =
            found.into_iter().filter(|_| !self.may_update).unzip();
        let mut arguments = arguments.to_vec();
        for (structure, inner) in structures.iter().zip(inner).rev() {
            arguments.splice(structure.position..=structure.position, inner);
        }
        let position_of = |term: &Term| {
            arguments.iter().position(|argument| term.as_var().is_some() && argument == term)
        };
        let shared: Vec<Option<usize>> = passed.iter().map(position_of).collect();
        let extra = passed.iter().zip(&shared).filter(|(_, shared)| shared.is_none());
        arguments.extend(extra.map(|(term, _)| term.clone()));
        let search = Search { version, next: next.and_then(Goal::callee), shared, structures };
        let id = match self.copies.iter().find(|(other, _)| *other == search) {
            Some(&(_, id)) => id,
            None => self.copy(&search, arguments.len())?,
        };
        Some(Goal::new(Action::Call(id), arguments))
    }

    fn copy(&mut self, search: &Search, arity: usize) -> Option<PredicateId> {
        let original = self.analysis[search.version].call_pattern.predicate;
        // A call with nothing after it needs no further copy, however deep it is.
        let grows = |&(other, next): &(PredicateId, Option<PredicateId>)| {
            other == original && next != search.next
        };
        if search.next.is_some() && self.open.iter().any(grows) {
            self.hopeless.insert(search.version);
            return None;
        }
        let id = self.add(search.version, arity)?;
        self.made.last_mut()?.takes_level = self.program[original].takes_level;
        self.copies.push((search.clone(), id));
        self.open.push((original, search.next));
        let mut clauses = Vec::new();
        for (index, clause) in self.program[original].clauses.iter().enumerate() {
            let (extended, start, next) =
                extend(&structures::apply(clause, &search.structures), search);
            let site = Site { version: search.version, index, clause: &extended };
            let goals = self.body(&site, 0..clause.goals.len(), next.as_ref())?;
            clauses.push(with_start(extended, start, goals));
        }
        self.open.pop();
        self.define(id, clauses)?;
        Some(id)
    }

    fn add(&mut self, from: VersionId, arity: usize) -> Option<PredicateId> {
        let original = self.analysis[from].call_pattern.predicate;
        let id = PredicateId(self.program.predicates.len() + self.made.len());
        self.made.push(self.program[original].derived(id, arity, Origin::Copy { original }));
        (arity <= LARGEST_ARITY).then_some(id)
    }

    fn define(&mut self, id: PredicateId, clauses: Vec<Clause>) -> Option<()> {
        let weight = clauses.iter().map(|clause| clause.weight(clause.goals.len())).sum();
        self.room = self.room.checked_sub(weight)?;
        self.made[id.0 - self.program.predicates.len()].clauses = clauses;
        Some(())
    }
}

/// A clause with the parameters of a search, and its call of what follows. Also the variables that
/// name compound parts of the head for that call, so that those are built once.
fn extend(clause: &Clause, search: &Search) -> (Clause, Vec<(usize, Var)>, Option<Goal>) {
    let mut extended = clause.clone();
    let mut named: Vec<(usize, Var)> = Vec::new();
    let mut passed = Vec::new();
    for shared in &search.shared {
        let term = shared
            .map(|position| &clause.head[position])
            .filter(|term| term.arguments().is_empty());
        let known = named
            .iter()
            .find(|(position, _)| Some(*position) == *shared)
            .map(|(_, var)| Term::Var(*var));
        passed.push(term.cloned().or(known).unwrap_or_else(|| {
            let var = extended.new_variable();
            match shared {
                Some(position) => named.push((*position, var)),
                None => extended.head.push(Term::Var(var)),
            }
            Term::Var(var)
        }));
    }
    (extended, named, search.next.map(|next| Goal::new(Action::Call(next), passed)))
}

/// The finished clause of a search. If parts of its head have names, the whole head becomes one
/// unification, since woken goals run after all of it.
fn with_start(mut clause: Clause, named: Vec<(usize, Var)>, goals: Vec<Goal>) -> Clause {
    if named.is_empty() {
        return Clause { goals, ..clause };
    }
    let (mut parameters, mut patterns) = (Vec::new(), Vec::new());
    let mut seen = Vec::new();
    for position in 0..clause.head.len() {
        if clause.head[position].as_var().is_some_and(|var| !seen.contains(&var)) {
            seen.extend(clause.head[position].as_var());
            continue;
        }
        let name = named.iter().find(|(own, _)| *own == position).map(|(_, var)| *var);
        let parameter = Term::Var(name.unwrap_or_else(|| clause.new_variable()));
        patterns.push(std::mem::replace(&mut clause.head[position], parameter.clone()));
        parameters.push(parameter);
    }
    let start =
        Goal::new(Action::Unify, [Term::apply("head", parameters), Term::apply("head", patterns)]);
    Clause { goals: [start].into_iter().chain(goals).collect(), ..clause }
}
