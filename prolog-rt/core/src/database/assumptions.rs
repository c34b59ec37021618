//! The changes to an engine that break what compiled code has assumed.

use super::Predicate;
use crate::machine::Machine;
use crate::program::Premise;
use crate::term::Atom;

impl Machine {
    /// Notes that a name is defined, removed or given other clauses than it was translated with.
    pub(super) fn note_redefinition(&mut self, predicate: Predicate) {
        let assumed = self.engine.program.assumed_definition(predicate.module, predicate.functor);
        assumed.into_iter().for_each(|assumed| self.take_back(assumed.premise));
    }

    /// Notes that a module inherits from other modules than it did during translation.
    pub fn note_new_import_modules(&mut self, module: Atom) {
        for (functor, assumed) in self.engine.program.assumed_definitions(module) {
            if self.own_predicate(module, functor).is_none() {
                self.take_back(assumed.premise);
            }
        }
    }

    /// Notes that a name has been imported.
    pub fn note_import(&mut self, alias: Predicate) {
        let (assumed, origin) =
            (self.engine.program.assumed_definition(alias.module, alias.functor), alias.origin());
        if assumed.is_some_and(|it| (it.origin, alias.functor) != (origin.module, origin.functor)) {
            self.note_redefinition(alias);
        }
    }

    /// Notes that a predicate is about to get the module-sensitive arguments at `positions`.
    pub(super) fn note_meta_arguments(&mut self, predicate: Predicate, positions: u64) {
        let assumed = self.engine.program.assumed_definition(predicate.module, predicate.functor);
        let known = predicate.meta_arguments.get();
        let is_start_up = known == 0 && assumed.is_some_and(|assumed| assumed.is_meta);
        if positions != known && !is_start_up {
            self.note_redefinition(predicate);
        }
    }

    /// Makes the code stale that rests on an assumption. That of a closed world has none.
    pub(crate) fn take_back(&mut self, broken: Premise) {
        self.engine.shared.database.note_broken(broken);
        if let Some(world) = self.support().open_world {
            (world.deoptimise)(self, broken);
        }
    }
}
