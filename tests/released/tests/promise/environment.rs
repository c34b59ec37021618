//! The environment variables of the command.

use std::fs::{self, File};
use std::io::{Read, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use std::process::Command;
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use crate::support::{Project, assert_ends, finish};

const HELLO: &str = "main :- write(hello).\n";
const RUN: [&str; 4] = ["run", "--debug", "--quiet", "a.pl"];

/// Runs the command with a `RUSTC` that fails at once, and gives what that was started with: its
/// folder, and `RUSTUP_TOOLCHAIN`.
fn seen_by_rustc(project: &Project, mut command: Command) -> (String, String) {
    project.write(
        "rustc",
        "#!/bin/sh\npwd >\"$0.folder\"\necho $RUSTUP_TOOLCHAIN >\"$0.toolchain\"\nexit 1\n",
    );
    // A file that this process has written may still be open in another thread's child, and could
    // then not be started.
    finish(Command::new("cp").args(["rustc", "recorder"]).current_dir(project.path("")));
    fs::set_permissions(project.path("recorder"), fs::Permissions::from_mode(0o755)).unwrap();
    assert_ends(&finish(command.env("RUSTC", project.path("recorder"))), 2, "");
    let recorded = |name| project.read(name).trim_end().to_owned();
    (recorded("recorder.folder"), recorded("recorder.toolchain"))
}

#[test]
fn the_compiler_runs_in_the_cache_that_the_variables_choose() {
    let variables = [
        ("PROLOG2RS_CACHE", "own", "own"),
        ("XDG_CACHE_HOME", "xdg", "xdg/prolog2rs"),
        ("HOME", "home", "home/.cache/prolog2rs"),
    ];
    for (index, (_, _, cache)) in variables.into_iter().enumerate() {
        let project = Project::without_runtime(HELLO);
        let mut command = project.command(&RUN);
        command.env_remove("PROLOG2RS_CACHE").env_remove("XDG_CACHE_HOME");
        for (name, value, _) in &variables[index..] {
            command.env(name, project.path(value));
        }
        command.env("RUSTUP_TOOLCHAIN", "chosen");
        let (folder, toolchain) = seen_by_rustc(&project, command);
        let cache = project.path(cache).canonicalize().unwrap();
        assert!(Path::new(&folder).canonicalize().unwrap().starts_with(cache), "{folder}");
        assert_eq!(toolchain, "chosen");
    }
}

#[test]
fn our_own_variables_give_flags_to_rustc_and_rustflags_does_not() {
    let project = Project::new(HELLO);
    // No cached executable prints this.
    let folder = project.path("").display().to_string();
    project.write("a.pl", &format!("main :- write({folder:?}).\n"));
    let run = |name| finish(project.command(&RUN).env(name, "--no-such-flag"));
    for name in ["PROLOG2RS_RUSTFLAGS", "PROLOG2RS_RUNTIME_RUSTFLAGS"] {
        let finished = run(name);
        assert_ends(&finished, 2, "");
        assert!(finished.stderr.contains("no-such-flag"), "{name}: {}", finished.stderr);
    }
    assert_ends(&run("RUSTFLAGS"), 0, &folder);
}

#[test]
fn only_a_program_that_must_be_compiled_needs_the_tools() {
    let project = Project::new(HELLO);
    let without_tools = |words: &[&str]| finish(project.command(words).env("PATH", ""));
    assert_ends(&project.run(&RUN), 0, "hello");
    assert_ends(&without_tools(&RUN), 0, "hello");
    assert_ends(&without_tools(&["run", "--interpret", "a.pl"]), 0, "hello");
    assert_ends(&without_tools(&["translate", "a.pl", "-o", "crate"]), 0, "");
}

/// Runs a command on a terminal, types `keys` once it has printed something, and gives all it prints.
fn on_terminal(mut command: Command, keys: &str) -> String {
    let terminal = nix::pty::openpty(None, None).unwrap();
    let end = || terminal.slave.try_clone().unwrap();
    command.env("TERM", "xterm").stdin(end()).stdout(end()).stderr(end());
    let mut child = command.spawn().unwrap();
    let (mut screen, keys) = (File::from(terminal.master), keys.to_owned());
    drop((command, terminal.slave));
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || {
        let mut printed = vec![0];
        screen.read_exact(&mut printed).unwrap();
        screen.write_all(keys.as_bytes()).unwrap();
        // The end of a terminal's output is an error on Linux.
        let _ = screen.read_to_end(&mut printed);
        sender.send(String::from_utf8_lossy(&printed).into_owned())
    });
    let printed = receiver.recv_timeout(Duration::from_secs(240));
    if printed.is_err() {
        child.kill().unwrap();
    }
    child.wait().unwrap();
    printed.expect("the command should print and end")
}

#[test]
fn messages_on_a_terminal_have_colour_unless_no_color_is_set() {
    let project = Project::without_runtime("broken(.\n");
    let [mut usual, mut plain] = [(); 2].map(|()| project.command(&["check", "a.pl"]));
    usual.env_remove("NO_COLOR");
    plain.env("NO_COLOR", "1");
    assert_eq!([usual, plain].map(|it| on_terminal(it, "").contains('\x1b')), [true, false]);
}

#[test]
fn the_history_is_kept_at_home_or_where_the_variable_says() {
    let project = Project::without_runtime("");
    let [mut usual, mut chosen] = [(); 2].map(|()| project.command(&["repl"]));
    usual.env_remove("PROLOG2RS_HISTORY");
    chosen.env("PROLOG2RS_HISTORY", project.path("chosen"));
    for (mut command, file) in [(usual, ".prolog2rs_history"), (chosen, "chosen")] {
        command.env("HOME", project.path(""));
        on_terminal(command, "atom(remembered), halt.\r");
        assert!(project.read(file).contains("atom(remembered)"));
    }
}
