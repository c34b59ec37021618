//! A program from its source files: loaded for the translator, or run without compiling it.

use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;

use prolog_rt_core::dialect::Dialect;
use prolog_rt_core::limits::Limits;
use prolog_rt_core::machine::{DEFAULT_STACK_LIMIT, Entries};
use prolog_rt_core::os::allocator::leak;
use prolog_rt_core::program::{ImageWriter, PredicateEntry, Program};
use prolog_rt_core::term::FlatTerm;
use prolog_rt_load::{Diagnostic, Loaded, Profile, SearchPath, Severity, StaticPredicate};

use super::{ROOM_FOR_ANY_LIMIT, recording, run, run_program};
use crate::catalogue::EVERYTHING;

/// Loads `files` in order, without running their goals. `goal` is the text of the goal to run in
/// place of the program's own, and `stack_limit` the limit that its directives start with.
///
/// # Errors
/// If there is no address space for a machine. What is wrong with the files is in the result.
pub fn load_program(
    files: &[PathBuf],
    search_paths: &[SearchPath],
    goal: Option<&str>,
    dialect: Dialect,
    stack_limit: Option<usize>,
) -> Result<Loaded, Diagnostic> {
    load(files, search_paths, goal, dialect, stack_limit, Limits::of_a_process())
}

/// [`load_program`] for a host, whose engines have no threads unless it says so. Conditions in the
/// source are told that there are none.
///
/// # Errors
/// As for that.
pub fn load_for_host(
    files: &[PathBuf],
    search_paths: &[SearchPath],
    goal: Option<&str>,
    dialect: Dialect,
    stack_limit: Option<usize>,
) -> Result<Loaded, Diagnostic> {
    load(files, search_paths, goal, dialect, stack_limit, Limits::of_a_process().threads(0))
}

fn load(
    files: &[PathBuf],
    search_paths: &[SearchPath],
    goal: Option<&str>,
    dialect: Dialect,
    stack_limit: Option<usize>,
    limits: Limits,
) -> Result<Loaded, Diagnostic> {
    let stacks = [stack_limit.unwrap_or(DEFAULT_STACK_LIMIT), ROOM_FOR_ANY_LIMIT];
    let loaded = Loaded::new(
        files,
        search_paths,
        goal,
        crate::catalogue::empty_program(dialect),
        stacks,
        limits,
    );
    loaded.map_err(|error| Diagnostic {
        severity: Severity::Error,
        message: error.to_string(),
        place: None,
        help: None,
    })
}

/// Runs a loaded program without compiling it. If there is a `profile`, it gets the calls.
///
/// It goes through an image, as a translated program does, so that the two behave alike.
pub fn interpret(
    mut loaded: Loaded,
    dialect: Dialect,
    arguments: Vec<String>,
    stack_limit: Option<usize>,
    mut profile: Option<&mut Profile>,
) -> ExitCode {
    loaded.keep_sources();
    let program = without_code(&loaded.predicates(), &loaded.startup_goals(), dialect);
    if let Some(profile) = &mut profile {
        **profile = recording::without_calls(&loaded.predicates());
    }
    drop(loaded);
    run(program, arguments, stack_limit, |m| {
        let Some(profile) = profile else { return run_program(m) };
        recording::start(m);
        let status = run_program(m);
        recording::add_calls(m, profile);
        status
    })
}

/// A program that is all image. It lives as long as the process.
pub(crate) fn without_code(
    predicates: &[Arc<StaticPredicate>],
    goals: &[FlatTerm],
    dialect: Dialect,
) -> &'static Program {
    let mut writer = ImageWriter::new(dialect);
    for predicate in predicates {
        let (name, clauses) = (&predicate.name, predicate.write_clauses(&mut writer));
        writer.predicate(&PredicateEntry {
            module: &name.module,
            name: &name.name,
            arity: name.arity,
            clauses,
        });
    }
    goals.iter().for_each(|goal| writer.startup_goal(goal));
    let image = writer.finish();
    let (atom_text, data) = (image.atom_text.leak(), leak(image.data.into_boxed_slice()));
    leak(Box::new(Program::from_parts(dialect, atom_text, data, Entries::NONE, &EVERYTHING)))
}
