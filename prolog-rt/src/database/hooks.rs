//! The hooks of expansion, which any program may call and change without declaring them.
//!
//! They become dynamic only when that is needed. Until then their clauses are compiled like any
//! others, and do not open a program's world.

use super::Predicate;
use crate::machine::{Fallible, Machine};
use crate::term::{Atom, Functor, known};

pub(crate) const EXPANSION_HOOKS: [&str; 2] = ["term_expansion", "goal_expansion"];

impl Machine {
    pub(super) fn is_expansion_hook(&self, functor: Functor) -> bool {
        matches!(functor.arity(), 2 | 4)
            && !self.dialect().is_strict()
            && EXPANSION_HOOKS.contains(&&*self.text(functor.name()))
    }

    /// Makes `module`'s predicate dynamic, if it is one of these hooks.
    #[cold]
    pub(super) fn open_hook(
        &mut self,
        module: Atom,
        functor: Functor,
    ) -> Fallible<Option<Predicate>> {
        let is_hook =
            [known::USER, known::SYSTEM].contains(&module) && self.is_expansion_hook(functor);
        is_hook.then(|| self.declare_dynamic(module, functor)).transpose()
    }
}
