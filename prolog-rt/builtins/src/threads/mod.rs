//! Threads of Prolog, with their queues and mutexes.
//!
//! No built-in here waits for another thread. One that cannot go on asks to be woken and fails, and
//! the library tries again after [`waiting`] and a poll. So a thread that waits still answers
//! handshakes, takes signals and keeps to its limits.

pub(crate) mod counters;
pub mod lifecycle;
pub mod mutexes;
pub mod queues;
mod registry;
pub mod waiting;

use std::sync::Arc;

use prolog_rt_core::dialect::Dialect;
use prolog_rt_core::machine::record::Parcel;
use prolog_rt_core::machine::{Context, Fallible, Part, PartSlot};
use prolog_rt_core::term::Atom;

use registry::{Hub, Inbox, MAIN, Registry};

/// One thread's way to all the others.
struct Threads {
    /// The outer count is this thread's own, so that borrowing the hub troubles no other.
    #[expect(clippy::redundant_allocation, reason = "the two counts are in different cache lines")]
    hub: Arc<Arc<Hub>>,
    number: u64,
    inbox: Arc<Inbox>,
    /// Whether the database is shared. That is so from the first thread or signal on.
    are_several: bool,
    /// The status that `thread_exit/1` has given.
    exit: Option<Parcel>,
}

impl Part for Threads {
    const SLOT: PartSlot = PartSlot::Shared(4);

    fn initial(_: Dialect) -> Threads {
        let inbox = Arc::<Inbox>::default();
        let hub = Arc::new(Arc::new(Hub::new(inbox.clone())));
        Threads { hub, number: MAIN, inbox, are_several: false, exit: None }
    }

    fn for_each_atom(&self, visit: &mut dyn FnMut(Atom)) {
        self.exit.iter().for_each(|status| status.for_each_atom(visit));
        // Among several, the last to answer a search goes through the hub.
        if !self.are_several {
            self.hub.lock().for_each_atom(visit);
        }
    }

    fn stored_bytes(&self) -> usize {
        self.hub.bytes()
    }
}

impl Drop for Threads {
    fn drop(&mut self) {
        if self.number == MAIN {
            self.hub.lock().end_all_but_main();
        }
    }
}

/// Runs `work` under the lock. It must run no query.
#[inline]
fn with_registry<T>(
    m: &mut Context,
    work: impl FnOnce(&mut Context, &mut Registry) -> Fallible<T>,
) -> Fallible<T> {
    let hub = m.part::<Threads>().hub.clone();
    hub.change(|registry| work(m, registry))
}

/// Tells all threads that the program has started to end.
pub fn end_other_threads(m: &Context) {
    if m.database().follower().is_some() {
        m.part::<Threads>().hub.lock().end_all_but_main();
    }
}

/// How many are running, how many have been made, and the most that have run at a time.
pub(crate) fn thread_counts(m: &Context) -> [usize; 3] {
    let registry = m.part::<Threads>().hub.lock();
    [registry.running, registry.started, registry.peak]
}
