//! Units of tests, between `begin_tests` and `end_tests`, and the `.plt` files that hold them.
//!
//! A unit is a module that sees all that its surrounding module sees. Each test becomes a predicate
//! there, which can be compiled, and a start-up goal that announces it to `library(plunit)`.
//!
//! A translated program leaves its units out unless it names `run_tests`, so it does not pay for them.

use std::path::{Path, PathBuf};

use prolog_rt_core::interface::{arguments, arguments_of, builtins, name_of, new_goal};
use prolog_rt_core::limits;
use prolog_rt_core::machine::{Context, Fallible, Outcome, traverse};
use prolog_rt_core::system::{Aspect, System};
use prolog_rt_core::term::{Atom, Cell, known};
use prolog_rt_syntax as syntax;

use super::clauses::load_clause;
use super::diagnostics::{error_here, report};
use super::directives::declare_and_record;
use super::files::{load_file, load_unit, read_source};
use super::journal::{Actor, acting_as};
use super::local_syntax::set_source_module;
use super::options::LoadOptions;
use super::reading::{Names, directive_goal};
use super::recording::record_goal;
use super::sources::adopt_translated_units;
use super::state::{Loading, Origin};
use super::{Diagnostic, Place, Severity};

builtins! {
    /// Loads the `.plt` file beside each loaded file.
    ext semidet Calls "$load_test_files"() =>
        |m: &mut Context, []: [Cell; 0]| load_test_files(m).map(|()| true);
}

/// The goal that runs every test and makes the exit status tell whether all have passed.
pub const TEST_GOAL: &str = "plunit:run_tests_as_command";

pub(super) const RUN_TESTS: &str = "run_tests";

/// A unit that is being loaded.
pub(super) struct TestUnit {
    name: Atom,
    outer_module: Atom,
    tests: usize,
    opening: Option<Place>,
}

impl Loading {
    pub(super) fn loads_tests(&self) -> bool {
        self.recording.as_ref().is_none_or(|recording| recording.loads_tests)
    }
}

/// Has the program end with a status that says whether its tests have run and passed.
pub(super) fn record_test_verdict(m: &mut Context) -> Fallible<()> {
    let judge = plunit_goal(m, "judge_command", &[]);
    let turn = m.atom("verdict");
    let goal = m.new_named("$at_halt", &[judge, turn]);
    record_goal(m, goal)
}

/// Loads the `.plt` file beside each loaded file into the module of that file.
pub(super) fn load_test_files(m: &mut Context) -> Fallible<()> {
    adopt_translated_units(m)?;
    let units = m.part::<Loading>().units.iter();
    let beside = units.filter_map(|unit| match &unit.origin {
        Origin::File(path) => Some((path.with_extension("plt"), unit.module)),
        _ => None,
    });
    let here = std::env::current_dir().unwrap_or_default();
    for (path, module) in beside.collect::<Vec<(PathBuf, _)>>() {
        m.part_mut::<System>().observe(Aspect::Presence, &path);
        if !path.is_file() {
            continue;
        }
        let shown = path.strip_prefix(&here).unwrap_or(&path);
        load_file(m, shown, module.unwrap_or(known::USER), LoadOptions::default())?;
    }
    Ok(())
}

/// Loads the tests that the translation has left out: the units in the program's own files, and the
/// `.plt` files beside those. The files that have been compiled are not loaded again.
pub fn load_tests_for_host(m: &mut Context) -> Fallible<()> {
    limits::check_access(m, "consult")?;
    adopt_translated_units(m)?;
    m.part_mut::<Loading>().keeps_loaded_files = true;
    let loaded = load_omitted_units(m).and_then(|()| load_test_files(m));
    m.part_mut::<Loading>().keeps_loaded_files = false;
    loaded
}

fn load_omitted_units(m: &mut Context) -> Fallible<()> {
    let units = m.part::<Loading>().units.iter();
    let translated =
        units.filter(|it| matches!(it.origin, Origin::File(_)) && it.modified.is_none());
    let files: Vec<_> =
        translated.map(|it| (it.name.clone(), it.module.unwrap_or(it.context))).collect();
    for (name, module) in files {
        let file = read_source(m, Path::new(&*name), None)?;
        let origin = Origin::Text(format!("the tests of {name}").into(), module);
        if file.text.contains("begin_tests") && m.part::<Loading>().unit_of(&origin).is_none() {
            let options = LoadOptions { takes_only_tests: true, ..LoadOptions::default() };
            load_unit(m, origin, file, (module, options))?;
        }
    }
    Ok(())
}

/// Whether a term of a file that is read only for its tests is left out. What changes the syntax is not.
pub(super) fn is_beside_tests(m: &mut Context, term: Cell) -> bool {
    let load = m.part_mut::<Loading>().open_load();
    if !load.options.takes_only_tests || !load.test_units.is_empty() {
        return false;
    }
    let Some(goal) = directive_goal(m, term) else { return true };
    match (&*name_of(m, goal), &arguments(goal)[..]) {
        ("set_prolog_flag", &[flag, _]) => name_of(m, flag) != "double_quotes",
        (name, _) => !matches!(name, "begin_tests" | "op"),
    }
}

/// Whether the unit that `begin_tests` opens is to be loaded. One that has been compiled is there already.
pub(super) fn wants_unit(m: &mut Context, name: Cell) -> bool {
    let module = m.intern(&format!("plunit_{}", name_of(m, name)));
    let is_there = m.database().program_modules.contains(&module);
    let loading = m.part_mut::<Loading>();
    loading.loads_tests() && !(is_there && loading.open_load().options.takes_only_tests)
}

/// `begin_tests(Name)` or `begin_tests(Name, Options)`.
pub(super) fn begin_tests(m: &mut Context, name: Cell, options: Cell) -> Fallible<()> {
    let name = m.expect_atom(name)?;
    m.expect_list(options)?;
    let module = m.intern(&format!("plunit_{}", &*m.text(name)));
    let outer_module = m.part::<Loading>().source_module();
    let is_taken = m.database().program_modules.contains(&module);
    let unit = m.part_mut::<Loading>().open_load().unit;
    let loading = m.part::<Loading>();
    if is_taken && loading.is_translating() && loading.units[unit].load_count == 1 {
        let message = format!("there is already a unit `{}`", syntax::shown(m, Cell::atom(name)));
        error_here(m, message, Some("give each unit a name of its own".into()));
    }
    m.declare_program_module(module);
    let imports = m.new_list(&[Cell::atom(outer_module)]);
    let goal = m.new_named("$import_modules", &[Cell::atom(module), imports]);
    declare_and_record(m, goal)?;
    let place = place_term(m);
    let load = m.part_mut::<Loading>().open_load();
    let opening = load.place.clone();
    load.test_units.push(TestUnit { name, outer_module, tests: 0, opening });
    set_source_module(m, module);
    announce(m, "add_unit", &[Cell::atom(name), Cell::atom(module), place, options])
}

pub(super) fn end_tests(m: &mut Context, name: Cell) {
    let Some(unit) = m.part_mut::<Loading>().open_load().test_units.pop() else {
        return error_here(m, "this `end_tests` closes nothing".into(), None);
    };
    if name != Cell::atom(unit.name) {
        let open = syntax::shown(m, Cell::atom(unit.name));
        error_here(m, format!("the unit that ends here is called `{open}`"), None);
    }
    set_source_module(m, unit.outer_module);
}

pub(super) fn check_test_units_closed(m: &mut Context) {
    while let Some(unit) = m.part_mut::<Loading>().open_load().test_units.pop() {
        set_source_module(m, unit.outer_module);
        let message = "the file ends without an `end_tests` for this".into();
        let place = unit.opening;
        report(m, Diagnostic { severity: Severity::Error, message, place, help: None });
    }
}

/// Loads `clause` if it is a test of an open unit.
pub(super) fn load_test(m: &mut Context, clause: Cell, names: Names) -> Outcome {
    if m.part_mut::<Loading>().open_load().test_units.is_empty() {
        return Ok(false);
    }
    let rule = clause.deref().args_of(known::NECK).or_else(|| arguments_of(m, clause, "=>"));
    let [head, body] = rule.unwrap_or([clause, Cell::atom(known::TRUE)]);
    let (name, options) = match (&*name_of(m, head), &arguments(head)[..]) {
        ("test", &[name]) => (name, Cell::NIL),
        ("test", &[name, options]) => (name, options),
        _ => return Ok(false),
    };
    let Some(unit) = m.part_mut::<Loading>().open_load().test_units.last_mut() else {
        return Ok(false);
    };
    unit.tests += 1;
    let (unit, number) = (Cell::atom(unit.name), unit.tests);
    let shared = traverse::term_variables(m, head);
    let predicate = m.intern(&format!("test {number}"));
    let head = new_goal(m, predicate, &shared);
    let clause = m.new_compound(known::NECK, &[head, body]);
    load_clause(m, clause, names)?;
    let (place, goal) = (place_term(m), m.qualified(m.part::<Loading>().source_module(), head));
    announce(m, "add_test", &[unit, name, place, options, goal]).map(|()| true)
}

/// `File:Line` for the term that is being loaded.
fn place_term(m: &mut Context) -> Cell {
    let place = m.part_mut::<Loading>().open_load().place.clone();
    let (file, line) = place.map_or(("".into(), 0), |it| (it.file.name.clone(), it.line));
    let file = m.intern(&file);
    m.qualified(file, Cell::small(line.into()))
}

fn plunit_goal(m: &mut Context, name: &str, arguments: &[Cell]) -> Cell {
    let (module, name) = (m.intern("plunit"), m.intern(name));
    let goal = new_goal(m, name, arguments);
    m.qualified(module, goal)
}

/// Calls a predicate of `library(plunit)`, and has the translated program do the same.
fn announce(m: &mut Context, name: &str, arguments: &[Cell]) -> Fallible<()> {
    let goal = plunit_goal(m, name, arguments);
    record_goal(m, goal)?;
    acting_as(m, Actor::Unobserved, |m| m.solve_once(goal)).map(drop)
}
