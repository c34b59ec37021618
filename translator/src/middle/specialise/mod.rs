//! Decides how each version is compiled, and how it selects its clauses.
//!
//! Every call starts out native. The versions that would leave a choice point are demoted, and the
//! analysis runs again, until those that remain are consistent.

mod declared;
mod inner_keys;
mod lookahead;
mod preconditions;
mod search;
mod select;
mod structures;
mod tree;
mod updates;

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::rc::Rc;

pub use preconditions::Path;
pub use select::Selection;
pub use tree::{Attempt, Check, Commit, Switch, Tree};

use prolog_rt::__translator::Profile;

use crate::common::graph::Components;
use crate::common::kind::Kind;
use crate::front::normalise::{Action, Clause, Goal, PredicateId, Program};
use crate::front::signatures::Signatures;
use crate::middle::analyse::{
    Analysis, AnalysisOptions, CallPattern, Disproved, Fields, Observed, Scheme, Version,
    VersionId, analyse,
};

/// A demotion can take a round to reach each caller. After so many, it reaches them all at once,
/// and holds however the predicate is called.
const ROUNDS_BEFORE_WIDENING: usize = 50;

/// If a program has not settled by this round, all of it is blocks.
const LAST_ROUND: usize = 100;

/// A program with its versions and their trees.
pub struct Plan {
    pub program: Program,
    pub analysis: Analysis,
    /// One for each version that is reached.
    pub selections: Selections,
    pub is_specialised: bool,
    /// The forecasts that a profile has overruled, by predicate and argument.
    #[cfg_attr(not(feature = "cli"), expect(dead_code))]
    pub disproved: BTreeMap<(PredicateId, usize), Disproved>,
}

type Selections = BTreeMap<VersionId, Rc<Selection>>;

/// The selections of earlier rounds, by all that they depend on: the call pattern, the forecasts,
/// and for each clause whether it cuts early.
type KnownSelections = HashMap<(CallPattern, Vec<Kind>, Vec<bool>), Rc<Selection>>;

/// How much is made of what can be inferred. Each level includes the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Optimisation {
    /// Nothing: each predicate has blocks that serve any call.
    Blocks,
    /// Modes and types, and the rewrites of the source.
    #[cfg_attr(not(feature = "cli"), expect(dead_code))]
    Types,
    /// Determinism, which gives native functions.
    Natives,
}

impl Plan {
    pub fn is_compact(&self, id: VersionId) -> bool {
        self.program[self.analysis[id].call_pattern.predicate].is_compact
    }

    /// Whether a version is left to the interpreter, whose indexes serve a table as well as code would.
    pub fn is_data(&self, id: VersionId) -> bool {
        let version = &self.analysis[id];
        !version.is_native() && self.program[version.call_pattern.predicate].is_table()
    }

    /// The version that runs each predicate when it is called by name, if it has one.
    pub fn versions_by_name(&self) -> HashMap<PredicateId, VersionId> {
        let general = self.analysis.reached.iter().filter(|&&id| self.analysis[id].is_general());
        let named = general.map(|&id| (self.analysis[id].call_pattern.predicate, id));
        named.filter(|(predicate, _)| !self.program.trust_callers.contains(predicate)).collect()
    }
}

pub fn specialise(
    mut program: Program,
    signatures: &Signatures,
    profile: &Profile,
    level: Optimisation,
) -> Plan {
    let (specialize, makes_natives) =
        (level > Optimisation::Blocks, level == Optimisation::Natives);
    if specialize {
        declared::add_hints(&mut program, signatures);
    }
    let declared = declared::numeric_signatures(&program, signatures);
    let fields = if specialize { Fields::of(&program) } else { Fields::default() };
    let mut options = AnalysisOptions {
        specialize,
        makes_natives,
        declared,
        fields,
        observed: if specialize { Observed::new(&program, profile) } else { Observed::default() },
        ..AnalysisOptions::default()
    };
    let mut plan = settle(program, &mut options);
    if !makes_natives {
        return plan;
    }
    let mut rewrites =
        search::compile_searches(&mut plan.program, &plan.analysis, &plan.selections);
    // A search that has not become native is better off as it was.
    for is_final in [false, true] {
        if rewrites.is_empty() {
            break;
        }
        options.demoted.clear();
        plan = settle(plan.program, &mut options);
        rewrites.retain(|rewrite| !is_final && rewrite.needs_blocks(&plan));
        rewrites.iter().for_each(|rewrite| rewrite.undo(&mut plan.program));
    }
    plan
}

/// Analyses a program until no native version is demoted.
fn settle(program: Program, options: &mut AnalysisOptions) -> Plan {
    options.never_native = never_native(&program);
    let recursive = Components::new(&program.call_graph()).on_cycle;
    let (specialize, updating) = (options.specialize, updates::updating_predicates(&program));
    let (mut round, mut known) = (0, KnownSelections::new());
    loop {
        round += 1;
        options.makes_natives &= round < LAST_ROUND;
        let analysis = analyse(&program, options);
        let has_corrections = round < LAST_ROUND
            && options.fields.correct(&analysis.fields) | options.observed.correct(&analysis);
        let check = DeterminismCheck {
            program: &program,
            analysis: &analysis,
            recursive: &recursive,
            updating: &updating,
            specialize,
        };
        let selections =
            analysis.reached.iter().map(|&id| (id, check.selection(id, &mut known))).collect();
        let demoted = check.demotions(&selections, round <= ROUNDS_BEFORE_WIDENING);
        if demoted.is_empty() && !has_corrections {
            let disproved = options.observed.disproved.clone();
            return Plan { program, analysis, selections, is_specialised: specialize, disproved };
        }
        if round > ROUNDS_BEFORE_WIDENING {
            options
                .never_native
                .extend(demoted.iter().map(|&id| analysis[id].call_pattern.predicate));
        }
        options.demoted.extend(demoted.into_iter().map(|id| analysis[id].call_pattern.clone()));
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

struct DeterminismCheck<'a> {
    program: &'a Program,
    analysis: &'a Analysis,
    recursive: &'a [bool],
    updating: &'a [bool],
    specialize: bool,
}

impl DeterminismCheck<'_> {
    fn selection(&self, id: VersionId, known: &mut KnownSelections) -> Rc<Selection> {
        let version = &self.analysis[id];
        let predicate = version.call_pattern.predicate;
        let clauses = &self.program[predicate].clauses;
        let cuts_early = (0..clauses.len())
            .map(|index| self.cuts_early(version, &clauses[index], index))
            .collect();
        let key = (version.call_pattern.clone(), version.entry.clone(), cuts_early);
        let selection = known.entry(key).or_insert_with_key(|(.., cuts_early)| {
            let setting = select::Setting {
                version,
                cuts_early,
                speculates: self.specialize && version.is_native(),
                is_recursive: self.recursive[predicate.0],
                is_construct: self.program.stands_for_construct(predicate),
                is_compact: self.program[predicate].is_compact,
                world: self.program.world,
                lets_update_in: (clauses.iter())
                    .map(|clause| updates::lets_update_in(clause, version, self.updating))
                    .collect(),
            };
            Rc::new(select::select(clauses, &setting))
        });
        selection.clone()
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
        !facts.succeeds || version.call_pattern.scheme == Scheme::FirstAnswer
    }

    /// The native versions that cannot be.
    fn demotions(&self, selections: &Selections, is_precise: bool) -> BTreeSet<VersionId> {
        let natives = || selections.keys().copied().filter(|&id| self.analysis[id].is_native());
        let mut callers = HashMap::<VersionId, Vec<VersionId>>::new();
        for caller in natives() {
            for (_, callee, first_only) in self.compiled_goals(caller) {
                // A caller that takes only the first answer gets another chance in the next round.
                let has_chance = |callee: &VersionId| {
                    is_precise
                        && first_only
                        && self.analysis[*callee].call_pattern.scheme == Scheme::Native
                };
                if let Some(callee) = callee.filter(|callee| !has_chance(callee)) {
                    callers.entry(callee).or_default().push(caller);
                }
            }
        }
        let mut pending: Vec<VersionId> =
            natives().filter(|id| self.needs_blocks(*id, &selections[id])).collect();
        let mut demoted = BTreeSet::new();
        while let Some(id) = pending.pop() {
            if demoted.insert(id) {
                pending.extend(callers.get(&id).into_iter().flatten());
            }
        }
        demoted
    }

    fn needs_blocks(&self, id: VersionId, selection: &Selection) -> bool {
        let clauses = &self.program[self.analysis[id].call_pattern.predicate].clauses;
        let needs_choice = |attempt: &&Attempt| {
            attempt.leaves_choice()
                || attempt.clause + 1 < clauses.len()
                    && self.passes_level_before_cut(&clauses[attempt.clause])
        };
        self.compiled_goals(id).any(|(goal, callee, _)| !runs_in_line(self.analysis, goal, callee))
            || selection.tree.attempts().iter().any(needs_choice)
    }

    /// Whether a callee may cut the clause's own alternatives, which a native caller keeps to itself.
    fn passes_level_before_cut(&self, clause: &Clause) -> bool {
        let mut before_cut = clause.goals.iter().take_while(|goal| !goal.is_cut());
        before_cut.any(|goal| goal.callee().is_some_and(|callee| self.program[callee].takes_level))
    }

    /// The goals that must be compiled, each with its callee and whether only its first answer is wanted.
    fn compiled_goals(
        &self,
        id: VersionId,
    ) -> impl Iterator<Item = (&Goal, Option<VersionId>, bool)> {
        let version = &self.analysis[id];
        let clauses = &self.program[version.call_pattern.predicate].clauses;
        let wants_one = version.call_pattern.scheme == Scheme::FirstAnswer;
        clauses.iter().zip(&version.clauses).flat_map(move |(clause, facts)| {
            let goals = clause.goals.iter().zip(&facts.goals).enumerate();
            goals.filter(|(_, (_, facts))| !facts.is_doubtful).map(
                move |(position, (goal, facts))| {
                    (goal, facts.callee, clause.takes_first_answer_of(position, wants_one))
                },
            )
        })
    }
}
