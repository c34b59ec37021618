//! Decides how each version is compiled, and how it selects its clauses.
//!
//! Every call starts out native. The versions that would leave a choice point are refused, and the
//! analysis runs again, until those that remain are consistent.

mod declared;
mod demands;
mod search;
mod select;
mod structures;
mod tree;

use std::collections::{BTreeMap, HashMap, HashSet};

pub use demands::Path;
pub use select::Selection;
pub use tree::{Attempt, Check, Commit, Switch, Tree};

use crate::analyse::{Analysis, Pattern, Permits, Scheme, Version, VersionId, analyse};
use crate::graph::Components;
use crate::normalise::{Action, Clause, Goal, PredicateId, Program};
use crate::signatures::Signatures;

/// A program with its versions and their trees.
pub struct Plan {
    pub program: Program,
    pub analysis: Analysis,
    /// One for each version that is reached.
    pub selections: BTreeMap<VersionId, Selection>,
    /// Why each refused pattern cannot be native.
    pub obstacles: HashMap<Pattern, Obstacle>,
    pub is_specialised: bool,
}

/// What keeps a version from being native.
#[derive(Clone, Copy, Debug)]
pub enum Obstacle {
    /// This clause can succeed while a later one still applies.
    Choice { clause: usize },
    /// This goal needs blocks or the interpreter.
    Goal { clause: usize, goal: usize },
}

pub fn specialise(program: Program, signatures: &Signatures, specialize: bool) -> Plan {
    let declared = declared::numeric_signatures(&program, signatures);
    let mut permits = Permits { specialize, declared, ..Permits::default() };
    let mut plan = settle(program, &mut permits);
    if !specialize {
        return plan;
    }
    let mut rewrites =
        search::compile_searches(&mut plan.program, &plan.analysis, &plan.selections);
    // A search that has not become native is better off as it was.
    for is_final in [false, true] {
        if rewrites.is_empty() {
            break;
        }
        permits.refused.clear();
        plan = settle(plan.program, &mut permits);
        rewrites.retain(|rewrite| !is_final && rewrite.needs_blocks(&plan));
        rewrites.iter().for_each(|rewrite| rewrite.undo(&mut plan.program));
    }
    plan
}

/// Analyses a program until no native version is refused.
fn settle(program: Program, permits: &mut Permits) -> Plan {
    permits.never_native = never_native(&program);
    let recursive = Components::new(&program.call_graph()).on_cycle;
    let (mut obstacles, specialize) = (HashMap::new(), permits.specialize);
    loop {
        let analysis = analyse(&program, permits);
        let known = permits.loose_fields.len();
        permits.loose_fields.extend(analysis.loose_fields.iter().cloned());
        let judge =
            Judge { program: &program, analysis: &analysis, recursive: &recursive, specialize };
        let selections = analysis.reached.iter().map(|&id| (id, judge.selection(id))).collect();
        let refused = judge.refusals(&selections);
        if refused.is_empty() && permits.loose_fields.len() == known {
            return Plan { program, analysis, selections, obstacles, is_specialised: specialize };
        }
        for (id, obstacle) in refused {
            permits.refused.insert(analysis[id].pattern.clone());
            obstacles.insert(analysis[id].pattern.clone(), obstacle);
        }
    }
}

/// The predicates that the interpreter runs, and those that reach one in whatever mode.
fn never_native(program: &Program) -> HashSet<PredicateId> {
    let mut callers = vec![Vec::new(); program.predicates.len()];
    for (caller, callees) in program.call_graph().into_iter().enumerate() {
        let has_cold_path = |goal: &Goal| matches!(goal.action, Action::Test(_) | Action::Throw);
        if !program.predicates[caller].goals().any(has_cold_path) {
            callees.into_iter().for_each(|callee| callers[callee].push(PredicateId(caller)));
        }
    }
    let all = (0..program.predicates.len()).map(PredicateId);
    let mut pending: Vec<PredicateId> = all.filter(|&id| !program[id].is_compiled()).collect();
    let mut never = HashSet::new();
    while let Some(id) = pending.pop() {
        if never.insert(id) {
            pending.extend(&callers[id.0]);
        }
    }
    never
}

/// Whether a goal runs in the middle of a block.
pub fn runs_in_line(analysis: &Analysis, goal: &Goal, callee: Option<VersionId>) -> bool {
    goal.callee().is_none() || callee.is_some_and(|callee| analysis[callee].is_native())
}

struct Judge<'a> {
    program: &'a Program,
    analysis: &'a Analysis,
    recursive: &'a [bool],
    specialize: bool,
}

impl Judge<'_> {
    fn selection(&self, id: VersionId) -> Selection {
        let version = &self.analysis[id];
        let predicate = version.pattern.predicate;
        let clauses = &self.program[predicate].clauses;
        let cuts_early = (0..clauses.len())
            .map(|index| self.cuts_early(version, &clauses[index], index))
            .collect();
        let setting = select::Setting {
            version,
            cuts_early,
            speculates: self.specialize && version.is_native(),
            is_recursive: self.recursive[predicate.0],
        };
        select::select(clauses, &setting)
    }

    /// Whether a clause has cut, failed or given its only wanted answer before it needs a frame.
    fn cuts_early(&self, version: &Version, clause: &Clause, index: usize) -> bool {
        let facts = &version.clauses[index];
        for (goal, facts) in clause.goals.iter().zip(&facts.goals) {
            if goal.is_cut() {
                return true;
            }
            if !runs_in_line(self.analysis, goal, facts.callee) {
                return false;
            }
        }
        !facts.succeeds || version.pattern.scheme == Scheme::FirstAnswer
    }

    /// The native versions that cannot be, with what prevents each.
    fn refusals(
        &self,
        selections: &BTreeMap<VersionId, Selection>,
    ) -> BTreeMap<VersionId, Obstacle> {
        let natives = || selections.iter().filter(|(id, _)| self.analysis[**id].is_native());
        let mut refused: BTreeMap<VersionId, Obstacle> = natives()
            .filter_map(|(&id, selection)| Some((id, self.obstacle(id, selection)?)))
            .collect();
        // A caller that takes only the first answer gets another chance in the next round.
        loop {
            let known = refused.len();
            for (&id, _) in
                natives().filter(|(id, _)| !refused.contains_key(id)).collect::<Vec<_>>()
            {
                let is_lost = |callee: VersionId, first_only: bool| {
                    refused.contains_key(&callee)
                        && (!first_only || self.analysis[callee].pattern.scheme != Scheme::Native)
                };
                if let Some(obstacle) = self.find_goal(id, |_, callee, first_only| {
                    callee.is_some_and(|callee| is_lost(callee, first_only))
                }) {
                    refused.insert(id, obstacle);
                }
            }
            if refused.len() == known {
                return refused;
            }
        }
    }

    fn obstacle(&self, id: VersionId, selection: &Selection) -> Option<Obstacle> {
        let version = &self.analysis[id];
        let clauses = &self.program[version.pattern.predicate].clauses;
        let needs_blocks =
            self.find_goal(id, |goal, callee, _| !runs_in_line(self.analysis, goal, callee));
        needs_blocks.or_else(|| {
            let attempts = selection.tree.attempts();
            let hands_over_choice = |attempt: &Attempt| {
                attempt.clause + 1 < clauses.len()
                    && self.passes_level_before_cut(&clauses[attempt.clause])
            };
            let choice = attempts
                .into_iter()
                .find(|attempt| attempt.leaves_choice() || hands_over_choice(attempt));
            choice.map(|attempt| Obstacle::Choice { clause: attempt.clause })
        })
    }

    /// Whether a callee may cut the clause's own alternatives, which a native caller keeps to itself.
    fn passes_level_before_cut(&self, clause: &Clause) -> bool {
        let mut before_cut = clause.goals.iter().take_while(|goal| !goal.is_cut());
        before_cut.any(|goal| goal.callee().is_some_and(|callee| self.program[callee].takes_level))
    }

    /// The first goal that passes a test, which is also told its callee and whether only its first
    /// answer is wanted.
    fn find_goal(
        &self,
        id: VersionId,
        test: impl Fn(&Goal, Option<VersionId>, bool) -> bool,
    ) -> Option<Obstacle> {
        let version = &self.analysis[id];
        let clauses = &self.program[version.pattern.predicate].clauses;
        clauses.iter().zip(&version.clauses).enumerate().find_map(|(index, (clause, facts))| {
            let goal = clause.goals.iter().zip(&facts.goals).enumerate().position(
                |(position, (goal, facts))| {
                    let first_only = clause.takes_first_answer_of(
                        position,
                        version.pattern.scheme == Scheme::FirstAnswer,
                    );
                    !facts.is_doubtful && test(goal, facts.callee, first_only)
                },
            )?;
            Some(Obstacle::Goal { clause: index, goal })
        })
    }
}
