//! Running the goals of a program's source.
//!
//! A failing directive or initialization is reported and the program goes on.

use std::sync::Arc;

use super::Severity;
use crate::host::Error;
use crate::limits::ErrorKind;
use crate::machine::{Exception, Fallible, Machine, Outcome};
use crate::term::{Cell, known};

pub(super) const FAILED: u8 = 1;
pub(crate) const RAISED: u8 = 2;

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

impl Machine {
    /// Runs the start-up goals of the engine's program.
    pub(crate) fn start_engine(&mut self) -> Fallible<()> {
        for goal in self.engine.program.startup_goals() {
            self.with_scratch_heap(|m| {
                let goal = m.build_image_term(goal, &[])?;
                m.solve_once_in(known::SYSTEM, goal)
            })?;
        }
        Ok(())
    }

    /// Runs a goal once and reports its failure or its error. Returns the status that it earns.
    pub(crate) fn run_source_goal(
        &mut self,
        role: Role,
        goal: Cell,
        place: Option<(Arc<str>, u32)>,
    ) -> Fallible<u8> {
        let while_running = place.clone().filter(|_| role == Role::Directive);
        let outer = std::mem::replace(&mut self.engine.loading.directive_place, while_running);
        let outcome = self.solve_once(goal);
        if let Some(status) = self.hand_to_host(role, outcome, place.as_ref()) {
            self.engine.loading.directive_place = outer;
            return Ok(status);
        }
        self.engine.loading.directive_place = place.filter(|_| role != Role::Main);
        let status = self.report_outcome(role, goal, outcome);
        self.engine.loading.directive_place = outer;
        status
    }

    /// Reports the failure or the error of a goal. Returns the status that it earns.
    pub(super) fn report_outcome(
        &mut self,
        role: Role,
        goal: Cell,
        outcome: Outcome,
    ) -> Fallible<u8> {
        match outcome {
            Ok(true) => Ok(0),
            Ok(false) => {
                let (_, goal) = Machine::strip_module(known::USER, goal);
                let parts = [goal, self.atom(role.name())];
                let message = self.new_named("goal_failed", &parts);
                let plain = format!("{} failed: {}", role.name(), self.shown(goal));
                self.print_message(Some(Severity::Warning), message, &plain).map(|()| FAILED)
            }
            Err(exception) if self.halt_status().is_some() => Err(exception),
            Err(Exception(ball)) => {
                let is_error = ball.deref().args_of::<2>(known::ERROR).is_some();
                let message =
                    if is_error { ball } else { self.new_named("unhandled_exception", &[ball]) };
                let plain = self.explain(ball);
                self.print_message(Some(Severity::Error), message, &plain).map(|()| RAISED)
            }
        }
    }

    /// Gives a goal's failure or error to the host, if that waits for them. Returns its status.
    fn hand_to_host(
        &mut self,
        role: Role,
        outcome: Outcome,
        place: Option<&(Arc<str>, u32)>,
    ) -> Option<u8> {
        self.engine.host.load_errors.as_ref().filter(|_| self.halt_status().is_none())?;
        let (status, mut error) = match outcome {
            Ok(true) => return None,
            Ok(false) => {
                (FAILED, Error::plain(ErrorKind::Failed, &format!("{} failed", role.name())))
            }
            Err(exception) => (RAISED, self.host_error(ErrorKind::Exception, exception)),
        };
        if let Some((file, line)) = place {
            error = error.within(format_args!("{file}:{line}"));
        }
        self.engine.host.load_errors.as_mut()?.push(error);
        Some(status)
    }

    /// Calls `print_message/2`. If it is left out, or a hook or a stream breaks it, prints `plain` instead.
    pub(super) fn print_message(
        &mut self,
        severity: Option<Severity>,
        message: Cell,
        plain: &str,
    ) -> Fallible<()> {
        let kind = match severity {
            Some(Severity::Error) => "error",
            Some(Severity::Warning) => "warning",
            None => "informational",
        };
        let parts = [self.atom(kind), message];
        let goal = self.new_named("print_message", &parts);
        match self.support().open_world.map(|_| self.solve_once_in(known::SYSTEM, goal)) {
            Some(Ok(true)) => {}
            Some(Err(exception)) if self.halt_status().is_some() => return Err(exception),
            _ => {
                let place = self.engine.loading.directive_place.as_ref();
                let place =
                    place.map(|(file, line)| format!("{file}:{line}: ")).unwrap_or_default();
                self.print_line(&format!("{kind}: {place}{plain}"));
                severity.map_or(Ok(()), |severity| self.note_message(severity))?;
            }
        }
        Ok(())
    }
}
