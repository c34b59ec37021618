//! Loading a source as a whole or not at all.
//!
//! A transaction undoes what has become of the clauses, static ones too. The declarations and the
//! modules are put back from a copy. A library that has been loaded meanwhile stays.

use rustc_hash::FxHashMap;

use super::declaration::Declaration;
use super::{Clause, Key, Module, Predicate, Role};
use crate::machine::Machine;
use crate::term::{Atom, known};

struct Checkpoint {
    declarations: FxHashMap<Key, Declaration>,
    modules: Vec<Module>,
    program_modules: Vec<Atom>,
}

impl Machine {
    /// Runs `load`, and undoes its changes to the database unless it gives true. Other threads see
    /// them all at once. No transaction is open.
    pub(crate) fn all_or_nothing(&mut self, load: impl FnOnce(&mut Machine) -> bool) -> bool {
        self.begin_write();
        let checkpoint = self.checkpoint();
        self.engine.shared.database.begin_transaction();
        self.engine.shared.database.transactions.cover_loading = true;
        let is_kept = load(self);
        self.engine.shared.database.transactions.cover_loading = false;
        if is_kept {
            self.engine.shared.database.commit_transaction();
        } else {
            self.engine.shared.database.roll_back_transaction();
            self.go_back_to(checkpoint);
        }
        self.clear_tables();
        self.end_write();
        is_kept
    }

    fn checkpoint(&self) -> Checkpoint {
        let database = self.database();
        let declared = self.declarable().into_iter().map(|it| (it.key(), Declaration::of(it)));
        Checkpoint {
            declarations: declared.collect(),
            modules: database.modules.clone(),
            program_modules: database.program_modules.clone(),
        }
    }

    /// The predicates that are not the library's own.
    fn declarable(&self) -> Vec<Predicate> {
        let is_open = |module| module == known::SYSTEM || !self.database().is_library(module);
        self.database().listed().filter(|it| is_open(it.module)).collect()
    }

    fn go_back_to(&mut self, mut checkpoint: Checkpoint) {
        for predicate in self.declarable() {
            let earlier = checkpoint.declarations.remove(&predicate.key());
            let earlier = earlier.unwrap_or_else(|| self.first_declaration(predicate));
            // Clauses that no transaction has covered are those that a library has given a hook.
            if earlier.is_defined() || predicate.clause_count() == 0 {
                earlier.apply(self, predicate);
            }
        }
        let database = &mut self.engine.shared.database;
        let own = database.modules.iter().filter(|it| !it.is_library);
        for name in own.map(|it| it.name).collect::<Vec<_>>() {
            if checkpoint.modules.iter().all(|earlier| earlier.name != name) {
                database.remove_module(name);
            }
        }
        let earlier = checkpoint.modules.into_iter().filter(|it| !it.is_library);
        earlier.for_each(|module| database.replace_module(module));
        database.program_modules = checkpoint.program_modules;
        database.forget_all_targets();
    }

    /// What holds of a predicate when it is first named.
    fn first_declaration(&self, predicate: Predicate) -> Declaration {
        let pristine = self.new_predicate(predicate.module, predicate.functor);
        let declaration = Declaration::of(pristine);
        // SAFETY: it is listed nowhere, and the declaration holds only names.
        unsafe { pristine.free() };
        declaration
    }

    /// Whether a change that loading makes to a predicate may have to be undone.
    #[inline]
    pub(super) fn may_undo_loading(&self, predicate: Predicate) -> bool {
        self.database().transactions.cover_loading
            && !matches!(predicate.role.get(), Role::InContext { .. })
    }

    /// Puts a copy of a clause first or last in its predicate, and erases the clause.
    pub(crate) fn move_clause(&mut self, clause: &Clause, to_front: bool) {
        self.changing(clause.key(), |m| {
            let database = &mut m.engine.shared.database;
            let (store, is_covered) = (clause.store(), database.transactions.are_open());
            let born = database.generation_of(store) + 1;
            let copy = Clause::boxed(
                store,
                clause.template.clone(),
                clause.rule.is_some(),
                born,
                to_front,
            );
            copy.location.copy_from(&clause.location);
            database.add(&copy, is_covered);
            database.erase(clause, is_covered);
        });
    }
}
