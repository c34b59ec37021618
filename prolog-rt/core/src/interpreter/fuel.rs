//! Counting inferences.
//!
//! Calls count down the machine's `fuel`. When it runs out, the host's limits and the alarms are
//! looked at and more is granted, so a call pays one decrement whatever limits there are.

use crate::machine::{Exception, Fallible, Machine};

/// The inferences after which a thread looks at whether others are waiting for it.
const MEMBER_SLICE: u64 = 1 << 12;

impl Machine {
    /// Counts one inference.
    #[inline(always)]
    pub fn tick(&mut self) {
        self.fuel -= 1;
        if self.fuel < 0 {
            self.run_out_of_fuel();
        }
    }

    /// An interrupt makes the native functions that are running bail out, so it is kept for when
    /// something may be due. True if one has been requested.
    #[cold]
    #[inline(never)]
    pub(crate) fn run_out_of_fuel(&mut self) -> bool {
        self.release_streams();
        match self.quiet_slice().filter(|_| self.control.alarms.is_empty() && !self.owes_members())
        {
            Some(slice) => self.grant_fuel(slice),
            None => self.request_interrupt(),
        }
        self.must_pause()
    }

    /// The number of inferences counted since the machine was reset.
    pub fn inferences(&self) -> u64 {
        self.control.granted.saturating_add_signed(-self.fuel)
    }

    /// Replaces the fuel, and keeps the count of inferences.
    pub fn grant_fuel(&mut self, fuel: u64) {
        let fuel =
            if self.engine.shared.database.is_member() { fuel.min(MEMBER_SLICE) } else { fuel };
        (self.control.granted, self.fuel) = (self.inferences() + fuel, fuel as i64);
    }

    /// Grants more fuel, and raises the first alarm that is due.
    pub fn refuel(&mut self) -> Fallible<()> {
        self.release_streams();
        let slice = self.look_at_watch(self.control.alarms.grace())?;
        let now = self.inferences();
        self.grant_fuel(slice.min(self.control.alarms.slice(now)));
        match self.control.alarms.take_due(now) {
            Some(ball) => Err(Exception(self.atom(ball))),
            None => Ok(()),
        }
    }
}
