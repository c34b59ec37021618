//! Odd input gets an answer or a refusal, and never a crash or a hang.
//!
//! The fuzzers change real programs and need no instrumented build. They work through the command,
//! so a stack overflow or an endless loop is a finding like any other. A seed decides each round.
//!
//! | Variable | Effect |
//! |---|---|
//! | `PROLOG2RS_FUZZ_SECONDS=1800` | Runs each fuzzer that long, in place of its few rounds. |
//! | `PROLOG2RS_FUZZ_SEED=5000` | Starts from this seed. |
//! | `PROLOG2RS_DEPTH=1000000` | Gives the built-ins terms of this depth. |
//!
//! A round that fails leaves its files in `target/fuzz`.

mod builtins;
mod documents;
mod grammar;
mod mutation;
mod reader;
mod sources;
#[path = "../trials.rs"]
mod trials;

use std::path::Path;
use std::process::{Command, ExitCode};
use std::time::{Duration, Instant};
use std::{env, fs};

use harness::{Dice, Finished, Product, Resource, restrict, target_folder};
use libtest_mimic::{Failed, Trial};

/// Tries some inputs in an empty folder, and says how many.
type Round = fn(&mut Dice, &Path) -> Result<usize, Failed>;

/// Each with the rounds that it runs by default.
const FUZZERS: [(&str, Round, u64); 8] = [
    ("reader", reader::round, 2),
    ("assertions", sources::assertions_round, 2),
    ("translator", sources::translator_round, 3),
    ("builtins", builtins::round, 2),
    ("documents/json", documents::json_round, 1),
    ("documents/xml", documents::xml_round, 1),
    ("documents/csv", documents::csv_round, 1),
    ("documents/small", documents::small_round, 1),
];

const LIMIT: Duration = Duration::from_secs(60);

fn main() -> ExitCode {
    let fuzzer = |(name, round, rounds)| Trial::test(name, move || fuzz(name, round, rounds));
    let mut trials = Vec::from(FUZZERS.map(fuzzer));
    trials.extend(builtins::SHAPES.map(|shape| {
        Trial::test(format!("deep_and_cyclic/{shape}"), || {
            builtins::take_deep_and_cyclic_terms(shape)
        })
    }));
    trials::run(trials)
}

fn setting(name: &str) -> Option<u64> {
    env::var(name).ok().map(|text| text.parse().unwrap_or_else(|_| panic!("{name} is no number")))
}

fn fuzz(name: &str, round: Round, rounds: u64) -> Result<(), Failed> {
    Product::for_tests();
    let first = setting("PROLOG2RS_FUZZ_SEED").unwrap_or(0);
    let (started, seconds) = (Instant::now(), setting("PROLOG2RS_FUZZ_SECONDS"));
    let goes_on =
        |seed| seconds.map_or(seed < first + rounds, |it| started.elapsed().as_secs() < it);
    let (mut seed, mut inputs, mut report) = (first, 0, String::new());
    while goes_on(seed) {
        let folder = target_folder().join(format!("fuzz/{name}-{seed}"));
        _ = fs::remove_dir_all(&folder);
        fs::create_dir_all(&folder)?;
        match round(&mut Dice::new(seed), &folder) {
            Ok(count) => {
                inputs += count;
                fs::remove_dir_all(folder)?;
            }
            Err(failed) => {
                report += &format!("{}: {}\n", folder.display(), failed.message().unwrap_or(""));
            }
        }
        seed += 1;
    }
    if seed == first {
        harness::skip(&format!("the fuzzer `{name}` was given no time"))?;
    }
    println!("{name}: seeds {first}..{seed}, {inputs} inputs");
    if report.is_empty() { Ok(()) } else { Err(report.into()) }
}

/// The command, with too little memory to harm the machine.
fn command(folder: &Path, arguments: &[&str]) -> Command {
    let mut command = Product::for_tests().command(folder);
    restrict(command.args(arguments).env("RUST_BACKTRACE", "0"), Resource::AddressSpace, 4 << 30);
    command
}

/// Runs the command. It may refuse its input, but must end by itself and within its memory.
fn survive(command: &mut Command, limit: Duration) -> Result<Finished, Failed> {
    let finished = harness::run(command, "", limit)?;
    if matches!(finished.status.code(), Some(0..=2))
        && !finished.stderr.contains("error: out of memory")
    {
        return Ok(finished);
    }
    let lines: Vec<&str> = finished.stderr.lines().rev().take(4).collect();
    let last_words: Vec<String> =
        lines.iter().rev().map(|it| it.chars().take(300).collect()).collect();
    Err(format!("{}\n{}", finished.status, last_words.join("\n")).into())
}
