//! All that a translation asks of files and the environment is an input of the cache.

use std::fs;
use std::os::unix::fs::symlink;

use harness::project::{Project, assert_ends, finish};

use crate::caching::without_tools;

/// Each line of its output is settled during translation.
const CURIOUS: &str = r#"
:- if(exists_source(local)).
source(there).
:- else.
source(missing).
:- endif.
:- include(part).

term_expansion(ask(Template, Goal), answer(Answers)) :- findall(Template, Goal, Answers).
ask(yes, exists_file('flag.txt')).
ask(yes, exists_directory('later/../data')).
ask(Value, (atom_concat(get, env, Name), call(Name, 'PROLOG_TEST_WORD', Value))).
ask(Term, (open('data/term.txt', read, In), read(In, Term), close(In))).
ask(Size, size_file('measured.txt', Size)).
ask(Names, expand_file_name('data/*.csv', Names)).
ask(yes, same_file(link, 'measured.txt')).

main :- source(Source), part(Part), findall(A, answer(A), All), print([Source, Part|All]).
"#;

#[test]
fn every_answer_of_the_system_is_asked_for_again() {
    let project = Project::new(CURIOUS);
    project.write("part.prolog", "part(first).");
    project.write("data/term.txt", "one.");
    project.write("measured.txt", "1");
    symlink("part.prolog", project.path("link")).unwrap();
    let command = |word: Option<&str>| {
        let mut command = project.command(&["run", "--debug", "a.pl"]);
        command.envs(word.map(|word| ("PROLOG_TEST_WORD", word)));
        command
    };
    let mut expected = ["missing", "first", "[]", "[]", "[]", "[one]", "[1]", "[[]]", "[]"];
    let mut expect = |position: usize, answer, word| {
        expected[position] = answer;
        let output = format!("[{}]", expected.join(","));
        assert_ends(&finish(&mut command(word)), 0, &output);
        project.write("unrelated.txt", answer);
        assert_ends(&finish(&mut without_tools(command(word))), 0, &output);
    };
    expect(0, "missing", None);
    expect(4, "[set]", Some("set"));
    expect(4, "[]", None);
    project.write("local.pl", "");
    expect(0, "there", None);
    fs::remove_file(project.path("local.pl")).unwrap();
    expect(0, "missing", None);
    project.write("part.pl", "part(preferred).");
    expect(1, "preferred", None);
    project.write("flag.txt", "");
    expect(2, "[yes]", None);
    fs::create_dir(project.path("later")).unwrap();
    expect(3, "[yes]", None);
    project.write("data/term.txt", "two.");
    expect(5, "[two]", None);
    project.write("measured.txt", "12");
    expect(6, "[2]", None);
    project.write("data/new.csv", "");
    expect(7, "[['data/new.csv']]", None);
    fs::remove_file(project.path("link")).unwrap();
    symlink("measured.txt", project.path("link")).unwrap();
    expect(8, "[yes]", None);
}

#[test]
fn a_file_of_tests_that_arrives_later_is_loaded() {
    let unit = |name| {
        format!(":- begin_tests({name}).\ntest(t) :- write({name}_ran).\n:- end_tests({name}).\n")
    };
    let project = Project::new(&unit("first"));
    let arguments = ["test", "--debug", "a.pl"];
    assert!(project.run(&arguments).stdout.contains("first_ran"));
    let again = finish(&mut without_tools(project.command(&arguments)));
    assert!(again.stdout.contains("first_ran"), "{}", again.stderr);
    project.write("a.plt", &unit("second"));
    assert!(project.run(&arguments).stdout.contains("second_ran"));
}
