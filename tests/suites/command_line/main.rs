//! The command as a user meets it.

mod caching;
mod explaining;
mod large_programs;
mod limits;
mod long_runs;
mod memory;
mod mishaps;
mod outputs;
mod running;
mod tampering;
mod testing;
mod top_level;

use std::fs;
use std::path::PathBuf;
use std::process::Command;
use std::time::Duration;

use harness::{Finished, Product};
use tempfile::TempDir;

const HELLO: &str = "main :- write(hello), nl.\n";

/// The options that choose between the interpreter and compiled code.
const BOTH_WAYS: [&str; 2] = ["--interpret", "--debug"];

/// A scratch folder in which the command is run.
struct Project(TempDir);

impl Project {
    /// A project whose `a.pl` is `source`.
    fn new(source: &str) -> Project {
        Product::for_tests().compile_runtime().unwrap();
        Project::without_runtime(source)
    }

    /// The same for a test that compiles nothing.
    fn without_runtime(source: &str) -> Project {
        let project = Project(tempfile::Builder::new().prefix("prolog test ").tempdir().unwrap());
        project.write("a.pl", source);
        project
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, text: &str) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Product::for_tests().command(self.0.path());
        command.args(arguments);
        command
    }

    fn run(&self, arguments: &[&str]) -> Finished {
        finish(&mut self.command(arguments))
    }
}

fn finish(command: &mut Command) -> Finished {
    finish_with_input(command, "")
}

fn finish_with_input(command: &mut Command, input: &str) -> Finished {
    harness::run(command, input, Duration::from_secs(120)).unwrap()
}

#[track_caller]
fn assert_ends(finished: &Finished, status: i32, stdout: &str) {
    assert_eq!(
        (finished.status.code(), &*finished.stdout),
        (Some(status), stdout),
        "{}",
        finished.stderr
    );
}

#[track_caller]
fn assert_refused(finished: &Finished, cause: &str) {
    assert_ends(finished, 2, "");
    assert!(finished.stderr.contains(cause), "no `{cause}` in: {}", finished.stderr);
}
