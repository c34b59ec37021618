//! Running parts of a program during translation without anything to show for it.
//!
//! A directive's effects belong to the start of the translated program. Yet the rest of the source
//! may depend on them: it may define an operator, or assert what a hook or a condition asks for. So
//! directives that may change the engine are queued, and *rehearsed* when something could notice.
//! The engine of a translation has no input, drops its output and leaves the file system alone, and
//! it is thrown away afterwards.
//!
//! The other way round, the call of a hook that has effects is repeated at start-up.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Diagnostic, Place, Severity};
use crate::machine::{Fallible, Machine, Outcome};
use crate::stream::StreamId;
use crate::term::{Atom, Cell, FlatTerm, Node};

/// A rehearsal is broken off after this many inferences, since a directive may never end.
const MOST_INFERENCES: i64 = 20_000_000;

/// The predicates that change how the rest of a source is read and stored.
const STEER_LOADING: &[&str] = &[
    "op",
    "set_prolog_flag",
    "dynamic",
    "discontiguous",
    "multifile",
    "use_module",
    "ensure_loaded",
    "style_check",
];

/// The other predicates whose effects a hook or a condition can see.
const CHANGE_STATE: &str = "assert asserta assertz retract retractall abolish nb_setval flag \
    set_flag recorda recordz create_prolog_flag consult load_files";

type NameSet = FxHashSet<Arc<str>>;

#[derive(Default)]
pub(super) struct Rehearsal {
    /// By the name of a predicate, the names in its rules.
    mentions: FxHashMap<Arc<str>, NameSet>,
    queue: Vec<(Atom, FlatTerm, Place)>,
    /// The names that the queued directives may reach.
    reach: NameSet,
    is_running: bool,
}

pub(super) fn names_in(term: &FlatTerm) -> impl Iterator<Item = &Arc<str>> {
    term.0.iter().filter_map(|node| match node {
        Node::Atom(name) | Node::Struct(name, _) => Some(name),
        _ => None,
    })
}

pub(super) fn is_rule(clause: &FlatTerm) -> bool {
    matches!(&clause.0[0], Node::Struct(name, 2) if &**name == ":-")
}

impl Rehearsal {
    pub fn note_clause(&mut self, name: &str, clause: &FlatTerm) {
        if is_rule(clause) || name == "term_expansion" {
            self.mentions.entry(name.into()).or_default().extend(names_in(clause).cloned());
        }
    }

    pub fn note_directive(&mut self, module: Atom, goal: &FlatTerm, place: &Place) {
        let reach = self.reached_from(names_in(goal).cloned().collect());
        let mut changers = STEER_LOADING.iter().copied().chain(CHANGE_STATE.split(' '));
        if changers.any(|name| reach.contains(name)) {
            self.reach.extend(reach);
            self.queue.push((module, goal.clone(), place.clone()));
        }
    }

    /// Every name that a call of these may lead to.
    pub fn reached_from(&self, mut pending: Vec<Arc<str>>) -> NameSet {
        let mut reached = NameSet::default();
        while let Some(name) = pending.pop() {
            if reached.insert(name.clone()) {
                pending.extend(self.mentions.get(&name).into_iter().flatten().cloned());
            }
        }
        reached
    }
}

impl Machine {
    /// Whether this is the engine of a translation, which must not change the world outside it.
    pub(crate) fn is_translating(&self) -> bool {
        self.engine.loading.recording.is_some()
    }

    /// Refuses a built-in that changes files or runs processes, during translation.
    pub(crate) fn check_not_translating(&mut self, culprit: Cell) -> Fallible<()> {
        if self.is_translating() {
            return Err(self.permission_error("change_during_translation", "file", culprit));
        }
        Ok(())
    }

    /// Whether calling the predicate `name` may lead to one of `targets`.
    pub(super) fn may_reach(&self, name: &str, targets: &[&str]) -> bool {
        self.engine.loading.recording.as_ref().is_none_or(|recording| {
            let reach = recording.rehearsal.reached_from(vec![name.into()]);
            targets.iter().any(|&target| reach.contains(target))
        })
    }

    pub(super) fn rehearse_for_reading(&mut self) {
        self.rehearse_if_mentioned(STEER_LOADING);
    }

    pub(super) fn rehearse_if_mentioned(&mut self, names: &[&str]) {
        if let Some(recording) = &self.engine.loading.recording
            && names.iter().any(|&name| recording.rehearsal.reach.contains(name))
        {
            self.rehearse();
        }
    }

    /// Rehearses the queued directives. Their failures and errors are reported when they really run.
    pub(super) fn rehearse(&mut self) {
        if !self.is_translating() || self.is_loading_library() {
            return;
        }
        let rehearsal = &mut self.recording().rehearsal;
        rehearsal.reach.clear();
        for (module, goal, place) in std::mem::take(&mut rehearsal.queue) {
            let outer = std::mem::replace(&mut self.recording().rehearsal.is_running, true);
            let is_endless = self.rehearse_directive(module, &goal).unwrap_or(false);
            self.take_halt_status();
            self.recording().rehearsal.is_running = outer;
            if is_endless {
                self.report(Diagnostic {
                    severity: Severity::Warning,
                    message: "this runs too long for the rest of the source to see its effects"
                        .into(),
                    place: Some(place),
                    help: Some("start the program with `:- initialization(Goal).`".into()),
                });
            }
        }
    }

    /// Returns whether the directive had to be broken off.
    fn rehearse_directive(&mut self, module: Atom, goal: &FlatTerm) -> Outcome {
        let (goal, result) = (self.unflatten(goal, &[])?, self.new_var());
        let parts = [self.qualified(module, goal), Cell::small(MOST_INFERENCES), result];
        let limited = self.new_named("call_with_inference_limit", &parts);
        Ok(self.solve_once(limited)? && self.is_atom_named(result, "inference_limit_exceeded"))
    }

    /// Whether a directive of a translated program names a source that it has brought along.
    ///
    /// A rehearsal notes the sources that it loads, so that the real run need not find them.
    pub(super) fn was_loaded_in_translation(&mut self, source: Cell) -> Fallible<bool> {
        let name = self.shown(source);
        let loading = &mut self.engine.loading;
        let is_file = !name.starts_with("library(");
        match &loading.recording {
            Some(recording) if recording.rehearsal.is_running && is_file => {
                if self.find_source(source)?.is_some() {
                    self.engine.loading.translated_sources.push(name);
                }
                Ok(false)
            }
            Some(_) => Ok(false),
            None => {
                Ok(loading.directive_place.is_some() && loading.translated_sources.contains(&name))
            }
        }
    }

    /// Calls an expansion hook. If that has effects, the translated program calls it again.
    pub(super) fn solve_hook(&mut self, module: Atom, goal: Cell) -> Outcome {
        if !self.is_translating() || self.is_loading_library() {
            return self.solve_once_in(module, goal);
        }
        let (call, before) = (self.copy_term(goal)?, self.count_of_effects());
        let outcome = self.solve_once_in(module, goal);
        let may_have_set_globals = matches!(outcome, Ok(true))
            && self.may_reach(&self.name_of(goal), &["nb_setval", "flag", "set_flag"]);
        if may_have_set_globals || self.count_of_effects() != before {
            let parts = [self.qualified(module, call), self.new_var(), self.atom("true")];
            let repeated = self.new_named("catch", &parts);
            let repeated = self.new_named("ignore", &[repeated]);
            self.record_goal(repeated)?;
        }
        outcome
    }

    /// A number that grows when a goal prints, or changes clauses other than by loading.
    fn count_of_effects(&mut self) -> u64 {
        let printed = [StreamId::USER_OUTPUT, StreamId::USER_ERROR]
            .map(|id| self.stream(id).map_or(0, |stream| stream.position.chars));
        let changes = self.engine.database.generation - self.engine.loading.clauses_loaded;
        changes + printed[0] + printed[1]
    }
}
