//! Running the programs of some seeds in every way, and comparing what they print.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::PathBuf;
use std::process::Command;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock};
use std::time::Duration;
use std::{env, fmt, fs};

use harness::{Finished, Product, Resource, STRESS_RUNTIME_FLAGS};
use harness::{first_difference, has_peer, restrict, run, target_folder};

use crate::features::Group;
use crate::program::program;
use crate::totals::Totals;

const BUILD_LIMIT: Duration = Duration::from_secs(1800);
const RUN_LIMIT: Duration = Duration::from_secs(600);

/// A process that takes more processor time is ended, and the seed that it has reached is reported.
const RUN_SECONDS: u64 = 30;

/// The words between collections in a runtime with the `stress` feature. The first collects at
/// every poll, the next ones let native functions get some way or some rounds, and the last is no
/// stress at all.
const STRESS_INTERVALS: [&str; 5] = ["1", "9", "70", "300", "131072"];

/// Even without optimisation, LLVM would spend nearly half of the build on inlining.
const CHEAP_BUILD: &str = "-Cno-prepopulate-passes -Ccodegen-units=1";

const COMPILE_ALL: &str =
    ":- if(current_prolog_flag(prolog2rs, true)).\n:- prolog2rs(compile, all).\n:- endif.\n";

/// A way to run programs. Each must print what `run --interpret` does.
#[derive(Clone, Copy, PartialEq)]
pub enum Way {
    /// Loaded by `consult/1` into an executable, whose runtime can be a stressed one.
    Consulted,
    Blocks,
    Specialised,
    Swipl,
}

impl Way {
    pub const ALL: [Way; 4] = [Way::Swipl, Way::Consulted, Way::Blocks, Way::Specialised];
}

impl fmt::Display for Way {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self {
            Way::Consulted => "consulted",
            Way::Blocks => "blocks",
            Way::Specialised => "specialised",
            Way::Swipl => "swipl",
        })
    }
}

/// The programs that share a source file.
pub struct Batch {
    seeds: Range<u64>,
    folder: PathBuf,
    reference: OnceLock<Result<Reference, String>>,
    has_failed: AtomicBool,
    totals: Arc<Mutex<Totals>>,
}

struct Reference {
    /// The seeds that compiled code runs in one process each.
    processes: Vec<Vec<u64>>,
    interpreted: Outcomes,
}

/// What each seed printed, or how its process ended.
type Outcomes = BTreeMap<u64, Result<String, String>>;

impl Batch {
    pub fn new(seeds: Range<u64>, totals: Arc<Mutex<Totals>>) -> Batch {
        let folder = target_folder().join(format!("random/{}-{}", seeds.start, seeds.end));
        Batch { seeds, folder, reference: OnceLock::new(), has_failed: false.into(), totals }
    }

    pub fn check(&self, way: Way) -> Result<(), String> {
        if way == Way::Swipl && !has_peer("swipl")? {
            return Ok(());
        }
        let reference = self.reference.get_or_init(|| self.write_and_interpret());
        let report = reference.as_ref().map_err(String::clone).and_then(|reference| match way {
            Way::Swipl => self.differences_in_swipl(reference),
            _ => self.differences_in_executable(way, reference),
        });
        let report = report.unwrap_or_else(|complaint| complaint + "\n");
        if report.is_empty() {
            return Ok(());
        }
        self.has_failed.store(true, Ordering::Relaxed);
        Err(format!("{report}The programs are in {}", self.folder.display()))
    }

    /// Passes if the translator takes the file for what its group is meant to be. One goal that it
    /// does not know would otherwise switch optimisations off for all, and nobody would notice.
    pub fn check_world(&self) -> Result<(), String> {
        self.reference.get_or_init(|| self.write_and_interpret()).as_ref()?;
        let mut command = Product::for_tests().command(&self.folder);
        command.args(["translate", "programs.pl", "-g", "run_seeds", "-o", "translated"]);
        self.timed("translating".to_owned(), &mut command, BUILD_LIMIT)?.successful()?;
        let rust = fs::read_to_string(self.folder.join("translated/src/program/links.rs"));
        // Only the code of an open world is ready to go stale.
        let is_closed = !rust.map_err(|error| error.to_string())?.contains(".or_interpret(");
        if is_closed == Group::of(self.seeds.start).is_closed {
            return Ok(());
        }
        self.has_failed.store(true, Ordering::Relaxed);
        let world = if is_closed { "closed" } else { "open" };
        Err(format!("the world of {} should not be {world}", self.folder.display()))
    }

    fn write_and_interpret(&self) -> Result<Reference, String> {
        let mut programs: Vec<_> = self.seeds.clone().map(program).collect();
        let mut source = include_str!("driver.pl").to_owned();
        if !Group::of(self.seeds.start).is_closed {
            source += include_str!("open_world.pl");
        }
        if !Group::of(self.seeds.start).is_profiled {
            source += COMPILE_ALL;
        }
        source.extend(programs.iter().map(|program| &*program.text));
        let files = [
            ("programs.pl", &*source),
            ("swipl.pl", include_str!("swipl.pl")),
            ("consulting.pl", include_str!("consulting.pl")),
        ];
        fs::create_dir_all(&self.folder)
            .and_then(|()| files.iter().try_for_each(|it| fs::write(self.folder.join(it.0), it.1)))
            .map_err(|error| error.to_string())?;

        // Once a query has made an attributed variable, some compiled code is no longer used.
        programs.sort_by_key(|program| program.uses_coroutines);
        let mut processes = vec![Vec::new()];
        for program in &programs {
            if program.themes.iter().any(|theme| theme.breaks_an_assumption()) {
                processes.push(vec![program.seed]);
            } else {
                processes[0].push(program.seed);
            }
            let mut totals = self.totals();
            totals.programs += 1;
            program.themes.iter().for_each(|&it| *totals.by_theme.entry(it).or_default() += 1);
        }
        let interpreter = || {
            let mut command = Product::for_tests().command(&self.folder);
            command.args(["run", "--interpret", "programs.pl", "-g", "run_seeds", "--"]);
            command
        };
        let (interpreted, _) = self.run_seeds("interpreted", interpreter, &processes.concat())?;
        if Group::of(self.seeds.start).is_profiled {
            let recorder = || {
                let mut command = Product::for_tests().command(&self.folder);
                command.args(["run", "programs.pl", "-g", "run_seeds"]);
                command.args(["--record-profile", "profile", "--"]);
                command
            };
            let seeds: Vec<u64> = self.seeds.clone().step_by(3).collect();
            for (seed, outcome) in self.run_seeds("recorded", recorder, &seeds)?.0 {
                if let Some(it) = difference(&interpreted[&seed], &outcome) {
                    return Err(format!("seed {seed}, while a profile is recorded: {it}"));
                }
            }
        }
        Ok(Reference { processes, interpreted })
    }

    fn differences_in_executable(&self, way: Way, reference: &Reference) -> Result<String, String> {
        let is_stressed = env::var_os("PROLOG2RS_STRESS").is_some();
        self.build(way, is_stressed)?;
        let together = [reference.processes.concat()];
        let processes = if way == Way::Consulted { &together[..] } else { &reference.processes };
        // A runtime without the feature takes no notice of the interval.
        let intervals = if is_stressed { &STRESS_INTERVALS[..] } else { &STRESS_INTERVALS[..1] };
        let (name, mut differences) = (way.to_string(), BTreeMap::new());
        for words in intervals {
            let executable = || {
                let mut command = Command::new(self.folder.join(&name));
                command.current_dir(&self.folder).env("PROLOG_RT_STRESS_WORDS", words);
                command
            };
            for seeds in processes {
                for (seed, outcome) in self.run_seeds(&name, executable, seeds)?.0 {
                    if let Some(it) = difference(&reference.interpreted[&seed], &outcome) {
                        let note = format!("collecting every {words} words, {it}");
                        differences.insert(seed, if is_stressed { note } else { it });
                    }
                }
            }
        }
        Ok(self.report(way, reference.interpreted.len(), differences))
    }

    fn differences_in_swipl(&self, reference: &Reference) -> Result<String, String> {
        let swipl = || {
            let mut command = Command::new("swipl");
            command.current_dir(&self.folder);
            command.args(["-q", "-f", "none", "-g", "run_seeds", "-t", "halt", "swipl.pl", "--"]);
            command
        };
        let (mut outcomes, stderr) =
            self.run_seeds("swipl", swipl, &reference.processes.concat())?;
        for seed in stderr.lines().filter_map(|line| line.strip_prefix("excused ")?.parse().ok()) {
            self.totals().excused += usize::from(outcomes.remove(&seed).is_some());
        }
        let differing =
            |(&seed, outcome)| Some((seed, difference(outcome, &reference.interpreted[&seed])?));
        Ok(self.report(Way::Swipl, outcomes.len(), outcomes.iter().filter_map(differing).collect()))
    }

    fn report(&self, way: Way, compared: usize, differences: BTreeMap<u64, String>) -> String {
        let mut totals = self.totals();
        *totals.compared.entry(way.to_string()).or_default() += compared;
        totals.differing.extend(differences.keys());
        differences.iter().map(|(seed, it)| format!("seed {seed}, {way}: {it}\n")).collect()
    }

    fn build(&self, way: Way, is_stressed: bool) -> Result<(), String> {
        let mut command = Product::for_tests().command(&self.folder);
        command.args(["build", "--quiet", "--debug", "-o", &way.to_string()]);
        command.args(match way {
            Way::Consulted => &["consulting.pl", "-g", "run_seeds_of_file"][..],
            Way::Blocks => &["programs.pl", "-g", "run_seeds", "--no-specialize"],
            _ => &["programs.pl", "-g", "run_seeds"],
        });
        if way != Way::Consulted && Group::of(self.seeds.start).is_profiled {
            command.args(["--use-profile", "profile"]);
        }
        let given = env::var("PROLOG2RS_RUSTFLAGS").unwrap_or_default();
        command.env("PROLOG2RS_RUSTFLAGS", format!("{CHEAP_BUILD} {given}"));
        if is_stressed {
            command.env("PROLOG2RS_RUNTIME_RUSTFLAGS", STRESS_RUNTIME_FLAGS);
        }
        let finished = self.timed(format!("building {way}"), &mut command, BUILD_LIMIT)?;
        if finished.status.success() { Ok(()) } else { Err(last_words(&finished.stderr)) }
    }

    /// Runs seeds in one process, and in another those that come after a crash. Also gives what
    /// the processes wrote on standard error.
    fn run_seeds(
        &self,
        name: &str,
        command: impl Fn() -> Command,
        mut seeds: &[u64],
    ) -> Result<(Outcomes, String), String> {
        let (mut outcomes, mut stderr) = (Outcomes::new(), String::new());
        while !seeds.is_empty() {
            let mut command = command();
            command.args(seeds.iter().map(u64::to_string));
            restrict(&mut command, Resource::ProcessorTime, RUN_SECONDS);
            let finished = self.timed(format!("running {name}"), &mut command, RUN_LIMIT)?;
            let outputs: Vec<_> = finished.stdout.split("seed ").skip(1).collect();
            let ending = || format!("{}\n{}", finished.status, last_words(&finished.stderr));
            if outputs.is_empty() {
                return Err(format!("{name} has run no program: {}", ending()));
            }
            let (started, rest) = seeds.split_at(outputs.len());
            outcomes.extend(started.iter().zip(outputs).map(|(&seed, it)| (seed, Ok(it.into()))));
            if !finished.status.success() || !rest.is_empty() {
                outcomes.insert(started[started.len() - 1], Err(format!("{name}: {}", ending())));
            }
            stderr += &finished.stderr;
            seeds = rest;
        }
        Ok((outcomes, stderr))
    }

    fn timed(
        &self,
        step: String,
        command: &mut Command,
        limit: Duration,
    ) -> Result<Finished, String> {
        let finished = run(command, "", limit)?;
        *self.totals().processor_time.entry(step).or_default() += finished.cpu_time;
        Ok(finished)
    }

    fn totals(&self) -> MutexGuard<'_, Totals> {
        self.totals.lock().expect("no test panics while it counts")
    }
}

impl Drop for Batch {
    fn drop(&mut self) {
        if self.reference.get().is_some() && !*self.has_failed.get_mut() {
            _ = fs::remove_dir_all(&self.folder);
        }
    }
}

fn difference(
    expected: &Result<String, String>,
    actual: &Result<String, String>,
) -> Option<String> {
    match (expected, actual) {
        (Ok(expected), Ok(actual)) => first_difference(expected, actual),
        (Err(ending), _) | (_, Err(ending)) => Some(ending.clone()),
    }
}

/// The end of a standard error, past the warnings that random programs earn.
fn last_words(stderr: &str) -> String {
    let start = ["\nerror", "panicked"].iter().filter_map(|word| stderr.find(word)).min();
    stderr[start.unwrap_or(0)..].lines().take(40).collect::<Vec<_>>().join("\n")
}
