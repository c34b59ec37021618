//! Module files, and the directives that load files and import from them.

use super::files::Found;
use super::undefined::MOST_HINTS;
use super::{Diagnostic, Severity};
use crate::interface::arguments;
use crate::machine::{Fallible, Machine};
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

impl Machine {
    /// `:- module(Name, Exports)`.
    pub(super) fn begin_module(&mut self, name: Cell, exports: Cell) -> Fallible<()> {
        let load = self.open_load();
        let (unit, library, place) = (load.unit, load.library, load.place.clone());
        if load.has_terms {
            self.error_here("`:- module` must be the first term of its file".into(), None);
            return Ok(());
        }
        let stem = place.as_ref().and_then(|place| place.file.path.as_ref()?.file_stem()?.to_str());
        let module = match (library, stem) {
            (Some(library), _) => self.library_module(library),
            (None, Some(stem)) if name.is_var() => self.intern(stem),
            _ => self.expect_atom(name)?,
        };
        if library.is_none() {
            let mut units = self.engine.loading.units.iter().enumerate();
            if units.any(|(other, loaded)| other != unit && loaded.module == Some(module)) {
                return Err(self.permission_error("redefine", "module", Cell::atom(module)));
            }
            self.declare_program_module(module);
            if module != known::USER {
                let current = self.syntax();
                let user_syntax = self.shelved_user_syntax().map_or(current, |it| it.clone());
                self.open_load().outer_syntax = Some(self.replace_syntax(user_syntax));
            }
        }
        self.engine.loading.units[unit].module = Some(module);
        let load = self.open_load();
        (load.module, load.header) = (module, place);
        // In Ciao, a variable exports everything.
        if exports.is_var() {
            load.exports_all = true;
            return Ok(());
        }
        for export in self.expect_list(exports)? {
            if self.arguments_of::<3>(export, "op").is_some() {
                self.declare_operator(module, export)?;
                self.export_operator(export)?;
            } else {
                let (_, functor) = self.expect_indicator(module, export)?;
                self.export(module, functor)?;
            }
        }
        Ok(())
    }

    /// Makes `module` one of the program's, even if a library has a module of that name.
    pub(super) fn declare_program_module(&mut self, module: Atom) {
        self.engine.database.declare_module(module);
        if !self.engine.database.program_modules.contains(&module) {
            self.engine.database.program_modules.push(module);
        }
    }

    fn export(&mut self, module: Atom, functor: Functor) -> Fallible<()> {
        self.engine.database.declare_export(module, functor);
        if self.is_loading_library() {
            return Ok(());
        }
        let indicator = self.indicator(functor);
        let indicator = self.qualified(module, indicator);
        let goal = self.new_named("export", &[indicator]);
        self.record_goal(goal)
    }

    fn export_operator(&mut self, operator: Cell) -> Fallible<()> {
        let ((operator, _), unit) = (self.flatten(operator)?, self.open_load().unit);
        self.engine.loading.units[unit].operators.push(operator);
        Ok(())
    }

    pub(super) fn exports_of(&self, module: Atom) -> Vec<Functor> {
        self.engine.database.module(module).map_or_else(Vec::new, |module| module.exports.clone())
    }

    /// Completes the exports of the module that has been loaded, and reports those that it lacks.
    pub(super) fn finish_module(&mut self) -> Fallible<()> {
        let load = self.open_load();
        let (module, Some(header)) = (load.module, load.header.clone()) else {
            return Ok(());
        };
        if load.exports_all {
            let defined = self.engine.database.listed().filter(|one| one.module == module);
            for predicate in defined.filter(|one| one.is_defined()).collect::<Vec<_>>() {
                self.export(module, predicate.functor)?;
            }
        }
        let mut reported = 0;
        for functor in self.exports_of(module) {
            let predicate = self.predicate(module, functor);
            if predicate.origin() == predicate
                && !predicate.is_defined()
                && predicate.builtin.is_none()
            {
                let message = format!("`{}` is exported but not defined", self.named(functor));
                let gets_hint = reported < MOST_HINTS;
                let help = gets_hint.then(|| self.similar_predicate(module, functor)).flatten();
                reported += 1;
                let place = Some(header.clone());
                self.report(Diagnostic { severity: Severity::Warning, message, place, help });
            }
        }
        Ok(())
    }

    /// Runs `[Files]`, `consult/1`, `use_module/1,2`, `import/1` or one of their kin for `module`.
    pub(super) fn load_as_told(&mut self, module: Atom, goal: Cell) -> Fallible<()> {
        let (name, mut parts) = (self.name_of(goal), arguments(goal));
        if name == "import" {
            for (from, functor) in self.declared_predicates(module, parts[0])? {
                self.import_predicate(module, functor.name(), from, functor);
            }
            return Ok(());
        }
        let mut again = goal.is_list() || name == "consult" || name == "load_files";
        if goal.is_list() {
            parts = vec![goal];
        }
        let mut imports = parts.get(1).copied();
        if name == "load_files" {
            for option in self.expect_list(imports.take().unwrap_or(Cell::NIL))? {
                match (&*self.name_of(option), &arguments(option)[..]) {
                    ("if", &[condition]) => again = self.is_atom_named(condition, "true"),
                    ("imports", &[list]) => imports = Some(list),
                    _ => {}
                }
            }
        }
        let selection = self.selection(imports)?;
        for (module, source) in self.declared_items(module, parts[0])? {
            if self.was_loaded_in_translation(source)? {
                continue;
            }
            let unit = match self.expect_source(source)? {
                Found::BuiltIn => continue,
                Found::Library(library) => self.load_library(library)?,
                Found::File(path) => self.load_file(&path, module, again)?,
            };
            self.import(module, unit, &selection, name == "reexport")?;
        }
        Ok(())
    }

    /// Gives `module` all that a unit exports.
    pub(super) fn import_all(&mut self, module: Atom, unit: usize) -> Fallible<()> {
        let everything = self.selection(None)?;
        self.import(module, unit, &everything, false)
    }

    fn selection(&mut self, imports: Option<Cell>) -> Fallible<Selection> {
        let mut selection =
            Selection { takes_others: true, predicates: Vec::new(), operators: Vec::new() };
        let Some(imports) = imports.filter(|&imports| !self.is_atom_named(imports, "all")) else {
            return Ok(selection);
        };
        let exceptions = self.arguments_of(imports, "except").map(|[list]| list);
        selection.takes_others = exceptions.is_some();
        for item in self.expect_list(exceptions.unwrap_or(imports))? {
            if self.arguments_of::<3>(item, "op").is_some() {
                selection.operators.push(item);
            } else if let Some([indicator, name]) = self.arguments_of(item, "as") {
                let (_, functor) = self.expect_indicator(known::USER, indicator)?;
                selection.predicates.push((functor, Some(self.expect_atom(name)?)));
            } else {
                let (_, functor) = self.expect_indicator(known::USER, item)?;
                selection.predicates.push((functor, exceptions.is_none().then(|| functor.name())));
            }
        }
        Ok(selection)
    }

    fn import(
        &mut self,
        into: Atom,
        unit: usize,
        selection: &Selection,
        reexports: bool,
    ) -> Fallible<()> {
        let unit = &self.engine.loading.units[unit];
        let Some(from) = unit.module.filter(|&from| from != into) else {
            return Ok(());
        };
        let reexports = reexports && !self.engine.loading.open.is_empty();
        for operator in unit.operators.clone() {
            let operator = self.unflatten(&operator, &[])?;
            let is_listed = (selection.operators.iter())
                .any(|&pattern| self.without_binding(|m| m.unify(pattern, operator)));
            if is_listed != selection.takes_others {
                self.declare_operator(into, operator)?;
                if reexports {
                    self.export_operator(operator)?;
                }
            }
        }
        let mut taken = selection.predicates.clone();
        if selection.takes_others {
            let is_other = |export: &Functor| selection.predicates.iter().all(|it| it.0 != *export);
            let others = self.exports_of(from).into_iter().filter(is_other);
            taken.extend(others.map(|export| (export, Some(export.name()))));
        }
        for (functor, name) in taken {
            let Some(name) = name else { continue };
            self.import_predicate(into, name, from, functor);
            if reexports {
                self.export(into, Functor::new(name, functor.arity()))?;
            }
        }
        Ok(())
    }

    pub(super) fn import_predicate(
        &mut self,
        into: Atom,
        name: Atom,
        from: Atom,
        functor: Functor,
    ) {
        let source = self.predicate(from, functor);
        let alias = self.predicate(into, Functor::new(name, functor.arity()));
        let (old, new) = (alias.origin(), source.origin());
        let is_library = |module| self.engine.database.is_library(module);
        if old != alias && old != new && !is_library(old.module) {
            if !is_library(new.module) {
                let (name, first) = (self.named(alias.functor), self.shown(Cell::atom(old.module)));
                let message = format!("`{name}` is not imported: it already comes from `{first}`");
                self.warn_here(message, Some("rename or leave out one with use_module/2".into()));
            }
            return;
        }
        self.declare_import(into, name, source);
        self.note_import(alias);
        self.record_import((into, alias.functor), (new.module, new.functor));
    }
}
