//! `Error` and each `ErrorKind` that is not a limit.

use std::cell::RefCell;
use std::error::Error as _;
use std::io;
use std::rc::Rc;

use prolog_rt::{BoxError, Engine, Error, ErrorKind, Term};

use crate::{Outcome, formal, holds, kind, new_engine, term};

const _: fn(&Error) -> ErrorKind = Error::kind;
const _: fn(&Error) -> &Term = Error::term;

type Once = Result<Option<()>, BoxError>;

fn exception(ball: impl Into<Term>) -> Error {
    Error::exception(ball)
}

#[test]
fn an_exception_carries_its_ball() {
    let engine = new_engine();
    for error in [engine.query("throw(ball(1))").first().unwrap_err(), exception(term("ball(1)"))] {
        assert_eq!((error.kind(), error.term()), (ErrorKind::Exception, &term("ball(1)")));
        assert!(error.to_string().contains("ball(1)"));
    }
    let error = engine.query("atom_length(_, _)").first().unwrap_err();
    assert_eq!(formal(&error), term("instantiation_error"));
}

#[test]
fn bad_text_a_failed_directive_and_halting_have_their_kinds() {
    let engine = new_engine();
    assert_eq!(kind(engine.query("f(").first()), ErrorKind::Syntax);
    assert_eq!(kind(engine.consult("failing", ":- fail.")), ErrorKind::Failed);
    assert_eq!(kind(engine.query("halt(3)").first()), ErrorKind::Halted(3_i32));
    assert!(holds(&engine, "true"));
}

#[test]
fn the_error_of_a_rust_predicate_is_thrown() -> Outcome {
    let engine = new_engine();
    engine.define("broken", |(): ()| -> Once { Err(io::Error::other("no disk").into()) })?;
    engine.define("throwing", |(): ()| -> Once { Err(exception("ball").into()) })?;
    let caught = "catch(broken, error(rust_error(Text), context(broken/0, _)), true)";
    assert_eq!(engine.query(caught).first()?.unwrap().get::<String>("Text")?, "no disk");
    let uncaught = engine.query("broken").first().unwrap_err();
    assert!(uncaught.source().unwrap().is::<io::Error>());
    assert!(holds(&engine, "catch((throwing, fail), ball, true)"));
    Ok(())
}

#[test]
fn a_panic_is_not_caught_and_leaves_the_engine_usable() -> Outcome {
    let engine = new_engine();
    engine.define("panicking", |(): ()| -> Once { panic!("as intended") })?;
    let query = "call_cleanup(catch(panicking, _, true), assertz(cleaned))";
    assert_eq!(kind(engine.query(query).first()), ErrorKind::Panicked);
    assert!(holds(&engine, "cleaned"));
    Ok(())
}

#[test]
fn a_rust_predicate_can_call_other_engines_but_not_its_own() -> Outcome {
    thread_local!(static OWN: RefCell<Option<Rc<Engine>>> = const { RefCell::new(None) });
    let (engine, other) = (Rc::new(new_engine()), new_engine());
    OWN.set(Some(engine.clone()));
    engine.define("nested", move |(): ()| {
        let own = OWN.take().unwrap();
        let is_refused = kind(own.query("true").first()) == ErrorKind::Unavailable;
        Ok(Some((is_refused, holds(&other, "true"))))
    })?;
    assert!(holds(&engine, "nested(true, true)"));
    Ok(())
}
