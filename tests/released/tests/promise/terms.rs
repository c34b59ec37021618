//! `Term` and its conversions.

use std::collections::HashSet;
use std::fmt::Debug;

use prolog_rt::{BigInt, Error, ErrorKind, Term};

use crate::{Outcome, holds, kind, new_engine, term};

const _: fn(&str) -> Term = Term::atom;
const _: fn(&str) -> Term = Term::string;
const _: fn(&str) -> Term = Term::codes;
const _: fn() -> Term = Term::variable;
const _: fn(&Term) -> bool = Term::is_variable;
const _: fn(&Term) -> Option<&str> = Term::name;
const _: fn(&Term) -> Option<&str> = Term::as_text;
const _: fn(&Term) -> Option<Vec<Term>> = Term::items;

fn compound(name: &str, arguments: impl IntoIterator<Item: Into<Term>>) -> Term {
    Term::compound(name, arguments)
}

fn list(items: impl IntoIterator<Item: Into<Term>>) -> Term {
    Term::list(items)
}

/// The iterator does not borrow the term.
fn arguments(term: Term) -> impl ExactSizeIterator<Item = Term> + Send + Sync + Unpin + 'static {
    term.arguments()
}

#[test]
fn terms_are_built() {
    assert_eq!(Term::atom("A b"), term("'A b'"));
    assert_eq!(Term::string("ab"), term("\"ab\""));
    assert_ne!(Term::string("ab"), Term::atom("ab"));
    assert_eq!(Term::codes("aé"), term("[97, 233]"));
    assert_eq!(compound("f", 1..3), term("f(1, 2)"));
    assert_eq!(compound("f", 0..0), term("f"));
    assert_eq!(list(["a", "X"]), term("[a, 'X']"));
    assert_eq!(list(0..0), term("[]"));
}

#[test]
fn terms_are_taken_apart() {
    assert!(Term::variable().is_variable() && !term("a").is_variable());
    let samples = ["a", "f(x)", "[x]", "\"s\"", "1", "_"].map(term);
    let names = [Some("a"), Some("f"), Some("[|]"), None, None, None];
    assert_eq!(samples.each_ref().map(Term::name), names);
    let texts = [Some("a"), None, None, Some("s"), None, None];
    assert_eq!(samples.each_ref().map(Term::as_text), texts);
    assert_eq!(samples.map(|it| arguments(it).len()), [0, 1, 2, 0, 0, 0]);
    assert_eq!(arguments(term("f(a, g(b))")).collect::<Vec<_>>(), ["a", "g(b)"].map(term));
    assert_eq!(term("[a, 1]").items(), Some(vec![term("a"), term("1")]));
    assert_eq!(term("[]").items(), Some(vec![]));
    assert_eq!(term("[a|_]").items(), None);
}

#[test]
fn equality_and_hashing_ignore_only_the_names_of_variables() {
    let terms = ["f(X, Y)", "f(A, B)", "f(X, X)", "f(1, 1)", "f(1, 1.0)"].map(term);
    assert_eq!(terms[0], terms[1]);
    assert_eq!(HashSet::from(terms).len(), 4);
}

#[test]
fn a_variable_and_its_clone_are_one_within_a_call() -> Outcome {
    let (engine, variable) = (new_engine(), Term::variable());
    assert_eq!(compound("f", [&variable, &variable.clone()]), term("f(X, X)"));
    let same = |other: Term| engine.query("A == B").bind("A", &variable).bind("B", other).first();
    assert!(same(variable.clone())?.is_some() && same(Term::variable())?.is_none());
    Ok(())
}

#[test]
fn terms_are_read_and_printed() {
    assert_eq!(term("road('Oslo', [1, 2], a - \"s\").").to_string(), "road('Oslo',[1,2],a-\"s\")");
    assert!(format!("{:?}", term("f(name)")).contains("name"));
    for text in ["", "f(", "a. b"] {
        assert_eq!(kind(text.parse::<Term>()), ErrorKind::Syntax, "{text}");
    }
}

#[track_caller]
fn converts<T>(value: T, text: &str, unfit: &str)
where
    T: Clone + Debug + PartialEq + TryFrom<Term, Error = Error>,
    Term: From<T>,
{
    assert_eq!(Term::from(value.clone()), term(text));
    assert_eq!(T::try_from(term(text)).unwrap(), value);
    assert_eq!(kind(T::try_from(term(unfit))), ErrorKind::Conversion);
}

#[track_caller]
pub fn converts_also_by_reference<T>(value: T, text: &str, unfit: &str)
where
    T: Clone + Debug + PartialEq + TryFrom<Term, Error = Error>,
    T: for<'a> TryFrom<&'a Term, Error = Error>,
    Term: From<T>,
{
    assert_eq!(T::try_from(&term(text)).unwrap(), value);
    converts(value, text, unfit);
}

#[test]
fn every_integer_type_converts_and_is_never_truncated() {
    macro_rules! check {
        ($($type:ty)*) => {$(
            for (bound, step) in [(<$type>::MIN, -1), (<$type>::MAX, 1)] {
                let beyond = BigInt::from(bound) + BigInt::from(step);
                converts_also_by_reference(bound, &bound.to_string(), &beyond.to_string());
            }
        )*};
    }
    check!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);
    converts_also_by_reference(BigInt::from(10).pow(50), &format!("1{:050}", 0), "1.0");
}

#[test]
fn the_other_types_convert() -> Outcome {
    converts_also_by_reference(1.5_f64, "1.5", "1");
    converts_also_by_reference(true, "true", "yes");
    converts_also_by_reference(false, "false", "0");
    converts_also_by_reference(String::from("f(X)"), "'f(X)'", "f(x)");
    converts(vec![vec![1_i64], vec![]], "[[1], []]", "[[a]]");
    converts((String::from("k"), 1_u8), "k-1", "k+1");
    assert_eq!(String::try_from(term("\"text\""))?, "text");
    assert_eq!(Vec::<Term>::try_from(term("[f(x)]"))?, [term("f(x)")]);
    assert_eq!(Term::from("X"), term("'X'"));
    assert_eq!(Term::from(&String::from("X")), term("'X'"));
    assert_eq!(Term::from(&term("f(x)")), term("f(x)"));
    assert_eq!(Term::from([1_i64, 2]), term("[1, 2]"));
    Ok(())
}

#[test]
fn attributes_are_left_behind_and_a_cyclic_term_is_an_error() -> Outcome {
    let engine = new_engine();
    let answer = engine.query("put_attr(X, mark, 1)").first()?.unwrap();
    let plain = engine.query("\\+ attvar(X)").bind("X", answer.get::<Term>("X")?).first()?;
    assert!(plain.is_some());
    assert!(engine.query("X = f(X)").first().is_err() && holds(&engine, "true"));
    Ok(())
}

#[test]
fn a_deep_term_needs_no_deep_stack() {
    let test = || {
        let deep = (0..20_000).fold(Term::atom("z"), |inner, _| compound("s", [inner]));
        assert!(term(&deep.to_string()) == deep);
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(test).unwrap().join().unwrap();
}
