//! From generated Rust to an executable.
//!
//! Cargo compiles the runtime, once. Each program is then one call of rustc against those
//! libraries: it needs no lock on a shared target folder, so programs build side by side.

mod increment;
mod linker;
mod runtime;
mod settings;
mod toolchain;

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

use super::cache::{Cache, Shelf};
use super::digest::Digest;
use super::failure::{Failure, Result};
use super::progress::Progress;
use super::skeleton::{Files, OPTIMISED};
use runtime::Runtime;
use toolchain::Toolchain;

pub use runtime::Flavour;
pub use settings::Settings;

/// The flags that decide what a build gives.
#[derive(Debug)]
pub struct Flags {
    program: Vec<String>,
    /// How many of those, at their end, are the user's.
    users_own: usize,
    runtime: Vec<String>,
    /// Whether every program gets the runtime with all libraries, so that no other is compiled.
    pub has_all_libraries: bool,
}

impl Flags {
    pub fn new(debug: bool) -> Flags {
        let mut program = Vec::from(OPTIMISED.map(|(key, value)| format!("-C{key}={value}")));
        program.push(if debug { "-Copt-level=0" } else { "-Cstrip=symbols" }.to_owned());
        if !debug {
            // Each function starts a cache line. Otherwise the speed of a small one varies by a
            // fifth with where the linker happens to put it.
            program.push("-Cllvm-args=-align-all-functions=6".to_owned());
            // Pairing up scalar operations costs more shuffles and stalls than it saves.
            program.push("-Cno-vectorize-slp".to_owned());
        }
        let given = flags_in("PROLOG2RS_RUSTFLAGS");
        let users_own = given.len();
        program.extend(given);
        // A panic aborts, so nothing unwinds.
        let mut runtime = vec!["-Cforce-unwind-tables=no".to_owned()];
        runtime.extend(flags_in("PROLOG2RS_RUNTIME_RUSTFLAGS"));
        let has_all_libraries = !flags_in("PROLOG2RS_ALL_LIBRARIES").is_empty();
        Flags { program, users_own, runtime, has_all_libraries }
    }
}

fn flags_in(variable: &str) -> Vec<String> {
    env::var(variable).unwrap_or_default().split_whitespace().map(str::to_owned).collect()
}

/// The executable within an entry of [`Shelf::Programs`].
pub fn executable_in(entry: &Path) -> PathBuf {
    entry.join("program").with_extension(env::consts::EXE_EXTENSION)
}

/// Compiles the `src` folder of a binary unless that is cached, and gives the executable's key.
/// Builds with the same `lineage` are incremental.
pub fn compile(
    sources: &Files,
    flavour: Flavour,
    lineage: Option<&str>,
    flags: &Flags,
    settings: &Settings,
    cache: &Cache,
    progress: Progress,
) -> Result<String> {
    let toolchain = Toolchain::find(settings, cache.root())?;
    let runtime = Runtime::new(&toolchain, &flags.runtime, flavour);
    let linker = linker::flag(&toolchain, cache)?;
    let options: Vec<&str> = linker.iter().chain(&flags.program).map(String::as_str).collect();
    let key = sources.digest().and(runtime.key()).and(options.join(" ")).finish();
    if cache.find(Shelf::Programs, &key).is_none() {
        let libraries = progress
            .during("compiling the runtime, which is done only once", || {
                runtime.libraries(cache, linker.as_deref())
            })?;
        progress.during("compiling the program", || {
            cache.find_or_make(Shelf::Programs, &key, |entry| {
                let build = |folder: &Path, more: &[&str], executable: &Path| {
                    sources.write_into(folder)?;
                    let mut rustc = libraries.rustc(&toolchain, folder)?;
                    let (common, own) = options.split_at(options.len() - flags.users_own);
                    run_rustc(rustc.args(common).args(more).args(own).arg("-o").arg(executable))
                };
                let executable = executable_in(entry);
                let Some(lineage) = lineage else {
                    return build(cache.scratch()?.path(), &[], &executable);
                };
                let key = Digest::default().and(lineage).and(runtime.key()).and(options.join(" "));
                increment::in_kept_folder(cache, &key.finish(), &executable, build)
            })
        })?;
    }
    Ok(key)
}

fn run_rustc(rustc: &mut Command) -> Result<()> {
    let output = toolchain::run(rustc)?;
    if output.status.success() {
        return Ok(());
    }
    Err(Failure::new(format!("rustc could not compile the generated Rust ({})", output.status))
        .with_transcript(&output.stderr)
        .with_help(
            "`prolog2rs translate` writes that Rust out, and `run --interpret` does without it",
        ))
}
