//! Every built-in is called with terms that it does not expect. The list comes from the table.

use std::fs;
use std::path::Path;

use harness::{Dice, Resource, restrict};
use libtest_mimic::Failed;
use prolog_rt::__translator::{Effect, Library, all_builtins};

use crate::{LIMIT, command, setting, survive};

/// No function that calls itself gets this deep in 256 KB.
const QUICK_DEPTH: u64 = 17_000;

/// The shapes of `deep_terms.pl`.
pub const SHAPES: [&str; 6] =
    ["sum", "conjunction", "disjunction", "nested_list", "codes", "pairs"];

const CALLS: usize = 3000;

/// These run commands, change what is outside the folder, end or take over the process, or wait for a thread.
const LEFT_OUT: &str = "shell setenv unsetenv working_directory tmp_file $tmp_file_stream \
    halt repeat $set_tracing $process_create $process_kill thread_create $thread_start \
    thread_signal $thread_signal $return_signals thread_get_message thread_send_message thread_wait $thread_await";

/// The libraries of built-ins that do the same, or make folders.
const LEFT_OUT_LIBRARIES: [&str; 3] = ["system/files", "system/toplevel", "system/tracer"];

/// Writes `builtins.pl`, with a fact `builtin(Name, Arity, Effect)` for each, and the driver.
fn prepare(folder: &Path, driver: &str) -> Result<(), Failed> {
    let in_rust = all_builtins().map(|it| (it.name, it.arity(), it.effect));
    let is_taken = |library: &Library| {
        library.name.starts_with("system/") && !LEFT_OUT_LIBRARIES.contains(&library.name)
    };
    let in_prolog = Library::exports()
        .filter(|&(name, _)| !name.starts_with('$'))
        .filter(|&(name, arity)| Library::exporting(name, arity).is_some_and(is_taken))
        .map(|(name, arity)| (name, arity, Effect::Calls));
    let fact = |(name, arity, effect): (&str, usize, Effect)| {
        format!("builtin('{}', {arity}, '{effect:?}').\n", name.replace('\\', "\\\\"))
    };
    let taken = in_rust.chain(in_prolog).filter(|it| !LEFT_OUT.split(' ').any(|name| name == it.0));
    fs::write(folder.join("builtins.pl"), taken.map(fact).collect::<String>())?;
    Ok(fs::write(folder.join("driver.pl"), driver)?)
}

pub fn take_deep_and_cyclic_terms(shape: &str) -> Result<(), Failed> {
    let (folder, depth) = (tempfile::tempdir()?, setting("PROLOG2RS_DEPTH").unwrap_or(QUICK_DEPTH));
    prepare(folder.path(), include_str!("deep_terms.pl"))?;
    let goal = format!("main({shape}, {depth})");
    let mut command = command(folder.path(), &["run", "--interpret", "driver.pl", "-g", &goal]);
    // A goal that goes round a cycle ends at this limit.
    command.arg(format!("--stack-limit={}m", 4 + depth / 5000));
    restrict(&mut command, Resource::Stack, 256 << 10);
    let finished = survive(&mut command, LIMIT * (2 + depth / 50_000) as u32)?;
    print!("{}", finished.stdout);
    if finished.stdout.ends_with(" calls\n") && finished.stdout != "0 calls\n" {
        Ok(())
    } else {
        Err(finished.complaint().into())
    }
}

pub fn round(dice: &mut Dice, folder: &Path) -> Result<usize, Failed> {
    prepare(folder, include_str!("odd_terms.pl"))?;
    let goal = format!("driver:main({}, {CALLS})", dice.below(1 << 30));
    fs::write(folder.join("goal"), &goal)?;
    let arguments = ["run", "--interpret", "driver.pl", "--stack-limit=16m", "-g", &goal];
    let finished = survive(&mut command(folder, &arguments), LIMIT / 3)?;
    Ok(finished.stderr.lines().filter(|line| line.starts_with("?- ")).count())
}
