//! Adding, finding and removing clauses.

use crate::database::{Addition, Clause, Cursor, Meaning, Predicate};
use crate::dialect::Dialect;
use crate::interface::{builtins, general_goal};
use crate::interpreter::{alternative, block};
use crate::machine::{Exception, Fallible, MAX_PREDICATE_ARITY, Machine, Next, Outcome, Point};
use crate::term::{Atom, Cell, Functor, known};

builtins! {
    for Machine;

    /// Adds a clause after the others of its predicate.
    ext semidet Definitions "assert"(In) => assertz;
    /// Adds a clause after the others of its predicate.
    iso semidet Definitions "assertz"(In) => assertz;
    /// Adds a clause before the others of its predicate.
    iso semidet Definitions "asserta"(In) => asserta;
    /// As `assert/1`, and gives a reference to the clause.
    ext semidet Definitions "assert"(In, Ground) => |m, both| add_referenced(m, both, Addition::Last);
    /// As `assertz/1`, and gives a reference to the clause.
    ext semidet Definitions "assertz"(In, Ground) => |m, both| add_referenced(m, both, Addition::Last);
    /// As `asserta/1`, and gives a reference to the clause.
    ext semidet Definitions "asserta"(In, Ground) => |m, both| add_referenced(m, both, Addition::First);
    /// There is a clause with this head and body.
    iso control State "clause"(Bound, Bound) => block!(clause);
    /// There is a clause with this head, body and reference.
    ext control State "clause"(Bound, Bound, Ground) => block!(referenced_clause);
    /// As `clause/2`, whether or not the dialect lets a program see the clauses.
    ext control State "$traced_clause"(Bound, Bound) => block!(traced_clause);
    /// Removes a clause that unifies with the term, and the next on backtracking.
    iso control State "retract"(Bound) => block!(retract);
    /// Removes every clause whose head unifies with the term.
    iso semidet Definitions "retractall"(In) => retractall;
    /// Removes the clause or the record with this reference.
    ext semidet Definitions "erase"(In) => erase;
    /// The term is the clause or the record with this reference.
    ext semidet State "instance"(In, Any) => instance;
}

fn assertz(m: &mut Machine, [clause]: [Cell; 1]) -> Outcome {
    m.add_clause(known::USER, clause, Addition::Last).map(|_| true)
}

fn asserta(m: &mut Machine, [clause]: [Cell; 1]) -> Outcome {
    m.add_clause(known::USER, clause, Addition::First).map(|_| true)
}

fn add_referenced(m: &mut Machine, [clause, reference]: [Cell; 2], addition: Addition) -> Outcome {
    m.expect_unbound(reference)?;
    let clause = m.add_clause(known::USER, clause, addition)?;
    let made = m.clause_reference(&clause);
    Ok(m.unify(reference, made))
}

/// As the purpose of a search: erase the clause found. Any other is a reference to unify, or `[]`.
const ERASE: Cell = Cell::atom(known::TRUE);

/// Its slots are the head, the body, the purpose and a cursor.
static NEXT_MATCH: Point = alternative!(next_match);

unsafe fn clause(m: &mut Machine, [head, body]: [Cell; 2]) -> Fallible<Next> {
    // SAFETY: this is the rest of a block.
    unsafe { find_clauses(m, head, body, Cell::NIL) }
}

unsafe fn traced_clause(m: &mut Machine, [head, body]: [Cell; 2]) -> Fallible<Next> {
    let (module, head, functor) = m.callable_in(known::USER, head)?;
    let predicate = m.predicate(module, functor);
    let predicate = m.with_clauses(predicate)?;
    // SAFETY: this is the rest of a block.
    unsafe { search(m, predicate, [head, body, Cell::NIL]) }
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
    let (module, plain) = Machine::strip_module(known::USER, head);
    let is_visible = m.visible_predicate(module, clause.owner.functor) == Some(clause.owner);
    let general = general_goal(m, clause.owner.functor);
    let named = match plain.args_of::<2>(known::COLON) {
        None if is_visible => general,
        _ => m.qualified(clause.owner.module, general),
    };
    let unified = m.unify(plain, named) && m.unify_clause(&clause, general, Some(body))?;
    Ok(m.proceed_if(unified))
}

unsafe fn find_clauses(m: &mut Machine, head: Cell, body: Cell, purpose: Cell) -> Fallible<Next> {
    let (module, head, functor) = m.callable_in(known::USER, head)?;
    let is_iso = m.engine.dialect == Dialect::Iso;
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
    unsafe { search(m, predicate, [head, body, purpose]) }
}

fn private_procedure_error(m: &mut Machine, functor: Functor) -> Exception {
    let indicator = m.indicator(functor);
    m.permission_error("access", "private_procedure", indicator)
}

unsafe fn retract(m: &mut Machine, [clause]: [Cell; 1]) -> Fallible<Next> {
    let parts = m.clause_parts(known::USER, clause)?;
    match changeable_predicate(m, parts.module, parts.functor)? {
        // SAFETY: this is the rest of a block.
        Some(predicate) => unsafe { search(m, predicate, [parts.head, parts.body, ERASE]) },
        None => Ok(m.fail()),
    }
}

/// The dynamic predicate that a module defines or imports. A static one is an error.
#[inline]
fn changeable_predicate(
    m: &mut Machine,
    module: Atom,
    functor: Functor,
) -> Fallible<Option<Predicate>> {
    let found = m.own_predicate(module, functor);
    if found.is_some_and(|found| found.is_dynamic()) {
        return Ok(found);
    }
    // An entry for a name that is only asked about would last as long as the engine.
    if functor.arity() <= MAX_PREDICATE_ARITY && m.means_nothing(module, functor) {
        return Ok(None);
    }
    let named = m.definable_predicate(module, functor)?;
    match found {
        Some(found) if found == named || !m.engine.database.is_library(found.module) => {
            Err(m.static_procedure_error(found))
        }
        _ => Ok(None),
    }
}

unsafe fn search(m: &mut Machine, predicate: Predicate, wanted: [Cell; 3]) -> Fallible<Next> {
    m.control.tabling.note_reads(predicate.watch_bit.get());
    let generation = m.engine.database.generation;
    // SAFETY: this is the rest of a block, and the selection is used at once.
    unsafe {
        let (arguments, mut rest) = (wanted[0].arguments(), Cursor::FINISHED);
        let first = predicate.clauses.borrow_mut().select(generation, arguments, &mut rest);
        let selection = first.map(|first| (first, rest));
        try_match(m, selection, wanted)
    }
}

unsafe fn next_match(m: &mut Machine, slots: [Cell; 3 + Cursor::CELLS]) -> Fallible<Next> {
    let [head, body, purpose, cursor @ ..] = slots;
    let mut cursor = Cursor::from_cells(cursor, head.arguments());
    // SAFETY: this is the rest of a block, and nothing has released the chain yet.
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
    let Some((clause, cursor)) = selection else {
        return Ok(m.fail());
    };
    // SAFETY: this is the rest of a block, and the selection is still valid.
    let clause = unsafe {
        let clause = clause.hold();
        if !cursor.is_finished() {
            let [chain, position, generation] = cursor.to_cells();
            m.push_choice(&NEXT_MATCH, [head, body, purpose, chain, position, generation]);
            m.hold_chain(&cursor);
        }
        clause
    };
    let mut unified = m.unify_clause(&clause, head, Some(body))?;
    if unified && purpose == ERASE {
        m.erase_clause(&clause);
    } else if unified && let Some((reference, _)) = purpose.as_cons() {
        let made = m.clause_reference(&clause);
        unified = m.unify(reference, made);
    }
    Ok(m.proceed_if(unified))
}

fn retractall(m: &mut Machine, [head]: [Cell; 1]) -> Outcome {
    let (module, head, functor) = m.callable_in(known::USER, head)?;
    let Some(predicate) = changeable_predicate(m, module, functor)? else {
        return m.declare_dynamic(module, functor).map(|_| true);
    };
    let generation = m.engine.database.generation;
    let mut cursor = Cursor::FINISHED;
    // SAFETY: the clause and the chain are held before anything is erased.
    let (mut next, _chain) = unsafe {
        let first =
            predicate.clauses.borrow_mut().select(generation, head.arguments(), &mut cursor);
        (first.map(|first| first.hold()), (!cursor.is_finished()).then(|| cursor.hold()))
    };
    while let Some(clause) = next {
        let mark = m.mark();
        let matches = m.unify_clause(&clause, head, None)?;
        // SAFETY: nothing that the unification made is kept, and the chain is held.
        unsafe {
            m.undo(mark);
            next = cursor.take(head.arguments()).map(|clause| clause.hold());
        }
        if matches {
            m.erase_clause(&clause);
        }
    }
    Ok(true)
}

fn erase(m: &mut Machine, [reference]: [Cell; 1]) -> Outcome {
    match m.referenced_clause(reference)? {
        Some(clause) if !clause.owner.is_dynamic() => Err(m.static_procedure_error(clause.owner)),
        Some(clause) => Ok(m.erase_clause(&clause)),
        None => Ok(false),
    }
}

fn instance(m: &mut Machine, [reference, term]: [Cell; 2]) -> Outcome {
    let Some(clause) = m.referenced_clause(reference)? else {
        return Ok(false);
    };
    let functor = clause.owner.functor;
    let parts = [general_goal(m, functor), m.new_var()];
    m.unify_clause(&clause, parts[0], Some(parts[1]))?;
    let stored = match parts[0].arguments() {
        &[_, recorded] if &*m.text(functor.name()) == "$recorded" => recorded,
        _ => m.new_compound(known::NECK, &parts),
    };
    Ok(m.unify(term, stored))
}
