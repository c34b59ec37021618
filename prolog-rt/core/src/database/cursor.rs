//! Going through the clauses that a call may match.

use std::ptr;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use super::chain::Link;
use super::index::SCANNED;
use super::{Clause, Reach};
use crate::template::Word;
use crate::term::Cell;

/// The most chains that one call goes through side by side: one of clauses that have its keys, and
/// others of clauses that have variables in their place.
pub(super) const STREAMS: usize = 3;

/// The clauses that a call has yet to try.
///
/// It looks ahead, so that it is finished as soon as no other clause can match. Its links last until
/// [garbage](super::garbage) is next collected, or for as long as its cells are on a stack.
#[derive(Clone, Copy)]
pub struct Cursor {
    /// Each is null, or a clause that the call sees and may match. Those that are null come last.
    links: [*const Link; STREAMS],
    generation: u64,
    reach: Reach,
    /// Whether it allows for [updates](super::keys) between clauses.
    is_short: bool,
}

/// The links that the calls of one predicate have passed in vain.
pub(super) struct Waste {
    pub mismatched: AtomicUsize,
    pub dead: AtomicUsize,
}

impl Waste {
    pub const fn new() -> Waste {
        Waste { mismatched: AtomicUsize::new(0), dead: AtomicUsize::new(0) }
    }

    /// Threads may lose each other's counts, which only delays an index.
    #[inline(always)]
    fn add(&self, mismatched: usize, dead: usize) {
        self.mismatched.store(self.mismatched.load(Relaxed).saturating_add(mismatched), Relaxed);
        self.dead.store(self.dead.load(Relaxed).saturating_add(dead), Relaxed);
    }
}

impl Cursor {
    /// The slots that [`Cursor::to_cells`] fills.
    pub const CELLS: usize = STREAMS + 1;

    #[inline(always)]
    pub(super) fn new(generation: u64, reach: Reach, is_short: bool) -> Cursor {
        Cursor { links: [ptr::null(); STREAMS], generation, reach, is_short }
    }

    #[inline(always)]
    pub(super) fn reach(&self) -> Reach {
        self.reach
    }

    #[inline(always)]
    pub(super) fn sees(&self, clause: &Clause) -> bool {
        clause.is_visible_in(self.generation)
    }

    #[inline(always)]
    pub fn is_finished(&self) -> bool {
        self.links[0].is_null()
    }

    /// Adds the clauses from `first` on. It has fewer than [`STREAMS`] so far.
    ///
    /// # Safety
    /// The cursor is used only while the link lasts.
    #[inline(always)]
    pub(super) unsafe fn add_stream(&mut self, first: Option<&Link>, arguments: &[Cell]) {
        let found = self.seek(first, arguments, None);
        *self.links.iter_mut().find(|link| link.is_null()).expect("a stream is free") = found;
    }

    #[inline(always)]
    fn seek(&self, from: Option<&Link>, arguments: &[Cell], after: Option<&Link>) -> *const Link {
        from.map_or(ptr::null(), |link| self.seek_from(link, arguments, after))
    }

    #[inline(never)]
    fn seek_from(&self, start: &Link, arguments: &[Cell], after: Option<&Link>) -> *const Link {
        let key = arguments.first().map_or(Word::ANY_KEY, |&first| Word::key_of(first));
        let (mut link, mut mismatched, mut dead) = (start, 0, 0);
        let found = loop {
            let clause = &*link.clause;
            if link.key != key && link.key != Word::ANY_KEY && key != Word::ANY_KEY {
                mismatched += 1;
            } else if self.sees(clause) {
                let may_match = clause.may_match(arguments, self.reach)
                    || after.is_some_and(|it| {
                        !clause.cannot_match_among(
                            it.and_later(self.generation),
                            arguments,
                            self.reach,
                        )
                    });
                if may_match {
                    break ptr::from_ref(link);
                }
                mismatched += 1;
            } else if clause.born > self.generation && !clause.is_in_front {
                // It was appended during the call, and so were all after it.
                break ptr::null();
            } else {
                dead += 1;
            }
            match link.next() {
                Some(next) => link = next,
                None => break ptr::null(),
            }
        };
        // Threads would take the counts' cache line from each other for what no index can save.
        if mismatched | dead != 0
            && let store = start.clause.store()
            && (!store.is_shared() || mismatched + dead > SCANNED)
        {
            store.waste.add(mismatched, dead);
        }
        found
    }

    /// The next clause to try.
    ///
    /// # Safety
    /// Its links still last, and the clause is used only while they do.
    #[inline(always)]
    pub unsafe fn take<'a>(&mut self, arguments: &[Cell]) -> Option<&'a Clause> {
        // SAFETY: the caller's promise.
        unsafe {
            if !self.links[1].is_null() {
                self.bring_first_to_front();
            }
            let link = self.links[0].as_ref()?;
            let after = self.is_short.then_some(link);
            self.links[0] = self.seek(link.next(), arguments, after);
            if self.links[0].is_null() {
                let [_, second, third] = self.links;
                self.links = [second, third, ptr::null()];
            }
            Some(&link.clause)
        }
    }

    #[inline(never)]
    unsafe fn bring_first_to_front(&mut self) {
        for other in 1..STREAMS {
            // SAFETY: the promise made to `take`.
            let rank = |link: *const Link| unsafe { link.as_ref() }.map(|it| it.clause.rank());
            if !self.links[other].is_null() && rank(self.links[other]) < rank(self.links[0]) {
                self.links.swap(0, other);
            }
        }
    }

    /// The cursor as small integers, for the slots of a choice point.
    #[inline(always)]
    pub fn to_cells(self) -> [Cell; Cursor::CELLS] {
        let [first, second, third] = self.links.map(Cell::of_address);
        let view = (self.generation as i64) << 2
            | i64::from(self.is_short) << 1
            | i64::from(self.reach == Reach::Guard);
        [first, second, third, Cell::small(view)]
    }

    /// The reverse of [`Cursor::to_cells`].
    #[inline(always)]
    pub fn from_cells([links @ .., view]: [Cell; Cursor::CELLS]) -> Cursor {
        let view = view.small_value();
        let reach = if view & 1 == 1 { Reach::Guard } else { Reach::Head };
        Cursor {
            links: links.map(Cell::to_address),
            generation: (view >> 2) as u64,
            reach,
            is_short: view & 2 != 0,
        }
    }
}
