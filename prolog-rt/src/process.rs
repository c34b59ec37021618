//! Loading a whole program, and running one as a process.
//!
//! The exit status is that of `halt/1`, else the main goal's, else the worst of the other goals':
//! 1 for failure, 2 for an error.

use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;

use crate::catalogue::EVERYTHING;
use crate::dialect::Dialect;
use crate::load::{Diagnostic, Loaded, RAISED, Role, Severity, StaticPredicate};
use crate::machine::{Fallible, Machine};
use crate::program::{ImageWriter, PredicateEntry, Program};
use crate::state::EngineState;
use crate::term::FlatTerm;

/// Runs a translated program as this process.
pub fn main(program: &'static Program, stack_limit: Option<usize>) -> ExitCode {
    let arguments = std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned());
    run(program, arguments.collect(), stack_limit)
}

/// Loads `files` in order, without running their goals. `goal` is the text of the goal to run in
/// place of the program's own.
///
/// # Panics
/// If the process cannot get a few megabytes of address space.
pub fn load_program(files: &[PathBuf], goal: Option<&str>, dialect: Dialect) -> Loaded {
    Loaded::new(files, goal, Program::empty(dialect))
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
    let loaded = load_program(files, goal, dialect);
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
pub(crate) fn without_code(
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

    /// Starts the program, ends it and returns its exit status.
    pub(crate) fn run_program(&mut self) -> u8 {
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
}
