//! Trying the clauses of a predicate in turn.
//!
//! The choice point for the later clauses is pushed only once a clause has got past its head and
//! the tests after it, and not at all if a cut comes next.

use std::mem::MaybeUninit;

use super::steps::Exit;
use super::template::Instance;
use crate::database::{Clause, Cursor, Predicate, Target};
use crate::machine::{Choice, Fallible, Machine, Next, Point, TrailEntry};
use crate::term::Cell;

/// The variables of a clause that fit on the Rust stack.
const LOCAL_VARIABLES: usize = 64;

/// A longer clause reserves its heap before it runs.
const UNRESERVED_WORDS: usize = 1 << 14;

/// Room for the variables of the running clause. It is on the Rust stack because a built-in in
/// that clause may run other clauses.
struct Variables {
    local: [MaybeUninit<Cell>; LOCAL_VARIABLES],
    many: Vec<Cell>,
}

impl Variables {
    #[inline(always)]
    fn new() -> Variables {
        Variables { local: [MaybeUninit::uninit(); LOCAL_VARIABLES], many: Vec::new() }
    }

    /// # Safety
    /// As for [`Instance::new`]. The last instance made here is no longer used.
    #[inline(always)]
    unsafe fn instance(&mut self, m: &mut Machine, clause: &Clause) -> Fallible<Instance> {
        let template = &clause.template;
        let mut room = self.local.as_mut_ptr().cast();
        if template.variable_count as usize > LOCAL_VARIABLES
            || template.words().len() > UNRESERVED_WORDS
        {
            room = self.room_for_large(m, clause)?;
        }
        // SAFETY: the caller's promise, and the room is enough.
        Ok(unsafe { Instance::new(template, room) })
    }

    #[cold]
    fn room_for_large(&mut self, m: &mut Machine, clause: &Clause) -> Fallible<*mut Cell> {
        m.reserve(clause.template.words().len())?;
        self.many.resize(clause.template.variable_count as usize + 8, Cell::UNSET);
        Ok(self.many.as_mut_ptr())
    }
}

/// The clauses after the running one, while they have no choice point.
pub(super) struct Others {
    cursor: Cursor,
    heap_top: *mut Cell,
    trail_top: *mut TrailEntry,
}

/// Its slots are their count, a cursor and the arguments.
static NEXT_CLAUSE: Point = Point::counted(|m| {
    // SAFETY: the slots are as `Others::push` wrote them, and the chain is held until it is next
    // released, which no clause does before its neck.
    unsafe {
        m.restore();
        let arity = m.saved(0).small_value() as usize - Cursor::CELLS;
        for index in 0..arity {
            m.a[index] = m.saved(1 + Cursor::CELLS + index);
        }
        let mut cursor = Cursor::from_cells([m.saved(1), m.saved(2), m.saved(3)], &m.a[..arity]);
        m.pop_choice();
        match cursor.take(&m.a[..arity]) {
            Some(clause) => m.run_clauses(clause, cursor, arity),
            None => m.fail(),
        }
    }
});

impl Others {
    /// Gives them their choice point, as it would have been before the running clause started.
    ///
    /// # Safety
    /// The registers and the frame are still those of the call.
    #[inline(always)]
    pub unsafe fn keep(&mut self, m: &mut Machine, arity: usize) {
        if !self.cursor.is_finished() {
            // SAFETY: the caller's promise.
            unsafe { self.push(m, arity) };
        }
    }

    #[inline(always)]
    pub fn discard(&mut self) {
        self.cursor = Cursor::FINISHED;
    }

    #[inline(never)]
    unsafe fn push(&mut self, m: &mut Machine, arity: usize) {
        // SAFETY: every slot is written. All bindings since the two tops were noted are trailed.
        unsafe {
            let slots = m.push_unfilled_choice(&NEXT_CLAUSE, 1 + Cursor::CELLS + arity);
            slots.write(Cell::small((Cursor::CELLS + arity) as i64));
            slots.add(1).cast::<[Cell; Cursor::CELLS]>().write(self.cursor.to_cells());
            for index in 0..arity {
                slots.add(1 + Cursor::CELLS + index).write_volatile(m.a[index]);
            }
            ((*m.choice).heap_top, (*m.choice).trail_top) = (self.heap_top, self.trail_top);
            m.trail_below = self.heap_top;
            m.hold_chain(&self.cursor);
        }
        self.discard();
    }
}

impl Machine {
    /// Calls the clauses that `definition` holds.
    ///
    /// # Safety
    /// The block contract. No goal is waiting to be woken.
    #[inline(always)]
    pub(super) unsafe fn call_clauses(&mut self, definition: Predicate) -> Next {
        // SAFETY: the caller's promise.
        unsafe {
            match self.select(definition) {
                Some((clause, cursor)) => self.run_clauses(clause, cursor, definition.arity()),
                None => self.fail(),
            }
        }
    }

    #[inline(always)]
    unsafe fn select<'a>(&mut self, definition: Predicate) -> Option<(&'a Clause, Cursor)> {
        self.tick();
        let arguments = &self.a[..definition.arity()];
        // SAFETY: the callers run or hold the selection at once.
        unsafe {
            definition.clauses.borrow_mut().select(self.engine.database.generation, arguments)
        }
    }

    /// Runs a clause, then the others if it fails early, then any interpreted predicate it calls.
    #[inline(never)]
    unsafe fn run_clauses(
        &mut self,
        mut clause: &Clause,
        cursor: Cursor,
        mut arity: usize,
    ) -> Next {
        let mut variables = Variables::new();
        let mut others = Others { cursor, heap_top: self.heap_top, trail_top: self.trail_top };
        // SAFETY: the block contract. Nothing collects while an instance is in use, except in a
        // nested query, which leaves its cells in place.
        unsafe {
            loop {
                if !others.cursor.is_finished() {
                    (others.heap_top, others.trail_top) = (self.heap_top, self.trail_top);
                    self.trail_below = self.heap_top;
                }
                let exit = match variables.instance(self, clause) {
                    Ok(instance) => self.run_clause(clause, instance, arity, &mut others),
                    Err(exception) => Err(exception),
                };
                match exit {
                    Ok(Exit::Call(callee)) => match callee.target.get() {
                        Target::Clauses(definition) if !self.must_pause() => {
                            let Some(selection) = self.select(definition) else { break };
                            ((clause, others.cursor), arity) = (selection, definition.arity());
                        }
                        _ => return self.go_to(callee),
                    },
                    Ok(Exit::Proceed) => return self.proceed(),
                    Ok(Exit::Fail) if others.cursor.is_finished() => break,
                    Ok(Exit::Fail) => {
                        self.untrail(others.trail_top);
                        self.heap_top = others.heap_top;
                        self.set_choice(self.choice);
                        let Some(next) = others.cursor.take(&self.a[..arity]) else { break };
                        clause = next;
                    }
                    Err(exception) => return self.throw(exception),
                }
            }
        }
        self.fail()
    }

    /// Keeps the chain of `cursor` for as long as the newest choice point lives.
    ///
    /// # Safety
    /// The chain is alive and the cursor is not finished.
    #[inline(always)]
    pub(crate) unsafe fn hold_chain(&mut self, cursor: &Cursor) {
        // SAFETY: the caller's promise, and the newest choice point is on the stack.
        let (chain, previous) = unsafe { (cursor.hold(), (*self.choice).previous) };
        self.release_chains_above(previous);
        self.control.held_chains.push((self.choice, chain));
    }

    /// Lets go of the chains whose choice points are gone.
    #[inline]
    pub(crate) fn release_chains(&mut self) {
        self.release_chains_above(self.choice);
    }

    #[inline(always)]
    fn release_chains_above(&mut self, choice: *mut Choice) {
        while self.control.held_chains.pop_if(|(holder, _)| *holder < choice).is_some() {}
    }

    /// Unifies the head of a clause with `head`, and its body with any `body`.
    pub(crate) fn unify_clause(
        &mut self,
        clause: &Clause,
        head: Cell,
        body: Option<Cell>,
    ) -> Fallible<bool> {
        let mut variables = Variables::new();
        // SAFETY: unifying neither collects nor backtracks.
        let instance = unsafe { variables.instance(self, clause) }?;
        let arity = clause.owner.arity();
        let head_matches = head.as_compound().is_none_or(|head| {
            (0..arity).all(|index| instance.unify(self, instance.word(index), head.arg(index)))
        });
        Ok(head_matches
            && body.is_none_or(|body| match clause.body {
                Some(_) => instance.unify(self, instance.word(arity), body),
                None => self.unify_constant(body, Cell::atom(crate::term::known::TRUE)),
            }))
    }
}
