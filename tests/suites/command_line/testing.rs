//! The `test` command and `library(plunit)`.

use harness::project::{BOTH_WAYS, Project, assert_ends, assert_refused};

const SUBJECT: &str = ":- module(a, []).\ndouble(X, Y) :- Y is 2 * X.\n";

const PASSING: &str = "\
:- begin_tests(double, [setup(write('<')), cleanup(write('>'))]).
:- dynamic seen/1.
test(plain) :- double(1, 2).
test(compared, Y == 4) :- double(2, Y).
test(condition, true((Y > 5, Y < 7))) :- double(3, Y).
test(fails, fail) :- double(1, 3).
test(error, error(type_error(evaluable, a/0))) :- double(a, _).
test(throws, throws(ball(_))) :- throw(ball(1)).
test(all, all(Y == [4, 2])) :- member(X, [2, 1]), double(X, Y).
test(set, set(X == [a, b])) :- member(X, [b, a, b]).
test(each, [forall(member(X-Z, [1-2, 5-10])), Y =:= Z]) :- double(X, Y).
test(nondet, nondet) :- member(_, [1, 2]).
test(fixture, [setup(assertz(seen(1))), cleanup(retractall(seen(_)))]) :- seen(1).
test(cleaned, fail) :- seen(_).
test(blocked, blocked(later)) :- halt(9).
test(skipped, condition(fail)) :- halt(9).
test(known, fixme(later)) :- fail.
test(arguments, Words == [one]) :- current_prolog_flag(argv, Words).
:- end_tests(double).
";

const FAILING: &str = "\
:- begin_tests(u).
test(fails) :- fail.
test(wrong, X == 2) :- X = 1.
test(succeeds, fail).
test(silent, throws(x)).
test(other, throws(x)) :- throw(y).
test(raises) :- atom_length(_, _).
test(order, all(X == [1, 2])) :- member(X, [2, 1]).
test(setup, setup(fail)).
test(option, colour(red)).
test(slow, timeout(0.05)) :- repeat, fail.
test(choice) :- member(_, [1, 2]).
:- end_tests(u).
";

#[test]
fn a_plt_file_tests_the_private_predicates_of_its_module() {
    let project = Project::new(SUBJECT);
    project.write("a.plt", PASSING);
    for (way, file) in BOTH_WAYS.into_iter().zip(["a.plt", "a.pl"]) {
        let finished = project.run(&["test", way, "-q", file, "--", "one"]);
        assert_ends(&finished, 0, "<>");
        let summary = "14 passed, 0 failed, 1 blocked, 1 skipped, 1 fixme\n";
        assert!(finished.stderr.ends_with(summary), "{}", finished.stderr);
    }
}

#[test]
fn each_failure_is_reported_with_its_place() {
    let project = Project::new(FAILING);
    for way in BOTH_WAYS {
        let finished = project.run(&["test", way, "a.pl"]);
        assert_ends(&finished, 1, "");
        for line in 2..=11 {
            let place = format!("error: a.pl:{line}: test u:");
            assert!(finished.stderr.contains(&place), "{}", finished.stderr);
        }
        assert!(finished.stderr.contains("expected: 2\n       got: 1"));
        assert!(
            finished.stderr.contains("warning: a.pl:12: test u:choice succeeded with a choice")
        );
        assert!(finished.stderr.ends_with("1 passed, 10 failed\n"));
    }
}

#[test]
fn no_tests_and_an_early_halt_do_not_pass() {
    for source in [SUBJECT, ":- halt.", ":- begin_tests(u).\ntest(t) :- halt.\n:- end_tests(u)."] {
        assert_ends(&Project::new(source).run(&["test", "--interpret", "a.pl"]), 1, "");
    }
}

#[test]
fn units_must_be_closed_by_their_own_name() {
    for (source, cause) in [
        (":- begin_tests(u).", "without an `end_tests`"),
        (":- begin_tests(u).\n:- end_tests(v).", "is called `u`"),
        (":- end_tests(u).", "closes nothing"),
    ] {
        assert_refused(&Project::new(source).run(&["test", "--interpret", "a.pl"]), cause);
    }
}

#[test]
fn a_program_has_its_units_only_if_it_runs_them() {
    let unit = ":- begin_tests(u).\n:- write(loaded).\ntest(t) :- write(ran).\n:- end_tests(u).\n";
    for (main, printed) in [("main.", ""), ("main :- run_tests(u:t).", "loadedran")] {
        let project = Project::new(&format!("{unit}{main}\n"));
        assert_ends(&project.run(&["run", "--interpret", "a.pl"]), 0, printed);
    }
}

#[test]
fn the_help_offers_no_goal() {
    let offers_goal =
        |command| Project::new("").run(&[command, "--help"]).stdout.contains("--goal");
    assert_eq!(["run", "test"].map(offers_goal), [true, false]);
}
