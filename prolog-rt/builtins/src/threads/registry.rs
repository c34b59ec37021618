//! What the threads of a program have in common besides the database, and how terms name it.

use std::collections::{BTreeMap, VecDeque};
use std::ops::RangeInclusive;
use std::sync::atomic::Ordering::{Relaxed, SeqCst};
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use prolog_rt_core::database::Mail;
use prolog_rt_core::machine::record::Parcel;
use prolog_rt_core::machine::{Context, ENTRY_BYTES, Fallible};
use prolog_rt_core::term::{Atom, Cell};
use rustc_hash::FxHashMap;

use super::counters::CounterKey;

/// The number of the thread that the process or the host runs.
pub(super) const MAIN: u64 = 1;

/// How often a thread gives way before it sleeps, since an answer often comes at once.
const YIELDS: usize = 20;

/// On a busy machine each of those gives away a whole time slice, so they also end after this.
const LONGEST_YIELDING: Duration = Duration::from_micros(100);

pub(super) struct Hub {
    registry: Mutex<Registry>,
    bytes: AtomicUsize,
}

/// All are numbered from one sequence. The queue of a thread has that thread's number.
#[derive(Default)]
pub(super) struct Registry {
    pub threads: BTreeMap<u64, Thread>,
    pub queues: BTreeMap<u64, Queue>,
    pub mutexes: BTreeMap<u64, Lock>,
    pub counters: BTreeMap<CounterKey, Parcel>,
    /// Those of threads and queues, and those of mutexes.
    aliases: [FxHashMap<Arc<str>, u64>; 2],
    names: FxHashMap<u64, Arc<str>>,
    last_number: u64,
    /// What the messages and the signals take.
    pub mail_bytes: usize,
    pub running: usize,
    pub started: usize,
    pub peak: usize,
}

pub(super) struct Thread {
    pub inbox: Arc<Inbox>,
    pub is_detached: bool,
    /// How its goal has ended.
    pub status: Option<Parcel>,
    /// Whether it has also run its hooks, and can be joined.
    pub is_over: bool,
    pub must_end: bool,
    pub signals: VecDeque<Parcel>,
    pub joiners: Waiters,
}

#[derive(Default)]
pub(super) struct Queue {
    /// Each with a serial number.
    pub messages: VecDeque<(u64, Parcel)>,
    pub sent: u64,
    /// Zero for no bound.
    pub max_size: usize,
    pub readers: Waiters,
    pub writers: Waiters,
}

#[derive(Default)]
pub(super) struct Lock {
    pub owner: u64,
    pub count: usize,
    /// Whether it goes as soon as it is unlocked.
    pub is_destroyed: bool,
    pub waiters: Waiters,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Thread,
    Queue,
    Mutex,
}

/// How other threads reach one.
#[derive(Default)]
pub(super) struct Inbox {
    /// Whether it has a signal, or must end.
    pub is_wanted: Arc<AtomicBool>,
    is_woken: AtomicBool,
    is_asleep: Mutex<bool>,
    bell: Condvar,
}

/// The threads to wake at the next change.
#[derive(Default)]
pub(super) struct Waiters(Vec<Arc<Inbox>>);

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Inbox {
    pub fn wake(&self) {
        self.is_woken.store(true, SeqCst);
        if *lock(&self.is_asleep) {
            self.bell.notify_one();
        }
    }

    /// Has the thread attend to its signals at its next poll.
    pub fn summon(&self) {
        self.is_wanted.store(true, Relaxed);
        self.wake();
    }

    /// Waits for `longest`, or less if it has been woken since it last waited.
    pub fn wait(&self, longest: Duration) {
        let (started, yielding) = (Instant::now(), longest.min(LONGEST_YIELDING));
        let goes_on = |_: &_| !self.is_woken.load(Relaxed) && started.elapsed() < yielding;
        for _ in (0..YIELDS).take_while(goes_on) {
            std::thread::yield_now();
        }
        let mut is_asleep = lock(&self.is_asleep);
        if !self.is_woken.swap(false, SeqCst) {
            *is_asleep = true;
            let waited = self.bell.wait_timeout(is_asleep, longest);
            *waited.unwrap_or_else(PoisonError::into_inner).0 = false;
            self.is_woken.store(false, SeqCst);
        }
    }
}

impl Waiters {
    pub fn add(&mut self, inbox: &Arc<Inbox>) {
        if !self.0.iter().any(|it| Arc::ptr_eq(it, inbox)) {
            self.0.push(inbox.clone());
        }
    }

    #[inline]
    pub fn wake(&mut self) {
        self.0.drain(..).for_each(|inbox| inbox.wake());
    }
}

impl Drop for Waiters {
    fn drop(&mut self) {
        self.wake();
    }
}

impl Hub {
    pub fn new(main: Arc<Inbox>) -> Hub {
        let mut registry = Registry::default();
        let number = registry.enter(Kind::Thread, Some("main".into()));
        registry.add_thread(number, main, false, 0);
        Hub { registry: Mutex::new(registry), bytes: 0.into() }
    }

    pub fn lock(&self) -> MutexGuard<'_, Registry> {
        lock(&self.registry)
    }

    #[inline]
    pub fn change<T>(&self, work: impl FnOnce(&mut Registry) -> T) -> T {
        let registry = &mut *self.lock();
        let result = work(registry);
        let entries = registry.queues.len() + registry.mutexes.len() + registry.counters.len();
        self.bytes.store(registry.mail_bytes + entries * ENTRY_BYTES, Relaxed);
        result
    }

    pub fn bytes(&self) -> usize {
        self.bytes.load(Relaxed)
    }
}

impl Mail for Hub {
    fn for_each_atom(&self, visit: &mut dyn FnMut(Atom)) {
        self.lock().for_each_atom(visit);
    }
}

impl Kind {
    /// What errors call it.
    pub fn name(self) -> &'static str {
        ["thread", "message_queue", "mutex"][self as usize]
    }

    /// The kind and the number in the name of one without an alias, such as `<thread>(3)`.
    fn of_handle(name: &str) -> Option<(Kind, u64)> {
        let (word, number) = name.strip_prefix('<')?.strip_suffix(')')?.split_once('(')?;
        let word = word.strip_suffix('>')?;
        let kind =
            [Kind::Thread, Kind::Queue, Kind::Mutex].into_iter().find(|it| it.name() == word);
        Some((kind?, number.parse().ok()?))
    }
}

impl Registry {
    /// A new number, with an alias that is free.
    pub fn enter(&mut self, kind: Kind, alias: Option<Arc<str>>) -> u64 {
        self.last_number += 1;
        alias.into_iter().for_each(|alias| self.set_alias(kind, self.last_number, alias));
        self.last_number
    }

    pub fn set_alias(&mut self, kind: Kind, number: u64, alias: Arc<str>) {
        self.aliases[usize::from(kind == Kind::Mutex)].insert(alias.clone(), number);
        self.names.insert(number, alias);
    }

    pub fn has_alias(&self, number: u64) -> bool {
        self.names.contains_key(&number)
    }

    /// The alias that a term asks for, unless it is a variable.
    pub fn free_alias(
        &self,
        m: &mut Context,
        kind: Kind,
        term: Cell,
    ) -> Fallible<Option<Arc<str>>> {
        if term.is_var() {
            return Ok(None);
        }
        let alias = term.as_atom().ok_or_else(|| m.type_error(kind.name(), term))?;
        let alias = Arc::<str>::from(&*m.text(alias));
        let is_taken = self.aliases[usize::from(kind == Kind::Mutex)].contains_key(&alias);
        if is_taken || Kind::of_handle(&alias).is_some() {
            return Err(m.permission_error("create", kind.name(), term));
        }
        Ok(Some(alias))
    }

    pub fn add_thread(
        &mut self,
        number: u64,
        inbox: Arc<Inbox>,
        is_detached: bool,
        max_size: usize,
    ) {
        let (status, is_over, must_end, signals, joiners) = Default::default();
        let thread = Thread { inbox, is_detached, status, is_over, must_end, signals, joiners };
        self.threads.insert(number, thread);
        self.queues.insert(number, Queue { max_size, ..Queue::default() });
        (self.running, self.started) = (self.running + 1, self.started + 1);
        self.peak = self.peak.max(self.running);
    }

    /// Removes whatever has this number, which wakes those that wait for it.
    pub fn remove(&mut self, kind: Kind, number: u64) {
        let signals = self.threads.remove(&number).into_iter().flat_map(|it| it.signals);
        let messages =
            self.queues.remove(&number).into_iter().flat_map(|it| it.messages).map(|it| it.1);
        self.mail_bytes -= signals.chain(messages).map(|it| it.bytes()).sum::<usize>();
        self.mutexes.remove(&number);
        if let Some(alias) = self.names.remove(&number) {
            self.aliases[usize::from(kind == Kind::Mutex)].remove(&alias);
        }
    }

    /// The number of what a term names, if that exists. A thread also names its queue.
    #[inline]
    pub fn find(&self, m: &mut Context, kind: Kind, term: Cell) -> Fallible<Option<u64>> {
        let number = match term.as_atom().map(|atom| m.text(atom)) {
            Some(name) => match Kind::of_handle(&name) {
                None => self.aliases[usize::from(kind == Kind::Mutex)].get(&*name).copied(),
                Some((own, number)) if own == kind || kind == Kind::Queue => Some(number),
                Some(_) => return Err(m.type_error(kind.name(), term)),
            },
            None => {
                let number = term.as_small().filter(|_| kind != Kind::Mutex);
                Some(number.ok_or_else(|| m.expected(kind.name(), term))? as u64)
            }
        };
        Ok(number.filter(|number| match kind {
            Kind::Thread => self.threads.contains_key(number),
            Kind::Queue => self.queues.contains_key(number),
            Kind::Mutex => self.mutexes.contains_key(number),
        }))
    }

    #[inline]
    pub fn expect(&self, m: &mut Context, kind: Kind, term: Cell) -> Fallible<u64> {
        self.find(m, kind, term)?.ok_or_else(|| m.existence_error(kind.name(), term))
    }

    /// The number of what a term names, or all numbers if it is a variable.
    pub fn selection(
        &self,
        m: &mut Context,
        kind: Kind,
        term: Cell,
    ) -> Fallible<RangeInclusive<u64>> {
        if term.is_var() { Ok(0..=u64::MAX) } else { self.expect(m, kind, term).map(|it| it..=it) }
    }

    /// The alias of something, or else an atom with its number.
    pub fn term_for(&self, m: &mut Context, kind: Kind, number: u64) -> Cell {
        match self.names.get(&number) {
            Some(alias) => m.atom(alias),
            None => m.atom(&format!("<{}>({number})", kind.name())),
        }
    }

    pub fn end_all_but_main(&mut self) {
        for thread in self.threads.iter_mut().filter(|it| *it.0 != MAIN).map(|it| it.1) {
            thread.must_end = true;
            thread.inbox.summon();
        }
    }

    pub fn for_each_atom(&self, visit: &mut dyn FnMut(Atom)) {
        let of_threads = self.threads.values().flat_map(|it| it.signals.iter().chain(&it.status));
        let messages = self.queues.values().flat_map(|queue| &queue.messages).map(|it| &it.1);
        let parcels = of_threads.chain(messages).chain(self.counters.values());
        parcels.for_each(|parcel| parcel.for_each_atom(visit));
    }
}

/// Whether a term is an atom that can be an alias, as the name of one without an alias cannot.
pub(super) fn is_alias(m: &Context, term: Cell) -> bool {
    term.as_atom().is_some_and(|atom| Kind::of_handle(&m.text(atom)).is_none())
}

/// Unifies `list` with a list of rows, each a list of cells.
pub(super) fn unify_rows(m: &mut Context, list: Cell, rows: &[Vec<Cell>]) -> Fallible<bool> {
    m.reserve(rows.iter().map(|row| 2 * row.len()).sum())?;
    let rows = Vec::from_iter(rows.iter().map(|row| m.new_list(row)));
    m.unify_list(list, &rows, Cell::NIL)
}
