//! The `prolog2rs` command: its options, its messages, and the way from generated Rust to an
//! executable or a crate.

mod arguments;
mod cache;
mod commands;
mod compile;
mod dependency;
mod digest;
mod explain;
mod failure;
mod output;
mod progress;
mod repl;
mod report;
mod runtime_source;
mod skeleton;
mod test;

use std::process::ExitCode;

use clap::Parser;

use arguments::{Arguments, Command};

/// The exit status for a refused source and for every other error of the command itself.
const ERROR_STATUS: u8 = 2;

/// Runs the command that the process was given.
pub fn main() -> ExitCode {
    let outcome = match Arguments::parse().command {
        Command::Run(options) => commands::run(&options),
        Command::Build(options) => commands::build(&options),
        Command::Translate(options) => commands::translate(&options),
        Command::Repl(options) => repl::repl(&options),
        Command::Test(options) => test::test(options),
        Command::Explain(options) => explain::explain(&options),
        Command::Check(options) => commands::check(&options),
    };
    outcome.unwrap_or_else(|failure| {
        report::print(&report::render_failure(&failure));
        ExitCode::from(ERROR_STATUS)
    })
}
