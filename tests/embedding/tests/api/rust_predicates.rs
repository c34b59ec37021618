//! Predicates that are written in Rust.

use std::error::Error as _;
use std::sync::Arc;

use embedding_tests::control::{self, Engine};
use prolog_rt::{Error, ErrorKind, Limits, Term};

use crate::{kind, term, Outcome};

fn shop() -> Result<Engine, Error> {
    let engine = Engine::new()?;
    engine.define_item(|order| Ok((1..=order).map(|number| number.to_string())))?;
    engine.define_allowed(|item| Ok(item != "2"))?;
    engine.define_price(|item| Ok(10 * item.parse::<i64>()?))?;
    Ok(engine)
}

#[test]
fn compiled_code_calls_typed_functions() -> Outcome {
    let engine = shop()?;
    assert_eq!(engine.total(4)?, 80);
    let mut calls = 0;
    engine.define_price(move |_| {
        calls += 1;
        Ok(calls)
    })?;
    assert_eq!(engine.total(4)?, 1 + 2 + 3);
    assert!(engine.define("sum_to", |(n,): (i64,)| Ok(Some((n,)))).is_err());
    Ok(())
}

#[test]
fn errors_become_exceptions() -> Outcome {
    let engine = shop()?;
    let error = engine.price("tea").unwrap_err();
    assert_eq!(
        *error.term(),
        term(r#"error(rust_error("invalid digit found in string"), context(price/2, _))"#)
    );
    assert_eq!(error.to_string(), "price/2: invalid digit found in string");
    assert!(error.source().is_some_and(|source| source.is::<std::num::ParseIntError>()));

    engine
        .define("refuse", |(ball,): (Term,)| Err::<Option<()>, _>(Error::exception(ball).into()))?;
    for (goal, ball) in [
        ("refuse(f(1))", "f(1)"),
        ("price(_, _)", "error(instantiation_error, context(price/2, _))"),
        ("item(a, _)", "error(type_error(integer, a), context(item/2, _))"),
    ] {
        let caught = engine.query("catch(Goal, Ball, true)").bind("Goal", term(goal)).first()?;
        assert_eq!(caught.unwrap().get::<Term>("Ball")?, term(ball));
    }
    Ok(())
}

#[test]
fn an_iterator_is_dropped_with_its_choice_point() -> Outcome {
    let (engine, token) = (Engine::with_limits(Limits::new().inferences(10_000))?, Arc::new(()));
    let own = token.clone();
    engine.define("naturals", move |()| {
        Ok((0_u64..).zip(std::iter::repeat(own.clone())).map(|it| (it.0,)))
    })?;
    for goal in [
        "naturals(3)",
        "naturals(_), !",
        "naturals(_), throw(up)",
        "naturals(none)",
        "naturals(_), halt",
    ] {
        let _ = engine.query(goal).first();
        assert_eq!(Arc::strong_count(&token), 2, "{goal}");
    }
    Ok(())
}

#[test]
fn a_panic_ends_only_the_call() -> Outcome {
    let engine = shop()?;
    engine.define_price(|item| if item == "3" { panic!("no price") } else { Ok(1) })?;
    let goal = "setup_call_cleanup(true, catch(total(3, _), _, true), assertz(log(cleaned)))";
    let error = engine.query(goal).first().unwrap_err();
    assert_eq!(format!("{error:?}"), "Panicked: the Rust predicate price/2 panicked: no price");
    assert_eq!((engine.total(2)?, engine.log(Some("cleaned")).count()), (1, 1));
    Ok(())
}

#[test]
fn a_predicate_can_call_any_engine_but_its_own() -> Outcome {
    let define = |engine: &Engine| engine.define_price(|_| Ok(control::sum_to(3)?));
    let engine = Engine::new()?;
    define(&engine)?;
    assert_eq!(engine.price("tea")?, 6);
    control::with_engine(define)?;
    assert_eq!(kind(control::price("tea")), ErrorKind::Exception);
    assert_eq!(control::sum_to(3)?, 6);
    Ok(())
}
