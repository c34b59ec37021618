//! A program to measure, and its copy with a driver.

use std::path::{Path, PathBuf};
use std::{fs, io};

use harness::{classics, entries};

use crate::system::System;

const DRIVER: &str = include_str!("../drivers/driver.pl");

pub struct Program {
    pub name: String,
    /// Whether it is in the manner of GNU Prolog's examples: ISO, with `benchmark/1` and a hook.
    /// Any other has a silent `top/0`, and perhaps a `main/0` that prints its answers.
    pub is_classic: bool,
    pub source: String,
    /// What it must print, from `NAME.out`.
    pub expected: Option<String>,
    /// The same algorithm in plain Rust, from `NAME.rs`.
    pub rust: Option<String>,
    /// The same model for GNU Prolog's constraint solver, from `NAME.pro`.
    pub gnu_source: Option<String>,
    folder: PathBuf,
}

impl Program {
    pub fn find_all(folder: &Path) -> io::Result<Vec<Program>> {
        let mut programs = Vec::new();
        for path in
            entries(folder)?.into_iter().filter(|path| path.extension() == Some("pl".as_ref()))
        {
            let source = String::from_utf8_lossy(&fs::read(&path)?).into_owned();
            let is_classic = classics::is_portable_program(&source);
            if is_classic || defines(&source, "top") {
                programs.push(Program {
                    name: path.file_stem().unwrap_or_default().display().to_string(),
                    is_classic,
                    source,
                    expected: fs::read_to_string(path.with_extension("out")).ok(),
                    rust: fs::read_to_string(path.with_extension("rs")).ok(),
                    gnu_source: fs::read_to_string(path.with_extension("pro")).ok(),
                    folder: folder.to_owned(),
                });
            }
        }
        Ok(programs)
    }

    pub fn file(&self) -> String {
        format!("{}.pl", self.name)
    }

    /// Copies the program's folder to `scratch`, and adds the driver. Other systems cannot read
    /// assertions, and get the program without them.
    pub fn stage(&self, scratch: &Path, system: System) -> io::Result<()> {
        for path in entries(&self.folder)?.into_iter().filter(|path| path.is_file()) {
            fs::write(scratch.join(path.file_name().unwrap_or_default()), fs::read(&path)?)?;
        }
        if self.is_classic {
            let hook =
                format!("{}bench_driver_work(Flag) :- benchmark(Flag).\n{DRIVER}", classics::HOOK);
            return fs::write(scratch.join("hook.pl"), hook);
        }
        let show = if defines(&self.source, "main") { "main" } else { "top" };
        let work = format!("bench_driver_work(Flag) :- ( Flag == true -> {show} ; top ).");
        let source = match (system, &self.gnu_source) {
            (System::Gplc, Some(source)) => source.clone(),
            _ if system.is_ours() && system != System::Inferred => self.source.clone(),
            _ => without_assertions(&self.source),
        };
        fs::write(scratch.join(self.file()), format!("{source}\n{work}\n{DRIVER}"))
    }
}

/// Whether a line starts a clause of `name/0`.
fn defines(source: &str, name: &str) -> bool {
    let mut rests = source.lines().filter_map(|line| line.strip_prefix(name));
    rests.any(|rest| rest.trim_start().starts_with(":-") || rest.starts_with('.'))
}

fn without_assertions(source: &str) -> String {
    const STARTS: [&str; 5] =
        [":- pred ", ":- check pred ", ":- trust pred ", ":- entry ", ":- regtype "];
    let mut inside = false;
    let kept = source.split_inclusive('\n').filter(|line| {
        let dropped = inside || STARTS.iter().any(|start| line.starts_with(start));
        inside = dropped && !line.split('%').next().unwrap_or_default().trim_end().ends_with('.');
        !dropped
    });
    kept.collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn assertions_of_several_lines_are_dropped() {
        assert_eq!(
            without_assertions("a.\n:- pred p(X) : int\n  + det. % p\np(1).\n"),
            "a.\np(1).\n"
        );
    }

    #[test]
    fn only_a_clause_without_arguments_counts_as_top() {
        assert!(defines("a.\ntop:- a.\n", "top"));
        assert!(!defines("top(1).\ntopple :- a.\n", "top"));
    }
}
