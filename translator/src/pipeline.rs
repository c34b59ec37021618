//! From source files to generated files.

use std::path::PathBuf;

use prolog_rt::__translator::{Diagnostic, Loaded, Severity};
use prolog_rt::Dialect;

use crate::assemble::assemble;
use crate::emit::emit;
use crate::normalise::normalise;
use crate::specialise::specialise;

const STACK_BYTES: usize = 64 << 20;

/// What to translate, and how.
#[derive(Clone, Debug)]
pub struct Request {
    /// The source files, in loading order.
    pub files: Vec<PathBuf>,
    /// The text of the goal to run, in place of the program's own.
    pub goal: Option<String>,
    /// The dialect of the source.
    pub dialect: Dialect,
    /// Whether to make native functions, or blocks only.
    pub specialize: bool,
}

/// The outcome of a translation.
pub struct Translation {
    /// Errors and warnings, in source order.
    pub diagnostics: Vec<Diagnostic>,
    /// Every file that was read.
    pub inputs: Vec<PathBuf>,
    /// The program, unless there was an error.
    pub program: Option<GeneratedProgram>,
}

/// A program as Rust.
pub struct GeneratedProgram {
    /// The files of one folder. `mod.rs` defines `pub static PROGRAM`.
    pub files: Vec<GeneratedFile>,
    /// Whether it has a goal or an `initialization` to run.
    pub has_goal: bool,
}

/// One generated file.
pub struct GeneratedFile {
    /// Its name within the folder.
    pub name: String,
    /// Its content.
    pub bytes: Vec<u8>,
}

/// Translates a program.
pub fn translate(request: &Request) -> Translation {
    // The stages recurse over terms and trees, whose depth they bound.
    let thread = std::thread::Builder::new().stack_size(STACK_BYTES);
    std::thread::scope(|scope| match thread.spawn_scoped(scope, || run_stages(request)) {
        Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
        Err(_) => run_stages(request),
    })
}

fn run_stages(request: &Request) -> Translation {
    let mut loaded = Loaded::new(&request.files, request.goal.as_deref(), request.dialect);
    let mut diagnostics = loaded.diagnostics().to_vec();
    let program = normalise(&mut loaded, &[], request.dialect, request.specialize);
    let plan = specialise(program, loaded.declarations(), request.specialize, &mut diagnostics);
    let is_refused = diagnostics.iter().any(|diagnostic| diagnostic.severity == Severity::Error);
    let program = (!is_refused).then(|| {
        let assembly = assemble(&plan, request.dialect, false, &loaded.startup_goals());
        GeneratedProgram { files: emit(assembly, request.dialect), has_goal: loaded.has_goal() }
    });
    Translation { diagnostics, inputs: loaded.inputs(), program }
}
