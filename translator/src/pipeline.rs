//! From source files to generated files.

use std::path::PathBuf;

use prolog_rt::__translator::Diagnostic;
use prolog_rt::Dialect;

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
pub fn translate(_request: &Request) -> Translation {
    Translation { diagnostics: Vec::new(), inputs: Vec::new(), program: None }
}
