//! The programs print what the tutorial shows.

use std::process::Command;

const FIRST: &str = "\
compilers requires algorithms
compilers requires automata
";

const FINISHED: &str = "\
programming: passed
databases: open
compilers: first take algorithms, automata, logic
";

#[test]
fn both_programs_print_what_the_tutorial_shows() {
    let programs = [env!("CARGO_BIN_EXE_first_step"), env!("CARGO_BIN_EXE_example-tutorial")];
    let outputs = programs.map(|program| Command::new(program).output().unwrap());
    assert!(outputs.iter().all(|output| output.status.success()));
    assert_eq!(outputs.map(|output| String::from_utf8(output.stdout).unwrap()), [FIRST, FINISHED]);
}
