//! A program from its source files: loaded for the translator, or run without compiling it.

use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;

use super::run;
use crate::catalogue::EVERYTHING;
use crate::dialect::Dialect;
use crate::load::{Diagnostic, Loaded, RAISED, SearchPath, Severity, StaticPredicate};
use crate::machine::Entries;
use crate::os::allocator::leak;
use crate::program::{ImageWriter, PredicateEntry, Program};
use crate::term::FlatTerm;

/// Loads `files` in order, without running their goals. `goal` is the text of the goal to run in
/// place of the program's own.
///
/// # Errors
/// If there is no address space for a machine. What is wrong with the files is in the result.
pub fn load_program(
    files: &[PathBuf],
    search_paths: &[SearchPath],
    goal: Option<&str>,
    dialect: Dialect,
) -> Result<Loaded, Diagnostic> {
    Loaded::new(files, search_paths, goal, Program::empty(dialect)).map_err(|error| Diagnostic {
        severity: Severity::Error,
        message: error.to_string(),
        place: None,
        help: None,
    })
}

/// Loads a program and runs it without compiling it. `report` first gets its diagnostics.
///
/// It goes through an image, as a translated program does, so that the two behave alike.
pub fn interpret(
    files: &[PathBuf],
    search_paths: &[SearchPath],
    goal: Option<&str>,
    dialect: Dialect,
    arguments: Vec<String>,
    stack_limit: Option<usize>,
    report: &mut dyn FnMut(&[Diagnostic]),
) -> ExitCode {
    let mut loaded = match load_program(files, search_paths, goal, dialect) {
        Ok(loaded) => loaded,
        Err(refusal) => {
            report(&[refusal]);
            return ExitCode::from(RAISED);
        }
    };
    report(loaded.diagnostics());
    if loaded.diagnostics().iter().any(|diagnostic| diagnostic.severity == Severity::Error) {
        return ExitCode::from(RAISED);
    }
    if !loaded.has_goal() {
        report(&[Diagnostic::no_goal()]);
    }
    loaded.keep_sources();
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
