//! What `source_file/1,2` and `module_property/2` are told about files and modules.
//!
//! A translated program brings the list of its own files along only if it names one of those, or
//! `predicate_property/2` and `file`.

use super::files::load_library;
use super::modules::exports_of;
use super::recording::Step;
use super::state::{Loading, Origin};
use crate::interface::{builtins, flat_goal};
use crate::machine::{Context, Fallible, Outcome};
use crate::term::{Cell, known};

builtins! {
    /// Lists the files that this engine has loaded, as `source(File, Module, Operators, Indicators)`.
    ext semidet State "$loaded_sources"(Bound) => loaded_sources;
    /// The module is of a Class, and exports a list of indicators.
    ext semidet Calls "$module_exports"(In, Ground, Ground) => module_exports;
}

fn list_of_sources(m: &mut Context) -> Fallible<Cell> {
    let mut owned = vec![Vec::new(); m.part::<Loading>().units.len()];
    for predicate in m.database().listed().filter(|it| it.is_defined()) {
        if let Some(&unit) = m.part::<Loading>().owners.get(&(predicate.module, predicate.functor))
        {
            owned[unit].push(predicate);
        }
    }
    let mut sources = Vec::new();
    for (unit, predicates) in owned.into_iter().enumerate() {
        let unit = &m.part::<Loading>().units[unit];
        if matches!(unit.origin, Origin::Library(_)) {
            continue;
        }
        let (name, module, exported) = (unit.name.clone(), unit.module, unit.operators.clone());
        let (mut operators, mut indicators) = (Vec::new(), Vec::new());
        for operator in &exported {
            operators.push(m.unflatten(operator, &[])?);
        }
        m.reserve(8 * predicates.len() + 2 * operators.len())?;
        for predicate in predicates {
            let indicator = m.indicator(predicate.functor);
            indicators.push(m.qualified(predicate.module, indicator));
        }
        let module = module.map_or(Cell::NIL, Cell::atom);
        let parts = [m.atom(&name), module, m.new_list(&operators), m.new_list(&indicators)];
        sources.push(m.new_named("source", &parts));
    }
    Ok(m.new_list(&sources))
}

/// Has the translated program know its files before any of its goals runs.
pub(super) fn record_sources(m: &mut Context) -> Fallible<()> {
    let sources = list_of_sources(m)?;
    let fact = m.new_named("$translated_sources", &[sources]);
    let goal = flat_goal(m, "$add_clause", &[Cell::atom(known::SYSTEM), fact])?;
    m.part_mut::<Loading>().recording().script.insert(0, (None, Step::Declare(goal)));
    Ok(())
}

fn loaded_sources(m: &mut Context, [list]: [Cell; 1]) -> Outcome {
    let sources = list_of_sources(m)?;
    Ok(m.unify(list, sources))
}

fn module_exports(m: &mut Context, [module, class, exports]: [Cell; 3]) -> Outcome {
    let module = m.expect_atom(module)?;
    let library = m.library_of_module(module);
    if let Some(library) = library {
        m.pinned(|m| load_library(m, library))?;
    }
    let found = match library {
        Some(library) if !library.name.starts_with("system/") => m.intern("library"),
        None if module != known::SYSTEM => known::USER,
        _ => known::SYSTEM,
    };
    let functors = exports_of(m, module);
    m.reserve(3 * functors.len())?;
    let indicators: Vec<Cell> = functors.into_iter().map(|it| m.indicator(it)).collect();
    Ok(m.unify(class, Cell::atom(found)) && m.unify_list(exports, &indicators, Cell::NIL)?)
}
