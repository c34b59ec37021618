//! `:- table`, which wraps predicates. Aggregated arguments reach the clauses unbound.
//!
//! ```text
//! :- table p/1.        p(A) :- '$tabled'('p table'(A), user, p(A), false).
//! :- table p(_, min).  p(A, B) :- ( var(B) -> true ; throw(...) ),
//!                                 '$tabled'([min(V)], 'p table'(A, V), user, p(A, V), false), B = V.
//! ```

use super::directives::declare_for;
use super::state::Loading;
use super::wrappers::wrap_predicate;
use crate::interface::{
    arguments, arguments_of, conjunction, is_atom_named, name_of, new_goal, with_arguments,
};
use crate::machine::{Context, Fallible};
use crate::tables::Aggregate;
use crate::term::{Atom, Cell, Functor, known};

/// An argument that is aggregated.
struct ModedArgument {
    position: usize,
    aggregate: Atom,
    /// The name of the aggregate's predicate, which may be qualified.
    predicate: Option<Cell>,
}

/// `:- table Specifications`.
pub(super) fn declare_tables(m: &mut Context, specifications: Cell) -> Fallible<()> {
    let source_module = m.part::<Loading>().source_module();
    for (module, item, options) in m.items_with_options(source_module, specifications)? {
        if module != source_module {
            let culprit = m.qualified(module, item);
            return Err(m.permission_error("table", "procedure_of_other_module", culprit));
        }
        let (functor, modes) = table_specification(m, item)?;
        let is_incremental = is_incremental_table(m, options)?;
        declare_table(m, functor, &modes, is_incremental)?;
    }
    Ok(())
}

fn declare_table(
    m: &mut Context,
    functor: Functor,
    modes: &[ModedArgument],
    is_incremental: bool,
) -> Fallible<()> {
    let module = m.part::<Loading>().source_module();
    let predicate = m.definable_predicate(module, functor)?;
    if predicate.is_dynamic() {
        return Err(m.dynamic_table_error(predicate));
    }
    let is_wrapped = |m: &mut Context| {
        m.part_mut::<Loading>().open_load().wrapped.contains_key(&(module, functor))
    };
    if predicate.is_tabled.get() && is_wrapped(m) && !m.part::<Loading>().is_started_library() {
        return Ok(());
    }
    let body = |m: &mut Context, call| tabled_body(m, functor, modes, is_incremental, call);
    wrap_predicate(m, (module, functor), "table", &body)?;
    if !is_wrapped(m) {
        return Ok(());
    }
    declare_for(m, "$declare_tabled", (module, functor), &[])
}

fn is_incremental_table(m: &mut Context, options: Cell) -> Fallible<bool> {
    let mut is_incremental = false;
    for (_, option) in m.declared_items(known::USER, options)? {
        match &*name_of(m, option) {
            "incremental" => is_incremental = true,
            "variant" | "subsumptive" | "opaque" | "private" | "shared" => {}
            _ => return Err(m.domain_error("table_option", option)),
        }
    }
    Ok(is_incremental)
}

/// Reads a predicate indicator, or a head whose arguments are modes.
fn table_specification(m: &mut Context, item: Cell) -> Fallible<(Functor, Vec<ModedArgument>)> {
    let is_indicator = ["/", "//"].iter().any(|it| arguments_of::<2>(m, item, it).is_some());
    if is_indicator {
        return Ok((m.expect_indicator(known::USER, item)?.1, Vec::new()));
    }
    let (_, head, functor) = m.callable_in(known::USER, item)?;
    let mut modes = Vec::new();
    for (position, mode) in arguments(head).into_iter().enumerate() {
        if mode.is_var() || ["index", "+"].iter().any(|it| is_atom_named(m, mode, it)) {
            continue;
        }
        let Some(mode) = moded_argument(m, position, mode) else {
            return Err(m.domain_error("tabled_mode", mode));
        };
        modes.push(mode);
    }
    Ok((functor, modes))
}

fn moded_argument(m: &mut Context, position: usize, mode: Cell) -> Option<ModedArgument> {
    let name = mode.callable_functor().filter(|functor| functor.arity() <= 1)?.name();
    let aggregate = Aggregate::named(&m.text(name), mode.is_compound())?;
    let arity = if aggregate == Aggregate::Lattice { 3 } else { 2 };
    let predicate = match arguments(mode).first() {
        Some(&predicate) => Some(aggregating_predicate(m, predicate, arity)?),
        None => None,
    };
    Some(ModedArgument { position, aggregate: name, predicate })
}

/// `Module:Name` for a predicate that is given by its name, its indicator or its head.
fn aggregating_predicate(m: &mut Context, predicate: Cell, arity: usize) -> Option<Cell> {
    let (module, predicate) = Context::strip_module(m.part::<Loading>().source_module(), predicate);
    let (module, functor) = match arguments_of::<2>(m, predicate, "/") {
        Some(_) => m.expect_indicator(module, predicate).ok()?,
        None => (module, predicate.callable_functor()?),
    };
    let fits = predicate.is_atom() || functor.arity() == arity;
    fits.then(|| m.qualified(module, Cell::atom(functor.name())))
}

fn tabled_body(
    m: &mut Context,
    functor: Functor,
    modes: &[ModedArgument],
    is_incremental: bool,
    call: Cell,
) -> Cell {
    let mut values = arguments(call);
    let (mut checks, mut aggregates, mut results) = (Vec::new(), Vec::new(), Vec::new());
    for mode in modes {
        let value = m.new_var();
        let argument = std::mem::replace(&mut values[mode.position], value);
        let parts: Vec<Cell> = [value].into_iter().chain(mode.predicate).collect();
        checks.push(unbound_check(m, argument));
        aggregates.push(m.new_compound(mode.aggregate, &parts));
        results.push(m.new_compound(known::EQUALS, &[argument, value]));
    }
    let mut parts = vec![
        with_arguments(m, call, &values),
        Cell::atom(m.part::<Loading>().source_module()),
        new_goal(m, functor.name(), &values),
        Cell::atom(if is_incremental { known::TRUE } else { known::FALSE }),
    ];
    if !modes.is_empty() {
        parts.insert(0, m.new_list(&aggregates));
    }
    let tabled = m.new_named("$tabled", &parts);
    conjunction(m, &[checks, vec![tabled], results].concat())
}

/// A goal that raises an error unless `argument` is unbound.
fn unbound_check(m: &mut Context, argument: Cell) -> Cell {
    let error = [m.new_named("uninstantiation_error", &[argument]), m.new_var()];
    let error = m.new_compound(known::ERROR, &error);
    let test = [m.new_named("var", &[argument]), Cell::atom(known::TRUE)];
    let branches = [m.new_compound(known::ARROW, &test), m.new_named("throw", &[error])];
    m.new_compound(known::SEMICOLON, &branches)
}
