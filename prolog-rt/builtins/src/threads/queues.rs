//! Message queues.

use prolog_rt_core::interface::builtins;
use prolog_rt_core::limits;
use prolog_rt_core::machine::record::Parcel;
use prolog_rt_core::machine::{Action, Context, Event, Fallible, Outcome, with_scratch_heap_for};
use prolog_rt_core::term::Cell;

use super::registry::{Kind, Queue, Registry, unify_rows};
use super::{Threads, with_registry};

builtins! {
    /// Makes a Queue, which may be given a name, for so many messages, or for any number if that is 0.
    ext semidet State "$queue_create"(In, Bound) => create;
    /// Removes Queue. Threads that wait for it get an error.
    ext semidet State "message_queue_destroy"(In) => destroy;
    /// Changes how many messages Queue can hold.
    ext semidet State "$queue_resize"(In, In) => resize;
    /// Adds a copy of Message to Queue. If it is full, this thread is woken when it may not be.
    ext semidet Calls "$queue_send"(In, In) => send;
    /// Removes the first message of Queue that unifies. If none does, this thread is woken at the next.
    ext semidet Calls "$queue_take"(In, Any) => take;
    /// The next message of Queue after the one with a serial number, with its own. If there is none, this
    /// thread is woken at the next.
    ext semidet Calls "$queue_next"(In, In, Int, Any) => next;
    /// Removes the message with a serial number from Queue, if it is still there.
    ext semidet State "$queue_remove"(In, In) => remove;
    /// Each row has a queue, its size and its bound: for Queue, or for all but those of threads.
    ext semidet State "$queues"(In, Bound) => list;
}

fn expect_queue<'r>(
    m: &mut Context,
    registry: &'r mut Registry,
    queue: Cell,
) -> Fallible<(&'r mut Queue, &'r mut usize)> {
    let number = registry.expect(m, Kind::Queue, queue)?;
    Ok((
        registry.queues.get_mut(&number).expect("it has just been found"),
        &mut registry.mail_bytes,
    ))
}

/// Comes before the registry grows.
pub(super) fn prepare_to_store(m: &mut Context) -> Fallible<()> {
    m.announce(Event::Acts(Action::Threads))?;
    // That has its size looked at again.
    m.part_mut::<Threads>();
    limits::check_storage(m)
}

fn create(m: &mut Context, [max_size, queue]: [Cell; 2]) -> Outcome {
    prepare_to_store(m)?;
    let max_size = m.expect_natural(max_size)?;
    with_registry(m, |m, registry| {
        let alias = registry.free_alias(m, Kind::Queue, queue)?;
        let number = registry.enter(Kind::Queue, alias);
        registry.queues.insert(number, Queue { max_size, ..Queue::default() });
        let name = registry.term_for(m, Kind::Queue, number);
        Ok(m.unify(queue, name))
    })
}

fn destroy(m: &mut Context, [queue]: [Cell; 1]) -> Outcome {
    m.announce(Event::Acts(Action::Threads))?;
    with_registry(m, |m, registry| {
        let number = registry.expect(m, Kind::Queue, queue)?;
        if registry.threads.contains_key(&number) {
            return Err(m.permission_error("destroy", "message_queue", queue));
        }
        registry.remove(Kind::Queue, number);
        Ok(true)
    })
}

fn resize(m: &mut Context, [queue, max_size]: [Cell; 2]) -> Outcome {
    m.announce(Event::Acts(Action::Threads))?;
    let max_size = m.expect_natural(max_size)?;
    with_registry(m, |m, registry| {
        let (queue, _) = expect_queue(m, registry, queue)?;
        queue.max_size = max_size;
        queue.writers.wake();
        Ok(true)
    })
}

fn send(m: &mut Context, [queue, message]: [Cell; 2]) -> Outcome {
    prepare_to_store(m)?;
    m.publish_declarations();
    let message = Parcel::pack(m, message)?;
    with_registry(m, |m, registry| {
        let (queue, bytes) = expect_queue(m, registry, queue)?;
        if queue.max_size > 0 && queue.messages.len() >= queue.max_size {
            queue.writers.add(&m.part::<Threads>().inbox);
            return Ok(false);
        }
        *bytes += message.bytes();
        queue.sent += 1;
        queue.messages.push_back((queue.sent, message));
        queue.readers.wake();
        Ok(true)
    })
}

/// Goals that the message wakes run after it has been taken.
fn take(m: &mut Context, [queue, wanted]: [Cell; 2]) -> Outcome {
    m.announce(Event::Acts(Action::Threads))?;
    let found = with_registry(m, |m, registry| {
        let (queue, bytes) = expect_queue(m, registry, queue)?;
        for (position, (_, message)) in queue.messages.iter().enumerate() {
            if wanted.is_var() || !message.clashes_with(wanted) && fits(m, message, wanted)? {
                let found = message.unpack(m)?;
                *bytes -= queue.remove(position);
                return Ok(Some(found));
            }
        }
        queue.readers.add(&m.part::<Threads>().inbox);
        Ok(None)
    })?;
    m.follow();
    Ok(found.is_some_and(|found| m.unify(wanted, found)))
}

fn next(m: &mut Context, [queue, after, serial, message]: [Cell; 4]) -> Outcome {
    m.announce(Event::Acts(Action::Threads))?;
    let after = m.expect_wide_natural(after)?;
    let found = with_registry(m, |m, registry| {
        let (queue, _) = expect_queue(m, registry, queue)?;
        let position = queue.messages.partition_point(|it| it.0 <= after);
        let Some((number, found)) = queue.messages.get(position) else {
            queue.readers.add(&m.part::<Threads>().inbox);
            return Ok(None);
        };
        Ok(Some((Cell::small(*number as i64), found.unpack(m)?)))
    })?;
    m.follow();
    Ok(found.is_some_and(|(number, found)| m.unify(serial, number) && m.unify(message, found)))
}

fn remove(m: &mut Context, [queue, serial]: [Cell; 2]) -> Outcome {
    let serial = m.expect_wide_natural(serial)?;
    with_registry(m, |m, registry| {
        let (queue, bytes) = expect_queue(m, registry, queue)?;
        let position = queue.messages.binary_search_by_key(&serial, |it| it.0);
        Ok(position.map(|position| *bytes -= queue.remove(position)).is_ok())
    })
}

impl Queue {
    /// Gives what the message took.
    fn remove(&mut self, position: usize) -> usize {
        self.writers.wake();
        self.messages.remove(position).map_or(0, |it| it.1.bytes())
    }
}

fn fits(m: &mut Context, message: &Parcel, wanted: Cell) -> Outcome {
    with_scratch_heap_for(m, wanted, |m, wanted| message.unpack(m).map(|it| m.unify(wanted, it)))
}

fn list(m: &mut Context, [queue, list]: [Cell; 2]) -> Outcome {
    m.announce(Event::Acts(Action::Threads))?;
    let rows = with_registry(m, |m, registry| {
        let wanted = registry.selection(m, Kind::Queue, queue)?;
        let mut rows = Vec::new();
        for (&number, it) in registry.queues.range(wanted) {
            m.reserve(0)?;
            if !queue.is_var() || !registry.threads.contains_key(&number) {
                let [size, bound] = [it.messages.len(), it.max_size].map(|it| m.new_int(it as i64));
                rows.push(vec![registry.term_for(m, Kind::Queue, number), size, bound]);
            }
        }
        Ok(rows)
    })?;
    unify_rows(m, list, &rows)
}
