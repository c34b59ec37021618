//! What an engine remembers about loading.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::SystemTime;

use prolog_rt_core::database::Key;
use prolog_rt_core::dialect::Dialect;
use prolog_rt_core::library::Library;
use prolog_rt_core::machine::{Context, ENTRY_BYTES, Exception, Part, PartSlot};
use prolog_rt_core::term::{Atom, FlatTerm};
use rustc_hash::{FxHashMap, FxHashSet};

use super::autoloading::Index;
use super::conditional::Conditions;
use super::context::Rest;
use super::directives::Initialization;
use super::halting::Halting;
use super::local_syntax::Scopes;
use super::options::LoadOptions;
use super::recording::Recording;
use super::reloading::Displaced;
use super::startup::Startup;
use super::style::Style;
use super::testing::TestUnit;
use super::{Diagnostic, Place, SourceFile};

/// The loader's part of an engine.
#[derive(Default)]
pub struct Loading {
    /// The loads that are under way, outermost first.
    pub(super) open: Vec<Load>,
    /// Where the Rust stack was when the outermost of them began.
    pub(super) stack_base: usize,
    /// Everything that has been loaded or is being loaded.
    pub(super) units: Vec<Unit>,
    pub(super) unit_numbers: FxHashMap<Origin, usize>,
    /// The units that have been unloaded, whose numbers can be used again.
    pub(super) free_units: Vec<usize>,
    /// The sources that the program was translated from, until they are made units.
    pub(super) translated_units: Option<FlatTerm>,
    /// The unit that gave each predicate its first clause.
    pub(super) owners: FxHashMap<Key, usize>,
    /// The replaceable predicates that the host's text has replaced.
    pub(super) displaced: FxHashMap<Key, Displaced>,
    /// The indexes of library folders that have been read, by path.
    pub(super) indexes: FxHashMap<PathBuf, Index>,
    pub(super) is_consulting_index: bool,
    pub(super) scopes: Scopes,
    pub(super) style: Style,
    /// How many temporary modules there are.
    pub(super) temporary_modules: usize,
    /// The libraries that each module has asked for in vain, during translation.
    pub(super) missing_libraries: Vec<(Atom, String)>,
    /// The cargo features of the libraries that have been asked for.
    pub(super) features: BTreeSet<&'static str>,
    /// The libraries whose directives the start-up goals have replayed.
    pub(super) started_libraries: Vec<&'static str>,
    pub(super) startup: Startup,
    /// The file and the line of the running directive.
    pub(super) directive_place: Option<(Arc<str>, u32)>,
    /// Whether no file is loaded again, so that tests run the compiled code.
    pub(super) keeps_loaded_files: bool,
    /// The module of the directive that a translated program is running.
    pub(super) directive_module: Option<Atom>,
    /// How many predicates goal expansion has made for closures.
    pub(super) auxiliary_closures: u64,
    /// Whether a hook has a message about the source, and so gets no other.
    pub(super) is_offering: bool,
    pub halting: Halting,
    /// The exit status that the start-up goals have earned so far.
    pub status: u8,
    /// Present while a load that the host has asked for is under way.
    pub listener: Option<Listener>,
    /// Present while a program is loaded for the translator.
    pub(super) recording: Option<Box<Recording>>,
}

/// What takes the errors of a load, which are then not printed.
#[derive(Clone, Copy)]
pub struct Listener {
    /// It is given an error in the text, with its exception if loading a term has raised one.
    pub text: fn(&mut Context, &Diagnostic, Option<Exception>),
    /// Whether it is also given the warnings, and no hook of the program is asked first.
    pub takes_all: bool,
    /// It is given a goal that has gone wrong.
    pub goal: NoteGoal,
}

/// It is given what a goal is called, its exception unless it has failed, and its file and line.
type NoteGoal = fn(&mut Context, &str, Option<Exception>, Option<&(Arc<str>, u32)>);

impl Part for Loading {
    const SLOT: PartSlot = PartSlot::Shared(1);

    fn initial(_: Dialect) -> Loading {
        Loading::default()
    }

    fn stored_bytes(&self) -> usize {
        self.scopes.operator_count() * ENTRY_BYTES + self.halting.bytes
    }

    /// Shows `visit` the atoms that are held here from one load to the next.
    fn for_each_atom(&self, visit: &mut dyn FnMut(Atom)) {
        let modules = self.units.iter().flat_map(|it| [it.module, it.renaming, Some(it.context)]);
        let modules = modules.flatten().chain(self.scopes.modules());
        let owned = self.owners.keys().flat_map(|(module, functor)| [*module, functor.name()]);
        modules.chain(owned).chain(self.directive_module).for_each(visit);
    }
}

/// Where the text of a unit comes from.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Origin {
    Library(&'static Library),
    /// The canonical path.
    File(PathBuf),
    /// The name of a text from a stream or from the host, and the module that it is loaded into.
    Text(Arc<str>, Atom),
}

/// A file with all that it includes.
#[derive(Clone)]
pub(super) struct Unit {
    pub origin: Origin,
    /// What messages call it.
    pub name: Arc<str>,
    /// The module that it declares.
    pub module: Option<Atom>,
    /// The `op/3` terms among its exports.
    pub operators: Vec<FlatTerm>,
    /// The module that it was loaded from.
    pub context: Atom,
    /// The name that its module was given in place of its own.
    pub renaming: Option<Atom>,
    /// The predicates that it has given clauses.
    pub predicates: Vec<Key>,
    /// When its file had last changed, if this engine has read it.
    pub modified: Option<SystemTime>,
    pub load_count: u32,
    /// Whether it is part of an indexed library, and so not the program's own work.
    pub is_indexed: bool,
}

/// The loading of one unit.
pub(super) struct Load {
    pub unit: usize,
    pub library: Option<&'static Library>,
    /// The module that takes the clauses.
    pub module: Atom,
    /// The unit's file, then those that are being included.
    pub files: Vec<Arc<SourceFile>>,
    /// What is left of each.
    pub rests: Vec<Rest>,
    /// The term that is being loaded.
    pub place: Option<Place>,
    /// Whether a term has been loaded, so that it is too late to declare a module.
    pub has_terms: bool,
    /// Its `:- module`.
    pub header: Option<Place>,
    pub exports_all: bool,
    /// Whether it defines a type or a property, and so sees Ciao's basic types.
    pub defines_types: bool,
    pub options: LoadOptions,
    /// The predicates that are listed in its unit.
    pub listed: FxHashSet<Key>,
    pub conditions: Conditions,
    pub test_units: Vec<TestUnit>,
    pub previous: Option<Key>,
    /// The predicates that it has given clauses, and whether those are known to be scattered.
    pub defined: FxHashMap<Key, bool>,
    /// The goals to run after it.
    pub initializations: Vec<Initialization>,
}

impl Load {
    pub fn new(unit: usize, library: Option<&'static Library>, module: Atom) -> Load {
        Load {
            unit,
            library,
            module,
            files: Vec::new(),
            rests: Vec::new(),
            place: None,
            has_terms: false,
            header: None,
            exports_all: false,
            defines_types: false,
            options: LoadOptions::default(),
            listed: FxHashSet::default(),
            conditions: Conditions::default(),
            test_units: Vec::new(),
            previous: None,
            defined: FxHashMap::default(),
            initializations: Vec::new(),
        }
    }
}

impl Loading {
    /// What a new thread knows of the sources. No load is under way in it.
    pub fn for_another_thread(&self) -> Loading {
        Loading {
            units: self.units.clone(),
            unit_numbers: self.unit_numbers.clone(),
            free_units: self.free_units.clone(),
            translated_units: self.translated_units.clone(),
            owners: self.owners.clone(),
            displaced: self.displaced.clone(),
            scopes: self.scopes.clone(),
            started_libraries: self.started_libraries.clone(),
            ..Loading::default()
        }
    }

    /// The innermost load.
    pub(super) fn open_load(&mut self) -> &mut Load {
        self.open.last_mut().expect("only a load handles source terms")
    }

    /// The module that is being loaded, or `user`.
    pub(super) fn source_module(&self) -> Atom {
        self.scopes.source_module
    }

    /// The units that have not been unloaded, oldest first.
    pub(super) fn loaded_units(&self) -> impl Iterator<Item = usize> {
        (0..self.units.len()).filter(|unit| !self.free_units.contains(unit))
    }

    /// The term that is being loaded, if any is.
    pub fn source_place(&self) -> Option<Place> {
        self.open.last()?.place.clone()
    }

    /// The name of the unit that is being loaded, unless that is a library.
    pub(super) fn source_name(&self) -> Option<Arc<str>> {
        let load = self.open.last().filter(|load| load.library.is_none())?;
        Some(self.units[load.unit].name.clone())
    }

    pub(super) fn is_loading_lent(&self) -> bool {
        self.open.last().is_some_and(|load| load.options.is_lent)
    }

    pub(super) fn is_loading_indexed(&self) -> bool {
        self.open.last().is_some_and(|load| load.options.is_indexed)
    }

    pub(super) fn is_loading_library(&self) -> bool {
        self.open.last().is_some_and(|load| load.library.is_some())
    }

    /// Whether the unit being loaded is a library whose directives have already had their effect.
    pub(super) fn is_started_library(&self) -> bool {
        let loading = &self;
        let library = loading.open.last().and_then(|load| load.library);
        library.is_some_and(|library| loading.started_libraries.contains(&library.name))
    }
}
