//! Sequences of clauses that can be changed while calls are going through them.
//!
//! A link never moves: links are appended to an array of fixed size, and each names the next in
//! clause order. When the array is full, or mostly dead, the living clauses go to a new one. The old
//! one becomes [`Garbage`], where the calls that are still in it go on.

use std::cell::Cell as Slot;
use std::ptr;
use std::rc::Rc;

use super::Clause;
use super::garbage::Garbage;
use crate::template::Word;
use crate::term::Cell;

/// Dead clauses that a chain may hold beyond its share.
const TOLERATED_DEAD: usize = 8;

/// Clauses in order.
pub(super) struct Chain {
    /// It is never pushed to beyond its capacity.
    links: Vec<Link>,
    /// The first link that is not dead, or null.
    first: *const Link,
    /// The position of the last link, if there is a first.
    last: u32,
    length: u32,
}

pub(super) struct Link {
    pub clause: Rc<Clause>,
    /// The key of the first argument of the clause's head.
    pub key: Cell,
    /// A link of the same array, or null.
    pub next: Slot<*const Link>,
}

impl Link {
    /// This link and all after it.
    fn onwards(&self) -> impl Iterator<Item = &Link> {
        // SAFETY: the next link is in the same array.
        std::iter::successors(Some(self), |link| unsafe { link.next.get().as_ref() })
    }

    /// The clauses that a generation sees, from this link on.
    pub fn and_later(&self, generation: u64) -> impl Iterator<Item = &Clause> {
        self.onwards().map(|link| &*link.clause).filter(move |it| it.is_visible_in(generation))
    }
}

impl Default for Chain {
    fn default() -> Chain {
        Chain::with_capacity(0)
    }
}

impl Chain {
    pub fn with_capacity(links: usize) -> Chain {
        Chain { links: Vec::with_capacity(links), first: ptr::null(), last: 0, length: 0 }
    }

    /// The number of clauses that have not been unlinked.
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.length as usize
    }

    #[inline(always)]
    pub fn first(&self) -> *const Link {
        self.first
    }

    fn links(&self) -> impl Iterator<Item = &Link> {
        // SAFETY: it is null or a link of this chain's array.
        let all = unsafe { self.first.as_ref() }.into_iter().flat_map(Link::onwards);
        all.filter(|link| !link.clause.is_unlinked.get())
    }

    /// The clauses that have not been unlinked, in order.
    pub fn clauses(&self) -> impl Iterator<Item = &Rc<Clause>> {
        self.links().map(|link| &link.clause)
    }

    /// One of its clauses, which may be dead, for any number.
    pub fn pick(&self, number: usize) -> &Clause {
        &self.links[number % self.links.len()].clause
    }

    #[inline]
    pub fn add(&mut self, clause: &Rc<Clause>, in_front: bool, garbage: &mut Garbage) {
        if self.links.len() == self.links.capacity() {
            self.renew(garbage);
        }
        let key = clause.head().first().map_or(Word::ANY_KEY, |&word| clause.template.key(word));
        self.link(Rc::clone(clause), key, in_front);
    }

    #[inline(always)]
    fn link(&mut self, clause: Rc<Clause>, key: Cell, in_front: bool) {
        let position = self.links.len();
        assert!(position < self.links.capacity());
        let next = Slot::new(if in_front { self.first } else { ptr::null() });
        self.links.push(Link { clause, key, next });
        let link = self.links.as_ptr().wrapping_add(position);
        if self.first.is_null() {
            (self.first, self.last) = (link, position as u32);
        } else if in_front {
            self.first = link;
        } else {
            self.links[self.last as usize].next.set(link);
            self.last = position as u32;
        }
        self.length += 1;
    }

    /// Accounts for one of its clauses, which has just been unlinked.
    #[inline]
    pub fn note_unlinked(&mut self, garbage: &mut Garbage) {
        self.length -= 1;
        if self.links.len() > 2 * self.len() + TOLERATED_DEAD {
            return self.renew(garbage);
        }
        let first = self.links().next().map_or(ptr::null(), ptr::from_ref);
        self.first = first;
    }

    /// Moves to a new array, unless that would drop no dead link.
    pub fn drop_dead(&mut self, garbage: &mut Garbage) {
        if self.links.len() > self.len() {
            self.renew(garbage);
        }
    }

    #[inline(never)]
    fn renew(&mut self, garbage: &mut Garbage) {
        let has_turnover = self.links.len() > self.len();
        let spare = if has_turnover { TOLERATED_DEAD } else { 2 };
        let mut fresh = Chain::with_capacity(self.len() + self.len().max(spare));
        self.links().for_each(|link| fresh.link(Rc::clone(&link.clause), link.key, false));
        std::mem::replace(self, fresh).retire(garbage);
    }

    pub fn retire(self, garbage: &mut Garbage) {
        garbage.add_links(self.links);
    }
}
