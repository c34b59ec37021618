//! Limits on inferences, time and depth.
//!
//! Calls count down the machine's `fuel`. When it runs out, the host's limits and the alarms are
//! looked at and more is granted, so a call pays one decrement whatever limits there are.
//!
//! Depth is counted only while it is limited: calls are then resolved to [`Machine::call_deeper`],
//! which pushes a frame that holds the depth.

use std::time::{Duration, Instant};

use super::continuation;
use crate::database::Predicate;
use crate::machine::{Exception, Fallible, Frame, Machine, Next, Outcome, Point};
use crate::term::{Cell, View};

/// The calls between two looks at the clock while an alarm is set.
const SLICE: u64 = 1 << 12;

#[derive(Default)]
pub(super) struct Limits {
    /// The count of inferences at which the fuel is zero.
    granted: u64,
    alarms: Vec<(Cell, Due)>,
    alarms_made: i64,
    /// How many clean-up handlers are running. Alarms wait for them.
    handlers: usize,
    depth: Option<Depth>,
    pub is_tracing: bool,
}

impl Limits {
    pub fn has_depth_limit(&self) -> bool {
        self.depth.is_some()
    }

    #[inline]
    pub fn is_idle(&self) -> bool {
        self.alarms.is_empty() && self.depth.is_none()
    }
}

#[derive(Clone, Copy)]
enum Due {
    AtInference(u64),
    AtTime(Instant),
}

#[derive(Clone, Copy)]
struct Depth {
    limit: i64,
    deepest: i64,
}

/// Its slot is the depth of the running call.
static DEPTH: Point = continuation!(DEPTH, leave_depth);

fn leave_depth(m: &mut Machine, [_]: [Cell; 1]) -> Fallible<Next> {
    Ok(m.proceed())
}

impl Machine {
    /// Counts one inference.
    #[inline(always)]
    pub fn tick(&mut self) {
        self.fuel -= 1;
        if self.fuel < 0 {
            self.run_out_of_fuel();
        }
    }

    /// An interrupt suspends the native functions that are running, so it is kept for when
    /// something may be due.
    #[cold]
    #[inline(never)]
    fn run_out_of_fuel(&mut self) {
        match self.quiet_slice().filter(|_| self.control.limits.alarms.is_empty()) {
            Some(slice) => self.grant_fuel(slice),
            None => self.request_interrupt(),
        }
    }

    /// The number of inferences counted since the machine was reset.
    pub(crate) fn inferences(&self) -> u64 {
        self.control.limits.granted.saturating_add_signed(-self.fuel)
    }

    /// Replaces the fuel, and keeps the count of inferences.
    pub(crate) fn grant_fuel(&mut self, fuel: u64) {
        (self.control.limits.granted, self.fuel) = (self.inferences() + fuel, fuel as i64);
    }

    /// When the first time limit ends, for a built-in that waits. [`Machine::refuel`] raises it.
    pub(crate) fn deadline(&self) -> Option<Instant> {
        let times = self.control.limits.alarms.iter().filter_map(|(_, due)| match due {
            Due::AtTime(time) => Some(*time),
            Due::AtInference(_) => None,
        });
        times.min().filter(|_| self.control.limits.handlers == 0)
    }

    /// Grants more fuel, and raises the first alarm that is due.
    pub(crate) fn refuel(&mut self) -> Fallible<()> {
        let mut slice = self.look_at_watch(self.control.limits.handlers > 0)?;
        let now = self.inferences();
        let limits = &mut self.control.limits;
        let alarms = if limits.handlers == 0 { &limits.alarms[..] } else { &[] };
        if !limits.alarms.is_empty() {
            slice = slice.min(SLICE);
        }
        let ringing = alarms.iter().position(|(_, due)| match *due {
            Due::AtInference(count) => {
                slice = slice.min(count.saturating_sub(now));
                now > count
            }
            Due::AtTime(time) => Instant::now() >= time,
        });
        (limits.granted, self.fuel) = (now + slice, slice as i64);
        Err(Exception(match ringing.map(|position| limits.alarms.remove(position).1) {
            None => return Ok(()),
            Some(Due::AtInference(_)) => self.atom("inference_limit_exceeded"),
            Some(Due::AtTime(_)) => self.atom("time_limit_exceeded"),
        }))
    }

    pub(super) fn without_alarms<T>(&mut self, run: impl FnOnce(&mut Machine) -> T) -> T {
        self.control.limits.handlers += 1;
        let result = run(self);
        self.control.limits.handlers -= 1;
        result
    }

    fn set_alarm(&mut self, alarm: Cell, due: Due) {
        self.control.limits.alarms.push((alarm, due));
        self.request_interrupt();
    }

    /// Calls the clauses of a predicate one level deeper, or fails if that is too deep.
    ///
    /// # Safety
    /// As for [`Machine::call_clauses`].
    #[cold]
    pub(super) unsafe fn call_deeper(&mut self, definition: Predicate) -> Next {
        // SAFETY: the caller's promise.
        unsafe {
            if self.is_traced(definition) {
                return self.hand_to_tracer(definition);
            }
            let Some(Depth { limit, deepest }) = self.control.limits.depth else {
                self.count_depth(self.control.limits.is_tracing);
                return self.call_clauses(definition);
            };
            let depth = self.depth().saturating_add(1);
            if !self.is_system_predicate(definition) {
                self.control.limits.depth = Some(Depth { limit, deepest: deepest.max(depth) });
                if depth > limit {
                    return self.fail();
                }
                self.push_continuation(&DEPTH, [Cell::small(depth)]);
            }
            self.call_clauses(definition)
        }
    }

    /// The depth in the innermost frame that has one.
    fn depth(&self) -> i64 {
        let (mut frame, mut point) = (self.frame, self.continuation);
        // SAFETY: each point describes its frame, up to the start of the query.
        unsafe {
            while !std::ptr::eq(point, &DEPTH) {
                if std::ptr::eq(point, &super::query::ANSWER) {
                    return 0;
                }
                (frame, point) = ((*frame).previous, (*frame).continuation);
            }
            (*Frame::slots(frame)).as_small().unwrap_or(0)
        }
    }

    pub(super) fn count_depth(&mut self, counts: bool) {
        if std::mem::replace(&mut self.engine.database.counts_depth, counts) != counts {
            self.engine.database.forget_all_targets();
        }
    }
}

/// `'$new_alarm'/1`.
pub(crate) fn new_alarm(m: &mut Machine, [alarm]: [Cell; 1]) -> Outcome {
    m.control.limits.alarms_made += 1;
    Ok(m.unify_constant(alarm, Cell::small(m.control.limits.alarms_made)))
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
    let alarms = &mut m.control.limits.alarms;
    let position = alarms.iter().rposition(|(other, _)| *other == alarm);
    Ok(position.map(|position| alarms.remove(position)).is_some())
}

/// `'$swap_depth_limit'/2`. A state is `[]` or `Limit-Deepest`.
pub(crate) fn swap_depth_limit(m: &mut Machine, [old, new]: [Cell; 2]) -> Outcome {
    let mut depth = None;
    if let Some([limit, deepest]) = new.args_of(crate::term::known::MINUS) {
        let (limit, deepest) = (m.expect_natural(limit)? as i64, m.expect_clamped(deepest)?);
        depth = Some(Depth { limit, deepest });
        m.count_depth(true);
    }
    let state = std::mem::replace(&mut m.control.limits.depth, depth).map_or(Cell::NIL, |old| {
        let parts = [m.new_int(old.limit), m.new_int(old.deepest)];
        m.new_compound(crate::term::known::MINUS, &parts)
    });
    Ok(m.unify(old, state))
}

/// `'$call_at_depth_zero'/1`.
///
/// # Safety
/// The block contract.
pub(crate) unsafe fn call_at_depth_zero(m: &mut Machine, [goal]: [Cell; 1]) -> Fallible<Next> {
    // SAFETY: the caller's promise.
    unsafe {
        m.push_continuation(&DEPTH, [Cell::small(0)]);
        m.call_argument(goal)
    }
}
