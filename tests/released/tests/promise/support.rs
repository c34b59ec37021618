//! How the tests start the command. Unlike the tests, this file may follow the harness.

use std::path::PathBuf;
use std::process::Command;
use std::time::Duration;

pub use harness::project::{Project, assert_ends, finish, finish_with_input};
pub use harness::{Finished, files_below, workspace};

/// Runs cargo in `folder`, with a target folder that outlives the test.
pub fn cargo(folder: PathBuf, arguments: &[&str]) -> Finished {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.current_dir(folder).args(arguments).env("CARGO_INCREMENTAL", "0");
    cargo.env("CARGO_TARGET_DIR", harness::target_folder().join("generated"));
    harness::run(&mut cargo, "", Duration::from_secs(1800)).unwrap().successful().unwrap()
}
