//! Running the command on files in a scratch folder, as a user would.

use std::fs;
use std::path::PathBuf;
use std::process::Command;
use std::time::Duration;

use tempfile::TempDir;

use crate::{Finished, Product};

/// The options that choose between the interpreter and compiled code.
pub const BOTH_WAYS: [&str; 2] = ["--interpret", "--debug"];

/// A scratch folder in which the command is run.
pub struct Project(TempDir);

impl Project {
    /// A project whose `a.pl` is `source`.
    pub fn new(source: &str) -> Project {
        Product::for_tests().compile_runtime().unwrap();
        Project::without_runtime(source)
    }

    /// The same for a test that compiles nothing.
    pub fn without_runtime(source: &str) -> Project {
        let project = Project(tempfile::Builder::new().prefix("prolog test ").tempdir().unwrap());
        project.write("a.pl", source);
        project
    }

    /// Where a file of the project is.
    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// Writes a file, and the folders that it needs.
    pub fn write(&self, name: &str, text: &str) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    /// The text of a file.
    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// The command with these arguments, to be run in the folder.
    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Product::for_tests().command(self.0.path());
        command.args(arguments);
        command
    }

    /// Runs the command to its end.
    pub fn run(&self, arguments: &[&str]) -> Finished {
        finish(&mut self.command(arguments))
    }
}

/// Runs a process without input to its end.
pub fn finish(command: &mut Command) -> Finished {
    finish_with_input(command, "")
}

/// Runs a process to its end.
pub fn finish_with_input(command: &mut Command, input: &str) -> Finished {
    crate::run(command, input, Duration::from_secs(120)).unwrap()
}

/// Asserts the exit status and the whole standard output.
#[track_caller]
pub fn assert_ends(finished: &Finished, status: i32, stdout: &str) {
    assert_eq!(
        (finished.status.code(), &*finished.stdout),
        (Some(status), stdout),
        "{}",
        finished.stderr
    );
}

/// Asserts an error whose message holds `cause`.
#[track_caller]
pub fn assert_refused(finished: &Finished, cause: &str) {
    assert_ends(finished, 2, "");
    assert!(finished.stderr.contains(cause), "no `{cause}` in: {}", finished.stderr);
}
