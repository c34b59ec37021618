//! Running the programs of some seeds in every way, and comparing what they print.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::ops::Range;
use std::path::Path;
use std::process::Command;
use std::time::Duration;
use std::{env, fs};

use harness::{Finished, Product, first_difference, run, target_folder};

use crate::generator::uses_coroutines;
use crate::program::program;

const BUILD_LIMIT: Duration = Duration::from_secs(1800);
const RUN_LIMIT: Duration = Duration::from_secs(240);

/// The words between collections in a runtime with the `stress` feature. The first collects at
/// every poll, the next ones let native functions get some way, and the last is no stress at all.
const STRESS_INTERVALS: [&str; 4] = ["1", "7", "40", "131072"];

/// Passes if every way to run the programs prints what the interpreter does.
pub fn check(seeds: Range<u64>) -> Result<(), String> {
    let folder = target_folder().join(format!("random/{}-{}", seeds.start, seeds.end));
    fs::create_dir_all(&folder)
        .and_then(|()| fs::write(folder.join("programs.pl"), source(seeds.clone())))
        .map_err(|error| error.to_string())?;
    let product = Product::for_tests();
    let expected = output_of(product.command(&folder).args(["run", "--interpret", "programs.pl"]))?;
    if by_seed(&expected).len() != seeds.count() {
        return Err(format!("the interpreter has not run every program in {}", folder.display()));
    }

    let mut report = String::new();
    let mut compare = |way: &str, output: Result<String, String>| match output {
        Ok(output) => report += &differences(way, &by_seed(&expected), &output),
        Err(complaint) => _ = writeln!(report, "{way}: {complaint}"),
    };
    let is_stressed = env::var_os("PROLOG2RS_STRESS").is_some();
    for (name, options) in [("specialised", &[][..]), ("blocks", &["--no-specialize"])] {
        if let Err(complaint) = build(&folder, name, options, is_stressed) {
            compare(name, Err(complaint));
        } else if is_stressed {
            for words in STRESS_INTERVALS {
                let mut command = Command::new(folder.join(name));
                let way = format!("{name}, collecting every {words} words");
                compare(&way, output_of(command.env("PROLOG_RT_STRESS_WORDS", words)));
            }
        } else {
            compare(name, output_of(&mut Command::new(folder.join(name))));
        }
    }
    if harness::has_peer("swipl")? {
        let finished = run_in_swipl(&folder)?;
        let mut comparable = by_seed(&expected);
        for seed in finished.stderr.lines().filter_map(|line| line.strip_prefix("excused ")) {
            comparable.remove(seed);
        }
        println!("{} programs can be compared with swipl", comparable.len());
        report += &differences("swipl", &comparable, &finished.stdout);
    }
    if !report.is_empty() {
        return Err(format!("{report}The programs are in {}", folder.display()));
    }
    fs::remove_dir_all(folder).map_err(|error| error.to_string())
}

fn source(seeds: Range<u64>) -> String {
    let mut seeds: Vec<u64> = seeds.collect();
    // Once a query has made an attributed variable, some compiled code is no longer used.
    seeds.sort_by_key(|&seed| uses_coroutines(seed));
    let list = seeds.iter().map(|seed| format!("seed({seed}).\n"));
    let programs = seeds.iter().map(|&seed| program(seed));
    [include_str!("driver.pl").to_owned()].into_iter().chain(programs).chain(list).collect()
}

fn build(folder: &Path, name: &str, options: &[&str], is_stressed: bool) -> Result<(), String> {
    let mut command = Product::for_tests().command(folder);
    command.args(["build", "--quiet", "--debug", "programs.pl", "-o", name]).args(options);
    if is_stressed {
        command.env("PROLOG2RS_RUNTIME_RUSTFLAGS", harness::STRESS_RUNTIME_FLAGS);
    }
    let finished = run(&mut command, "", BUILD_LIMIT)?;
    if finished.status.success() { Ok(()) } else { Err(last_words(&finished.stderr)) }
}

fn run_in_swipl(folder: &Path) -> Result<Finished, String> {
    fs::write(folder.join("swipl.pl"), include_str!("swipl.pl"))
        .map_err(|error| error.to_string())?;
    let mut swipl = Command::new("swipl");
    swipl.current_dir(folder).args(["-q", "-f", "none", "-g", "main", "-t", "halt", "swipl.pl"]);
    run(&mut swipl, "", RUN_LIMIT)
}

fn output_of(command: &mut Command) -> Result<String, String> {
    let finished = run(command, "", RUN_LIMIT)?;
    if finished.status.success() {
        return Ok(finished.stdout);
    }
    let last = finished.stdout.lines().rfind(|line| line.starts_with("seed ")).unwrap_or("start");
    Err(format!("{} at {last}\n{}", finished.status, last_words(&finished.stderr)))
}

/// The end of a standard error, past the warnings that random programs earn.
fn last_words(stderr: &str) -> String {
    let start = ["\nerror", "panicked"].iter().filter_map(|word| stderr.find(word)).min();
    stderr[start.unwrap_or(0)..].lines().take(40).collect::<Vec<_>>().join("\n")
}

fn by_seed(output: &str) -> BTreeMap<&str, &str> {
    output.split("seed ").filter_map(|part| part.split_once('\n')).collect()
}

fn differences(way: &str, expected: &BTreeMap<&str, &str>, actual: &str) -> String {
    let actual = by_seed(actual);
    let difference = |(seed, expected): (&&str, &&str)| {
        let difference = first_difference(expected, actual.get(seed).unwrap_or(&""))?;
        Some(format!("seed {seed}, {way}: {difference}\n"))
    };
    expected.iter().filter_map(difference).collect()
}
