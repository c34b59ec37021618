//! The `main` of the suites that make their tests at run time.

use std::process::ExitCode;

use libtest_mimic::{Arguments, Trial};

/// Runs the tests that the command line selects. To select none is to skip the suite.
pub fn run(trials: Vec<Trial>) -> ExitCode {
    let arguments = Arguments::from_args();
    let conclusion = libtest_mimic::run(&arguments, trials);
    if conclusion.num_passed + conclusion.num_failed == 0
        && !arguments.list
        && let Err(complaint) = harness::skip("no test of this suite was run")
    {
        eprintln!("error: {complaint}");
        return ExitCode::FAILURE;
    }
    conclusion.exit_code()
}
