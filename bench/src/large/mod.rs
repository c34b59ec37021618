//! What large programs cost to build and to start, and the size of a small one.

mod sources;

use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::Duration;

use harness::{Finished, Product, is_installed};

use crate::report::number;

const LIMIT: Duration = Duration::from_secs(600);
const FACTS: usize = 200_000;

struct Workshop<'a> {
    product: Product,
    folder: &'a Path,
}

/// Prints Markdown tables.
pub fn report() -> Result<(), String> {
    let folder = tempfile::tempdir().map_err(|error| error.to_string())?;
    let workshop = Workshop { product: Product::build("release"), folder: folder.path() };
    workshop.product.compile_runtime()?;
    println!("| Program | Build, s | Processor time, s | Peak memory, MB | Executable, MB |");
    println!("|---|---:|---:|---:|---:|");
    for (title, source) in [
        ("1,000 varied clauses", sources::varied_clauses(1000)),
        ("10,000 varied clauses", sources::varied_clauses(10_000)),
        ("A chain of 20,000 predicates", sources::chain(20_000)),
        ("A table of 250 rows with wildcards", sources::wildcard_table(250)),
        ("20,000 facts", sources::facts(FACTS / 10)),
        ("200,000 facts", sources::facts(FACTS)),
        ("A clause of 2,000 goals", sources::long_clause(2000)),
        ("A list of 100,000 items", sources::long_list(100_000)),
        ("Arity 200", sources::wide_predicate(200)),
    ] {
        let built = workshop.build(&source, "main")?;
        let interpreted = ["run", "--interpret", "a.pl"];
        let expected = workshop.run(workshop.product.command(workshop.folder).args(interpreted))?;
        if workshop.run_built()?.stdout != expected.stdout {
            return Err(format!("{title}: the executable and the interpreter disagree"));
        }
        let seconds = [built.wall_time, built.cpu_time].map(|time| time.as_secs_f64());
        let sizes = [built.peak_memory, workshop.size()?].map(|bytes| bytes as f64 / 1e6);
        row(title, &[seconds, sizes].concat());
    }
    if is_installed("swipl") {
        workshop.compare_facts()?;
    }
    if is_installed("gplc") {
        workshop.compare_sizes()?;
    }
    Ok(())
}

fn row(title: &str, figures: &[f64]) {
    let cells: Vec<String> = figures.iter().map(|&figure| number(Some(figure))).collect();
    println!("| {title} | {} |", cells.join(" | "));
}

impl Workshop<'_> {
    fn run(&self, command: &mut Command) -> Result<Finished, String> {
        harness::run(command.current_dir(self.folder), "", LIMIT)?.successful()
    }

    fn build(&self, source: &str, goal: &str) -> Result<Finished, String> {
        fs::write(self.folder.join("a.pl"), source).map_err(|error| error.to_string())?;
        let mut command = self.product.uncached_command(self.folder);
        self.run(command.args(["build", "--quiet", "a.pl", "-g", goal, "-o", "a"]))
    }

    fn run_built(&self) -> Result<Finished, String> {
        self.run(&mut Command::new(self.folder.join("a")))
    }

    fn size(&self) -> Result<u64, String> {
        Ok(fs::metadata(self.folder.join("a")).map_err(|error| error.to_string())?.len())
    }

    fn compare_facts(&self) -> Result<(), String> {
        let both = |goal| -> Result<[Finished; 2], String> {
            self.build(&sources::facts(FACTS), goal)?;
            let swipl = ["-O", "-f", "none", "-g", goal, "-t", "halt", "a.pl"];
            Ok([self.run_built()?, self.run(Command::new("swipl").args(swipl))?])
        };
        let (first, many) = (both("main")?, both("lookups")?);
        println!(
            "\n| 200,000 facts | To the first answer, s | A million lookups, s | Peak memory, MB |"
        );
        println!("|---|---:|---:|---:|");
        for ((title, first), many) in ["prolog2rs", "swipl -O"].into_iter().zip(first).zip(many) {
            let lookups = many.stdout.parse().map_err(|_| format!("{title} gave no time"))?;
            row(title, &[first.cpu_time.as_secs_f64(), lookups, many.peak_memory as f64 / 1e6]);
        }
        Ok(())
    }

    fn compare_sizes(&self) -> Result<(), String> {
        println!("\n| Hello world, stripped | KB |\n|---|---:|");
        self.build(":- initialization(main).\nmain :- write(hello), nl.\n", "true")?;
        row("prolog2rs", &[self.size()? as f64 / 1e3]);
        for options in [&[][..], &["--no-top-level"]] {
            self.run(Command::new("gplc").args(options).args(["--strip", "a.pl", "-o", "a"]))?;
            row(&[&["gplc"], options].concat().join(" "), &[self.size()? as f64 / 1e3]);
        }
        Ok(())
    }
}
