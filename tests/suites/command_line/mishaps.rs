//! Closed pipes, full disks, missing tools and interrupted builds.

use std::fs::{self, File};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::process::Stdio;
use std::{env, io};

use harness::project::{BOTH_WAYS, Project, assert_ends, assert_refused, finish};
use harness::{Resource, entries, restrict};

use crate::HELLO;
use crate::caching::own_cache;

#[test]
fn output_that_cannot_be_written_ends_the_program_with_a_message() {
    let project = Project::new(
        "main :- current_prolog_flag(argv, Words), last(Words, Count), atom_number(Count, Last),
             forall(between(1, Last, N), writeln(N)).\n",
    );
    for way in BOTH_WAYS {
        for count in ["1", "1000000000000"] {
            let closed_pipe = Stdio::from(io::pipe().unwrap().1);
            let full_disk = Stdio::from(File::create("/dev/full").unwrap());
            for (output, cause) in [(closed_pipe, "Broken pipe"), (full_disk, "No space left")] {
                let mut command = project.command(&["run", way, "a.pl", "--", count]);
                let ended = command.stdout(output).output().unwrap();
                let message = String::from_utf8_lossy(&ended.stderr);
                assert_eq!(ended.status.code(), Some(2), "{message}");
                assert!(message.contains(cause) && !message.contains("panicked"), "{message}");
            }
        }
    }
}

#[test]
fn the_command_outlives_a_closed_pipe() {
    let project = Project::without_runtime("main :- Unused = 1.\n");
    for (arguments, status) in
        [(&["explain", "a.pl"][..], 0), (&["check", "a.pl"], 0), (&["check", "missing.pl"], 2)]
    {
        let pipe = io::pipe().unwrap().1;
        let mut command = project.command(arguments);
        let ended = command.stdout(pipe.try_clone().unwrap()).stderr(pipe).status().unwrap();
        assert_eq!(ended.code(), Some(status), "{arguments:?}");
    }
}

#[test]
fn a_full_disk_leaves_earlier_output_whole() {
    let project = Project::new(HELLO);
    let on_full_disk = |arguments: &[&str]| {
        finish(restrict(&mut project.command(arguments), Resource::FileSize, 4096))
    };
    let build = ["build", "--debug", "a.pl", "-o", "bin/hello"];
    assert_ends(&project.run(&build), 0, "");
    project.write("bin/hello", "earlier");
    assert_refused(&on_full_disk(&build), "cannot write `bin/hello`");
    assert_eq!(project.read("bin/hello"), "earlier");
    assert_eq!(entries(&project.path("bin")).unwrap().len(), 1);

    let translate = ["translate", "a.pl", "-o", "out"];
    assert_ends(&project.run(&translate), 0, "");
    let state = || (project.read("out/src/program/mod.rs"), entries(&project.path("out")).unwrap());
    let earlier = state();
    project.write("a.pl", "main :- numlist(1, 9, Numbers), sum_list(Numbers, Sum), write(Sum).\n");
    assert_refused(&on_full_disk(&translate), "cannot write");
    assert_refused(&on_full_disk(&build), "cannot write");
    assert_eq!(state(), earlier);
    assert_ends(&project.run(&translate), 0, "");
}

#[test]
fn a_missing_cargo_is_named() {
    let project = Project::without_runtime(HELLO);
    let rustc = finish(std::process::Command::new("rustc").args(["--print", "sysroot"])).stdout;
    fs::create_dir(project.path("tools")).unwrap();
    symlink(format!("{}/bin/rustc", rustc.trim()), project.path("tools/rustc")).unwrap();
    let mut command = project.command(&["run", "a.pl"]);
    command.env("PATH", project.path("tools")).env("PROLOG2RS_CACHE", project.path("cache"));
    assert_refused(&finish(command.env_remove("RUSTC")), "`cargo` was not found");
}

#[test]
fn an_interrupted_build_leaves_nothing_that_is_taken_for_a_result() {
    let project = Project::new(HELLO);
    let rustc = env::var("RUSTC").unwrap_or("rustc".into());
    // It writes the start of the executable, and then ends the command that has started it.
    let script = format!(
        "#!/bin/sh\n[ \"$1\" = src/main.rs ] || exec '{rustc}' \"$@\"\n\
         for output; do :; done\necho half > \"$output\"\nkill -KILL $PPID\n"
    );
    project.write("interrupter", &script);
    fs::set_permissions(project.path("interrupter"), fs::Permissions::from_mode(0o755)).unwrap();
    let command = own_cache(&project);
    assert_eq!(finish(command().env("RUSTC", project.path("interrupter"))).status.code(), None);
    assert!(!project.path("cache/programs").exists());
    assert_ends(&finish(&mut command()), 0, "hello\n");
}
