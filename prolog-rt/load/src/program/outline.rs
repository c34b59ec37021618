//! The program's own clauses as they were read, for the translator's checks.

use prolog_rt_core::database::{Key, Predicate, Role};
use prolog_rt_core::interface::{arguments, conjuncts, name_of};
use prolog_rt_core::term::{Cell, Functor, known};

use super::Loader;
use crate::{PredicateName, SourceClause};

/// How a predicate of the program has been declared.
#[derive(Clone, Copy, Debug, Default)]
pub struct Declared {
    /// Whether its clauses can change.
    pub is_dynamic: bool,
    /// Whether it has tables.
    pub is_tabled: bool,
    /// Whether its tables follow changes, or if it has none, whether tables follow its changes.
    pub is_incremental: bool,
    /// Whether it has any other wrapper, such as that of `block/1`.
    pub is_wrapped: bool,
}

impl Loader {
    pub(super) fn own_clauses(&self) -> Vec<(PredicateName, &[SourceClause])> {
        let statics = self.predicates.iter().filter(|it| it.serves.is_none());
        let open = self.recording().predicates.iter();
        let open = open.filter(|it| !it.is_library && !it.clauses.is_empty());
        let open = open.map(|it| (self.name(it.key), &it.clauses[..]));
        statics.map(|it| (it.name.clone(), &it.clauses[..])).chain(open).collect()
    }

    pub(super) fn own_callee(
        &mut self,
        module: &str,
        name: &str,
        arity: usize,
    ) -> Option<(PredicateName, Declared)> {
        let m = &mut *self.machine;
        let (module, functor) = (m.intern(module), Functor::new(m.intern(name), arity));
        let predicate = m.visible_predicate(module, functor)?;
        if m.database().is_library(predicate.module) || predicate.role.get() != Role::Own {
            return None;
        }
        let key: Key = (predicate.module, predicate.functor);
        let is_tabled = predicate.is_tabled.get();
        let declared = Declared {
            is_dynamic: predicate.is_dynamic(),
            is_tabled,
            is_incremental: predicate.watch_bit.get() != 0 || self.has_incremental_table(predicate),
            is_wrapped: predicate.wrappers().len() > usize::from(is_tabled),
        };
        Some((self.name(key), declared))
    }

    /// Whether its wrapper calls `'$tabled'` with `true` for the last argument.
    fn has_incremental_table(&mut self, predicate: Predicate) -> bool {
        let m = &mut *self.machine;
        let table = predicate.wrappers().into_iter().find(|it| &*m.text(it.name) == "table");
        let Some(wrapper) = table.map(|it| m.sibling(predicate, it.predicate)) else {
            return false;
        };
        let Some(clause) = m.database().clauses(wrapper).pop() else { return false };
        clause.terms(m).is_ok_and(|[_, body]| {
            let call = conjuncts(body).into_iter().find(|&goal| name_of(m, goal) == "$tabled");
            call.and_then(|call| arguments(call).pop()) == Some(Cell::atom(known::TRUE))
        })
    }
}
