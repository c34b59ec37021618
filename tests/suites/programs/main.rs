//! Tests that are files. A new test is a new pair of them.
//!
//! | Files | Test |
//! |---|---|
//! | `NAME.pl` and `NAME.out` in `tests/corpus`, `tests/conformance` or `examples` | `main/0` prints `NAME.out`, here and in another Prolog |
//! | `NAME.pl` and `NAME.stderr` in `tests/diagnostics` | `check` prints `NAME.stderr` |
//! | GNU Prolog's benchmarks | they print what they print in GNU Prolog |
//!
//! A folder called `iso` holds programs in the ISO dialect. `PROLOG2RS_TESTS` keeps only the tests
//! whose names, such as `corpus/core/floats::interpreted`, hold every word of one of its
//! comma-separated parts. The slow tests are marked as ignored, and `.ci/run` runs them.

mod classics;
mod diagnostics;
mod lints;
mod mode;
mod peers;
mod program;
#[path = "../trials.rs"]
mod trials;

use std::env;
use std::process::ExitCode;

use harness::workspace;
use libtest_mimic::Trial;

use mode::Mode;
use program::Program;

fn main() -> ExitCode {
    let tests = workspace().join("tests");
    let conformance = Program::find_all(&tests, "conformance");
    let corpus = Program::find_all(&tests, "corpus");
    let examples = Program::find_all(workspace(), "examples");
    let programs = [&conformance[..], &corpus, &examples].concat();

    let mut trials = diagnostics::trials();
    // This one is long and serial, so it starts early.
    trials.push(slow(lints::trial([corpus, examples].concat())));
    for program in &programs {
        trials.extend(quick_modes(program).iter().map(|&mode| program.trial(mode)));
        trials.extend(slow_modes(program).into_iter().map(|mode| slow(program.trial(mode))));
    }
    trials.extend(peers::trials(&programs).into_iter().map(slow));
    trials.extend(classics::trials(Mode::INTERPRETED));
    trials.extend(classics::trials(Mode::DEBUG).into_iter().map(slow));

    let filter = env::var("PROLOG2RS_TESTS").unwrap_or_default();
    let selects =
        |part: &str, trial: &Trial| part.split_whitespace().all(|word| trial.name().contains(word));
    if let Some(part) = filter.split(',').find(|part| !trials.iter().any(|it| selects(part, it))) {
        eprintln!("error: `{part}` in PROLOG2RS_TESTS matches no test");
        return ExitCode::FAILURE;
    }
    trials.retain(|trial| filter.split(',').any(|part| selects(part, trial)));
    trials::run(trials)
}

/// Leaves a test to a run with `--ignored` or `--include-ignored`.
fn slow(trial: Trial) -> Trial {
    trial.with_ignored_flag(true)
}

/// What `cargo test` runs. Debug builds are quick to make, and show that nothing leans on the
/// optimiser.
fn quick_modes(program: &Program) -> &'static [Mode] {
    if program.is_in(&["conformance", "corpus/memory"]) {
        &[Mode::INTERPRETED]
    } else if program.is_in(&["corpus/faults", "corpus/optimiser"]) {
        &[Mode::INTERPRETED, Mode::DEBUG, Mode::BLOCKS_DEBUG]
    } else {
        &[Mode::INTERPRETED, Mode::DEBUG]
    }
}

/// What `.ci/run` adds.
fn slow_modes(program: &Program) -> Vec<Mode> {
    let mut modes = if program.is_in(&["corpus/memory"]) {
        // These do too much work to go without optimisation.
        vec![Mode::RELEASE, Mode::BLOCKS_RELEASE]
    } else {
        vec![Mode::DEBUG, Mode::BLOCKS_DEBUG]
    };
    if program.is_in(&["corpus/optimiser"]) || program.has_assertions() {
        modes.push(Mode::RELEASE);
    }
    if program.is_in(&["corpus"]) {
        modes.push(Mode::INTERPRETED_STRESS);
    }
    if program.is_in(&["corpus", "conformance"]) {
        modes.push(Mode::STRESS);
    }
    modes.retain(|mode| !quick_modes(program).contains(mode));
    modes
}
