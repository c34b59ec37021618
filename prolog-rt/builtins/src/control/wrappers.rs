//! Putting wrappers around predicates. Those of tables are in [`crate::table_declarations`].
//!
//! ```text
//! det(p/1)          '$call_det'(Closure, p/1, property)
//! block p(-, ?)     ( nonvar(A) -> Closure ; when(nonvar(A), Closure) )
//! mode p(!, ?)      The same.
//! ```

use prolog_rt_core::database::{Key, Predicate};
use prolog_rt_core::interface::{arguments, builtins, conjunction, general_goal, joined, new_goal};
use prolog_rt_core::machine::{Context, Fallible, Outcome};
use prolog_rt_core::term::{Cell, Functor, known};

builtins! {
    /// Makes it an error for these predicates to fail or to leave a choice point.
    ext semidet Definitions "det"(In) => det;
    /// Makes these predicates run their goal arguments, and find predicates, in their caller's module.
    ext semidet Definitions "module_transparent"(In) => module_transparent;
    /// Makes a call wait while all the `-` arguments of any of these patterns are unbound.
    ext semidet Definitions "$block"(In) => block;
    /// Makes a call wait while any argument that these modes mark with `!` is unbound.
    ext semidet Definitions "$delay"(In) => delay;
    /// Makes calls of Head run Body, under a Name. In Body, Wrapped calls what was there before.
    ext semidet Definitions "$wrap_predicate"(In, In, Bound, In) => wrap_predicate;
    /// Removes the wrapper with this name from the predicate with this head.
    ext semidet Definitions "$unwrap_predicate"(In, In) => unwrap_predicate;
    /// Lists the wrappers of Head, outermost first, as `wrapper(Name, Head, Closure, Body)`.
    ext semidet State "$wrappers"(In, Bound) => wrappers;
}

/// The predicate that a declaration in a module is about. A library has its own loaded.
pub(crate) fn declared_predicate(m: &mut Context, (module, functor): Key) -> Fallible<Predicate> {
    if m.library_of_module(module).is_some() {
        m.meaning(module, functor)?;
    }
    m.definable_predicate(module, functor)
}

/// Wraps a predicate in the goal that `body` makes from a call of the closure.
pub(crate) fn wrap_with(
    m: &mut Context,
    predicate: Predicate,
    name: &str,
    body: impl FnOnce(&mut Context, Cell) -> Cell,
) -> Fallible<()> {
    let name = m.intern(name);
    let closure = m.closure_of(predicate, name);
    let call = general_goal(m, closure.functor);
    let body = body(m, call);
    m.wrap_predicate(predicate, name, [call, body])
}

fn det(m: &mut Context, [indicators]: [Cell; 1]) -> Outcome {
    for key in m.declared_predicates(known::USER, indicators)? {
        let predicate = declared_predicate(m, key)?;
        wrap_with(m, predicate, "$det", |m, call| {
            let parts = [call, m.predicate_indicator(predicate), m.atom("property")];
            m.new_named("$call_det", &parts)
        })?;
    }
    Ok(true)
}

fn module_transparent(m: &mut Context, [indicators]: [Cell; 1]) -> Outcome {
    for key in m.declared_predicates(known::USER, indicators)? {
        let predicate = declared_predicate(m, key)?;
        m.make_transparent(predicate)?;
    }
    Ok(true)
}

fn block(m: &mut Context, [patterns]: [Cell; 1]) -> Outcome {
    let mut predicates: Vec<(Key, Vec<Vec<usize>>)> = Vec::new();
    for (module, pattern) in m.declared_items(known::USER, patterns)? {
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
        let predicate = declared_predicate(m, key)?;
        wrap_with(m, predicate, "$block", |m, call| blocking_body(m, &patterns, call))?;
    }
    Ok(true)
}

fn delay(m: &mut Context, [modes]: [Cell; 1]) -> Outcome {
    let (is, delay) = (Functor::new(known::IS, 2), Cell::atom(known::CUT));
    for (module, mode) in m.declared_items(known::USER, modes)? {
        let head = if mode.callable_functor() == Some(is) { arguments(mode)[0] } else { mode };
        let Some(functor) = head.callable_functor() else { continue };
        let marks = arguments(head);
        let awaited = (0..marks.len()).filter(|&index| marks[index] == delay);
        let patterns: Vec<Vec<usize>> = awaited.map(|index| vec![index]).collect();
        if !patterns.is_empty() {
            let predicate = declared_predicate(m, (module, functor))?;
            wrap_with(m, predicate, "$mode", |m, call| blocking_body(m, &patterns, call))?;
        }
    }
    Ok(true)
}

fn blocking_body(m: &mut Context, patterns: &[Vec<usize>], call: Cell) -> Cell {
    let actual = arguments(call);
    let mut conditions = Vec::new();
    for awaited in patterns {
        let tests = awaited.iter().map(|&index| m.new_named("nonvar", &[actual[index]]));
        let tests: Vec<Cell> = tests.collect();
        conditions.push(joined(m, known::SEMICOLON, &tests));
    }
    let is_ready = conjunction(m, &conditions);
    let now = m.new_compound(known::ARROW, &[is_ready, call]);
    let later = m.new_named("when", &[is_ready, call]);
    m.new_compound(known::SEMICOLON, &[now, later])
}

/// The predicate that a module defines or imports for a head, and the plain head.
fn wrapped_predicate(m: &mut Context, head: Cell) -> Fallible<(Predicate, Cell)> {
    let (module, head, functor) = m.callable_in(known::USER, head)?;
    Ok((declared_predicate(m, (module, functor))?.origin(), head))
}

/// A goal that calls the closure of a wrapper from any module.
fn closure_goal(m: &mut Context, predicate: Predicate, name: Cell, head: Cell) -> Fallible<Cell> {
    let name = m.expect_atom(name)?;
    let closure = m.closure_of(predicate, name);
    let goal = new_goal(m, closure.functor.name(), &arguments(head));
    Ok(m.qualified(predicate.module, goal))
}

fn wrap_predicate(m: &mut Context, [head, name, wrapped, body]: [Cell; 4]) -> Outcome {
    let (predicate, head) = wrapped_predicate(m, head)?;
    let closure = closure_goal(m, predicate, name, head)?;
    let closure = m.new_compound(known::CALL, &[closure]);
    let name = m.expect_atom(name)?;
    Ok(m.unify(wrapped, closure)
        && m.wrap_predicate(predicate, name, [head, body]).map(|()| true)?)
}

fn unwrap_predicate(m: &mut Context, [head, name]: [Cell; 2]) -> Outcome {
    let ((predicate, _), name) = (wrapped_predicate(m, head)?, m.expect_atom(name)?);
    Ok(m.unwrap_predicate(predicate, name))
}

fn wrappers(m: &mut Context, [head, list]: [Cell; 2]) -> Outcome {
    let (module, _, functor) = m.callable_in(known::USER, head)?;
    let named = m.database().find(module, functor).map(Predicate::origin);
    let Some(predicate) = m.visible_predicate(module, functor).or(named) else {
        return Ok(m.unify(list, Cell::NIL));
    };
    let mut found = Vec::new();
    for wrapper in predicate.wrappers().into_iter().rev() {
        let hidden = m.sibling(predicate, wrapper.predicate);
        let hidden = m.with_clauses(hidden)?;
        for clause in m.database().clauses(hidden) {
            let [head, body] = clause.terms(m)?;
            let name = Cell::atom(wrapper.name);
            let head = new_goal(m, functor.name(), &arguments(head));
            let closure = closure_goal(m, predicate, name, head)?;
            found.push(m.new_named("wrapper", &[name, head, closure, body]));
        }
    }
    m.unify_list(list, &found, Cell::NIL)
}
