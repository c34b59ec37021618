//! What is compiled of a program, and what an executable carries of the runtime.

use std::fmt::Write;

use harness::project::{BOTH_WAYS, Project, assert_ends, assert_refused};

use crate::HELLO;

/// Whether the crate of a program has only some of the built-ins.
fn is_closed(source: &str) -> bool {
    let project = Project::without_runtime(source);
    assert_ends(&project.run(&["translate", "a.pl", "-o", "out"]), 0, "");
    project.read("out/src/program/mod.rs").contains("Support::only")
}

fn explanation(source: &str, predicate: &str) -> String {
    Project::without_runtime(source).run(&["explain", "a.pl", predicate]).stdout
}

/// The paragraph on one predicate in what `explain` prints.
fn about<'a>(text: &'a str, predicate: &str) -> &'a str {
    text.split("\n\n").find(|it| it.starts_with(predicate)).unwrap_or_default()
}

#[test]
fn a_program_whose_goals_are_known_leaves_out_the_other_built_ins() {
    for source in [
        HELLO,
        "main :- findall(X, member(X, [1, 2]), L), maplist(succ, L, M), format('~w~n', [M]).",
        ":- dynamic n/1.\nmain :- assertz(n(1)), catch(forall(retract(n(X)), write(X)), _, true).",
    ] {
        assert!(is_closed(source), "{source}");
    }
}

#[test]
fn a_program_that_may_run_any_goal_has_every_built_in() {
    for source in [
        "main :- read(G), call(G).",
        "main :- read(G), catch(G, _, true).",
        "main :- read(C), assertz(C), p.\n:- dynamic p/0.",
        "main :- read(B), assertz((p :- B)), p.\n:- dynamic p/0.",
        "main :- read(G), format('~@', [G]).",
        "main :- read(F), format(F, [nl]).",
        "main :- read(O), write_term(a, [O]).",
        "main :- write_term(a, [portray_goal = p]).\np(_, _).",
        "main :- format('~W', [a, [portray_goal(p)]]).\np(_, _).",
        "main :- read(M), call(M:append([a], [b]), _).",
        "main :- read(P), current_predicate(P).",
        "main :- read(P), dynamic(P).",
        "main :- freeze(X, nl), X = 1.",
        "message_hook(_, _, _) :- nl.\nmain :- throw(up).",
    ] {
        assert!(!is_closed(source), "{source}");
    }
}

#[test]
fn a_closed_program_reports_and_writes_as_any_other() {
    let source = ":- atom_length(_, _).\n:- fail.\n\
        main :- write(-123456789012345678901234567890 - 1r3), catch(dynamic(open/4), error(E, _), write(E)), absent.\n";
    assert!(is_closed(source));
    let project = Project::new(source);
    let [interpreted, compiled] = BOTH_WAYS.map(|way| project.run(&["run", "-q", way, "a.pl"]));
    assert_ends(&compiled, 2, &interpreted.stdout);
    assert_eq!(compiled.stderr, interpreted.stderr);
    assert!(compiled.stderr.contains("error: a.pl:1: atom_length/2"), "{}", compiled.stderr);
}

#[test]
fn a_directive_has_a_predicate_interpreted_or_compiled() {
    let facts: String = (0..300).map(|number| format!("n({number}).\n")).collect();
    let source =
        format!("{facts}twice(X, Y) :- Y is 2 * X.\nmain :- n(299), twice(4, Y), write(Y).\n");
    assert!(explanation(&source, "n/1").contains("add `:- prolog2rs(compile, n/1).`"));

    let source =
        format!(":- prolog2rs(compile, n/1).\n:- prolog2rs(interpret, [twice/2]).\n{source}");
    assert!(explanation(&source, "n/1").contains("native"));
    assert!(explanation(&source, "twice/2").contains("interpreted, as a directive asks"));
    assert_ends(&Project::new(&source).run(&["run", "-q", "--debug", "a.pl"]), 0, "8");
}

#[test]
fn a_directive_that_cannot_be_followed_is_reported() {
    let check = |directive| {
        Project::without_runtime(&format!("{directive}\n{HELLO}")).run(&["check", "a.pl"])
    };
    assert_refused(&check(":- prolog2rs(hurry, main/0)."), "write `compile` or `interpret`");
    let warning = check(":- prolog2rs(compile, mian/0).").stderr;
    assert!(warning.contains("`mian/0` is not a static predicate"), "{warning}");
}

#[test]
fn the_budget_of_a_large_program_goes_to_its_loops() {
    let mut source =
        "count(0) :- !.\ncount(N) :- M is N - 1, count(M).\np0(_) :- count(9).\n".to_owned();
    for number in 1..1400 {
        let row = "X, ".repeat(40);
        _ = writeln!(source, "p{number}(X) :- write(f({row}a)), p{}(X), nl.", number - 1);
    }
    source += "main :- p1399(x).\n";
    let text = Project::without_runtime(&source).run(&["explain", "a.pl"]).stdout;
    assert!(about(&text, "count/1").contains("native"), "{}", about(&text, "count/1"));
    assert!(about(&text, "p700/1").contains("; compact"), "{}", about(&text, "p700/1"));
    assert!(
        about(&text, "p1399/1").contains("the program is large"),
        "{}",
        about(&text, "p1399/1")
    );
}

#[test]
fn a_table_of_facts_is_data_unless_a_lookup_has_one_answer() {
    let facts: String =
        (0..20).map(|number| format!("square({number}, {}).\n", number * number)).collect();
    let source = format!(
        "{facts}root(Y, X) :- square(X, Y).\n\
        main :- square(7, Y), catch(root(Y, X), _, true), bagof(Z, V^square(Z, V), [First|_]), write(X-First).\n"
    );
    let text = explanation(&source, "square/2");
    assert!(
        text.contains("(+integer, -integer): native") && text.contains("a table of facts"),
        "{text}"
    );
    assert_ends(&Project::new(&source).run(&["run", "-q", "--debug", "a.pl"]), 0, "7-0");
}

#[test]
fn deeply_nested_branches_are_interpreted() {
    let body = format!("{}true{}", "(X > 1 -> ".repeat(400), " ; true)".repeat(400));
    let text = explanation(&format!("p(X) :- {body}.\nmain :- p(2).\n"), "p/1");
    assert!(text.contains("too large a clause"), "{text}");
}

#[test]
fn a_predicate_that_gives_too_much_code_is_interpreted() {
    let mut source = "main :- findall(Z, r(k5, 9, Z), Zs), count(9), write(Zs).\n".to_owned();
    source += "count(0) :- !.\ncount(N) :- M is N - 1, count(M).\n";
    for number in 0..95 {
        _ = writeln!(source, "r(k{number}, Y, Z) :- Y > {number}, Z is Y * {number}.");
        _ = writeln!(source, "r(X, Y, Z) :- Y =:= {number}, atom(X), Z = f(X, {number}).");
    }
    let text = Project::without_runtime(&source).run(&["explain", "a.pl"]).stdout;
    assert!(about(&text, "r/3").contains("too long to build"), "{}", about(&text, "r/3"));
    assert!(about(&text, "count/1").contains("native"), "{}", about(&text, "count/1"));
}

#[test]
fn a_chain_that_the_analysis_gives_up_on_leaves_other_loops_native() {
    let mut source =
        ":- dynamic d/1.\nmain :- count(9), p120(_).\np0(X) :- var(X), d(X).\n".to_owned();
    source += "count(0) :- !.\ncount(N) :- M is N - 1, count(M).\n";
    for number in 1..=120 {
        _ = writeln!(source, "p{number}(X) :- nonvar(a), p{}(X), !.", number - 1);
    }
    let text = Project::without_runtime(&source).run(&["explain", "a.pl"]).stdout;
    assert!(about(&text, "p120/1").contains("blocks"), "{}", about(&text, "p120/1"));
    assert!(about(&text, "count/1").contains("native"), "{}", about(&text, "count/1"));
}
