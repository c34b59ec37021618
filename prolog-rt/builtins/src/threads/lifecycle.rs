//! Starting, ending and joining threads.

use std::sync::Arc;

use prolog_rt_core::database::Follower;
use prolog_rt_core::interface::builtins;
use prolog_rt_core::machine::record::Parcel;
use prolog_rt_core::machine::{Action, Context, Event, Exception, Fallible, Outcome};
use prolog_rt_core::os::Facility;
use prolog_rt_core::stream::Streams;
use prolog_rt_core::system::System;
use prolog_rt_core::term::{Cell, known};
use prolog_rt_load::Loading;
use prolog_rt_syntax::Operators;

use super::registry::{Hub, Inbox, Kind, MAIN, unify_rows};
use super::{Threads, counters, mutexes, waiting, with_registry};
use crate::format::user_directives::UserDirectives;

builtins! {
    /// Runs Goal in a new Thread, which may be given a name: detached or not, with a stack limit and a
    /// bound on its queue.
    ext semidet Calls "$thread_start"(In, In, In, In, Bound) => start;
    /// A thread can be started here, and so many more may run.
    ext semidet State "$thread_room"(Int) => |m: &mut Context, [room]: [Cell; 1]| {
        let count = free_threads(m).min(i32::MAX as usize);
        Ok(count > 0 && m.unify(room, Cell::small(count as i64)))
    };
    /// Thread is the one that is running, and has this number.
    ext semidet State "$thread_self"(Bound, Int) => own_thread;
    /// The running thread has this number, which also names its queue.
    ext semidet State "$thread_number"(Int) => |m: &mut Context, [number]: [Cell; 1]| {
        Ok(m.unify_constant(number, Cell::small(m.part::<Threads>().number as i64)))
    };
    /// Thread is over with this Status, and is forgotten. If it is not over, this one is woken when it is.
    ext semidet Calls "$thread_join"(In, Any) => join;
    /// Has Thread forgotten as soon as it ends, so that it need not be joined.
    ext semidet State "thread_detach"(In) => detach;
    /// Ends this thread with the status `exited(Term)`. Clean-up handlers run, but nothing catches it.
    ext semidet Calls "thread_exit"(In) => exit;
    /// Gives this thread an Alias.
    ext semidet State "thread_alias"(In) => alias;
    /// Each row has a thread, its number, its status and whether it is detached: for Thread, or for all.
    ext semidet Calls "$threads"(In, Bound) => list;
}

/// What a new thread takes over from its creator.
type Inheritance = (Streams, Operators, Loading, System, UserDirectives);

fn free_threads(m: &Context) -> usize {
    if m.observer().is_some() || m.database().transactions.are_open() {
        return 0;
    }
    m.watch().thread_limit().saturating_sub(m.part::<Threads>().hub.lock().running - 1)
}

fn follower(hub: &Arc<Hub>, inbox: &Inbox) -> Follower {
    let (is_wanted, mail) = (inbox.is_wanted.clone(), hub.clone());
    Follower { is_wanted, attend: waiting::attend, nap: waiting::nap_among_threads, mail }
}

/// The error for a thread that cannot be started here at all.
fn refusal(m: &mut Context) -> Option<Exception> {
    if let Err(stop) = m.announce(Event::Acts(Action::Threads)) {
        return Some(stop);
    }
    if let Err(lack) = m.require(Facility::Threads) {
        return Some(lack);
    }
    let place = if m.watch().thread_limit() == 0 {
        let culprit = m.atom("threads");
        return Some(m.permission_error("access", "sandboxed", culprit));
    } else if m.observer().is_some() {
        "in_translation"
    } else {
        m.database().transactions.are_open().then_some("in_transaction")?
    };
    let culprit = m.atom(place);
    Some(m.permission_error("create", "thread", culprit))
}

/// Shares what threads share, unless that has been done.
pub(super) fn prepare_for_threads(m: &mut Context) -> Fallible<()> {
    if !m.part::<Threads>().are_several {
        refusal(m).map_or(Ok(()), Err)?;
        counters::share(m)?;
        let Threads { hub, inbox, .. } = m.part::<Threads>();
        let own = follower(hub, inbox);
        m.become_first_thread(own);
        m.part_mut::<Threads>().are_several = true;
    }
    Ok(())
}

fn start(m: &mut Context, [goal, detached, stack_limit, max_size, thread]: [Cell; 5]) -> Outcome {
    refusal(m).map_or(Ok(()), Err)?;
    let (is_detached, max_size) = (m.expect_boolean(detached)?, m.expect_natural(max_size)?);
    let stack_limit = m.expect_natural(stack_limit)?;
    let (stack_limit, goal) = (m.watch().allowed_stack(stack_limit), Parcel::pack(m, goal)?);
    let (hub, inbox) = (m.part::<Threads>().hub.clone(), Arc::<Inbox>::default());
    prepare_for_threads(m)?;
    let (number, name) = with_registry(m, |m, registry| {
        let alias = registry.free_alias(m, Kind::Thread, thread)?;
        if registry.running > m.watch().thread_limit() {
            return Err(m.resource_error("threads"));
        }
        let number = registry.enter(Kind::Thread, alias);
        registry.add_thread(number, inbox.clone(), is_detached, max_size);
        // A creator that is being ended has missed this one.
        let must_end = registry.threads[&m.part::<Threads>().number].must_end;
        registry.threads.entry(number).and_modify(|it| it.must_end = must_end);
        must_end.then(|| inbox.summon());
        Ok((number, registry.term_for(m, Kind::Thread, number)))
    })?;
    let inheritance: Inheritance = (
        m.part_mut::<Streams>().share(),
        m.part::<Operators>().clone(),
        m.part::<Loading>().for_another_thread(),
        m.part::<System>().for_another_thread(),
        m.part::<UserDirectives>().clone(),
    );
    let (link, own) = (
        follower(&hub, &inbox),
        Threads { hub: Arc::new(Arc::clone(&*hub)), number, inbox, are_several: true, exit: None },
    );
    if m.start_thread(link, stack_limit, move |m| run(m, own, inheritance, &goal)).is_err() {
        hub.change(|registry| {
            registry.running -= 1;
            registry.remove(Kind::Thread, number);
        });
        return Err(m.resource_error("threads"));
    }
    Ok(m.unify(thread, name))
}

/// The whole life of a new thread.
fn run(m: &mut Context, own: Threads, inheritance: Inheritance, goal: &Parcel) {
    let (hub, number) = (own.hub.clone(), own.number);
    *m.part_mut() = own;
    let (streams, operators, loading, system, directives) = inheritance;
    *m.part_mut() = streams;
    *m.part_mut() = operators;
    *m.part_mut() = loading;
    *m.part_mut() = system;
    *m.part_mut() = directives;
    let outcome = goal.unpack(m).and_then(|goal| m.solve_once(goal));
    let status = status_of(m, outcome);
    let is_stopped = hub.change(|registry| {
        let own = registry.threads.get_mut(&number).expect("a running thread is registered");
        own.status = Some(status);
        own.must_end || m.watch().is_breached()
    });
    if !is_stopped {
        let hooks = [m.atom("$threads"), m.atom("leave")];
        let hooks = m.new_compound(known::COLON, &hooks);
        // The library reports what goes wrong in them.
        let _ = m.solve_sheltered(hooks);
    }
    m.publish_declarations();
    m.part_mut::<Streams>().give_back();
    hub.change(|registry| {
        mutexes::unlock_all(registry, number);
        registry.running -= 1;
        let own = registry.threads.get_mut(&number).expect("a running thread is registered");
        own.is_over = true;
        own.joiners.wake();
        if own.is_detached {
            registry.remove(Kind::Thread, number);
        }
    });
}

/// The status for how a thread's goal has ended. A halt is passed on to the main thread.
fn status_of(m: &mut Context, outcome: Outcome) -> Parcel {
    let halted = m.take_halt_status();
    if let Some(status) = m.part_mut::<Threads>().exit.take() {
        return status;
    }
    let Threads { hub, number, .. } = m.part::<Threads>();
    let (hub, number) = (hub.clone(), *number);
    if let Some(status) = halted.filter(|_| !m.watch().is_breached()) {
        let halt = m.new_named("halt", &[Cell::small(status.into())]);
        let halt = small_parcel(m, halt);
        hub.change(|registry| {
            if !registry.threads[&number].must_end {
                registry.mail_bytes += halt.bytes();
                let main = registry.threads.get_mut(&MAIN).expect("the main thread stays");
                main.signals.push_back(halt);
                main.inbox.summon();
            }
        });
    }
    let status = match outcome {
        Ok(holds) => Cell::atom(if holds { known::TRUE } else { known::FALSE }),
        Err(Exception(ball)) => m.new_named("exception", &[ball]),
    };
    Parcel::pack(m, status).unwrap_or_else(|Exception(overflow)| {
        let status = m.new_named("exception", &[overflow]);
        small_parcel(m, status)
    })
}

fn small_parcel(m: &mut Context, term: Cell) -> Parcel {
    Parcel::pack(m, term).expect("a small term fits within any stack limit")
}

fn own_thread(m: &mut Context, [thread, number]: [Cell; 2]) -> Outcome {
    let own = m.part::<Threads>().number;
    let name = with_registry(m, |m, registry| Ok(registry.term_for(m, Kind::Thread, own)))?;
    Ok(m.unify(thread, name) && m.unify(number, Cell::small(own as i64)))
}

fn join(m: &mut Context, [thread, status]: [Cell; 2]) -> Outcome {
    let found = with_registry(m, |m, registry| -> Fallible<Option<Cell>> {
        let number = registry.expect(m, Kind::Thread, thread)?;
        let target = registry.threads.get_mut(&number).expect("it has just been found");
        if target.is_detached || number == MAIN || number == m.part::<Threads>().number {
            return Err(m.permission_error("join", "thread", thread));
        }
        let Some(status) = target.status.as_ref().filter(|_| target.is_over) else {
            target.joiners.add(&m.part::<Threads>().inbox);
            return Ok(None);
        };
        let status = status.unpack(m)?;
        registry.remove(Kind::Thread, number);
        Ok(Some(status))
    })?;
    m.follow();
    Ok(found.is_some_and(|found| m.unify(status, found)))
}

fn detach(m: &mut Context, [thread]: [Cell; 1]) -> Outcome {
    with_registry(m, |m, registry| {
        let number = registry.expect(m, Kind::Thread, thread)?;
        let target = registry.threads.get_mut(&number).expect("it has just been found");
        target.is_detached = number != MAIN;
        target.joiners.wake();
        if target.is_over {
            registry.remove(Kind::Thread, number);
        }
        Ok(true)
    })
}

fn exit(m: &mut Context, [term]: [Cell; 1]) -> Outcome {
    if m.part::<Threads>().number == MAIN {
        let main = m.atom("main");
        return Err(m.permission_error("exit", "thread", main));
    }
    let status = m.new_named("exited", &[term]);
    m.part_mut::<Threads>().exit = Some(Parcel::pack(m, status)?);
    Err(m.start_halting(0))
}

fn alias(m: &mut Context, [alias]: [Cell; 1]) -> Outcome {
    m.expect_atom(alias)?;
    let own = m.part::<Threads>().number;
    with_registry(m, |m, registry| {
        if registry.has_alias(own) {
            let name = registry.term_for(m, Kind::Thread, own);
            return Err(m.permission_error("re-alias", "thread", name));
        }
        let alias = registry.free_alias(m, Kind::Thread, alias)?;
        alias.into_iter().for_each(|alias| registry.set_alias(Kind::Thread, own, alias));
        Ok(true)
    })
}

fn list(m: &mut Context, [thread, list]: [Cell; 2]) -> Outcome {
    let rows = with_registry(m, |m, registry| {
        let wanted = registry.selection(m, Kind::Thread, thread)?;
        let mut rows = Vec::new();
        for (&number, it) in registry.threads.range(wanted) {
            m.reserve(0)?;
            let status = it.status.as_ref().map(|status| status.unpack(m)).transpose()?;
            rows.push(vec![
                registry.term_for(m, Kind::Thread, number),
                Cell::small(number as i64),
                status.unwrap_or_else(|| m.atom("running")),
                Cell::atom(if it.is_detached { known::TRUE } else { known::FALSE }),
            ]);
        }
        Ok(rows)
    })?;
    m.follow();
    unify_rows(m, list, &rows)
}
