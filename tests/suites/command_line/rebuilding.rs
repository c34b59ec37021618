//! What an edit changes in the generated Rust, and building again after one.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::fs;

use harness::entries;
use harness::project::{Project, assert_ends};

/// A large program with an open world, in which `step7/2` adds the term `seventh`.
fn source(seventh: &str) -> String {
    let mut source = "step0(L, L).\n".to_owned();
    for number in 1..100 {
        let item = if number == 7 { seventh.to_owned() } else { format!("item{number}") };
        let row = "L, ".repeat(24);
        _ = writeln!(source, "step{number}(L, _) :- L == never, write(f({row}a)).");
        _ = writeln!(source, "step{number}(L, M) :- step{}([{item}|L], M).", number - 1);
    }
    source + "main :- atom_concat(step, 99, P), call(P, [], L), nth1(7, L, X), write(X).\n"
}

/// The files that hold the code of predicates.
fn code_of(source: &str) -> BTreeMap<String, String> {
    let project = Project::without_runtime(source);
    assert_ends(&project.run(&["translate", "a.pl", "-o", "out"]), 0, "");
    let files = entries(&project.path("out/src/program")).unwrap().into_iter();
    let named = files.map(|path| (path.file_name().unwrap().to_str().unwrap().to_owned(), path));
    let code = named.filter(|(name, _)| name.contains("_pl"));
    code.map(|(name, path)| (name, fs::read_to_string(path).unwrap())).collect()
}

#[test]
fn an_edit_changes_only_the_file_of_its_predicate() {
    let before = code_of(&source("item7"));
    assert!(before.len() > 3, "{:?}", before.keys());
    let after = code_of(&source("other(thing)"));
    let changed: Vec<&String> =
        after.keys().filter(|it| before.get(*it) != after.get(*it)).collect();
    assert_eq!(changed.len(), 1, "{changed:?}");
    assert!(after[changed[0]].contains("/// step7(L, M) :- step6([other(thing)|L], M)"));
}

#[test]
fn an_unused_fact_changes_no_other_code() {
    let before = code_of(&source("item7"));
    let after = code_of(&format!("aardvark(abacus, 1). {}", source("item7")));
    let lines = |files: &BTreeMap<String, String>| -> Vec<String> {
        let functions = files.values().flat_map(|text| text.split_inclusive("\n}\n"));
        let others = functions.filter(|function| !function.contains("aardvark"));
        let lines =
            others.flat_map(str::lines).filter(|it| !it.is_empty() && !it.starts_with("// "));
        lines.map(str::to_owned).collect()
    };
    assert!(lines(&before) == lines(&after));
}

#[test]
fn a_large_program_is_built_again_after_each_edit() {
    let project = Project::new("");
    for seventh in ["item7", "other(thing)", "item7", "third"] {
        project.write("a.pl", &source(seventh));
        assert_ends(&project.run(&["run", "-q", "--debug", "a.pl"]), 0, seventh);
    }
}
