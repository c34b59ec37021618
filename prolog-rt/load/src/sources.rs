//! What `source_file/1,2` and `module_property/2` are told about files and modules.
//!
//! A translated program whose world is open brings the list of its own files along. That list
//! becomes units when something first asks about a file or loads one.

use std::path::Path;
use std::time::UNIX_EPOCH;

use prolog_rt_core::database::{Class, Key};
use prolog_rt_core::interface::{arguments_of, builtins, flat_goal, name_in, name_of};
use prolog_rt_core::limits;
use prolog_rt_core::machine::{Context, Fallible, Outcome, with_scratch_heap};
use prolog_rt_core::term::{Cell, FlatTerm, known};

use super::files::{load_file, load_library, new_unit};
use super::modules::{exports_of, import_all};
use super::options::{Again, LoadOptions};
use super::search::canonical;
use super::state::{Loading, Origin};

builtins! {
    /// Lists the sources that are loaded, as `source(Name, Properties)`.
    ext semidet State "$loaded_sources"(Bound) => loaded_sources;
    /// Lists `Name-Indicator` for what each source defines, or only for a qualified indicator.
    ext semidet State "$source_predicates"(Any, Ground) => source_predicates;
    /// The module is of a Class, and exports a list of indicators.
    ext semidet Calls "$module_exports"(In, Ground, Ground) => module_exports;
    /// Says which sources the program was translated from.
    ext semidet State "$translated_units"(In) => |m: &mut Context, [units]: [Cell; 1]| {
        m.part_mut::<Loading>().translated_units = Some(m.flatten(units)?.0);
        Ok(true)
    };
    /// Loads again the files that have changed since they were loaded.
    ext semidet Calls "make"() => make;
}

/// The units that are not the library's.
fn own_units(m: &Context) -> Vec<usize> {
    let loading = m.part::<Loading>();
    let is_own = |&unit: &usize| !matches!(loading.units[unit].origin, Origin::Library(_));
    loading.loaded_units().filter(is_own).collect()
}

pub(super) fn qualified_indicator(m: &mut Context, (module, functor): Key) -> Fallible<Cell> {
    m.reserve(8)?;
    let indicator = m.indicator(functor);
    Ok(m.qualified(module, indicator))
}

fn exported_operators(m: &mut Context, unit: usize) -> Fallible<Cell> {
    let exported = m.part::<Loading>().units[unit].operators.clone();
    let operators = exported.iter().map(|it| m.unflatten(it, &[])).collect::<Fallible<Vec<_>>>()?;
    m.reserve(2 * operators.len())?;
    Ok(m.new_list(&operators))
}

/// The start-up goal that tells a translated program its files.
pub(super) fn goal_for_units(m: &mut Context) -> Fallible<FlatTerm> {
    let mut terms = Vec::new();
    for number in own_units(m) {
        let unit = &m.part::<Loading>().units[number];
        let (name, module, context) = (unit.name.clone(), unit.module, unit.context);
        let is_file = matches!(unit.origin, Origin::File(_));
        let (mut owned, mut shared) = (Vec::new(), Vec::new());
        for key in unit.predicates.clone() {
            let is_owned = m.part::<Loading>().owners.get(&key) == Some(&number);
            if is_owned { &mut owned } else { &mut shared }.push(qualified_indicator(m, key)?);
        }
        let operators = exported_operators(m, number)?;
        m.reserve(2 * (owned.len() + shared.len()))?;
        let parts = [
            m.atom(if is_file { "file" } else { "text" }),
            m.atom(&name),
            module.map_or(Cell::NIL, Cell::atom),
            Cell::atom(context),
            operators,
            m.new_list(&owned),
            m.new_list(&shared),
        ];
        terms.push(m.new_named("unit", &parts));
    }
    m.reserve(2 * terms.len())?;
    let units = m.new_list(&terms);
    flat_goal(m, "$translated_units", &[units])
}

/// Makes units of the files that the program was translated from, unless that has been done.
pub(super) fn adopt_translated_units(m: &mut Context) -> Fallible<()> {
    let Some(units) = m.part_mut::<Loading>().translated_units.take() else {
        return Ok(());
    };
    with_scratch_heap(m, |m| {
        let units = m.unflatten(&units, &[])?;
        m.expect_list(units)?.into_iter().try_for_each(|unit| adopt(m, unit))
    })
}

fn adopt(m: &mut Context, unit: Cell) -> Fallible<()> {
    let Some([kind, name, module, context, operators, owned, shared]) =
        arguments_of(m, unit, "unit")
    else {
        return Err(m.type_error("unit", unit));
    };
    let (name, context) = (name_of(m, name), m.expect_atom(context)?);
    let origin = match &*name_of(m, kind) {
        "file" => Origin::File(canonical(Path::new(&name))),
        _ => Origin::Text(name.as_str().into(), context),
    };
    let (owned, shared) =
        (m.declared_predicates(context, owned)?, m.declared_predicates(context, shared)?);
    let operators = m.expect_list(operators)?.into_iter().map(|it| Ok(m.flatten(it)?.0));
    let operators = operators.collect::<Fallible<_>>()?;
    let loading = m.part_mut::<Loading>();
    let number = new_unit(loading, origin, name.into(), context);
    loading.owners.extend(owned.iter().map(|&key| (key, number)));
    let unit = &mut loading.units[number];
    unit.module = module.deref().as_atom().filter(|_| module.deref() != Cell::NIL);
    (unit.operators, unit.predicates, unit.load_count) = (operators, [owned, shared].concat(), 1);
    Ok(())
}

/// The absolute path of a unit's file, or the name of its text.
fn full_name(m: &mut Context, unit: usize) -> Cell {
    let unit = &m.part::<Loading>().units[unit];
    let name = match &unit.origin {
        Origin::File(path) => path.to_string_lossy().into(),
        _ => unit.name.clone(),
    };
    m.atom(&name)
}

fn loaded_sources(m: &mut Context, [list]: [Cell; 1]) -> Outcome {
    adopt_translated_units(m)?;
    let mut sources = Vec::new();
    for number in own_units(m) {
        m.reserve(64)?;
        let unit = &m.part::<Loading>().units[number];
        let (module, context, count) = (unit.module, unit.context, unit.load_count);
        let is_file = matches!(unit.origin, Origin::File(_));
        let time = unit.modified.and_then(|time| time.duration_since(UNIX_EPOCH).ok());
        let mut values = vec![
            ("source", m.atom(if is_file { "file" } else { "stream" })),
            ("context", Cell::atom(context)),
            ("load_count", Cell::small(count.into())),
            ("operators", exported_operators(m, number)?),
        ];
        values.extend(module.map(|module| ("module", Cell::atom(module))));
        values.extend(time.map(|time| ("modified", m.new_float(time.as_secs_f64()))));
        let properties: Vec<Cell> = values.iter().map(|it| m.new_named(it.0, &[it.1])).collect();
        let parts = [full_name(m, number), m.new_list(&properties)];
        sources.push(m.new_named("source", &parts));
    }
    m.unify_list(list, &sources, Cell::NIL)
}

fn source_predicates(m: &mut Context, [indicator, list]: [Cell; 2]) -> Outcome {
    adopt_translated_units(m)?;
    let wanted = (!indicator.is_var()).then(|| m.expect_indicator(known::USER, indicator));
    let (wanted, mut pairs) = (wanted.transpose()?, Vec::new());
    for number in own_units(m) {
        let keys = m.part::<Loading>().units[number].predicates.iter().copied();
        for key in keys.filter(|&key| wanted.is_none_or(|it| it == key)).collect::<Vec<_>>() {
            let predicate = m.predicate(key.0, key.1);
            let is_owned = m.part::<Loading>().owners.get(&key) == Some(&number);
            if predicate.is_defined() && (is_owned || predicate.is_multifile.get()) {
                let parts = [full_name(m, number), qualified_indicator(m, key)?];
                pairs.push(m.new_compound(known::MINUS, &parts));
            }
        }
    }
    m.unify_list(list, &pairs, Cell::NIL)
}

fn make(m: &mut Context, []: [Cell; 0]) -> Outcome {
    adopt_translated_units(m)?;
    for number in own_units(m) {
        let unit = &m.part::<Loading>().units[number];
        let (Origin::File(path), context) = (unit.origin.clone(), unit.context) else { continue };
        let options =
            LoadOptions { again: Again::IfChanged, module: unit.renaming, ..Default::default() };
        let count = unit.load_count;
        limits::check_access(m, "consult")?;
        if path.is_file() {
            let unit = load_file(m, &path, context, options)?;
            if m.part::<Loading>().units[unit].load_count != count && context == known::USER {
                import_all(m, context, unit)?;
            }
        }
    }
    Ok(true)
}

fn module_exports(m: &mut Context, [module, class, exports]: [Cell; 3]) -> Outcome {
    let module = m.expect_atom(module)?;
    let library = m.library_of_module(module);
    if let Some(library) = library {
        m.pinned(|m| load_library(m, library))?;
    }
    let found = match library {
        Some(library) if !library.name.starts_with("system/") => Class::Library,
        None if module != known::SYSTEM => {
            m.database().module(module).map_or(Class::User, |it| it.class)
        }
        _ => Class::System,
    };
    let functors = exports_of(m, module);
    m.reserve(3 * functors.len())?;
    let indicators: Vec<Cell> = functors.into_iter().map(|it| m.indicator(it)).collect();
    let found = m.atom(name_in(Class::NAMES, found));
    Ok(m.unify(class, found) && m.unify_list(exports, &indicators, Cell::NIL)?)
}
