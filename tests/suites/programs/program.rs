//! A program with its expected output, and the ways to run it.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use harness::{Finished, Product, copy_folder, entries, first_difference};
use libtest_mimic::{Failed, Trial};

/// Only a hang takes this long.
pub const LIMIT: Duration = Duration::from_secs(240);

/// A way to run a program.
#[derive(Clone, Copy, PartialEq)]
pub struct Mode {
    pub name: &'static str,
    options: &'static [&'static str],
}

impl Mode {
    pub const INTERPRETED: Mode = Mode { name: "interpreted", options: &["--interpret"] };
    pub const DEBUG: Mode = Mode { name: "compiled-debug", options: &["--debug"] };
    pub const RELEASE: Mode = Mode { name: "compiled-release", options: &[] };
    pub const BLOCKS_DEBUG: Mode =
        Mode { name: "blocks-debug", options: &["--no-specialize", "--debug"] };
    pub const BLOCKS_RELEASE: Mode = Mode { name: "blocks-release", options: &["--no-specialize"] };

    /// Does `prolog2rs run` in `folder`.
    pub fn run(self, folder: &Path, arguments: &[String]) -> Result<Finished, String> {
        let product = Product::for_tests();
        if self != Mode::INTERPRETED {
            product.compile_runtime()?;
        }
        let mut command = product.command(folder);
        harness::run(command.args(["run", "--quiet"]).args(self.options).args(arguments), "", LIMIT)
    }
}

#[derive(Clone)]
pub struct Program {
    /// Its path from the folder that was searched, without the extension.
    pub name: String,
    path: PathBuf,
}

impl Program {
    /// Every `.pl` file with an `.out` beside it, in and below the folder `name` of `base`.
    pub fn find_all(base: &Path, name: &str) -> Vec<Program> {
        let mut programs = Vec::new();
        for path in entries(&base.join(name)).unwrap_or_default() {
            let name = format!("{name}/{}", path.file_name().unwrap_or_default().display());
            if path.is_dir() {
                programs.extend(Program::find_all(base, &name));
            } else if let Some(name) = name.strip_suffix(".pl")
                && path.with_extension("out").exists()
            {
                programs.push(Program { name: name.to_owned(), path });
            }
        }
        programs
    }

    pub fn folder(&self) -> &Path {
        self.path.parent().expect("a file lies in a folder")
    }

    pub fn has_assertions(&self) -> bool {
        fs::read_to_string(&self.path).is_ok_and(|source| source.contains("\n:- pred "))
    }

    /// What names the program to a command that runs in its folder.
    pub fn arguments(&self) -> Vec<String> {
        let dialect = if self.name.split('/').any(|part| part == "iso") { "iso" } else { "swi" };
        let file = self.path.file_name().unwrap_or_default().display().to_string();
        vec![file, format!("--dialect={dialect}")]
    }

    pub fn trial(&self, mode: Mode) -> Trial {
        let program = self.clone();
        Trial::test(format!("{}::{}", self.name, mode.name), move || {
            let scratch = tempfile::tempdir()?;
            copy_folder(program.folder(), scratch.path())?;
            let expected = fs::read_to_string(program.path.with_extension("out"))?;
            expect_output(&expected, &mode.run(scratch.path(), &program.arguments())?)
        })
    }
}

/// Passes if the program succeeded and printed `expected`.
pub fn expect_output(expected: &str, finished: &Finished) -> Result<(), Failed> {
    match first_difference(expected, &finished.stdout) {
        Some(difference) => Err(format!("{difference}\n{}", finished.complaint()).into()),
        None if finished.status.success() => Ok(()),
        None => Err(finished.complaint().into()),
    }
}
