//! Measuring one program on one system.

use std::time::Duration;

use harness::{Finished, without_variable_numbers};

use crate::system::Prepared;

/// The status with which the driver tells that the work failed.
const WORK_FAILED: i32 = 3;

/// More rounds than any real work could do in the time of a run.
const MOST_ROUNDS: u64 = 1 << 32;

/// How long and how often to run.
#[derive(Clone, Copy)]
pub struct Effort {
    pub duration: Duration,
    pub runs: u32,
}

/// Times are in seconds and sizes in bytes.
#[derive(Clone, Debug, PartialEq)]
pub struct Figures {
    /// The processor time of one round, without start-up.
    pub round: f64,
    pub peak_memory: f64,
    /// The elapsed time of a run of no rounds.
    pub start_up: f64,
    pub build_time: Option<f64>,
    pub size: Option<f64>,
    /// What it prints when asked for its answers.
    pub answers: String,
}

/// A system whose number of rounds has been chosen, and its best run so far.
pub struct Trial<'a> {
    prepared: Prepared<'a>,
    silent_flag: &'static str,
    count: u64,
    /// The processor time of a run of no rounds.
    overhead: Duration,
    start_up: Duration,
    answers: String,
    best: Finished,
}

fn succeed(prepared: &Prepared, count: u64, flag: &str) -> Result<Finished, String> {
    match prepared.run(count, flag)? {
        finished if finished.status.code() == Some(WORK_FAILED) => Err("its goal fails".to_owned()),
        finished => finished.successful(),
    }
}

impl<'a> Trial<'a> {
    /// Raises the number of rounds until a run takes about `duration`. That is the first run.
    pub fn start(prepared: Prepared<'a>, duration: Duration) -> Result<Trial<'a>, String> {
        let answers = without_variable_numbers(&succeed(&prepared, 1, "true")?.stdout);
        // Some programs know the silent flag only as `fail`, and for `false` fail without working.
        let refuses_false = prepared.run(1, "false")?.status.code() == Some(WORK_FAILED);
        let silent_flag = if refuses_false { "fail" } else { "false" };
        let run = |count| succeed(&prepared, count, silent_flag);

        let (mut start_up, mut overhead, mut spent) =
            (Duration::MAX, Duration::MAX, Duration::ZERO);
        for _ in 0..30 {
            let idle = run(0)?;
            start_up = start_up.min(idle.wall_time);
            overhead = overhead.min(idle.cpu_time);
            spent += idle.wall_time;
            if spent > duration {
                break;
            }
        }

        let mut count = 1;
        let mut best = run(count)?;
        loop {
            let share = best.cpu_time.saturating_sub(overhead).div_duration_f64(duration);
            if share > 0.7 {
                break;
            } else if count > MOST_ROUNDS {
                return Err("more rounds take no more time, so the work is skipped".to_owned());
            }
            count = (count as f64 * share.recip().min(30.0)).ceil() as u64;
            best = run(count)?;
        }
        Ok(Trial { prepared, silent_flag, count, overhead, start_up, answers, best })
    }

    pub fn run_again(&mut self) -> Result<(), String> {
        let finished = succeed(&self.prepared, self.count, self.silent_flag)?;
        if finished.cpu_time < self.best.cpu_time {
            self.best = finished;
        }
        Ok(())
    }

    pub fn figures(self) -> Figures {
        let work = self.best.cpu_time.saturating_sub(self.overhead);
        Figures {
            round: work.as_secs_f64() / self.count as f64,
            peak_memory: self.best.peak_memory as f64,
            start_up: self.start_up.as_secs_f64(),
            build_time: self.prepared.build.map(|(time, _)| time.as_secs_f64()),
            size: self.prepared.build.map(|(_, size)| size as f64),
            answers: self.answers,
        }
    }
}
