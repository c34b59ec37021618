//! Trying the clauses of a predicate in turn.
//!
//! The choice point for the later clauses is pushed only once a clause has got past its head and
//! the tests after it, and not at all if a cut comes next.

use std::mem::MaybeUninit;

use super::steps::Exit;
use crate::database::{Clause, Cursor, Predicate};
use crate::machine::{Choice, Fallible, Machine, Next, Point, TrailEntry};
use crate::template::Instance;
use crate::term::{Cell, known};

/// The arguments and variables of a clause that fit on the Rust stack.
pub(super) const LOCAL_VARIABLES: usize = 48;

/// A longer clause reserves its heap before it runs.
const UNRESERVED_WORDS: usize = 1 << 14;

/// Room for the arguments and variables of a clause. It is on the Rust stack because a built-in in
/// that clause may run other clauses.
type Locals = MaybeUninit<[Cell; LOCAL_VARIABLES + Instance::GROUP]>;

/// Copies `arguments` to `locals`, or to `spill` if they are too many, and says where they are.
#[inline(always)]
fn place_arguments(arguments: &[Cell], locals: *mut Cell, spill: &mut Vec<Cell>) -> *mut Cell {
    if arguments.len() > LOCAL_VARIABLES {
        *spill = arguments.to_vec();
        return spill.as_mut_ptr();
    }
    for (index, &argument) in arguments.iter().enumerate() {
        // SAFETY: they fit. A volatile write keeps the loop from becoming a library call.
        unsafe { locals.add(index).write_volatile(argument) };
    }
    locals
}

/// An instance of a clause for the `arity` arguments at `variables`, which may move to `spill`.
///
/// # Safety
/// `variables` is the start of `spill` or of some [`Locals`]. The rest is as for [`Instance::new`].
#[inline(always)]
unsafe fn instantiate(
    m: &mut Machine,
    clause: &Clause,
    variables: &mut *mut Cell,
    arity: usize,
    spill: &mut Vec<Cell>,
) -> Fallible<Instance> {
    #[cold]
    fn make_room(m: &mut Machine, clause: &Clause, mut room: Vec<Cell>) -> Fallible<Vec<Cell>> {
        m.reserve(clause.template.words().len())?;
        // A smaller clause may be tried next in the same room.
        let more = LOCAL_VARIABLES.max(clause.template.variable_count as usize) + Instance::GROUP;
        room.resize(room.len() + more, Cell::UNSET);
        Ok(room)
    }
    let template = &clause.template;
    // SAFETY: the caller's promise, and the room is enough.
    unsafe {
        if arity + template.variable_count as usize > LOCAL_VARIABLES
            || template.words().len() > UNRESERVED_WORDS
        {
            *spill = make_room(m, clause, std::slice::from_raw_parts(*variables, arity).to_vec())?;
            *variables = spill.as_mut_ptr();
        }
        Ok(Instance::new(template, *variables, arity))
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
        let arguments = Choice::slots(m.choice).add(1 + Cursor::CELLS);
        let cells = [m.saved(1), m.saved(2), m.saved(3)];
        // The slots stay as they are until something is pushed, by when they have been copied.
        m.pop_choice();
        m.run_clauses(Start::Resume(cells), arguments, arity)
    }
});

/// Where the first clause to run comes from.
enum Start {
    Call(Predicate),
    Resume([Cell; Cursor::CELLS]),
}

impl Others {
    /// Gives them their choice point, as it would have been before the running clause started.
    ///
    /// # Safety
    /// The frame is still that of the call, and `instance` has its `arity` arguments.
    #[inline(always)]
    pub unsafe fn keep(&mut self, m: &mut Machine, instance: Instance, arity: usize) {
        if !self.cursor.is_finished() {
            // SAFETY: the caller's promise.
            unsafe { self.push(m, instance.arguments(), arity) };
        }
    }

    #[inline(always)]
    pub fn discard(&mut self) {
        self.cursor.finish();
    }

    #[inline(never)]
    unsafe fn push(&mut self, m: &mut Machine, arguments: *const Cell, arity: usize) {
        // SAFETY: every slot is written. All bindings since the two tops were noted are trailed.
        unsafe {
            let slots = m.push_unfilled_choice(&NEXT_CLAUSE, 1 + Cursor::CELLS + arity);
            slots.write(Cell::small((Cursor::CELLS + arity) as i64));
            slots.add(1).cast::<[Cell; Cursor::CELLS]>().write(self.cursor.to_cells());
            for index in 0..arity {
                slots.add(1 + Cursor::CELLS + index).write_volatile(*arguments.add(index));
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
        let registers = (&raw const self.a).cast();
        // SAFETY: the caller's promise.
        unsafe { self.run_clauses(Start::Call(definition), registers, definition.arity()) }
    }

    #[inline(always)]
    unsafe fn select<'a>(
        &mut self,
        definition: Predicate,
        arguments: &[Cell],
        rest: &mut Cursor,
    ) -> Option<&'a Clause> {
        self.tick();
        // SAFETY: the caller runs or holds the selection at once. No borrow of a store lasts
        // while clauses run.
        unsafe {
            (*definition.clauses.as_ptr()).select(self.engine.database.generation, arguments, rest)
        }
    }

    /// Runs a clause, then the others if it fails early, then any interpreted predicate it calls.
    ///
    /// A clause builds the arguments of such a call where the next will have its variables.
    #[inline(never)]
    unsafe fn run_clauses(&mut self, start: Start, arguments: *const Cell, arity: usize) -> Next {
        let (mut locals, mut spill) = ([Locals::uninit(); 2], Vec::new());
        let mut rest = Cursor::FINISHED;
        // SAFETY: the block contract, and the callers pass `arity` arguments.
        unsafe {
            let arguments = std::slice::from_raw_parts(arguments, arity);
            let variables = place_arguments(arguments, locals.as_mut_ptr().cast(), &mut spill);
            let arguments = std::slice::from_raw_parts(variables, arity);
            let first = match start {
                Start::Call(definition) => self.select(definition, arguments, &mut rest),
                Start::Resume(cells) => {
                    rest = Cursor::from_cells(cells, arguments);
                    rest.take(arguments)
                }
            };
            let Some(first) = first else { return self.fail() };
            let mut others =
                Others { cursor: rest, heap_top: self.heap_top, trail_top: self.trail_top };
            self.run_from(first, &mut others, (variables, arity), &raw mut locals, &mut spill)
        }
    }

    #[inline(always)]
    unsafe fn run_from(
        &mut self,
        mut clause: &Clause,
        others: &mut Others,
        (mut variables, mut arity): (*mut Cell, usize),
        locals: *mut [Locals; 2],
        spill: &mut Vec<Cell>,
    ) -> Next {
        let mut used = locals.cast::<Locals>();
        let mut spare = used.wrapping_add(1);
        // SAFETY: the block contract. Nothing collects while an instance is in use, except in a
        // nested query, which leaves its cells in place.
        unsafe {
            loop {
                if !others.cursor.is_finished() {
                    (others.heap_top, others.trail_top) = (self.heap_top, self.trail_top);
                    self.trail_below = self.heap_top;
                }
                let exit = match instantiate(self, clause, &mut variables, arity, spill) {
                    Ok(instance) => self.run_clause(clause, instance, arity, others, spare.cast()),
                    Err(exception) => Err(exception),
                };
                let next = match exit {
                    Ok(Exit::Enter(definition)) => {
                        (used, spare) = (spare, used);
                        (variables, arity) = (used.cast(), definition.arity());
                        let arguments = std::slice::from_raw_parts(variables, arity);
                        self.select(definition, arguments, &mut others.cursor)
                    }
                    Ok(Exit::Call(callee)) => return self.go_to(callee),
                    Ok(Exit::Proceed) => return self.proceed(),
                    Ok(Exit::Fail) if others.cursor.is_finished() => None,
                    Ok(Exit::Fail) => {
                        self.untrail(others.trail_top);
                        self.heap_top = others.heap_top;
                        self.set_choice(self.choice);
                        others.cursor.take(std::slice::from_raw_parts(variables, arity))
                    }
                    Err(exception) => return self.throw(exception),
                };
                match next {
                    Some(next) => clause = next,
                    None => return self.fail(),
                }
            }
        }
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
        self.held_chains.push((self.choice, chain));
    }

    /// Unifies the head of a clause with `head`, and its body with any `body`.
    pub(crate) fn unify_clause(
        &mut self,
        clause: &Clause,
        head: Cell,
        body: Option<Cell>,
    ) -> Fallible<bool> {
        let (mut locals, mut spill) = (Locals::uninit(), Vec::new());
        let mut variables =
            place_arguments(head.arguments(), locals.as_mut_ptr().cast(), &mut spill);
        let arity = clause.owner.arity();
        assert_eq!(head.arguments().len(), arity);
        // SAFETY: unifying neither collects nor backtracks.
        let instance = unsafe { instantiate(self, clause, &mut variables, arity, &mut spill) }?;
        Ok(instance.unify_head(self, arity)
            && body.is_none_or(|body| match clause.body {
                Some(_) => instance.unify(self, instance.word(arity), body),
                None => self.unify_constant(body, Cell::atom(known::TRUE)),
            }))
    }
}
