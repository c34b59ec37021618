//! The ways to run a program.

use std::fs;
use std::path::Path;
use std::process::Command;
use std::sync::OnceLock;
use std::time::Duration;

use harness::{Finished, Product, STRESS_RUNTIME_FLAGS, target_folder};

/// Only a hang takes this long.
pub const LIMIT: Duration = Duration::from_secs(240);

/// A way to run a program.
#[derive(Clone, Copy, PartialEq)]
pub struct Mode {
    pub name: &'static str,
    options: &'static [&'static str],
    /// Whether the runtime collects all the time.
    pub is_stressed: bool,
}

impl Mode {
    pub const INTERPRETED: Mode = Mode::new("interpreted", &["--interpret"]);
    pub const DEBUG: Mode = Mode::new("compiled-debug", &["--debug"]);
    pub const RELEASE: Mode = Mode::new("compiled-release", &[]);
    pub const BLOCKS_DEBUG: Mode = Mode::new("blocks-debug", &["--no-specialize", "--debug"]);
    pub const BLOCKS_RELEASE: Mode = Mode::new("blocks-release", &["--no-specialize"]);
    pub const STRESS: Mode = Mode { name: "compiled-stress", is_stressed: true, ..Mode::DEBUG };
    pub const INTERPRETED_STRESS: Mode =
        Mode { name: "interpreted-stress", is_stressed: true, ..Mode::INTERPRETED };

    const fn new(name: &'static str, options: &'static [&'static str]) -> Mode {
        Mode { name, options, is_stressed: false }
    }

    /// The command that runs a program in `folder`. The first of `arguments` is its file.
    pub fn command(self, folder: &Path, arguments: &[String]) -> Result<Command, String> {
        let product = Product::for_tests();
        let mut command = product.command(folder);
        if self.is_stressed {
            // The first call also compiles the runtime, which counts against no program's time.
            let interpreter = stressed_interpreter()?;
            if self == Mode::INTERPRETED_STRESS {
                let mut command = Command::new(interpreter);
                command.current_dir(folder).env("LC_ALL", "C.UTF-8").env("program", &arguments[0]);
                return Ok(command);
            }
            command.env("PROLOG2RS_RUNTIME_RUSTFLAGS", STRESS_RUNTIME_FLAGS);
        } else if self != Mode::INTERPRETED {
            product.compile_runtime()?;
        }
        command.args(["run", "--quiet"]).args(self.options).args(arguments);
        Ok(command)
    }
}

/// Runs a process without input to its end.
pub fn finish(command: &mut Command) -> Result<Finished, String> {
    harness::run(command, "", LIMIT)
}

/// An executable that consults a program. It spares a second build of the command itself.
fn stressed_interpreter() -> Result<&'static Path, String> {
    static EXECUTABLE: OnceLock<Result<Box<Path>, String>> = OnceLock::new();
    let build = || {
        let folder = target_folder().join("stress");
        fs::create_dir_all(&folder).map_err(|error| error.to_string())?;
        let executable = folder.join("interpreter");
        let mut command = Product::for_tests().command(&harness::workspace().join("tests"));
        command.args(["build", "--quiet", "--debug", "consulting.pl", "-o"]).arg(&executable);
        command.env("PROLOG2RS_RUNTIME_RUSTFLAGS", STRESS_RUNTIME_FLAGS);
        harness::run(&mut command, "", Duration::from_secs(1800))?.successful()?;
        Ok(executable.into())
    };
    EXECUTABLE.get_or_init(build).as_deref().map_err(String::clone)
}
