//! Modules, predicates and their clauses.
//!
//! A clause records the generations of its birth and death, and a call sees the clauses that were
//! alive when it started: the logical update view. A `transaction` makes generations
//! that can be undone. What is erased waits as `garbage` until no call is in it.
//! Threads can share the clauses.

mod assumptions;
mod attributes;
mod autoload;
mod chain;
mod checkpoint;
mod clause;
mod code;
mod confinement;
pub(crate) mod conversion;
mod cursor;
mod declaration;
mod division;
mod garbage;
mod guards;
mod hooks;
mod image;
mod index;
mod indicators;
mod keys;
mod ledger;
mod locations;
mod modules;
mod observed;
mod predicate;
mod rules;
mod sharing;
mod store;
pub(in crate::core) mod switch;
#[cfg(test)]
mod tests;
mod transaction;
mod update;
mod wakeups;
mod watched;
mod wrappers;
mod written;

use std::ptr::NonNull;
use std::sync::Arc;

use rustc_hash::FxHashMap;

pub(crate) use clause::{Clause, ClauseRef};
pub(in crate::core) use code::{Address, Assembly, Code, CodeWord};
pub use confinement::{Allowance, confined_name};
pub(in crate::core) use cursor::Cursor;
use garbage::collect_garbage;
pub(crate) use garbage::collect_garbage_at_interrupt;
pub use hooks::EXPANSION_HOOKS;
pub(in crate::core) use keys::{MISSING, Place, Reach};
pub use locations::Location;
pub(crate) use modules::Module;
pub use modules::{Class, Meaning};
pub use predicate::Predicate;
pub(crate) use predicate::{Definition, Target};
pub use rules::{BUILTINS as RULES, head_and_guard};
pub use sharing::Standby;
pub use sharing::{Follower, Mail};
use store::ClauseStore;
use switch::Switch;
pub use transaction::Change;
pub use update::Addition;
pub(crate) use wakeups::{EarlyBindings, may_have_attvar, may_meet};
pub(crate) use watched::CallPart;
pub use wrappers::{BUILTINS as WRAPPERS, Role};
pub use written::Written;

use crate::flags::Unknown;
use crate::library::Library;
use crate::limits;
use crate::machine::record::Record;
use crate::machine::{Context, Exception, Fallible, Machine};
use crate::term::{Atom, Cell, Functor, known};

/// A predicate: its module and its functor.
pub type Key = (Atom, Functor);

/// What tells the keys of `flag/3` apart: an atom, a small integer or the functor of a compound term.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct FlagKey(Cell);

impl FlagKey {
    pub fn of(key: Cell) -> Option<FlagKey> {
        let key = key.deref();
        let functor = key.as_compound().map(|compound| compound.functor().word());
        functor.or((key.is_atom() || key.is_small()).then_some(key)).map(FlagKey)
    }

    /// The most general term that is this key.
    pub fn to_term(self, m: &mut Context) -> Fallible<Cell> {
        let Some(functor) = self.0.as_functor_word() else { return Ok(self.0) };
        m.reserve(functor.arity()).map(|()| m.new_skeleton(functor))
    }
}

/// So many predicates of one name are compared before a hash table is asked.
const SCANNED_NAMESAKES: usize = 4;

/// The predicates of one engine.
#[derive(Default)]
pub struct Database {
    /// Every predicate that has been named, oldest first. The database owns them.
    predicates: Vec<Predicate>,
    /// Every store that it has made for one of them alone.
    stores: Vec<Arc<ClauseStore>>,
    /// By atom index, the first of the predicates with that name.
    by_name: Vec<Option<Predicate>>,
    /// The predicates that are too far down a chain of namesakes to be found there.
    overflow: FxHashMap<Key, Predicate>,
    /// By index in the program, the predicates that compiled code has called.
    linked: Vec<Option<Predicate>>,
    modules: Vec<Module>,
    /// The position of each module, by name.
    module_positions: FxHashMap<Atom, usize>,
    /// The modules that the program's files declare.
    pub program_modules: Vec<Atom>,
    /// Whether any module has ever been [confined](confinement).
    has_confined_modules: bool,
    /// In a worker of the host's, it moves on with each shared change. That ends the tables which
    /// follow no predicate, so that no answer depends on which worker gives it.
    pub(crate) table_epoch: u32,
    /// The number of changes that it has seen. Private stores go by it.
    pub generation: u64,
    /// The generation that its calls see in shared stores.
    view: u64,
    member: Option<Box<sharing::Member>>,
    /// That of the private stores.
    ledger: ledger::Ledger,
    /// About what the entries of predicates and the flags take.
    bytes: usize,
    /// Those that incremental tables follow.
    watched: Vec<Predicate>,
    stamps: watched::Stamps,
    pub locations: locations::Locations,
    pub transactions: transaction::Transactions,
    /// Whether calls are routed through the code that counts their depth.
    pub counts_depth: bool,
    /// While a profile is recorded, it is told of each call of clauses, with the arguments.
    pub call_observer: Option<CallObserver>,
    /// The values of `flag/3`.
    pub flags: FxHashMap<FlagKey, Record>,
}

// SAFETY: its pointers and counted references are shared only with the machines of its engine,
// which change threads together with it.
unsafe impl Send for Database {}

impl Database {
    /// The predicates called `name`, in any module and of any arity.
    #[inline(always)]
    pub fn named(&self, name: Atom) -> impl Iterator<Item = Predicate> + use<> {
        let first = self.by_name.get(name.index() as usize).copied().flatten();
        std::iter::successors(first, |predicate| predicate.namesake.get())
    }

    #[inline(always)]
    pub fn find(&self, module: Atom, functor: Functor) -> Option<Predicate> {
        let mut newest = self.named(functor.name());
        for _ in 0..SCANNED_NAMESAKES {
            let found = newest.next()?;
            if found.functor == functor && found.module == module {
                return Some(found);
            }
        }
        self.find_in_overflow((module, functor))
    }

    #[inline(never)]
    fn find_in_overflow(&self, key: Key) -> Option<Predicate> {
        self.overflow.get(&key).copied()
    }

    /// Every predicate that can be called by name, oldest first.
    pub fn listed(&self) -> impl Iterator<Item = Predicate> {
        let is_listed = |one: &Predicate| self.find(one.module, one.functor) == Some(*one);
        self.predicates.iter().copied().filter(is_listed)
    }

    #[cold]
    fn set_store(&mut self, predicate: Predicate, store: Arc<ClauseStore>) {
        predicate.store.set(NonNull::from(&*store));
        self.bytes += 2 * size_of::<ClauseStore>();
        self.stores.push(store);
    }

    /// Makes every call look its predicate up again.
    pub fn forget_all_targets(&self) {
        self.predicates.iter().for_each(|predicate| predicate.forget_target());
    }

    /// How many names have been called or defined.
    pub fn predicate_count(&self) -> usize {
        self.predicates.len()
    }

    /// Makes the next call of a name in a module look it up again.
    pub fn forget_target_of(&self, (module, functor): Key) {
        self.find(module, functor).inspect(|predicate| predicate.forget_target());
    }

    /// Makes the calls that a change to `changed` may concern look their predicate up again.
    fn forget_targets(&mut self, changed: Predicate) {
        self.note_declaration(changed);
        if changed.is_renamed.get() {
            return self.forget_all_targets();
        }
        self.named(changed.functor.name()).for_each(|one| one.forget_target());
    }

    /// About what its clauses, entries and flags take.
    #[inline]
    pub fn stored_bytes(&self) -> usize {
        self.bytes + self.ledger.bytes + self.member.as_ref().map_or(0, |it| it.shared_bytes())
    }

    /// Puts a value of `flag/3` under a key, and tells whether the key is new.
    pub fn store_flag(&mut self, key: FlagKey, value: Record) -> bool {
        let is_new = self.flags.insert(key, value).is_none();
        self.bytes += usize::from(is_new) * 2 * size_of::<(Cell, Record)>();
        is_new
    }

    /// Shows `visit` every atom that the database holds, some more than once.
    pub fn for_each_atom(&self, mut visit: impl FnMut(Atom)) {
        self.program_modules.iter().copied().for_each(&mut visit);
        self.modules.iter().for_each(|module| module.for_each_atom(&mut visit));
        for predicate in &self.predicates {
            visit(predicate.module);
            visit(predicate.functor.name());
            predicate.for_each_wrapper_atom(&mut visit);
            predicate.meta_declaration.borrow().iter().for_each(|it| it.for_each_atom(&mut visit));
        }
        for store in self.stores.iter().filter(|store| !store.is_shared()) {
            store.linked().for_each(|clause| clause.for_each_atom(&mut visit));
        }
        self.ledger.garbage.for_each_atom(&mut visit);
        self.locations.for_each_atom(&mut visit);
        for (FlagKey(key), value) in &self.flags {
            key.as_atom().or(key.as_functor_word().map(Functor::name)).map(&mut visit);
            value.for_each_atom(&mut visit);
        }
    }
}

impl Drop for Database {
    fn drop(&mut self) {
        if self.is_member() {
            self.leave();
        }
        // SAFETY: each predicate is in the list once, and nothing runs after the engine is gone.
        self.predicates.drain(..).for_each(|predicate| unsafe { predicate.free() });
    }
}

impl Machine {
    /// The name `functor` as `module` sees it, whether or not it means anything yet.
    #[inline(always)]
    pub fn predicate(&mut self, module: Atom, functor: Functor) -> Predicate {
        match self.engine.shared.database.find(module, functor) {
            Some(predicate) => predicate,
            None => self.name_predicate(module, functor),
        }
    }

    /// [`Machine::predicate`] for a goal that is about to be called.
    ///
    /// Entries last as long as the engine, so a name that is made up and called gets its error
    /// without one.
    #[inline(always)]
    pub(crate) fn called_predicate(
        &mut self,
        module: Atom,
        functor: Functor,
    ) -> Fallible<Predicate> {
        match self.engine.shared.database.find(module, functor) {
            Some(predicate) => Ok(predicate),
            None => self.name_called_predicate(module, functor),
        }
    }

    #[cold]
    #[inline(never)]
    fn name_called_predicate(&mut self, module: Atom, functor: Functor) -> Fallible<Predicate> {
        if self.means_nothing(module, functor)
            && self.unknown_action(module) == Unknown::Error
            && (self.exception_hook().is_none() && !self.has_search_paths()
                || self.is_confined(module))
        {
            return Err(self.unknown_procedure_error(module, functor));
        }
        // Only new names can make entries without end. Others must work when storage is full.
        let is_made = |atom: Atom| atom.index() >= self.engine.program.atoms.count();
        let is_new_module = is_made(module) && self.engine.shared.database.module(module).is_none();
        if is_new_module && self.library_of_module(module).is_none()
            || self.means_nothing(module, functor)
        {
            limits::check_storage(self)?;
        }
        Ok(self.name_predicate(module, functor))
    }

    /// Whether it is plain that a name has no meaning. False settles nothing.
    pub(crate) fn means_nothing(&self, module: Atom, functor: Functor) -> bool {
        let (name, arity) = (self.text(functor.name()), functor.arity());
        functor.name().index() >= self.engine.program.atoms.count()
            && self.engine.shared.database.named(functor.name()).next().is_none()
            && self.support().builtin(&name, arity).is_none()
            && Library::exporting(&name, arity).is_none()
            && self.library_of_module(module).is_none()
            && !self.is_expansion_hook(functor)
            && !self.is_predeclared(module, functor)
    }

    /// The error for calling a predicate that does not exist.
    pub fn unknown_procedure_error(&mut self, module: Atom, functor: Functor) -> Exception {
        let plain = self.indicator(functor);
        let indicator = if module == known::USER { plain } else { self.qualified(module, plain) };
        let procedure = self.atom("procedure");
        let formal = self.new_named("existence_error", &[procedure, indicator]);
        Exception(self.new_compound(known::ERROR, &[formal, indicator]))
    }

    /// [`Machine::predicate`], unless that would make an entry that means nothing.
    pub(crate) fn known_predicate(&mut self, module: Atom, functor: Functor) -> Option<Predicate> {
        self.engine.shared.database.find(module, functor).or_else(|| {
            let exists = self.is_predeclared(module, functor)
                || self.engine.program.find_predicate(module, functor).is_some();
            exists.then(|| self.name_predicate(module, functor))
        })
    }

    #[cold]
    #[inline(never)]
    fn name_predicate(&mut self, module: Atom, functor: Functor) -> Predicate {
        let predicate = self.new_predicate(module, functor);
        let database = &mut self.engine.shared.database;
        database.predicates.push(predicate);
        database.bytes += 2 * size_of_val(&*predicate);
        let index = functor.name().index() as usize;
        if database.by_name.len() <= index {
            database.by_name.resize(index + 1, None);
        }
        predicate.namesake.set(database.by_name[index].replace(predicate));
        if let Some(older) = database.named(functor.name()).nth(SCANNED_NAMESAKES) {
            database.overflow.insert((older.module, older.functor), older);
        }
        predicate
    }

    fn new_predicate(&self, module: Atom, functor: Functor) -> Predicate {
        let builtin = self.support().builtin(&self.text(functor.name()), functor.arity());
        let image = self.engine.program.find_predicate(module, functor);
        let predicate = Predicate::new(module, functor, builtin, image);
        if self.is_predeclared(module, functor) {
            predicate.definition.set(Definition::Dynamic);
            predicate.is_multifile.set(true);
        }
        predicate
    }
}

/// What is told of a call, with its arguments.
pub(crate) type CallObserver = fn(&mut Context, Predicate, &[Cell]);
