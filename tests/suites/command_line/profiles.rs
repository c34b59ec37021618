//! Recording a profile, and translating by it.

use harness::project::{BOTH_WAYS, Project, assert_ends, assert_refused};

/// The text alone suggests that `side/2` gets a key, but it gets a variable.
const SOURCE: &str = "side(left, 1).\nside(right, 2).\n\
    count(0, _) :- !.\ncount(N, Key) :- side(Key, _), !, M is N - 1, count(M, _).\n\
    unused(_).\nmain :- count(3, _), msort([b, a], L), last(L, X), write(X).\n";

/// What release 1 of the format has for that. It must stay readable, and keep fitting.
const STORED: &str = include_str!("profiles/version1.txt");

fn recorded() -> Project {
    let project = Project::new(SOURCE);
    assert_ends(&project.run(&["run", "a.pl", "--record-profile", "p"]), 0, "b");
    project
}

/// What every mode says about the profile `p`, after giving the right answer.
fn warning(project: &Project) -> String {
    let run = |way| project.run(&["run", "-q", way, "a.pl", "--use-profile", "p"]);
    let [interpreted, compiled] = BOTH_WAYS.map(run);
    assert_ends(&interpreted, 0, "b");
    assert_ends(&compiled, 0, "b");
    assert_eq!(compiled.stderr, interpreted.stderr);
    compiled.stderr
}

#[test]
fn a_profile_has_the_calls_and_their_arguments() {
    let project = recorded();
    let own = |text: &str| -> Vec<String> {
        text.lines().filter(|line| line.contains(" user:")).map(str::to_owned).collect()
    };
    assert_eq!(own(&project.read("p")), own(STORED));
    assert!(project.read("p").contains("1 lists:last/2 0 "), "{}", project.read("p"));
    assert_ends(&project.run(&["run", "--interpret", "a.pl", "--record-profile", "q"]), 0, "b");
    assert_eq!(project.read("q"), project.read("p"));
}

#[test]
fn a_profile_is_written_however_the_program_ends() {
    for (goal, status) in [("halt(3)", 3), ("fail", 1), ("throw(up)", 2)] {
        let project = Project::without_runtime(&format!("p.\nmain :- p, {goal}.\n"));
        assert_ends(&project.run(&["run", "a.pl", "--record-profile", "p"]), status, "");
        assert!(project.read("p").contains("1 user:p/0 "), "{goal}");
    }
}

#[test]
fn recording_replaces_only_a_profile() {
    let project = recorded();
    assert_ends(&project.run(&["run", "a.pl", "--record-profile", "p"]), 0, "b");
    assert_refused(&project.run(&["run", "a.pl", "--record-profile", "a.pl"]), "is no profile");
    assert_eq!(project.read("a.pl"), SOURCE);
}

#[test]
fn a_profile_still_fits_a_program_that_has_grown_or_moved() {
    let project = Project::new(&format!("% A remark.\nnew(_).\n{SOURCE}"));
    project.write("p", STORED);
    assert_eq!(warning(&project), "");
    project.write("b.pl", &SOURCE.replace("unused(_).\n", "unused(_).\nunused(1).\n"));
    let finished = project.run(&["check", "b.pl", "--use-profile", "p"]);
    assert_ends(&finished, 0, "");
    assert_eq!(finished.stderr, "");
}

#[test]
fn a_stale_foreign_or_damaged_profile_only_gets_a_warning() {
    let project = Project::new(SOURCE);
    for (text, fault) in [
        (STORED.replace("user:unused", "user:gone"), "is stale: `gone/1` has changed or gone"),
        (STORED.replace("user:", "other:"), "is not of this program"),
        (STORED.replace("end\n", ""), "is cut short"),
        (STORED.replace("user:side/2", "user:side/9"), "is damaged on line"),
        (STORED.replace("profile 1", "profile 7"), "has version 7"),
        ("\0\u{1}".to_owned(), "does not start with"),
    ] {
        project.write("p", &text);
        let warning = warning(&project);
        assert!(warning.contains(&format!("warning: the profile `p` {fault}")), "{warning}");
    }
    assert_refused(&project.run(&["check", "a.pl", "--use-profile", "absent"]), "cannot be read");
}

#[test]
fn a_profile_that_lies_changes_no_answer() {
    let project = Project::new(SOURCE);
    project.write("p", &STORED.replace("var", "float").replace("integer", "var"));
    assert_eq!(warning(&project), "");
}

#[test]
fn explain_says_where_the_calls_go_and_which_forecasts_fail() {
    let source = "kind(a, 1).\nkind(b, 2).\n:- mode(kind(+, -)).\n\
        main :- term_to_atom(K, '_'), kind(K, N), kind(K, _), write(N).\n";
    let project = Project::without_runtime(source);
    assert_ends(&project.run(&["run", "a.pl", "--record-profile", "p"]), 0, "1");
    let text = project.run(&["explain", "a.pl", "--use-profile", "p"]).stdout;
    assert!(text.lines().nth(1).is_some_and(|line| line.contains("66.7%  kind/2")), "{text}");
    assert!(text.contains("kind/2: the forecast"), "{text}");
    assert!(text.contains("for argument 1 fails: it was var|ground"), "{text}");
}
