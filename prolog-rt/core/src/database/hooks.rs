//! The predicates that the system calls, which any program may call and change without declaring them.
//!
//! Most are dynamic and multifile from the start. Those of expansion become dynamic only when that
//! is needed. Until then their clauses are compiled like any others, and do not open a program's world.

use super::Predicate;
use crate::machine::{Fallible, Machine};
use crate::term::{Atom, Functor, known};

pub const EXPANSION_HOOKS: [&str; 2] = ["term_expansion", "goal_expansion"];

const SEARCH_HOOKS: [Functor; 2] =
    [Functor::new(known::FILE_SEARCH_PATH, 2), Functor::new(known::LIBRARY_DIRECTORY, 1)];

impl Machine {
    /// Whether a predicate exists before the program has said anything about it.
    pub(crate) fn is_predeclared(&self, module: Atom, functor: Functor) -> bool {
        let is_extension = || {
            matches!(
                (&*self.text(functor.name()), functor.arity()),
                ("portray", 1) | ("message_hook" | "thread_message_hook" | "exception", 3)
            )
        };
        module == known::USER
            && (SEARCH_HOOKS.contains(&functor)
                || !self.engine.program.dialect().is_strict() && is_extension())
    }

    /// Whether a predicate exists only because it is predeclared.
    pub fn is_unused_hook(&self, predicate: Predicate) -> bool {
        predicate.is_dynamic()
            && !predicate.is_declared()
            && predicate.clause_count() == 0
            && self.is_predeclared(predicate.module, predicate.functor)
    }

    /// The hook of a module with this name, if the program has given it clauses.
    pub fn hook(&mut self, module: Atom, name: &str, arity: usize) -> Option<Predicate> {
        let functor = Functor::new(self.intern(name), arity);
        let hook = self.own_predicate(module, functor)?;
        (hook.clause_count() > 0 || hook.image.get().is_some()).then_some(hook)
    }

    /// Whether the program has said where any files are.
    pub fn has_search_paths(&self) -> bool {
        let find = |&hook| self.engine.shared.database.find(known::USER, hook);
        SEARCH_HOOKS.iter().filter_map(find).any(|hook| hook.clause_count() > 0)
    }

    /// `user:exception/3`. A program that has it has an open world.
    pub fn exception_hook(&mut self) -> Option<Predicate> {
        self.support().open_world?;
        self.hook(known::USER, "exception", 3)
    }

    pub(super) fn is_expansion_hook(&self, functor: Functor) -> bool {
        matches!(functor.arity(), 2 | 4)
            && !self.dialect().is_strict()
            && EXPANSION_HOOKS.contains(&&*self.text(functor.name()))
    }

    /// Makes `module`'s predicate dynamic, if it is a hook of expansion.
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
