//! One database for several threads.
//!
//! Each thread is a [`Member`]. It has its own entries, bytecode and switches, so that a call writes
//! nothing that others read. The members share the atoms and the stores of clauses. The library's
//! predicates and those of the image stay private.
//!
//! | Part | Says |
//! |---|---|
//! | [`generations`] | Which generation a member reads, and how one writer at a time publishes the next |
//! | [`catalog`] | How declarations reach the other members |
//! | [`limbo`] | When an erased clause leaves its store |
//! | [`handshake`] | When garbage and atoms are freed |
//! | [`local_rules`] | Where the bytecode of a shared rule is kept |
//! | [`following`] | How a thread of Prolog keeps up with the others |
//! | [`joining`] | How members start and end |
//!
//! Locks are taken in the order: writing, handshakes, catalog, books, peers.

mod catalog;
mod following;
mod generations;
mod handshake;
mod joining;
mod limbo;
mod local_rules;

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};

pub use following::{Follower, Mail};
pub use handshake::Standby;

use super::ledger::Ledger;
use super::{Clause, Database, Key, Predicate, Role};
use crate::machine::{Machine, Shared};

/// What all members have in common.
struct SharedDatabase {
    generations: generations::Generations,
    handshakes: handshake::Handshakes,
    catalog: Mutex<catalog::Catalog>,
    /// Whoever holds it may change the stores. A reader only tries to, when it wants an index.
    books: Mutex<Books>,
    /// The bytes of the books' ledger.
    bytes: AtomicUsize,
    peers: Mutex<Vec<Arc<Peer>>>,
}

// SAFETY: its clauses are counted atomically, and its garbage has no switch.
unsafe impl Send for SharedDatabase {}
// SAFETY: all that is not atomic is behind a lock.
unsafe impl Sync for SharedDatabase {}

struct Books {
    ledger: Ledger,
    limbo: limbo::Limbo,
}

/// What the others know of a member. It has a cache line to itself.
#[repr(align(128))]
struct Peer {
    /// The generation that it reads, or [`generations::UNRESERVED`].
    reserved: AtomicU64,
    /// Whether many clauses wait in limbo for that generation.
    is_waited_for: AtomicBool,
    standby: Weak<dyn Standby>,
}

/// One thread's part in a shared database.
pub(super) struct Member {
    shared: Arc<SharedDatabase>,
    peer: Arc<Peer>,
    /// By the number of a shared store, the entry that has it.
    entries: Vec<Option<Predicate>>,
    /// How many changes and transactions it is in. While there are any, it is the writer.
    writes: usize,
    unpublished: catalog::Unpublished,
    /// The last generation that it has taken over from another member.
    caught_up_to: u64,
    /// The last handshake that it has answered.
    answered: u64,
    hesitation: handshake::Hesitation,
    rules: local_rules::LocalRules,
    follower: Option<Follower>,
    duties: &'static Duties,
}

/// The larger things that a member does. Every engine has a way to them, so they go by this table,
/// which the linker keeps only in a program that can make a member.
struct Duties {
    catch_up: fn(&mut Machine),
    start_writing: fn(&mut Machine),
    publish: fn(&mut Database),
    attend: unsafe fn(&mut Machine, usize),
    leave: fn(&mut Database),
}

static DUTIES: Duties = Duties {
    catch_up: Machine::catch_up,
    start_writing: Machine::start_writing,
    publish: Database::publish,
    attend: |m, live_registers| {
        // Queries that are too short for a poll also leave switches behind.
        m.collect_garbage_if_due();
        // SAFETY: the promise of `Machine::attend_to_members`.
        unsafe { m.shake_hands(live_registers) };
    },
    leave: Database::leave_shared_database,
};

/// A panic leaves nothing half done under these locks that could make others unsafe.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl SharedDatabase {
    fn change_books<T>(
        &self,
        mut books: MutexGuard<Books>,
        change: impl FnOnce(&mut Books) -> T,
    ) -> T {
        let result = change(&mut books);
        self.bytes.store(books.ledger.bytes, Relaxed);
        if books.ledger.garbage.take_due() {
            self.handshakes.request();
        }
        result
    }
}

impl Member {
    fn with_books<T>(&self, change: impl FnOnce(&mut Books) -> T) -> T {
        self.shared.change_books(lock(&self.shared.books), change)
    }

    /// [`Member::with_books`], unless that would mean waiting.
    fn try_with_books<T>(&self, change: impl FnOnce(&mut Books) -> T) -> Option<T> {
        Some(self.shared.change_books(self.shared.books.try_lock().ok()?, change))
    }

    pub fn with_ledger(&self, change: &mut dyn FnMut(&mut Ledger)) {
        self.with_books(|books| change(&mut books.ledger));
    }

    /// [`Member::with_ledger`], unless that would mean waiting.
    pub fn try_with_ledger(&self, change: &mut dyn FnMut(&mut Ledger)) {
        self.try_with_books(|books| change(&mut books.ledger));
    }

    /// The entry of a shared clause that it can see.
    pub fn owner(&self, clause: &Clause) -> Option<Predicate> {
        *self.entries.get(clause.store().number()?)?
    }

    pub fn shared_bytes(&self) -> usize {
        self.shared.bytes.load(Relaxed)
    }
}

impl Database {
    /// Whether it is one thread's view of a shared database.
    #[inline(always)]
    pub fn is_member(&self) -> bool {
        self.member.is_some()
    }

    #[inline]
    fn member(&mut self) -> &mut Member {
        self.member.as_deref_mut().expect("only a member has shared stores")
    }

    /// Whether each member has the clauses of a predicate to itself, since a call may add them or
    /// it is `thread_local`.
    #[inline(never)]
    fn stays_private(&self, (module, functor): Key) -> bool {
        let Some(it) = self.find(module, functor) else { return self.is_library(module) };
        self.is_private_to_library(it)
            || it.is_thread_local()
            || matches!(it.role.get(), Role::InContext { .. })
    }

    fn is_private_to_library(&self, predicate: Predicate) -> bool {
        self.is_library(predicate.module) && !predicate.is_for_all_threads()
    }
}

impl Machine {
    /// Whether [`Machine::attend_to_members`] has anything to do.
    #[inline(always)]
    pub(crate) fn owes_members(&self) -> bool {
        let Shared { database, atoms, .. } = &self.engine.shared;
        database.member.as_ref().is_some_and(|member| {
            member.shared.handshakes.need(member.answered, atoms)
                || database.ledger.garbage.is_due()
                || database.has_news()
        })
    }

    /// Helps to free what no member holds.
    ///
    /// # Safety
    /// The machine is between blocks, and holds nothing in the registers after the live ones.
    #[cold]
    pub(crate) unsafe fn attend_to_members(&mut self, live_registers: usize) {
        let duties = self.engine.shared.database.member().duties;
        // SAFETY: the caller's promise.
        unsafe { (duties.attend)(self, live_registers) };
    }
}
