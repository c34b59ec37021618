//! How long the program's own code may run while it is being translated.
//!
//! The bounds are those that a host can set, so no `catch/3` gets round them. Inferences end a loop
//! at the same point on every machine, and the clock ends one that sleeps.

use std::time::Duration;

use super::diagnostics::{error_here, named};
use super::state::Loading;
use crate::limits::{Limits, Watch};
use crate::machine::{Context, Outcome};
use crate::term::{Atom, Cell, Functor};

/// The bounds for one run of each kind of code.
#[derive(Clone, Copy)]
pub(super) struct Allowances {
    /// For a hook or a condition.
    pub question: Limits,
    /// For a directive that is rehearsed, which may well be meant never to end.
    pub rehearsal: Limits,
}

impl Default for Allowances {
    fn default() -> Allowances {
        let limits = Limits::of_a_process().time(Duration::from_secs(60));
        Allowances {
            question: limits.inferences(200_000_000),
            rehearsal: limits.inferences(20_000_000),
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
    watch.set_limits(limits);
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
    let limits = match &m.part::<Loading>().recording {
        None => return m.solve_once_in(module, goal),
        Some(recording) if recording.is_given_up => return Ok(false),
        Some(recording) => recording.allowances.question,
    };
    solve_within(m, limits, module, goal).unwrap_or_else(|cause| {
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
