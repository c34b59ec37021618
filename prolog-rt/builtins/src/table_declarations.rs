//! `table/1` and `untable/1`. A table is a wrapper, and aggregated arguments reach the clauses unbound.
//!
//! ```text
//! table p/1          '$tabled'(Closure(A), user, p(A), false)
//! table p(_, min)    ( var(B) -> true ; throw(...) ),
//!                    '$tabled'([min(V)], Closure(A, V), user, p(A, V), false), B = V
//! ```

use prolog_rt_core::database::{Key, Predicate};
use prolog_rt_core::interface::{
    arguments, arguments_of, builtins, conjunction, general_goal, is_atom_named, name_of, new_goal,
    with_arguments,
};
use prolog_rt_core::machine::{Context, Fallible, Outcome};
use prolog_rt_core::tables::Aggregate;
use prolog_rt_core::term::{Atom, Cell, known};

use super::control::wrappers::{declared_predicate, wrap_with};
use super::tables::{abolish_all_tables, abolish_table_subgoals};

builtins! {
    /// Has these predicates keep their answers in tables.
    ext semidet Definitions "table"(In) => table;
    /// Has these predicates run without tables again, and forgets those.
    ext semidet Definitions "untable"(In) => untable;
}

/// What `as` says of a table.
#[derive(Default)]
struct Options {
    is_incremental: bool,
    is_dynamic: bool,
}

/// An argument that is aggregated.
struct ModedArgument {
    position: usize,
    aggregate: Atom,
    /// The name of the aggregate's predicate, which may be qualified.
    predicate: Option<Cell>,
}

fn table(m: &mut Context, [specifications]: [Cell; 1]) -> Outcome {
    for (module, item, options) in m.items_with_options(known::USER, specifications)? {
        let (key, modes) = table_specification(m, module, item)?;
        let Options { is_incremental, is_dynamic } = table_options(m, options)?;
        let predicate = declared_predicate(m, key)?;
        if is_dynamic {
            m.declare_dynamic(key.0, key.1)?;
        }
        if is_dynamic && is_incremental {
            m.watch_for_tables(predicate);
        }
        // If its file is being loaded again, any table may rest on the old clauses.
        if predicate.is_tabled.get() {
            abolish_all_tables(m, [])?;
        }
        wrap_with(m, predicate, "table", |m, call| {
            tabled_body(m, predicate, &modes, is_incremental, call)
        })?;
    }
    Ok(true)
}

fn untable(m: &mut Context, [specifications]: [Cell; 1]) -> Outcome {
    for (module, item) in m.declared_items(known::USER, specifications)? {
        let (key, _) = table_specification(m, module, item)?;
        let (predicate, name) = (declared_predicate(m, key)?.origin(), m.intern("table"));
        if m.unwrap_predicate(predicate, name) {
            let head = general_goal(m, predicate.functor);
            let head = m.qualified(predicate.module, head);
            abolish_table_subgoals(m, [head])?;
        }
    }
    Ok(true)
}

fn table_options(m: &mut Context, written: Cell) -> Fallible<Options> {
    let mut options = Options::default();
    for (_, option) in m.declared_items(known::USER, written)? {
        match &*name_of(m, option) {
            "incremental" | "monotonic" => options.is_incremental = true,
            "dynamic" => options.is_dynamic = true,
            "variant" | "subsumptive" | "opaque" | "private" | "shared" | "lazy" => {}
            _ => return Err(m.domain_error("table_option", option)),
        }
    }
    Ok(options)
}

/// Reads a predicate indicator, or a head whose arguments are modes.
fn table_specification(
    m: &mut Context,
    module: Atom,
    item: Cell,
) -> Fallible<(Key, Vec<ModedArgument>)> {
    let is_indicator = ["/", "//"].iter().any(|it| arguments_of::<2>(m, item, it).is_some());
    if is_indicator {
        return Ok((m.expect_indicator(module, item)?, Vec::new()));
    }
    let (module, head, functor) = m.callable_in(module, item)?;
    let mut modes = Vec::new();
    for (position, mode) in arguments(head).into_iter().enumerate() {
        if mode.is_var() || ["index", "+"].iter().any(|it| is_atom_named(m, mode, it)) {
            continue;
        }
        let Some(mode) = moded_argument(m, module, position, mode) else {
            return Err(m.domain_error("tabled_mode", mode));
        };
        modes.push(mode);
    }
    Ok(((module, functor), modes))
}

fn moded_argument(
    m: &mut Context,
    module: Atom,
    position: usize,
    mode: Cell,
) -> Option<ModedArgument> {
    let name = mode.callable_functor().filter(|functor| functor.arity() <= 1)?.name();
    let aggregate = Aggregate::named(&m.text(name), mode.is_compound())?;
    let arity = if aggregate == Aggregate::Lattice { 3 } else { 2 };
    let predicate = match arguments(mode).first() {
        Some(&predicate) => Some(aggregating_predicate(m, module, predicate, arity)?),
        None => None,
    };
    Some(ModedArgument { position, aggregate: name, predicate })
}

/// `Module:Name` for a predicate that is given by its name, its indicator or its head.
fn aggregating_predicate(
    m: &mut Context,
    module: Atom,
    predicate: Cell,
    arity: usize,
) -> Option<Cell> {
    let (module, predicate) = m.strip_module(module, predicate);
    let (module, functor) = match arguments_of::<2>(m, predicate, "/") {
        Some(_) => m.expect_indicator(module, predicate).ok()?,
        None => (module, predicate.callable_functor()?),
    };
    let fits = predicate.is_atom() || functor.arity() == arity;
    fits.then(|| m.qualified(module, Cell::atom(functor.name())))
}

fn tabled_body(
    m: &mut Context,
    predicate: Predicate,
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
        Cell::atom(predicate.module),
        new_goal(m, predicate.functor.name(), &values),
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
