//! Freeing the garbage of shared stores, and atoms, without stopping any thread.
//!
//! A handshake takes the garbage that there is. Each member then says, at its next poll, which
//! addresses its stacks hold, and in a *search* also which atoms. One that is not running is asked
//! by another. The last frees what none has named: nobody could have come upon it since.
//!
//! An atom can still pass from a member that has not answered to one that has. It does so in a clause,
//! a declaration or a message, which the last member goes through, or by its text, which stamps it. So
//! does reading a message.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};
use std::sync::{Arc, Mutex, Weak};

use super::{Member, Peer, SharedDatabase, lock};
use crate::database::collect_garbage;
use crate::database::garbage::Garbage;
use crate::gc::{HeldAtoms, for_each_stack_word};
use crate::machine::{Machine, Shared};
use crate::term::{AtomTable, LEAST_ATOM_GROWTH_BYTES, RetiredAtoms};

/// The least garbage that is worth troubling every member for.
const HANDSHAKE_BYTES: usize = 256 << 10;

/// The polls for which a member waits for a built-in to end, before it answers a search.
const PATIENCE: u32 = 1 << 10;

/// A built-in that runs a query keeps every atom that is older than its call. A member that only
/// ever answered from inside a recent one, as from a transaction, would let no atom go.
#[derive(Default)]
pub(super) struct Hesitation {
    /// How many atoms were kept that way when it last answered.
    pinned: u64,
    polls: u32,
}

impl Hesitation {
    fn is_over(&mut self, pinned: u64) -> bool {
        self.polls += 1;
        let is_over = pinned <= self.pinned || self.polls > PATIENCE;
        if is_over {
            *self = Hesitation { pinned, polls: 0 };
        }
        is_over
    }
}

/// A member that others can answer for while it is not running.
pub trait Standby: Send + Sync {
    /// Has it call `Machine::answer_handshake`, unless it is running.
    fn answer_if_idle(&self);
}

/// It has cache lines to itself, which change only with a handshake.
#[derive(Default)]
#[repr(align(128))]
pub(super) struct Handshakes {
    /// How many have been opened.
    opened: AtomicU64,
    is_requested: AtomicBool,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    open: Option<Handshake>,
    is_wanted: bool,
    wants_search: bool,
    searches: u64,
}

struct Handshake {
    waiting: Vec<Arc<Peer>>,
    garbage: Garbage,
    retired_atoms: RetiredAtoms,
    addresses: Vec<usize>,
    words_read: usize,
    search: Option<HeldAtoms>,
}

impl Handshakes {
    pub fn request(&self) {
        self.is_requested.store(true, Relaxed);
    }

    /// Whether a member has one to answer or to open.
    #[inline]
    pub fn need(&self, answered: u64, atoms: &AtomTable) -> bool {
        self.opened.load(Relaxed) != answered
            || self.is_requested.load(Relaxed)
            || atoms.needs_search()
    }
}

impl SharedDatabase {
    /// Lists a new member. It may hold what its `creator` does, so it must answer if that must.
    pub fn enlist(&self, peer: &Arc<Peer>, creator: Option<&Arc<Peer>>) {
        let mut state = lock(&self.handshakes.state);
        if let (Some(open), Some(creator)) = (&mut state.open, creator)
            && open.waiting.iter().any(|it| Arc::ptr_eq(it, creator))
        {
            open.waiting.push(Arc::clone(peer));
        }
        lock(&self.peers).push(Arc::clone(peer));
    }

    pub fn delist(&self, peer: &Arc<Peer>) {
        let mut state = lock(&self.handshakes.state);
        if let Some(open) = &mut state.open {
            open.waiting.retain(|it| !Arc::ptr_eq(it, peer));
            self.handshakes.request();
        }
        lock(&self.peers).retain(|it| !Arc::ptr_eq(it, peer));
    }

    /// Takes in the requests, and opens a handshake for them unless one is open.
    fn open_if_wanted(&self, state: &mut State, member: &Member, atoms: &AtomTable) {
        let handshakes = &self.handshakes;
        state.is_wanted |= handshakes.is_requested.swap(false, Relaxed);
        if atoms.needs_search() {
            // If a member holds the search up, it is reminded only so often.
            atoms.set_search_bytes(atoms.bytes() + LEAST_ATOM_GROWTH_BYTES / 4);
            state.wants_search = true;
        }
        if state.open.is_none() && (state.is_wanted || state.wants_search) {
            let search = std::mem::take(&mut state.wants_search).then(HeldAtoms::default);
            (state.is_wanted, state.searches) =
                (false, state.searches + u64::from(search.is_some()));
            state.open = Some(Handshake {
                garbage: member.with_books(|books| books.ledger.garbage.take()),
                retired_atoms: atoms.take_retired(),
                waiting: lock(&self.peers).clone(),
                addresses: Vec::new(),
                words_read: 0,
                search,
            });
            handshakes.opened.fetch_add(1, Relaxed);
        }
    }

    /// Frees what no member holds. All have answered.
    fn close(
        &self,
        state: &mut State,
        mut ended: Handshake,
        member: &Member,
        atoms: &mut AtomTable,
    ) {
        if let Some(mut held) = ended.search {
            if let Some(follower) = &member.follower {
                follower.mail.for_each_atom(&mut |atom| held.add(atom));
            }
            // What the stores have lost since the handshake opened is in the newer garbage.
            let (catalog, books) = (lock(&self.catalog), lock(&self.books));
            catalog.for_each_atom(&mut |atom| held.add(atom));
            books.ledger.garbage.for_each_atom(|atom| held.add(atom));
            ended.garbage.for_each_atom(|atom| held.add(atom));
            drop((books, catalog));
            // SAFETY: any other atom that a member has come by since it answered is stamped.
            let next_search = unsafe { held.release_others(atoms) };
            atoms.set_search_bytes(next_search);
            state.wants_search = false;
        }
        // SAFETY: each member has answered from outside a lookup.
        unsafe { atoms.free_retired(ended.retired_atoms) };
        ended.garbage.sweep(&mut ended.addresses, ended.words_read);
        member.with_books(|books| books.ledger.garbage.put_back(ended.garbage, HANDSHAKE_BYTES));
        if state.is_wanted || state.wants_search {
            self.handshakes.request();
        }
    }
}

impl Machine {
    /// Answers for this member, and then for those that are not running.
    ///
    /// # Safety
    /// As for [`Machine::attend_to_members`].
    pub(super) unsafe fn shake_hands(&mut self, live_registers: usize) {
        // SAFETY: the caller's promise.
        let waiting = unsafe { self.answer_handshake(live_registers) };
        waiting.iter().filter_map(|peer| peer.upgrade()).for_each(|it| it.answer_if_idle());
    }

    /// Does its part of a handshake, unless another member is busy with that. Gives the members
    /// that have yet to answer.
    ///
    /// # Safety
    /// As for [`Machine::attend_to_members`].
    pub(crate) unsafe fn answer_handshake(
        &mut self,
        live_registers: usize,
    ) -> Vec<Weak<dyn Standby>> {
        let pinned = self.pinned_atoms();
        let Shared { database, atoms, .. } = &mut self.engine.shared;
        let member = database.member.as_mut().expect("only a member shakes hands");
        let shared = Arc::clone(&member.shared);
        let Ok(mut state) = shared.handshakes.state.try_lock() else { return Vec::new() };
        shared.open_if_wanted(&mut state, member, atoms);
        let State { open, searches, .. } = &mut *state;
        let asked = open.as_mut().and_then(|open| {
            Some((open.waiting.iter().position(|it| Arc::ptr_eq(it, &member.peer))?, open))
        });
        if let Some((position, open)) = asked {
            if open.search.is_some() && !member.hesitation.is_over(pinned) {
                return Vec::new();
            }
            open.waiting.swap_remove(position);
            open.words_read += member.rules.prune(&mut database.ledger.garbage);
            // SAFETY: the caller's promise. Its own garbage may hold shared clauses.
            unsafe { collect_garbage(self) };
            open.words_read += for_each_stack_word(self, |it| open.addresses.push(it));
            if let Some(held) = &mut open.search {
                self.contribute_atoms(held, live_registers, *searches);
            }
        }
        let Shared { database, atoms, .. } = &mut self.engine.shared;
        database.member().answered = shared.handshakes.opened.load(Relaxed);
        if let Some(ended) = state.open.take_if(|open| open.waiting.is_empty()) {
            shared.close(&mut state, ended, database.member(), atoms);
        }
        let waiting = state.open.iter().flat_map(|open| &open.waiting);
        waiting.map(|peer| peer.standby.clone()).collect()
    }
}
