//! Goals, arguments, standard streams and exit statuses.

use harness::project::{BOTH_WAYS, Project, assert_ends, assert_refused, finish_with_input};

use crate::HELLO;

#[test]
fn the_exit_status_tells_how_the_goal_ended() {
    let project = Project::new("main :- write(before), read(Goal), call(Goal).\n");
    for way in BOTH_WAYS {
        for (goal, status) in [
            ("true.", 0),
            ("fail.", 1),
            ("throw(oops).", 2),
            ("halt.", 0),
            ("halt(7).", 7),
            ("catch(halt(3), _, true).", 3),
        ] {
            let finished = finish_with_input(&mut project.command(&["run", way, "a.pl"]), goal);
            assert_ends(&finished, status, "before");
        }
    }
}

#[test]
fn an_uncaught_error_is_explained() {
    let project = Project::new("main :- atom_length(f(x), _).\n");
    for way in BOTH_WAYS {
        let finished = project.run(&["run", way, "a.pl"]);
        assert_refused(&finished, "f(x)");
        assert!(finished.stderr.to_lowercase().contains("type error"), "{}", finished.stderr);
    }
}

#[test]
fn the_goal_is_the_option_else_the_initialization_else_main() {
    let project = Project::new(HELLO);
    project.write("own.pl", ":- initialization(start, main).\nstart :- write(own).\n");
    project.write("early.pl", ":- initialization(write(early)).\n");
    for way in BOTH_WAYS {
        assert_ends(&project.run(&["run", way, "a.pl"]), 0, "hello\n");
        assert_ends(&project.run(&["run", way, "a.pl", "own.pl"]), 0, "own");
        assert_ends(&project.run(&["run", way, "a.pl", "early.pl"]), 0, "early");
        assert_ends(&project.run(&["run", way, "own.pl", "-g", "X = given, write(X)"]), 0, "given");
    }
}

#[test]
fn arguments_after_the_dashes_belong_to_the_program() {
    let project = Project::new(
        "main :- current_prolog_flag(argv, All), append(_, [A, B], All), writeq(A+B).\n",
    );
    for way in BOTH_WAYS {
        assert_ends(
            &project.run(&["run", way, "a.pl", "--", "--help", "é b"]),
            0,
            "'--help'+'é b'",
        );
    }
}

#[test]
fn the_dialect_decides_what_double_quotes_are() {
    let project = Project::new("main :- writeq(\"ab\").\n");
    for way in BOTH_WAYS {
        assert_ends(&project.run(&["run", way, "a.pl"]), 0, "\"ab\"");
        assert_ends(&project.run(&["run", way, "a.pl", "--dialect", "iso"]), 0, "[97,98]");
    }
}

#[test]
fn a_refused_source_runs_nothing() {
    let project = Project::new("main :- write(ran).\nbroken(.\nalso broken.\n");
    for way in BOTH_WAYS {
        let finished = project.run(&["run", way, "a.pl"]);
        assert_refused(&finished, "--> a.pl:2:");
        assert_refused(&finished, "--> a.pl:3:");
        assert_refused(&project.run(&["run", way, "missing.pl"]), "missing.pl");
    }
}

#[test]
fn a_directive_acts_once_and_only_when_the_program_runs() {
    let project = Project::new(":- write(directive).\nmain :- write(' main').\n");
    assert_ends(&project.run(&["check", "a.pl"]), 0, "");
    for way in BOTH_WAYS {
        assert_ends(&project.run(&["run", way, "a.pl"]), 0, "directive main");
    }
}

#[test]
fn bad_options_are_refused() {
    let project = Project::new(HELLO);
    assert_refused(&project.run(&["run"]), "FILE");
    assert_refused(&project.run(&["run", "a.pl", "--stack-limit", "lots"]), "such as 64m");
    assert_refused(&project.run(&["run", "a.pl", "--dialect", "yap"]), "swi, iso");
}
