//! What `build` and `translate` write.

use std::fs;
use std::process::Command;

use harness::entries;
use harness::project::{Project, assert_ends, assert_refused, finish};

use crate::HELLO;

#[test]
fn a_built_executable_needs_neither_source_nor_tools() {
    let project = Project::new(HELLO);
    assert_ends(&project.run(&["build", "a.pl", "-o", "bin/hello"]), 0, "");
    fs::remove_file(project.path("a.pl")).unwrap();
    assert_ends(&finish(Command::new(project.path("bin/hello")).env_clear()), 0, "hello\n");
    assert_eq!(entries(&project.path("bin")).unwrap(), [project.path("bin/hello")]);
}

#[test]
fn build_replaces_neither_a_source_nor_a_folder() {
    let project = Project::new(":- include(part).\n");
    project.write("part.pl", HELLO);
    assert_refused(&project.run(&["build", "a.pl", "-o", "./part.pl"]), "source file");
    assert_refused(&project.run(&["build", "a.pl", "-o", "."]), "not a regular file");
    assert_eq!(project.read("part.pl"), HELLO);
}

#[test]
fn a_goal_makes_a_binary_and_none_a_library() {
    let project = Project::new("fact(1).\n");
    let roots = || ["out/src/main.rs", "out/src/lib.rs"].map(|name| project.path(name).exists());
    assert_ends(&project.run(&["translate", "a.pl", "-o", "out"]), 0, "");
    assert_eq!(roots(), [false, true]);
    assert_ends(&project.run(&["translate", "a.pl", "-g", "fact(_)", "-o", "out"]), 0, "");
    assert_eq!(roots(), [true, false]);
}

#[test]
fn a_translated_crate_has_the_features_that_its_program_needs() {
    for (source, features) in [
        (":- use_module(library(lists)).\njson_read(_, _).\nmain :- json_read(a, b).", ""),
        (":- use_module(library(http/json)).\nmain.", r#", features = ["json"]"#),
        ("main :- G = md5_hash(a, _), call(G, []).", r#", features = ["hashes"]"#),
        ("main :- format_time(atom(_), '%T', 0).", r#", features = ["time-zones"]"#),
        (
            "main :- consult(other).",
            r#", features = ["hashes", "json", "pcre", "process", "time-zones", "xml"]"#,
        ),
    ] {
        let project = Project::new(source);
        assert_ends(&project.run(&["translate", "a.pl", "-o", "out"]), 0, "");
        let manifest = project.read("out/Cargo.toml");
        assert!(manifest.contains(&format!("path = \"prolog-rt\"{features} }}")), "{manifest}");
    }
}

#[test]
fn translate_changes_nothing_if_a_foreign_file_is_in_the_way() {
    let project = Project::new(HELLO);
    project.write("out/Cargo.toml", "mine");
    assert_refused(&project.run(&["translate", "a.pl", "-o", "out"]), "out/Cargo.toml");
    assert_eq!(project.read("out/Cargo.toml"), "mine");
    assert_eq!(entries(&project.path("out")).unwrap(), [project.path("out/Cargo.toml")]);
}

#[test]
fn translate_updates_its_own_files_but_not_edited_ones() {
    let project = Project::new(HELLO);
    let translate = || project.run(&["translate", "a.pl", "-o", "out"]);
    project.write("out/notes.txt", "mine");
    assert_ends(&translate(), 0, "");
    let ledger = project.read("out/.prolog2rs-files");
    project.write("a.pl", "main :- write(changed).\n");
    assert_ends(&translate(), 0, "");
    assert_ne!(project.read("out/.prolog2rs-files"), ledger);
    assert_eq!(project.read("out/notes.txt"), "mine");

    project.write("out/src/program/mod.rs", "edited");
    assert_refused(&translate(), "out/src/program/mod.rs");
    assert_eq!(project.read("out/src/program/mod.rs"), "edited");
}

#[test]
fn a_refused_source_leaves_no_output() {
    let project = Project::new("broken(.\n");
    for command in ["build", "translate"] {
        assert_refused(&project.run(&[command, "a.pl", "-o", "out"]), "a.pl:1:");
        assert!(!project.path("out").exists());
    }
}

#[test]
fn translation_is_the_same_wherever_and_whenever_it_is_done() {
    let source = "main :- forall(member(X, [b, a]), (atom_length(X, N), print(X-N))).\n";
    let ledgers = [(); 2].map(|()| {
        let project = Project::new(source);
        assert_ends(&project.run(&["translate", "a.pl", "-o", "out"]), 0, "");
        project.read("out/.prolog2rs-files")
    });
    assert_eq!(ledgers[0], ledgers[1]);
}

#[test]
fn a_crate_can_depend_on_the_runtime_in_place_of_carrying_it() {
    let project = Project::without_runtime("fact.\n");
    let dependency = |source: &str| {
        assert_ends(&project.run(&["translate", "a.pl", "-o", "out", "--runtime", source]), 0, "");
        assert!(!project.path("out/prolog-rt/Cargo.toml").exists());
        project.read("out/Cargo.toml").lines().last().unwrap().to_owned()
    };
    let line =
        |keys| format!("prolog-rt = {{ version = \"={}\"{keys} }}", env!("CARGO_PKG_VERSION"));
    assert_ends(&project.run(&["translate", "a.pl", "-o", "out"]), 0, "");
    assert_ends(&project.run(&["translate", "a.pl", "-o", "other"]), 0, "");
    assert_eq!(dependency(env!("CARGO_PKG_VERSION")), line(""));
    assert_eq!(dependency("file:///rt#v1"), line(r#", git = "file:///rt", rev = "v1""#));
    assert_eq!(dependency("other"), line(r#", path = "../other/prolog-rt""#));
    let refused = project.run(&["translate", "a.pl", "-o", "out", "--runtime", "nowhere"]);
    assert_refused(&refused, "a folder that holds the package");
}
