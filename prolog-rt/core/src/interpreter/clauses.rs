//! Running the clauses of a predicate: finding them by its indexes, and matching one from its terms.
//!
//! The emulator builds on both. An executable that has left it out runs any clause this way.

use std::ptr;

use crate::database::{Clause, ClauseRef, CodeWord, Cursor, Predicate};
use crate::machine::{Choice, Machine, Next, Outcome, Point};
use crate::term::Cell;

/// The alternative of a search without the emulator.
static NEXT_TO_SOLVE: Point = Point::counted(|m| {
    // SAFETY: this is the alternative of the newest choice point, which `first_candidate` pushed.
    unsafe {
        let clause = next_candidate(m);
        solve_candidate(m, clause)
    }
});

/// Runs the clauses of `definition`, which is what `callee` means.
///
/// # Safety
/// The block contract. No goal is waiting to be woken.
#[inline(always)]
pub(super) unsafe fn call_clauses(
    m: &mut Machine,
    callee: Predicate,
    definition: Predicate,
) -> Next {
    m.control.call = Some((callee, definition));
    // SAFETY: the caller's promise, and the call has been named.
    unsafe { m.support().emulator.map_or(solve_clauses as _, |it| it.block())(m) }
}

/// What stands in for the emulator's block.
unsafe fn solve_clauses(m: &mut Machine) -> Next {
    let (_, definition) = m.control.call.expect("a call names its clauses");
    m.tick();
    m.control.barrier = m.choice;
    // SAFETY: the promise of `call_clauses`.
    unsafe {
        let clause = first_candidate(m, definition, &NEXT_TO_SOLVE);
        solve_candidate(m, clause)
    }
}

unsafe fn solve_candidate(m: &mut Machine, clause: Option<&Clause>) -> Next {
    // SAFETY: the block contract.
    unsafe {
        let matched = clause.map_or(Ok(false), |clause| match_clause(m, clause));
        let next = matched.map(|matched| m.proceed_if(matched));
        m.or_throw(next)
    }
}

/// The first clause that the indexes give. For any others it pushes a choice point, whose slots
/// are their count, a cursor and the arguments.
///
/// # Safety
/// The arguments are in the registers, `alternative` is counted and calls [`next_candidate`], and
/// the clause is run at once.
#[inline(always)]
pub(crate) unsafe fn first_candidate<'a>(
    m: &mut Machine,
    definition: Predicate,
    alternative: &'static Point,
) -> Option<&'a Clause> {
    let arity = definition.arity();
    let reach = definition.reach(&m.a[..arity], m.has_attvars);
    // SAFETY: the caller's promise, and every slot is written.
    unsafe {
        let (first, rest) = m.engine.shared.database.select(definition, &m.a[..arity], reach)?;
        if !rest.is_finished() {
            let slots = m.push_unfilled_choice(alternative, 1 + Cursor::CELLS + arity);
            slots.write(Cell::small((Cursor::CELLS + arity) as i64));
            slots.add(1).cast::<[Cell; Cursor::CELLS]>().write(rest.to_cells());
            copy_cells(m.a.as_ptr(), slots.add(1 + Cursor::CELLS), arity);
        }
        Some(first)
    }
}

/// Backtracks, and gives the next clause.
///
/// # Safety
/// The newest choice point is one that [`first_candidate`] has pushed. The clause is run at once.
#[inline(always)]
pub(crate) unsafe fn next_candidate<'a>(m: &mut Machine) -> Option<&'a Clause> {
    // SAFETY: the caller's promise. The cursor's cells are on the stack, and it is not finished.
    unsafe {
        m.restore();
        let slots = Choice::slots(m.choice);
        let arity = (*slots).small_value() as usize - Cursor::CELLS;
        let cells = slots.add(1).cast::<[Cell; Cursor::CELLS]>();
        copy_cells(slots.add(1 + Cursor::CELLS), m.a.as_mut_ptr(), arity);
        let mut rest = Cursor::from_cells(*cells);
        let clause = rest.take(&m.a[..arity]);
        m.control.barrier = (*m.choice).previous;
        if rest.is_finished() {
            m.pop_choice()
        } else {
            cells.write(rest.to_cells())
        }
        clause
    }
}

/// Copies the arguments of a call. Volatile writes keep that from becoming a library call.
///
/// # Safety
/// Both have room for `count`.
#[inline(always)]
pub(crate) unsafe fn copy_cells(from: *const Cell, to: *mut Cell, count: usize) {
    // SAFETY: the caller's promise.
    let copy = |index| unsafe { to.add(index).write_volatile(*from.add(index)) };
    // Going from both ends takes few branches, at the price of copying some cells twice.
    let both = |index: usize| [index, count - 1 - index].into_iter().for_each(copy);
    if count > 0 {
        both(0);
        if count > 2 {
            both(1);
            if count > 4 {
                both(2);
                both(3);
                if count > 8 {
                    both(4);
                    both(5);
                    (6..count - 6).for_each(copy);
                }
            }
        }
    }
}

/// Matches the head of a clause from its terms, and makes any body the continuation.
///
/// # Safety
/// The arguments are in the registers, and the continuation describes the frame.
#[inline(always)]
pub(crate) unsafe fn match_clause(m: &mut Machine, clause: &Clause) -> Outcome {
    // SAFETY: the caller's promise.
    unsafe {
        let Some(body) = clause.template.unify_registers(m, clause.body())? else {
            return Ok(false);
        };
        if clause.rule.is_some() {
            let level = Cell::small(m.control.barrier.addr() as i64);
            m.push_goal(body, level, clause.module());
        }
        Ok(true)
    }
}

/// The clause in whose code a point stands, if it does.
///
/// # Safety
/// A frame or a choice point has the point, so that its code has not been freed.
pub(super) unsafe fn clause_of(point: &Point) -> Option<ClauseRef> {
    let start = ptr::from_ref(point).cast::<CodeWord>().wrapping_sub(point.code_offset());
    // SAFETY: the code of a clause starts with its address.
    point.is_in_bytecode().then(|| unsafe {
        let clause: *const Clause = *ptr::with_exposed_provenance(start.addr());
        (*clause).counted()
    })
}
