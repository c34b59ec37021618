//! What `library(persistency)` has recorded outlasts the process, however that ends.

use harness::project::{Project, assert_ends};

const SOURCE: &str = "
    :- use_module(library(persistency)).
    :- persistent note(number:integer).
    change :- forall(between(1, 3, N), assert_note(N)), retract_note(2), shell('kill -9 $PPID').
    show :- findall(N, note(N), Notes), print(Notes).
    attached(Goal) :- db_attach('notes.db', []), call(Goal).
";

#[test]
fn changes_survive_a_kill() {
    let project = Project::new(SOURCE);
    let run = |goal| project.run(&["run", "--interpret", "a.pl", "-g", goal]);
    assert_eq!(run("attached(change), write(survived)").stdout, "");
    assert_ends(&run("attached(show)"), 0, "[1,3]");
}
