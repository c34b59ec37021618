//! Where an uncaught error came from, and the options for warnings.

use harness::project::{Project, assert_ends, assert_refused};

/// Its world is closed, so its small predicates are inlined and the others are native functions.
const FAULTY: &str = "ratio(A, B, R) :- R is A / B.
mean(L, M) :- length(L, N), ratio(1, N, M), nonvar(M).
size(a, 1).
size(X, N) :- atom_length(X, N).
long(X, N) :- size(X, N), !, N > 1.
long(b, 2).
check(X) :- ( X > 0 -> throw(oops(X)) ; true ), nl.
check(_).
:- initialization((mean([], M), write(M))).
:- initialization((long(f(x), N), write(N))).
:- initialization(setup_call_cleanup(true, check(1), true)).
lost :- flush_output, absent.
:- initialization(lost).
";

const FRAMES: [&str; 6] = [
    "    in ratio/3 at a.pl:1",
    "    called from mean/2 at a.pl:2",
    "    in size/2 at a.pl:4",
    "    called from long/2 at a.pl:5",
    "    in check/1 at a.pl:7",
    "    in lost/0 at a.pl:12",
];

const MODES: [&[&str]; 3] = [&["--interpret"], &["--debug"], &["--debug", "--no-specialize"]];

const WARNED: &str = "main :- write(ran), X = 1.\n";

fn frames(source: &str, mode: &[&str]) -> Vec<String> {
    let finished = Project::new(source).run(&[&["run", "-q", "a.pl"], mode].concat());
    assert_ends(&finished, 2, "");
    let is_frame = |line: &&str| line.starts_with("    in ") || line.starts_with("    called ");
    finished.stderr.lines().filter(is_frame).map(String::from).collect()
}

#[test]
fn an_uncaught_error_names_its_clause_and_its_callers() {
    for mode in MODES {
        assert_eq!(frames(FAULTY, mode), FRAMES, "{mode:?}");
    }
}

#[test]
fn an_error_of_a_table_names_the_tabled_predicate() {
    let source = ":- table route(_, _, min).\ne(a, b).\nroute(A, B, 1-[]) :- e(A, B).\n\
        why(P) :- route(a, b, _-P).\nmain :- why(P), writeln(P).\n";
    for mode in MODES {
        let expected = ["    in route/3 at a.pl:3", "    called from main/0 at a.pl:5"];
        assert_eq!(frames(source, mode), expected, "{mode:?}");
    }
}

#[test]
fn a_hook_that_takes_an_error_takes_its_frames() {
    let source = "message_hook(_, error, _).\nmain :- throw(up).\n";
    assert_eq!(frames(source, MODES[0]), [""; 0]);
}

#[test]
fn denied_warnings_refuse_the_program() {
    let project = Project::without_runtime(WARNED);
    assert_ends(&project.run(&["check", "a.pl"]), 0, "");
    for command in [&["check"][..], &["run", "--interpret"], &["run"], &["translate", "-o", "out"]]
    {
        let finished = project.run(&[command, &["a.pl", "--deny-warnings"]].concat());
        assert_refused(&finished, "error: the variable `X`");
    }
    assert!(!project.path("out").exists());
    project.write("a.pl", "fact.\n");
    assert_ends(&project.run(&["check", "a.pl", "--deny-warnings"]), 0, "");
    assert_refused(&project.run(&["run", "a.pl", "--deny-warnings"]), "has no goal");
}

#[test]
fn json_has_one_line_for_each_message() {
    let project = Project::without_runtime("p :- 'é', 'a\"b'(\n1).\n'é'.\n");
    let expected = concat!(
        r#"{"help":null,"message":"`'a\"b'/1` is not defined","severity":"warning","span":"#,
        r#"{"column":11,"end_column":3,"end_line":2,"file":"a.pl","line":1}}"#,
        "\n"
    );
    let finished = project.run(&["check", "a.pl", "--message-format", "json"]);
    assert_ends(&finished, 0, expected);
    assert_eq!(finished.stderr, "");
    let missing =
        r#"{"help":null,"message":"file `b.pl` does not exist","severity":"error","span":null}"#;
    let finished = project.run(&["check", "b.pl", "--message-format", "json"]);
    assert_ends(&finished, 2, &format!("{missing}\n"));
}
