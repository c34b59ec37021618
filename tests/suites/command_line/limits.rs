//! What is past a limit is refused with its cause and place, also where memory is short.

use std::fs::File;

use harness::project::{Project, assert_ends, assert_refused, finish};
use harness::{Finished, Resource, restrict};

fn in_little_memory(project: &Project, megabytes: u64, arguments: &[&str]) -> Finished {
    finish(restrict(&mut project.command(arguments), Resource::AddressSpace, megabytes << 20))
}

fn check(source: &str) -> Finished {
    in_little_memory(&Project::without_runtime(source), 1000, &["check", "a.pl"])
}

fn nested(opener: &str, inner: &str, closer: &str, depth: usize) -> String {
    [&opener.repeat(depth), inner, &closer.repeat(depth)].concat()
}

#[test]
fn a_source_past_a_limit_is_refused_at_its_place() {
    let deep_type = nested("list(", "int", ")", 100_000);
    for (second_line, cause) in [
        (format!("p({}).", "(".repeat(4_000_001)), "nested more than 4000000 deep"),
        (format!("p({}).", "9".repeat(10_000_001)), "more than 10000000 digits"),
        (format!("p({}a).", "a,".repeat(1024)), "at most 1024 arguments"),
        (format!(":- pred fine(+{deep_type})."), "at most 50000 subterms"),
    ] {
        let finished = check(&format!("fine(_).\n{second_line}\n"));
        assert_refused(&finished, cause);
        assert_refused(&finished, "a.pl:2:");
        assert!(finished.stderr.len() < 1000, "{cause}: {} bytes", finished.stderr.len());
    }
}

#[test]
fn a_source_that_is_too_large_or_never_ends_is_refused() {
    let project = Project::without_runtime("");
    File::create(project.path("a.pl")).unwrap().set_len(100 << 30).unwrap();
    for file in ["a.pl", "/dev/zero"] {
        let finished = in_little_memory(&project, 2000, &["check", file]);
        assert_refused(&finished, "at most 256 MB");
        assert_refused(&finished, file);
    }
}

#[test]
fn deep_terms_in_a_source_are_translated() {
    let depth = 30_000;
    let source = [
        format!("fact({}).", nested("f(", "x", ")", depth)),
        format!("goal :- {}.", nested("(", "true", ", true)", depth)),
        format!("sum(X) :- X is {}.", nested("1+", "1", "", depth)),
        format!("words --> {}.", nested("([x] ; ", "[y]", ")", depth)),
        format!(":- ground({}).", nested("[", "", "]", depth)),
        format!(":- pred fact(+{}).", nested("list(", "int", ")", depth)),
        format!(":- regtype pairs/1.\npairs(p({})).", nested("_-", "_", "", 20_000)),
    ];
    assert_ends(&check(&source.join("\n")), 0, "");
}

#[test]
fn only_the_first_of_very_many_mistakes_are_shown() {
    let finished = check(&"a b. ".repeat(20_000));
    assert_refused(&finished, "only the first 500 of 20000 errors are shown");
    assert_refused(&finished, "a.pl:1:2498");
}

const GREEDY: &str = "
    doubled(Join, Text) :- call(Join, Text, Text, Longer), doubled(Join, Longer).
    shared(0, x) :- !.
    shared(N, f(T, T)) :- M is N - 1, shared(M, T).
    :- table natural/1.
    natural(0).
    natural(N) :- natural(M), N is M + 1.
    long_name(Name) :- between(1, inf, N), format(atom(Name), '~d~`xt~20000|', [N]).
    refusal(Goal) :- catch(Goal, error(resource_error(Resource), _), true), write(Resource).
";

#[test]
fn a_goal_that_would_exhaust_the_host_raises_a_resource_error() {
    let project = Project::without_runtime(GREEDY);
    for (goal, resource) in [
        ("_ is 10**(10**10)", "integer_size"),
        ("_ is 1 << (1 << 40)", "integer_size"),
        ("length(_, 10000000000)", "stack_limit"),
        ("functor(_, f, 100000000)", "stack_limit"),
        ("numlist(1, 10000000000, L), write(L)", "stack_limit"),
        ("format('~*c', [10000000000, 0'x])", "stack_limit"),
        ("format('~t~*|', [10000000000])", "stack_limit"),
        ("format('~1000000000f', [1.5])", "stack_limit"),
        ("with_output_to(string(_), tab(100000000000))", "stack_limit"),
        ("doubled(atom_concat, a)", "stack_limit"),
        ("doubled(string_concat, a)", "stack_limit"),
        ("findall(x, repeat, _)", "stack_limit"),
        ("shared(60, T), assertz(kept(T))", "stack_limit"),
        ("shared(60, T), term_to_atom(T, _)", "stack_limit"),
        ("natural(_), fail", "stack_limit"),
        ("open('/dev/zero', read, In), read(In, _)", "stack_limit"),
        ("between(1, inf, N), assertz(kept(N, N)), kept(_, N), fail", "memory"),
        ("between(1, inf, N), recordz(key, N), fail", "memory"),
        ("between(1, inf, N), flag(N, _, 1), fail", "memory"),
        ("between(1, inf, N), atom_concat(m, N, Module), Module:atom(a), fail", "memory"),
        ("between(1, inf, N), atom_concat(o, N, Name), op(200, xfx, Name), fail", "memory"),
        ("long_name(Name), create_prolog_flag(Name, a, []), fail", "memory"),
        ("numlist(1, 999, L), repeat, gensym(f, Name), set_prolog_flag(Name, L), fail", "memory"),
        ("long_name(Name), setenv(Name, a), fail", "memory"),
        ("long_name(Name), unsetenv(Name), fail", "memory"),
        ("long_name(Name), set_stream(user_input, alias(Name)), fail", "memory"),
        ("repeat, at_halt(true), fail", "memory"),
        ("repeat, tmp_file(name, _), fail", "memory"),
        ("repeat, open_string(text, _), fail", "memory"),
    ] {
        let arguments = ["run", "--interpret", "a.pl", "-g", &format!("refusal(({goal}))")];
        let finished = in_little_memory(&project, 400, &arguments);
        assert_eq!(finished.stdout, resource, "{goal}: {}", finished.complaint());
    }
}

#[test]
fn an_uncaught_resource_error_names_the_limit() {
    let project = Project::without_runtime("");
    for (goal, cause) in [
        ("_ is 7 ** (10 ** 9)", "an integer may have at most"),
        ("repeat, assertz(kept), fail", "exceed their limit of 34 MB"),
    ] {
        let arguments = ["run", "--interpret", "a.pl", "-g", goal];
        assert_refused(&in_little_memory(&project, 400, &arguments), cause);
    }
}

#[test]
fn a_translation_that_runs_out_of_memory_says_so() {
    let row = format!("p([{}X]).\n", "X,".repeat(20_000));
    let project = Project::without_runtime(&row.repeat(400));
    for (megabytes, cause) in
        [(100, "cannot reserve memory for the stacks"), (350, "out of memory")]
    {
        let finished = in_little_memory(&project, megabytes, &["translate", "a.pl", "-o", "out"]);
        assert_refused(&finished, cause);
        assert!(!project.path("out").exists());
    }
}

#[test]
fn modules_import_each_other_a_thousand_deep() {
    let project = Project::without_runtime(":- use_module(m1).\nmain :- p1(X), write(X).\n");
    let module = |number: usize, rest: String| {
        let text = format!(":- module(m{number}, [p{number}/1]).\n{rest}\n");
        project.write(&format!("m{number}.pl"), &text);
    };
    let link =
        |own, next| module(own, format!(":- use_module(m{next}).\np{own}(X) :- p{next}(X)."));
    (1..999).for_each(|number| link(number, number + 1));
    module(999, "p999(end).".into());
    assert_ends(&project.run(&["run", "--interpret", "a.pl"]), 0, "end");
    let mut command = project.command(&["run", "--interpret", "a.pl"]);
    let finished = finish(restrict(&mut command, Resource::Stack, 1 << 20));
    assert_refused(&finished, "too many files are loading one another");

    link(999, 1000);
    module(1000, "p1000(end).".into());
    let finished = project.run(&["check", "a.pl"]);
    assert_refused(&finished, "too many files are loading one another");
    assert_refused(&finished, "m999.pl:2:");
}
