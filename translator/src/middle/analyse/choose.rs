//! Choosing the version that a call runs.

use std::collections::BTreeSet;

use super::state::State;
use super::{
    Analyser, CallPattern, Mode, NumericSignature, Observed, Scheme, Version, VersionId, joined,
};
use crate::common::kind::Kind;
use crate::common::term::Term;
use crate::front::normalise::{PredicateId, Program};

/// The most native versions of one predicate.
const MOST_NATIVE_VERSIONS: usize = 8;

/// The same for a compact one, which has one block version.
const MOST_COMPACT_VERSIONS: usize = 2;

/// The most block versions of a predicate that is light enough to have several.
const MOST_BLOCK_VERSIONS: usize = 3;
const LIGHT_PREDICATE: usize = 30;

/// One call, as the caller sees it.
pub(super) struct Call {
    pub predicate: PredicateId,
    pub kinds: Vec<Kind>,
    pub is_output: Vec<bool>,
    pub caller: Scheme,
    /// Whether the caller cuts every answer after the first.
    pub first_answer_only: bool,
}

impl Call {
    pub fn new(
        (program, observed): (&Program, &Observed),
        predicate: PredicateId,
        state: &State,
        arguments: &[Term],
        caller: Scheme,
        first_answer_only: bool,
    ) -> Call {
        let mut kinds =
            program[predicate].expected(arguments.iter().map(|argument| state.kind(argument)));
        observed.adjust(predicate, &mut kinds);
        // No declaration makes a new variable bound.
        for (kind, _) in kinds.iter_mut().zip(arguments).filter(|(_, it)| state.is_fresh(it)) {
            *kind = Kind::Loose;
        }
        let is_output =
            (0..arguments.len()).map(|position| state.is_output(arguments, position)).collect();
        Call { predicate, kinds, is_output, caller, first_answer_only }
    }
}

impl Analyser<'_> {
    pub(super) fn choose_version(&mut self, call: &Call) -> VersionId {
        let (predicate, kinds) = (call.predicate, &call.kinds);
        if !self.options.specialize {
            return self.general_version(predicate, &vec![Kind::Unknown; kinds.len()]);
        }
        if let Some(pattern) = self.native_call_pattern(call) {
            return self.enter(pattern, kinds);
        }
        let modes = kinds.iter().copied().map(Mode::of).collect();
        let pattern = CallPattern { predicate, scheme: Scheme::Blocks, modes };
        let source = &self.program[predicate];
        if self.weights[predicate.0] <= LIGHT_PREDICATE
            && !source.is_compact
            && !source.is_table()
            && self.has_room(&pattern, MOST_BLOCK_VERSIONS)
        {
            self.enter(pattern, kinds)
        } else {
            self.general_version(predicate, kinds)
        }
    }

    /// The native version that could serve a call.
    pub(super) fn native_call_pattern(&self, call: &Call) -> Option<CallPattern> {
        let predicate = call.predicate;
        // A native function cannot cut the choice points of blocks.
        let cuts_blocks = self.program[predicate].takes_level && call.caller == Scheme::Blocks;
        if !self.options.makes_natives
            || cuts_blocks
            || self.options.never_native.contains(&predicate)
        {
            return None;
        }
        let schemes = [Scheme::Native, Scheme::FirstAnswer]
            .into_iter()
            .take(1 + usize::from(call.first_answer_only));
        let mut patterns =
            schemes.map(|scheme| CallPattern { predicate, scheme, modes: self.native_modes(call) });
        let is_compact = self.program[predicate].is_compact;
        let most = if is_compact { MOST_COMPACT_VERSIONS } else { MOST_NATIVE_VERSIONS };
        patterns
            .find(|pattern| !self.options.demoted.contains(pattern) && self.has_room(pattern, most))
    }

    pub(super) fn general_version(&mut self, predicate: PredicateId, kinds: &[Kind]) -> VersionId {
        let modes = vec![Mode::Any; kinds.len()];
        self.enter(CallPattern { predicate, scheme: Scheme::Blocks, modes }, kinds)
    }

    /// The assertion that a version follows.
    pub(super) fn signature_of(&self, id: VersionId) -> Option<&NumericSignature> {
        let CallPattern { predicate, modes, .. } = &self.versions[id.0].call_pattern;
        let signatures = self.options.declared.get(predicate)?;
        signatures.iter().find(|signature| declared_modes(signature) == *modes)
    }

    fn native_modes(&self, call: &Call) -> Vec<Mode> {
        let arguments = || call.is_output.iter().copied().zip(call.kinds.iter().copied());
        let fits = |signature: &&NumericSignature| {
            signature.iter().zip(arguments()).all(|(&(is_output, declared), (is_fresh, kind))| {
                let may_hold = kind == declared || !kind.is_number() && kind != Kind::Loose;
                if is_output { is_fresh } else { may_hold }
            })
        };
        let mode = |(is_fresh, kind)| if is_fresh { Mode::Output } else { Mode::of(kind) };
        match self.options.declared.get(&call.predicate).and_then(|all| all.iter().find(fits)) {
            Some(signature) => declared_modes(signature),
            None => arguments().map(mode).collect(),
        }
    }

    fn has_room(&self, pattern: &CallPattern, most: usize) -> bool {
        let count = self.counts.get(&(pattern.predicate, pattern.scheme == Scheme::Blocks));
        self.by_call_pattern.contains_key(pattern)
            || count.is_none_or(|&count| count < most && self.room > 0)
    }

    /// The version for a pattern, widened to cover a call.
    fn enter(&mut self, pattern: CallPattern, kinds: &[Kind]) -> VersionId {
        let declared = |(mode, kind): (&Mode, &Kind)| match mode {
            Mode::Declared(declared) => *declared,
            _ => *kind,
        };
        let kinds: Vec<Kind> = pattern.modes.iter().zip(kinds).map(declared).collect();
        if let Some(&id) = self.by_call_pattern.get(&pattern) {
            let version = &mut self.versions[id.0];
            let entry = joined(&version.entry, &kinds);
            if entry != version.entry {
                version.entry = entry;
                self.worklist.insert(id);
            }
            return id;
        }
        let id = VersionId(self.versions.len());
        let count = self.counts.entry((pattern.predicate, pattern.scheme == Scheme::Blocks));
        let count = count.and_modify(|count| *count += 1).or_insert(1);
        if *count > 1 {
            self.room = self.room.saturating_sub(self.weights[pattern.predicate.0]);
        }
        self.by_call_pattern.insert(pattern.clone(), id);
        let (clauses, closures) = (Vec::new(), Vec::new());
        self.versions.push(Version {
            call_pattern: pattern,
            entry: kinds,
            exit: None,
            clauses,
            closures,
        });
        self.callers.push(BTreeSet::new());
        self.worklist.insert(id);
        id
    }
}

fn declared_modes(signature: &NumericSignature) -> Vec<Mode> {
    let mode = |&(is_output, kind): &(bool, Kind)| {
        if is_output { Mode::Output } else { Mode::Declared(kind) }
    };
    signature.iter().map(mode).collect()
}
