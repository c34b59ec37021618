//! What has been declared about predicates and modules, as it passes between members.
//!
//! A member declares in its own entries, and notes which. With its next change, or when its queries
//! have ended, it exports those to the catalog. The others import them as they catch up. The last
//! export of a name counts.

use std::ptr::NonNull;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::lock;
use crate::database::declaration::Declaration;
use crate::database::{ClauseStore, Database, Key, Module, Predicate};
use crate::machine::Machine;
use crate::program::Premise;
use crate::term::Atom;

/// Each part comes with the generation that has published it.
#[derive(Default)]
pub(super) struct Catalog {
    /// The shared stores, by number.
    pub stores: Vec<Arc<ClauseStore>>,
    predicates: Latest<Key, (Declaration, Option<Arc<ClauseStore>>)>,
    modules: Latest<Atom, ModuleNews>,
    broken: Latest<Premise, Premise>,
    /// All that it has ever named. A member may import them while a search is under way.
    atoms: FxHashSet<Atom>,
}

/// The last value of each key, in the order in which the keys first came.
struct Latest<K, V> {
    positions: FxHashMap<K, usize>,
    values: Vec<(u64, V)>,
}

/// Some of the catalog.
#[derive(Default)]
pub(super) struct News {
    pub predicates: Vec<(Declaration, Option<Arc<ClauseStore>>)>,
    pub modules: Vec<ModuleNews>,
    pub broken: Vec<Premise>,
}

#[derive(Clone)]
pub(super) struct ModuleNews {
    name: Atom,
    /// `None` if it has been removed.
    module: Option<Module>,
    is_of_program: bool,
}

/// What a member has declared since it last published.
#[derive(Default)]
pub(super) struct Unpublished {
    predicates: Vec<Predicate>,
    modules: Vec<Atom>,
    /// They go with the next publication, and cause none.
    broken: Vec<Premise>,
}

impl<K, V> Default for Latest<K, V> {
    fn default() -> Self {
        Latest { positions: FxHashMap::default(), values: Vec::new() }
    }
}

impl<K: std::hash::Hash + Eq, V: Clone> Latest<K, V> {
    fn set(&mut self, key: K, generation: u64, value: V) {
        let position = *self.positions.entry(key).or_insert(self.values.len());
        match self.values.get_mut(position) {
            Some(earlier) => *earlier = (generation, value),
            None => self.values.push((generation, value)),
        }
    }

    fn since(&self, generation: u64) -> Vec<V> {
        self.values.iter().filter(|it| it.0 > generation).map(|it| it.1.clone()).collect()
    }
}

impl Catalog {
    pub fn add(&mut self, news: News, generation: u64) {
        let mut keep = |atom| _ = self.atoms.insert(atom);
        for predicate in news.predicates {
            predicate.0.for_each_atom(&mut keep);
            self.predicates.set(predicate.0.key, generation, predicate);
        }
        for module in news.modules {
            keep(module.name);
            module.module.iter().for_each(|it| it.for_each_atom(&mut keep));
            self.modules.set(module.name, generation, module);
        }
        news.broken.into_iter().for_each(|premise| self.broken.set(premise, generation, premise));
    }

    pub fn since(&self, generation: u64) -> News {
        News {
            predicates: self.predicates.since(generation),
            modules: self.modules.since(generation),
            broken: self.broken.since(generation),
        }
    }

    /// Shows `visit` its atoms and those of the stores. The caller has the books.
    pub fn for_each_atom(&self, visit: &mut dyn FnMut(Atom)) {
        self.atoms.iter().copied().for_each(&mut *visit);
        for store in &self.stores {
            [store.module, store.functor.name()].into_iter().for_each(&mut *visit);
            store.linked().for_each(|clause| clause.for_each_atom(&mut *visit));
        }
    }
}

impl Unpublished {
    pub fn is_empty(&self) -> bool {
        self.predicates.is_empty() && self.modules.is_empty()
    }
}

fn note<T: PartialEq>(list: &mut Vec<T>, item: T) {
    if list.last() != Some(&item) {
        list.push(item);
    }
}

impl Database {
    /// Has other threads told of what is being declared about a predicate.
    #[inline]
    pub(in crate::core::database) fn note_declaration(&mut self, predicate: Predicate) {
        if let Some(member) = &mut self.member {
            note(&mut member.unpublished.predicates, predicate);
        }
    }

    pub(in crate::core::database) fn note_module(&mut self, name: Atom) {
        if let Some(member) = &mut self.member {
            note(&mut member.unpublished.modules, name);
        }
    }

    pub(in crate::core::database) fn note_broken(&mut self, premise: Premise) {
        if let Some(member) = &mut self.member
            && !member.unpublished.broken.contains(&premise)
        {
            member.unpublished.broken.push(premise);
        }
    }

    /// Forgets what is private among its unpublished declarations, and tells whether any are left.
    pub(super) fn has_declarations_to_publish(&mut self) -> bool {
        if self.member().unpublished.is_empty() {
            return false;
        }
        let mut unpublished = std::mem::take(&mut self.member().unpublished);
        unpublished.predicates.retain(|&predicate| !self.is_private_to_library(predicate));
        unpublished.modules.retain(|&module| !self.is_library(module));
        self.member().unpublished = unpublished;
        !self.member().unpublished.is_empty()
    }

    /// What the writer has to add to the catalog, if anything.
    pub(super) fn export(&mut self) -> Option<News> {
        if !self.has_declarations_to_publish() && self.member().unpublished.broken.is_empty() {
            return None;
        }
        let Unpublished { predicates, modules, broken } =
            std::mem::take(&mut self.member().unpublished);
        // One that has left the image has its clauses in a private store.
        predicates.iter().filter(|it| it.has_store()).for_each(|&it| self.prepare_store(it));
        self.member().unpublished = Unpublished::default();
        Some(News { broken, ..self.describe(&predicates, &modules) })
    }

    pub(super) fn describe(&self, predicates: &[Predicate], modules: &[Atom]) -> News {
        let catalog = self.member.as_ref().map(|member| lock(&member.shared.catalog));
        let store = |it: Predicate| Some(catalog.as_ref()?.stores[it.clauses().number()?].clone());
        let module = |&name: &Atom| {
            let is_of_program = self.program_modules.contains(&name);
            ModuleNews { name, module: self.module(name).cloned(), is_of_program }
        };
        News {
            predicates: predicates.iter().map(|&it| (Declaration::of(it), store(it))).collect(),
            modules: modules.iter().map(module).collect(),
            broken: Vec::new(),
        }
    }

    /// Gives a predicate a shared store, with copies of any private clauses. This is the writer.
    #[inline(never)]
    pub(super) fn share_store(&mut self, predicate: Predicate) {
        if predicate.clauses().is_shared() {
            return;
        }
        let (clauses, store) = (self.clauses(predicate), Arc::new(ClauseStore::of(predicate)));
        self.enter_store(&store);
        self.use_store(predicate, &store);
        self.note_declaration(predicate);
        for clause in clauses {
            self.add(&clause.copied_to(&store, self.view + 1), false);
        }
    }

    /// Makes a store a shared one.
    pub(super) fn enter_store(&mut self, store: &Arc<ClauseStore>) {
        let mut catalog = lock(&self.member().shared.catalog);
        store.share(catalog.stores.len());
        catalog.stores.push(Arc::clone(store));
    }

    /// Has a predicate use a shared store.
    pub(super) fn use_store(&mut self, predicate: Predicate, store: &Arc<ClauseStore>) {
        if !predicate.clauses().is_shared() {
            self.erase_all(predicate);
            predicate.store.set(NonNull::from(&**store));
        }
        let (entries, number) = (&mut self.member().entries, store.number().expect("it is shared"));
        entries.resize(entries.len().max(number + 1), None);
        entries[number] = Some(predicate);
    }
}

impl Machine {
    /// Takes over what another member has declared, unless this one is about to say otherwise.
    pub(super) fn import(&mut self, news: News) {
        let confines = news.modules.iter().any(|it| self.has_confined_name(it.name));
        self.engine.shared.database.has_confined_modules |= confines;
        let mut outdates_tables = false;
        let database = &mut self.engine.shared.database;
        let own = std::mem::take(&mut database.member().unpublished);
        for ModuleNews { name, module, is_of_program } in news.modules {
            match module {
                _ if own.modules.contains(&name) => {}
                Some(module) => database.replace_module(module),
                None => database.remove_module(name),
            }
            if is_of_program {
                database.declare_program_module(name);
            }
        }
        for (declaration, store) in news.predicates {
            let predicate = self.predicate(declaration.key.0, declaration.key.1);
            outdates_tables |= predicate.is_tabled.get() || !self.is_confined(predicate.module);
            let database = &mut self.engine.shared.database;
            let leaves_image = !declaration.is_in_image && predicate.image.get().is_some();
            match &store {
                Some(store) => database.use_store(predicate, store),
                None if leaves_image => database.erase_all(predicate),
                None => {}
            }
            if leaves_image {
                predicate.image.set(None);
            }
            if !own.predicates.contains(&predicate) {
                declaration.apply(self, predicate);
            }
        }
        self.engine.shared.database.forget_all_targets();
        // The host's workers drop their tables when it loads rules, as one engine does.
        if outdates_tables && self.engine.shared.database.follower().is_none() {
            self.clear_tables();
        }
        news.broken.into_iter().for_each(|premise| self.take_back(premise));
        self.engine.shared.database.member().unpublished = own;
    }
}
