//! Signatures, types and names.

use embedding_tests::values::{self, Peano, Point, Tree, Value};
use embedding_tests::{iso, routes};
use prolog_rt::{BigInt, ErrorKind, Term};

use crate::{all, kind, on_small_stack, term, Outcome};

#[test]
fn determinism_chooses_the_result() -> Outcome {
    assert_eq!(routes::fib(20)?, 6765);
    assert_eq!(routes::distance("oslo", "hamar")?, Some(126));
    assert_eq!(routes::distance("oslo", "rome")?, None);
    assert_eq!(all(routes::reachable("oslo")), ["bergen", "hamar", "roros"]);
    assert_eq!((values::new_(1)?, values::new_(2)?), (true, false));
    let failure = values::never().unwrap_err();
    assert_eq!(format!("{failure:?}"), "Failed: never/1 is declared det, but failed");
    Ok(())
}

#[test]
fn a_result_that_does_not_fit_is_an_error() -> Outcome {
    assert_eq!(values::power(2, 62)?, 1 << 62);
    assert_eq!(values::power(-2, 63)?, i64::MIN);
    assert_eq!(values::power(i64::MAX, 1)?, i64::MAX);
    assert_eq!(kind(values::power(2, 63)), ErrorKind::Conversion);
    assert_eq!(values::big_power(&BigInt::from(2), 100)?, BigInt::from(1) << 100);
    assert_eq!(values::as_natural(u64::MAX)?, u64::MAX);
    for wrong in ["-1", "1.0", "a", "_"] {
        assert_eq!(kind(values::as_natural(term(wrong))), ErrorKind::Conversion);
    }
    for wrong in ["[1|_]", "[1|2]", "[a]"] {
        assert_eq!(kind(values::as_list(term(wrong))), ErrorKind::Conversion);
    }
    let error = values::as_atom(7).unwrap_err();
    assert_eq!(
        error.to_string(),
        "result of as_atom/2: type error: expected `atom`, found `7` (an integer)"
    );
    assert_eq!(*error.term(), term("error(type_error(atom, 7), _)"));
    assert_eq!(kind(values::as_tree(term("T^(T = node(T, 1, T))"))), ErrorKind::Conversion);
    Ok(())
}

#[test]
fn text_stays_data() -> Outcome {
    let all = values::kinds("f(X), halt", "é", "hi", true, '日')?;
    assert_eq!(all, term(r#"all('f(X), halt', "é", [104, 105], true, '日')"#));
    assert_eq!(values::swap(&[("a".into(), 1.5)])?, [(1.5, "a".to_owned())]);
    assert_eq!(values::as_atom("[]")?, "[]");
    Ok(())
}

#[test]
fn each_mode_has_a_function() -> Outcome {
    assert_eq!(values::join(&["a"], &["b".to_owned()])?, ["a", "b"]);
    assert_eq!(
        all(values::join_ooi(&["a"])),
        [(vec![], vec!["a".to_owned()]), (vec!["a".to_owned()], vec![])]
    );
    assert_eq!(all(values::word(None, Some(2))), [("two".to_owned(), 2)]);
    assert_eq!(all(values::word(None, None)).len(), 2);
    assert_eq!(values::digits(Term::codes("12a"))?, ("12".to_owned(), Term::codes("a")));
    Ok(())
}

#[test]
fn names_are_predictable() -> Outcome {
    assert_eq!(values::type_()?, "keyword");
    assert_eq!(all(values::equals_greater_greater(1)), [Term::from(1)]);
    assert_eq!((values::size_1()?, values::size_2(&[1.into()])?), (0, 1));
    assert!(values::camel_case()?);
    Ok(())
}

#[test]
fn an_export_without_a_signature_takes_terms() {
    let answers = all(values::loose(Term::variable(), Term::variable()));
    let both = answers.into_iter().map(Term::from).collect::<Vec<_>>();
    assert_eq!(both, [term("f(X)-g(X, _)"), term("1-2")]);
    let shared = Term::variable();
    assert_eq!(all(values::loose(&shared, &shared)), []);
    assert_eq!(all(values::loose(term("f(X)"), term("g(a, X)")))[0].1, term("g(a, _)"));
}

#[test]
fn regular_types_are_enums_and_structs() -> Outcome {
    let node =
        |left, name: &str, right| Tree::Node(Box::new(left), name.to_owned(), Box::new(right));
    let leaf = || Tree::Leaf;
    let tree = node(node(leaf(), "a", leaf()), "b", leaf());
    assert_eq!(values::mirror(&tree)?, node(leaf(), "b", node(leaf(), "a", leaf())));

    let point = values::shift(&Point { x: 1, type_: values::Result::NoWay })?;
    assert_eq!(Term::from(&point), term("point(2, 'no way')"));
    assert_eq!(Point::try_from(term("point(0, self)"))?.type_, values::Result::Self_);
    assert_eq!(kind(Point::try_from(term("point(0, other)"))), ErrorKind::Conversion);

    let list = Value::Cons(Box::new(Value::Int(1)), Box::new(Value::Atm("end".into())));
    assert_eq!(Term::from(values::same_value(&list)?), term("[1|end]"));
    assert_eq!(values::same_value(&Value::Nil)?, Value::Nil);
    Ok(())
}

#[test]
fn prolog_can_call_a_regular_type() -> Outcome {
    assert!(values::is_shape(term("node(leaf, 1, leaf)"))?);
    assert!(!values::is_shape(term("node(leaf, a, leaf)"))?);
    Ok(())
}

#[test]
fn deep_values_convert_on_a_small_stack() -> Outcome {
    on_small_stack(|| {
        let mut number = values::to_peano(100_000)?;
        assert_eq!(values::from_peano(&number)?, 100_000);
        // Rust's own drop would recurse.
        while let Peano::S(smaller) = number {
            number = *smaller;
        }
        Ok(())
    })
}

#[test]
fn the_builder_sets_files_dialect_and_derives() -> Outcome {
    assert_eq!(iso::greeting(&iso::Level::High)?, "HI");
    assert_eq!(iso::half(4)?, 2.0);
    assert!(iso::Level::Low < iso::Level::High);
    assert_eq!(all(iso::said("low", Term::variable()))[0].1, Term::codes("hi"));
    Ok(())
}
