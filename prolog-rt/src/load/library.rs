//! The library that is written in Prolog: its embedded files, and loading them on demand.

use crate::machine::{Fallible, Machine};
use crate::term::{Atom, Functor};

/// One file of `library/`.
pub struct Library {
    /// Its path without the extension, as in `library(dcg/basics)`.
    pub name: &'static str,
    /// The module that it declares.
    pub module: &'static str,
}

/// A predicate that autoloads. It holds no address, so the table needs no relocation.
struct Export {
    /// Its name's range in `EXPORT_NAMES`.
    name: (u16, u16),
    arity: u16,
    library: u16,
}

impl Export {
    fn key(&self) -> (&'static str, usize) {
        (&EXPORT_NAMES[self.name.0.into()..self.name.1.into()], self.arity.into())
    }
}

// `LIBRARIES` and their `SOURCES`, and the sorted `EXPORTS` with their `EXPORT_NAMES`.
include!(concat!(env!("OUT_DIR"), "/library.rs"));

/// Libraries of SWI-Prolog and other systems whose predicates are always there.
const BUILT_IN: &str = "apply_macros arithmetic assertions between dcgs dialect \
    dialect/sicstus/block doc_latex format freeze iso_ext operators pldoc prolog_stack system \
    tabling";

/// The predicates of ISO Prolog that the library defines.
const STANDARD: [(&str, usize); 5] =
    [("atom_concat", 3), ("bagof", 3), ("setof", 3), ("stream_property", 2), ("sub_atom", 5)];

impl PartialEq for Library {
    fn eq(&self, other: &Library) -> bool {
        self.name == other.name
    }
}

impl Eq for Library {}

impl Library {
    /// Every file.
    pub fn all() -> &'static [Library] {
        LIBRARIES
    }

    /// Its text.
    pub fn source(&self) -> &'static str {
        let mut sources = LIBRARIES.iter().zip(SOURCES);
        sources.find(|(library, _)| *library == self).map_or("", |(_, source)| source)
    }

    /// The file of `library(name)`.
    pub fn named(name: &str) -> Option<&'static Library> {
        LIBRARIES.iter().find(|library| library.name == name)
    }

    /// Whether `library(name)` is accepted although it has no file.
    pub fn is_built_in(name: &str) -> bool {
        BUILT_IN.split(' ').any(|built_in| built_in == name)
    }

    /// The library that autoloading takes a predicate from.
    pub fn exporting(name: &str, arity: usize) -> Option<&'static Library> {
        let position = EXPORTS.binary_search_by(|export| export.key().cmp(&(name, arity))).ok()?;
        Some(&LIBRARIES[usize::from(EXPORTS[position].library)])
    }

    /// The name and the arity of every predicate that autoloads.
    pub fn exports() -> impl Iterator<Item = (&'static str, usize)> {
        EXPORTS.iter().map(Export::key)
    }
}

/// What a library's module is called instead if the program has a module of its name.
const DISPLACED: &str = "library ";

impl Machine {
    /// The module of a library.
    pub(super) fn library_module(&mut self, library: &Library) -> Atom {
        let module = self.intern(library.module);
        if self.engine.loading.program_modules.contains(&module) {
            self.intern(&format!("{DISPLACED}{}", library.module))
        } else {
            module
        }
    }

    /// The library whose module this is, loaded or not.
    pub(crate) fn library_of_module(&self, module: Atom) -> Option<&'static Library> {
        if self.engine.loading.program_modules.contains(&module) {
            return None;
        }
        let name = self.text(module);
        let name = name.strip_prefix(DISPLACED).unwrap_or(&name);
        LIBRARIES.iter().find(|library| library.module == name)
    }

    /// Whether ISO defines a predicate that is written in the library, so that a program cannot.
    pub(crate) fn is_standard_in_library(&self, functor: Functor) -> bool {
        STANDARD.contains(&(&*self.text(functor.name()), functor.arity()))
    }

    /// Loads a library unless the program's image has what is wanted of it. Returns its module.
    fn load_library_for(&mut self, library: &'static Library, functor: Functor) -> Fallible<Atom> {
        let module = self.library_module(library);
        let wanted = self.known_predicate(module, functor);
        if !wanted.is_some_and(|predicate| predicate.is_defined())
            && let Some(world) = self.support().open_world
        {
            (world.load_library)(self, library)?;
        }
        Ok(module)
    }
}

/// The library module that has a predicate which `module` lacks, loaded if need be.
///
/// If `module` is itself a library's, the predicate may be one that it does not export.
pub(crate) fn autoload(m: &mut Machine, module: Atom, functor: Functor) -> Fallible<Option<Atom>> {
    if let Some(library) = m.library_of_module(module) {
        m.load_library_for(library, functor)?;
        if m.own_predicate(module, functor).is_some() {
            return Ok(Some(module));
        }
    }
    let library = Library::exporting(&m.text(functor.name()), functor.arity());
    library.map(|library| m.load_library_for(library, functor)).transpose()
}
