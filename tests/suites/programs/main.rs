//! Tests that are files. A new test is a new pair of them.
//!
//! | Files | Test |
//! |---|---|
//! | `NAME.pl` and `NAME.out` in `tests/corpus`, `tests/conformance` or `examples` | `main/0` prints `NAME.out` |
//! | `NAME.pl` and `NAME.stderr` in `tests/diagnostics` | `check` prints `NAME.stderr` |
//! | GNU Prolog's benchmarks, where installed | they print what they print in GNU Prolog |
//!
//! A folder called `iso` holds programs in the ISO dialect. `PROLOG2RS_TESTS` keeps only the tests
//! whose names, such as `corpus/core/floats::interpreted`, hold every word of one of its
//! comma-separated parts.

mod classics;
mod diagnostics;
mod lints;
mod program;

use std::env;
use std::process::ExitCode;

use harness::workspace;
use libtest_mimic::{Arguments, Trial};

use program::{Mode, Program};

fn main() -> ExitCode {
    let tests = workspace().join("tests");
    let corpus = Program::find_all(&tests, "corpus");
    let examples = Program::find_all(workspace(), "examples");
    let conformance = Program::find_all(&tests, "conformance");
    assert!(!corpus.is_empty() && !examples.is_empty(), "the programs to test are missing");

    let mut trials = diagnostics::trials();
    trials.extend(conformance.iter().map(|program| program.trial(Mode::INTERPRETED)));
    let compiled = [corpus, examples].concat();
    for program in &compiled {
        trials.extend(modes(program).iter().map(|&mode| program.trial(mode)));
    }
    trials.extend(classics::trials());
    trials.push(lints::trial(compiled));
    trials.retain(is_selected);
    libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
}

/// Debug builds are quick to make, and show that nothing leans on the optimiser.
fn modes(program: &Program) -> &'static [Mode] {
    if program.name.starts_with("corpus/memory/") {
        // These do too much work to go without optimisation.
        &[Mode::INTERPRETED, Mode::RELEASE, Mode::BLOCKS_RELEASE]
    } else if program.name.starts_with("corpus/optimiser/") || program.has_assertions() {
        &[Mode::INTERPRETED, Mode::DEBUG, Mode::BLOCKS_DEBUG, Mode::RELEASE]
    } else {
        &[Mode::INTERPRETED, Mode::DEBUG, Mode::BLOCKS_DEBUG]
    }
}

fn is_selected(trial: &Trial) -> bool {
    let filter = env::var("PROLOG2RS_TESTS").unwrap_or_default();
    filter.split(',').any(|part| part.split_whitespace().all(|word| trial.name().contains(word)))
}
