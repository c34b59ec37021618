//! A program with its expected output.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use harness::{Finished, copy_folder, files_below, first_difference};
use libtest_mimic::{Failed, Trial};
use tempfile::TempDir;

use crate::mode::{Mode, finish};

/// The files and folders that hold what programs load. So does every folder called `parts`. Any
/// other `.pl` file is a program, and needs an `.out` file.
const HELPERS: [&str; 4] = [
    "conformance/iso/error_driver.pl",
    "conformance/loading",
    "corpus/solvers/modules",
    "examples/embedded",
];

/// The words between forced collections, one run for each. The first collects at every poll, and
/// the second lets native functions get some way before they bail out.
const STRESS_WORDS: &[u32] = &[1, 40];

/// Each collection checks the whole heap, so programs that allocate or keep much get one longer
/// interval. The first entry that starts the program's name counts.
const LONGER_STRESS_WORDS: &[(&str, u32)] = &[
    ("conformance/clpfd_random", 200),
    ("conformance/long_text_positions", 5_000),
    ("conformance/term_sizes", 5_000),
    ("conformance/word_edges", 20_000),
    ("corpus/apps/route_planner", 40),
    ("corpus/faults/aggregate_in_constant_space", 1_000),
    ("corpus/faults/nested_query_collection", 1_000_000),
    ("corpus/memory/deep_", 10_000_000),
    ("corpus/memory/", 100_000),
    ("corpus/optimiser/bailout_in_depth", 40),
    ("corpus/pitfalls/loop_leaks", 40),
];

#[derive(Clone)]
pub struct Program {
    /// Its path from the folder that was searched, without the extension.
    pub name: String,
    path: PathBuf,
}

impl Program {
    /// The programs in and below the folder `name` of `base`. Either file of a pair makes one, so
    /// its tests fail if the other is missing.
    pub fn find_all(base: &Path, name: &str) -> Vec<Program> {
        let files = files_below(&base.join(name)).unwrap();
        let names: BTreeSet<PathBuf> = files
            .iter()
            .filter(|path| path.extension().is_some_and(|it| it == "pl" || it == "out"))
            .map(|path| path.strip_prefix(base).unwrap())
            .filter(|path| !is_helper(path))
            .map(|path| path.with_extension(""))
            .collect();
        assert!(!names.is_empty(), "there is no program in {name}");
        let program = |name: PathBuf| Program {
            name: name.display().to_string(),
            path: base.join(name).with_extension("pl"),
        };
        names.into_iter().map(program).collect()
    }

    pub fn folder(&self) -> &Path {
        self.path.parent().expect("a file lies in a folder")
    }

    pub fn file(&self) -> String {
        self.path.file_name().unwrap_or_default().display().to_string()
    }

    /// Whether it lies below one of these folders.
    pub fn is_in(&self, folders: &[&str]) -> bool {
        folders.iter().any(|folder| Path::new(&self.name).starts_with(folder))
    }

    pub fn is_iso(&self) -> bool {
        self.name.split('/').any(|part| part == "iso")
    }

    pub fn has_assertions(&self) -> bool {
        self.has_directive("pred ")
    }

    /// Whether a directive starts like this.
    pub fn has_directive(&self, start: &str) -> bool {
        fs::read_to_string(&self.path).is_ok_and(|source| source.contains(&format!("\n:- {start}")))
    }

    /// What names the program to a command that runs in its folder.
    pub fn arguments(&self) -> Vec<String> {
        vec![self.file(), format!("--dialect={}", if self.is_iso() { "iso" } else { "swi" })]
    }

    /// What it must print.
    pub fn expected(&self) -> Result<String, Failed> {
        expectation(&self.path.with_extension("out"))
    }

    /// A copy of its folder, in which it may write.
    pub fn scratch(&self) -> Result<TempDir, Failed> {
        let scratch = tempfile::tempdir()?;
        copy_folder(self.folder(), scratch.path())?;
        Ok(scratch)
    }

    pub fn trial(&self, mode: Mode) -> Trial {
        let program = self.clone();
        Trial::test(format!("{}::{}", self.name, mode.name), move || {
            if !mode.is_stressed {
                return program.check(mode, &[]);
            }
            program.stress_words().into_iter().try_for_each(|words| {
                program.check(mode, &[("PROLOG_RT_STRESS_WORDS", words.to_string())]).map_err(
                    |it| {
                        format!("collecting every {words} words: {}", it.message().unwrap_or(""))
                            .into()
                    },
                )
            })
        })
    }

    fn check(&self, mode: Mode, variables: &[(&str, String)]) -> Result<(), Failed> {
        let (expected, scratch) = (self.expected()?, self.scratch()?);
        let mut command = mode.command(scratch.path(), &self.arguments())?;
        expect_output(&expected, &finish(command.envs(variables.iter().cloned()))?)
    }

    fn stress_words(&self) -> Vec<u32> {
        let longer = LONGER_STRESS_WORDS.iter().find(|(start, _)| self.name.starts_with(start));
        longer.map_or(STRESS_WORDS.to_vec(), |&(_, words)| vec![words])
    }
}

fn is_helper(path: &Path) -> bool {
    HELPERS.iter().any(|helper| path.starts_with(helper)) || path.iter().any(|it| it == "parts")
}

/// The text of a file that says what is to be printed.
pub fn expectation(path: &Path) -> Result<String, Failed> {
    fs::read_to_string(path).map_err(|error| format!("{}: {error}", path.display()).into())
}

/// Passes if the program succeeded and printed `expected`.
pub fn expect_output(expected: &str, finished: &Finished) -> Result<(), Failed> {
    match first_difference(expected, &finished.stdout) {
        Some(difference) => Err(format!("{difference}\n{}", finished.complaint()).into()),
        None if finished.status.success() => Ok(()),
        None => Err(finished.complaint().into()),
    }
}
