//! Random programs must print the same interpreted, as blocks, specialised and in SWI-Prolog.
//!
//! | Variable | Effect |
//! |---|---|
//! | `PROLOG2RS_SEEDS=1000..3000` | Runs these seeds in place of the quick batch. |
//! | `PROLOG2RS_STRESS=1` | Compiles against a runtime that collects, and so suspends, all the time. |
//!
//! A batch that fails leaves its source and its executables in `target/random`.

mod batch;
mod generator;
mod goals;
mod program;
mod shapes;
mod states;
mod terms;
#[path = "../trials.rs"]
mod trials;

use std::env;
use std::ops::Range;
use std::process::ExitCode;

use libtest_mimic::Trial;

use generator::GROUP;

/// These lie in two groups: one with only integers, and one with floats and assignment.
const QUICK_SEEDS: Range<u64> = GROUP - 50..GROUP + 50;

fn main() -> ExitCode {
    let seeds = env::var("PROLOG2RS_SEEDS").map_or(QUICK_SEEDS, |text| {
        parse_range(&text).expect("PROLOG2RS_SEEDS should be a range such as 1000..3000")
    });
    let trial = |group: u64| {
        let batch = seeds.start.max(group * GROUP)..seeds.end.min((group + 1) * GROUP);
        Trial::test(format!("random/{batch:?}"), move || Ok(batch::check(batch)?))
    };
    let trials = (seeds.start / GROUP..seeds.end.div_ceil(GROUP)).map(trial).collect();
    trials::run(trials)
}

fn parse_range(text: &str) -> Option<Range<u64>> {
    let (start, end) = text.split_once("..")?;
    Some(start.parse().ok()?..end.parse().ok()?)
}
