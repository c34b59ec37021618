//! Finding the variables of a term.

use std::ops::ControlFlow;

use super::{Budget, Found, Marks, Pile};
use crate::machine::Context;
use crate::term::Cell;

/// Arguments to read between two marks on compound terms.
///
/// A marked term is not entered again, so a walk reads at most this many arguments in vain for
/// each distinct term, while a small term is never marked and a large tree seldom.
pub(super) const ARGUMENTS_PER_MARK: usize = 64;

/// The distinct variables of a term, from left to right.
pub fn term_variables(m: &Context, term: Cell) -> Vec<Cell> {
    let mut variables = Vec::new();
    let _ = for_each_variable(m, term, false, |variable| {
        if variables.is_empty() {
            variables.reserve(32);
        }
        variables.push(variable);
        ControlFlow::Continue(())
    });
    variables
}

/// The attributed variables of a term and of their attributes.
pub fn term_attvars(m: &Context, term: Cell) -> Vec<Cell> {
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
pub fn first_variable(m: &Context, term: Cell) -> Option<Cell> {
    find_variable(m, term, |_| true)
}

/// `ground/1`.
#[inline]
pub fn is_ground(m: &Context, term: Cell) -> bool {
    term.deref().is_atomic() || first_variable(m, term).is_none()
}

/// Whether an unbound variable occurs in a term.
#[inline]
pub(super) fn occurs_in(m: &Context, variable: Cell, term: Cell) -> bool {
    find_variable(m, term, |other| other == variable).is_some()
}

/// The leftmost variable of a term that `is_wanted`.
#[inline(always)]
fn find_variable(m: &Context, term: Cell, is_wanted: impl Fn(Cell) -> bool + Copy) -> Option<Cell> {
    let term = term.deref();
    if term.is_var() {
        return is_wanted(term).then_some(term);
    }
    find_in_small(term, is_wanted, &mut Budget::new())
        .unwrap_or_else(|| find_in_large(m, term, is_wanted))
}

/// [`find_variable`] among the arguments of a term, unless the budget runs out.
fn find_in_small(
    mut term: Cell,
    is_wanted: impl Fn(Cell) -> bool + Copy,
    budget: &mut Budget,
) -> Option<Option<Cell>> {
    while let Some((last, others)) = term.arguments().split_last() {
        budget.spend(others.len() + 1)?;
        for argument in others.iter().map(|argument| argument.deref()) {
            if argument.is_var() && is_wanted(argument) {
                return Some(Some(argument));
            } else if argument.is_compound()
                && let Some(found) =
                    budget.deeper(|budget| find_in_small(argument, is_wanted, budget))?
            {
                return Some(Some(found));
            }
        }
        term = last.deref();
    }
    Some((term.is_var() && is_wanted(term)).then_some(term))
}

#[inline(never)]
fn find_in_large(m: &Context, term: Cell, is_wanted: impl Fn(Cell) -> bool) -> Option<Cell> {
    let find = |variable| {
        if is_wanted(variable) { ControlFlow::Break(variable) } else { ControlFlow::Continue(()) }
    };
    for_each_variable(m, term, false, find).break_value()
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
pub fn term_singletons(m: &Context, term: Cell) -> Vec<Cell> {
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
    let mut pending = Pile::new();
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
