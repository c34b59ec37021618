//! Ending a running step when the host's limits say so.
//!
//! A breach unwinds as `halt/1` does, so nothing catches it, but clean-up handlers still run.

use crate::limits::{ErrorKind, Grace};
use crate::machine::{Exception, Fallible, Machine};

impl Machine {
    /// Starts to count the inferences and the time of one step. False if it is cancelled already.
    #[inline]
    pub fn start_watch(&mut self) -> bool {
        !self.engine.thread.watch.is_on() || self.wind_watch()
    }

    fn wind_watch(&mut self) -> bool {
        let now = self.inferences();
        let slice = self.engine.thread.watch.wind(now);
        self.grant_fuel(slice.min(self.fuel.max(0) as u64));
        !self.engine.thread.watch.is_breached()
    }

    /// The inferences that may pass before the next look, unless the step must end.
    pub(super) fn quiet_slice(&mut self) -> Option<u64> {
        let (now, is_halting) = (self.inferences(), self.halt_status().is_some());
        let watch = &mut self.engine.thread.watch;
        if watch.is_on() && !watch.is_breached() && !is_halting {
            watch.look(now);
        }
        (!watch.is_breached() && !is_halting).then(|| watch.slice(now))
    }

    /// [`Machine::quiet_slice`], or else the exception for a halt or a breach.
    pub(super) fn look_at_watch(&mut self, grace: Grace) -> Fallible<u64> {
        let slice = self.quiet_slice();
        let slice = slice.or_else(|| self.engine.thread.watch.grace(grace, self.inferences()));
        slice.ok_or_else(|| self.unwind_everything())
    }

    /// Looks at the limits after the host's own code, which may have taken any time.
    pub fn look_after_host(&mut self) -> Fallible<()> {
        if self.engine.thread.watch.is_on() || self.fuel < 0 { self.refuel() } else { Ok(()) }
    }

    /// Ends the step for a reason that no program can catch.
    pub fn breach(&mut self, kind: ErrorKind, message: String) -> Exception {
        let now = self.inferences();
        self.engine.thread.watch.note(kind, message, now);
        self.unwind_everything()
    }
}
