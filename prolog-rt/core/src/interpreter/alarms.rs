//! The limits on inferences and time that a program sets for itself. It can catch their exceptions.
//!
//! A clean-up handler and its setup run in a *shelter*: alarms that were set outside it wait for
//! its end.

use std::time::{Duration, Instant};

use crate::limits::Grace;
use crate::machine::{Choice, Machine};
use crate::program::Premise;
use crate::term::Cell;

/// The calls between two looks at the clock while an alarm is set.
const SLICE: u64 = 1 << 12;

pub(super) const INFERENCE_LIMIT_EXCEEDED: &str = "inference_limit_exceeded";

#[derive(Default)]
pub(super) struct Alarms {
    /// Oldest first.
    set: Vec<Alarm>,
    /// Innermost last.
    shelters: Vec<Shelter>,
}

pub(super) struct Alarm {
    owner: Cell,
    due: Due,
    /// How many shelters it was set in.
    shelters: usize,
    pub has_gone_off: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Due {
    AtInference(u64),
    AtTime(Instant),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Shelter {
    Handler,
    /// It lasts as long as this choice point.
    Setup(*mut Choice),
}

impl Alarm {
    fn is_armed(&self, shelters: usize) -> bool {
        !self.has_gone_off && self.shelters >= shelters
    }

    pub fn time_left(&self) -> Option<Duration> {
        match self.due {
            Due::AtTime(time) => Some(time.saturating_duration_since(Instant::now())),
            Due::AtInference(_) => None,
        }
    }
}

impl Alarms {
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.set.is_empty()
    }

    /// What the running code gets after a breach of the host's limits.
    pub fn grace(&self) -> Grace {
        match self.shelters[..] {
            [] => Grace::None,
            _ if self.shelters.contains(&Shelter::Handler) => Grace::Whole,
            _ => Grace::Half,
        }
    }

    /// Those that can go off now.
    fn armed(&self) -> impl Iterator<Item = &Alarm> {
        self.set.iter().filter(|alarm| alarm.is_armed(self.shelters.len()))
    }

    /// The inferences that may pass after the inference `now` before the next look.
    pub fn slice(&self, now: u64) -> u64 {
        let left = self.armed().filter_map(|alarm| match alarm.due {
            Due::AtInference(count) => Some(count.saturating_sub(now)),
            Due::AtTime(_) => None,
        });
        left.fold(if self.is_empty() { u64::MAX } else { SLICE }, u64::min)
    }

    /// Lets the first alarm that is due go off, and names its exception.
    pub fn take_due(&mut self, now: u64) -> Option<&'static str> {
        let mut armed = self.set.iter_mut().filter(|alarm| alarm.is_armed(self.shelters.len()));
        let alarm = armed.find(|alarm| match alarm.due {
            Due::AtInference(count) => now > count,
            Due::AtTime(time) => Instant::now() >= time,
        })?;
        alarm.has_gone_off = true;
        Some(match alarm.due {
            Due::AtInference(_) => INFERENCE_LIMIT_EXCEEDED,
            Due::AtTime(_) => "time_limit_exceeded",
        })
    }

    pub fn remove(&mut self, owner: Cell) -> Option<Alarm> {
        let position = self.set.iter().rposition(|alarm| alarm.owner == owner)?;
        Some(self.set.remove(position))
    }

    pub fn has_passed_inference_limit(&self) -> bool {
        self.set.iter().any(|alarm| alarm.has_gone_off && matches!(alarm.due, Due::AtInference(_)))
    }
}

impl Machine {
    /// When the first time limit ends, for a built-in that waits. [`Machine::refuel`] raises it.
    pub fn deadline(&self) -> Option<Instant> {
        let times = self.control.alarms.armed().filter_map(|alarm| match alarm.due {
            Due::AtTime(time) => Some(time),
            Due::AtInference(_) => None,
        });
        times.min()
    }

    pub(super) fn set_alarm(&mut self, owner: Cell, due: Due) {
        self.take_back(Premise::NO_LIMIT);
        let alarms = &mut self.control.alarms;
        alarms.set.push(Alarm { owner, due, shelters: alarms.shelters.len(), has_gone_off: false });
        self.request_interrupt();
    }

    pub(super) fn start_shelter(&mut self, shelter: Shelter) {
        self.control.alarms.shelters.push(shelter);
    }

    pub(super) fn in_handler<T>(&mut self, run: impl FnOnce(&mut Machine) -> T) -> T {
        let outside = self.control.alarms.shelters.len();
        self.start_shelter(Shelter::Handler);
        let result = run(self);
        self.control.alarms.shelters.truncate(outside);
        self.look_at_waiting_alarms();
        result
    }

    /// Ends the shelters of the setups whose choice points are newer than `choice`.
    pub(super) fn end_setups_since(&mut self, choice: *mut Choice) {
        let is_over = |it: &mut Shelter| matches!(*it, Shelter::Setup(own) if own < choice);
        while self.control.alarms.shelters.pop_if(is_over).is_some() {
            self.look_at_waiting_alarms();
        }
    }

    fn look_at_waiting_alarms(&mut self) {
        if !self.control.alarms.is_empty()
            || self.engine.thread.watch.is_breached()
            || self.owes_members()
        {
            self.request_interrupt();
        }
    }
}
