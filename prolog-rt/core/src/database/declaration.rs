//! What has been declared about a predicate, in a form that belongs to no engine's entries.

use super::predicate::Entry;
use super::wrappers::{Wrapper, for_each_tying_atom};
use super::{Definition, Key, Predicate, Role};
use crate::machine::Machine;
use crate::machine::record::Record;
use crate::term::Atom;

#[derive(Clone)]
pub(super) struct Declaration {
    pub key: Key,
    /// Whether the program's image still defines it.
    pub is_in_image: bool,
    definition: Definition<Key>,
    meta_arguments: u64,
    meta_declaration: Option<Record>,
    is_discontiguous: bool,
    is_multifile: bool,
    is_tabled: bool,
    is_renamed: bool,
    is_watched: bool,
    has_rules: bool,
    has_marks: bool,
    attributes: u16,
    role: Role,
    chain: Vec<Wrapper>,
    in_context: Option<Atom>,
}

impl Declaration {
    pub fn of(predicate: Predicate) -> Declaration {
        // A new field of the entry must be named here: as a declaration, or as one thread's own.
        let Entry {
            module,
            functor,
            definition,
            image,
            meta_arguments,
            meta_declaration,
            is_discontiguous,
            is_multifile,
            is_tabled,
            is_renamed,
            has_rules,
            has_marks,
            attributes,
            role,
            chain,
            in_context,
            namesake: _,
            code: _,
            target: _,
            qualifying: _,
            store: _,
            selection: _,
            builtin: _,
            shares_clauses_with: _,
            watch_bit,
            changed_at: _,
        } = &*predicate;
        Declaration {
            key: (*module, *functor),
            is_in_image: image.get().is_some(),
            definition: definition.get().map(|source| source.key()),
            meta_arguments: meta_arguments.get(),
            meta_declaration: meta_declaration.borrow().clone(),
            is_discontiguous: is_discontiguous.get(),
            is_multifile: is_multifile.get(),
            is_tabled: is_tabled.get(),
            is_renamed: is_renamed.get(),
            is_watched: watch_bit.get() != 0,
            has_rules: has_rules.get(),
            has_marks: has_marks.get(),
            attributes: attributes.get(),
            // Each engine makes its own copies in context.
            role: match role.get() {
                Role::InContext { of, .. } => Role::InContext { of, copied_at: None },
                other => other,
            },
            chain: chain.borrow().clone(),
            in_context: in_context.get(),
        }
    }

    pub fn is_defined(&self) -> bool {
        matches!(self.definition, Definition::Static | Definition::Dynamic)
    }

    /// Declares the same about the predicate of that name in another engine.
    pub fn apply(self, m: &mut Machine, predicate: Predicate) {
        let definition = self.definition.map(|(module, functor)| m.predicate(module, functor));
        // Members may have imported a name from each other at once.
        if !matches!(definition, Definition::Imported(source) if source.leads_to(predicate)) {
            predicate.definition.set(definition);
        }
        if predicate.origin().functor != predicate.functor {
            predicate.origin().is_renamed.set(true);
        }
        predicate.meta_arguments.set(self.meta_arguments);
        predicate.meta_declaration.replace(self.meta_declaration);
        predicate.is_discontiguous.set(self.is_discontiguous);
        predicate.is_multifile.set(self.is_multifile);
        predicate.is_tabled.set(self.is_tabled);
        predicate.is_renamed.set(predicate.is_renamed.get() || self.is_renamed);
        predicate.has_rules.set(self.has_rules);
        predicate.has_marks.set(self.has_marks);
        predicate.attributes.set(self.attributes);
        predicate.role.set(self.role);
        predicate.chain.replace(self.chain);
        predicate.in_context.set(self.in_context);
        if self.is_watched {
            m.engine.shared.database.watch(predicate);
        }
    }

    pub fn for_each_atom(&self, mut visit: impl FnMut(Atom)) {
        let mut visit_key = |(module, functor): Key| [module, functor.name()].map(&mut visit);
        visit_key(self.key);
        self.definition.map(visit_key);
        self.meta_declaration.iter().for_each(|it| it.for_each_atom(&mut visit));
        for_each_tying_atom(self.role, &self.chain, self.in_context, visit);
    }
}
