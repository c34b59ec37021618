//! From generated Rust to an executable.
//!
//! Cargo compiles the runtime, once. Each program is then one call of rustc against those
//! libraries: it needs no lock on a shared target folder, so programs build side by side.

mod runtime;
mod toolchain;

use std::env;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use super::cache::{Cache, Shelf};
use super::failure::{Failure, Result};
use super::progress::Progress;
use super::skeleton::{Files, OPTIMISED};
use runtime::Runtime;
use toolchain::Toolchain;

/// The flags that decide what a build gives.
#[derive(Debug)]
pub struct Flags {
    program: Vec<String>,
    runtime: Vec<String>,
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
        program.extend(flags_in("PROLOG2RS_RUSTFLAGS"));
        // A panic aborts, so nothing unwinds.
        let mut runtime = vec!["-Cforce-unwind-tables=no".to_owned()];
        runtime.extend(flags_in("PROLOG2RS_RUNTIME_RUSTFLAGS"));
        Flags { program, runtime }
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
pub fn compile(
    sources: &Files,
    flags: &Flags,
    cache: &Cache,
    progress: Progress,
) -> Result<String> {
    let toolchain = Toolchain::find(cache.root())?;
    let runtime = Runtime::new(&toolchain, &flags.runtime);
    let key = sources.digest().and(runtime.key()).and(flags.program.join(" ")).finish();
    if cache.find(Shelf::Programs, &key).is_none() {
        let libraries = progress
            .during("compiling the runtime, which is done only once", || {
                runtime.libraries(cache)
            })?;
        progress.during("compiling the program", || {
            cache.find_or_make(Shelf::Programs, &key, |entry| {
                let scratch = cache.scratch()?;
                sources.write_into(scratch.path())?;
                run_rustc(&toolchain, scratch.path(), &libraries, flags, &executable_in(entry))
            })
        })?;
    }
    Ok(key)
}

fn run_rustc(
    toolchain: &Toolchain,
    folder: &Path,
    libraries: &Path,
    flags: &Flags,
    executable: &Path,
) -> Result<()> {
    let mut rustc = toolchain.rustc(folder);
    rustc.args(["src/main.rs", "--edition=2024", "--crate-name=program", "--cap-lints=allow"]);
    let mut runtime = OsString::from("prolog_rt=");
    runtime.push(libraries.join(runtime::LIBRARY));
    rustc.arg("--extern").arg(runtime).arg("-L").arg(libraries);
    rustc.args(&flags.program).arg("-o").arg(executable);
    let output = toolchain::run(&mut rustc)?;
    if output.status.success() {
        return Ok(());
    }
    Err(Failure::new(format!("rustc could not compile the generated Rust ({})", output.status))
        .with_transcript(&output.stderr)
        .with_help(
            "`prolog2rs translate` writes that Rust out, and `run --interpret` does without it",
        ))
}
