//! Module files, and the directives that load files and import from them.

use super::diagnostics::{error_here, named, report, warn_here};
use super::directives::declare_operator;
use super::files::{load_file, load_library};
use super::local_syntax::{current_syntax, replace_syntax};
use super::recording::{record_goal, record_import};
use super::rehearsal::was_loaded_in_translation;
use super::search::{Found, find_source};
use super::state::Loading;
use super::undefined::{MOST_HINTS, note_missing_library, similar_predicate};
use super::{Diagnostic, Severity};
use crate::interface::{arguments, arguments_of, is_atom_named, name_of};
use crate::machine::{Context, Fallible};
use crate::syntax;
use crate::term::{Atom, Cell, Functor, known};

/// What to take from a module.
struct Selection {
    /// Whether the exports that are not listed are taken too.
    takes_others: bool,
    /// Predicates, each with the name that it gets, or none if it is left out.
    predicates: Vec<(Functor, Option<Atom>)>,
    /// Patterns of the operators that are taken or, with `takes_others`, left out.
    operators: Vec<Cell>,
}

/// `:- module(Name, Exports)`.
pub(super) fn begin_module(m: &mut Context, name: Cell, exports: Cell) -> Fallible<()> {
    let load = m.part_mut::<Loading>().open_load();
    let (unit, library, place) = (load.unit, load.library, load.place.clone());
    if load.has_terms {
        error_here(m, "`:- module` must be the first term of its file".into(), None);
        return Ok(());
    }
    let stem = place.as_ref().and_then(|place| place.file.path.as_ref()?.file_stem()?.to_str());
    let module = match (library, stem) {
        (Some(library), _) => m.library_module(library),
        (None, Some(stem)) if name.is_var() => m.intern(stem),
        _ => m.expect_atom(name)?,
    };
    if library.is_none() {
        let mut units = m.part::<Loading>().units.iter().enumerate();
        if units.any(|(other, loaded)| other != unit && loaded.module == Some(module)) {
            return Err(m.permission_error("redefine", "module", Cell::atom(module)));
        }
        m.declare_program_module(module);
        if module != known::USER {
            let current = current_syntax(m);
            let user_syntax =
                m.part_mut::<Loading>().shelved_user_syntax().map_or(current, |it| it.clone());
            m.part_mut::<Loading>().open_load().outer_syntax = Some(replace_syntax(m, user_syntax));
        }
    }
    m.part_mut::<Loading>().units[unit].module = Some(module);
    let load = m.part_mut::<Loading>().open_load();
    (load.module, load.header) = (module, place);
    // In Ciao, a variable exports everything.
    if exports.is_var() {
        load.exports_all = true;
        return Ok(());
    }
    for export in m.expect_list(exports)? {
        if arguments_of::<3>(m, export, "op").is_some() {
            declare_operator(m, module, export)?;
            export_operator(m, export)?;
        } else {
            let (_, functor) = m.expect_indicator(module, export)?;
            export_predicate(m, module, functor)?;
        }
    }
    Ok(())
}

fn export_predicate(m: &mut Context, module: Atom, functor: Functor) -> Fallible<()> {
    m.declare_export(module, functor);
    if m.part::<Loading>().is_loading_library() {
        return Ok(());
    }
    let indicator = m.indicator(functor);
    let indicator = m.qualified(module, indicator);
    let goal = m.new_named("export", &[indicator]);
    record_goal(m, goal)
}

fn export_operator(m: &mut Context, operator: Cell) -> Fallible<()> {
    let ((operator, _), unit) = (m.flatten(operator)?, m.part_mut::<Loading>().open_load().unit);
    m.part_mut::<Loading>().units[unit].operators.push(operator);
    Ok(())
}

pub(super) fn exports_of(m: &Context, module: Atom) -> Vec<Functor> {
    m.database().module(module).map_or_else(Vec::new, |module| module.exports.clone())
}

/// Completes the exports of the module that has been loaded, and reports those that it lacks.
pub(super) fn finish_module(m: &mut Context) -> Fallible<()> {
    let load = m.part_mut::<Loading>().open_load();
    let (module, Some(header)) = (load.module, load.header.clone()) else {
        return Ok(());
    };
    if load.exports_all {
        let defined = m.database().listed().filter(|one| one.module == module);
        for predicate in defined.filter(|one| one.is_defined()).collect::<Vec<_>>() {
            export_predicate(m, module, predicate.functor)?;
        }
    }
    let mut reported = 0;
    for functor in exports_of(m, module) {
        let predicate = m.predicate(module, functor);
        if predicate.origin() == predicate && !predicate.is_defined() && predicate.builtin.is_none()
        {
            let message = format!("`{}` is exported but not defined", named(m, functor));
            let gets_hint = reported < MOST_HINTS;
            let help = gets_hint.then(|| similar_predicate(m, module, functor)).flatten();
            reported += 1;
            let place = Some(header.clone());
            report(m, Diagnostic { severity: Severity::Warning, message, place, help });
        }
    }
    Ok(())
}

/// Runs `[Files]`, `consult/1`, `use_module/1,2`, `import/1` or one of their kin for `module`.
///
/// It is a directive, so a missing library only gets a warning.
pub(super) fn load_as_told(m: &mut Context, module: Atom, goal: Cell) -> Fallible<()> {
    load_sources(m, module, goal, true)
}

/// The same for a goal. That raises an error for a missing library, which the program can catch.
pub(super) fn load_as_goal(m: &mut Context, module: Atom, goal: Cell) -> Fallible<()> {
    load_sources(m, module, goal, false)
}

fn load_sources(m: &mut Context, module: Atom, goal: Cell, is_directive: bool) -> Fallible<()> {
    let (name, mut parts) = (name_of(m, goal), arguments(goal));
    if name == "import" {
        for (from, functor) in m.declared_predicates(module, parts[0])? {
            import_predicate(m, module, functor.name(), from, functor);
        }
        return Ok(());
    }
    let mut again = goal.is_list() || name == "consult" || name == "load_files";
    if goal.is_list() {
        parts = vec![goal];
    }
    let mut imports = parts.get(1).copied();
    if name == "load_files" {
        for option in m.expect_list(imports.take().unwrap_or(Cell::NIL))? {
            match (&*name_of(m, option), &arguments(option)[..]) {
                ("if", &[condition]) => again = is_atom_named(m, condition, "true"),
                ("imports", &[list]) => imports = Some(list),
                _ => {}
            }
        }
    }
    let selection = selection(m, imports)?;
    for (module, source) in m.declared_items(module, parts[0])? {
        if was_loaded_in_translation(m, source)? {
            continue;
        }
        let unit = match find_source(m, source)? {
            Some(Found::BuiltIn) => continue,
            Some(Found::Library(library)) => load_library(m, library)?,
            Some(Found::File(path)) => load_file(m, &path, module, again)?,
            None if is_directive && arguments_of::<1>(m, source, "library").is_some() => {
                note_missing_library(m, module, arguments(source)[0]);
                continue;
            }
            None => return Err(m.existence_error("source_sink", source)),
        };
        import(m, module, unit, &selection, name == "reexport")?;
    }
    Ok(())
}

/// Gives `module` all that a unit exports.
pub(super) fn import_all(m: &mut Context, module: Atom, unit: usize) -> Fallible<()> {
    let everything = selection(m, None)?;
    import(m, module, unit, &everything, false)
}

fn selection(m: &mut Context, imports: Option<Cell>) -> Fallible<Selection> {
    let mut selection =
        Selection { takes_others: true, predicates: Vec::new(), operators: Vec::new() };
    let Some(imports) = imports.filter(|&imports| !is_atom_named(m, imports, "all")) else {
        return Ok(selection);
    };
    let exceptions = arguments_of(m, imports, "except").map(|[list]| list);
    selection.takes_others = exceptions.is_some();
    for item in m.expect_list(exceptions.unwrap_or(imports))? {
        if arguments_of::<3>(m, item, "op").is_some() {
            selection.operators.push(item);
        } else if let Some([indicator, name]) = arguments_of(m, item, "as") {
            let (_, functor) = m.expect_indicator(known::USER, indicator)?;
            selection.predicates.push((functor, Some(m.expect_atom(name)?)));
        } else {
            let (_, functor) = m.expect_indicator(known::USER, item)?;
            selection.predicates.push((functor, exceptions.is_none().then(|| functor.name())));
        }
    }
    Ok(selection)
}

fn import(
    m: &mut Context,
    into: Atom,
    unit: usize,
    selection: &Selection,
    reexports: bool,
) -> Fallible<()> {
    let unit = &m.part::<Loading>().units[unit];
    let Some(from) = unit.module.filter(|&from| from != into) else {
        return Ok(());
    };
    let reexports = reexports && !m.part::<Loading>().open.is_empty();
    for operator in unit.operators.clone() {
        let operator = m.unflatten(&operator, &[])?;
        let is_listed = (selection.operators.iter())
            .any(|&pattern| m.without_binding(|m| m.unify(pattern, operator)));
        if is_listed != selection.takes_others {
            declare_operator(m, into, operator)?;
            if reexports {
                export_operator(m, operator)?;
            }
        }
    }
    let mut taken = selection.predicates.clone();
    if selection.takes_others {
        let is_other = |export: &Functor| selection.predicates.iter().all(|it| it.0 != *export);
        let others = exports_of(m, from).into_iter().filter(is_other);
        taken.extend(others.map(|export| (export, Some(export.name()))));
    }
    for (functor, name) in taken {
        let Some(name) = name else { continue };
        import_predicate(m, into, name, from, functor);
        if reexports {
            export_predicate(m, into, Functor::new(name, functor.arity()))?;
        }
    }
    Ok(())
}

pub(super) fn import_predicate(
    m: &mut Context,
    into: Atom,
    name: Atom,
    from: Atom,
    functor: Functor,
) {
    let source = m.predicate(from, functor);
    let alias = m.predicate(into, Functor::new(name, functor.arity()));
    let (old, new) = (alias.origin(), source.origin());
    let is_library = |module| m.database().is_library(module);
    if old != alias && old != new && !is_library(old.module) {
        if !is_library(new.module) {
            let (name, first) = (named(m, alias.functor), syntax::shown(m, Cell::atom(old.module)));
            let message = format!("`{name}` is not imported: it already comes from `{first}`");
            warn_here(m, message, Some("rename or leave out one with use_module/2".into()));
        }
        return;
    }
    m.declare_import(into, name, source);
    m.note_import(alias);
    record_import(m, (into, alias.functor), (new.module, new.functor));
}
