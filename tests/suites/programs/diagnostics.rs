//! Pinned messages. `PROLOG2RS_BLESS=1` rewrites them from what `check` prints now.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::{env, fs};

use harness::{Product, entries, first_difference, workspace};
use libtest_mimic::{Failed, Trial};

use crate::mode::LIMIT;
use crate::program::expectation;

pub fn trials() -> Vec<Trial> {
    let paths = entries(&workspace().join("tests/diagnostics")).unwrap();
    // Either file of a pair makes a test, which fails if the other is missing.
    let files = paths.into_iter().filter(|path| path.is_file());
    let pinned: BTreeSet<PathBuf> = files.map(|path| path.with_extension("stderr")).collect();
    let trial = |path: PathBuf| {
        let name = path.file_stem().unwrap_or_default().display().to_string();
        Trial::test(format!("diagnostics/{name}"), move || check(&name, &path))
    };
    pinned.into_iter().map(trial).collect()
}

fn check(name: &str, pinned: &Path) -> Result<(), Failed> {
    let mut command =
        Product::for_tests().command(pinned.parent().expect("a file lies in a folder"));
    let finished = harness::run(command.args(["check", &format!("{name}.pl")]), "", LIMIT)?;
    if env::var_os("PROLOG2RS_BLESS").is_some() {
        fs::write(pinned, &finished.stderr)?;
    }
    let expected = expectation(pinned)?;
    if let Some(difference) = first_difference(&expected, &finished.stderr) {
        return Err(difference.into());
    }
    let status = if expected.lines().any(|line| line.starts_with("error")) { 2 } else { 0 };
    if finished.status.code() != Some(status) || !finished.stdout.is_empty() {
        return Err(format!("expected status {status} and no output, got {finished:?}").into());
    }
    Ok(())
}
