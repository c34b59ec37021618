//! Signs of life on standard error while a build takes long.

use std::io::{self, IsTerminal};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use super::report;

/// Builds that end sooner than this stay silent.
const PATIENCE: Duration = Duration::from_secs(2);

/// Whether progress is shown.
#[derive(Clone, Copy)]
pub struct Progress {
    pub quiet: bool,
}

impl Progress {
    /// Does `work`. A terminal meanwhile shows one line with the time taken, which is then erased;
    /// a log gets a line now and then.
    pub fn during<T>(self, activity: &str, work: impl FnOnce() -> T) -> T {
        if self.quiet {
            return work();
        }
        let (working, finished) = mpsc::channel::<()>();
        thread::scope(|scope| {
            scope.spawn(move || {
                let started = Instant::now();
                let in_place = io::stderr().is_terminal();
                let (mut pause, mut shown) = (PATIENCE, String::new());
                while finished.recv_timeout(pause) == Err(RecvTimeoutError::Timeout) {
                    shown = format!("prolog2rs: {activity} ({} s)", started.elapsed().as_secs());
                    report::print(&if in_place {
                        format!("\r{shown}")
                    } else {
                        format!("{shown}\n")
                    });
                    pause = Duration::from_secs(if in_place { 1 } else { 15 });
                }
                if in_place && !shown.is_empty() {
                    report::print(&format!("\r{}\r", " ".repeat(shown.len())));
                }
            });
            let _working = working;
            work()
        })
    }
}
