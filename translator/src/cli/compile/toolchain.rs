//! Finding and starting cargo and rustc.
//!
//! They always run inside the cache, so that a toolchain override or a cargo configuration that
//! belongs to the current folder has no say. The user's own configuration, which may name a
//! registry mirror, does apply.

use std::env;
use std::ffi::OsString;
use std::io::ErrorKind;
use std::path::Path;
use std::process::{Command, Output};

use crate::cli::failure::{Context, Failure, Result};

pub struct Toolchain {
    rustc: OsString,
    /// What `rustc -vV` prints, which tells any two compilers apart.
    pub version: String,
}

impl Toolchain {
    pub fn find(folder: &Path) -> Result<Toolchain> {
        let rustc = env::var_os("RUSTC").filter(|name| !name.is_empty()).unwrap_or("rustc".into());
        let output = run(Command::new(&rustc).arg("-vV").current_dir(folder))?;
        let toolchain =
            Toolchain { rustc, version: String::from_utf8_lossy(&output.stdout).into_owned() };
        if toolchain.host().is_empty() {
            return Err(Failure::new("`rustc -vV` does not work").with_transcript(&output.stderr));
        }
        Ok(toolchain)
    }

    /// The target that this machine runs.
    pub fn host(&self) -> &str {
        self.version.lines().find_map(|line| line.strip_prefix("host: ")).unwrap_or_default()
    }

    pub fn rustc(&self, folder: &Path) -> Command {
        let mut command = Command::new(&self.rustc);
        command.current_dir(folder);
        command
    }

    pub fn cargo(&self, folder: &Path) -> Command {
        let mut command = Command::new("cargo");
        command.current_dir(folder).env("RUSTC", &self.rustc);
        command
    }
}

/// Runs a tool to its end. It gets no standard input, which belongs to the Prolog program.
pub fn run(command: &mut Command) -> Result<Output> {
    let output = command.output();
    let tool = Path::new(command.get_program());
    match output {
        Err(error) if error.kind() == ErrorKind::NotFound => Err(Failure::new(format!(
            "`{}` was not found, and compiling needs cargo and rustc",
            tool.display()
        ))
        .with_help("install Rust from https://rustup.rs, or use `run --interpret`")),
        other => other.cannot("run", tool),
    }
}
