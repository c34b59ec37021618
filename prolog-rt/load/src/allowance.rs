//! How long the program's own code may run while it is being translated.
//!
//! The bounds are those that a host can set, so no `catch/3` gets round them. Inferences end a loop
//! at the same point on every machine, and the clock ends one whose steps are very long.

use std::time::Duration;

use prolog_rt_core::limits::{Limits, Watch, with_fewer_inferences};
use prolog_rt_core::machine::{Context, Outcome};
use prolog_rt_core::term::{Atom, Cell, Functor};

use super::diagnostics::{error_here, named};
use super::journal::{Actor, acting_as};
use super::recording::Recording;
use super::state::Loading;

/// The inferences of a directive, which may well be the whole program.
const BRIEF: u64 = 1_000_000;

/// Those that it gets if the text after it turns out to ask for something.
const PATIENT: u64 = 20_000_000;

/// The bounds for one run of each kind of code.
#[derive(Clone, Copy)]
pub(super) struct Allowances {
    /// For a hook or a condition.
    pub question: Limits,
    pub directive: Limits,
    /// Whether a directive would get no more from another attempt.
    pub is_patient: bool,
}

impl Default for Allowances {
    fn default() -> Allowances {
        let limits = Limits::of_a_process().time(Duration::from_secs(60));
        Allowances {
            question: limits.inferences(200_000_000),
            directive: limits.inferences(BRIEF),
            is_patient: false,
        }
    }
}

impl Allowances {
    pub fn patient() -> Allowances {
        let brief = Allowances::default();
        Allowances { directive: brief.directive.inferences(PATIENT), is_patient: true, ..brief }
    }
}

impl Recording {
    /// One directive that is too long makes all after it doubtful, so they get little time.
    pub(super) fn note_long_run(&mut self, run: usize) {
        self.long_run.get_or_insert(run);
        let directive = &mut self.allowances.directive;
        *directive = with_fewer_inferences(*directive, BRIEF);
    }
}

impl Loading {
    /// Notes that the term being loaded may need what a directive has not done, or not yet.
    pub(super) fn note_possible_need(&mut self) {
        let Some(recording) = &mut self.recording else { return };
        recording.runs_before_question = recording.runs.len();
        if let Some(run) = recording.long_run.take() {
            recording.runs[run].needed_at = self.open.last().and_then(|load| load.place.clone());
            recording.wants_patience = !recording.allowances.is_patient;
            recording.is_given_up |= recording.wants_patience;
        }
    }
}

/// Runs a goal once, or says which of the `limits` it has passed.
pub(super) fn solve_within(
    m: &mut Context,
    limits: Limits,
    module: Atom,
    goal: Cell,
) -> Result<Outcome, String> {
    let mut watch = Watch::default();
    watch.set_limits(limits.threads(m.watch().thread_limit()));
    let outer = std::mem::replace(m.watch_mut(), watch);
    m.start_watch();
    let outcome = m.solve_once_in(module, goal);
    let breach = std::mem::replace(m.watch_mut(), outer).take_breach();
    // A run around this one looks at its own limits next.
    m.grant_fuel(0);
    let Some(breach) = breach else { return Ok(outcome) };
    m.take_halt_status();
    Err(breach.message)
}

/// Runs a goal whose answer the loader needs: one that calls `hook`, or else a condition.
///
/// If it does not end, a translation is given up, since each later term could take as long.
pub(super) fn ask_program(
    m: &mut Context,
    hook: Option<Functor>,
    module: Atom,
    goal: Cell,
) -> Outcome {
    let loading = m.part_mut::<Loading>();
    let actor = loading.recording.as_ref().map(|recording| recording.journal.actor);
    // A goal that expands a term is held to its own limits.
    if matches!(actor, None | Some(Actor::Run(_))) || loading.is_loading_library() {
        return m.solve_once_in(module, goal);
    }
    loading.note_possible_need();
    let Recording { is_given_up: false, allowances, .. } = *loading.recording() else {
        return Ok(false);
    };
    let answer =
        acting_as(m, Actor::Question, |m| solve_within(m, allowances.question, module, goal));
    answer.unwrap_or_else(|cause| {
        let message = match hook {
            Some(hook) => format!("`{}` runs too long on this: {cause}", named(m, hook)),
            None => format!("this condition runs too long: {cause}"),
        };
        let help = "if it is not an endless loop, do the work in `:- initialization(Goal).`";
        error_here(m, message, Some(help.into()));
        m.part_mut::<Loading>().recording().is_given_up = true;
        Ok(false)
    })
}
