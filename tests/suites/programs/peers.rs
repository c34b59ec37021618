//! Each `.out` file is what SWI-Prolog prints, or in the ISO dialect what GNU Prolog prints.

use std::fs;
use std::path::Path;
use std::process::Command;

use harness::{Finished, has_peer};
use libtest_mimic::{Completion, Failed, Trial};

use crate::mode::finish;
use crate::program::{Program, expect_output};

/// The programs that are not given to the peer, each with the reason.
const UNLIKE_PROGRAMS: &[(&str, &str)] = &[
    ("conformance/clpfd_attributes", "it forges the attributes of our own solver"),
    ("conformance/clpfd_random", "swipl's solver and its is/2 disagree on some of these systems"),
    ("conformance/control_combined", "swipl loses a limit, a handler, a catch or an answer there"),
    ("conformance/cuts_in_tables", "it calls '$cut'/1, which swipl lacks"),
    ("conformance/delay_mode", "swipl lacks the mode `!`"),
    ("conformance/errors_unlike_swi", "it lists the errors that differ"),
    ("conformance/large_inputs", "swipl's solver takes too long on these inputs"),
    ("conformance/libraries_unlike_swi", "it shows where our libraries differ"),
    ("conformance/signals", "swipl 9.0.4 crashes when a blocked signal is unblocked"),
    ("conformance/stable_hashes", "it has the values of our first release"),
    ("conformance/tabling_limits", "it shows what our tabling refuses and swipl's allows"),
    ("conformance/threads_unlike_swi", "it shows where our threads and engines differ"),
    ("conformance/iso/errors_streams", "gplc does not apply the table's term_expansion/2"),
    ("conformance/iso/errors_terms", "gplc does not apply the table's term_expansion/2"),
    ("conformance/iso/errors_unlike_gnu", "it lists the errors that differ"),
    ("conformance/iso/library_enumeration", "GNU Prolog lacks these libraries"),
];

/// The lines that are left out on both sides: the program, how they start, and the reason.
const UNLIKE_LINES: &[(&str, &str, &str)] = &[
    ("conformance/text_parts", "text_concat(", "swipl 9.0.4 lacks text_concat/3"),
    ("conformance/text_parts", "ends_cleanly(sub_atom(abc,A,B,C,b))", "swipl leaves a choice"),
    ("conformance/variants", "truncate:", "swipl 9.0.4 lacks truncate/2"),
    ("conformance/iso/syntax", "conversion_error:", "GNU Prolog raises a type error"),
    ("corpus/loading/unclosed_conditional", "after_false", "swipl skips every later file"),
    ("corpus/solvers/tabling_fixpoint", "differ(", "swipl's incremental `min` tables go wrong"),
];

pub fn trials(programs: &[Program]) -> Vec<Trial> {
    let excepted = UNLIKE_PROGRAMS.iter().map(|it| it.0).chain(UNLIKE_LINES.iter().map(|it| it.0));
    for name in excepted {
        assert!(programs.iter().any(|it| it.name == name), "the exception {name} is no program");
    }
    let is_comparable = |program: &&Program| UNLIKE_PROGRAMS.iter().all(|it| it.0 != program.name);
    programs.iter().filter(is_comparable).cloned().map(trial).collect()
}

fn trial(program: Program) -> Trial {
    let peer = if program.is_iso() { "gplc" } else { "swipl" };
    Trial::ignorable_test(format!("{}::{peer}", program.name), move || {
        let (expected, scratch) = (program.expected()?, program.scratch()?);
        if !has_peer(peer)? {
            return Ok(Completion::ignored());
        }
        let run = if program.is_iso() { run_in_gprolog } else { run_in_swipl };
        let mut finished = run(&program, scratch.path())?;
        finished.stdout = comparable_lines(&program, &finished.stdout);
        expect_output(&comparable_lines(&program, &expected), &finished)?;
        Ok(Completion::Completed)
    })
}

fn comparable_lines(program: &Program, output: &str) -> String {
    let is_unlike = |line: &str| {
        UNLIKE_LINES.iter().any(|(name, start, _)| *name == program.name && line.starts_with(start))
    };
    output.split_inclusive('\n').filter(|line| !is_unlike(line)).collect()
}

fn run_in_swipl(program: &Program, folder: &Path) -> Result<Finished, Failed> {
    let mut swipl = Command::new("swipl");
    swipl.current_dir(folder).env("LC_ALL", "C.UTF-8").args(["-q", "-f", "none"]);
    if !program.has_directive("initialization(main, main)") {
        swipl.args(["-g", "main", "-t", "halt"]);
    }
    Ok(finish(swipl.arg(program.file()))?)
}

fn run_in_gprolog(program: &Program, folder: &Path) -> Result<Finished, Failed> {
    let source = format!(":- include('{}').\n:- initialization(main).\n", program.file());
    fs::write(folder.join("started.pl"), source)?;
    compile_and_run_with_gplc(folder, "started.pl")
}

/// Runs a file that starts its own goal in GNU Prolog.
pub fn compile_and_run_with_gplc(folder: &Path, file: &str) -> Result<Finished, Failed> {
    let mut gplc = Command::new("gplc");
    gplc.args(["--no-top-level", "-o", "reference", file]).current_dir(folder);
    finish(&mut gplc)?.successful()?;
    Ok(finish(Command::new(folder.join("reference")).current_dir(folder))?)
}
