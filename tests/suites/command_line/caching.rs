//! The cache of builds.

use std::process::Command;
use std::{fs, thread};

use harness::project::{Project, assert_ends, assert_refused, finish};
use harness::{Product, entries};

use crate::HELLO;

/// Gives the project a cache of its own, which holds only the compiled runtime.
pub fn own_cache(project: &Project) -> impl Fn() -> Command {
    fs::create_dir(project.path("cache")).unwrap();
    let shared = Product::for_tests().cache().join("runtimes");
    std::os::unix::fs::symlink(shared, project.path("cache/runtimes")).unwrap();
    || {
        let mut command = project.command(&["run", "--debug", "a.pl"]);
        command.env("PROLOG2RS_CACHE", project.path("cache"));
        command
    }
}

pub fn without_tools(mut command: Command) -> Command {
    command.env("PATH", "").env_remove("RUSTC");
    command
}

#[test]
fn an_unchanged_program_needs_no_compiler_and_repeats_its_warnings() {
    let project = Project::new("main :- write(hello), nl, Unused = 1.\n");
    let arguments = ["run", "--debug", "--quiet", "a.pl"];
    let first = project.run(&arguments);
    let second = finish(&mut without_tools(project.command(&arguments)));
    assert_ends(&second, 0, "hello\n");
    assert!(first.stderr.contains("Unused"), "{}", first.stderr);
    assert_eq!(first.stderr, second.stderr);
}

#[test]
fn a_change_in_an_included_file_is_seen_whatever_its_size_and_time() {
    let project = Project::new(":- include(part).\nmain :- word(Word), write(Word).\n");
    let time = fs::metadata(project.path("a.pl")).unwrap().modified().unwrap();
    for word in ["one", "two"] {
        project.write("part.pl", &format!("word({word}).\n"));
        fs::File::open(project.path("part.pl")).unwrap().set_modified(time).unwrap();
        assert_ends(&project.run(&["run", "--debug", "a.pl"]), 0, word);
    }
}

#[test]
fn a_missing_compiler_is_named_and_the_interpreter_needs_none() {
    let project = Project::new(HELLO);
    assert_refused(&finish(&mut without_tools(project.command(&["run", "a.pl"]))), "was not found");
    let interpreted = project.command(&["run", "--interpret", "a.pl"]);
    assert_ends(&finish(&mut without_tools(interpreted)), 0, "hello\n");
}

#[test]
fn concurrent_runs_share_one_build() {
    let project = Project::new(HELLO);
    let command = own_cache(&project);
    thread::scope(|scope| {
        for _ in 0..6 {
            scope.spawn(|| assert_ends(&finish(&mut command()), 0, "hello\n"));
        }
    });
    assert_eq!(entries(&project.path("cache/programs")).unwrap().len(), 1);
    assert!(entries(&project.path("cache/scratch")).unwrap().is_empty());
}

#[test]
fn a_damaged_cache_is_mended() {
    let project = Project::new(HELLO);
    let command = own_cache(&project);
    let only = |shelf| entries(&project.path(shelf)).unwrap().remove(0);
    assert_ends(&finish(&mut command()), 0, "hello\n");
    for damaged in [only("cache/programs").join("program"), only("cache/recent")] {
        let bytes = fs::read(&damaged).unwrap();
        fs::write(&damaged, &bytes[..bytes.len() / 2]).unwrap();
        assert_ends(&finish(&mut command()), 0, "hello\n");
    }
    fs::remove_dir_all(project.path("cache/programs")).unwrap();
    assert_ends(&finish(&mut command()), 0, "hello\n");
}

#[test]
fn rust_settings_of_the_current_folder_have_no_say() {
    let project = Project::new("main :- write(undisturbed).\n");
    project.write("rust-toolchain.toml", "[toolchain]\npath = \"/no/such/toolchain\"\n");
    project.write(".cargo/config.toml", "[build]\ntarget = \"no-such-target\"\n");
    let mut command = own_cache(&project)();
    assert_ends(&finish(command.env("RUSTFLAGS", "--no-such-flag")), 0, "undisturbed");
}
