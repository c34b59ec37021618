//! Sequences of clauses that can be changed while calls are going through them, on any thread.
//!
//! A link never moves: links are appended to an array of fixed size, and each names the next in
//! clause order. When the array is full, or mostly dead, the living clauses go to a new one. The old
//! one becomes [`Garbage`], where the calls that are still in it go on.

use std::cell::UnsafeCell;
use std::ptr;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicPtr, AtomicU32};

use super::garbage::Garbage;
use super::{Clause, ClauseRef};
use crate::os;
use crate::template::Word;
use crate::term::Cell;

/// Dead clauses that a chain may hold beyond its share, unless it is one of very many.
pub(super) const TOLERATED_DEAD: usize = 8;

/// A chain's share is a dead clause for each living one. In a shared store, which serves for long,
/// a chain above this length has a quarter of that.
const LONG_CHAIN: usize = 1 << 12;

/// Clauses in order. Whoever has the garbage of their store is its only writer.
#[derive(Default)]
pub(super) struct Chain {
    /// Only the writer goes through this field. It is never pushed to beyond its capacity.
    links: UnsafeCell<Vec<Link>>,
    /// The first link that is not dead, or null.
    first: AtomicPtr<Link>,
    /// The position of the last link, if there is a first.
    last: AtomicU32,
    length: AtomicU32,
}

pub(super) struct Link {
    pub clause: ClauseRef,
    /// The key of the first argument of the clause's head.
    pub key: Cell,
    /// A link of the same array, or null.
    next: AtomicPtr<Link>,
}

impl Link {
    #[inline(always)]
    pub fn next(&self) -> Option<&Link> {
        // SAFETY: the next link is in the same array.
        unsafe { self.next.load(Acquire).as_ref() }
    }

    /// This link and all after it.
    fn onwards(&self) -> impl Iterator<Item = &Link> {
        std::iter::successors(Some(self), |link| link.next())
    }

    /// The clauses that a generation sees, from this link on.
    pub fn and_later(&self, generation: u64) -> impl Iterator<Item = &Clause> {
        self.onwards().map(|link| &*link.clause).filter(move |it| it.is_visible_in(generation))
    }
}

impl Chain {
    pub const fn new() -> Chain {
        let links = UnsafeCell::new(Vec::new());
        let first = AtomicPtr::new(ptr::null_mut());
        Chain { links, first, last: AtomicU32::new(0), length: AtomicU32::new(0) }
    }

    /// The number of clauses that have not been unlinked.
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.length.load(Relaxed) as usize
    }

    #[inline(always)]
    pub fn first(&self) -> Option<&Link> {
        // SAFETY: its array lasts until garbage is collected, which nobody does who borrows a chain.
        unsafe { self.first.load(Acquire).as_ref() }
    }

    fn links(&self) -> impl Iterator<Item = &Link> {
        self.first().into_iter().flat_map(Link::onwards).filter(|link| !link.clause.is_unlinked())
    }

    /// Starts to load so many of its first clauses, so that their cache misses overlap.
    #[inline(never)]
    pub fn prefetch(&self, count: usize) {
        for link in self.first().into_iter().flat_map(Link::onwards).take(count) {
            // The words of a clause are allocated just before it, and so tend to lie there.
            let clause = ptr::from_ref::<Clause>(&link.clause);
            [-32, 16].into_iter().for_each(|it| os::prefetch(clause.wrapping_byte_offset(it)));
        }
    }

    /// The clauses that have not been unlinked, in order.
    pub fn clauses(&self) -> impl Iterator<Item = &Clause> {
        self.links().map(|link| &*link.clause)
    }

    #[inline(always)]
    fn array<'a>(&'a self, _writer: &'a mut Garbage) -> &'a mut Vec<Link> {
        // SAFETY: the garbage is lent to one user at a time. Readers hold links, not the vector.
        unsafe { &mut *self.links.get() }
    }

    /// One of its clauses, which may be dead, for each number. It is not empty.
    pub fn picker<'a>(&'a self, garbage: &'a mut Garbage) -> impl Fn(usize) -> &'a Clause {
        let links = self.array(garbage).as_slice();
        |number| &links[number % links.len()].clause
    }

    #[inline]
    pub fn add(&self, clause: &Clause, in_front: bool, garbage: &mut Garbage) {
        let links = self.array(garbage);
        if links.len() == links.capacity() {
            self.renew(garbage);
        }
        let key = clause.head().first().map_or(Word::ANY_KEY, |&word| clause.template.key(word));
        self.link(self.array(garbage), clause, key, in_front);
    }

    #[inline(always)]
    fn link(&self, links: &mut Vec<Link>, clause: &Clause, key: Cell, in_front: bool) {
        let (position, first) = (links.len(), self.first.load(Relaxed));
        assert!(position < links.capacity());
        let next = AtomicPtr::new(if in_front { first } else { ptr::null_mut() });
        links.push(Link { clause: clause.counted(), key, next });
        let link = links.as_mut_ptr().wrapping_add(position);
        if first.is_null() || in_front {
            self.first.store(link, Release);
        } else {
            links.as_slice()[self.last.load(Relaxed) as usize].next.store(link, Release);
        }
        if first.is_null() || !in_front {
            self.last.store(position as u32, Relaxed);
        }
        self.length.store(self.len() as u32 + 1, Relaxed);
    }

    /// Accounts for one of its clauses, which has just been unlinked. It may go on holding its
    /// share of dead clauses, and the `tolerated` ones.
    #[inline]
    pub fn note_unlinked(&self, tolerated: usize, garbage: &mut Garbage) {
        self.length.store(self.len() as u32 - 1, Relaxed);
        let is_long = self.len() > LONG_CHAIN && garbage.is_shared();
        let share = if is_long { self.len() / 4 } else { self.len() };
        if self.array(garbage).len() > self.len() + share + tolerated {
            return self.renew(garbage);
        }
        let first = self.links().next().map_or(ptr::null(), ptr::from_ref);
        self.first.store(first.cast_mut(), Release);
    }

    /// Moves to a new array, unless that would drop no dead link.
    pub fn drop_dead(&self, garbage: &mut Garbage) {
        if self.array(garbage).len() > self.len() {
            self.renew(garbage);
        }
    }

    #[inline(never)]
    fn renew(&self, garbage: &mut Garbage) {
        let has_turnover = self.array(garbage).len() > self.len();
        let spare = if has_turnover { TOLERATED_DEAD } else { 2 };
        let mut links = Vec::with_capacity(self.len() + self.len().max(spare));
        let (start, mut next): (*mut Link, _) = (links.as_mut_ptr(), self.first());
        while let Some(link) = next {
            if !link.clause.is_unlinked() {
                let next = AtomicPtr::new(start.wrapping_add(links.len() + 1));
                links.push(Link { clause: link.clause.clone(), key: link.key, next });
            }
            next = link.next();
        }
        assert!(links.len() == self.len(), "the array has not moved");
        self.replace(links, garbage);
    }

    /// Leaves it empty.
    pub fn retire(&self, garbage: &mut Garbage) {
        self.replace(Vec::new(), garbage);
    }

    /// Gives up its array, which those who are still reading the chain find as it was.
    pub fn abandon(&self, garbage: &mut Garbage) {
        let links = std::mem::take(self.array(garbage));
        garbage.add_links(links);
    }

    /// Moves to links that each lead to the one after them.
    #[inline(always)]
    fn replace(&self, mut links: Vec<Link>, garbage: &mut Garbage) {
        links.as_slice().last().inspect(|last| last.next.store(ptr::null_mut(), Relaxed));
        let first = if links.is_empty() { ptr::null_mut() } else { links.as_mut_ptr() };
        self.first.store(first, Release);
        self.last.store(links.len().saturating_sub(1) as u32, Relaxed);
        self.length.store(links.len() as u32, Relaxed);
        let old = std::mem::replace(self.array(garbage), links);
        garbage.add_links(old);
    }
}
