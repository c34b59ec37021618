//! The generated API, used as a Rust programmer would.

mod assumptions;
mod derives;
mod foreign;
mod limits;
#[rustfmt::skip]
mod manual;
mod mistakes;
mod own_types;
mod proofs;
mod queries;
mod reloading;
mod rust_predicates;
mod serde_bridge;
mod shared;
mod terms;
mod threads;
mod tokens;
mod types;
mod users_rules;

use prolog_rt::{Error, ErrorKind, Term};

type Outcome = Result<(), Error>;

fn term(text: &str) -> Term {
    text.parse().unwrap()
}

#[track_caller]
fn kind<T: std::fmt::Debug>(result: Result<T, Error>) -> ErrorKind {
    result.unwrap_err().kind()
}

fn all<T>(answers: impl IntoIterator<Item = Result<T, Error>>) -> Vec<T> {
    answers.into_iter().collect::<Result<_, _>>().unwrap()
}

/// The values of `X` in all the answers, with commas between them.
#[track_caller]
fn xs(query: prolog_rt::Query) -> String {
    let values = all(query).into_iter().map(|answer| answer.get::<Term>("X").unwrap().to_string());
    values.collect::<Vec<_>>().join(",")
}

#[track_caller]
fn holds(query: prolog_rt::Query) -> bool {
    query.first().unwrap().is_some()
}

fn on_small_stack(test: fn() -> Outcome) -> Outcome {
    std::thread::Builder::new().stack_size(256 << 10).spawn(test).unwrap().join().unwrap()
}

#[test]
#[ignore = "it builds the runtime and the translator once more, so .ci/run runs it"]
fn misuse_does_not_compile() {
    let cases = trybuild::TestCases::new();
    cases.pass("tests/misuse/correct.rs");
    cases.compile_fail("tests/misuse/wrong_*.rs");
}
