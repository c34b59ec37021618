//! `:- module_transparent`, which gives a predicate its caller's module as one more argument.
//!
//! ```text
//! :- module_transparent p/1.      p(A) :- 'p transparent'(A, m).
//! p(G) :- q, findall(x, G, _).    'p transparent'(G, Context) :- q, findall(x, Context:G, _).
//! ```
//!
//! A call from another module does not use the wrapper: see [`Calling::Transparent`].

use super::clauses::take_over;
use super::diagnostics::{named, warn_here};
use super::directives::declare_for;
use super::state::Loading;
use super::wrappers::wrap_predicate;
use crate::database::{Calling, Meaning};
use crate::interface::{arguments, builtins, meta_arguments, name_of, with_arguments};
use crate::machine::{Context, Fallible, MAX_PREDICATE_ARITY, Outcome};
use crate::term::{Atom, Cell, Functor, known};

builtins! {
    /// Has calls of a predicate go to the one with this name, which also takes the caller's module.
    ext semidet Definitions "$declare_transparent"(In, In) => declare_transparent;
    /// Placed is Goal with the module Context in front of its module-sensitive arguments.
    ext semidet Calls "$in_context"(In, In, Bound) => in_context;
}

/// `:- module_transparent Indicators`.
pub(super) fn make_transparent(m: &mut Context, indicators: Cell) -> Fallible<()> {
    for (module, functor) in
        m.declared_predicates(m.part::<Loading>().source_module(), indicators)?
    {
        let (key, predicate) = ((module, functor), m.definable_predicate(module, functor)?);
        if m.part_mut::<Loading>().open_load().transparent.contains_key(&key) {
            continue;
        }
        if predicate.is_open() || m.part_mut::<Loading>().open_load().wrapped.contains_key(&key) {
            let message = format!("`{}` cannot be transparent", named(m, functor));
            let help = "declare the arguments that name goals with `meta_predicate`";
            warn_here(m, message, Some(help.into()));
            continue;
        }
        let own = [Cell::atom(module)];
        wrap_predicate(m, key, "transparent", &|m, call| {
            with_arguments(m, call, &[&arguments(call), &own[..]].concat())
        })?;
        let Some(&inner) = m.part_mut::<Loading>().open_load().wrapped.get(&key) else { continue };
        m.part_mut::<Loading>().open_load().transparent.insert(key, inner);
        if !m.part::<Loading>().is_started_library() {
            let clauses = Functor::new(inner, functor.arity() + 1);
            let clauses = m.definable_predicate(module, clauses)?;
            take_over(m, clauses)?;
        }
        declare_for(m, "$declare_transparent", key, &[Cell::atom(inner)])?;
    }
    Ok(())
}

/// The body of a clause of a transparent predicate of `module`.
pub(super) fn transparent_body(
    m: &mut Context,
    module: Atom,
    body: Cell,
    context: Cell,
) -> Fallible<Cell> {
    // A clause for another module has had its body qualified, which is not to set a context.
    let (source, (given, plain)) =
        (m.part::<Loading>().source_module(), Context::strip_module(module, body));
    if module == source || given != source {
        return place_in_context(m, module, body, context, true);
    }
    let body = place_in_context(m, source, plain, context, true)?;
    Ok(m.qualified(source, body))
}

/// The body in `module`, with `context` in front of each argument that is module-sensitive.
fn place_in_context(
    m: &mut Context,
    module: Atom,
    body: Cell,
    context: Cell,
    is_loading: bool,
) -> Fallible<Cell> {
    let placed = m.new_var();
    let mut pending = vec![(body, placed)];
    while let Some((goal, result)) = pending.pop() {
        let goal = goal.deref();
        let mut parts = arguments(goal);
        m.reserve(pending.len() + 4 * parts.len())?;
        let rebuilt = match (&*name_of(m, goal), parts.len()) {
            ("," | ";" | "|" | "->" | "*->", 2) | ("\\+", 1) => {
                for part in &mut parts {
                    let result = m.new_var();
                    pending.push((std::mem::replace(part, result), result));
                }
                with_arguments(m, goal, &parts)
            }
            _ if goal.is_var() => {
                let goal = m.new_compound(known::COLON, &[context, goal]);
                m.new_compound(known::CALL, &[goal])
            }
            _ => goal_in_context(m, module, goal, context, is_loading)?,
        };
        m.unify(result, rebuilt);
    }
    Ok(placed.deref())
}

fn goal_in_context(
    m: &mut Context,
    module: Atom,
    goal: Cell,
    context: Cell,
    is_loading: bool,
) -> Fallible<Cell> {
    let Some(functor) = goal.callable_functor() else { return Ok(goal) };
    let (predicate, of_builtin) = match m.meaning(module, functor)? {
        Meaning::Defined(predicate) => (predicate, &[][..]),
        Meaning::Unknown => (m.predicate(module, functor), &[][..]),
        Meaning::Builtin(builtin) => {
            (m.predicate(module, functor), meta_arguments(builtin.name, builtin.arity()))
        }
    };
    let declared = predicate.meta_arguments.get();
    let inner = match predicate.calling.get() {
        Calling::Transparent(inner) => Some(inner),
        _ => None,
    };
    // The rest of the file may yet define the name, and so hide the library's predicate.
    if is_loading && predicate.module != module && (declared != 0 || inner.is_some()) {
        return Ok(m.new_named("@", &[goal, context]));
    }
    let mut parts = arguments(goal);
    for (index, part) in parts.iter_mut().enumerate() {
        if declared.unbounded_shr(index as u32) & 1 == 1 || of_builtin.contains(&index) {
            *part = m.new_compound(known::COLON, &[context, *part]);
        }
    }
    let Some(inner) = inner else { return Ok(with_arguments(m, goal, &parts)) };
    parts.push(context);
    let call = m.new_compound(inner.functor.name(), &parts);
    Ok(m.qualified(inner.module, call))
}

fn declare_transparent(m: &mut Context, [indicator, name]: [Cell; 2]) -> Outcome {
    let ((module, functor), name) =
        (m.expect_indicator(known::USER, indicator)?, m.expect_atom(name)?);
    if functor.arity() >= MAX_PREDICATE_ARITY {
        return Err(m.representation_error("max_procedure_arity"));
    }
    let inner = m.predicate(module, Functor::new(name, functor.arity() + 1));
    m.definable_predicate(module, functor)?.calling.set(Calling::Transparent(inner));
    m.database().forget_all_targets();
    Ok(true)
}

fn in_context(m: &mut Context, [goal, context, placed]: [Cell; 3]) -> Outcome {
    if context.as_atom().is_none() {
        return Err(m.expected("module", context));
    }
    let (module, goal) = Context::strip_module(known::USER, goal);
    // This refuses a body that is cyclic or holds a number.
    let goal = m.convert_body(goal)?;
    let goal = place_in_context(m, module, goal, context, false)?;
    let goal = m.qualified(module, goal);
    Ok(m.unify(placed, goal))
}
