//! Loading the rules of a host's user into a confined module.
//!
//! No hook expands their text. A directive is an ordinary goal of the module, and so can call only
//! what its clauses can, unless it is one of the few that are named here.

use prolog_rt_core::database::{Allowance, Meaning};
use prolog_rt_core::interface::{arguments, arguments_of};
use prolog_rt_core::library::Library;
use prolog_rt_core::machine::{Context, Fallible};
use prolog_rt_core::term::{Atom, Cell};

use super::files::load_library;
use super::modules::exports_of;
use super::state::Loading;

/// The directives that declare something about the module's own predicates, or nothing at all.
pub(super) fn is_open_to_rules(name: &str, arity: usize) -> bool {
    matches!(
        (name, arity),
        (
            "dynamic" | "discontiguous" | "table" | "encoding" | "initialization" | "ensure_loaded",
            1
        ) | ("use_module", 1 | 2)
            | ("module", 2)
    )
}

pub(super) fn is_loading_rules(m: &Context) -> bool {
    m.is_confined(m.part::<Loading>().source_module())
}

/// `use_module/1,2` loads nothing, since the rules already see all that they may call.
pub(super) fn check_use(m: &mut Context, module: Atom, goal: Cell) -> Fallible<()> {
    for (_, source) in m.declared_items(module, arguments(goal)[0])? {
        let allowance = m.database().module(module).and_then(|it| it.allowance.as_ref());
        let is_allowed = |name| allowance.is_some_and(|it| it.modules.contains(&name));
        let is_known = match arguments_of(m, source, "library") {
            Some([name]) => {
                let name = prolog_rt_syntax::shown(m, name);
                Library::named(&name).is_some() || Library::is_built_in(&name)
            }
            None => source.deref().as_atom().is_some_and(is_allowed),
        };
        if !is_known {
            return Err(m.permission_error("load", "sandboxed", source));
        }
    }
    Ok(())
}

/// Adds the predicate of an indicator, as `module` sees it.
pub fn allow_predicate(
    m: &mut Context,
    allowance: &mut Allowance,
    module: Atom,
    indicator: Cell,
) -> Fallible<()> {
    let (module, functor) = m.expect_indicator(module, indicator)?;
    if m.is_confined(module) || matches!(m.meaning(module, functor)?, Meaning::Unknown) {
        return Err(m.unknown_procedure_error(module, functor));
    }
    allowance.predicates.insert(functor, module);
    Ok(())
}

/// Adds the exports of a module of the program or of the library.
pub fn allow_module(m: &mut Context, allowance: &mut Allowance, module: Atom) -> Fallible<()> {
    if let Some(library) = m.library_of_module(module) {
        load_library(m, library)?;
    }
    if m.database().module(module).is_none() {
        return Err(m.existence_error("module", Cell::atom(module)));
    }
    allowance.predicates.extend(exports_of(m, module).into_iter().map(|it| (it, module)));
    allowance.modules.push(module);
    Ok(())
}
