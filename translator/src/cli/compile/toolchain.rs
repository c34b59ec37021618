//! Finding and starting cargo and rustc.
//!
//! They always run inside the cache, so that a toolchain override or a cargo configuration that
//! belongs to the current folder has no say. The user's own configuration, which may name a
//! registry mirror, does apply.

use std::ffi::OsStr;
use std::io::ErrorKind;
use std::path::Path;
use std::process::{Command, Output};

use serde_json::Value;

use super::settings::Settings;
use crate::cli::failure::{Context, Failure, Result};

pub struct Toolchain<'a> {
    pub settings: &'a Settings,
    /// What `rustc -vV` prints, which tells any two compilers apart.
    pub version: String,
}

impl<'a> Toolchain<'a> {
    pub fn find(settings: &'a Settings, folder: &Path) -> Result<Toolchain<'a>> {
        let mut toolchain = Toolchain { settings, version: String::new() };
        let output = run(toolchain.rustc(folder).arg("-vV"))?;
        toolchain.version = String::from_utf8_lossy(&output.stdout).into_owned();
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
        self.command(self.settings.rustc(), folder)
    }

    /// Cargo with a `subcommand` for this machine. It writes only in `workspace`, and gives rustc
    /// `flags` and no others.
    pub fn cargo(&self, subcommand: &str, workspace: &Path, flags: &[String]) -> Command {
        let mut cargo = self.command("cargo".as_ref(), workspace);
        cargo.args([subcommand, "--target", self.host()]).env("RUSTC", self.settings.rustc());
        // Even when it is empty, this hides every other source of flags, in files too.
        cargo.env("CARGO_ENCODED_RUSTFLAGS", flags.join("\x1f")).env_remove("RUSTFLAGS");
        cargo.envs([
            ("CARGO_TARGET_DIR", "target"),
            ("CARGO_BUILD_BUILD_DIR", "target"),
            ("CARGO_RESOLVER_LOCKFILE_PATH", "Cargo.lock"),
            ("CARGO_BUILD_WARNINGS", "warn"),
            ("CARGO_INCREMENTAL", "0"),
        ]);
        cargo
    }

    /// A build that tells what it has made in [`messages`].
    pub fn cargo_build(&self, workspace: &Path, flags: &[String]) -> Command {
        let mut cargo = self.cargo("build", workspace, flags);
        cargo.args(["--offline", "--quiet", "--message-format=json-render-diagnostics"]);
        cargo
    }

    fn command(&self, program: &OsStr, folder: &Path) -> Command {
        let mut command = Command::new(program);
        command.current_dir(folder).envs(&self.settings.paths);
        command
    }
}

/// The messages of one kind from a build by cargo.
pub fn messages(output: &Output, reason: &str) -> impl Iterator<Item = Value> {
    let lines = output.stdout.split(|&byte| byte == b'\n');
    let all = lines.filter_map(|line| serde_json::from_slice::<Value>(line).ok());
    all.filter(move |message| message["reason"] == reason)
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
