//! Removing what a source has defined, before it is loaded again or for good.

use prolog_rt_core::database::Predicate;
use prolog_rt_core::interface::{builtins, general_goal};
use prolog_rt_core::machine::{Context, Fallible, Outcome};
use prolog_rt_core::term::{Atom, Cell, known};

use super::journal::{Actor, acting_as};
use super::local_syntax::{enter_module, refresh_operators, source_module};
use super::recording::record_goal;
use super::reloading::reinstate;
use super::search::{Found, canonical, find_source, path_text};
use super::sources::{adopt_translated_units, qualified_indicator};
use super::state::{Loading, Origin};
use super::{Place, Severity};

builtins! {
    /// Removes the clauses that were loaded from File.
    ext semidet Calls "unload_file"(In) => unload_file;
    /// Removes the clauses that a Source gave to a predicate.
    ext semidet Definitions "$erase_clauses_from"(In, In) =>
        |m: &mut Context, [source, indicator]: [Cell; 2]| {
            let (source, predicate) = (m.expect_atom(source)?, indicated(m, indicator)?);
            erase_clauses_from(m, predicate, source).map(|()| true)
        };
    /// Removes a predicate with its declarations.
    ext semidet Definitions "$forget_predicate"(In) => |m: &mut Context, [indicator]: [Cell; 1]| {
        indicated(m, indicator).map(|predicate| m.forget_predicate(predicate)).map(|()| true)
    };
    /// Empties the list of a module's exports.
    ext semidet Definitions "$forget_exports"(In) => |m: &mut Context, [module]: [Cell; 1]| {
        m.expect_atom(module).map(|module| m.forget_exports(module)).map(|()| true)
    };
    /// Removes a module that was removed during translation.
    ext semidet Definitions "$remove_module"(In) => |m: &mut Context, [module]: [Cell; 1]| {
        m.expect_atom(module).and_then(|module| remove_module(m, module)).map(|()| true)
    };
}

fn indicated(m: &mut Context, indicator: Cell) -> Fallible<Predicate> {
    let (module, functor) = m.expect_indicator(known::USER, indicator)?;
    Ok(m.predicate(module, functor))
}

/// Removes the static predicates that a unit owns, its clauses in all others, and its exports.
///
/// A translated program does the same at this point of its start-up. But no file changes during
/// translation, so if one `is_read_again`, only its second reading need be compiled.
pub(super) fn clear_unit(m: &mut Context, unit: usize, is_read_again: bool) -> Fallible<()> {
    let cleared = &mut m.part_mut::<Loading>().units[unit];
    let (keys, module) = (std::mem::take(&mut cleared.predicates), cleared.module.take());
    cleared.operators.clear();
    let (name, context) = (cleared.name.clone(), cleared.context);
    let source = m.intern(&name);
    if let Some(recording) = m.part_mut::<Loading>().recording.as_mut().filter(|_| is_read_again) {
        let is_inside = |place: &Place| place.file.name == name;
        recording.declarations.retain(|it| !is_inside(&it.place));
        let diagnostics = &mut recording.diagnostics;
        diagnostics.retain(|it| it.severity == Severity::Error || !it.place.iter().any(is_inside));
    }
    if !keys.is_empty() && !m.is_confined(context) {
        m.clear_tables();
    }
    for key in keys {
        let (predicate, indicator) = (m.predicate(key.0, key.1), qualified_indicator(m, key)?);
        let is_owned = m.part::<Loading>().owners.get(&key) == Some(&unit);
        if !is_read_again {
            m.part_mut::<Loading>().note_removed_text(key);
        }
        if is_owned {
            m.part_mut::<Loading>().owners.remove(&key);
        }
        let goal = if !is_owned || predicate.is_open() {
            erase_clauses_from(m, predicate, source)?;
            reinstate(m, key, unit)?;
            m.new_named("$erase_clauses_from", &[Cell::atom(source), indicator])
        } else {
            acting_as(m, Actor::Unobserved, |m| m.forget_predicate(predicate));
            if is_read_again {
                m.part_mut::<Loading>().forget_recorded_clauses(key);
                continue;
            }
            m.new_named("$forget_predicate", &[indicator])
        };
        if let Some(recording) = &mut m.part_mut::<Loading>().recording {
            recording.kept_in_order.insert(key);
        }
        record_goal(m, goal)?;
    }
    if let Some(module) = module {
        m.forget_exports(module);
        if !is_read_again {
            let goal = m.new_named("$forget_exports", &[Cell::atom(module)]);
            record_goal(m, goal)?;
        }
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
    clear_unit(m, unit, false)?;
    let Loading { units, unit_numbers, open, free_units, .. } = m.part_mut::<Loading>();
    if open.iter().all(|load| load.unit != unit) {
        unit_numbers.remove(&units[unit].origin);
        free_units.push(unit);
    }
    Ok(())
}

/// Removes a module with its predicates, its syntax and the sources that were loaded into it.
pub fn remove_module(m: &mut Context, module: Atom) -> Fallible<()> {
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
    acting_as(m, Actor::Unobserved, |m| m.remove_module(module));
    refresh_operators(m);
    let goal = m.new_named("$remove_module", &[Cell::atom(module)]);
    record_goal(m, goal)
}

fn unload_file(m: &mut Context, [file]: [Cell; 1]) -> Outcome {
    let (_, file) = m.strip_module(known::USER, file);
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
        m.part_mut::<Loading>().note_added_text();
        remove_unit(m, unit)?;
    }
    Ok(true)
}
