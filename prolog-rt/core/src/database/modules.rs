//! Modules: what they declare, and what a name means in each.
//!
//! A name is looked up in the module itself, among its imports, in its *import modules*, among the
//! built-ins, in the library, and last in `system`. The import module is `user` unless the program
//! says otherwise, and a library module has none.
//!
//! A goal that is called in a module is looked up there, so a predicate that is declared with
//! `meta_predicate` needs its arguments qualified by every caller, `user` included. Only built-ins
//! take an unqualified argument to mean `user`.

use std::sync::Arc;

use super::autoload::autoload;
use super::conversion::is_construct;
use super::{Allowance, Database, Definition, Key, Predicate};
use crate::flags::Unknown;
use crate::interface::Builtin;
use crate::library::Library;
use crate::machine::record::record;
use crate::machine::{Event, Exception, Fallible, Machine};
use crate::term::{Atom, Cell, Functor, View, known};

/// Qualifiers beyond this many are left on a term, so that a cyclic one is not stripped for ever.
const MOST_QUALIFIERS: usize = 1 << 22;

/// What is known about a module besides its predicates.
#[derive(Clone)]
pub struct Module {
    pub name: Atom,
    pub is_library: bool,
    pub exports: Vec<Functor>,
    pub class: Class,
    /// The modules that it inherits from, if the program has chosen them.
    imports: Option<Vec<Atom>>,
    /// Its own value of the flag `unknown`.
    unknown: Option<Unknown>,
    /// The predicates of ISO Prolog that it may define.
    pub(super) redefined: Vec<Functor>,
    /// What it may call, if it is [confined](super::confinement).
    pub allowance: Option<Arc<Allowance>>,
}

/// What a module is for. Only a temporary one differs from the others: it can be removed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Class {
    User,
    System,
    Library,
    Debug,
    Test,
    Development,
    Temporary,
}

impl Class {
    pub const NAMES: &[(&str, Class)] = &[
        ("user", Class::User),
        ("system", Class::System),
        ("library", Class::Library),
        ("debug", Class::Debug),
        ("test", Class::Test),
        ("development", Class::Development),
        ("temporary", Class::Temporary),
    ];
}

impl Module {
    pub(super) fn for_each_atom(&self, mut visit: impl FnMut(Atom)) {
        visit(self.name);
        self.exports.iter().chain(&self.redefined).for_each(|it| visit(it.name()));
        self.allowance.iter().for_each(|it| it.for_each_atom(&mut visit));
    }
}

/// What a name means in a module.
#[derive(Clone, Copy)]
pub enum Meaning {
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
    pub(super) fn module_mut(&mut self, name: Atom) -> &mut Module {
        self.note_module(name);
        let position = *self.module_positions.entry(name).or_insert_with(|| {
            self.modules.push(Module {
                name,
                is_library: false,
                exports: Vec::new(),
                class: Class::User,
                imports: None,
                unknown: None,
                redefined: Vec::new(),
                allowance: None,
            });
            self.modules.len() - 1
        });
        &mut self.modules[position]
    }

    pub fn declare_module(&mut self, name: Atom) {
        if self.module(name).is_none() {
            self.module_mut(name);
        }
    }

    pub(super) fn replace_module(&mut self, module: Module) {
        let name = module.name;
        *self.module_mut(name) = module;
    }

    /// Makes a module one of the program's, even if a library has a module of that name.
    pub fn declare_program_module(&mut self, name: Atom) {
        self.module_mut(name);
        if !self.program_modules.contains(&name) {
            self.program_modules.push(name);
        }
    }

    /// Keeps the definitions in `user` from affecting a module.
    pub fn declare_library_module(&mut self, name: Atom) {
        self.module_mut(name).is_library = true;
    }

    pub fn declare_class(&mut self, name: Atom, class: Class) {
        self.module_mut(name).class = class;
    }

    /// Lets a module see the predicates of `imports`, none of which may descend from it.
    pub fn declare_import_modules(&mut self, name: Atom, imports: Vec<Atom>) {
        imports.iter().for_each(|&import| self.declare_module(import));
        self.module_mut(name).imports = Some(imports);
        self.forget_all_targets();
    }

    /// The modules that a module inherits from directly.
    pub fn import_modules(&self, name: Atom) -> &[Atom] {
        match self.module(name).and_then(|module| module.imports.as_deref()) {
            Some(imports) => imports,
            None if name == known::SYSTEM => &[],
            None if name == known::USER || self.is_library(name) => &[known::SYSTEM],
            None => &[known::USER],
        }
    }

    /// A module and then all that it inherits from, depth first, without `system`.
    pub fn lookup_order(&self, name: Atom) -> Vec<Atom> {
        let (mut order, mut pending) = (Vec::new(), vec![name]);
        while let Some(next) = pending.pop() {
            if !order.contains(&next) {
                order.push(next);
                let imports = self.import_modules(next).iter().rev();
                pending.extend(imports.filter(|&&import| import != known::SYSTEM));
            }
        }
        order
    }

    /// Whether a module may define a predicate although ISO does.
    pub fn redefines(&self, module: Atom, functor: Functor) -> bool {
        self.module(module).is_some_and(|module| module.redefined.contains(&functor))
    }

    pub fn forget_exports(&mut self, module: Atom) {
        self.module_mut(module).exports.clear();
    }

    pub(super) fn remove_module(&mut self, name: Atom) {
        self.note_module(name);
        let Some(position) = self.module_positions.remove(&name) else { return };
        self.modules.remove(position);
        self.program_modules.retain(|&module| module != name);
        self.module_positions.values_mut().filter(|it| **it > position).for_each(|it| *it -= 1);
        let mut is_inherited = false;
        for imports in self.modules.iter_mut().filter_map(|module| module.imports.as_mut()) {
            is_inherited |= imports.contains(&name);
            imports.retain(|&import| import != name);
        }
        if is_inherited {
            self.forget_all_targets();
        }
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
    /// Whether `other` is this, or on its chain of imports.
    pub(super) fn leads_to(self, other: Predicate) -> bool {
        self == other
            || matches!(self.definition.get(), Definition::Imported(it) if it.leads_to(other))
    }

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
    pub fn meaning(&mut self, module: Atom, functor: Functor) -> Fallible<Meaning> {
        if self.is_confined(module) {
            return self.confined_meaning(module, functor);
        }
        if let Some(predicate) = self.visible_predicate(module, functor) {
            return Ok(Meaning::Defined(predicate));
        }
        if self.means_nothing(module, functor) {
            return Ok(Meaning::Unknown);
        }
        let origin = self.predicate(module, functor).origin();
        // A library that is yet to be loaded may have its own predicate in place of a built-in.
        let is_replaced = origin.module != module
            && Library::exporting(&self.text(origin.functor.name()), functor.arity())
                .is_some_and(|library| self.library_of_module(origin.module) == Some(library));
        if let Some(builtin) = origin.builtin.filter(|_| !is_replaced) {
            return Ok(Meaning::Builtin(builtin));
        }
        let functor = origin.functor;
        let library = self.pinned(|m| autoload(m, origin.module, functor))?;
        let found = library.map(|library| self.predicate(library, functor).origin());
        let found = found.filter(|found| found.is_defined());
        // Every module sees `system`, which also holds the predicates that the translator makes up.
        let found = found.or_else(|| self.own_predicate(known::SYSTEM, functor));
        let shared = if module == known::SYSTEM { module } else { known::USER };
        let found = if found.is_none() { self.open_hook(shared, functor)? } else { found };
        Ok(found.map_or(Meaning::Unknown, Meaning::Defined))
    }

    /// The predicate that `module` defines, imports or inherits.
    #[inline]
    pub fn visible_predicate(&mut self, module: Atom, functor: Functor) -> Option<Predicate> {
        self.own_predicate(module, functor).or_else(|| self.inherited_predicate(module, functor))
    }

    fn inherited_predicate(&mut self, module: Atom, functor: Functor) -> Option<Predicate> {
        let database = &self.engine.shared.database;
        let found = match (database.import_modules(module), database.import_modules(known::USER)) {
            ([] | [known::SYSTEM], _) => None,
            ([known::USER], [known::SYSTEM]) => self.own_predicate(known::USER, functor),
            _ => {
                let order = database.lookup_order(module);
                order[1..].iter().find_map(|&ancestor| self.own_predicate(ancestor, functor))
            }
        };
        // What a module puts in place of a predicate of ISO Prolog is its own.
        found.filter(|found| !found.is_reserved() && self.library_of_module(module).is_none())
    }

    /// The names that [`Machine::visible_predicate`] looks at, with the imports that it follows.
    pub fn lookup_path(&mut self, module: Atom, functor: Functor) -> Vec<Key> {
        let (mut path, is_library) = (Vec::new(), self.library_of_module(module).is_some());
        for module in self.engine.shared.database.lookup_order(module) {
            let imported = |link: &Predicate| match link.definition.get() {
                Definition::Imported(source) => Some(source),
                _ => None,
            };
            let links = std::iter::successors(Some(self.predicate(module, functor)), imported);
            path.extend(links.map(|link| (link.module, link.functor)));
            if is_library || self.own_predicate(module, functor).is_some() {
                break;
            }
        }
        path
    }

    /// What calling an undefined predicate in `module` does.
    pub fn unknown_action(&self, module: Atom) -> Unknown {
        let database = &self.engine.shared.database;
        let own = |module| match module {
            known::USER => Some(self.engine.thread.flags.unknown),
            _ => database.module(module)?.unknown,
        };
        let inherited = || database.lookup_order(module).into_iter().find_map(own);
        own(module).or_else(inherited).unwrap_or(Unknown::Error)
    }

    pub fn set_unknown_action(&mut self, module: Atom, action: Unknown) {
        match module {
            known::USER => self.engine.thread.flags.unknown = action,
            _ => self.engine.shared.database.module_mut(module).unknown = Some(action),
        }
    }

    /// Lets a module define a predicate that ISO defines, unless that is a control construct.
    pub fn allow_redefinition(&mut self, module: Atom, functor: Functor) -> Fallible<()> {
        let is_control = is_construct(functor)
            || functor.name() == known::CALL && functor.arity() > 0
            || functor == Functor::new(known::TRUE, 0);
        if is_control || self.engine.shared.database.is_library(module) {
            let predicate = self.predicate(module, functor);
            return Err(self.static_procedure_error(predicate));
        }
        if !self.engine.shared.database.redefines(module, functor) {
            self.engine.shared.database.module_mut(module).redefined.push(functor);
        }
        Ok(())
    }

    /// Removes a predicate with its clauses and all that was declared about it.
    pub fn forget_predicate(&mut self, predicate: Predicate) {
        self.abolish_predicate(predicate);
        predicate.meta_arguments.set(0);
        predicate.meta_declaration.take();
        predicate.is_discontiguous.set(false);
        predicate.is_multifile.set(false);
        predicate.attributes.set(0);
    }

    /// Removes a module with its predicates, and what other modules have imported from it.
    pub fn remove_module(&mut self, module: Atom) {
        let is_its = |it: &Predicate| it.module == module || it.origin().module == module;
        let predicates: Vec<Predicate> =
            self.engine.shared.database.listed().filter(is_its).collect();
        if predicates.iter().any(|predicate| predicate.is_tabled.get()) {
            self.clear_tables();
        }
        predicates.into_iter().for_each(|predicate| self.forget_predicate(predicate));
        self.engine.shared.database.remove_module(module);
    }

    /// The predicate that `module` defines or imports.
    #[inline]
    pub fn own_predicate(&mut self, module: Atom, functor: Functor) -> Option<Predicate> {
        self.observe(Event::LookedUp(module, functor));
        Some(self.known_predicate(module, functor)?.origin()).filter(|found| found.is_defined())
    }

    /// Whether a predicate is a built-in that happens to be written in Prolog.
    pub fn is_system_predicate(&self, predicate: Predicate) -> bool {
        predicate.module == known::SYSTEM || self.text(predicate.module).starts_with('$')
    }

    /// Makes `name` in `module` mean `source`, unless the module defines that name itself.
    pub fn declare_import(&mut self, module: Atom, name: Atom, source: Predicate) {
        let alias = self.predicate(module, Functor::new(name, source.arity()));
        let mut link = source;
        while link != alias
            && let Definition::Imported(next) = link.definition.get()
        {
            link = next;
        }
        let is_refused = (alias.is_reserved() || source.is_reserved())
            && !self.engine.shared.database.redefines(link.module, link.functor)
            || self.is_confined(module);
        if link == alias || alias.is_defined() && !self.is_unused_hook(alias) || is_refused {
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
    pub fn declare_meta_predicate(&mut self, module: Atom, head: Cell) -> Fallible<()> {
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

    /// Removes the qualifiers that are atoms. Gives the innermost that counts, and the dereferenced term.
    #[inline(always)]
    pub fn strip_module(&self, mut module: Atom, term: Cell) -> (Atom, Cell) {
        let mut term = term.deref();
        for _ in 0..MOST_QUALIFIERS {
            let Some([qualifier, inner]) = term.args_of(known::COLON) else { break };
            let Some(qualifier) = qualifier.deref().as_atom() else { break };
            (module, term) = (self.inner_module(module, qualifier), inner.deref());
        }
        (module, term)
    }

    /// The module, the plain term and the functor of a head or a goal.
    #[inline]
    pub fn callable_in(&mut self, module: Atom, term: Cell) -> Fallible<(Atom, Cell, Functor)> {
        let (module, term) = self.strip_module(module, term);
        match term.callable_functor() {
            Some(functor) if functor != Functor::new(known::COLON, 2) => {
                Ok((module, term, functor))
            }
            _ => Err(self.not_callable(term)),
        }
    }

    /// The error for a term that has no functor, or whose qualifier is not an atom.
    #[cold]
    pub fn not_callable(&mut self, term: Cell) -> Exception {
        match term.args_of(known::COLON) {
            Some([qualifier, _]) => self.expected("module", qualifier),
            None => self.expected("callable", term),
        }
    }

    /// `Module:Term`.
    #[inline]
    pub fn qualified(&mut self, module: Atom, term: Cell) -> Cell {
        self.new_compound(known::COLON, &[Cell::atom(module), term])
    }

    /// A term with exactly one module: its innermost, or else `module`.
    #[inline]
    pub fn with_one_module(&mut self, module: Atom, term: Cell) -> Cell {
        let (term, (module, plain)) = (term.deref(), self.strip_module(module, term));
        match term.args_of(known::COLON) {
            Some([own, inner]) if (own.deref(), inner.deref()) == (Cell::atom(module), plain) => {
                term
            }
            _ => self.qualified(module, plain),
        }
    }

    /// `Name/Arity`, qualified unless the predicate is in `user` or built in.
    pub fn predicate_indicator(&mut self, predicate: Predicate) -> Cell {
        let indicator = self.indicator(predicate.functor);
        if predicate.module == known::USER || predicate.is_reserved() {
            indicator
        } else {
            self.qualified(predicate.module, indicator)
        }
    }
}
