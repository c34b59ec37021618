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

use super::allowance::{ask_program, solve_within};
use super::diagnostics::report;
use super::leads::{Leads, Mentions};
use super::recording::record_goal;
use super::search::find_source;
use super::state::Loading;
use super::{Diagnostic, Place, Severity};
use crate::interface::name_of;
use crate::machine::{Context, Fallible, Outcome, traverse};
use crate::stream::{self, StreamId};
use crate::syntax;
use crate::term::{Atom, Cell, FlatTerm, Node};

#[derive(Default)]
pub(super) struct Rehearsal {
    mentions: Mentions,
    queue: Vec<(Atom, FlatTerm, Place)>,
    /// What the queued directives may lead to.
    leads: Leads,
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
            self.mentions.add(name.into(), names_in(clause));
        }
    }

    pub fn note_directive(&mut self, module: Atom, goal: &FlatTerm, place: &Place) {
        let leads = names_in(goal).fold(Leads::default(), |all, it| all | self.mentions.leads(it));
        if leads.has_any(Leads::STEERING | Leads::STATE) {
            self.leads = self.leads | leads;
            self.queue.push((module, goal.clone(), place.clone()));
        }
    }
}

impl Loading {
    /// Whether this is the engine of a translation, which must not change the world outside it.
    pub(crate) fn is_translating(&self) -> bool {
        self.recording.is_some()
    }

    /// Whether calling the predicate `name` may lead to any of `wanted`.
    pub(super) fn may_lead_to(&self, name: &str, wanted: Leads) -> bool {
        let recording = self.recording.as_ref();
        recording.is_none_or(|recording| recording.rehearsal.mentions.leads(name).has_any(wanted))
    }
}

/// Refuses a built-in that changes files or runs processes, during translation.
pub(crate) fn check_not_translating(m: &mut Context, culprit: Cell) -> Fallible<()> {
    if m.part::<Loading>().is_translating() {
        return Err(m.permission_error("change_during_translation", "file", culprit));
    }
    Ok(())
}

/// Rehearses the queued directives if they may lead to any of `wanted`.
pub(super) fn rehearse_for(m: &mut Context, wanted: Leads) {
    let recording = m.part::<Loading>().recording.as_ref();
    if recording.is_some_and(|recording| recording.rehearsal.leads.has_any(wanted)) {
        rehearse(m);
    }
}

/// Rehearses the queued directives. Their failures and errors are reported when they really run.
pub(super) fn rehearse(m: &mut Context) {
    if !m.part::<Loading>().is_translating()
        || m.part::<Loading>().is_loading_library()
        || m.part_mut::<Loading>().recording().is_given_up
    {
        return;
    }
    let rehearsal = &mut m.part_mut::<Loading>().recording().rehearsal;
    rehearsal.leads = Leads::default();
    for (module, goal, place) in std::mem::take(&mut rehearsal.queue) {
        let outer =
            std::mem::replace(&mut m.part_mut::<Loading>().recording().rehearsal.is_running, true);
        let is_endless = rehearse_directive(m, module, &goal).unwrap_or(false);
        m.take_halt_status();
        m.part_mut::<Loading>().recording().rehearsal.is_running = outer;
        if is_endless {
            report(
                m,
                Diagnostic {
                    severity: Severity::Warning,
                    message: "this runs too long for the rest of the source to see its effects"
                        .into(),
                    place: Some(place),
                    help: Some("start the program with `:- initialization(Goal).`".into()),
                },
            );
        }
    }
}

/// Returns whether the directive had to be broken off.
fn rehearse_directive(m: &mut Context, module: Atom, goal: &FlatTerm) -> Outcome {
    let (goal, limits) =
        (m.unflatten(goal, &[])?, m.part_mut::<Loading>().recording().allowances.rehearsal);
    Ok(solve_within(m, limits, module, goal).is_err())
}

/// Whether a directive of a translated program names a source that it has brought along.
///
/// A rehearsal notes the sources that it loads, so that the real run need not find them.
pub(super) fn was_loaded_in_translation(m: &mut Context, source: Cell) -> Fallible<bool> {
    let name = syntax::shown(m, source);
    let loading = m.part_mut::<Loading>();
    let is_file = !name.starts_with("library(");
    match &loading.recording {
        Some(recording) if recording.rehearsal.is_running && is_file => {
            if find_source(m, source)?.is_some() {
                m.part_mut::<Loading>().translated_sources.push(name);
            }
            Ok(false)
        }
        Some(_) => Ok(false),
        None => Ok(loading.directive_place.is_some() && loading.translated_sources.contains(&name)),
    }
}

/// Calls an expansion hook. If that has effects, the translated program calls it again.
pub(super) fn solve_hook(m: &mut Context, module: Atom, goal: Cell) -> Outcome {
    let hook = goal.callable_functor();
    if !m.part::<Loading>().is_translating() || m.part::<Loading>().is_loading_library() {
        return ask_program(m, hook, module, goal);
    }
    let (call, before) = (traverse::copy_term(m, goal)?, count_of_effects(m));
    let outcome = ask_program(m, hook, module, goal);
    let may_have_set_globals = matches!(outcome, Ok(true))
        && m.part::<Loading>().may_lead_to(&name_of(m, goal), Leads::GLOBALS);
    if may_have_set_globals || count_of_effects(m) != before {
        let parts = [m.qualified(module, call), m.new_var(), m.atom("true")];
        let repeated = m.new_named("catch", &parts);
        let repeated = m.new_named("ignore", &[repeated]);
        record_goal(m, repeated)?;
    }
    outcome
}

/// A number that grows when a goal prints, or changes clauses other than by loading.
fn count_of_effects(m: &mut Context) -> u64 {
    let printed = [StreamId::USER_OUTPUT, StreamId::USER_ERROR]
        .map(|id| stream::stream(m, id).map_or(0, |stream| stream.position.chars));
    let changes = m.database().generation - m.part::<Loading>().clauses_loaded;
    changes + printed[0] + printed[1]
}
