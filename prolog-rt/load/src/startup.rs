//! Running the goals of a program's source.
//!
//! A failing directive or initialization is reported and the program goes on.

use std::ops::Range;
use std::sync::Arc;

use prolog_rt_core::machine::{Context, Exception, Fallible, Outcome, with_scratch_heap};
use prolog_rt_core::term::{Cell, known};
use prolog_rt_syntax as syntax;

use super::Severity;
use super::diagnostics::print_line;
use super::halting::count_message;
use super::state::Loading;

pub(super) const FAILED: u8 = 1;
pub const RAISED: u8 = 2;

/// Why a goal of the source is run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    Directive,
    Initialization,
    Main,
    AtHalt,
}

impl Role {
    /// The roles of start-up goals.
    pub const ALL: [Role; 3] = [Role::Directive, Role::Initialization, Role::Main];

    pub fn name(self) -> &'static str {
        match self {
            Role::Directive => "directive",
            Role::Initialization => "initialization goal",
            Role::Main => "goal",
            Role::AtHalt => "at_halt goal",
        }
    }
}

/// How far a translated program has come with its start-up goals.
#[derive(Default)]
pub(super) struct Startup {
    /// The position of the next.
    next: usize,
    /// The files that the coming goal of the source has loaded during translation, as it names them.
    /// The start-up goals of each wait until it loads that file again, or ends.
    pub loads: Vec<(String, Range<usize>)>,
}

/// Runs the start-up goals of the engine's program.
pub fn start_engine(m: &mut Context) -> Fallible<()> {
    run_startup_goals(m, 0..m.program().startup_count())
}

fn run_startup_goals(m: &mut Context, positions: Range<usize>) -> Fallible<()> {
    let inner = Startup { next: positions.start, loads: Vec::new() };
    let outer = std::mem::replace(&mut m.part_mut::<Loading>().startup, inner);
    let mut result = Ok(());
    while result.is_ok() && m.part::<Loading>().startup.next < positions.end {
        let term = m.program().startup_goal(m.part::<Loading>().startup.next);
        m.part_mut::<Loading>().startup.next += 1;
        result = with_scratch_heap(m, |m| {
            let goal = m.build_image_term(term, &[])?;
            m.solve_once_in(known::SYSTEM, goal).map(drop)
        });
    }
    m.part_mut::<Loading>().startup = outer;
    result
}

/// Has the next `count` start-up goals wait for the loading of the file `name`.
pub(super) fn await_translated_load(m: &mut Context, name: String, count: usize) {
    let most = m.program().startup_count();
    let Startup { next, loads } = &mut m.part_mut::<Loading>().startup;
    let end = next.saturating_add(count).min(most);
    loads.push((name, std::mem::replace(next, end)..end));
}

/// Runs the start-up goals that wait for the file `name`, and says whether it is such a file.
pub(super) fn finish_translated_load(m: &mut Context, name: &str) -> Outcome {
    let loads = &mut m.part_mut::<Loading>().startup.loads;
    let Some(position) = loads.iter().position(|load| load.0 == name) else { return Ok(false) };
    let (_, positions) = loads.remove(position);
    run_startup_goals(m, positions).map(|()| true)
}

/// The rest of the program was translated with the files that a goal has not loaded this time.
pub(super) fn finish_translated_loads(m: &mut Context) -> Fallible<()> {
    let loads = std::mem::take(&mut m.part_mut::<Loading>().startup.loads);
    loads.into_iter().try_for_each(|(_, positions)| run_startup_goals(m, positions))
}

/// Runs a goal once and reports its failure or its error. Returns the status that it earns.
pub(super) fn run_source_goal(
    m: &mut Context,
    role: Role,
    goal: Cell,
    place: Option<(Arc<str>, u32)>,
) -> Fallible<u8> {
    let while_running = place.clone().filter(|_| role == Role::Directive);
    let outer = std::mem::replace(&mut m.part_mut::<Loading>().directive_place, while_running);
    let outcome = m.solve_once(goal);
    if let Some(status) = hand_to_host(m, role, outcome, place.as_ref()) {
        m.part_mut::<Loading>().directive_place = outer;
        return Ok(status);
    }
    m.part_mut::<Loading>().directive_place = place.filter(|_| role != Role::Main);
    let status = report_outcome(m, role, goal, outcome);
    m.part_mut::<Loading>().directive_place = outer;
    status
}

/// Reports the failure or the error of a goal. Returns the status that it earns.
pub(super) fn report_outcome(
    m: &mut Context,
    role: Role,
    goal: Cell,
    outcome: Outcome,
) -> Fallible<u8> {
    match outcome {
        Ok(true) => Ok(0),
        Ok(false) => {
            let (_, goal) = m.strip_module(known::USER, goal);
            let parts = [goal, m.atom(role.name())];
            let message = m.new_named("goal_failed", &parts);
            let plain = format!("{} failed: {}", role.name(), syntax::shown(m, goal));
            print_message(m, Some(Severity::Warning), message, &plain).map(|()| FAILED)
        }
        Err(exception) if m.halt_status().is_some() => Err(exception),
        Err(Exception(ball)) => {
            let frames = syntax::take_frames(m, Exception(ball));
            let is_error = ball.deref().args_of::<2>(known::ERROR).is_some();
            let message = if is_error { ball } else { m.new_named("unhandled_exception", &[ball]) };
            let plain = syntax::explain(m, ball);
            let printed = m.part::<Loading>().halting.errors;
            print_message(m, Some(Severity::Error), message, &plain)?;
            // A hook that has taken the message may want nothing printed.
            if m.part::<Loading>().halting.errors > printed && !frames.is_empty() {
                print_line(m, syntax::frame_lines(&frames).trim_start_matches('\n'));
            }
            Ok(RAISED)
        }
    }
}

/// Gives a goal's failure or error to the host, if that waits for them. Returns its status.
fn hand_to_host(
    m: &mut Context,
    role: Role,
    outcome: Outcome,
    place: Option<&(Arc<str>, u32)>,
) -> Option<u8> {
    let note = m.part::<Loading>().listener.filter(|_| m.halt_status().is_none())?.goal;
    let status = match outcome {
        Ok(true) => return None,
        Ok(false) => FAILED,
        Err(_) => RAISED,
    };
    note(m, role.name(), outcome.err(), place);
    Some(status)
}

/// Calls `print_message/2`. If it is left out, or a hook or a stream breaks it, prints `plain` instead.
pub(super) fn print_message(
    m: &mut Context,
    severity: Option<Severity>,
    message: Cell,
    plain: &str,
) -> Fallible<()> {
    let kind = match severity {
        Some(Severity::Error) => "error",
        Some(Severity::Warning) => "warning",
        None => "informational",
    };
    let parts = [m.atom(kind), message];
    let goal = m.new_named("print_message", &parts);
    match m.support().open_world.map(|_| m.solve_once_in(known::SYSTEM, goal)) {
        Some(Ok(true)) => {}
        Some(Err(exception)) if m.halt_status().is_some() => return Err(exception),
        _ => {
            let place = m.part::<Loading>().directive_place.as_ref();
            let place = place.map(|(file, line)| format!("{file}:{line}: ")).unwrap_or_default();
            print_line(m, &format!("{kind}: {place}{plain}"));
            severity.map_or(Ok(()), |severity| count_message(m, severity))?;
        }
    }
    Ok(())
}
