//! The limits on inferences and time that a program sets for itself. It can catch their exceptions.

use std::time::{Duration, Instant};

use crate::machine::{Machine, Outcome};
use crate::term::{Cell, View};

/// The calls between two looks at the clock while an alarm is set.
const SLICE: u64 = 1 << 12;

#[derive(Default)]
pub(super) struct Alarms {
    /// Those that are set, each with its number.
    set: Vec<(Cell, Due)>,
    made: i64,
    /// How many clean-up handlers are running. Alarms wait for them.
    handlers: usize,
}

#[derive(Clone, Copy)]
enum Due {
    AtInference(u64),
    AtTime(Instant),
}

impl Alarms {
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.set.is_empty()
    }

    pub fn is_in_handler(&self) -> bool {
        self.handlers > 0
    }

    /// Those that can go off now.
    fn armed(&self) -> impl Iterator<Item = Due> {
        self.set.iter().map(|&(_, due)| due).filter(|_| !self.is_in_handler())
    }

    /// The inferences that may pass after the inference `now` before the next look.
    pub fn slice(&self, now: u64) -> u64 {
        let left = self.armed().filter_map(|due| match due {
            Due::AtInference(count) => Some(count.saturating_sub(now)),
            Due::AtTime(_) => None,
        });
        left.fold(if self.is_empty() { u64::MAX } else { SLICE }, u64::min)
    }

    /// Removes the first alarm that is due, and names its exception.
    pub fn take_due(&mut self, now: u64) -> Option<&'static str> {
        let position = self.armed().position(|due| match due {
            Due::AtInference(count) => now > count,
            Due::AtTime(time) => Instant::now() >= time,
        })?;
        Some(match self.set.remove(position).1 {
            Due::AtInference(_) => "inference_limit_exceeded",
            Due::AtTime(_) => "time_limit_exceeded",
        })
    }
}

impl Machine {
    /// When the first time limit ends, for a built-in that waits. [`Machine::refuel`] raises it.
    pub(crate) fn deadline(&self) -> Option<Instant> {
        let times = self.control.alarms.armed().filter_map(|due| match due {
            Due::AtTime(time) => Some(time),
            Due::AtInference(_) => None,
        });
        times.min()
    }

    pub(super) fn without_alarms<T>(&mut self, run: impl FnOnce(&mut Machine) -> T) -> T {
        self.control.alarms.handlers += 1;
        let result = run(self);
        self.control.alarms.handlers -= 1;
        result
    }

    fn set_alarm(&mut self, alarm: Cell, due: Due) {
        self.control.alarms.set.push((alarm, due));
        self.request_interrupt();
    }
}

/// `'$new_alarm'/1`.
pub(crate) fn new_alarm(m: &mut Machine, [alarm]: [Cell; 1]) -> Outcome {
    m.control.alarms.made += 1;
    Ok(m.unify_constant(alarm, Cell::small(m.control.alarms.made)))
}

/// `'$alarm_after_inferences'/2`.
pub(crate) fn alarm_after_inferences(m: &mut Machine, [alarm, count]: [Cell; 2]) -> Outcome {
    let alarm = Cell::small(m.expect_clamped(alarm)?);
    let count = m.expect_natural(count)? as u64;
    m.set_alarm(alarm, Due::AtInference(m.inferences().saturating_add(count)));
    Ok(true)
}

/// `'$alarm_after_seconds'/2`.
pub(crate) fn alarm_after_seconds(m: &mut Machine, [alarm, seconds]: [Cell; 2]) -> Outcome {
    let alarm = Cell::small(m.expect_clamped(alarm)?);
    let seconds = match seconds.view() {
        View::Float(seconds) => seconds,
        View::Small(_) | View::Big(_) => m.expect_clamped(seconds)? as f64,
        _ => return Err(m.expected("number", seconds)),
    };
    let wait = Duration::try_from_secs_f64(seconds.max(0.0)).ok();
    if let Some(time) = wait.and_then(|wait| Instant::now().checked_add(wait)) {
        m.set_alarm(alarm, Due::AtTime(time));
    }
    Ok(true)
}

/// `'$stop_alarm'/1`.
pub(crate) fn stop_alarm(m: &mut Machine, [alarm]: [Cell; 1]) -> Outcome {
    let alarms = &mut m.control.alarms.set;
    let position = alarms.iter().rposition(|(other, _)| *other == alarm);
    Ok(position.map(|position| alarms.remove(position)).is_some())
}
