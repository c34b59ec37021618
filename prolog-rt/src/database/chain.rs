//! Sequences of clauses that can be changed while calls are going through them.
//!
//! A chain only grows: links are appended to a vector, and each names the next in clause order.
//! Once more than half its clauses are dead, its owner replaces it with a chain of the living.
//! The choice points that still walk the old one keep it, and its dead clauses, by a count.

use std::cell::{Cell as Slot, UnsafeCell};
use std::rc::Rc;

use super::Clause;
use crate::template::Word;
use crate::term::{Atom, Cell};

/// The position after the last link.
const END: u32 = u32::MAX;

/// Dead clauses that a short chain may hold beyond its share.
const TOLERATED_DEAD: usize = 2;

/// Clauses in order.
pub(crate) struct Chain {
    links: UnsafeCell<Vec<Link>>,
    /// The first living link, where new calls start.
    first: Slot<u32>,
    last: Slot<u32>,
    living: Slot<u32>,
    /// Dead links that calls have stepped over.
    skipped: Slot<u32>,
}

struct Link {
    clause: Rc<Clause>,
    /// The key of the clause's first argument.
    key: Cell,
    next: u32,
}

/// The addresses of a chain's links and of its first clause. In a large table each step from a
/// bucket to a clause's words misses the cache, and with these the misses overlap.
/// They are never read through, so they may be out of date.
#[derive(Clone, Copy, Default)]
pub(super) struct Hints([usize; 2]);

impl Hints {
    #[inline(always)]
    pub fn prefetch(self) {
        let [links, clause] = self.0;
        prefetch(links);
        prefetch(links + CACHE_LINE);
        // Clauses that were added together lie together, each after its words.
        for line in 0..HINTED_LINES {
            prefetch((clause + line * CACHE_LINE).wrapping_sub(CACHE_LINE));
        }
    }
}

const CACHE_LINE: usize = 64;
const HINTED_LINES: usize = 10;

#[inline(always)]
fn prefetch(address: usize) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: a prefetch of any address has no effect but on the cache.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(std::ptr::without_provenance(address));
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = address;
}

impl Default for Chain {
    fn default() -> Chain {
        let (first, last) = (Slot::new(END), Slot::new(END));
        Chain { links: UnsafeCell::default(), first, last, living: 0.into(), skipped: 0.into() }
    }
}

impl Chain {
    #[inline(always)]
    fn links(&self) -> &[Link] {
        // SAFETY: only `add` changes the vector, and no borrow of it is held across that.
        unsafe { &*self.links.get() }
    }

    pub(super) fn hints(&self) -> Hints {
        let first = self.links().get(self.first.get() as usize);
        let clause = first.map_or(0, |link| Rc::as_ptr(&link.clause).addr());
        Hints([self.links().as_ptr().addr(), clause])
    }

    /// The number of living clauses.
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.living.get() as usize
    }

    /// Visits the living clauses in order. `visit` does not add to this chain.
    pub(super) fn for_each(&self, mut visit: impl FnMut(&Rc<Clause>)) {
        let mut position = self.first.get();
        while let Some(link) = self.links().get(position as usize) {
            if link.clause.is_alive() {
                visit(&link.clause);
            }
            position = link.next;
        }
    }

    /// Shows `visit` the atoms of its clauses, living and dead.
    pub fn for_each_atom(&self, mut visit: impl FnMut(Atom)) {
        self.links().iter().for_each(|link| link.clause.template.for_each_atom(&mut visit));
    }

    pub(super) fn add(&self, clause: Rc<Clause>, in_front: bool) {
        let key = clause.first_key();
        // SAFETY: cursors hold positions, not borrows.
        let links = unsafe { &mut *self.links.get() };
        let position = links.len() as u32;
        let mut next = END;
        if self.first.get() == END {
            self.first.set(position);
            self.last.set(position);
        } else if in_front {
            next = self.first.replace(position);
        } else {
            links[self.last.replace(position) as usize].next = position;
        }
        links.push(Link { clause, key, next });
        self.living.set(self.living.get() + 1);
    }

    /// Accounts for the death of one of its clauses.
    pub(super) fn note_death(this: &mut Rc<Chain>) {
        this.living.set(this.living.get() - 1);
        if this.len() == 0 || this.links().len() > 2 * this.len() + TOLERATED_DEAD {
            return Chain::drop_dead(this);
        }
        while let link = &this.links()[this.first.get() as usize]
            && !link.clause.is_alive()
        {
            this.first.set(link.next);
        }
    }

    /// Drops the dead clauses once stepping over them has cost as much as doing so.
    #[inline]
    pub(super) fn tidy(this: &mut Rc<Chain>) {
        if this.skipped.get() as usize > this.links().len() {
            Chain::drop_dead(this);
        }
    }

    fn drop_dead(this: &mut Rc<Chain>) {
        if let Some(unshared) = Rc::get_mut(this)
            && unshared.len() == 0
            && unshared.links.get_mut().capacity() <= 8
        {
            unshared.links.get_mut().clear();
            return unshared.first.set(END);
        }
        *this = this.copy_of_living();
    }

    pub(super) fn copy_of_living(&self) -> Rc<Chain> {
        let copy = Chain { links: Vec::with_capacity(self.len()).into(), ..Chain::default() };
        self.for_each(|clause| copy.add(Rc::clone(clause), false));
        Rc::new(copy)
    }
}

/// The clauses that a call has yet to try.
///
/// It does not keep its chain alive: it is used, or its chain is held, before the next update.
#[derive(Clone, Copy)]
pub(crate) struct Cursor {
    chain: *const Chain,
    /// A link that the call can see and whose key fits, or the end.
    position: u32,
    generation: u64,
    key: Cell,
}

impl Cursor {
    /// The slots that [`Cursor::to_cells`] fills.
    pub const CELLS: usize = 3;

    /// A cursor without clauses.
    pub const FINISHED: Cursor =
        Cursor { chain: std::ptr::null(), position: END, generation: 0, key: Word::ANY_KEY };

    #[inline(always)]
    pub(super) fn start(chain: &Rc<Chain>, generation: u64, key: Cell) -> Cursor {
        let mut cursor = Cursor { chain: Rc::as_ptr(chain), position: END, generation, key };
        cursor.position = cursor.seek(chain, chain.first.get());
        cursor
    }

    #[inline(always)]
    pub fn is_finished(&self) -> bool {
        self.position == END
    }

    #[inline(always)]
    pub fn finish(&mut self) {
        self.position = END;
    }

    #[inline(always)]
    fn seek(&self, chain: &Chain, mut position: u32) -> u32 {
        while let Some(link) = chain.links().get(position as usize) {
            if link.key == self.key || link.key == Word::ANY_KEY || self.key == Word::ANY_KEY {
                if link.clause.born > self.generation {
                    // It was appended during the call, and so were all after it.
                    break;
                }
                if link.clause.outlives(self.generation) {
                    return position;
                }
                chain.skipped.set(chain.skipped.get().saturating_add(1));
            }
            position = link.next;
        }
        END
    }

    /// The next clause to try. The cursor looks ahead, so it is finished if no other can match.
    ///
    /// # Safety
    /// The chain is alive, and the clause is used only while it is.
    #[inline(never)]
    pub unsafe fn take<'a>(&mut self, arguments: &[Cell]) -> Option<&'a Clause> {
        while !self.is_finished() {
            // SAFETY: the caller's promise; a cursor that is not finished is at a link.
            let (chain, link) = unsafe {
                (&*self.chain, (*self.chain).links().get_unchecked(self.position as usize))
            };
            self.position = self.seek(chain, link.next);
            if !self.is_finished() && !link.clause.may_match(arguments) {
                continue;
            }
            while let Some(other) = chain.links().get(self.position as usize)
                && !other.clause.may_match(arguments)
            {
                self.position = self.seek(chain, other.next);
            }
            // SAFETY: the chain keeps the clause. The pointer can also take a count of it.
            return Some(unsafe { &*Rc::as_ptr(&link.clause) });
        }
        None
    }

    /// [`Cursor::take`], if the other arguments cannot matter. If they can, or there is no clause,
    /// it gives null and leaves the cursor as it is.
    ///
    /// # Safety
    /// The chain is alive.
    pub(super) unsafe fn take_by_key_alone(&mut self) -> *const Clause {
        // SAFETY: the caller's promise.
        let chain = unsafe { &*self.chain };
        let Some(first) = chain.links().get(self.position as usize) else {
            return std::ptr::null();
        };
        let next = self.seek(chain, first.next);
        let second = chain.links().get(next as usize);
        if second.is_some_and(|second| first.clause.is_keyed() || second.clause.is_keyed()) {
            return std::ptr::null();
        }
        self.position = next;
        Rc::as_ptr(&first.clause)
    }

    /// A count of the chain, which keeps the cursor valid.
    ///
    /// # Safety
    /// The chain is alive and the cursor is not finished.
    #[inline(always)]
    pub unsafe fn hold(&self) -> Rc<Chain> {
        // SAFETY: the pointer came from `Rc::as_ptr`.
        unsafe {
            Rc::increment_strong_count(self.chain);
            Rc::from_raw(self.chain)
        }
    }

    /// The cursor as small integers, for the slots of a choice point.
    #[inline(always)]
    pub fn to_cells(self) -> [Cell; Cursor::CELLS] {
        [self.chain.expose_provenance() as i64, self.position.into(), self.generation as i64]
            .map(Cell::small)
    }

    /// The reverse of [`Cursor::to_cells`], given the call's arguments.
    #[inline(always)]
    pub fn from_cells(cells: [Cell; Cursor::CELLS], arguments: &[Cell]) -> Cursor {
        let [chain, position, generation] = cells.map(Cell::small_value);
        Cursor {
            chain: std::ptr::with_exposed_provenance(chain as usize),
            position: position as u32,
            generation: generation as u64,
            key: first_key(arguments),
        }
    }
}

#[inline(always)]
pub(super) fn first_key(arguments: &[Cell]) -> Cell {
    arguments.first().map_or(Word::ANY_KEY, |&first| Word::key_of(first))
}
