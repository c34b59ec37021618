//! The promise to users. Add to these tests and never change them: see the crate's `src/lib.rs`.

// Spelling a signature out in full is the point here.
#![allow(clippy::type_complexity)]

mod bound_calls;
mod bound_types;
mod bound_updates;
mod builder;
mod command_line;
mod engine;
mod environment;
mod errors;
mod limits;
mod stored;
mod support;
mod terms;
mod traits;
mod vocabulary;

use std::fmt::Debug;

use prolog_rt::{Dialect, Engine, Error, ErrorKind, Term};

type Outcome = Result<(), Error>;

fn term(text: &str) -> Term {
    text.parse().unwrap()
}

fn new_engine() -> Engine {
    Engine::new(Dialect::Swi).unwrap()
}

#[track_caller]
fn holds(engine: &Engine, query: &str) -> bool {
    engine.query(query).first().unwrap().is_some()
}

#[track_caller]
fn kind<T: Debug>(result: Result<T, Error>) -> ErrorKind {
    result.unwrap_err().kind()
}

#[track_caller]
fn all<T>(answers: impl IntoIterator<Item = Result<T, Error>>) -> Vec<T> {
    answers.into_iter().collect::<Result<_, _>>().unwrap()
}

/// `Formal`, of an error whose term is `error(Formal, _)`.
#[track_caller]
fn formal(error: &Error) -> Term {
    assert_eq!(error.term().name(), Some("error"), "{error}");
    error.term().arguments().next().unwrap()
}
