//! The `repl` command. It reads queries here, and `library/system/toplevel.pl` answers them.

mod terminal;

use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::Args;
use prolog_rt::{Engine, Error, ErrorKind, Limits};

use super::arguments::{DialectName, SearchOptions, parse_stack_limit};
use super::failure::{Failure, Result};
use super::report;
use terminal::Terminal;

/// The stack of the main thread that the runtime may count on.
const THREAD_STACK: usize = 2 << 20;

#[derive(Args)]
pub struct ReplOptions {
    /// Prolog source files to consult
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    search: SearchOptions,
    /// The Prolog that the source and the queries are written in
    #[arg(long, value_enum, default_value = "swi")]
    dialect: DialectName,
    /// The most memory for the Prolog stacks, such as 64m or 2g
    #[arg(long, value_name = "SIZE", default_value = "1g", value_parser = parse_stack_limit)]
    stack_limit: usize,
}

/// What asking for a line gives.
enum Input {
    Line(String),
    Interrupt,
    End,
}

pub fn repl(options: &ReplOptions) -> Result<ExitCode> {
    match converse(options) {
        Ok(()) => Ok(ExitCode::SUCCESS),
        Err(error) => match error.kind() {
            ErrorKind::Halted(status) => Ok(ExitCode::from(status as u8)),
            _ => Err(Failure::new(error.to_string())),
        },
    }
}

fn converse(options: &ReplOptions) -> std::result::Result<(), Error> {
    let engine = Engine::new(options.dialect.into())?;
    let limits = Limits::new().memory(options.stack_limit).threads(usize::MAX);
    engine.set_limits(limits.thread_stack(THREAD_STACK))?;
    let (cancel, from_signal) = (engine.cancel_handle()?, engine.cancel_handle()?);
    // Without the handler, Ctrl-C ends the process as it does any other.
    let _ = ctrlc::set_handler(move || from_signal.cancel());
    prolog_rt::__translator::take_process(&engine)?;
    let mut terminal = if io::stdin().is_terminal() { Terminal::open(&engine)? } else { None };
    for path in options.search.paths() {
        let folder = std::path::absolute(&path.folder).unwrap_or(path.folder);
        let addition = engine.query("'$toplevel':add_search_path(Alias, Folder)");
        addition.bind("Alias", &path.alias).bind("Folder", &*folder.to_string_lossy()).first()?;
    }
    let files: Vec<String> = options.files.iter().map(|it| it.to_string_lossy().into()).collect();
    let mut outcome =
        engine.query("'$toplevel':start(Files)").bind("Files", files).first().map(drop);
    loop {
        match outcome {
            Err(error) if error.kind() == ErrorKind::Cancelled => {
                report::print("\n% interrupted\n")
            }
            other => other?,
        }
        cancel.withdraw();
        outcome = match next_query(&engine, &mut terminal) {
            // A hook that cancels this is asked again, as no more input can come.
            Ok(None) => engine.query("halt").first().map(drop),
            Ok(Some(text)) => {
                engine.query("'$toplevel':answer(Text)").bind("Text", text).first().map(drop)
            }
            Err(error) => Err(error),
        };
    }
}

/// The lines up to a full stop. Nothing at the end of the input.
fn next_query(
    engine: &Engine,
    terminal: &mut Option<Terminal>,
) -> std::result::Result<Option<String>, Error> {
    let first_prompt = text_from(engine, "'$toplevel':prompt(Text)")?.unwrap_or_default();
    let mut text = String::new();
    loop {
        let prompt = if text.is_empty() { &first_prompt } else { "|    " };
        let input = match terminal {
            Some(terminal) => terminal.read_line(engine, prompt)?,
            // The program may read from the same pipe, so its own buffer must do the reading.
            None => {
                text_from(engine, "'$toplevel':next_line(Text)")?.map_or(Input::End, Input::Line)
            }
        };
        match input {
            Input::End => return Ok((!text.is_empty()).then_some(text)),
            Input::Interrupt => text.clear(),
            Input::Line(line) if text.is_empty() && line.trim().is_empty() => {}
            Input::Line(line) => {
                text = text + &line + "\n";
                let question = engine.query("'$toplevel':is_unfinished(Text)").bind("Text", &text);
                if question.first()?.is_none() {
                    terminal.iter_mut().for_each(|terminal| terminal.remember(&text));
                    return Ok(Some(text));
                }
            }
        }
    }
}

fn text_from(engine: &Engine, query: &str) -> std::result::Result<Option<String>, Error> {
    engine.query(query).first()?.map(|answer| answer.get("Text")).transpose()
}
