//! The predicates that go through clauses without running them: `clause/2,3` and `retract/1`.

use super::{alternative, block};
use crate::database::{Clause, Cursor, Meaning, Predicate, Reach};
use crate::dialect::Dialect;
use crate::interface::{builtins, general_goal};
use crate::machine::{Exception, Fallible, Machine, Next, Point};
use crate::term::{Cell, Functor, known};

builtins! {
    for Machine;

    /// There is a clause with this head and body.
    iso control State "clause"(Bound, Bound) => block!(clause);
    /// There is a clause with this head, body and reference.
    ext control State "clause"(Bound, Bound, Ground) => block!(referenced_clause);
    /// As `clause/2`, whether or not the dialect lets a program see the clauses.
    ext control State "$traced_clause"(Bound, Bound) => block!(traced_clause);
    /// As `'$traced_clause'/2`, without the clauses whose first tests are sure to fail.
    ext control State "$candidate_rule"(Bound, Bound) => block!(candidate_rule);
    /// Removes a clause that unifies with the term, and the next on backtracking.
    iso control State "retract"(Bound) => block!(retract);
}

/// As the purpose of a search: erase the clause found. Any other is a reference to unify, or `[]`.
const ERASE: Cell = Cell::atom(known::TRUE);

/// As the purpose of a search: give the clause as it is stored, to be run.
const RUN: Cell = Cell::atom(known::CALL);

/// Its slots are the head, the body, the purpose and a cursor.
static NEXT_MATCH: Point = alternative!(next_match);

unsafe fn clause(m: &mut Machine, [head, body]: [Cell; 2]) -> Fallible<Next> {
    // SAFETY: this is the rest of a block.
    unsafe { find_clauses(m, head, body, Cell::NIL) }
}

unsafe fn traced_clause(m: &mut Machine, parts: [Cell; 2]) -> Fallible<Next> {
    // SAFETY: this is the rest of a block.
    unsafe { find_any_clauses(m, parts, Reach::Head) }
}

unsafe fn candidate_rule(m: &mut Machine, parts: [Cell; 2]) -> Fallible<Next> {
    // SAFETY: this is the rest of a block. The head of a `=>` rule binds nothing, and so wakes nothing.
    unsafe { find_any_clauses(m, parts, Reach::Guard) }
}

unsafe fn find_any_clauses(
    m: &mut Machine,
    [head, body]: [Cell; 2],
    reach: Reach,
) -> Fallible<Next> {
    let (module, head, functor) = m.callable_in(known::USER, head)?;
    let predicate = m.predicate(module, functor);
    let predicate = m.with_clauses(predicate)?;
    // SAFETY: this is the rest of a block.
    unsafe { search(m, predicate, reach, [head, body, RUN]) }
}

unsafe fn referenced_clause(m: &mut Machine, [head, body, reference]: [Cell; 3]) -> Fallible<Next> {
    if reference.is_var() {
        // The list keeps a variable that the search binds from being taken for a purpose.
        let purpose = m.new_cons(reference, Cell::NIL);
        // SAFETY: this is the rest of a block.
        return unsafe { find_clauses(m, head, body, purpose) };
    }
    let Some(clause) = m.referenced_clause(reference)? else {
        return Ok(m.fail());
    };
    let (module, plain) = m.strip_module(known::USER, head);
    let owner = m.engine.shared.database.owner(&clause);
    let is_visible = m.visible_predicate(module, owner.functor) == Some(owner);
    let general = general_goal(m, owner.functor);
    let named = match plain.args_of::<2>(known::COLON) {
        None if is_visible => general,
        _ => m.qualified(owner.module, general),
    };
    let unified = m.unify(plain, named) && clause.unify_written(m, general, Some(body))?;
    Ok(m.proceed_if(unified))
}

unsafe fn find_clauses(m: &mut Machine, head: Cell, body: Cell, purpose: Cell) -> Fallible<Next> {
    let (module, head, functor) = m.callable_in(known::USER, head)?;
    let is_iso = m.engine.thread.dialect == Dialect::Iso;
    if is_iso && !body.is_var() && !body.is_callable() {
        return Err(m.type_error("callable", body));
    }
    let predicate = match m.meaning(module, functor)? {
        Meaning::Unknown => return Ok(m.fail()),
        Meaning::Defined(found) if found.is_dynamic() => found,
        Meaning::Defined(found) if !is_iso && !m.is_system_predicate(found) => {
            m.with_clauses(found)?
        }
        _ => return Err(private_procedure_error(m, functor)),
    };
    // SAFETY: this is the rest of a block.
    unsafe { search(m, predicate, Reach::Head, [head, body, purpose]) }
}

fn private_procedure_error(m: &mut Machine, functor: Functor) -> Exception {
    let indicator = m.indicator(functor);
    m.permission_error("access", "private_procedure", indicator)
}

unsafe fn retract(m: &mut Machine, [clause]: [Cell; 1]) -> Fallible<Next> {
    let parts = m.clause_parts(known::USER, clause)?;
    match m.changeable_predicate(parts.module, parts.functor)? {
        // SAFETY: this is the rest of a block.
        Some(predicate) => unsafe {
            search(m, predicate, Reach::Head, [parts.head, parts.body, ERASE])
        },
        None => Ok(m.fail()),
    }
}

unsafe fn search(
    m: &mut Machine,
    predicate: Predicate,
    reach: Reach,
    wanted: [Cell; 3],
) -> Fallible<Next> {
    m.note_read(predicate, wanted[0].arguments());
    // SAFETY: this is the rest of a block, and the selection is used at once.
    unsafe {
        let selection = m.engine.shared.database.select(predicate, wanted[0].arguments(), reach);
        try_match(m, selection, wanted)
    }
}

unsafe fn next_match(m: &mut Machine, slots: [Cell; 3 + Cursor::CELLS]) -> Fallible<Next> {
    let [head, body, purpose, cursor @ ..] = slots;
    let mut cursor = Cursor::from_cells(cursor);
    // SAFETY: this is the rest of a block, and the cursor has only just left the stack.
    unsafe {
        let selection = cursor.take(head.arguments()).map(|clause| (clause, cursor));
        try_match(m, selection, [head, body, purpose])
    }
}

#[inline(always)]
unsafe fn try_match(
    m: &mut Machine,
    selection: Option<(&Clause, Cursor)>,
    [head, body, purpose]: [Cell; 3],
) -> Fallible<Next> {
    let Some((clause, cursor)) = selection.map(|(clause, rest)| (clause.counted(), rest)) else {
        return Ok(m.fail());
    };
    if !cursor.is_finished() {
        let [first, second, third, view] = cursor.to_cells();
        // SAFETY: this is the rest of a block.
        unsafe { m.push_choice(&NEXT_MATCH, [head, body, purpose, first, second, third, view]) };
    }
    let mut unified = match purpose {
        RUN => clause.unify(m, head, Some(body))?,
        _ => clause.unify_written(m, head, Some(body))?,
    };
    if unified && purpose == ERASE {
        unified = m.retract_clause(&clause)? || m.engine.shared.database.has_erased(&clause);
    } else if unified && let Some((reference, _)) = purpose.as_cons() {
        let made = m.clause_reference(&clause);
        unified = m.unify(reference, made);
    }
    Ok(m.proceed_if(unified))
}
