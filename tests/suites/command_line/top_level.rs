//! The `repl` command, through a pipe.

use harness::Finished;
use harness::project::{Project, assert_ends, finish_with_input};

const SOURCE: &str = "p(1).\np(2).\nq(X) :- p(X), X > 1, !.\n";

fn session(input: &str) -> Finished {
    finish_with_input(&mut Project::new(SOURCE).command(&["repl", "a.pl"]), input)
}

#[test]
fn a_semicolon_asks_for_another_answer() {
    let finished = session("p(X).\n;\np(X).\nq(\n1).\np(X), X < 2.\n;\n");
    assert_ends(&finished, 0, "X = 1 ;\nX = 2.\nX = 1 .\nfalse.\nX = 1 ;\nfalse.\n");
}

#[test]
fn answers_name_their_variables_and_show_residual_goals() {
    let finished = session("X = f(Y, _, 'A'), Z = Y, _H = 1.\ndif(X, a).\nwrite(hi).\n");
    assert_ends(&finished, 0, "X = f(Y, _A, 'A'),\nY = Z.\ndif(X, a).\nhi\ntrue.\n");
}

#[test]
fn an_undefined_answer_shows_what_it_rests_on() {
    assert_ends(&session("X = 1, undefined.\n"), 0, "X = 1,\nundefined.\n");
}

#[test]
fn errors_leave_the_session_and_its_state_alone() {
    let finished = session("assertz(r(1)).\nfoo(.\nnone.\nread(X), r(X).\n1.\nhalt(3).\np(1).\n");
    assert_ends(&finished, 3, "true.\nX = 1.\n");
    assert!(finished.stderr.contains("syntax error") && finished.stderr.contains("none/0"));
}

#[test]
fn the_tracer_shows_four_ports() {
    let finished = session("trace.\nq(X).\nq(X).\ns\nnotrace.\nq(X).\n");
    assert_ends(&finished, 0, "true.\nX = 2.\nX = 2.\ntrue.\nX = 2.\n");
    let ports = finished.stderr.lines().map(|line| match line.trim().split_once("(_") {
        Some((start, _)) => start,
        None => line.trim().trim_end_matches(" ? creep"),
    });
    let expected = "Call: (1) q|Call: (2) p|Exit: (2) p(1)|Call: (2) 1>1|Fail: (2) 1>1|\
        Redo: (2) p(1)|Exit: (2) p(2)|Call: (2) 2>1|Exit: (2) 2>1|Exit: (1) q(2)|\
        Call: (1) q|Exit: (1) q(2)";
    assert_eq!(ports.collect::<Vec<_>>().join("|"), expected);
}
