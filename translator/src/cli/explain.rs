//! The `explain` command.

use std::io::{self, Write};
use std::process::ExitCode;

use clap::Args;

use super::arguments::ProgramOptions;
use super::commands::refusal;
use super::failure::{Failure, Result};
use crate::explain::Question;
use crate::pipeline::{self, Product};

#[derive(Args)]
#[command(mut_arg("files", |files| files.help("Prolog source files, and perhaps one predicate as NAME/ARITY")))]
pub struct ExplainOptions {
    #[command(flatten)]
    program: ProgramOptions,
    /// Also print the WAM code
    #[arg(long)]
    wam: bool,
    /// Also print the generated Rust
    #[arg(long)]
    rust: bool,
}

pub fn explain(options: &ExplainOptions) -> Result<ExitCode> {
    let mut request = options.program.request(Product::Either);
    let is_predicate = request.files.len() > 1;
    let asked = request
        .files
        .pop_if(|last| is_predicate && !last.exists())
        .map(|last| last.display().to_string());
    let predicate = asked.as_deref().map(|asked| {
        let split =
            asked.rsplit_once('/').and_then(|(name, arity)| Some((name, arity.parse().ok()?)));
        split.map_or((asked.to_owned(), None), |(name, arity)| (name.to_owned(), Some(arity)))
    });
    let translation = pipeline::explain(
        &request,
        &Question { predicate, shows_wam: options.wam, shows_rust: options.rust },
    );
    options.program.message_format.show(&translation.diagnostics);
    let answer = translation.program.ok_or_else(|| refusal(&translation.diagnostics))?;
    let unknown = || {
        Failure::new(format!(
            "`{}` is neither a file nor a static predicate of the program",
            asked.unwrap_or_default()
        ))
    };
    match io::stdout().write_all(answer.ok_or_else(unknown)?.as_bytes()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::new(format!("cannot write the explanation: {error}")))
        }
        _ => Ok(ExitCode::SUCCESS),
    }
}
