//! Reading one generation while a writer makes the next.
//!
//! A member's *view* is the generation that its calls see. It *reserves* that while it has a query
//! open, so that no clause of it is unlinked. A writer first catches up with the newest generation,
//! and publishes its own view when its outermost change or transaction ends.

use std::sync::atomic::Ordering::{Acquire, Relaxed, Release, SeqCst};
use std::sync::atomic::{AtomicU32, AtomicU64};
use std::sync::{Condvar, Mutex, PoisonError};

use super::{Member, lock};
use crate::database::{Clause, ClauseStore, Database, Key, Predicate};
use crate::machine::Machine;
use crate::stream::Streams;

/// What a member without a query reserves.
pub(super) const UNRESERVED: u64 = u64::MAX;

/// A member that is further behind takes every store to have changed.
const RECENT: u64 = 256;

/// What a generation has changed if that is only the catalog.
const NO_STORE: u32 = u32::MAX;

pub(super) struct Generations {
    published: Published,
    /// The writer's view.
    newest: AtomicU64,
    /// The number of the store that each recent generation has changed, in a ring.
    recent: [AtomicU32; RECENT as usize],
    writing: Mutex<Writing>,
    writer_left: Condvar,
}

/// What each query reads first. It has a cache line to itself.
#[repr(align(128))]
struct Published {
    generation: AtomicU64,
    /// The last generation that has changed the catalog.
    catalog: AtomicU64,
}

#[derive(Default)]
struct Writing {
    is_taken: bool,
    waiting: usize,
}

impl Generations {
    pub fn new(first: u64) -> Generations {
        Generations {
            published: Published { generation: first.into(), catalog: first.into() },
            newest: first.into(),
            recent: [const { AtomicU32::new(NO_STORE) }; RECENT as usize],
            writing: Mutex::default(),
            writer_left: Condvar::new(),
        }
    }

    #[inline]
    pub fn published(&self) -> u64 {
        self.published.generation.load(SeqCst)
    }

    fn wait_to_write(&self) {
        let mut writing = lock(&self.writing);
        writing.waiting += 1;
        let waited = self.writer_left.wait_while(writing, |writing| writing.is_taken);
        let mut writing = waited.unwrap_or_else(PoisonError::into_inner);
        (writing.is_taken, writing.waiting) = (true, writing.waiting - 1);
    }

    fn stop_writing(&self) {
        let mut writing = lock(&self.writing);
        writing.is_taken = false;
        if writing.waiting > 0 {
            self.writer_left.notify_one();
        }
    }
}

impl Member {
    /// Reserves the published generation, and gives it.
    #[inline]
    fn reserve(&self) -> u64 {
        let generations = &self.shared.generations;
        let mut wanted = generations.published();
        // Either the writer sees the reservation, or this sees what the writer has published since.
        while self.peer.reserved.load(Relaxed) != wanted {
            self.peer.reserved.store(wanted, SeqCst);
            wanted = generations.published();
        }
        wanted
    }

    /// Whether no change has been started after `view`. What was read before then belongs to it.
    pub(in crate::core::database) fn is_newest(&self, view: u64) -> bool {
        self.shared.generations.newest.load(Relaxed) == view
    }
}

impl Database {
    /// Starts the shared generation in which a store changes, or else only the catalog.
    pub(in crate::core::database) fn advance_view(&mut self, store: Option<&ClauseStore>) -> u64 {
        self.view += 1;
        self.outdate_plain_tables();
        let (view, member) = (self.view, self.member());
        assert!(member.writes > 0, "only the writer changes a shared store");
        let number = store.and_then(ClauseStore::number).map_or(NO_STORE, |number| number as u32);
        member.shared.generations.newest.store(view, Relaxed);
        member.shared.generations.recent[(view % RECENT) as usize].store(number, Release);
        view
    }

    /// Whether it is sure that this thread has erased a dead clause. `retract/1` still finds such a
    /// one if it was there when the call began, but two threads must not both retract a clause.
    pub fn has_erased(&self, clause: &Clause) -> bool {
        let member = self.member.as_ref().filter(|_| clause.is_shared());
        member.is_none_or(|member| clause.died_after(member.caught_up_to))
    }

    /// Drops what it has made of the stores that have changed since the view was `earlier`.
    fn note_changes_since(&mut self, earlier: u64) {
        let mut member = self.member.take().expect("only a member has a view");
        let Member { shared, entries, .. } = &mut *member;
        let Generations { recent, newest, .. } = &shared.generations;
        for generation in (earlier + 1..=self.view).take(RECENT as usize) {
            let number = recent[(generation % RECENT) as usize].load(Acquire);
            if let Some(&Some(entry)) = entries.get(number as usize) {
                self.note_change(entry);
            }
        }
        if newest.load(Relaxed) > earlier + RECENT {
            entries.iter().flatten().for_each(|&entry| self.note_change(entry));
        }
        self.member = Some(member);
        self.outdate_plain_tables();
    }

    fn outdate_plain_tables(&mut self) {
        if self.follower().is_none() {
            self.table_epoch = self.table_epoch.wrapping_add(1);
        }
    }

    /// Makes its changes visible to the other members, all at once, and lets another write.
    pub(super) fn publish(&mut self) {
        let shared = self.member().shared.clone();
        let Generations { published, .. } = &shared.generations;
        // Who finds the catalog changed takes its lock, and so gets the generation that goes with it.
        let catalog = self.export().map(|news| {
            let (generation, mut catalog) = (self.advance_view(None), lock(&shared.catalog));
            catalog.add(news, generation);
            published.catalog.store(generation, Relaxed);
            catalog
        });
        let (view, member) = (self.view, self.member());
        member.peer.reserved.store(view, Relaxed);
        published.generation.store(view, SeqCst);
        drop(catalog);
        member.writes = 0;
        shared.generations.stop_writing();
        member.with_books(|books| books.release_limbo_if_due(&shared));
    }
}

impl Machine {
    /// Moves a member's view to the published generation, and reserves that.
    #[inline]
    pub(crate) fn catch_up(&mut self) {
        let database = &mut self.engine.shared.database;
        let published = database.member().reserve();
        if published != database.view {
            self.move_view(published);
        }
    }

    #[inline(never)]
    fn move_view(&mut self, mut view: u64) {
        let database = &mut self.engine.shared.database;
        let (earlier, member) = (database.view, &*database.member());
        let has_news = member.shared.generations.published.catalog.load(Relaxed) > earlier;
        let news = has_news.then(|| {
            let catalog = lock(&member.shared.catalog);
            view = member.reserve();
            catalog.since(earlier)
        });
        (database.view, database.member().caught_up_to) = (view, view);
        database.note_changes_since(earlier);
        news.into_iter().for_each(|news| self.import(news));
    }

    /// Waits until no other member writes, and catches up with the last that has.
    pub(super) fn start_writing(&mut self) {
        // The writer may be waiting for the stream that this thread has used last.
        self.part_mut::<Streams>().give_back();
        self.engine.shared.database.member().shared.generations.wait_to_write();
        self.catch_up();
    }

    /// Makes a member the writer, until [`Machine::end_write`].
    pub(crate) fn begin_write(&mut self) {
        let Some(member) = &mut self.engine.shared.database.member else { return };
        if member.writes == 0 {
            (member.duties.start_writing)(self);
        }
        self.engine.shared.database.member().writes += 1;
    }

    pub(crate) fn end_write(&mut self) {
        let database = &mut self.engine.shared.database;
        match &mut database.member {
            None => return,
            Some(member) if member.writes > 1 => member.writes -= 1,
            Some(member) => (member.duties.publish)(database),
        }
        if self.owes_members() {
            self.request_interrupt();
        }
    }

    /// Runs a `change` to the clauses of a predicate, as the writer if they are shared.
    #[inline(always)]
    pub(in crate::core::database) fn changing<T>(
        &mut self,
        key: Key,
        change: impl FnOnce(&mut Machine) -> T,
    ) -> T {
        let database = &self.engine.shared.database;
        let writes = database.is_member() && !database.stays_private(key);
        if writes {
            self.begin_write();
        }
        let result = change(self);
        if writes {
            self.end_write();
        }
        result
    }

    /// Publishes what has been declared since the last change, and lets the clauses go that only its
    /// view has kept. The member has no query open.
    #[inline]
    pub(crate) fn stop_reading(&mut self) {
        self.publish_declarations();
        let member = self.engine.shared.database.member();
        member.peer.reserved.store(UNRESERVED, Release);
        if member.peer.is_waited_for.load(Relaxed) {
            member.peer.is_waited_for.store(false, Relaxed);
            member.try_with_books(|books| books.release_limbo(&member.shared));
        }
    }
}

impl Database {
    /// Gives a predicate whose clauses are about to change the store that it needs.
    #[inline(always)]
    pub(in crate::core::database) fn prepare_store(&mut self, predicate: Predicate) {
        if self.is_member()
            && !self.stays_private(predicate.key())
            && predicate.image.get().is_none()
        {
            self.share_store(predicate);
        } else {
            self.provide_store(predicate);
        }
    }
}
