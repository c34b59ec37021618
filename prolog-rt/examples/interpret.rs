//! Runs a program on the interpreter: `interpret [--iso] [-g GOAL] FILE... [-- ARGUMENTS]`.

use std::path::PathBuf;
use std::process::ExitCode;

use prolog_rt::__translator::interpret;
use prolog_rt::Dialect;

fn main() -> ExitCode {
    let (mut files, mut goal, mut dialect) = (Vec::new(), None, Dialect::Swi);
    let mut words = std::env::args().skip(1);
    while let Some(word) = words.next() {
        match &*word {
            "--" => break,
            "--iso" => dialect = Dialect::Iso,
            "-g" => goal = words.next(),
            _ => files.push(PathBuf::from(word)),
        }
    }
    interpret(&files, goal.as_deref(), dialect, words.collect(), None, &mut |diagnostics| {
        diagnostics.iter().for_each(|diagnostic| eprintln!("{diagnostic}"));
    })
}
