//! GNU Prolog's benchmark programs, unchanged, against GNU Prolog itself.

use std::fs;
use std::path::Path;
use std::process::Command;

use harness::classics::{FOLDER, HOOK, is_portable_program};
use harness::{copy_folder, entries, is_installed, without_variable_numbers};
use libtest_mimic::{Failed, Trial};

use crate::program::{LIMIT, Mode, expect_output};

pub fn trials() -> Vec<Trial> {
    let (Ok(paths), true) = (entries(Path::new(FOLDER)), is_installed("gplc")) else {
        eprintln!("The classic programs are not tested: they need gprolog and gprolog-doc.");
        return Vec::new();
    };
    let mut trials = Vec::new();
    for path in paths {
        if fs::read_to_string(&path).is_ok_and(|source| is_portable_program(&source)) {
            for mode in [Mode::INTERPRETED, Mode::DEBUG] {
                let name = path.file_stem().unwrap_or_default().display().to_string();
                trials.push(Trial::test(format!("classics/{name}::{}", mode.name), move || {
                    compare(&name, mode)
                }));
            }
        }
    }
    trials
}

fn compare(name: &str, mode: Mode) -> Result<(), Failed> {
    let scratch = tempfile::tempdir()?;
    let (folder, file) = (scratch.path(), format!("{name}.pl"));
    copy_folder(Path::new(FOLDER), folder)?;
    fs::write(folder.join("hook.pl"), format!("{HOOK}:- initialization(q).\n"))?;

    let mut gplc = Command::new("gplc");
    gplc.args(["--no-top-level", "-o", "reference", &file]).current_dir(folder);
    harness::run(&mut gplc, "", LIMIT)?.successful()?;
    let reference =
        harness::run(&mut Command::new(folder.join("reference")), "", LIMIT)?.successful()?;

    let mut finished = mode.run(folder, &[file, "--dialect=iso".to_owned()])?;
    finished.stdout = without_variable_numbers(&finished.stdout);
    expect_output(&without_variable_numbers(&reference.stdout), &finished)
}
