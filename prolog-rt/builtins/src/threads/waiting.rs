//! Passing the time until another thread has something for this one, and taking its signals.

use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use prolog_rt_core::interface::builtins;
use prolog_rt_core::machine::record::Parcel;
use prolog_rt_core::machine::{Action, Context, Event, Fallible, Outcome};
use prolog_rt_core::os::Facility;
use prolog_rt_core::stream::{StreamId, Streams, flush_stream};
use prolog_rt_core::term::Cell;

use super::lifecycle::prepare_for_threads;
use super::queues::prepare_to_store;
use super::registry::Kind;
use super::{Threads, with_registry};

builtins! {
    /// Waits until this thread is woken, for at most so many seconds and never for long.
    ext semidet Calls "$thread_await"(In) => await_news;
    /// Has Thread run Goal at its next poll.
    ext semidet Calls "$thread_signal"(In, In) => signal;
    /// Takes the signals that wait for this thread.
    ext semidet State "$take_signals"(Bound) => take_signals;
    /// Has these signals wait for this thread, before any others.
    ext semidet State "$return_signals"(In) => return_signals;
}

/// The longest that a thread waits without answering a handshake.
const LONGEST_NAP: Duration = Duration::from_millis(50);

/// Waits for some of `wait`, and looks at the limits. Among threads it also takes signals.
pub(crate) fn nap(m: &mut Context, wait: Duration) -> Fallible<()> {
    m.require(Facility::Clock)?;
    let wait = within_limits(m, wait);
    match m.database().follower().map(|follower| follower.nap) {
        Some(nap) => nap(m, wait)?,
        None => std::thread::sleep(wait),
    }
    m.refuel()
}

/// As much of `wait` as may pass before the next look at the limits.
fn within_limits(m: &Context, wait: Duration) -> Duration {
    let left = m.deadline().map(|end| end.saturating_duration_since(Instant::now()));
    m.watch().nap(left.map_or(wait, |left| left.min(wait)))
}

/// Sleeps until another thread wakes this one, and has the next call poll.
fn wait_for_others(m: &mut Context, wait: Duration) {
    m.part_mut::<Streams>().give_back();
    m.part::<Threads>().inbox.wait(wait.min(LONGEST_NAP));
    m.poll_soon();
}

/// [`nap`] for one of several threads.
pub(super) fn nap_among_threads(m: &mut Context, wait: Duration) -> Fallible<()> {
    wait_for_others(m, wait);
    // A query polls.
    let goal = m.atom("true");
    m.solve_once(goal).map(drop)
}

fn await_news(m: &mut Context, [seconds]: [Cell; 1]) -> Outcome {
    m.announce(Event::Acts(Action::Threads))?;
    m.require(Facility::Clock)?;
    let wait = seconds.as_float().and_then(|it| Duration::try_from_secs_f64(it).ok());
    let wait = wait.unwrap_or(LONGEST_NAP);
    if m.part::<Threads>().are_several {
        m.publish_declarations();
        wait_for_others(m, within_limits(m, wait));
        return Ok(true);
    }
    flush_stream(m, StreamId::USER_OUTPUT)?;
    nap(m, wait).map(|()| true)
}

fn signal(m: &mut Context, [thread, goal]: [Cell; 2]) -> Outcome {
    prepare_to_store(m)?;
    prepare_for_threads(m)?;
    // It may be for this thread.
    m.poll_soon();
    m.publish_declarations();
    let goal = Parcel::pack(m, goal)?;
    with_registry(m, |m, registry| {
        let number = registry.expect(m, Kind::Thread, thread)?;
        let target = registry.threads.get_mut(&number).filter(|it| it.status.is_none());
        let target = target.ok_or_else(|| m.existence_error("thread", thread))?;
        registry.mail_bytes += goal.bytes();
        target.signals.push_back(goal);
        target.inbox.summon();
        Ok(true)
    })
}

fn take_signals(m: &mut Context, [taken]: [Cell; 1]) -> Outcome {
    let number = m.part::<Threads>().number;
    let goals = with_registry(m, |m, registry| {
        let Some(own) = registry.threads.get_mut(&number) else { return Ok(Vec::new()) };
        let goals = own.signals.iter().map(|goal| goal.unpack(m)).collect::<Fallible<Vec<_>>>()?;
        registry.mail_bytes -= own.signals.drain(..).map(|goal| goal.bytes()).sum::<usize>();
        Ok(goals)
    })?;
    m.unify_list(taken, &goals, Cell::NIL)
}

fn return_signals(m: &mut Context, [goals]: [Cell; 1]) -> Outcome {
    let number = m.part::<Threads>().number;
    for goal in m.expect_list(goals)?.into_iter().rev() {
        prepare_to_store(m)?;
        let goal = Parcel::pack(m, goal)?;
        with_registry(m, |_, registry| {
            if let Some(own) = registry.threads.get_mut(&number) {
                registry.mail_bytes += goal.bytes();
                own.signals.push_front(goal);
                own.inbox.summon();
            }
            Ok(())
        })?;
    }
    m.poll_soon();
    Ok(true)
}

/// Runs the goals that other threads have sent, or ends this thread if it has been told to.
pub(super) fn attend(m: &mut Context) -> Fallible<()> {
    let number = m.part::<Threads>().number;
    let goal = with_registry(m, |m, registry| {
        let own = registry.threads.get_mut(&number).expect("a running thread is registered");
        if own.must_end {
            return Err(m.start_halting(0));
        }
        let signal = own.signals.pop_front();
        own.inbox.is_wanted.store(!own.signals.is_empty(), Relaxed);
        registry.mail_bytes -= signal.as_ref().map_or(0, Parcel::bytes);
        signal.map(|goal| goal.unpack(m)).transpose()
    })?;
    m.follow();
    goal.map_or(Ok(()), |goal| m.solve_sheltered(goal).map(drop))
}
