//! The collector and the stack limit.

use std::process::Command;

use harness::project::{BOTH_WAYS, Project, assert_ends, assert_refused, finish};

#[test]
fn a_hundred_million_steps_that_make_garbage_fit_in_64_megabytes() {
    let project = Project::new(
        "loop(0, State, State) :- !.
         loop(N, state(_, [Count|_]), Final) :-
             Next is Count + 1, M is N - 1, loop(M, state(f(N, M), [Next, N]), Final).
         main :- loop(100000000, state(none, [0]), Final), write(Final).\n",
    );
    for options in [&["--stack-limit", "32m"][..], &["--no-specialize"]] {
        assert_ends(&project.run(&[&["build", "a.pl", "-o", "loop"], options].concat()), 0, "");
        let finished = finish(&mut Command::new(project.path("loop")));
        assert_ends(&finished, 0, "state(f(1,0),[100000000,1])");
        assert!(finished.peak_memory < 64 << 20, "{options:?}: {} bytes", finished.peak_memory);
    }
}

const ENDLESS: &str = "
    frames(N) :- M is N + 1, frames(M), write(N).
    terms(List) :- terms([x|List]), write(List).
    choices(N) :- M is N + 1, ( choices(M) ; true ).
    survive(Goal) :- catch(Goal, error(resource_error(_), _), write(caught)), nl.
    main :- survive(frames(0)), survive(terms([])), survive(choices(0)), survive(frames(0)),
        numlist(1, 100000, List), sum_list(List, Sum), write(Sum).
";

#[test]
fn a_program_goes_on_after_endless_recursion() {
    let project = Project::new(ENDLESS);
    for way in [&["--interpret"][..], &["--debug"], &["--no-specialize"], &[]] {
        let finished = project.run(&[&["run", "a.pl", "--stack-limit", "32m"], way].concat());
        assert_ends(&finished, 0, "caught\ncaught\ncaught\ncaught\n5000050000");
    }
}

#[test]
fn uncaught_endless_recursion_is_an_error_and_no_crash() {
    let project = Project::new(ENDLESS);
    for way in BOTH_WAYS {
        let finished =
            project.run(&["run", way, "a.pl", "-g", "frames(0)", "--stack-limit", "32m"]);
        assert_refused(&finished, "limit");
    }
}

#[test]
fn a_directive_or_a_goal_raises_the_stack_limit() {
    let list = "list :- catch((numlist(1, 300000, L), length(L, N), write(N)), _, write(full)).\n";
    let raise = "set_prolog_flag(stack_limit, 100_000_000)";
    for source in [
        format!("{list}:- list.\n:- {raise}.\nmain :- list.\n"),
        format!("{list}main :- list, {raise}, list.\n"),
        format!("{list}main :- list, set_prolog_stack(global, limit(10 ** 8)), list.\n"),
    ] {
        let finished =
            Project::new(&source).run(&["run", "a.pl", "--interpret", "--stack-limit=2m"]);
        assert_ends(&finished, 0, "full300000");
    }
}
