//! GNU Prolog's benchmark programs, unchanged, against GNU Prolog itself.

use std::fs;
use std::path::Path;

use harness::classics::{FOLDER, HEADLINE, HOOK, is_portable_program};
use harness::{copy_folder, entries, is_installed, skip, without_variable_numbers};
use libtest_mimic::{Completion, Failed, Trial};

use crate::mode::{Mode, finish};
use crate::peers::compile_and_run_with_gplc;
use crate::program::expect_output;

pub fn trials(mode: Mode) -> Vec<Trial> {
    let paths = entries(Path::new(FOLDER)).unwrap_or_default();
    let names: Vec<String> = paths
        .iter()
        .filter(|path| fs::read_to_string(path).is_ok_and(|source| is_portable_program(&source)))
        .map(|path| path.file_stem().unwrap_or_default().display().to_string())
        .collect();
    if !is_installed("gplc") || !HEADLINE.iter().all(|name| names.iter().any(|it| it == name)) {
        return vec![Trial::ignorable_test(format!("classics/::{}", mode.name), || {
            skip("the classic programs need gprolog and gprolog-doc")?;
            Ok(Completion::ignored())
        })];
    }
    let trial = |name: String| {
        Trial::test(format!("classics/{name}::{}", mode.name), move || compare(&name, mode))
    };
    names.into_iter().map(trial).collect()
}

fn compare(name: &str, mode: Mode) -> Result<(), Failed> {
    let scratch = tempfile::tempdir()?;
    let (folder, file) = (scratch.path(), format!("{name}.pl"));
    copy_folder(Path::new(FOLDER), folder)?;
    fs::write(folder.join("hook.pl"), format!("{HOOK}:- initialization(q).\n"))?;
    let reference = compile_and_run_with_gplc(folder, &file)?.successful()?;

    let mut finished = finish(&mut mode.command(folder, &[file, "--dialect=iso".to_owned()])?)?;
    finished.stdout = without_variable_numbers(&finished.stdout);
    expect_output(&without_variable_numbers(&reference.stdout), &finished)
}
