//! `explain` and `run --profile`.

use harness::project::{Project, assert_ends, assert_refused};

const SOURCE: &str = "\
size([], 0).
size([_|T], N) :- size(T, M), N is M + 1.
colour(red).
colour(green).
main :- size([a, b], N), colour(C), write(N-C).
";

#[test]
fn a_native_predicate_shows_what_was_inferred() {
    let finished = Project::new(SOURCE).run(&["explain", "a.pl", "size/2"]);
    let expected = "size/2 at a.pl:1\n    (+ground, -integer): native, leaves no choice point\n\n";
    assert_ends(&finished, 0, expected);
}

#[test]
fn a_predicate_in_blocks_shows_what_prevents_more() {
    let text = Project::new(SOURCE).run(&["explain", "a.pl"]).stdout;
    for reason in [
        "the clause on line 3 can succeed while the one on line 4 still applies",
        "the clause on line 5 calls colour/1",
    ] {
        assert!(text.contains(reason), "no `{reason}` in: {text}");
    }
}

#[test]
fn the_code_is_shown_on_request() {
    let text = Project::new(SOURCE).run(&["explain", "--wam", "--rust", "a.pl", "size"]).stdout;
    assert!(text.contains("int_add(") && text.contains("-> Option<i64>"), "{text}");
}

#[test]
fn an_unknown_predicate_is_refused() {
    assert_refused(&Project::new(SOURCE).run(&["explain", "a.pl", "size/3"]), "`size/3`");
}

#[test]
fn a_profile_counts_every_call() {
    let finished = Project::new(SOURCE).run(&["run", "--debug", "--quiet", "--profile", "a.pl"]);
    assert_ends(&finished, 0, "2-red");
    let rows =
        finished.stderr.lines().skip(1).map(|row| row.split_whitespace().collect::<Vec<_>>());
    let expected = [["3", "60.0%", "size/2"], ["1", "20.0%", "colour/1"], ["1", "20.0%", "main/0"]];
    assert_eq!(rows.collect::<Vec<_>>(), expected);
}

#[test]
fn a_copy_with_other_arguments_gives_its_arity() {
    let source = "\
each([], _).
each([X|T], G) :- call(G, X), each(T, G).
main :- each([a, b], write).
";
    let text = Project::new(source).run(&["explain", "a.pl", "each/2"]).stdout;
    assert!(text.contains("; its arity is 1 in place of 2"), "{text}");
}

#[test]
fn each_directive_is_told_of_and_hooks_leave_the_world_closed() {
    let source = "\
:- Goal =.. [assertz, f(1)], Goal.
:- current_prolog_flag(argv, Words), write(Words).
term_expansion(t(X), u(Y)) :- Goal =.. [succ, X, Y], Goal.
t(1).
main :- forall(f(X), (u(Y), write(X-Y))).
";
    let text = Project::without_runtime(source).run(&["explain", "a.pl"]).stdout;
    let timings = "\
goal at a.pl:1
    runs once, during translation: it touches nothing outside the program

goal at a.pl:2
    runs at each start: it reads the arguments

";
    assert!(text.ends_with(timings), "{text}");
}
