//! Handing clauses with `Dict.Function` to the library, which turns each dot into a goal.

use prolog_rt_core::interface::builtins;
use prolog_rt_core::machine::{Context, Fallible, Outcome, traverse};
use prolog_rt_core::term::{Atom, Cell, Functor, Stack, known};

use super::diagnostics::warn_here;
use super::goals::goal_arguments;
use super::runs::as_loader;
use super::state::Loading;

const SPACE: &str = "a full stop needs a space after it";

builtins! {
    /// The list has `Number-Module` for each argument that Goal calls as it is.
    ext semidet Calls "$goal_arguments"(In, Bound, Bound) => called_arguments;
}

pub(super) fn clause_without_dots(m: &mut Context, module: Atom, clause: Cell) -> Fallible<Cell> {
    if m.part::<Loading>().source_place().is_some() && has_dot(m, clause, Cell::is_atom)? {
        warn_here(m, "a dot after an atom always raises an error".into(), Some(SPACE.into()));
    }
    without_dots(m, "$clause_without_dots", module, clause)
}

pub(super) fn body_without_dots(m: &mut Context, module: Atom, body: Cell) -> Fallible<Cell> {
    without_dots(m, "$body_without_dots", module, body)
}

fn without_dots(m: &mut Context, rewriter: &str, module: Atom, term: Cell) -> Fallible<Cell> {
    if !has_dot(m, term, |_| true)? {
        return Ok(term);
    }
    let plain = m.new_var();
    let goal = m.new_named(rewriter, &[Cell::atom(module), term, plain]);
    let is_rewritten = as_loader(m, |m| m.solve_once_in(known::SYSTEM, goal))?;
    Ok(if is_rewritten { plain.deref() } else { term })
}

/// Whether there is a dot after a term that `is_wanted`.
fn has_dot(m: &mut Context, term: Cell, is_wanted: fn(Cell) -> bool) -> Fallible<bool> {
    // In ISO Prolog such a term is a list.
    if m.dialect().is_strict() || traverse::is_cyclic(m, term) {
        return Ok(false);
    }
    let (dot, mut pending) = (Functor::new(m.intern("."), 2), Stack::from_slice(&[term]));
    while let Some(term) = pending.pop() {
        // Shared subterms can make it far larger than its memory.
        m.spend_fuel(1)?;
        if let Some(compound) = term.deref().as_compound() {
            if term.deref().has_functor(dot) && is_wanted(compound.arg(0).deref()) {
                return Ok(true);
            }
            pending.extend(compound.args().filter(|it| it.deref().is_compound()));
        }
    }
    Ok(false)
}

fn called_arguments(m: &mut Context, [module, goal, list]: [Cell; 3]) -> Outcome {
    let (module, mut items) = (m.expect_atom(module)?, Vec::new());
    for argument in goal_arguments(m, module, goal)?.into_iter().filter(|it| it.missing == 0) {
        let parts = [Cell::small(argument.index as i64 + 1), Cell::atom(argument.module)];
        items.push(m.new_compound(known::MINUS, &parts));
    }
    m.unify_list(list, &items, Cell::NIL)
}
