//! A whole program, loaded for the translator.

mod call_counts;
mod facade;
mod features;
mod main_goal;
mod outline;
mod startup_goals;
mod wrappers;

use std::path::PathBuf;
use std::sync::Arc;

use prolog_rt_core::database::{Key, Meaning, Predicate};
use prolog_rt_core::interpreter::OwnContext;
use prolog_rt_core::machine::Fallible;
use prolog_rt_core::program::Assumption;
use prolog_rt_core::system::{Inputs, System};
use prolog_rt_core::term::{Atom, FlatTerm, Functor, Node, known};
use rustc_hash::{FxHashMap, FxHashSet};

use super::diagnostics::report_exception;
use super::files;
use super::journal::{start_observing, stop_observing};
use super::modules::{exports_of, import_all};
use super::options::LoadOptions;
use super::recording::{Recording, Step, names_in};
use super::runs::{Run, Stop};
use super::sealing::compile_sealed_predicates;
use super::search::{SearchPath, add_search_path, existing_source};
use super::sources::goal_for_units;
use super::startup::Role;
use super::state::Loading;
use super::testing::{TEST_GOAL, load_test_files, record_test_verdict};
use super::timing::settle_timing;
use super::undefined::{check_calls, load_called_libraries};
use super::{
    Declaration, Definition, Diagnostic, PredicateName, Severity, StaticPredicate, Timing,
};
pub use facade::Loaded;
pub use features::Features;
pub use outline::Declared;

/// What is inside a [`Loaded`] program, whose methods it has.
struct Loader {
    machine: OwnContext,
    /// The first module that the files given declare, or `user`.
    main_module: Atom,
    /// The predicates that can be compiled, as far as they have been asked for.
    compiled: FxHashMap<Key, Arc<StaticPredicate>>,
    /// The program's own static predicates.
    predicates: Vec<Arc<StaticPredicate>>,
    /// The library modules that a resolved call has led to.
    reached: FxHashSet<Atom>,
    /// Whether it has an initialization, or directives outside modules.
    runs_itself: bool,
}

impl Loader {
    fn load(
        mut m: OwnContext,
        files: &[PathBuf],
        search_paths: &[SearchPath],
        goal: Option<&str>,
        recording: Recording,
    ) -> Loader {
        m.part_mut::<Loading>().recording = Some(Box::new(recording));
        start_observing(&mut m);
        let mut loaded = Loader {
            machine: m,
            main_module: known::USER,
            compiled: FxHashMap::default(),
            predicates: Vec::new(),
            reached: FxHashSet::default(),
            runs_itself: false,
        };
        if goal == Some(TEST_GOAL) {
            loaded.attempt(|loaded| record_test_verdict(&mut loaded.machine));
        }
        for path in search_paths {
            loaded.attempt(|loaded| add_search_path(&mut loaded.machine, path));
        }
        for file in files {
            loaded.attempt(|loaded| loaded.load_file(file));
        }
        if loaded.recording().loads_tests {
            loaded.attempt(|loaded| load_test_files(&mut loaded.machine));
        }
        loaded.attempt(|loaded| load_called_libraries(&mut loaded.machine));
        stop_observing(&mut loaded.machine);
        settle_timing(&mut loaded.machine);
        loaded.remove_late_wrappers();
        loaded.attempt(|loaded| loaded.choose_main_goal(goal));
        // After an error, most undefined predicates are the ones that could not be read.
        if loaded.diagnostics().iter().all(|diagnostic| diagnostic.severity == Severity::Warning) {
            loaded.attempt(|loaded| check_calls(&mut loaded.machine));
        }
        loaded.attempt(|loaded| compile_sealed_predicates(&mut loaded.machine));
        let own = loaded.recording().predicates.iter().filter(|predicate| !predicate.is_library);
        let own: Vec<Key> = own.filter(|it| !it.clauses.is_empty()).map(|it| it.key).collect();
        loaded.predicates =
            own.into_iter().filter_map(|key| loaded.static_predicate(key)).collect();
        loaded.attempt(Loader::add_hidden_predicates);
        let is_script = loaded.main_module == known::USER;
        let runs_itself = loaded
            .runs()
            .filter(|run| !run.is_lent)
            .any(|run| is_script || run.role != Role::Directive);
        loaded.runs_itself = runs_itself;
        loaded.sort_diagnostics();
        loaded
    }

    /// The program's own clauses, and its main goal.
    fn own_terms(&self) -> impl Iterator<Item = &FlatTerm> {
        let recording = self.recording();
        let own = recording.predicates.iter().filter(|predicate| !predicate.is_library);
        let open = own.flat_map(|predicate| &predicate.clauses);
        let clauses = open.chain(self.predicates.iter().flat_map(|predicate| &predicate.clauses));
        clauses.map(|clause| &clause.term).chain(recording.main_goal.iter().map(|(goal, _)| goal))
    }

    /// Whether a clause or a goal of the program has one of these names in it.
    fn names_any(&self, names: &[&str]) -> bool {
        self.own_terms()
            .chain(self.runs().map(|run| &run.goal))
            .flat_map(names_in)
            .any(|name| names.contains(&&**name))
    }

    fn diagnostics(&self) -> &[Diagnostic] {
        &self.recording().diagnostics
    }

    fn inputs(&self) -> Inputs {
        self.machine.part::<System>().inputs.clone().unwrap_or_default()
    }

    fn timings(&self) -> Vec<Timing> {
        let timing = |run: &Run| Timing {
            place: run.place.clone(),
            runs_at_start: !run.is_applied,
            reason: run.reason.clone(),
        };
        self.runs().map(timing).collect()
    }

    fn declarations(&self) -> &[Declaration] {
        &self.recording().declarations
    }

    fn predicates(&self) -> Vec<Arc<StaticPredicate>> {
        self.predicates.clone()
    }

    fn dynamic_predicates(&self) -> Vec<PredicateName> {
        let database = self.machine.database();
        let own = database.listed().filter(|predicate| !database.is_library(predicate.module));
        let own = own.filter(|predicate| !self.machine.is_unused_hook(*predicate));
        let open = own.filter(|predicate| self.is_added_at_start(*predicate));
        open.map(|predicate| self.name((predicate.module, predicate.functor))).collect()
    }

    fn exports(&self) -> Vec<PredicateName> {
        let exports = exports_of(&self.machine, self.main_module).into_iter();
        exports.map(|functor| self.name((self.main_module, functor))).collect()
    }

    fn origin(&mut self, PredicateName { module, name, arity }: &PredicateName) -> PredicateName {
        let m = &mut *self.machine;
        let key = (m.intern(module), Functor::new(m.intern(name), *arity));
        self.name(self.machine.database().find(key.0, key.1).map_or(key, |it| it.origin().key()))
    }

    fn main_module(&self) -> Arc<str> {
        self.text(self.main_module)
    }

    fn keep_sources(&mut self) {
        self.attempt(|loaded| {
            let goal = goal_for_units(&mut loaded.machine)?;
            let recording = loaded.machine.part_mut::<Loading>().recording();
            recording.script.insert(0, (None, Step::Declare(goal)));
            Ok(())
        });
    }

    fn has_expanded(&mut self, module: &str) -> bool {
        let module = self.machine.intern(module);
        ![known::USER, self.main_module].contains(&module)
            && self.recording().expanding_modules.contains(&module)
    }

    fn drop_main_goal(&mut self) {
        self.machine.part_mut::<Loading>().recording().main_goal = None;
    }

    fn is_library(&mut self, module: &str) -> bool {
        let module = self.machine.intern(module);
        self.machine.database().is_library(module)
    }

    fn resolve(&mut self, module: &str, name: &str, arity: usize) -> Definition {
        let m = &mut *self.machine;
        let (module, functor) = (m.intern(module), Functor::new(m.intern(name), arity));
        let named = m.database().find(module, functor).map(|named| named.origin());
        if named.is_some_and(|named| named.is_wrapped() && !named.is_defined()) {
            return Definition::AtRunTime;
        }
        match m.meaning(module, functor) {
            Ok(Meaning::Builtin(builtin)) => Definition::Builtin(builtin),
            Ok(Meaning::Defined(predicate)) => {
                self.reached.insert(predicate.module);
                self.entered(module, predicate).map_or(Definition::AtRunTime, Definition::Static)
            }
            Ok(Meaning::Unknown) | Err(_) => Definition::AtRunTime,
        }
    }

    fn assumptions(&mut self, module: &str, name: &str, arity: usize) -> Vec<Assumption> {
        let m = &mut *self.machine;
        let (module, functor) = (m.intern(module), Functor::new(m.intern(name), arity));
        // A hidden predicate holds for as long as the one that it serves.
        let hidden = m.database().find(module, functor);
        let functor = hidden.map_or(functor, |hidden| m.served_predicate(hidden).functor);
        let (origin, is_meta) = match m.meaning(module, functor) {
            Ok(Meaning::Builtin(builtin)) if !builtin.iso => ((known::SYSTEM, functor), false),
            Ok(Meaning::Defined(it)) => ((it.module, it.functor), it.meta_arguments.get() != 0),
            _ => return Vec::new(),
        };
        let mut path = m.lookup_path(module, functor);
        path.extend((!path.contains(&origin) && origin.0 != known::SYSTEM).then_some(origin));
        let assumption = |key| {
            let PredicateName { module, name, arity } = self.name(key);
            Assumption::Definition { module, name, arity, origin: self.text(origin.0), is_meta }
        };
        path.into_iter().map(assumption).collect()
    }

    fn has_goal(&self) -> bool {
        self.recording().main_goal.is_some() || self.runs_itself
    }

    fn recording(&self) -> &Recording {
        self.machine.part::<Loading>().recording.as_ref().expect("`new` has started the recording")
    }

    /// The goals of the program's own source.
    fn runs(&self) -> impl Iterator<Item = &Run> {
        self.recording().runs.iter().filter(|run| run.stop != Some(Stop::Library))
    }

    /// Whether a predicate gets its clauses from start-up goals, and not from compiled code.
    fn is_added_at_start(&self, predicate: Predicate) -> bool {
        predicate.is_open()
            || self.recording().kept_in_order.contains(&(predicate.module, predicate.functor))
    }

    fn attempt(&mut self, work: impl FnOnce(&mut Loader) -> Fallible<()>) {
        if let Err(exception) = work(self) {
            // Nothing unwinds past a recording.
            let _ = report_exception(&mut self.machine, exception);
        }
    }

    fn load_file(&mut self, file: &std::path::Path) -> Fallible<()> {
        let m = &mut *self.machine;
        let path = existing_source(m.part_mut::<System>(), file).unwrap_or_else(|| file.into());
        let unit = files::load_file(
            m,
            &path,
            known::USER,
            LoadOptions { is_script: true, ..LoadOptions::default() },
        )?;
        if self.main_module == known::USER {
            self.main_module = m.part::<Loading>().units[unit].module.unwrap_or(known::USER);
        }
        import_all(m, known::USER, unit)
    }

    fn sort_diagnostics(&mut self) {
        let Recording { diagnostics, sources, .. } = self.machine.part_mut::<Loading>().recording();
        let files: FxHashMap<&PathBuf, usize> =
            sources.iter().enumerate().rev().map(|(number, path)| (path, number)).collect();
        diagnostics.sort_by_cached_key(|diagnostic| {
            let place = diagnostic.place.as_ref()?;
            let file = place.file.path.as_ref().and_then(|path| files.get(path).copied());
            Some((file.unwrap_or(usize::MAX), place.span.start))
        });
    }

    /// Takes the clauses of a predicate out of the recording, if they can be compiled.
    fn static_predicate(&mut self, key: Key) -> Option<Arc<StaticPredicate>> {
        if let Some(predicate) = self.compiled.get(&key) {
            return Some(predicate.clone());
        }
        let predicate = self.machine.predicate(key.0, key.1);
        let is_added_at_start = self.is_added_at_start(predicate);
        let recording = self.machine.part_mut::<Loading>().recording();
        let clauses = &mut recording.predicates[*recording.positions.get(&key)?].clauses;
        if is_added_at_start || clauses.is_empty() {
            return None;
        }
        let clauses = std::mem::take(clauses);
        let compiled = Arc::new(self.own_predicate(predicate, clauses));
        self.compiled.insert(key, compiled.clone());
        Some(compiled)
    }

    fn text(&self, atom: Atom) -> Arc<str> {
        (*self.machine.text(atom)).into()
    }

    fn name(&self, (module, functor): Key) -> PredicateName {
        let (module, name) = (self.text(module), self.text(functor.name()));
        PredicateName { module, name, arity: functor.arity() }
    }
}

/// `name(arguments...)`, of which at most one has variables.
fn goal(name: &str, arguments: &[&[Node]]) -> FlatTerm {
    let top = [Node::Struct(name.into(), arguments.len() as u32)];
    FlatTerm([&top[..], &arguments.concat()].concat())
}
