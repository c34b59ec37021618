//! Starting a program, running the goals of its source, and ending it.
//!
//! A failing directive or initialization is reported and the program goes on. The exit status is
//! that of `halt/1`, else the main goal's, else the worst of the others: 1 for failure, 2 for an error.

use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;

use super::{Diagnostic, Loaded, Severity, StaticPredicate};
use crate::Dialect;
use crate::embed::{Error, ErrorKind};
use crate::engine::EngineState;
use crate::machine::{Exception, Fallible, Machine, Outcome};
use crate::program::{EVERYTHING, ImageWriter, PredicateEntry, Program};
use crate::term::{Cell, FlatTerm, known};

const FAILED: u8 = 1;
const RAISED: u8 = 2;

/// Why a goal of the source is run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Directive,
    Initialization,
    Main,
}

impl Role {
    pub const ALL: [Role; 3] = [Role::Directive, Role::Initialization, Role::Main];

    pub fn name(self) -> &'static str {
        match self {
            Role::Directive => "directive",
            Role::Initialization => "initialization goal",
            Role::Main => "goal",
        }
    }
}

/// Runs a translated program as this process.
pub fn main(program: &'static Program, stack_limit: Option<usize>) -> ExitCode {
    let arguments = std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned());
    run(program, arguments.collect(), stack_limit)
}

/// Loads a program and runs it without compiling it. `report` first gets its diagnostics.
///
/// It goes through an image, as a translated program does, so that the two behave alike.
pub fn interpret(
    files: &[PathBuf],
    goal: Option<&str>,
    dialect: Dialect,
    arguments: Vec<String>,
    stack_limit: Option<usize>,
    report: &mut dyn FnMut(&[Diagnostic]),
) -> ExitCode {
    let loaded = Loaded::new(files, goal, dialect);
    report(loaded.diagnostics());
    if loaded.diagnostics().iter().any(|diagnostic| diagnostic.severity == Severity::Error) {
        return ExitCode::from(RAISED);
    }
    if !loaded.has_goal() {
        report(&[Diagnostic::no_goal()]);
    }
    let program = without_code(&loaded.predicates(), &loaded.startup_goals(), dialect);
    drop(loaded);
    run(program, arguments, stack_limit)
}

/// A program that is all image. It lives as long as the process.
pub(super) fn without_code(
    predicates: &[Arc<StaticPredicate>],
    goals: &[FlatTerm],
    dialect: Dialect,
) -> &'static Program {
    let mut writer = ImageWriter::new(dialect);
    for predicate in predicates {
        let first = writer.next_term();
        predicate.clauses.iter().for_each(|clause| _ = writer.term(&clause.term));
        let (name, clauses) = (&predicate.name, first..writer.next_term());
        writer.predicate(&PredicateEntry {
            module: &name.module,
            name: &name.name,
            arity: name.arity,
            clauses,
        });
    }
    goals.iter().for_each(|goal| writer.startup_goal(goal));
    let image = writer.finish();
    // SAFETY: the writer has just made both parts, and there are no blocks to go with them.
    let program = unsafe {
        Program::new(dialect, image.atom_text.leak(), image.data.leak(), &[], &EVERYTHING)
    };
    Box::leak(Box::new(program))
}

fn run(program: &'static Program, arguments: Vec<String>, stack_limit: Option<usize>) -> ExitCode {
    let with_limit = |stack_limit: Option<usize>| {
        let mut engine = EngineState::new(program);
        engine.stack_limit = stack_limit.unwrap_or(engine.stack_limit);
        engine.flags.argv = arguments.clone();
        Machine::new(engine)
    };
    let machine =
        with_limit(stack_limit).and_then(|mut machine| match machine.wanted_stack_room() {
            Some(room) if room > machine.engine.stack_limit => {
                let limit = machine.engine.stack_limit;
                drop(machine);
                let mut larger = with_limit(Some(room))?;
                larger.set_stack_limit(limit);
                Ok(larger)
            }
            _ => Ok(machine),
        });
    match machine {
        Ok(mut machine) => ExitCode::from(machine.run_program()),
        Err(error) => {
            eprintln!("error: cannot reserve memory for the stacks: {error}");
            ExitCode::from(RAISED)
        }
    }
}

impl Machine {
    /// The room for the stacks that the program's first start-up goal asks for, if it does.
    fn wanted_stack_room(&mut self) -> Option<usize> {
        let first = self.engine.program.startup_goals().next()?;
        let wanted = self.with_scratch_heap(|m| {
            let goal = m.build_image_term(first, &[])?;
            let room = m.arguments_of(goal, "$stack_room");
            Ok(room.and_then(|[bytes]| usize::try_from(bytes.as_small()?).ok()))
        });
        wanted.ok()?
    }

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

    /// Starts the program, ends it and returns its exit status.
    pub(super) fn run_program(&mut self) -> u8 {
        let started = self.start_engine();
        let mut status = self.status_after(started, self.engine.loading.status);
        while !self.engine.loading.at_halt.is_empty() {
            let goal = self.engine.loading.at_halt.remove(0);
            let goal = self.unflatten(&goal, &[]);
            let ran = goal.and_then(|goal| self.run_source_goal(Role::Main, goal, None));
            status = self.status_after(ran.map(drop), status);
        }
        let flushed = self.report_call_counts().and_then(|()| self.flush_streams());
        self.status_after(flushed, status)
    }

    fn status_after(&mut self, result: Fallible<()>, otherwise: u8) -> u8 {
        match (self.take_halt_status(), result) {
            (Some(status), _) => status as u8,
            (None, Ok(())) => otherwise,
            (None, Err(exception)) => {
                let cause = self.explain(exception.0);
                self.print_line(&format!("error: {cause}"));
                RAISED
            }
        }
    }

    /// Runs a goal once and reports its failure or its error. Returns the status that it earns.
    pub(super) fn run_source_goal(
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
        let status = match outcome {
            Ok(true) => Ok(0),
            Ok(false) => {
                let (_, goal) = Machine::strip_module(known::USER, goal);
                let parts = [goal, self.atom(role.name())];
                let message = self.new_named("goal_failed", &parts);
                let plain = format!("{} failed: {}", role.name(), self.shown(goal));
                self.print_message("warning", message, &plain).map(|()| FAILED)
            }
            Err(exception) if self.halt_status().is_some() => Err(exception),
            Err(Exception(ball)) => {
                let is_error = ball.deref().args_of::<2>(known::ERROR).is_some();
                let message =
                    if is_error { ball } else { self.new_named("unhandled_exception", &[ball]) };
                let plain = self.explain(ball);
                self.print_message("error", message, &plain).map(|()| RAISED)
            }
        };
        self.engine.loading.directive_place = outer;
        status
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
    fn print_message(&mut self, kind: &str, message: Cell, plain: &str) -> Fallible<()> {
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
            }
        }
        Ok(())
    }
}
