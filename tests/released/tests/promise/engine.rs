//! `Engine`, `Query`, `Answer` and `Solutions`.

use std::io::{self, Read, Write};
use std::sync::{Arc, Mutex};
use std::thread;

use prolog_rt::{
    Answer, BoxError, CancelHandle, Dialect, Engine, Error, ErrorKind, Inputs, Limits, Outputs,
    Query, Solutions, Term,
};

use crate::{Outcome, all, holds, kind, new_engine, term};

const _: fn(Dialect) -> Result<Engine, Error> = Engine::new;
const _: for<'e, 't> fn(&'e Engine, &'t str) -> Query<'e, 't> = Engine::query;
const _: fn(&Engine, &str, &str) -> Outcome = Engine::consult;
const _: fn(&Engine, Limits) -> Outcome = Engine::set_limits;
const _: fn(&Engine) -> Result<CancelHandle, Error> = Engine::cancel_handle;
const _: fn(Query<'static, 'static>) -> Result<Option<Answer>, Error> = Query::first;
const _: fn(Solutions<'static, i64>) -> Outcome = Solutions::close;

// The generic methods are called with no more than their released bounds.

fn bind<'e, 't>(query: Query<'e, 't>, name: &'t str, value: impl Into<Term>) -> Query<'e, 't> {
    query.bind(name, value)
}

fn get<T: TryFrom<Term, Error: Into<Error>>>(answer: &Answer, name: &str) -> Result<T, Error> {
    answer.get::<T>(name)
}

fn bindings(answer: &Answer) -> impl Iterator<Item = (&str, &Term)> + Send + Sync + Unpin {
    answer.iter()
}

fn capture<T>(
    engine: &Engine,
    calls: impl FnOnce() -> Result<T, Error>,
) -> Result<(T, String), Error> {
    engine.capture_output::<T>(calls)
}

fn set_streams(
    engine: &Engine,
    input: impl Read + Send + 'static,
    output: impl Write + Send + 'static,
    errors: impl Write + Send + 'static,
) -> [Outcome; 3] {
    [engine.set_input(input), engine.set_output(output), engine.set_error_output(errors)]
}

fn define<I: Inputs, R: IntoIterator<Item: Outputs, IntoIter: Send + 'static> + 'static>(
    engine: &Engine,
    name: &str,
    function: impl FnMut(I) -> Result<R, BoxError> + Send + 'static,
) -> Outcome {
    engine.define::<I, R>(name, function)
}

/// The values of `X` in all answers.
fn values(engine: &Engine, query: &str) -> Vec<i64> {
    all(engine.query(query)).iter().map(|answer| get(answer, "X").unwrap()).collect()
}

#[test]
fn the_dialect_decides_what_double_quotes_are() -> Outcome {
    assert_eq!(Dialect::default(), Dialect::Swi);
    assert!(holds(&Engine::new(Dialect::Swi)?, "string(\"a\")"));
    assert!(holds(&Engine::new(Dialect::Iso)?, "\"a\" == [97]"));
    Ok(())
}

#[test]
fn a_bound_string_is_an_atom_and_is_never_parsed() -> Outcome {
    let engine = new_engine();
    let query = bind(engine.query("atom(Text), atom_length(Text, N)"), "Text", "a), halt, f(X");
    assert_eq!(get::<usize>(&query.clone().first()?.unwrap(), "N")?, 13);
    assert_eq!(get::<usize>(&bind(query.clone(), "Text", "ab").first()?.unwrap(), "N")?, 2);
    assert!(bind(query, "Missing", 1).first().is_err());
    Ok(())
}

#[test]
fn an_answer_has_the_named_variables_in_order() -> Outcome {
    let engine = new_engine();
    let answer = engine.query("B = 1, _Hidden = 2, A = f(x)").first()?.unwrap();
    let expected = [("B", &term("1")), ("A", &term("f(x)"))];
    assert_eq!(bindings(&answer).collect::<Vec<_>>(), expected);
    assert_eq!(get::<Term>(&answer, "A")?, term("f(x)"));
    assert_eq!(kind(get::<i64>(&answer, "A")), ErrorKind::Conversion);
    assert!(get::<Term>(&answer, "_Hidden").is_err());
    assert_eq!(engine.query("fail").first()?, None);
    Ok(())
}

#[test]
fn iterators_are_lazy_advance_in_any_order_and_end_after_an_error() -> Outcome {
    let engine = new_engine();
    let mut open =
        ["between(1, inf, X)", "between(10, inf, X)"].map(|it| engine.query(it).into_iter());
    for (index, expected) in [(0, 1), (1, 10), (0, 2), (1, 11), (1, 12), (0, 3)] {
        assert_eq!(get::<i64>(&open[index].next().unwrap()?, "X")?, expected);
    }
    let answers = engine.query("X = 1 ; throw(ball) ; X = 3").into_iter();
    assert_eq!(answers.map(|answer| answer.is_ok()).collect::<Vec<_>>(), [true, false]);
    Ok(())
}

#[test]
fn dropping_an_iterator_cleans_up_and_closing_it_reports_an_error() -> Outcome {
    let engine = new_engine();
    let mut dropped = engine.query("call_cleanup(repeat, assertz(cleaned))").into_iter();
    dropped.next().unwrap()?;
    drop(dropped);
    assert!(holds(&engine, "cleaned"));
    let mut closed = engine.query("call_cleanup(repeat, throw(ball))").into_iter();
    closed.next().unwrap()?;
    assert_eq!(closed.close().unwrap_err().term(), &term("ball"));
    Ok(())
}

#[test]
fn consulting_adds_runs_and_replaces() -> Outcome {
    let engine = new_engine();
    engine.consult("rules", "p(1). p(2). :- assertz(q(7)).")?;
    assert_eq!([values(&engine, "p(X)"), values(&engine, "q(X)")], [vec![1, 2], vec![7]]);
    engine.consult("rules", "p(3).")?;
    assert_eq!(values(&engine, "p(X)"), [3]);
    assert_eq!(kind(engine.consult("faulty", "r(1). r(. r(2).")), ErrorKind::Syntax);
    assert_eq!(values(&engine, "r(X)"), [1, 2]);
    Ok(())
}

#[test]
fn an_engine_is_a_world_of_its_own_that_can_change_threads() {
    let (one, other) = (new_engine(), new_engine());
    assert!(holds(&one, "assertz(p(1)), nb_setval(key, 2), op(700, xfx, near)"));
    assert!(other.query("p(_)").first().is_err() && !holds(&other, "current_op(_, _, near)"));
    let moved = thread::spawn(move || values(&one, "p(X) ; nb_getval(key, X)"));
    assert_eq!(moved.join().unwrap(), [1, 2]);
}

#[derive(Clone, Default)]
struct Shared(Arc<Mutex<Vec<u8>>>);

impl Write for Shared {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.lock().unwrap().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[test]
fn the_standard_streams_are_replaced_and_captured() -> Outcome {
    let (engine, output, errors) = (new_engine(), Shared::default(), Shared::default());
    set_streams(&engine, &b"f(x). "[..], output.clone(), errors.clone())
        .into_iter()
        .collect::<Outcome>()?;
    let captured = capture(&engine, || Ok(holds(&engine, "write(a), write(user_output, b)")))?;
    assert_eq!(captured, (true, "ab".to_owned()));
    assert!(holds(&engine, "read(X), write(X), write(user_error, oops)"));
    assert_eq!(*output.0.lock().unwrap(), b"f(x)");
    assert_eq!(*errors.0.lock().unwrap(), b"oops");
    Ok(())
}

#[test]
fn a_rust_function_is_a_predicate_with_its_inputs_first() -> Outcome {
    let (engine, mut calls) = (new_engine(), 0_i64);
    define(&engine, "divmod", |(a, b): (i64, i64)| Ok(a.checked_div(b).map(|q| (q, a % b))))?;
    define(&engine, "below", |(limit,): (u32,)| Ok((0..limit).map(|number| (number,))))?;
    define(&engine, "next", move |(): ()| {
        calls += 1;
        Ok(Some((calls,)))
    })?;
    assert!(holds(&engine, "divmod(7, 2, 3, 1), \\+ divmod(7, 0, _, _)"));
    assert_eq!(values(&engine, "below(3, X)"), [0, 1, 2]);
    assert_eq!(values(&engine, "next(X) ; next(X)"), [1, 2]);
    assert!(holds(&engine, "catch((below(a, _), fail), error(type_error(_, a), _), true)"));
    Ok(())
}
