//! The systems that are measured, and how each is given a program.

use std::fs;
use std::process::Command;
use std::time::Duration;

use clap::ValueEnum;
use harness::{Finished, Product, is_installed};
use tempfile::TempDir;

use crate::program::Program;

const BUILD_LIMIT: Duration = Duration::from_secs(900);
const RUN_LIMIT: Duration = Duration::from_secs(120);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, ValueEnum)]
pub enum System {
    /// prolog2rs build
    Prolog2rs,
    /// prolog2rs build, of the program without its assertions
    Inferred,
    /// prolog2rs build, with modes and types but no native functions
    Types,
    /// prolog2rs build --no-specialize
    Blocks,
    /// prolog2rs run --interpret
    Interpret,
    /// swipl -O
    Swipl,
    /// GNU Prolog's native compiler
    Gplc,
    /// NAME.rs, where there is one
    Rust,
}

/// A program that is ready to run on one system.
pub struct Prepared<'a> {
    command: Box<dyn Fn() -> Command + 'a>,
    folder: TempDir,
    /// The time that building took and the size of the executable, if there is one.
    pub build: Option<(Duration, u64)>,
}

impl Prepared<'_> {
    /// Has the driver do `count` rounds.
    pub fn run(&self, count: u64, flag: &str) -> Result<Finished, String> {
        let mut command = (self.command)();
        command.current_dir(&self.folder).env("LC_ALL", "C.UTF-8");
        harness::run(&mut command, &format!("{count}.\n{flag}.\n"), RUN_LIMIT)
    }
}

impl System {
    pub fn title(self) -> &'static str {
        match self {
            System::Prolog2rs => "prolog2rs",
            System::Inferred => "no assertions",
            System::Types => "no native functions",
            System::Blocks => "--no-specialize",
            System::Interpret => "--interpret",
            System::Swipl => "swipl -O",
            System::Gplc => "gplc",
            System::Rust => "Rust",
        }
    }

    pub fn is_ours(self) -> bool {
        !matches!(self, System::Swipl | System::Gplc | System::Rust)
    }

    pub fn is_installed(self) -> bool {
        match self {
            System::Swipl => is_installed("swipl"),
            System::Gplc => is_installed("gplc"),
            _ => true,
        }
    }

    pub fn prepare<'a>(
        self,
        program: &Program,
        product: Option<&'a Product>,
    ) -> Result<Prepared<'a>, String> {
        let folder = tempfile::tempdir().map_err(|error| error.to_string())?;
        let place = folder.path().to_owned();
        program.stage(&place, self).map_err(|error| error.to_string())?;
        let write = |name: &str, text: &str| {
            fs::write(place.join(name), text).map_err(|error| error.to_string())
        };
        let file = program.file();
        let dialect = if program.is_classic { "--dialect=iso" } else { "--dialect=swi" };
        let product = || product.expect("prolog2rs is built if it is measured");

        let mut compiler;
        match self {
            System::Interpret => {
                let product = product();
                let command =
                    move || with(product.command(&place), &["run", "--interpret", dialect, &file]);
                return Ok(Prepared { command: Box::new(command), folder, build: None });
            }
            System::Swipl => {
                write("bench_swipl.pl", include_str!("../drivers/swipl.pl"))?;
                // Traditional mode has ISO's lists and double quotes.
                let mode: &[&str] = if program.is_classic { &["--traditional"] } else { &[] };
                let goal = format!("bench_load('{}')", file.replace('\'', "''"));
                let command = move || {
                    let arguments =
                        ["-O", "-f", "none", "-g", &goal, "-t", "halt(2)", "bench_swipl.pl"];
                    with(with(Command::new("swipl"), mode), &arguments)
                };
                return Ok(Prepared { command: Box::new(command), folder, build: None });
            }
            System::Prolog2rs | System::Inferred | System::Types | System::Blocks => {
                compiler =
                    with(product().uncached_command(&place), &["build", "--quiet", dialect, &file]);
                compiler.args((self == System::Blocks).then_some("--no-specialize"));
                compiler.args((self == System::Types).then_some("--no-natives"));
            }
            System::Gplc => {
                // It has no collector, so it needs room for all that one round allocates.
                let stacks = [
                    "--global-size",
                    "1048576",
                    "--local-size",
                    "262144",
                    "--trail-size",
                    "262144",
                ];
                compiler = with(
                    with(Command::new("gplc"), &stacks),
                    &["--no-top-level", "--strip", &file],
                );
            }
            System::Rust => {
                write("plain.rs", program.rust.as_deref().unwrap_or_default())?;
                write("driver.rs", include_str!("../drivers/driver.rs"))?;
                let flags = [
                    "--edition=2024",
                    "-Copt-level=3",
                    "-Cpanic=abort",
                    "-Cstrip=symbols",
                    "driver.rs",
                ];
                compiler = with(Command::new("rustc"), &flags);
            }
        }
        let executable = place.join("bench_executable");
        let built =
            harness::run(compiler.arg("-o").arg(&executable).current_dir(&place), "", BUILD_LIMIT)?;
        let time =
            built.successful().map_err(|error| format!("cannot build it: {error}"))?.wall_time;
        let size = fs::metadata(&executable).map_err(|error| error.to_string())?.len();
        Ok(Prepared {
            command: Box::new(move || Command::new(&executable)),
            folder,
            build: Some((time, size)),
        })
    }
}

fn with(mut command: Command, arguments: &[&str]) -> Command {
    command.args(arguments);
    command
}
