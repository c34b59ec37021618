//! Forecasts how each predicate is called, by abstract interpretation from the roots.
//!
//! Afterwards every call of compiled code names a [`Version`] of its callee. The analysis follows
//! no aliasing and knows nothing of meta-calls, attributes or `setarg/3`. It need not: its only
//! exact claim is that an output is a fresh variable, which one clause's text decides.

mod choose;
mod clause;
mod fields;
mod likelihood;
mod observed;
mod state;
mod version;

use std::collections::{BTreeSet, HashMap, HashSet};
use std::ops::Index;

pub use fields::{FieldFindings, Fields};
pub use observed::{Disproved, Observed};
pub use version::{CallPattern, ClauseFacts, GoalFacts, Mode, Scheme, Version, VersionId};

use crate::common::kind::Kind;
use crate::front::normalise::{Predicate, PredicateId, Program};
use likelihood::Likelihood;

/// The weight of all versions beyond each predicate's first native and first block version.
const VERSIONS_BUDGET: usize = 40_000;

pub struct Analysis {
    /// Includes versions that only an early round of the analysis called.
    pub versions: Vec<Version>,
    /// The versions that the program's roots reach.
    pub reached: BTreeSet<VersionId>,
    pub fields: FieldFindings,
}

impl Index<VersionId> for Analysis {
    type Output = Version;

    fn index(&self, id: VersionId) -> &Version {
        &self.versions[id.0]
    }
}

/// Which native versions the analysis may choose.
#[derive(Default)]
pub struct AnalysisOptions {
    /// Whether to tell calls apart at all.
    pub specialize: bool,
    pub makes_natives: bool,
    /// Predicates that cannot be native however they are called.
    pub never_native: HashSet<PredicateId>,
    /// Call patterns that turned out to leave choice points.
    pub demoted: HashSet<CallPattern>,
    pub fields: Fields,
    pub observed: Observed,
    /// The numeric signatures that assertions give.
    pub declared: HashMap<PredicateId, Vec<NumericSignature>>,
}

/// For each argument, whether it is an output, and its kind: `Int` or `Float`.
pub type NumericSignature = Vec<(bool, Kind)>;

pub fn analyse(program: &Program, options: &AnalysisOptions) -> Analysis {
    let mut analyser = Analyser {
        program,
        options,
        versions: Vec::new(),
        by_call_pattern: HashMap::new(),
        counts: HashMap::new(),
        weights: program.predicates.iter().map(Predicate::weight).collect(),
        room: VERSIONS_BUDGET,
        callers: Vec::new(),
        worklist: BTreeSet::new(),
        fields: FieldFindings::default(),
    };
    let mut pending: Vec<VersionId> = (program.roots.iter())
        .map(|&root| {
            let mut kinds = program[root].expected(std::iter::repeat(Kind::Unknown));
            options.observed.adjust(root, &mut kinds);
            analyser.general_version(root, &kinds)
        })
        .collect();
    pending.extend(program.entries.iter().map(|(id, kinds)| analyser.general_version(*id, kinds)));
    // The newest first, so that callees settle before their callers run again.
    while let Some(id) = analyser.worklist.pop_last() {
        analyser.analyse_version(id);
    }
    let versions = analyser.versions;
    let mut reached = BTreeSet::new();
    while let Some(id) = pending.pop() {
        if reached.insert(id) {
            pending.extend(versions[id.0].callees());
            pending.extend(&versions[id.0].closures);
        }
    }
    Analysis { versions, reached, fields: analyser.fields }
}

struct Analyser<'a> {
    program: &'a Program,
    options: &'a AnalysisOptions,
    versions: Vec<Version>,
    by_call_pattern: HashMap<CallPattern, VersionId>,
    /// How many native and how many block versions each predicate has.
    counts: HashMap<(PredicateId, bool), usize>,
    weights: Vec<usize>,
    /// What is left of [`VERSIONS_BUDGET`].
    room: usize,
    callers: Vec<BTreeSet<VersionId>>,
    worklist: BTreeSet<VersionId>,
    fields: FieldFindings,
}

impl Analyser<'_> {
    fn analyse_version(&mut self, id: VersionId) {
        let predicate = &self.program[self.versions[id.0].call_pattern.predicate];
        self.versions[id.0].closures.clear();
        let mut exit = self.versions[id.0].exit.clone();
        let mut clauses = Vec::new();
        let mut likelihood = Likelihood::Expected;
        for clause in &predicate.clauses {
            let (facts, kinds) = self.analyse_clause(id, clause, &mut likelihood);
            clauses.push(facts);
            if let Some(kinds) = kinds {
                exit = Some(exit.map_or(kinds.clone(), |exit| joined(&exit, &kinds)));
            }
        }
        if let (Some(signature), Some(exit)) = (self.signature_of(id), &mut exit) {
            *exit = signature.iter().map(|&(_, kind)| kind).collect();
        }
        let version = &mut self.versions[id.0];
        version.clauses = clauses;
        if version.exit != exit {
            version.exit = exit;
            self.worklist.extend(&self.callers[id.0]);
        }
    }
}

fn joined(one: &[Kind], other: &[Kind]) -> Vec<Kind> {
    one.iter().zip(other).map(|(one, other)| one.join(*other)).collect()
}
