//! A source that the translator accepts gives Rust that compiles without a warning.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use harness::{Dice, entries};
use libtest_mimic::Failed;

use crate::grammar::expand;
use crate::mutation::{Clause, clauses, corpus, mutate};
use crate::{LIMIT, command, survive};

const CLAUSES: usize = 30;

const REGULAR_TYPES: &str = ":- regtype t/1.\n:- regtype u/1 # <comment>.\n:- regtype engine/1.\n\
    :- regtype 'a b'/1.\n:- regtype a/1.\n:- regtype tree/2.\n:- regtype option/2.\n:- regtype box/2.\n";

/// Changes a stretch of a real program, and calls it from `main/0` or from Rust.
pub fn translator_round(dice: &mut Dice, folder: &Path) -> Result<usize, Failed> {
    let program = &corpus()[dice.below(corpus().len())];
    let start = dice.below(program.len().saturating_sub(CLAUSES) + 1);
    let is_taken = |clause: &&Clause| clause[0] != "main" && clause.len() < 400;
    let mut changed: Vec<Clause> =
        program[start..].iter().filter(is_taken).take(CLAUSES).cloned().collect();
    changed.extend((0..4).flat_map(|_| clauses(&expand(dice, "<rule>\n"))));
    for clause in changed.iter_mut().filter(|clause| clause[0] != ":-") {
        (0..dice.below(4)).for_each(|_| mutate(dice, clause, program));
    }
    let mut lines: Vec<String> = changed.iter().map(|clause| clause.concat()).collect();
    if dice.percent(75) {
        for clause in changed.iter().filter(|clause| clause[0] != ":-") {
            let length = clause.iter().position(|it| matches!(&**it, ":-" | "-->" | "=>"));
            let mut call = [&clause[..length.unwrap_or(clause.len() - 1)], &[".".into()]].concat();
            (0..dice.below(3)).for_each(|_| mutate(dice, &mut call, program));
            let inputs = expand(dice, "<goal>");
            lines.push(format!("main :- {inputs}, {}", call.concat().replace(":-", ",")));
        }
    }
    let options = ["", "", "", "", "--no-specialize", "--profile", "--dialect=iso"];
    compile_what_is_accepted(folder, lines, dice.pick(&options))
}

/// Declares regular types and the signatures of a library's exports, some of them damaged.
pub fn assertions_round(dice: &mut Dice, folder: &Path) -> Result<usize, Failed> {
    let mut lines: Vec<String> = expand(dice, REGULAR_TYPES).lines().map(String::from).collect();
    lines.extend((0..dice.below(25)).map(|_| expand(dice, "<member>")));
    for number in 0..12 {
        let name = if dice.percent(30) { expand(dice, "<functor>") } else { format!("p{number}") };
        for rule in ["<declaration>", "<declaration>", "<rule>", "<rule>"] {
            let line = expand(dice, rule).replace("p(", &format!("{name}("));
            let line = line.replace(" p/2", &format!(" ({name})/2"));
            let (comment, text) = line.split_at(if line.starts_with('%') { 2 } else { 0 });
            let mut all = clauses(&format!("{text}\n"));
            let others = all.clone();
            for clause in all.iter_mut().filter(|_| rule == "<declaration>") {
                (0..dice.below(6).saturating_sub(3)).for_each(|_| mutate(dice, clause, &others));
            }
            lines.push(format!("{comment} {}", all.concat().concat()).trim_start().into());
        }
    }
    compile_what_is_accepted(folder, lines, dice.pick(&["", "", "", "--dialect=iso"]))
}

/// Leaves out the lines that have errors until the rest is accepted, and says how many those are.
fn compile_what_is_accepted(
    folder: &Path,
    mut lines: Vec<String>,
    option: &str,
) -> Result<usize, Failed> {
    loop {
        fs::write(folder.join("source.pl"), lines.join("\n") + "\n")?;
        let mut translate = command(folder, &["translate", "source.pl", "-o", "out"]);
        let finished = survive(translate.args(option.split_whitespace()), LIMIT)
            .map_err(|failed| format!("{option} {}", failed.message().unwrap_or("")))?;
        if finished.status.success() {
            return compile(&folder.join("out")).map(|()| lines.len());
        }
        let refused = lines_with_errors(&finished.stderr);
        let (count, mut numbers) = (lines.len(), 1..);
        lines.retain(|_| numbers.next().is_some_and(|number| !refused.contains(&number)));
        if lines.len() == count {
            return Err(format!("a refusal names no place: {}", finished.complaint()).into());
        }
    }
}

fn lines_with_errors(messages: &str) -> HashSet<usize> {
    let line = |message: &str| message.split_once("source.pl:")?.1.split(':').next()?.parse().ok();
    format!("\n{messages}").split("\nerror").skip(1).filter_map(line).collect()
}

fn compile(folder: &Path) -> Result<(), Failed> {
    let is_binary = folder.join("src/main.rs").exists();
    let root = if is_binary {
        ["src/main.rs", "--crate-type=bin"]
    } else {
        ["src/lib.rs", "--crate-type=lib"]
    };
    let runtime = runtime_library()?;
    let mut rustc = Command::new(env::var_os("RUSTC").unwrap_or("rustc".into()));
    rustc.current_dir(folder).args(root).args(["--edition=2024", "--emit=metadata", "-Dwarnings"]);
    rustc.arg("--error-format=short").arg(format!("--extern=prolog_rt={}", runtime.display()));
    harness::run(rustc.arg("-L").arg(runtime.with_file_name("")), "", LIMIT)?.successful()?;
    Ok(())
}

/// The runtime that cargo has built last, which is at least as new as the one that this links.
fn runtime_library() -> Result<PathBuf, Failed> {
    let is_runtime = |path: &PathBuf| {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        name.starts_with("libprolog_rt-") && name.ends_with(".rlib")
    };
    let libraries =
        entries(&env::current_exe()?.with_file_name(""))?.into_iter().filter(is_runtime);
    let newest = libraries.max_by_key(|path| path.metadata().and_then(|it| it.modified()).ok());
    Ok(newest.ok_or("the runtime's library is not beside this test")?)
}
