//! Finding the variables of a term.

use std::ops::ControlFlow;

use super::{Found, Marks};
use crate::machine::Context;
use crate::term::{Cell, Stack};

/// Arguments to read between two marks on compound terms.
///
/// A marked term is not entered again, so a walk reads at most this many arguments in vain for
/// each distinct term, while a small term is never marked and a large tree seldom.
const ARGUMENTS_PER_MARK: usize = 64;

/// The distinct variables of a term, from left to right.
pub(crate) fn term_variables(m: &Context, term: Cell) -> Vec<Cell> {
    let mut variables = Vec::new();
    let _ = for_each_variable(m, term, false, |variable| {
        variables.push(variable);
        ControlFlow::Continue(())
    });
    variables
}

/// The attributed variables of a term and of their attributes.
pub(crate) fn term_attvars(m: &Context, term: Cell) -> Vec<Cell> {
    let mut variables = Vec::new();
    if m.0.has_attvars {
        let _ = for_each_variable(m, term, true, |variable| {
            variables.extend(variable.is_attvar().then_some(variable));
            ControlFlow::Continue(())
        });
    }
    variables
}

/// The leftmost variable of a term.
pub(crate) fn first_variable(m: &Context, term: Cell) -> Option<Cell> {
    for_each_variable(m, term, false, ControlFlow::Break).break_value()
}

/// `ground/1`.
#[inline]
pub(crate) fn is_ground(m: &Context, term: Cell) -> bool {
    term.deref().is_atomic() || first_variable(m, term).is_none()
}

/// Whether an unbound variable occurs in a term.
pub(super) fn occurs_in(m: &Context, variable: Cell, term: Cell) -> bool {
    let find = |other| {
        if other == variable { ControlFlow::Break(other) } else { ControlFlow::Continue(()) }
    };
    for_each_variable(m, term, false, find).is_break()
}

/// Shows `visit` each distinct variable. The term is marked meanwhile, so it reads no term.
#[inline]
fn for_each_variable(
    m: &Context,
    term: Cell,
    enter_attributes: bool,
    mut visit: impl FnMut(Cell) -> ControlFlow<Cell>,
) -> ControlFlow<Cell> {
    let mut since_mark = 0;
    search(m, term, |marks, found| match found {
        Found::MarkedVariable(_) => ControlFlow::Continue(None),
        Found::NewVariable(variable) => {
            visit(variable)?;
            marks.mark_variable(variable, 0);
            let enter = enter_attributes && variable.is_attvar();
            let attributes = variable.address().wrapping_add(1).cast_const();
            ControlFlow::Continue(enter.then_some((attributes, 1)))
        }
        Found::Value(term) if marks.note(term).is_some() => ControlFlow::Continue(None),
        Found::Value(term) => ControlFlow::Continue(term.as_compound().map(|compound| {
            since_mark += compound.arity();
            if since_mark >= ARGUMENTS_PER_MARK {
                since_mark = 0;
                marks.mark(term, Cell::NIL);
            }
            (compound.slots().cast_const(), compound.arity())
        })),
    })
}

/// The variables that occur once in a term, from left to right.
pub(crate) fn term_singletons(m: &Context, term: Cell) -> Vec<Cell> {
    let mut variables: Vec<Option<Cell>> = Vec::new();
    // A shared term is entered twice, which shows that its variables repeat, and no more.
    let _ = search(m, term, |marks, found| {
        ControlFlow::Continue(match found {
            Found::NewVariable(variable) => {
                marks.mark_variable(variable, variables.len());
                variables.push(Some(variable));
                None
            }
            Found::MarkedVariable(number) => {
                variables[number] = None;
                None
            }
            Found::Value(term) => {
                let arity = match marks.note(term) {
                    Some(arity) => std::mem::replace(arity, Cell::small(0)).small_value(),
                    None => {
                        let arity = term.as_compound().map_or(0, |term| term.arity()) as i64;
                        marks.mark(term, Cell::small(arity));
                        arity
                    }
                };
                let arguments = term.address().wrapping_add(usize::from(term.is_struct()));
                Some((arguments.cast_const(), arity as usize))
            }
        })
    });
    variables.into_iter().flatten().collect()
}

/// Shows `visit` variables and compound terms from left to right, passing over literals. It
/// answers with the run of terms to go into, if any.
#[inline(always)]
fn search(
    m: &Context,
    term: Cell,
    mut visit: impl FnMut(&mut Marks, Found) -> ControlFlow<Cell, Option<(*const Cell, usize)>>,
) -> ControlFlow<Cell> {
    // SAFETY: the walk reads through the marks, and changes nothing that it reads.
    let mut marks = unsafe { Marks::new() };
    let mut pending = Stack::new();
    let (mut slot, mut left) = (&raw const term, 1);
    loop {
        while left > 0 {
            // SAFETY: the run has `left` terms to go.
            let found = unsafe { marks.read(slot) };
            (slot, left) = (slot.wrapping_add(1), left - 1);
            if matches!(found, Found::Value(term) if !term.is_compound() || !m.is_on_heap(term)) {
                continue;
            }
            if let Some(inner) = visit(&mut marks, found)? {
                if left > 0 {
                    pending.push((slot, left));
                }
                (slot, left) = inner;
            }
        }
        match pending.pop() {
            Some(outer) => (slot, left) = outer,
            None => return ControlFlow::Continue(()),
        }
    }
}
