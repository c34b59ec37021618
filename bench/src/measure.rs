//! Measuring one program on one system.

use std::time::Duration;

use harness::without_variable_numbers;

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

pub fn measure(prepared: &Prepared, effort: Effort) -> Result<Figures, String> {
    let succeed = |count, flag| match prepared.run(count, flag)? {
        finished if finished.status.code() == Some(WORK_FAILED) => Err("its goal fails".to_owned()),
        finished => finished.successful(),
    };
    let answers = without_variable_numbers(&succeed(1, "true")?.stdout);
    // Some programs know the silent flag only as `fail`, and for `false` fail without working.
    let flag =
        if prepared.run(1, "false")?.status.code() == Some(WORK_FAILED) { "fail" } else { "false" };
    let run = |count| succeed(count, flag);

    let (mut start_up, mut overhead, mut spent) = (Duration::MAX, Duration::MAX, Duration::ZERO);
    for _ in 0..30 {
        let idle = run(0)?;
        start_up = start_up.min(idle.wall_time);
        overhead = overhead.min(idle.cpu_time);
        spent += idle.wall_time;
        if spent > effort.duration {
            break;
        }
    }

    let mut count = 1;
    let mut best = run(count)?;
    loop {
        let share = best.cpu_time.saturating_sub(overhead).div_duration_f64(effort.duration);
        if share > 0.7 {
            break;
        } else if count > MOST_ROUNDS {
            return Err("more rounds take no more time, so the work is skipped".to_owned());
        }
        count = (count as f64 * share.recip().min(30.0)).ceil() as u64;
        best = run(count)?;
    }
    for _ in 1..effort.runs {
        best = std::cmp::min_by_key(best, run(count)?, |finished| finished.cpu_time);
    }

    Ok(Figures {
        round: best.cpu_time.saturating_sub(overhead).as_secs_f64() / count as f64,
        peak_memory: best.peak_memory as f64,
        start_up: start_up.as_secs_f64(),
        build_time: prepared.build.map(|(time, _)| time.as_secs_f64()),
        size: prepared.build.map(|(_, size)| size as f64),
        answers,
    })
}
