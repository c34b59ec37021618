//! Running a program as a process.
//!
//! The exit status is that of `halt/1`, else the main goal's, else the worst of the other goals':
//! 1 for failure, 2 for an error. The flags `on_error` and `on_warning` can turn a 0 into 1.

mod sources;

use std::process::ExitCode;

#[cfg(test)]
pub(crate) use sources::without_code;
pub use sources::{interpret, load_program};

use crate::load::RAISED;
use crate::machine::{Fallible, Machine, Memory};
use crate::program::Program;
use crate::state::EngineState;

/// The highest stack limit that a goal can set while it runs. It costs only address space.
const ROOM_FOR_ANY_LIMIT: usize = 1 << 40;

/// Runs a translated program as this process.
pub fn main(program: &'static Program, stack_limit: Option<usize>) -> ExitCode {
    let arguments = std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned());
    run(program, arguments.collect(), stack_limit)
}

fn run(program: &'static Program, arguments: Vec<String>, stack_limit: Option<usize>) -> ExitCode {
    let mut engine = EngineState::new(program);
    engine.stack_limit = stack_limit.unwrap_or(engine.stack_limit);
    engine.flags.argv = arguments;
    match Memory::reserve_with_room(engine.stack_limit, ROOM_FOR_ANY_LIMIT) {
        Ok(memory) => {
            let mut machine = Machine::with_memory(memory, engine);
            machine.engine.streams.use_outboxes();
            ExitCode::from(machine.run_program())
        }
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(RAISED)
        }
    }
}

impl Machine {
    /// Starts the program, ends it and returns its exit status.
    pub(crate) fn run_program(&mut self) -> u8 {
        self.engine.loading.halting.ends_process = true;
        let started = self.start_engine();
        let has_halted = self.halt_status().is_some();
        let mut status = self.status_after(started, self.engine.loading.status);
        if !has_halted {
            if status == 0 {
                status = self.status_for_messages();
            }
            // There is nothing to go on with, so no hook can cancel this.
            let ran = self.run_halt_hooks(false);
            status = self.status_after(ran.map(drop), status);
        }
        let judged = self.run_verdict();
        status = self.status_after(judged, status);
        let flushed = self.report_call_counts().and_then(|()| self.flush_streams());
        self.status_after(flushed, status)
    }

    fn status_after(&mut self, result: Fallible<()>, otherwise: u8) -> u8 {
        match (self.take_halt_status(), result) {
            (Some(status), _) => status as u8,
            (None, Ok(())) => otherwise,
            (None, Err(exception)) => {
                let cause = self.explain(exception.0);
                self.print_line(&format!("error: {cause}"));
                RAISED
            }
        }
    }
}
