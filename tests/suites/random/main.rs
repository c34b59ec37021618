//! Random programs must print the same interpreted, as blocks, specialised and in SWI-Prolog.
//!
//! | Variable | Effect |
//! |---|---|
//! | `PROLOG2RS_SEEDS=1000..3000` | Runs these seeds in place of the quick batch. |
//! | `PROLOG2RS_STRESS=1` | Uses a runtime that collects, and so bails out, all the time. |
//!
//! Each batch has a test for each way to run it, so `swipl` as a filter builds
//! nothing. A batch that fails leaves its source and its executables in `target/random`.

mod batch;
mod features;
mod generator;
mod goals;
mod program;
mod shapes;
mod states;
mod terms;
mod themes;
mod totals;
#[path = "../trials.rs"]
mod trials;

use std::env;
use std::ops::Range;
use std::process::ExitCode;
use std::sync::{Arc, Mutex};

use libtest_mimic::{Failed, Trial};

use batch::{Batch, Way};
use features::{GROUP, Theme};
use totals::Totals;

/// These lie in three groups: a closed one, an open one, and a closed one that names updates.
const QUICK_SEEDS: [Range<u64>; 2] = [GROUP - 30..GROUP + 50, 2 * GROUP..2 * GROUP + 20];

fn main() -> ExitCode {
    let given = env::var("PROLOG2RS_SEEDS");
    let is_quick = given.is_err();
    let ranges = given.map_or(QUICK_SEEDS.into(), |text| {
        vec![parse_range(&text).expect("PROLOG2RS_SEEDS should be a range such as 1000..3000")]
    });
    let totals = Arc::new(Mutex::new(Totals::default()));
    let mut trials = vec![Trial::test("random/themes", quick_batch_has_every_theme)];
    for seeds in ranges.into_iter().flat_map(by_group) {
        let batch = Arc::new(Batch::new(seeds.clone(), totals.clone()));
        trials.extend(Way::ALL.map(|way| {
            let batch = batch.clone();
            Trial::test(format!("random/{seeds:?} {way}"), move || Ok(batch.check(way)?))
        }));
        let name = format!("random/{seeds:?} world");
        trials.extend(is_quick.then(|| Trial::test(name, move || Ok(batch.check_world()?))));
    }
    let status = trials::run(trials);
    let totals = totals.lock().expect("no test panics while it counts");
    if totals.programs > 0 {
        print!("{totals}");
    }
    status
}

fn by_group(seeds: Range<u64>) -> impl Iterator<Item = Range<u64>> {
    let groups = seeds.start / GROUP..seeds.end.div_ceil(GROUP);
    groups.map(move |group| seeds.start.max(group * GROUP)..seeds.end.min((group + 1) * GROUP))
}

fn quick_batch_has_every_theme() -> Result<(), Failed> {
    let programs: Vec<_> = QUICK_SEEDS.into_iter().flatten().map(program::program).collect();
    for theme in Theme::ALL {
        if programs.iter().filter(|program| program.themes.contains(&theme)).count() < 3 {
            return Err(format!("the quick batch has too few programs with {theme:?}").into());
        }
    }
    Ok(())
}

fn parse_range(text: &str) -> Option<Range<u64>> {
    let (start, end) = text.split_once("..")?;
    Some(start.parse().ok()?..end.parse().ok()?).filter(|range| !range.is_empty())
}
