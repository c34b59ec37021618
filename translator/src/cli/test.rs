//! The `test` command.

use std::path::PathBuf;
use std::process::ExitCode;

use prolog_rt::__translator::TEST_GOAL;

use super::arguments::RunOptions;
use super::commands;
use super::failure::{Failure, Result};

/// Runs the program with the test runner for its goal.
pub fn test(mut options: RunOptions) -> Result<ExitCode> {
    if options.program.goal.replace(TEST_GOAL.into()).is_some() {
        let help = "to run some of them, use `prolog2rs run FILE -g 'run_tests(Unit)'`";
        return Err(Failure::new("`test` runs every test and takes no goal").with_help(help));
    }
    options.program.files.iter_mut().for_each(name_the_subject);
    commands::run(&options)
}

/// A `.plt` file belongs in the module of the `.pl` file beside it, which brings it along.
fn name_the_subject(file: &mut PathBuf) {
    let subject = file.with_extension("pl");
    if file.extension().is_some_and(|it| it == "plt") && file.is_file() && subject.is_file() {
        *file = subject;
    }
}
