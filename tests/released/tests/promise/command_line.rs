//! Every command, option and exit status. A program is compiled only where that is the subject.

use std::process::Command;

use crate::support::{Project, assert_ends, cargo, finish, finish_with_input};

/// The first argument chooses what it does.
const PROGRAM: &str = r#"
main :- current_prolog_flag(argv, Arguments), append(_, [Action, Value], Arguments), !, act(Action, Value).
main :- write(hello).

act(echo, Text) :- write(Text).
act(halt, Text) :- atom_number(Text, Status), halt(Status).
act(throw, Ball) :- throw(Ball).
act(flag, Name) :- current_prolog_flag(Name, Value), write(Value).

other :- write(other).
"#;

const TESTS: &str = "\
:- begin_tests(unit).
test(passes, X == 2) :- X is 1 + 1.
test(arguments) :- current_prolog_flag(argv, Arguments), \\+ memberchk(spoil, Arguments).
:- end_tests(unit).
";

/// Runs a line of words, and asserts its status and its standard output.
#[track_caller]
fn expect(project: &Project, line: &str, status: i32, output: &str) {
    assert_ends(&project.run(&words(line)), status, output);
}

/// The standard output of a line that must succeed.
#[track_caller]
fn output_of(project: &Project, line: &str) -> String {
    project.run(&words(line)).successful().unwrap().stdout
}

fn words(line: &str) -> Vec<&str> {
    line.split_whitespace().collect()
}

#[test]
fn run_passes_arguments_and_gives_every_status() {
    let project = Project::new(PROGRAM);
    for run in ["run a.pl", "run --interpret a.pl"] {
        expect(&project, run, 0, "hello");
        expect(&project, &format!("{run} -- echo --debug"), 0, "--debug");
        expect(&project, &format!("{run} -- fail now"), 1, "");
        expect(&project, &format!("{run} -- throw ball"), 2, "");
        expect(&project, &format!("{run} -- halt 7"), 7, "");
        expect(&project, &format!("{run} -- flag stack_limit"), 0, "1073741824");
    }
}

#[test]
fn build_writes_an_executable_with_its_options_built_in() {
    let project = Project::new(PROGRAM);
    let start = |name, line| finish(Command::new(project.path(name)).args(words(line)));
    expect(&project, "build a.pl -q -o plain", 0, "");
    assert_ends(&start("plain", "echo text"), 0, "text");
    assert_ends(&start("plain", "halt 7"), 7, "");

    let options = "--debug --quiet --no-specialize --profile --dialect iso --stack-limit 64m";
    expect(&project, &format!("build a.pl {options} --goal main --output set"), 0, "");
    assert_ends(&start("set", "flag stack_limit"), 0, "67108864");
    let built = start("set", "flag double_quotes");
    let run = project.run(&words(&format!("run a.pl {options} -g main -- flag double_quotes")));
    for finished in [built, run] {
        assert_ends(&finished, 0, "codes");
        assert!(finished.stderr.contains("act/2"), "no profile in: {}", finished.stderr);
    }
}

#[test]
fn the_goal_is_the_option_else_the_directive_else_main() {
    let project = Project::without_runtime(PROGRAM);
    project.write("b.pl", ":- initialization(other, main).\n");
    project.write("c.pl", ":- initialization(write(directive)).\n");
    expect(&project, "run --interpret a.pl -g other", 0, "other");
    expect(&project, "run --interpret a.pl b.pl", 0, "other");
    expect(&project, "run --interpret a.pl b.pl --goal write(given)", 0, "given");
    expect(&project, "run --interpret a.pl c.pl", 0, "directive");
}

#[test]
fn the_dialect_and_the_stack_limit_are_set() {
    let project = Project::without_runtime(PROGRAM);
    for (option, flag, value) in [
        ("--dialect swi", "double_quotes", "string"),
        ("--dialect=iso", "double_quotes", "codes"),
        ("--stack-limit 1m", "stack_limit", "1048576"),
        ("--stack-limit=2G", "stack_limit", "2147483648"),
        ("--stack-limit 2048k", "stack_limit", "2097152"),
        ("--stack-limit 3MiB", "stack_limit", "3145728"),
        ("--stack-limit 4mb", "stack_limit", "4194304"),
        ("--stack-limit 5242880", "stack_limit", "5242880"),
    ] {
        expect(&project, &format!("run --interpret {option} a.pl -- flag {flag}"), 0, value);
        let query = format!("current_prolog_flag({flag}, X).\n");
        let mut repl = project.command(&words(&format!("repl {option}")));
        assert!(finish_with_input(&mut repl, &query).stdout.contains(value), "{option}");
    }
    expect(&project, "check --stack-limit 1024g a.pl", 0, "");
}

#[test]
fn every_command_takes_its_options() {
    let project = Project::without_runtime(PROGRAM);
    project.write("a.plt", TESTS);
    let shared = "a.pl --dialect swi --no-specialize --stack-limit 64m";
    for command in ["check", "explain", "translate -o crate"] {
        for rest in ["-g other", "--goal other --profile"] {
            output_of(&project, &format!("{command} {shared} {rest}"));
        }
    }
    for command in ["run", "test"] {
        for rest in ["--debug -q", "--quiet"] {
            output_of(&project, &format!("{command} --interpret {shared} {rest}"));
        }
    }
}

#[test]
fn help_and_the_version_are_printed() {
    let project = Project::without_runtime("");
    for command in ["run", "build", "translate", "check", "explain", "test", "repl"] {
        for line in ["-h", "--help", "help"].map(String::from).into_iter().chain([
            format!("{command} -h"),
            format!("{command} --help"),
            format!("help {command}"),
        ]) {
            assert!(output_of(&project, &line).contains(command), "{line}");
        }
    }
    for option in ["-V", "--version"] {
        assert!(output_of(&project, option).contains(env!("CARGO_PKG_VERSION")));
    }
}

#[test]
fn a_wrong_option_or_a_refused_source_is_status_2() {
    let project = Project::without_runtime("main :- write(ran).\nbroken(.\nalso broken.\n");
    project.write("good.pl", "main.\n");
    for line in [
        "no-such-command",
        "run --no-such-option good.pl",
        "check --dialect no-such-dialect good.pl",
        "check --stack-limit many good.pl",
        "check missing.pl",
        "run a.pl",
        "run --interpret a.pl",
        "build a.pl -o executable",
        "translate a.pl -o crate",
        "explain a.pl",
        "test a.pl",
    ] {
        expect(&project, line, 2, "");
    }
    let checked = project.run(&["check", "a.pl"]);
    assert_ends(&checked, 2, "");
    assert!(checked.stderr.contains("a.pl:2") && checked.stderr.contains("a.pl:3"));
}

#[test]
fn check_warns_and_runs_nothing() {
    let project = Project::without_runtime(":- write(directive).\nmain :- missing(Singleton).\n");
    let checked = project.run(&["check", "a.pl"]);
    assert_ends(&checked, 0, "");
    assert!(checked.stderr.contains("missing/1") && checked.stderr.contains("Singleton"));
}

#[test]
fn explain_tells_of_all_predicates_or_one_and_adds_code() {
    let project = Project::without_runtime(
        "size([], 0).\nsize([_|T], N) :- size(T, M), N is M + 1.\n\
         unrelated(1).\nunrelated(2).\nmain :- size([a], N), unrelated(N).\n",
    );
    let (whole, one) =
        (output_of(&project, "explain a.pl"), output_of(&project, "explain a.pl size/2"));
    assert!(whole.contains("size/2") && whole.contains("unrelated/1"), "{whole}");
    assert!(one.contains("size/2") && !one.contains("unrelated/1"), "{one}");
    assert!(output_of(&project, "explain a.pl size/2 --wam").len() > one.len());
    assert!(output_of(&project, "explain a.pl size/2 --rust").contains("fn "));
    assert_ne!(output_of(&project, "explain a.pl size/2 --no-specialize"), one);
}

#[test]
fn test_fails_unless_there_are_tests_and_all_pass() {
    let project = Project::new("p.\n");
    let status = |line: &str| project.run(&words(line)).status.code();
    assert_eq!(status("test a.pl --interpret"), Some(1));
    project.write("a.plt", TESTS);
    for way in ["--interpret", "--debug -q --profile"] {
        assert_eq!(status(&format!("test a.pl {way}")), Some(0));
        assert_eq!(status(&format!("test a.pl {way} -- spoil")), Some(1));
    }
    project.write("b.pl", TESTS);
    assert_eq!(status("run --interpret b.pl -g run_tests(unit:passes) -- spoil"), Some(0));
}

#[test]
fn repl_answers_from_a_pipe() {
    let project = Project::without_runtime("p(first).\np(second).\np(third).\n");
    project.write("b.pl", "q(fourth).\n");
    let mut repl = project.command(&["repl", "a.pl", "b.pl"]);
    let finished = finish_with_input(&mut repl, "p(X).\n;\n\nq(\nX).\nhalt(3).\n");
    let shown = ["first", "second", "third", "fourth"].map(|it| finished.stdout.contains(it));
    assert_eq!((finished.status.code(), shown), (Some(3), [true, true, false, true]));
    assert_eq!(project.run(&["repl"]).status.code(), Some(0));
}

#[test]
fn translate_writes_a_binary_if_there_is_a_goal_and_else_a_library() {
    let project = Project::without_runtime(PROGRAM);
    project.write("rules.pl", ":- module(rules, [p/1]).\n%! p(-N:integer) is det.\np(1).\n");
    expect(&project, "translate a.pl -o binary", 0, "");
    expect(&project, "translate rules.pl --output library", 0, "");
    for (folder, root, other) in [("binary", "main", "lib"), ("library", "lib", "main")] {
        let has = |name: &str| project.path(folder).join(name).exists();
        for name in ["Cargo.toml", "Cargo.lock", "src/program", "prolog-rt", ".prolog2rs-files"] {
            assert!(has(name), "{folder}/{name}");
        }
        assert!(has(&format!("src/{root}.rs")) && !has(&format!("src/{other}.rs")));
    }
    project.write(
        "library/examples/user.rs",
        "fn main() -> Result<(), rules::prolog_rt::Error> {
            let _: [i64; 2] = [rules::p()?, rules::Engine::new()?.p()?];
            Ok(())
        }",
    );
    cargo(project.path("library"), &["check", "--quiet", "--example", "user"]);
}
