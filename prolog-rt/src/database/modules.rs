//! Modules: what they declare, and what a name means in each.
//!
//! A name is looked up in the module itself, among its imports, in `user` (never from a library
//! module), among the built-ins, in the library, and last in `system`.
//!
//! A goal that is called in a module is looked up there, so a predicate that is declared with
//! `meta_predicate` needs its arguments qualified by every caller, `user` included. Only built-ins
//! take an unqualified argument to mean `user`.

use super::autoload::autoload;
use super::{Database, Definition, Key, Predicate};
use crate::interface::Builtin;
use crate::machine::record::record;
use crate::machine::{Exception, Fallible, Machine};
use crate::term::{Atom, Cell, Functor, View, known};

/// Qualifiers beyond this many are left on a term, so that a cyclic one is not stripped for ever.
const MOST_QUALIFIERS: usize = 1 << 22;

/// What is known about a module besides its predicates.
pub(crate) struct Module {
    pub name: Atom,
    pub is_library: bool,
    pub exports: Vec<Functor>,
    /// A module whose predicates it sees before those of `user`.
    pub parent: Option<Atom>,
}

/// What a name means in a module.
#[derive(Clone, Copy)]
pub(crate) enum Meaning {
    Builtin(&'static Builtin),
    /// A static or dynamic predicate, in the module that defines it.
    Defined(Predicate),
    Unknown,
}

impl Database {
    /// The modules that have been declared or given a predicate.
    pub fn modules(&self) -> &[Module] {
        &self.modules
    }

    pub fn module(&self, name: Atom) -> Option<&Module> {
        Some(&self.modules[*self.module_positions.get(&name)?])
    }

    /// The module called `name`, which exists from now on.
    fn module_mut(&mut self, name: Atom) -> &mut Module {
        let position = *self.module_positions.entry(name).or_insert_with(|| {
            self.modules.push(Module {
                name,
                is_library: false,
                exports: Vec::new(),
                parent: None,
            });
            self.modules.len() - 1
        });
        &mut self.modules[position]
    }

    pub fn declare_module(&mut self, name: Atom) {
        self.module_mut(name);
    }

    /// Makes a module one of the program's, even if a library has a module of that name.
    pub fn declare_program_module(&mut self, name: Atom) {
        self.declare_module(name);
        if !self.program_modules.contains(&name) {
            self.program_modules.push(name);
        }
    }

    /// Keeps the definitions in `user` from affecting a module.
    pub fn declare_library_module(&mut self, name: Atom) {
        self.module_mut(name).is_library = true;
    }

    /// Lets a module see the predicates of `parent`, which must not descend from it.
    pub fn declare_parent(&mut self, name: Atom, parent: Atom) {
        self.module_mut(parent);
        self.module_mut(name).parent = Some(parent).filter(|&parent| parent != known::USER);
        self.forget_all_targets();
    }

    /// A module and then its ancestors, without the `user` that all of them see.
    pub fn lineage(&self, name: Atom) -> impl Iterator<Item = Atom> {
        std::iter::successors(Some(name), |&name| self.module(name)?.parent)
    }

    pub fn is_library(&self, name: Atom) -> bool {
        name == known::SYSTEM || self.module(name).is_some_and(|module| module.is_library)
    }

    pub fn declare_export(&mut self, module: Atom, functor: Functor) {
        let exports = &mut self.module_mut(module).exports;
        if !exports.contains(&functor) {
            exports.push(functor);
        }
    }
}

impl Predicate {
    /// The end of its chain of imports, which may not be defined yet.
    pub fn origin(self) -> Predicate {
        let mut predicate = self;
        while let Definition::Imported(source) = predicate.definition.get() {
            predicate = source;
        }
        predicate
    }
}

impl Machine {
    /// What `functor` means in `module`. This may load a library, which overwrites the registers.
    pub(crate) fn meaning(&mut self, module: Atom, functor: Functor) -> Fallible<Meaning> {
        if let Some(predicate) = self.visible_predicate(module, functor) {
            return Ok(Meaning::Defined(predicate));
        }
        if self.means_nothing(module, functor) {
            return Ok(Meaning::Unknown);
        }
        let origin = self.predicate(module, functor).origin();
        if let Some(builtin) = origin.builtin {
            return Ok(Meaning::Builtin(builtin));
        }
        let functor = origin.functor;
        let library = self.pinned(|m| autoload(m, origin.module, functor))?;
        let found = library.map(|library| self.predicate(library, functor).origin());
        let found = found.filter(|found| found.is_defined());
        // Every module sees `system`, which also holds the predicates that the translator makes up.
        let found = found.or_else(|| self.own_predicate(known::SYSTEM, functor));
        Ok(found.map_or(Meaning::Unknown, Meaning::Defined))
    }

    /// The predicate that `module` defines, imports or sees in `user`.
    #[inline]
    pub(crate) fn visible_predicate(
        &mut self,
        module: Atom,
        functor: Functor,
    ) -> Option<Predicate> {
        self.own_predicate(module, functor)
            .or_else(|| self.visible_predicate(self.inherited_module(module)?, functor))
    }

    /// The module in which a name is looked up next.
    fn inherited_module(&self, module: Atom) -> Option<Atom> {
        let inherits = module != known::USER
            && !self.engine.shared.database.is_library(module)
            && self.library_of_module(module).is_none();
        inherits.then(|| self.engine.shared.database.lineage(module).nth(1).unwrap_or(known::USER))
    }

    /// The names that [`Machine::visible_predicate`] looks at, with the imports that it follows.
    pub(crate) fn lookup_path(&mut self, mut module: Atom, functor: Functor) -> Vec<Key> {
        let mut path = Vec::new();
        loop {
            let imported = |link: &Predicate| match link.definition.get() {
                Definition::Imported(source) => Some(source),
                _ => None,
            };
            let links = std::iter::successors(Some(self.predicate(module, functor)), imported);
            path.extend(links.map(|link| (link.module, link.functor)));
            match (self.own_predicate(module, functor), self.inherited_module(module)) {
                (None, Some(next)) => module = next,
                _ => return path,
            }
        }
    }

    /// The predicate that `module` defines or imports.
    #[inline]
    pub(crate) fn own_predicate(&mut self, module: Atom, functor: Functor) -> Option<Predicate> {
        Some(self.known_predicate(module, functor)?.origin()).filter(|found| found.is_defined())
    }

    /// Whether a predicate is a built-in that happens to be written in Prolog.
    pub(crate) fn is_system_predicate(&self, predicate: Predicate) -> bool {
        predicate.module == known::SYSTEM || self.text(predicate.module).starts_with('$')
    }

    /// Makes `name` in `module` mean `source`, unless the module defines that name itself.
    pub(crate) fn declare_import(&mut self, module: Atom, name: Atom, source: Predicate) {
        let alias = self.predicate(module, Functor::new(name, source.arity()));
        let mut link = source;
        while link != alias
            && let Definition::Imported(next) = link.definition.get()
        {
            link = next;
        }
        if link == alias || alias.is_defined() || alias.is_reserved() || source.is_reserved() {
            return;
        }
        if alias.functor != source.functor {
            link.is_renamed.set(true);
            source.is_renamed.set(true);
        }
        alias.definition.set(Definition::Imported(source));
        self.engine.shared.database.forget_targets(alias);
    }

    /// Takes in one head of a `meta_predicate` declaration.
    pub(crate) fn declare_meta_predicate(&mut self, module: Atom, head: Cell) -> Fallible<()> {
        let (module, head, functor) = self.callable_in(module, head)?;
        let mut positions = 0;
        for (index, argument) in head.arguments().iter().enumerate() {
            let is_sensitive = match argument.view() {
                View::Small(0..=9) => true,
                View::Atom(atom) => matches!(&*self.text(atom), ":" | "^" | "//"),
                View::Var(_) => return Err(self.instantiation_error()),
                _ => return Err(self.domain_error("meta_argument_specifier", *argument)),
            };
            if is_sensitive && index >= u64::BITS as usize {
                return Err(self.representation_error("meta_argument_position"));
            }
            positions |= u64::from(is_sensitive).unbounded_shl(index as u32);
        }
        let predicate = self.predicate(module, functor);
        self.note_meta_arguments(predicate, positions);
        predicate.meta_arguments.set(positions);
        predicate.meta_declaration.replace(Some(record(self, head)?));
        self.engine.shared.database.forget_targets(predicate);
        Ok(())
    }

    /// Removes the qualifiers that are atoms. Gives the innermost and the dereferenced term.
    #[inline(always)]
    pub(crate) fn strip_module(mut module: Atom, term: Cell) -> (Atom, Cell) {
        let mut term = term.deref();
        for _ in 0..MOST_QUALIFIERS {
            let Some([qualifier, inner]) = term.args_of(known::COLON) else { break };
            let Some(qualifier) = qualifier.deref().as_atom() else { break };
            (module, term) = (qualifier, inner.deref());
        }
        (module, term)
    }

    /// The module, the plain term and the functor of a head or a goal.
    #[inline]
    pub(crate) fn callable_in(
        &mut self,
        module: Atom,
        term: Cell,
    ) -> Fallible<(Atom, Cell, Functor)> {
        let (module, term) = Machine::strip_module(module, term);
        match term.callable_functor() {
            Some(functor) if functor != Functor::new(known::COLON, 2) => {
                Ok((module, term, functor))
            }
            _ => Err(self.not_callable(term)),
        }
    }

    /// The error for a term that has no functor, or whose qualifier is not an atom.
    #[cold]
    pub(crate) fn not_callable(&mut self, term: Cell) -> Exception {
        match term.args_of(known::COLON) {
            Some([qualifier, _]) => self.expected("module", qualifier),
            None => self.expected("callable", term),
        }
    }

    /// `Module:Term`.
    #[inline]
    pub(crate) fn qualified(&mut self, module: Atom, term: Cell) -> Cell {
        self.new_compound(known::COLON, &[Cell::atom(module), term])
    }

    /// `Name/Arity`, qualified unless the predicate is in `user` or built in.
    pub(crate) fn predicate_indicator(&mut self, predicate: Predicate) -> Cell {
        let indicator = self.indicator(predicate.functor);
        if predicate.module == known::USER || predicate.is_reserved() {
            indicator
        } else {
            self.qualified(predicate.module, indicator)
        }
    }
}
