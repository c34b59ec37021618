//! The `prolog2rs` command.

use std::process::ExitCode;

fn main() -> ExitCode {
    prolog2rs::cli::main()
}
