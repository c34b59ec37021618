//! Starting a thread of Prolog, and what one does for the others at a poll.

use std::io;
use std::sync::Weak;
use std::sync::atomic::Ordering::Relaxed;

use super::Pool;
use crate::database::{Follower, Standby};
use crate::limits::Grace;
use crate::machine::{Context, Fallible, Machine, Outcome};
use crate::program::Premise;
use crate::stream::Streams;
use crate::term::{Cell, Stack};

/// More than the nested queries of a process may take.
const THREAD_STACK_BYTES: usize = 4 << 20;

/// A thread of Prolog never rests for long, and so answers every handshake itself.
fn no_standby() -> Weak<dyn Standby> {
    struct Nobody;
    impl Standby for Nobody {
        fn answer_if_idle(&self) {}
    }
    Weak::<Nobody>::new()
}

impl Context {
    /// Shares the database, so that threads can be started. No transaction is open.
    pub fn become_first_thread(&mut self, follower: Follower) {
        // SAFETY: open queries go on with the same clauses.
        let m = unsafe { self.machine_mut() };
        m.found_shared_database(no_standby());
        m.engine.shared.database.start_following(follower);
        // A loop that counts no inferences would never poll.
        m.take_back(Premise::NO_LIMIT);
        m.grant_fuel(0);
    }

    /// Runs `work` on a new engine with the same database, in a thread of its own. This is a thread
    /// already, and no transaction is open.
    pub fn start_thread(
        &mut self,
        follower: Follower,
        stack_limit: usize,
        work: impl FnOnce(&mut Context) + Send + 'static,
    ) -> io::Result<()> {
        // SAFETY: only the engine's state is used.
        let m = unsafe { self.machine_mut() };
        m.publish_declarations();
        let (mut state, now) = (m.engine.for_another_thread(), m.inferences());
        state.thread.stack_limit = stack_limit;
        state.thread.watch = m.engine.thread.watch.for_another_thread(now);
        let mut pool = Pool::of(state)?;
        let other = pool.machine();
        other.join_shared_database(&m.engine.shared.database, no_standby());
        other.engine.shared.database.start_following(follower);
        other.catch_up();
        let builder = std::thread::Builder::new().stack_size(THREAD_STACK_BYTES);
        builder.spawn(move || pool.with(work)).map(drop)
    }

    /// Runs a goal once, which no signal interrupts.
    pub fn solve_sheltered(&mut self, goal: Cell) -> Outcome {
        // SAFETY: a nested query keeps the caller's cells.
        unsafe { self.machine_mut() }.in_handler(|m| m.solve_once(goal))
    }

    /// Has the next call poll.
    pub fn poll_soon(&mut self) {
        // SAFETY: a poll may be asked for at any time.
        unsafe { self.machine_mut() }.request_interrupt();
    }
}

impl Machine {
    /// Catches up, and runs what other threads have asked for. That waits for the end of a shelter.
    /// The machine is between blocks, and the live registers stay as they are.
    #[cold]
    pub(super) fn attend_to_threads(&mut self, live_registers: usize) -> Fallible<()> {
        self.follow();
        let follower = self.engine.shared.database.follower();
        let wanted = follower.filter(|it| it.is_wanted.load(Relaxed)).map(|it| it.attend);
        let is_free = matches!(self.control.alarms.grace(), Grace::None)
            && self.halt_status().is_none()
            && self.engine.thread.watch.open_libraries == 0;
        let Some(attend) = wanted.filter(|_| is_free) else { return Ok(()) };
        let (registers, callee) =
            (Stack::from_slice(&self.a[..live_registers]), self.control.callee);
        let outcome = attend(self);
        self.a[..live_registers].copy_from_slice(&registers);
        self.control.callee = callee;
        outcome
    }

    /// Lets other threads have the stream that this one has used last.
    #[inline]
    pub(super) fn release_streams(&mut self) {
        if self.engine.shared.database.is_member() {
            self.part_mut::<Streams>().give_back();
        }
    }
}
