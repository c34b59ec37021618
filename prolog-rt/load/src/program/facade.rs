//! A loaded program as the translator sees it: from outside its engine.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use prolog_rt_core::interpreter::{Enclosed, OwnContext};
use prolog_rt_core::limits::Limits;
use prolog_rt_core::program::{Assumption, Program};
use prolog_rt_core::system::{Aspect, Inputs, System};
use prolog_rt_core::term::FlatTerm;

use super::{Declared, Features, Loader};
use crate::allowance::Allowances;
use crate::recording::Recording;
use crate::search::SearchPath;
use crate::testing::RUN_TESTS;
use crate::{
    Declaration, Definition, Diagnostic, PredicateName, SourceClause, StaticPredicate, Timing,
};

/// A program whose files have been loaded, and whose own work has not begun.
pub struct Loaded(Enclosed<Loader>);

impl Loaded {
    /// Loads `files` into an engine of `base`, a program without predicates. The stack limit
    /// can be raised to `room`.
    pub fn new(
        files: &[PathBuf],
        search_paths: &[SearchPath],
        goal: Option<&str>,
        base: &'static Program,
        [stack_limit, room]: [usize; 2],
        limits: Limits,
    ) -> io::Result<Loaded> {
        let mut loads_tests = goal.is_some_and(|goal| goal.contains(RUN_TESTS));
        let (mut allowances, mut withdrawn) = (Allowances::default(), Vec::new());
        loop {
            let recording = Recording {
                loads_tests,
                allowances,
                withdrawn: withdrawn.clone(),
                ..Recording::default()
            };
            let load = |mut m: OwnContext| {
                m.watch_mut().set_limits(limits);
                Loader::load(m, files, search_paths, goal, recording)
            };
            let loaded = Enclosed::new(base, stack_limit, room, load)?;
            let recording = loaded.look(Loader::recording);
            let Recording { wants_patience, is_given_up, .. } = *recording;
            if wants_patience {
                allowances = Allowances::patient();
            } else if !is_given_up && recording.withdrawn.len() > withdrawn.len() {
                withdrawn = recording.withdrawn.clone();
            } else if !loads_tests && !is_given_up && loaded.look(|it| it.names_any(&[RUN_TESTS])) {
                loads_tests = true;
            } else {
                return Ok(Loaded(loaded));
            }
        }
    }

    /// The errors and warnings, in source order.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        self.0.look(Loader::diagnostics)
    }

    /// All that the loader and the program's own code have asked of files and the environment.
    pub fn inputs(&self) -> Inputs {
        self.0.look(Loader::inputs)
    }

    /// Counts the content of a file among the inputs. It comes before the file is read.
    pub fn note_input(&mut self, path: &Path) {
        self.0.with(|it| it.machine.part_mut::<System>().observe(Aspect::Content, path));
    }

    /// When each of the program's directives and initialization goals runs, in the order in which they began.
    pub fn timings(&self) -> Vec<Timing> {
        self.0.look(Loader::timings)
    }

    /// The assertions, mode declarations and mode lines of the program's files.
    pub fn declarations(&self) -> &[Declaration] {
        self.0.look(Loader::declarations)
    }

    /// The program's own static predicates, in source order.
    pub fn predicates(&self) -> Vec<Arc<StaticPredicate>> {
        self.0.look(Loader::predicates)
    }

    /// The program's predicates whose clauses may change: the dynamic and the multifile ones.
    pub fn dynamic_predicates(&self) -> Vec<PredicateName> {
        self.0.look(Loader::dynamic_predicates)
    }

    /// Each predicate of the program's own that has clauses in the source, static or not, with those.
    pub fn own_clauses(&self) -> Vec<(PredicateName, &[SourceClause])> {
        self.0.look(Loader::own_clauses)
    }

    /// The predicate of the program's own that a goal in `module` calls. This loads no library.
    pub fn own_callee(
        &mut self,
        module: &str,
        name: &str,
        arity: usize,
    ) -> Option<(PredicateName, Declared)> {
        self.0.with(|it| it.own_callee(module, name, arity))
    }

    /// What the program's first module exports, each named in that module.
    pub fn exports(&self) -> Vec<PredicateName> {
        self.0.look(Loader::exports)
    }

    /// The predicate that an imported name leads to. Any other name is its own.
    pub fn origin(&mut self, name: &PredicateName) -> PredicateName {
        self.0.with(|it| it.origin(name))
    }

    /// The first module that the files declare, or `user`.
    pub fn main_module(&self) -> Arc<str> {
        self.0.look(Loader::main_module)
    }

    /// Has the program know its own files, which a goal that is not known now may ask about.
    pub fn keep_sources(&mut self) {
        self.0.with(Loader::keep_sources);
    }

    /// Leaves the main goal out of the start-up goals, as a library does.
    pub fn drop_main_goal(&mut self) {
        self.0.with(Loader::drop_main_goal);
    }

    /// Whether a module is one of the library's.
    pub fn is_library(&mut self, module: &str) -> bool {
        self.0.with(|it| it.is_library(module))
    }

    /// Whether hooks have run code of a module, other than the program's main one, during translation.
    pub fn has_expanded(&mut self, module: &str) -> bool {
        self.0.with(|it| it.has_expanded(module))
    }

    /// What a goal in `module` calls. This loads libraries on demand.
    pub fn resolve(&mut self, module: &str, name: &str, arity: usize) -> Definition {
        self.0.with(|it| it.resolve(module, name, arity))
    }

    /// What must stay as it is for a goal in `module` to call what it calls now.
    pub fn assumptions(&mut self, module: &str, name: &str, arity: usize) -> Vec<Assumption> {
        self.0.with(|it| it.assumptions(module, name, arity))
    }

    /// Whether there is anything to run: a main goal, an initialization, or directives outside modules.
    pub fn has_goal(&self) -> bool {
        self.0.look(Loader::has_goal)
    }

    /// Gives each of the program's static predicates a first clause that counts the call and fails.
    pub fn count_calls(&mut self) {
        self.0.with(Loader::count_calls);
    }

    /// The cargo features that the runtime must have. Call this after the last `resolve`.
    pub fn features(&self) -> Features {
        self.0.look(Loader::features)
    }

    /// The goals to run in `user` when the program starts. Call this after the last `resolve`.
    pub fn startup_goals(&self) -> Vec<FlatTerm> {
        self.0.look(Loader::startup_goals)
    }
}
