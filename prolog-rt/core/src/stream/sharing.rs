//! Streams that several threads use.
//!
//! They rest in a pool, and a thread borrows one at a time. It keeps that until it needs another, polls
//! or waits, so a run of writes takes one lock, and no two threads can wait for each other's stream.

use std::collections::BTreeMap;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use super::{Stream, StreamId};

/// Only a program that starts a thread links what implements it.
pub(super) trait Pool: Send + Sync {
    /// Waits for a stream, unless it has been closed.
    fn lend(&self, id: StreamId) -> Option<Stream>;
    fn take_back(&self, id: StreamId, stream: Stream);
    /// Numbers a new stream, which counts as lent.
    fn enter(&self, is_input: bool) -> StreamId;
    /// Forgets a stream that is lent to the caller, and its aliases.
    fn strike(&self, id: StreamId);
    fn has(&self, id: StreamId) -> bool;
    /// Each open stream, and whether it is for input.
    fn list(&self) -> Vec<(StreamId, bool)>;
    fn with_alias(&self, name: &str) -> Option<StreamId>;
    fn aliases_of(&self, id: StreamId) -> Vec<String>;
    fn set_alias(&self, name: &str, id: StreamId);
}

pub(super) struct SharedStreams {
    state: Mutex<State>,
    returned: Condvar,
}

struct State {
    places: BTreeMap<StreamId, Place>,
    aliases: BTreeMap<String, StreamId>,
    next_number: u64,
}

/// Threads take turns by tickets, so that one which prints all the time starves no other.
struct Place {
    stream: Option<Stream>,
    is_input: bool,
    tickets: u64,
    serving: u64,
}

impl SharedStreams {
    pub fn new(
        streams: Vec<(StreamId, Stream)>,
        aliases: BTreeMap<String, StreamId>,
        next_number: u64,
    ) -> SharedStreams {
        let place = |(id, stream): (StreamId, Stream)| {
            (
                id,
                Place { is_input: stream.is_input(), stream: Some(stream), tickets: 0, serving: 0 },
            )
        };
        let state =
            State { places: streams.into_iter().map(place).collect(), aliases, next_number };
        SharedStreams { state: Mutex::new(state), returned: Condvar::new() }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Pool for SharedStreams {
    fn lend(&self, id: StreamId) -> Option<Stream> {
        let mut state = self.state();
        let place = state.places.get_mut(&id)?;
        let ticket = place.tickets;
        place.tickets += 1;
        let is_early =
            |state: &mut State| state.places.get(&id).is_some_and(|it| it.serving != ticket);
        let waited = self.returned.wait_while(state, is_early);
        waited.unwrap_or_else(PoisonError::into_inner).places.get_mut(&id)?.stream.take()
    }

    fn take_back(&self, id: StreamId, stream: Stream) {
        if let Some(place) = self.state().places.get_mut(&id) {
            (place.stream, place.serving) = (Some(stream), place.serving + 1);
            if place.serving != place.tickets {
                self.returned.notify_all();
            }
        }
    }

    fn enter(&self, is_input: bool) -> StreamId {
        let mut state = self.state();
        let id = StreamId(state.next_number);
        state.next_number += 1;
        state.places.insert(id, Place { stream: None, is_input, tickets: 1, serving: 0 });
        id
    }

    fn strike(&self, id: StreamId) {
        let mut state = self.state();
        state.aliases.retain(|_, named| *named != id);
        if state.places.remove(&id).is_some_and(|place| place.tickets > place.serving + 1) {
            self.returned.notify_all();
        }
    }

    fn has(&self, id: StreamId) -> bool {
        self.state().places.contains_key(&id)
    }

    fn list(&self) -> Vec<(StreamId, bool)> {
        self.state().places.iter().map(|(&id, place)| (id, place.is_input)).collect()
    }

    fn with_alias(&self, name: &str) -> Option<StreamId> {
        self.state().aliases.get(name).copied()
    }

    fn aliases_of(&self, id: StreamId) -> Vec<String> {
        self.state().aliases.iter().filter(|it| *it.1 == id).map(|it| it.0.clone()).collect()
    }

    fn set_alias(&self, name: &str, id: StreamId) {
        self.state().aliases.insert(name.to_owned(), id);
    }
}
