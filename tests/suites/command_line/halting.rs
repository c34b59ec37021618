//! `at_halt/1`, `cancel_halt/1`, and the flags `on_error` and `on_warning`.

use harness::project::{BOTH_WAYS, Project, assert_ends, finish_with_input};

const CASES: &str = "
    :- at_halt(write(' 1')).
    :- at_halt(write(2)).
    :- dynamic user:message_hook/3.
    say(Kind) :- print_message(Kind, format(said, [])).
    case(order) :- at_halt(write(a)), at_halt(write(b)).
    case(broken_hooks) :- at_halt(write(a)), at_halt(fail), at_halt(throw(x)), halt(0).
    case(halt_in_hook) :- at_halt(( halt(3) -> write(yes) ; write(no) )), halt(4).
    case(hook_in_hook) :- at_halt(( write(a), at_halt(write(b)) )), halt.
    case(failed) :- at_halt(write(a)), fail.
    case(raised) :- at_halt(write(a)), throw(x).
    case(captured) :- at_halt(write(a)), with_output_to(string(_), halt(5)).
    case(cancelled) :-
        flag(unsaved, _, 1),
        at_halt(write(a)),
        at_halt(( flag(unsaved, 1, 0) -> cancel_halt(unsaved) ; write(b) )),
        at_halt(write(c)),
        numlist(1, 3, Kept),
        ( halt(3) ; garbage_collect, write(Kept), halt(4) ).
    case(always_cancelled) :- at_halt(cancel_halt(no)), between(1, 20, N), write(N), halt(3).
    case(cancelled_at_the_end) :- at_halt(cancel_halt(no)).
    case(outside_a_hook) :- catch(cancel_halt(no), Ball, write(Ball)).
    case(printed) :- say(error), say(warning), say(warning),
        statistics(errors, Errors), statistics(warnings, Warnings), write(Errors-Warnings).
    case(error_halts) :- set_prolog_flag(on_error, halt), say(warning), write(a), say(error), write(b).
    case(warning_halts) :- set_prolog_flag(on_warning, halt), say(error), write(a), say(warning), write(b).
    case(error_status) :- say(error), set_prolog_flag(on_error, status), write(a).
    case(warning_status) :- set_prolog_flag(on_warning, status), say(warning), halt.
    case(named_status) :- set_prolog_flag(on_error, status), say(error), halt(0).
    case(hooked) :-
        assertz(user:message_hook(_, error, _)), set_prolog_flag(on_error, halt), say(error), write(a).
    case(consulted) :- set_prolog_flag(on_error, halt), atom_concat(bro, ken, File), consult(File), write(b).
    main :- current_prolog_flag(argv, Words), last(Words, Name), case(Name).
";

#[test]
fn hooks_and_flags_decide_the_output_and_the_status() {
    let project = Project::new(CASES);
    project.write("broken.pl", ":- write(a).\nno clause.\n:- write(too_far).\n");
    for way in BOTH_WAYS {
        for (case, status, output, message) in [
            ("order", 0, "ba", ""),
            ("broken_hooks", 0, "a", "at_halt goal failed"),
            ("halt_in_hook", 4, "no", ""),
            ("hook_in_hook", 0, "a", ""),
            ("failed", 1, "a", "goal failed"),
            ("raised", 2, "a", "error"),
            ("captured", 5, "a", ""),
            ("cancelled", 4, "c[1,2,3]ba", "halt cancelled: unsaved"),
            ("always_cancelled", 3, "12345678910", "halt cancelled: no"),
            ("cancelled_at_the_end", 0, "", "halt cancelled: no"),
            ("outside_a_hook", 0, "cancel_halt(no)", ""),
            ("printed", 0, "1-2", "said"),
            ("error_halts", 1, "a", "error: said"),
            ("warning_halts", 1, "a", "warning: said"),
            ("error_status", 1, "a", "ending with status 1"),
            ("warning_status", 1, "", "ending with status 1"),
            ("named_status", 0, "", "said"),
            ("hooked", 0, "a", ""),
            ("consulted", 1, "a", "syntax error"),
        ] {
            let finished = project.run(&["run", way, "a.pl", "--", case]);
            println!("{way} {case}");
            assert_ends(&finished, status, &format!("{output} 12"));
            assert!(finished.stderr.contains(message), "{}", finished.stderr);
        }
    }
}

#[test]
fn the_flags_cover_directives_and_warnings_about_the_source() {
    for (source, output) in [
        (":- set_prolog_flag(on_warning, status).\n:- fail.\nmain :- write(a).\n", "a"),
        (":- set_prolog_flag(on_error, halt).\n:- throw(x).\nmain :- write(a).\n", ""),
        (":- set_prolog_flag(on_warning, halt).\n:- write(a).\nmain :- write(Once).\n", "a"),
    ] {
        let project = Project::new(source);
        for way in BOTH_WAYS {
            assert_ends(&project.run(&["run", way, "a.pl"]), 1, output);
        }
    }
}

#[test]
fn the_top_level_runs_hooks_too() {
    let project = Project::without_runtime(
        ":- at_halt(( flag(asked, 0, 1) -> cancel_halt(first) ; write(bye) )).\n",
    );
    for (input, status, output) in [("halt(3).\nhalt(4).\n", 4, "false.\nbye"), ("", 0, "bye")] {
        let finished = finish_with_input(&mut project.command(&["repl", "a.pl"]), input);
        assert_ends(&finished, status, output);
    }
}
