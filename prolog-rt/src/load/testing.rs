//! Units of tests, between `begin_tests` and `end_tests`, and the `.plt` files that hold them.
//!
//! A unit is a module that sees all that its surrounding module sees. Each test becomes a predicate
//! there, which can be compiled, and a start-up goal that announces it to `library(plunit)`.
//!
//! A translated program leaves its units out unless it names `run_tests`, so it does not pay for them.

use std::path::PathBuf;

use super::local_syntax::Syntax;
use super::reading::Names;
use super::state::Origin;
use super::{Diagnostic, Place, Severity};
use crate::interface::{arguments, builtins};
use crate::machine::{Fallible, Machine, Outcome};
use crate::system::Aspect;
use crate::term::{Atom, Cell, known};

builtins! {
    /// Lets a module see the predicates of another.
    ext semidet State "$inherit"(In, In) => inherit;
    /// Loads the `.plt` file beside each loaded file.
    ext semidet Calls "$load_test_files"() =>
        |m: &mut Machine, []: [Cell; 0]| m.load_test_files().map(|()| true);
}

/// The goal that runs every test and makes the exit status tell whether all have passed.
pub const TEST_GOAL: &str = "plunit:run_tests_as_command";

pub(super) const RUN_TESTS: &str = "run_tests";

/// A unit that is being loaded.
pub(super) struct TestUnit {
    name: Atom,
    outer_module: Atom,
    outer_syntax: Syntax,
    tests: usize,
    opening: Option<Place>,
}

impl Machine {
    pub(super) fn loads_tests(&self) -> bool {
        self.engine.loading.recording.as_ref().is_none_or(|recording| recording.loads_tests)
    }

    /// Has the program end with a status that says whether its tests have run and passed.
    pub(super) fn record_test_verdict(&mut self) -> Fallible<()> {
        let judge = self.plunit_goal("judge_command", &[]);
        let turn = self.atom("verdict");
        let goal = self.new_named("$at_halt", &[judge, turn]);
        self.record_goal(goal)
    }

    /// Loads the `.plt` file beside each loaded file into the module of that file.
    pub(super) fn load_test_files(&mut self) -> Fallible<()> {
        let units = self.engine.loading.units.iter();
        let beside = units.filter_map(|unit| match &unit.origin {
            Origin::File(path) => Some((path.with_extension("plt"), unit.module)),
            Origin::Library(_) => None,
        });
        let here = std::env::current_dir().unwrap_or_default();
        for (path, module) in beside.collect::<Vec<(PathBuf, _)>>() {
            self.engine.system.observe(Aspect::Presence, &path);
            if !path.is_file() {
                continue;
            }
            let shown = path.strip_prefix(&here).unwrap_or(&path);
            self.load_file(shown, module.unwrap_or(known::USER), false)?;
        }
        Ok(())
    }

    /// `begin_tests(Name)` or `begin_tests(Name, Options)`.
    pub(super) fn begin_tests(&mut self, name: Cell, options: Cell) -> Fallible<()> {
        let name = self.expect_atom(name)?;
        self.expect_list(options)?;
        let module = self.intern(&format!("plunit_{}", &*self.text(name)));
        let (outer_module, outer_syntax) = (self.source_module(), self.syntax());
        let is_taken = self.engine.database.program_modules.contains(&module);
        if is_taken && self.is_translating() {
            let message = format!("there is already a unit `{}`", self.shown(Cell::atom(name)));
            self.error_here(message, Some("give each unit a name of its own".into()));
        }
        self.declare_program_module(module);
        let goal = self.new_named("$inherit", &[Cell::atom(module), Cell::atom(outer_module)]);
        self.declare_and_record(goal)?;
        let place = self.place_term();
        let load = self.open_load();
        let opening = load.place.clone();
        load.test_units.push(TestUnit { name, outer_module, outer_syntax, tests: 0, opening });
        load.module = module;
        self.announce("add_unit", &[Cell::atom(name), Cell::atom(module), place, options])
    }

    pub(super) fn end_tests(&mut self, name: Cell) {
        let Some(unit) = self.open_load().test_units.pop() else {
            return self.error_here("this `end_tests` closes nothing".into(), None);
        };
        if name != Cell::atom(unit.name) {
            let open = self.shown(Cell::atom(unit.name));
            self.error_here(format!("the unit that ends here is called `{open}`"), None);
        }
        self.open_load().module = unit.outer_module;
        self.replace_syntax(unit.outer_syntax);
    }

    pub(super) fn check_test_units_closed(&mut self) {
        while let Some(unit) = self.open_load().test_units.pop() {
            self.open_load().module = unit.outer_module;
            let message = "the file ends without an `end_tests` for this".into();
            let place = unit.opening;
            self.report(Diagnostic { severity: Severity::Error, message, place, help: None });
        }
    }

    /// Loads `clause` if it is a test of an open unit.
    pub(super) fn load_test(&mut self, clause: Cell, names: Names) -> Outcome {
        if self.open_load().test_units.is_empty() {
            return Ok(false);
        }
        let rule = clause.deref().args_of(known::NECK).or_else(|| self.arguments_of(clause, "=>"));
        let [head, body] = rule.unwrap_or([clause, Cell::atom(known::TRUE)]);
        let (name, options) = match (&*self.name_of(head), &arguments(head)[..]) {
            ("test", &[name]) => (name, Cell::NIL),
            ("test", &[name, options]) => (name, options),
            _ => return Ok(false),
        };
        let Some(unit) = self.open_load().test_units.last_mut() else { return Ok(false) };
        unit.tests += 1;
        let (unit, number) = (Cell::atom(unit.name), unit.tests);
        let shared = self.term_variables(head);
        let predicate = self.intern(&format!("test {number}"));
        let head = self.new_goal(predicate, &shared);
        let clause = self.new_compound(known::NECK, &[head, body]);
        self.load_clause(clause, names)?;
        let (place, goal) = (self.place_term(), self.qualified(self.source_module(), head));
        self.announce("add_test", &[unit, name, place, options, goal]).map(|()| true)
    }

    /// `File:Line` for the term that is being loaded.
    fn place_term(&mut self) -> Cell {
        let place = self.open_load().place.clone();
        let (file, line) = place.map_or(("".into(), 0), |it| (it.file.name.clone(), it.line));
        let file = self.intern(&file);
        self.qualified(file, Cell::small(line.into()))
    }

    fn plunit_goal(&mut self, name: &str, arguments: &[Cell]) -> Cell {
        let (module, name) = (self.intern("plunit"), self.intern(name));
        let goal = self.new_goal(name, arguments);
        self.qualified(module, goal)
    }

    /// Calls a predicate of `library(plunit)`, or has the translated program do so.
    fn announce(&mut self, name: &str, arguments: &[Cell]) -> Fallible<()> {
        let goal = self.plunit_goal(name, arguments);
        if self.is_translating() { self.record_goal(goal) } else { self.solve_once(goal).map(drop) }
    }
}

fn inherit(m: &mut Machine, [module, parent]: [Cell; 2]) -> Outcome {
    let (module, parent) = (m.expect_atom(module)?, m.expect_atom(parent)?);
    if m.engine.database.lineage(parent).any(|ancestor| ancestor == module) {
        return Err(m.permission_error("inherit", "module", Cell::atom(parent)));
    }
    m.engine.database.declare_parent(module, parent);
    Ok(true)
}
