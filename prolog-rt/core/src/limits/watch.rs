//! Holding a running step against the host's limits.
//!
//! After a breach, clean-up handlers, their setups and a library that is half loaded get a bounded
//! grace in which to finish.

use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use super::{CancelHandle, ErrorKind, Limits, Scope};
use crate::machine::{Context, Event, Fallible, Outside};
use crate::os::{Facility, clock, stack};

/// The inferences between two looks at the clock and the cancel handle.
const WATCHED_SLICE: u64 = 1 << 10;

const UNWATCHED_SLICE: u64 = 1 << 30;

const GRACE_INFERENCES: u64 = 1_000_000;
const GRACE_TIME: Duration = Duration::from_secs(1);

/// The longest that a waiting built-in goes without looking at the watch.
const LONGEST_NAP: Duration = Duration::from_millis(5);

/// The Rust stack that nested queries leave to native functions and the innermost built-in.
const STACK_RESERVE: usize = 144 << 10;

/// The stack that a program counts on when it runs as a process.
const PROCESS_STACK: usize = STACK_RESERVE + (1 << 20);

/// The built-ins of `Effect::System` that only tell or pass the time.
const CLOCK_BUILTINS: [&str; 6] =
    ["get_time", "sleep", "statistics", "date_time_stamp", "stamp_date_time", "$random_bytes"];

/// Those that concern processes. Any other counts as access to files.
const PROCESS_BUILTINS: [&str; 7] =
    ["getenv", "setenv", "shell", "unsetenv", "$process_create", "$process_kill", "$process_wait"];

pub struct Watch {
    limits: Limits,
    cancel: Option<CancelHandle>,
    /// The bounds of the running query, and the inference up to which they have been told.
    scope: (Scope, u64),
    /// Whether anything but memory is limited.
    is_on: bool,
    last_inference: Option<u64>,
    /// If the step has started threads: the inferences that all have left, and its own count when it
    /// last paid for some.
    common_inferences: Option<(Arc<AtomicU64>, u64)>,
    deadline: Option<Instant>,
    breach: Option<Breach>,
    /// How many libraries are half loaded.
    pub open_libraries: usize,
}

/// Why the running step must end.
pub struct Breach {
    pub kind: ErrorKind,
    pub message: String,
    /// The inference and the time at which the grace ends.
    grace: (u64, Option<Instant>),
}

/// How much of the grace is for the code that is running.
#[derive(Clone, Copy)]
pub enum Grace {
    None,
    /// For a setup, which must leave some for the handlers around it.
    Half,
    Whole,
}

impl Limits {
    /// The limits of a program that is not embedded.
    #[doc(hidden)]
    pub const fn of_a_process() -> Limits {
        Limits::new().thread_stack(PROCESS_STACK).threads(usize::MAX)
    }
}

impl Default for Watch {
    fn default() -> Watch {
        Watch {
            limits: Limits::of_a_process(),
            cancel: None,
            scope: Default::default(),
            is_on: false,
            last_inference: None,
            common_inferences: None,
            deadline: None,
            breach: None,
            open_libraries: 0,
        }
    }
}

impl Watch {
    pub fn set_limits(&mut self, limits: Limits) {
        self.limits = limits;
        self.switch();
        (self.last_inference, self.common_inferences, self.deadline) = (None, None, None);
    }

    fn switch(&mut self) {
        let Limits { inferences, time, .. } = self.limits;
        self.is_on = inferences.is_some()
            || time.is_some()
            || self.cancel.is_some()
            || !self.scope.0.is_unbounded();
    }

    /// The host's bounds on the inferences and the time of a step.
    pub fn step_limits(&self) -> (Option<u64>, Option<Duration>) {
        (self.limits.inferences, self.limits.time)
    }

    #[inline]
    pub fn scope(&self) -> &Scope {
        &self.scope.0
    }

    /// Has the coming steps run in another scope, and gives the earlier one.
    pub fn replace_scope(&mut self, scope: Scope) -> Scope {
        let earlier = std::mem::replace(&mut self.scope.0, scope);
        self.switch();
        earlier
    }

    /// Tells the scope what the step has spent until the inference `now`, and one for its answer.
    pub fn settle(&mut self, now: u64) {
        let (scope, told) = &mut self.scope;
        scope.spend(now.saturating_sub(std::mem::replace(told, now)) + 1);
    }

    /// The watch of a thread that the running step starts at the inference `now`.
    pub fn for_another_thread(&mut self, now: u64) -> Watch {
        let left = self.last_inference.map(|last| last.saturating_sub(now));
        let own = &mut self.common_inferences;
        let common =
            left.map(|left| own.get_or_insert_with(|| (Arc::new(left.into()), now)).0.clone());
        Watch {
            limits: self.limits.thread_stack(PROCESS_STACK),
            is_on: left.is_some() || self.deadline.is_some(),
            last_inference: left,
            common_inferences: common.map(|common| (common, 0)),
            deadline: self.deadline,
            ..Watch::default()
        }
    }

    /// How many threads may be started at a time.
    pub fn thread_limit(&self) -> usize {
        if Facility::Threads.is_present() { self.limits.threads } else { 0 }
    }

    pub fn cancel_handle(&mut self) -> CancelHandle {
        self.is_on = true;
        self.cancel.get_or_insert_with(CancelHandle::new).clone()
    }

    /// Stops looking at the cancel handle, and gives the limits that are left.
    pub fn forget_cancel_handle(&mut self) -> Limits {
        self.cancel = None;
        self.switch();
        self.limits
    }

    /// Whether one more query or load may be nested in those that have `taken` bytes of the stack.
    #[inline]
    pub fn allows_nesting(&self, taken: usize) -> bool {
        taken <= self.limits.thread_stack.saturating_sub(STACK_RESERVE)
            && stack::MOST_NESTED_BYTES.is_none_or(|most| taken <= most)
            && !stack::is_short_of(STACK_RESERVE)
    }

    /// As much of a stack limit as the host allows.
    pub fn allowed_stack(&self, bytes: usize) -> usize {
        self.limits.memory.map_or(bytes, |most| bytes.min(most))
    }

    /// The host's bound on memory, if it has set one.
    #[inline]
    pub fn memory_limit(&self) -> Option<usize> {
        self.limits.memory
    }

    /// How much of `wait` a built-in may sleep before it refuels.
    pub fn nap(&self, wait: Duration) -> Duration {
        if self.is_on { wait.min(LONGEST_NAP) } else { wait }
    }

    #[inline]
    pub fn is_breached(&self) -> bool {
        self.breach.is_some()
    }

    pub fn take_breach(&mut self) -> Option<Breach> {
        self.breach.take()
    }

    /// What the ball of a breach holds.
    pub fn breach_name(&self) -> Option<&'static str> {
        self.breach.as_ref().map(|breach| breach.kind.name())
    }

    #[inline]
    pub fn is_on(&self) -> bool {
        self.is_on
    }

    /// Starts a step at the inference `now`, and gives its first slice.
    pub fn wind(&mut self, now: u64) -> u64 {
        self.last_inference = self.limits.inferences.map(|count| now.saturating_add(count));
        (self.common_inferences, self.deadline, self.scope.1) = (None, None, now);
        self.look(now);
        self.deadline = self.limits.time.and_then(|time| clock::now()?.checked_add(time));
        if self.limits.time.is_some() && !Facility::Clock.is_present() {
            let message = "this platform has no clock to keep a time limit; limit the inferences";
            self.note(ErrorKind::TimeLimit, message.into(), now);
        }
        self.slice(now)
    }

    /// Leaves out of the count what was spent on something else.
    pub fn postpone(&mut self, inferences: u64, time: Duration) {
        self.last_inference = self.last_inference.map(|last| last.saturating_add(inferences));
        self.deadline = self.deadline.and_then(|deadline| deadline.checked_add(time));
    }

    /// The next slice after a breach, if what is running may finish first.
    pub fn grace(&self, grace: Grace, now: u64) -> Option<u64> {
        let (last, end) = self.breach.as_ref()?.grace;
        let (spare_inferences, spare_time) = match grace {
            _ if self.open_libraries > 0 => (0, Duration::ZERO),
            Grace::Whole => (0, Duration::ZERO),
            Grace::Half => (GRACE_INFERENCES / 2, GRACE_TIME / 2),
            Grace::None => return None,
        };
        (now + spare_inferences < last && end.is_none_or(|end| Instant::now() + spare_time < end))
            .then_some(WATCHED_SLICE)
    }

    /// The inferences that may pass before the next look.
    pub fn slice(&self, now: u64) -> u64 {
        let slice = if self.is_on { WATCHED_SLICE } else { UNWATCHED_SLICE };
        self.last_inference.map_or(slice, |last| slice.min(last.saturating_sub(now)))
    }

    /// Notes a breach if there is one.
    pub fn look(&mut self, now: u64) {
        if let Some((common, paid)) = &mut self.common_inferences {
            let spent = now.saturating_sub(std::mem::replace(paid, now));
            let pay = |left: u64| Some(left.saturating_sub(spent));
            let left = common.fetch_update(Relaxed, Relaxed, pay).unwrap_or_default();
            self.last_inference = Some((now - spent).saturating_add(left));
        }
        let (scope, told) = &mut self.scope;
        if let Some((kind, message)) = scope.spend(now.saturating_sub(std::mem::replace(told, now)))
        {
            self.note(kind, message, now);
        } else if self.cancel.as_ref().is_some_and(CancelHandle::withdraw) {
            self.note(ErrorKind::Cancelled, "the call was cancelled".into(), now);
        } else if self.last_inference.is_some_and(|last| now > last) {
            let limit = self.limits.inferences.unwrap_or_default();
            self.note(
                ErrorKind::InferenceLimit,
                format!("inference limit of {limit} exceeded"),
                now,
            );
        } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            let limit = self.limits.time.unwrap_or_default();
            self.note(ErrorKind::TimeLimit, format!("time limit of {limit:?} exceeded"), now);
        }
    }

    /// Notes a breach, unless there has been one.
    pub fn note(&mut self, kind: ErrorKind, message: String, now: u64) {
        let grace = (now + GRACE_INFERENCES, clock::now().map(|time| time + GRACE_TIME));
        self.breach.get_or_insert(Breach { kind, message, grace });
    }
}

/// Refuses a built-in of `Effect::System` that the platform lacks or the host has switched off.
pub fn check_access(m: &mut Context, builtin: &str) -> Fallible<()> {
    if m.observer().is_some() {
        m.announce(Event::Asks(match builtin {
            _ if CLOCK_BUILTINS.contains(&builtin) => Outside::Clock,
            _ if PROCESS_BUILTINS.contains(&builtin) => Outside::Environment,
            _ => Outside::Files,
        }))?;
    }
    match builtin {
        // A platform that has these has all else.
        _ if Facility::Processes.is_present() => {}
        "get_time" | "sleep" => m.require(Facility::Clock)?,
        // An engine has an environment of its own.
        _ if CLOCK_BUILTINS.contains(&builtin) || builtin.ends_with("env") => {}
        _ if PROCESS_BUILTINS.contains(&builtin) => m.require(Facility::Processes)?,
        _ => m.require(Facility::Files)?,
    }
    let Limits { files, processes, .. } = m.watch().limits;
    let (kind, is_allowed) = match builtin {
        _ if files && processes || CLOCK_BUILTINS.contains(&builtin) => return Ok(()),
        _ if PROCESS_BUILTINS.contains(&builtin) => ("processes", processes),
        _ => ("files", files),
    };
    if is_allowed {
        return Ok(());
    }
    let culprit = m.atom(kind);
    Err(m.permission_error("access", "sandboxed", culprit))
}
