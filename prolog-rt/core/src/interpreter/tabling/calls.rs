//! Calling a tabled predicate, and returning the answers of a complete table.
//!
//! The `unsafe` functions here are under the interpreter's block contract.

use std::rc::Rc;

use super::delays::delay;
use super::evaluation::{OpenTable, with_encoder};
use super::modes::parse_modes;
use super::schedule::{produce, suspend};
use crate::machine::variant::{Encoder, KeptVariant, Variant, bind_answer};
use crate::machine::{EngineState, Fallible, Machine, Next, Point};
use crate::tables::{Mode, Table};
use crate::term::{Cell, known};

/// What the tables have for a call.
enum Lookup {
    Complete(Rc<Table>),
    Open(usize),
    Missing(Box<Variant>, u32),
}

/// Its slots are a template and the number of the next answer. The machine holds the table.
static NEXT_ANSWER: Point = Point::with_first(
    // SAFETY: this is the alternative of the newest choice point.
    |m| unsafe {
        m.restore();
        let result = next_answer(m);
        m.or_throw(result)
    },
    2,
);

/// `'$tabled'/4`.
pub(super) unsafe fn call_plain(
    m: &mut Machine,
    [clauses, module, goal, is_incremental]: [Cell; 4],
) -> Fallible<Next> {
    // SAFETY: the caller's promise.
    unsafe { call_moded(m, [Cell::NIL, clauses, module, goal, is_incremental]) }
}

/// `'$tabled'/5`.
pub(super) unsafe fn call_moded(
    m: &mut Machine,
    [modes, clauses, module, goal, is_incremental]: [Cell; 5],
) -> Fallible<Next> {
    // Confined rules fill no table of another module.
    let (caller, _) = m.strip_module(known::USER, clauses);
    let module = if m.is_confined(caller) { Cell::atom(caller) } else { module };
    let (lookup, template, modes) =
        with_encoder(m, |m, encoder| look_up(m, encoder, [module, goal], modes))?;
    // SAFETY: the caller's promise. The template has the variables of the table's call.
    unsafe {
        match lookup {
            Lookup::Complete(table) => {
                m.control.tabling.note_source(table.reads.as_ref());
                return_answers(m, table, template)
            }
            Lookup::Open(position) => suspend(m, position, template),
            Lookup::Missing(call, hash) => {
                let table = OpenTable {
                    is_ground: template.arguments().is_empty(),
                    is_incremental: is_incremental == Cell::atom(known::TRUE),
                    modes: modes.into(),
                    ..OpenTable::new(call, hash)
                };
                produce(m, table, template, clauses)
            }
        }
    }
}

/// Also gives the call's template: a term whose arguments are its variables, those of the modes
/// last. An answer is their values.
#[inline(always)]
fn look_up(
    m: &mut Machine,
    encoder: &mut Encoder,
    call: [Cell; 2],
    modes: Cell,
) -> Fallible<(Lookup, Cell, Vec<Mode>)> {
    encoder.encode(m, &call)?;
    let modes = if modes == Cell::NIL {
        Vec::new()
    } else {
        parse_modes(m, modes, &mut encoder.variables)?
    };
    let hash = encoder.variant().hash();
    let EngineState { thread, shared, .. } = &mut *m.engine;
    let lookup = if let Some(table) = thread.tables.find(hash, encoder.variant(), &shared.database)
    {
        Lookup::Complete(table)
    } else if let Some(position) = m.control.tabling.find(hash, encoder.variant()) {
        Lookup::Open(position)
    } else {
        Lookup::Missing(encoder.variant().into(), hash)
    };
    Ok((lookup, m.new_compound(known::CURLY, &encoder.variables), modes))
}

/// Binds the template of a call to each answer of its table in turn.
pub(super) unsafe fn return_answers(
    m: &mut Machine,
    table: Rc<Table>,
    template: Cell,
) -> Fallible<Next> {
    if table.answers.len() == 0 {
        return Ok(m.fail());
    }
    // SAFETY: the caller's promise.
    unsafe {
        if table.answers.len() > 1 {
            m.control.tabling.release_tables_above(m.choice);
            m.push_choice(&NEXT_ANSWER, [template, Cell::small(1)]);
            m.control.tabling.held.push((m.choice, Rc::clone(&table)));
        }
    }
    give_answer(m, &table, 0, template)
}

#[inline(always)]
fn give_answer(m: &mut Machine, table: &Table, number: usize, template: Cell) -> Fallible<Next> {
    if table.is_undefined(number) {
        delay(m, &KeptVariant::from(&*table.call), None, Some((number, template)))?;
    }
    bind_answer(m, template, table.answers.get(number)).map(|holds| m.proceed_if(holds))
}

#[inline(always)]
unsafe fn next_answer(m: &mut Machine) -> Fallible<Next> {
    m.tick();
    m.control.tabling.release_tables_above(m.choice);
    let (_, table) = m.control.tabling.held.last().expect("a choice point holds its table");
    let table = Rc::clone(table);
    // SAFETY: the choice point is as `return_answers` pushed it, and has unbound the template.
    unsafe {
        let (template, number) = (m.saved(0), m.saved(1).small_value() as usize);
        if number + 1 < table.answers.len() {
            m.set_saved(1, Cell::small(number as i64 + 1));
        } else {
            m.pop_choice();
            m.control.tabling.held.pop();
        }
        give_answer(m, &table, number, template)
    }
}
