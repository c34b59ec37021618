//! The generated methods that change a dynamic predicate or define it in Rust.

use prolog_rt::{BoxError, Error, Term};
use released_tests::world::Engine;

use crate::{Outcome, all, formal, holds, term};

const _: fn(&Engine, &str, i64) -> Outcome = Engine::assert_age;
const _: fn(&Engine, &str, i64) -> Result<bool, Error> = Engine::retract_age;
const _: fn(&Engine, Option<&str>, Option<i64>) -> Outcome = Engine::retract_all_age;
const _: fn(&Engine, Term, Term) -> Outcome = Engine::assert_tag;
const _: fn(&Engine, Term, Term) -> Result<bool, Error> = Engine::retract_tag;
const _: fn(&Engine, Option<&Term>, Option<&Term>) -> Outcome = Engine::retract_all_tag;

type Gives<T> = Result<T, BoxError>;

// The generic methods are called with no more than their released bounds.

fn define_det(engine: &Engine, it: impl FnMut(String) -> Gives<i64> + Send + 'static) -> Outcome {
    engine.define_price(it)
}

fn define_test(engine: &Engine, it: impl FnMut(String) -> Gives<bool> + Send + 'static) -> Outcome {
    engine.define_allowed(it)
}

fn define_tuple(
    engine: &Engine,
    it: impl FnMut(Vec<i64>) -> Gives<Option<(i64, i64)>> + Send + 'static,
) -> Outcome {
    engine.define_bounds(it)
}

fn define_semidet(
    engine: &Engine,
    it: impl FnMut(String, String) -> Gives<Option<i64>> + Send + 'static,
) -> Outcome {
    engine.define_delay(it)
}

fn define_nondet<A: IntoIterator<Item = String, IntoIter: Send> + 'static>(
    engine: &Engine,
    it: impl FnMut(i64) -> Gives<A> + Send + 'static,
) -> Outcome {
    engine.define_stop::<A>(it)
}

#[test]
fn a_new_engine_has_run_the_directives_but_not_the_main_goal() -> Outcome {
    assert_eq!(all(Engine::new()?.log(None)), ["directive", "initialization"]);
    Ok(())
}

#[test]
fn facts_are_added_last_and_removed_first() -> Outcome {
    let engine = Engine::new()?;
    for (name, years) in [("ann", 30), ("bob", 30), ("cy", 4), ("ann", 30)] {
        engine.assert_age(name, years)?;
    }
    let names = || all(engine.age(None, None)).into_iter().map(|row| row.0).collect::<Vec<_>>();
    assert_eq!([engine.retract_age("ann", 30)?, engine.retract_age("ann", 31)?], [true, false]);
    assert_eq!(names(), ["bob", "cy", "ann"]);
    engine.retract_all_age(None, Some(30))?;
    assert_eq!(names(), ["cy"]);
    assert!(all(Engine::new()?.age(None, None)).is_empty());
    Ok(())
}

#[test]
fn facts_without_a_signature_take_terms() -> Outcome {
    let engine = Engine::new()?;
    (1..4).try_for_each(|number| engine.assert_tag("a", number))?;
    assert!(engine.retract_tag("a", 1)?);
    engine.retract_all_tag(None, Some(&term("2")))?;
    assert_eq!(all(engine.tag("a", Term::variable())), [(term("a"), term("3"))]);
    Ok(())
}

#[test]
fn rust_functions_define_exported_and_foreign_predicates() -> Outcome {
    let engine = Engine::new()?;
    engine.assert_price("tea", 99)?;
    define_det(&engine, |item| Ok(item.len() as i64))?;
    define_test(&engine, |item| Ok(item == "tea"))?;
    define_tuple(&engine, |items| {
        Ok(items.iter().copied().min().zip(items.iter().copied().max()))
    })?;
    define_semidet(&engine, |from, to| Ok((from != to).then_some(5)))?;
    define_nondet(&engine, |line| Ok((1..=line).map(|number| format!("s{number}"))))?;
    assert_eq!(engine.price("tea")?, 3);
    assert_eq!([engine.allowed("tea")?, engine.allowed("gin")?], [true, false]);
    assert_eq!([engine.bounds(&[2, 1, 3])?, engine.bounds(&[])?], [Some((1, 3)), None]);
    assert_eq!([engine.trip("a", "b")?, engine.trip("a", "a")?], [Some(65), None]);
    assert_eq!(engine.stops(2)?, ["s1", "s2"]);
    let error = |query| formal(&engine.query(query).first().unwrap_err());
    assert_eq!(error("stop(a, _)").name(), Some("type_error"));
    assert_eq!(error("stop(_, _)"), term("instantiation_error"));
    Ok(())
}

#[test]
fn text_runs_in_the_module_and_cannot_replace_compiled_code() -> Outcome {
    let engine = Engine::new()?;
    assert!(holds(&engine, "private(seen)"));
    engine.consult("more", "extra(N) :- fixed(M), N is M + 1.")?;
    assert_eq!(all(engine.late()), [2]);
    assert!(engine.consult("other", "fixed(2).").is_err());
    assert_eq!(all(engine.fixed()), [1]);
    Ok(())
}

#[test]
fn closing_a_typed_iterator_cleans_up() -> Outcome {
    let engine = Engine::new()?;
    let mut numbers = engine.guarded();
    assert_eq!(all(numbers.by_ref().take(2)), [1, 2]);
    assert!(!holds(&engine, "log(cut)"));
    numbers.close()?;
    assert!(holds(&engine, "log(cut)"));
    Ok(())
}
