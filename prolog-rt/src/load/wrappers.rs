//! Directives that put a wrapper around a predicate, whose own clauses then get another name.
//!
//! ```text
//! :- det(p/1).        p(A) :- '$call_det'('p det'(A), p/1, property).
//! :- block p(-, ?).   p(A, B) :- ( nonvar(A) -> 'p block'(A, B) ; when(nonvar(A), 'p block'(A, B)) ).
//! :- mode p(!, ?).    The same.
//! ```

use super::clauses::{store_clause, take_over};
use super::diagnostics::{named, warn_here};
use super::state::Loading;
use crate::database::Key;
use crate::interface::{arguments, conjunction, general_goal, joined, new_goal};
use crate::machine::{Context, Fallible};
use crate::term::{Cell, Functor, known};

/// Makes the body of a wrapper from the call of the wrapped clauses.
type Body<'a> = &'a dyn Fn(&mut Context, Cell) -> Cell;

pub(super) fn wrap_predicate(m: &mut Context, key: Key, purpose: &str, body: Body) -> Fallible<()> {
    let functor = key.1;
    if m.part_mut::<Loading>().open_load().defined.contains_key(&key) {
        let name = named(m, functor);
        let message = format!("`{purpose}` must come before the clauses of `{name}`");
        warn_here(m, message, Some("here it has no effect".into()));
        return Ok(());
    }
    let outer =
        m.part_mut::<Loading>().open_load().wrapped.get(&key).copied().unwrap_or(functor.name());
    let inner = m.intern(&format!("{} {purpose}", &*m.text(outer)));
    if !m.part::<Loading>().is_started_library() {
        let is_first = outer == functor.name();
        for name in [Some(inner), is_first.then_some(outer)].into_iter().flatten() {
            let predicate = m.definable_predicate(key.0, Functor::new(name, functor.arity()))?;
            take_over(m, predicate)?;
        }
    }
    let head = general_goal(m, functor);
    let call = new_goal(m, inner, &arguments(head));
    let body = body(m, call);
    store_clause(m, key, head, body, &[])?;
    let load = m.part_mut::<Loading>().open_load();
    if load.wrapped.insert(key, inner).is_none() {
        load.wrappers.extend(load.place.clone().map(|place| (key, place)));
    }
    Ok(())
}

/// Makes each wrapper that has got no clauses act as the predicate would without it.
pub(super) fn close_wrappers(m: &mut Context) -> Fallible<()> {
    for (key, place) in std::mem::take(&mut m.part_mut::<Loading>().open_load().wrappers) {
        if m.part_mut::<Loading>().open_load().defined.contains_key(&key) {
            continue;
        }
        m.part_mut::<Loading>().open_load().place = Some(place);
        let predicate = m.predicate(key.0, key.1);
        let is_declared = predicate.is_discontiguous.get() || predicate.is_open();
        let body = if is_declared {
            m.atom("fail")
        } else {
            let message = format!("`{}` is declared but has no clauses", named(m, key.1));
            warn_here(m, message, None);
            let error = m.unknown_procedure_error(key.0, key.1);
            m.new_named("throw", &[error.0])
        };
        let head = general_goal(m, key.1);
        store_clause(m, key, head, body, &[])?;
    }
    Ok(())
}

/// `:- det(Indicators)`.
pub(super) fn declare_deterministic(m: &mut Context, indicators: Cell) -> Fallible<()> {
    for key in m.declared_predicates(m.part::<Loading>().source_module(), indicators)? {
        wrap_predicate(m, key, "det", &|m, call| {
            let predicate = m.predicate(key.0, key.1);
            let parts = [call, m.predicate_indicator(predicate), m.atom("property")];
            m.new_named("$call_det", &parts)
        })?;
    }
    Ok(())
}

/// `:- block Patterns`: a call waits while all the `-` arguments of any pattern are unbound.
pub(super) fn declare_blocking(m: &mut Context, patterns: Cell) -> Fallible<()> {
    let mut predicates: Vec<(Key, Vec<Vec<usize>>)> = Vec::new();
    for (module, pattern) in m.declared_items(m.part::<Loading>().source_module(), patterns)? {
        let (module, pattern, functor) = m.callable_in(module, pattern)?;
        let key = (module, functor);
        let marks = arguments(pattern);
        let is_awaited = |&index: &usize| marks[index] == Cell::atom(known::MINUS);
        let awaited: Vec<usize> = (0..marks.len()).filter(is_awaited).collect();
        if awaited.is_empty() {
            return Err(m.domain_error("block_pattern", pattern));
        }
        match predicates.iter_mut().find(|(other, _)| *other == key) {
            Some((_, patterns)) => patterns.push(awaited),
            None => predicates.push((key, vec![awaited])),
        }
    }
    for (key, patterns) in predicates {
        wrap_predicate(m, key, "block", &|m, call| blocking_body(m, &patterns, call))?;
    }
    Ok(())
}

/// `:- mode Modes`: a call waits while any argument that is marked `!` is unbound.
pub(super) fn declare_delays(m: &mut Context, modes: Cell) -> Fallible<()> {
    let (is, delay) = (Functor::new(m.intern("is"), 2), Cell::atom(m.intern("!")));
    for (module, mode) in m.declared_items(m.part::<Loading>().source_module(), modes)? {
        let head = if mode.callable_functor() == Some(is) { arguments(mode)[0] } else { mode };
        let Some(functor) = head.callable_functor() else { continue };
        let marks = arguments(head);
        let awaited = (0..marks.len()).filter(|&index| marks[index] == delay);
        let patterns: Vec<Vec<usize>> = awaited.map(|index| vec![index]).collect();
        if !patterns.is_empty() {
            wrap_predicate(m, (module, functor), "mode", &|m, call| {
                blocking_body(m, &patterns, call)
            })?;
        }
    }
    Ok(())
}

fn blocking_body(m: &mut Context, patterns: &[Vec<usize>], call: Cell) -> Cell {
    let (actual, or) = (arguments(call), m.intern(";"));
    let mut conditions = Vec::new();
    for awaited in patterns {
        let tests = awaited.iter().map(|&index| m.new_named("nonvar", &[actual[index]]));
        let tests: Vec<Cell> = tests.collect();
        conditions.push(joined(m, or, &tests));
    }
    let is_ready = conjunction(m, &conditions);
    let now = m.new_named("->", &[is_ready, call]);
    let later = m.new_named("when", &[is_ready, call]);
    m.new_compound(or, &[now, later])
}
