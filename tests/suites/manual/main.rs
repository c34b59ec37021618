//! Every example in the manual is run by a test. They are taken from the pages, so a new one is
//! either checked or refused. `docs/testing.md` says what must hold for each kind.

mod blocks;
mod product;
mod references;
mod tools;

use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::Duration;

use harness::{Finished, files_below, workspace};

/// Only a hang takes this long.
const LIMIT: Duration = Duration::from_secs(120);

/// Gathers the faults of all examples, so that one run reports them together.
#[derive(Default)]
struct Report {
    checked: usize,
    faults: String,
}

impl Report {
    fn add(&mut self, page: &str, example: &str, outcome: Result<(), String>) {
        self.checked += 1;
        if let Err(fault) = outcome {
            self.faults += &format!("\n{page}: {}\n  -> {fault}\n", example.trim_end());
        }
    }

    #[track_caller]
    fn finish(self) {
        assert!(self.checked > 0, "nothing was found to check");
        assert!(self.faults.is_empty(), "{}", self.faults);
        println!("{} checked", self.checked);
    }
}

fn require(holds: bool, fault: &str) -> Result<(), String> {
    if holds { Ok(()) } else { Err(fault.to_owned()) }
}

fn succeed(command: &mut Command) -> Result<Finished, String> {
    harness::run(command, "", LIMIT)?.successful()
}

/// The text of a file of the checkout, or of all those below a folder.
fn text_of(path: impl AsRef<Path>) -> String {
    let path = workspace().join(path);
    let files = if path.is_dir() { files_below(&path).unwrap() } else { vec![path] };
    files.iter().filter_map(|file| fs::read_to_string(file).ok()).collect()
}

/// The text of each script that `.ci/run` runs.
fn scripts() -> Vec<String> {
    text_of(".ci/run").lines().filter_map(|line| line.strip_prefix("bash ")).map(text_of).collect()
}

fn with_single_spaces(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}
