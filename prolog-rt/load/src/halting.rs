//! Ending a program: `halt/1`, the goals of `at_halt/1`, and the flags `on_error` and `on_warning`.

use std::collections::VecDeque;

use prolog_rt_core::flags::OnMessage;
use prolog_rt_core::interface::{arguments_of, builtins, is_atom_named};
use prolog_rt_core::limits;
use prolog_rt_core::machine::{Context, Event, Fallible, Outcome, with_scratch_heap};
use prolog_rt_core::stream::{Device, Direction, StreamId, Streams, stream};
use prolog_rt_core::term::{Cell, FlatTerm};
use prolog_rt_syntax as syntax;

use super::Severity;
use super::diagnostics::print_line;
use super::recording::record_goal;
use super::startup::{FAILED, Role, print_message, report_outcome, run_source_goal};
use super::state::Loading;

builtins! {
    /// Ends the program with status 0, or 1 if the flag `on_error` or `on_warning` asks for that.
    iso semidet Calls "halt"() => |m: &mut Context, []: [Cell; 0]| {
        let status = status_for_messages(m);
        begin_halt(m, status.into()).map(|()| false)
    };
    /// Runs the goals of `at_halt/1` and ends the program with the status. It fails if one of those
    /// goals cancels it, or is calling it.
    iso semidet Calls "halt"(In) => halt;
    /// Runs Goal when the program ends: `first`, `last`, or after all others as its `verdict`.
    ext semidet Calls "$at_halt"(In, In) => at_halt;
    /// Counts a printed message of a Kind, and halts if a flag asks for that.
    ext semidet Calls "$note_message"(In) => note_message;
}

/// Halting goes ahead at this attempt to cancel it, so that no program is impossible to leave.
const LAST_CANCELLATION: u8 = 10;

/// What an engine keeps for its end.
#[derive(Default)]
pub struct Halting {
    /// Whether a halt ends the process. For a host it only ends a call, so no hook is due.
    pub ends_process: bool,
    /// In the order in which they run, each with its serial number.
    hooks: VecDeque<(u64, FlatTerm)>,
    hooks_made: u64,
    /// About what the hooks take.
    pub bytes: usize,
    /// The goal that has the last word on the exit status.
    verdict: Option<FlatTerm>,
    is_running_hooks: bool,
    cancellations: u8,
    /// The errors that have been printed.
    pub errors: usize,
    /// The warnings that have been printed.
    pub warnings: usize,
}

fn halt(m: &mut Context, [status]: [Cell; 1]) -> Outcome {
    let status = m.expect_clamped(status)?;
    let status = i32::try_from(status).map_err(|_| m.representation_error("int"))?;
    begin_halt(m, status).map(|()| false)
}

fn at_halt(m: &mut Context, [goal, turn]: [Cell; 2]) -> Outcome {
    let turns = [("first", Some(true)), ("last", Some(false)), ("verdict", None)];
    let is_first = m.expect_choice(turn, "halt_turn", &turns)?;
    m.announce(Event::Declared("$at_halt", &[goal, turn]))?;
    let (goal, _) = m.flatten(goal)?;
    limits::check_storage(m)?;
    let halting = &mut m.part_mut::<Loading>().halting;
    let Some(is_first) = is_first else {
        halting.verdict = Some(goal);
        return Ok(true);
    };
    halting.bytes += goal.weight();
    halting.hooks_made += 1;
    halting
        .hooks
        .insert(if is_first { 0 } else { halting.hooks.len() }, (halting.hooks_made, goal));
    Ok(true)
}

fn note_message(m: &mut Context, [kind]: [Cell; 1]) -> Outcome {
    m.announce(Event::Declared("$note_message", &[kind]))?;
    if is_atom_named(m, kind, "error") {
        count_message(m, Severity::Error)?;
    } else if is_atom_named(m, kind, "warning") {
        count_message(m, Severity::Warning)?;
    }
    Ok(true)
}

/// Starts the unwinding that ends the program. It returns no error only if the program goes on.
fn begin_halt(m: &mut Context, status: i32) -> Fallible<()> {
    let Halting { ends_process, is_running_hooks, .. } = m.part::<Loading>().halting;
    if is_running_hooks || ends_process && !run_halt_hooks(m, true)? {
        return Ok(());
    }
    Err(m.start_halting(status))
}

/// Runs the hooks that there are now, and says whether none has cancelled the halt.
pub fn run_halt_hooks(m: &mut Context, can_go_on: bool) -> Fallible<bool> {
    // What a hook prints must not vanish in a `with_output_to/2` that will never end.
    let output = m.part::<Streams>().current_output;
    if matches!(stream(m, output)?.device, Device::Memory) {
        m.part_mut::<Streams>().current_output =
            m.part::<Streams>().in_role_of(StreamId::USER_OUTPUT);
    }
    m.part_mut::<Loading>().halting.is_running_hooks = true;
    let may_halt = run_each_hook(m, can_go_on);
    let halting = &mut m.part_mut::<Loading>().halting;
    halting.is_running_hooks = false;
    if matches!(may_halt, Ok(true)) {
        (halting.hooks, halting.bytes) = Default::default();
    } else {
        m.part_mut::<Streams>().restore(Direction::Output, output);
    }
    may_halt
}

fn run_each_hook(m: &mut Context, can_go_on: bool) -> Fallible<bool> {
    let newest = m.part::<Loading>().halting.hooks_made;
    let next = |halting: &Halting| halting.hooks.iter().position(|hook| hook.0 <= newest);
    while let Some(place) = next(&m.part::<Loading>().halting) {
        let hook = m.part::<Loading>().halting.hooks[place].1.clone();
        let is_cancelled = with_scratch_heap(m, |m| run_halt_hook(m, &hook))?;
        let halting = &mut m.part_mut::<Loading>().halting;
        if is_cancelled && can_go_on && halting.cancellations + 1 < LAST_CANCELLATION {
            halting.cancellations += 1;
            return Ok(false);
        }
        // The hook may have put others before itself.
        next(halting).and_then(|place| halting.hooks.remove(place));
        halting.bytes -= hook.weight();
    }
    Ok(true)
}

/// Runs a hook, reports how it has ended, and says whether it has cancelled the halt.
fn run_halt_hook(m: &mut Context, hook: &FlatTerm) -> Fallible<bool> {
    let goal = m.unflatten(hook, &[])?;
    let outcome = m.solve_once(goal);
    if let Err(exception) = outcome
        && let Some([reason]) = arguments_of(m, exception.0, "cancel_halt")
    {
        let plain = format!("halt cancelled: {}", syntax::shown(m, reason));
        return print_message(m, None, exception.0, &plain).map(|()| true);
    }
    report_outcome(m, Role::AtHalt, goal, outcome).map(|_| false)
}

/// Runs the goal that may replace the exit status, by halting.
pub fn run_verdict(m: &mut Context) -> Fallible<()> {
    let Some(verdict) = m.part_mut::<Loading>().halting.verdict.take() else { return Ok(()) };
    let goal = m.unflatten(&verdict, &[])?;
    run_source_goal(m, Role::Main, goal, None).map(drop)
}

/// Counts a message that has been printed, and halts if its flag says so.
pub(super) fn count_message(m: &mut Context, severity: Severity) -> Fallible<()> {
    let (on_error, on_warning) = (m.flags().on_error, m.flags().on_warning);
    let halting = &mut m.part_mut::<Loading>().halting;
    let (count, action) = match severity {
        Severity::Error => (&mut halting.errors, on_error),
        Severity::Warning => (&mut halting.warnings, on_warning),
    };
    *count += 1;
    if action == OnMessage::Halt { begin_halt(m, FAILED.into()) } else { Ok(()) }
}

/// Has the translated program count a warning about its source, if its flag minds warnings.
pub(super) fn record_warning(m: &mut Context) -> Fallible<()> {
    if m.flags().on_warning == OnMessage::Print || m.part::<Loading>().open.is_empty() {
        return Ok(());
    }
    let kind = m.atom("warning");
    let goal = m.new_named("$note_message", &[kind]);
    record_goal(m, goal)
}

/// The status of a program that has nothing wrong but its messages. It says why if that is not 0.
pub fn status_for_messages(m: &mut Context) -> u8 {
    let Halting { errors, warnings, is_running_hooks, .. } = m.part::<Loading>().halting;
    let counts = |count: usize, action| count > 0 && action == OnMessage::Status;
    let flags = m.flags();
    if is_running_hooks || !(counts(errors, flags.on_error) || counts(warnings, flags.on_warning)) {
        return 0;
    }
    print_line(
        m,
        &format!("warning: ending with status 1 (errors: {errors}, warnings: {warnings})"),
    );
    FAILED
}
