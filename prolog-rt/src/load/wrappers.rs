//! Directives that put a wrapper around a predicate, whose own clauses then get another name.
//!
//! ```text
//! :- det(p/1).        p(A) :- '$call_det'('p det'(A), p/1, property).
//! :- block p(-, ?).   p(A, B) :- ( nonvar(A) -> 'p block'(A, B) ; when(nonvar(A), 'p block'(A, B)) ).
//! :- mode p(!, ?).    The same.
//! ```

use crate::database::Key;
use crate::interface::arguments;
use crate::machine::{Fallible, Machine};
use crate::term::{Cell, Functor, known};

/// Makes the body of a wrapper from the call of the wrapped clauses.
type Body<'a> = &'a dyn Fn(&mut Machine, Cell) -> Cell;

impl Machine {
    pub(super) fn wrap_predicate(&mut self, key: Key, purpose: &str, body: Body) -> Fallible<()> {
        let functor = key.1;
        if self.open_load().defined.contains_key(&key) {
            let name = self.named(functor);
            let message = format!("`{purpose}` must come before the clauses of `{name}`");
            self.warn_here(message, Some("here it has no effect".into()));
            return Ok(());
        }
        let outer = self.open_load().wrapped.get(&key).copied().unwrap_or(functor.name());
        let inner = self.intern(&format!("{} {purpose}", &*self.text(outer)));
        if !self.is_started_library() {
            let is_first = outer == functor.name();
            for name in [Some(inner), is_first.then_some(outer)].into_iter().flatten() {
                let predicate =
                    self.definable_predicate(key.0, Functor::new(name, functor.arity()))?;
                self.take_over(predicate)?;
            }
        }
        let head = self.general_goal(functor);
        let call = self.new_goal(inner, &arguments(head));
        let body = body(self, call);
        self.store_clause(key, head, body, &[])?;
        let load = self.open_load();
        if load.wrapped.insert(key, inner).is_none() {
            load.wrappers.extend(load.place.clone().map(|place| (key, place)));
        }
        Ok(())
    }

    /// Makes each wrapper that has got no clauses act as the predicate would without it.
    pub(super) fn close_wrappers(&mut self) -> Fallible<()> {
        for (key, place) in std::mem::take(&mut self.open_load().wrappers) {
            if self.open_load().defined.contains_key(&key) {
                continue;
            }
            self.open_load().place = Some(place);
            let predicate = self.predicate(key.0, key.1);
            let is_declared = predicate.is_discontiguous.get() || predicate.is_open();
            let body = if is_declared {
                self.atom("fail")
            } else {
                let message = format!("`{}` is declared but has no clauses", self.named(key.1));
                self.warn_here(message, None);
                let error = self.unknown_procedure_error(key.0, key.1);
                self.new_named("throw", &[error.0])
            };
            let head = self.general_goal(key.1);
            self.store_clause(key, head, body, &[])?;
        }
        Ok(())
    }

    /// `:- det(Indicators)`.
    pub(super) fn declare_deterministic(&mut self, indicators: Cell) -> Fallible<()> {
        for key in self.declared_predicates(self.source_module(), indicators)? {
            self.wrap_predicate(key, "det", &|m, call| {
                let predicate = m.predicate(key.0, key.1);
                let parts = [call, m.predicate_indicator(predicate), m.atom("property")];
                m.new_named("$call_det", &parts)
            })?;
        }
        Ok(())
    }

    /// `:- block Patterns`: a call waits while all the `-` arguments of any pattern are unbound.
    pub(super) fn declare_blocking(&mut self, patterns: Cell) -> Fallible<()> {
        let mut predicates: Vec<(Key, Vec<Vec<usize>>)> = Vec::new();
        for (module, pattern) in self.declared_items(self.source_module(), patterns)? {
            let (module, pattern, functor) = self.callable_in(module, pattern)?;
            let key = (module, functor);
            let marks = arguments(pattern);
            let is_awaited = |&index: &usize| marks[index] == Cell::atom(known::MINUS);
            let awaited: Vec<usize> = (0..marks.len()).filter(is_awaited).collect();
            if awaited.is_empty() {
                return Err(self.domain_error("block_pattern", pattern));
            }
            match predicates.iter_mut().find(|(other, _)| *other == key) {
                Some((_, patterns)) => patterns.push(awaited),
                None => predicates.push((key, vec![awaited])),
            }
        }
        for (key, patterns) in predicates {
            self.wrap_predicate(key, "block", &|m, call| m.blocking_body(&patterns, call))?;
        }
        Ok(())
    }

    /// `:- mode Modes`: a call waits while any argument that is marked `!` is unbound.
    pub(super) fn declare_delays(&mut self, modes: Cell) -> Fallible<()> {
        let (is, delay) = (Functor::new(self.intern("is"), 2), Cell::atom(self.intern("!")));
        for (module, mode) in self.declared_items(self.source_module(), modes)? {
            let head = if mode.callable_functor() == Some(is) { arguments(mode)[0] } else { mode };
            let Some(functor) = head.callable_functor() else { continue };
            let marks = arguments(head);
            let awaited = (0..marks.len()).filter(|&index| marks[index] == delay);
            let patterns: Vec<Vec<usize>> = awaited.map(|index| vec![index]).collect();
            if !patterns.is_empty() {
                self.wrap_predicate((module, functor), "mode", &|m, call| {
                    m.blocking_body(&patterns, call)
                })?;
            }
        }
        Ok(())
    }

    fn blocking_body(&mut self, patterns: &[Vec<usize>], call: Cell) -> Cell {
        let (actual, or) = (arguments(call), self.intern(";"));
        let mut conditions = Vec::new();
        for awaited in patterns {
            let tests = awaited.iter().map(|&index| self.new_named("nonvar", &[actual[index]]));
            let tests: Vec<Cell> = tests.collect();
            conditions.push(self.joined(or, &tests));
        }
        let is_ready = self.conjunction(&conditions);
        let now = self.new_named("->", &[is_ready, call]);
        let later = self.new_named("when", &[is_ready, call]);
        self.new_compound(or, &[now, later])
    }
}
