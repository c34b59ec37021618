//! Finding the library that has a predicate, and having it loaded.

use crate::library::Library;
use crate::machine::{Fallible, Machine};
use crate::term::{Atom, Functor};

/// What a library's module is called instead if the program has a module of its name.
const DISPLACED: &str = "library ";

/// The predicates of ISO Prolog that the library defines.
const STANDARD: [(&str, usize); 5] =
    [("atom_concat", 3), ("bagof", 3), ("setof", 3), ("stream_property", 2), ("sub_atom", 5)];

impl Machine {
    /// The module of a library.
    pub fn library_module(&mut self, library: &Library) -> Atom {
        let module = self.intern(library.module);
        if self.engine.shared.database.program_modules.contains(&module) {
            self.intern(&format!("{DISPLACED}{}", library.module))
        } else {
            module
        }
    }

    /// The library whose module this is, loaded or not.
    pub fn library_of_module(&self, module: Atom) -> Option<&'static Library> {
        if self.engine.shared.database.program_modules.contains(&module) {
            return None;
        }
        let name = self.text(module);
        let name = name.strip_prefix(DISPLACED).unwrap_or(&name);
        Library::all().iter().find(|library| library.module == name)
    }

    /// Whether ISO defines a predicate that is written in the library, so that a program cannot.
    pub fn is_standard_in_library(&self, functor: Functor) -> bool {
        STANDARD.contains(&(&*self.text(functor.name()), functor.arity()))
    }

    /// A library stays loaded, so no transaction may undo what its directives do.
    pub fn outside_transactions<T>(&mut self, load: impl FnOnce(&mut Machine) -> T) -> T {
        let transactions = std::mem::take(&mut self.engine.shared.database.transactions);
        let loaded = load(self);
        self.engine.shared.database.transactions = transactions;
        loaded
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
pub(super) fn autoload(m: &mut Machine, module: Atom, functor: Functor) -> Fallible<Option<Atom>> {
    if let Some(library) = m.library_of_module(module) {
        m.load_library_for(library, functor)?;
        if m.own_predicate(module, functor).is_some() {
            return Ok(Some(module));
        }
    }
    let (name, is_strict) = (m.text(functor.name()), m.engine.program.dialect().is_strict());
    // An ISO program that calls `undefined/0` expects an error.
    let library =
        Library::exporting(&name, functor.arity()).filter(|_| !is_strict || &*name != "undefined");
    library.map(|library| m.load_library_for(library, functor)).transpose()
}
