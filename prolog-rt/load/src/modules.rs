//! Module files, and the directives that load files and import from them.

use prolog_rt_core::interface::{arguments, arguments_of, is_atom_named, name_of};
use prolog_rt_core::library::Library;
use prolog_rt_core::machine::{Context, Fallible, Outcome};
use prolog_rt_core::term::{Atom, Cell, Functor, known};
use prolog_rt_syntax as syntax;

use super::allowance::ask_program;
use super::autoloading::{declared_exports, import_stub, is_stub_module};
use super::diagnostics::{error_here, named, report, warn_here};
use super::directives::declare_operator;
use super::expansion::defines;
use super::files::{load_file, load_library, load_stream};
use super::local_syntax::set_source_module;
use super::options::{Again, LoadOptions};
use super::recording::{record_goal, record_import};
use super::runs::was_loaded_in_translation;
use super::search::{Found, canonical, find_source, is_in_indexed_library, path_text};
use super::state::{Loading, Origin};
use super::undefined::{MOST_HINTS, note_missing_library, similar_predicate};
use super::unloading::remove_unit;
use super::{Diagnostic, Severity};

const LOAD_HOOK: &str = "prolog_load_file";

/// What to take from a module.
struct Selection {
    /// Whether the exports that are not listed are taken too.
    takes_others: bool,
    /// Predicates, each with the name that it gets, or none if it is left out.
    predicates: Vec<(Functor, Option<Atom>)>,
    /// Patterns of the operators that are taken or, with `takes_others`, left out.
    operators: Vec<Cell>,
}

impl Selection {
    /// The predicates that are taken from a module with these `exports`, and their new names.
    fn among(&self, exports: Vec<Functor>) -> Vec<(Functor, Atom)> {
        let is_other = |export: &Functor| {
            self.takes_others && self.predicates.iter().all(|it| it.0 != *export)
        };
        let others = exports.into_iter().filter(is_other).map(|export| (export, export.name()));
        self.predicates
            .iter()
            .filter_map(|&(functor, name)| Some((functor, name?)))
            .chain(others)
            .collect()
    }
}

/// `:- module(Name, Exports)`.
pub(super) fn begin_module(m: &mut Context, name: Cell, exports: Cell) -> Fallible<()> {
    let load = m.part_mut::<Loading>().open_load();
    let (unit, library, place) = (load.unit, load.library, load.place.clone());
    let options = load.options;
    if load.has_terms {
        error_here(m, "`:- module` must be the first term of its file".into(), None);
        return Ok(());
    }
    let stem = place.as_ref().and_then(|place| place.file.path.as_ref()?.file_stem()?.to_str());
    let module = match (library, stem) {
        (Some(library), _) => m.library_module(library),
        _ if options.module.is_some() => options.module.unwrap_or(known::USER),
        (None, Some(stem)) if name.is_var() => m.intern(stem),
        _ => m.expect_atom(name)?,
    };
    if library.is_none() {
        let loading = m.part::<Loading>();
        let declares_it =
            |&other: &usize| other != unit && loading.units[other].module == Some(module);
        let rival = loading.loaded_units().find(declares_it);
        match rival.map(|rival| (rival, matches!(loading.units[rival].origin, Origin::Library(_))))
        {
            // A module that loads a file under its own name takes the clauses, but not the exports.
            Some(_) if options.module == Some(loading.source_module()) => return Ok(()),
            Some((rival, false)) if options.redefines_module => remove_unit(m, rival)?,
            Some(_) => return Err(m.permission_error("redefine", "module", Cell::atom(module))),
            None => {}
        }
        m.declare_program_module(module);
    }
    m.part_mut::<Loading>().units[unit].module = Some(module);
    set_source_module(m, module);
    let load = m.part_mut::<Loading>().open_load();
    load.header = place;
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
    let (unit, header, exports_all) = (load.unit, load.header.clone(), load.exports_all);
    let (Some(module), Some(header)) = (m.part::<Loading>().units[unit].module, header) else {
        return Ok(());
    };
    if exports_all {
        let defined = m.database().listed().filter(|one| one.module == module);
        for predicate in defined.filter(|one| one.is_defined()).collect::<Vec<_>>() {
            export_predicate(m, module, predicate.functor)?;
        }
    }
    if m.part::<Loading>().is_loading_indexed() {
        return Ok(());
    }
    let mut reported = 0;
    for functor in exports_of(m, module) {
        let predicate = m.predicate(module, functor);
        let exporter = Library::exporting(&m.text(functor.name()), functor.arity());
        let is_built_in = predicate.builtin.is_some()
            || exporter.is_some_and(|it| it.name.starts_with("system/"));
        if predicate.origin() == predicate && !predicate.is_defined() && !is_built_in {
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
    if goal.is_list() {
        parts = vec![goal];
    }
    let (options, imports) = match &*name {
        "load_files" => LoadOptions::read(m, parts.get(1).copied().unwrap_or(Cell::NIL))?,
        _ if goal.is_list() || name == "consult" => {
            (LoadOptions { again: Again::Always, expands: true, ..Default::default() }, None)
        }
        _ => {
            let options = LoadOptions { reexports: name == "reexport", ..Default::default() };
            (options, parts.get(1).copied())
        }
    };
    let selection = selection(m, imports)?;
    let given = match (&*name, parts.get(1)) {
        ("load_files", given) => given.copied().unwrap_or(Cell::NIL),
        _ => options.to_list(m, imports),
    };
    for (module, source) in m.declared_items(module, parts[0])? {
        for source in matching_sources(m, source, options)? {
            if name == "autoload" && is_directive && import_stubs(m, module, source, &selection)? {
                continue;
            }
            if let Some(unit) = load_source(m, module, source, (options, given), is_directive)? {
                import(m, module, unit, &selection, options.reexports)?;
            }
        }
    }
    Ok(())
}

/// Puts off the `autoload/1,2` of an indexed library until a call needs it, if that is possible.
fn import_stubs(m: &mut Context, module: Atom, source: Cell, selection: &Selection) -> Outcome {
    if !m.part::<Loading>().is_loading_indexed() {
        return Ok(false);
    }
    let path = match find_source(m, source)? {
        Some(Found::File(path)) => path,
        Some(_) => return Ok(false),
        // Whatever calls it gets the error.
        None => return Ok(true),
    };
    if m.part::<Loading>().unit_of(&Origin::File(canonical(&path))).is_some() {
        return Ok(false);
    }
    let exports = if selection.takes_others { declared_exports(m, &path)? } else { Some(vec![]) };
    let Some(exports) = exports else { return Ok(false) };
    for (functor, name) in selection.among(exports) {
        import_stub(m, module, name, &path, functor)?;
    }
    Ok(true)
}

/// The files that a name with wildcards stands for, or else the source itself.
fn matching_sources(m: &mut Context, source: Cell, options: LoadOptions) -> Fallible<Vec<Cell>> {
    let is_pattern = source.is_atom() && name_of(m, source).contains(['*', '?', '[', '{', '$']);
    if !options.expands || !is_pattern || find_source(m, source)?.is_some() {
        return Ok(vec![source]);
    }
    let names = m.new_var();
    let goal = m.new_named("expand_file_name", &[source, names]);
    let names = if m.solve_once_in(known::SYSTEM, goal)? { m.expect_list(names)? } else { vec![] };
    Ok(if names.is_empty() { vec![source] } else { names })
}

/// Whether `user:prolog_load_file/2` has done the loading, with the options as they were `given`.
fn is_loaded_by_hook(m: &mut Context, module: Atom, source: Cell, given: Cell) -> Outcome {
    if m.part::<Loading>().is_loading_library() || !defines(m, known::USER, LOAD_HOOK, 2) {
        return Ok(false);
    }
    let source = m.qualified(module, source);
    let goal = m.new_named(LOAD_HOOK, &[source, given]);
    ask_program(m, goal.callable_functor(), known::USER, goal)
}

/// Returns the unit of the source, if there is one to import from.
fn load_source(
    m: &mut Context,
    module: Atom,
    source: Cell,
    (options, given): (LoadOptions, Cell),
    is_directive: bool,
) -> Fallible<Option<usize>> {
    if let Some(stream) = options.stream {
        let is_alias = source.as_compound().is_some_and(|it| it.arity() == 1);
        let name = if is_alias { syntax::shown(m, source) } else { path_text(m, source)? };
        return load_stream(m, &name, stream, module, options).map(Some);
    }
    if is_loaded_by_hook(m, module, source, given)? || was_loaded_in_translation(m, source)? {
        return Ok(None);
    }
    match find_source(m, source)? {
        Some(Found::BuiltIn) => Ok(None),
        Some(Found::Library(library)) => load_library(m, library).map(Some),
        Some(Found::File(path)) => {
            let is_indexed = m.part::<Loading>().is_loading_indexed()
                || is_in_indexed_library(m, source, &path)?;
            let is_lent = m.part::<Loading>().is_loading_lent()
                || arguments_of::<1>(m, source, "library").is_some();
            load_file(m, &path, module, LoadOptions { is_lent, is_indexed, ..options }).map(Some)
        }
        None if options.may_be_missing => Ok(None),
        None if is_directive && arguments_of::<1>(m, source, "library").is_some() => {
            note_missing_library(m, module, arguments(source)[0]);
            Ok(None)
        }
        None => Err(m.existence_error("source_sink", source)),
    }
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
    let is_loading = !m.part::<Loading>().open.is_empty();
    for operator in unit.operators.clone() {
        let operator = m.unflatten(&operator, &[])?;
        let is_listed = (selection.operators.iter())
            .any(|&pattern| m.without_binding(|m| m.unify(pattern, operator)));
        if is_listed != selection.takes_others {
            declare_operator(m, into, operator)?;
            if reexports && is_loading {
                export_operator(m, operator)?;
            }
        }
    }
    for (functor, name) in selection.among(exports_of(m, from)) {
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
    let is_library = |module| m.database().is_library(module) || is_stub_module(m, module);
    if old != alias && old != new && !is_library(old.module) {
        if !is_library(new.module) {
            let (name, first) = (named(m, alias.functor), syntax::shown(m, Cell::atom(old.module)));
            let message = format!("`{name}` is not imported: it already comes from `{first}`");
            warn_here(m, message, Some("rename or leave out one with use_module/2".into()));
        }
        return;
    }
    replace_import(m, into, name, from, functor);
}

/// [`import_predicate`], whatever the name has been imported as.
pub(super) fn replace_import(
    m: &mut Context,
    into: Atom,
    name: Atom,
    from: Atom,
    functor: Functor,
) {
    let source = m.predicate(from, functor);
    let (alias, new) = (m.predicate(into, Functor::new(name, functor.arity())), source.origin());
    m.declare_import(into, name, source);
    m.note_import(alias);
    record_import(m, (into, alias.functor), (new.module, new.functor));
}
