//! Running a program as a process.
//!
//! The exit status is that of `halt/1`, else the main goal's, else the worst of the other goals':
//! 1 for failure, 2 for an error. The flags `on_error` and `on_warning` can turn a 0 into 1.

mod recording;
mod sources;

use std::process::ExitCode;

#[cfg(test)]
pub(crate) use sources::without_code;
pub use sources::{interpret, load_for_host, load_program};

use prolog_rt_builtins::report_call_counts;
use prolog_rt_core::interpreter::Enclosed;
use prolog_rt_core::machine::{Context, DEFAULT_STACK_LIMIT, Fallible};
use prolog_rt_core::program::Program;
use prolog_rt_core::stream::{Streams, flush_streams};
use prolog_rt_load::{self as load, Loading, RAISED};
use prolog_rt_syntax as syntax;

/// The highest stack limit that a goal can set while it runs. It costs only address space.
const ROOM_FOR_ANY_LIMIT: usize = 1 << if usize::BITS == 64 { 40 } else { 30 };

/// Runs a translated program as this process.
pub fn main(program: &'static Program, stack_limit: Option<usize>) -> ExitCode {
    let arguments = std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned());
    run(program, arguments.collect(), stack_limit, run_program)
}

fn run(
    program: &'static Program,
    arguments: Vec<String>,
    stack_limit: Option<usize>,
    work: impl FnOnce(&mut Context) -> u8 + Send,
) -> ExitCode {
    let stack_limit = stack_limit.unwrap_or(DEFAULT_STACK_LIMIT);
    match Enclosed::new(program, stack_limit, ROOM_FOR_ANY_LIMIT, |context| context) {
        Ok(mut engine) => engine.with(|m| {
            m.flags_mut().argv = arguments;
            m.part_mut::<Streams>().use_outboxes();
            ExitCode::from(work(m))
        }),
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(RAISED)
        }
    }
}

/// Starts the program, ends it and returns its exit status.
pub(crate) fn run_program(m: &mut Context) -> u8 {
    m.part_mut::<Loading>().halting.ends_process = true;
    let started = load::start_engine(m);
    let has_halted = m.halt_status().is_some();
    let mut status = status_after(m, started, m.part::<Loading>().status);
    if !has_halted {
        if status == 0 {
            status = load::status_for_messages(m);
        }
        // There is nothing to go on with, so no hook can cancel this.
        let ran = load::run_halt_hooks(m, false);
        status = status_after(m, ran.map(drop), status);
    }
    let judged = load::run_verdict(m);
    status = status_after(m, judged, status);
    let flushed = report_call_counts(m).and_then(|()| flush_streams(m));
    status_after(m, flushed, status)
}

fn status_after(m: &mut Context, result: Fallible<()>, otherwise: u8) -> u8 {
    match (m.take_halt_status(), result) {
        (Some(status), _) => status as u8,
        (None, Ok(())) => otherwise,
        (None, Err(exception)) => {
            let cause = syntax::explain(m, exception.0);
            load::print_line(m, &format!("error: {cause}"));
            RAISED
        }
    }
}
