//! Measures prolog2rs beside other Prolog systems and plain Rust. `docs/benchmarks.md` gives the method.

mod chart;
mod comparison;
mod large;
mod measure;
mod program;
mod report;
mod store;
mod system;

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Duration;

use clap::Parser;
use harness::{Product, classics, workspace};

use comparison::Comparison;
use measure::Effort;
use program::Program;
use system::System;

/// Measures prolog2rs beside other systems, and prints Markdown tables.
#[derive(Parser)]
struct Options {
    /// Folders of programs that define top/0, or benchmark/1 in the manner of GNU Prolog's examples
    /// [default: examples, its workloads, the corpus's apps, and GNU Prolog's examples if installed]
    folders: Vec<PathBuf>,
    /// Only the programs with these names
    #[arg(short, long, value_delimiter = ',', value_name = "NAME,...")]
    only: Vec<String>,
    /// The systems to measure
    #[arg(short, long, value_delimiter = ',', default_value = "prolog2rs,swipl,gplc,rust")]
    systems: Vec<System>,
    /// Take the figures of swipl, gplc and rust from an earlier run where there are any
    #[arg(short, long)]
    reuse_peers: bool,
    /// The processor time that one run should take
    #[arg(long, default_value_t = 500, value_parser = clap::value_parser!(u64).range(20..=60_000))]
    milliseconds: u64,
    /// The number of runs, of which the fastest counts
    #[arg(long, default_value_t = 3, value_parser = clap::value_parser!(u32).range(1..))]
    runs: u32,
    /// Draw the speed-ups of the last folder's programs as SVG
    #[arg(long, value_name = "FILE")]
    chart: Option<PathBuf>,
    /// Measure instead what large programs cost to build, and the size of a small one
    #[arg(long, exclusive = true)]
    large: bool,
}

fn main() -> ExitCode {
    match benchmark(Options::parse()) {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::FAILURE,
        Err(message) => {
            eprintln!("error: {message}");
            ExitCode::from(2)
        }
    }
}

/// Prints the tables, and tells whether prolog2rs ran every program rightly.
fn benchmark(mut options: Options) -> Result<bool, String> {
    if options.large {
        return large::report().map(|()| true);
    }
    let folders = programs_by_folder(&options)?;
    options.systems.sort();
    options.systems.dedup();
    options.systems.retain(|system| {
        system.is_installed() || {
            eprintln!("{} is not installed, and is left out.", system.title());
            false
        }
    });
    let product =
        options.systems.iter().any(|system| system.is_ours()).then(|| Product::build("release"));
    if let Some(product) = &product {
        product.compile_runtime()?;
    }

    let effort =
        Effort { duration: Duration::from_millis(options.milliseconds), runs: options.runs };
    let mut sound = true;
    for (folder, programs) in folders {
        let compare = |program| {
            Comparison::new(
                program,
                &options.systems,
                product.as_ref(),
                effort,
                options.reuse_peers,
            )
        };
        let comparisons: Vec<Comparison> = programs.into_iter().map(compare).collect();
        sound &= comparisons.iter().all(Comparison::is_sound);
        let title = folder.strip_prefix(workspace()).unwrap_or(&folder).display().to_string();
        print!("{}", report::section(&title, &options.systems, &comparisons));
        if let Some(file) = &options.chart {
            std::fs::write(file, chart::svg(&comparisons))
                .map_err(|error| format!("{}: {error}", file.display()))?;
        }
    }
    Ok(sound)
}

fn programs_by_folder(options: &Options) -> Result<Vec<(PathBuf, Vec<Program>)>, String> {
    let mut folders = options.folders.clone();
    if folders.is_empty() {
        folders.extend(
            ["examples", "examples/workloads", "tests/corpus/apps"]
                .map(|name| workspace().join(name)),
        );
        folders.extend(Path::new(classics::FOLDER).canonicalize());
    }
    let mut found = Vec::new();
    for folder in folders {
        let mut programs =
            Program::find_all(&folder).map_err(|error| format!("{}: {error}", folder.display()))?;
        programs.retain(|program| options.only.is_empty() || options.only.contains(&program.name));
        if !programs.is_empty() {
            found.push((folder, programs));
        }
    }
    let is_found = |name: &str| found.iter().flat_map(|it| &it.1).any(|it| it.name == name);
    match options.only.iter().find(|name| !is_found(name)) {
        Some(name) => Err(format!("no program with top/0 or benchmark/1 is called `{name}`")),
        None if found.is_empty() => Err("no program with top/0 or benchmark/1 was found".into()),
        None => Ok(found),
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use clap::CommandFactory;
    use harness::manual::{Page, pages};

    use super::*;

    #[test]
    fn the_commands_of_the_manual_name_options_and_programs_that_exist() {
        let examples: Vec<_> = pages().iter().flat_map(Page::examples).collect();
        let mut count = 0;
        for example in &examples {
            let Some(("bench", arguments)) = example.cargo_run() else { continue };
            let arguments = arguments.iter().filter(|word| **word != "FOLDER...");
            let mut options = Options::try_parse_from(["bench"].iter().chain(arguments)).unwrap();
            // The classics need not be installed.
            options.only.retain(|name| !classics::HEADLINE.contains(&&**name));
            assert_eq!(programs_by_folder(&options).err(), None, "{}", example.line);
            count += 1;
        }
        assert!(count > 0);
    }

    #[test]
    fn the_manual_has_a_row_for_each_option() {
        let page = pages().into_iter().find(|page| page.name == "docs/benchmarks.md").unwrap();
        let mut options = BTreeSet::new();
        for option in Options::command().get_arguments() {
            options.extend(option.get_short().map(|letter| format!("-{letter}")));
            options.extend(option.get_long().map(|name| format!("--{name}")));
        }
        assert_eq!(page.options().map(String::from).collect::<BTreeSet<_>>(), options);
    }

    #[test]
    fn a_misspelt_program_is_refused() {
        let options = Options::parse_from(["bench", "--only", "fib,fob"]);
        assert!(programs_by_folder(&options).is_err_and(|message| message.contains("`fob`")));
    }
}
