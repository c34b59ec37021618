//! Removing what a source has defined, before it is loaded again or for good.

use super::local_syntax::{enter_module, refresh_operators, source_module};
use super::search::{Found, canonical, find_source, path_text};
use super::sources::adopt_translated_units;
use super::state::{Loading, Origin};
use crate::database::Predicate;
use crate::interface::{builtins, general_goal};
use crate::machine::{Context, Fallible, Outcome};
use crate::term::{Atom, Cell, known};

builtins! {
    /// Removes the clauses that were loaded from File.
    ext semidet Calls "unload_file"(In) => unload_file;
}

/// Removes the static predicates that a unit owns, its clauses in all others, and its exports.
pub(super) fn clear_unit(m: &mut Context, unit: usize) -> Fallible<()> {
    let cleared = &mut m.part_mut::<Loading>().units[unit];
    let (keys, module) = (std::mem::take(&mut cleared.predicates), cleared.module.take());
    cleared.operators.clear();
    let name = cleared.name.clone();
    let source = m.intern(&name);
    if !keys.is_empty() {
        m.clear_tables();
    }
    for key in keys {
        let predicate = m.predicate(key.0, key.1);
        let is_owned = m.part::<Loading>().owners.get(&key) == Some(&unit);
        if is_owned {
            m.part_mut::<Loading>().owners.remove(&key);
        }
        if is_owned && !predicate.is_open() {
            m.forget_predicate(predicate);
        } else {
            erase_clauses_from(m, predicate, source)?;
        }
    }
    if let Some(module) = module {
        m.forget_exports(module);
    }
    Ok(())
}

fn erase_clauses_from(m: &mut Context, predicate: Predicate, source: Atom) -> Fallible<()> {
    m.leave_image(predicate)?;
    m.reserve(predicate.arity() + 1)?;
    let head = general_goal(m, predicate.functor);
    for clause in m.candidate_clauses(predicate, head.arguments()) {
        if m.database().locations.of(&clause).is_some_and(|it| it.source == source) {
            m.erase_clause(&clause);
        }
    }
    Ok(())
}

/// Clears a unit, and forgets that it was loaded.
pub(super) fn remove_unit(m: &mut Context, unit: usize) -> Fallible<()> {
    clear_unit(m, unit)?;
    let Loading { units, unit_numbers, open, free_units, .. } = m.part_mut::<Loading>();
    if open.iter().all(|load| load.unit != unit) {
        unit_numbers.remove(&units[unit].origin);
        free_units.push(unit);
    }
    Ok(())
}

/// Removes a module with its predicates, its syntax and the sources that were loaded into it.
pub(super) fn remove_module(m: &mut Context, module: Atom) -> Fallible<()> {
    let loading = m.part::<Loading>();
    let is_inside =
        |&unit: &usize| loading.units[unit].module.unwrap_or(loading.units[unit].context) == module;
    for unit in loading.loaded_units().filter(is_inside).collect::<Vec<_>>() {
        remove_unit(m, unit)?;
    }
    if source_module(m) == module {
        enter_module(m, known::USER);
    }
    m.part_mut::<Loading>().scopes.forget(module);
    m.remove_module(module);
    refresh_operators(m);
    Ok(())
}

fn unload_file(m: &mut Context, [file]: [Cell; 1]) -> Outcome {
    let (_, file) = Context::strip_module(known::USER, file);
    adopt_translated_units(m)?;
    // The file may be gone, or the name may be that of a text.
    let name = match find_source(m, file)? {
        Some(Found::File(path)) => canonical(&path).to_string_lossy().into_owned(),
        Some(_) => return Err(m.permission_error("unload", "library", file)),
        None if file.as_compound().is_some_and(|it| it.arity() == 1) => return Ok(true),
        None => path_text(m, file)?,
    };
    let loading = m.part::<Loading>();
    let is_named = |&unit: &usize| match &loading.units[unit].origin {
        Origin::File(path) => path.as_os_str() == &*name,
        Origin::Text(text, _) => **text == *name,
        Origin::Library(_) => false,
    };
    for unit in loading.loaded_units().filter(is_named).collect::<Vec<_>>() {
        remove_unit(m, unit)?;
    }
    Ok(true)
}
