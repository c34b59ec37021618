//! Several calls that belong together: in one transaction, or under one token.

use prolog_rt_core::limits::{CancelToken, Scope};

use super::Engine;
use super::calls::Update;
use crate::host::{Error, Term};

impl Engine {
    /// Runs `changes`, and undoes what it does to dynamic predicates unless it gives `Ok`.
    ///
    /// Its own queries see its changes. Transactions can be nested, but nothing can be loaded in one.
    pub fn transaction<T>(
        &self,
        changes: impl FnOnce(&Engine) -> Result<T, Error>,
    ) -> Result<T, Error> {
        #[cfg(feature = "threads")]
        let _inside = self.employer.map(super::shared::Inside::enter);
        self.pool()?.begin_transaction();
        let mut open = Transaction { engine: self, commits: false };
        let result = changes(self);
        open.commits = result.is_ok();
        result
    }

    /// Adds clauses after the others of their predicates, in one transaction.
    pub fn assert_all(&self, clauses: impl IntoIterator<Item: Into<Term>>) -> Result<(), Error> {
        self.transaction(|engine| {
            clauses.into_iter().map(Into::into).try_for_each(|clause: Term| {
                let added = Update::Assert
                    .apply_to(engine, "assertz/1", |converter| converter.write_term(&clause));
                added.map(drop)
            })
        })
    }

    /// Runs `calls`, and has `token` cover every query that they start on this engine.
    pub fn within<T>(
        &self,
        token: &CancelToken,
        calls: impl FnOnce(&Engine) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let scope = self.pool()?.with(|m| m.watch().scope().with_token(token));
        self.in_scope(scope, || calls(self))
    }

    pub(super) fn in_scope<T>(
        &self,
        scope: Scope,
        calls: impl FnOnce() -> Result<T, Error>,
    ) -> Result<T, Error> {
        let outer = self.pool()?.with(|m| m.watch_mut().replace_scope(scope));
        let _entered = EnteredScope { engine: self, outer };
        calls()
    }
}

/// Ends a transaction, also after a panic.
struct Transaction<'e> {
    engine: &'e Engine,
    commits: bool,
}

impl Drop for Transaction<'_> {
    fn drop(&mut self) {
        // An engine that a panic has left unusable keeps it open until it is dropped.
        if let Ok(mut pool) = self.engine.pool() {
            pool.end_transaction(self.commits);
        }
    }
}

/// Leaves a scope, also after a panic.
struct EnteredScope<'e> {
    engine: &'e Engine,
    outer: Scope,
}

impl Drop for EnteredScope<'_> {
    fn drop(&mut self) {
        if let Ok(mut pool) = self.engine.pool() {
            pool.with(|m| m.watch_mut().replace_scope(std::mem::take(&mut self.outer)));
        }
    }
}
