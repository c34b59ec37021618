//! Foreign predicates before they are defined, and dynamic ones that are exported again.

use embedding_tests::gate;
use prolog_rt::{Error, Limits};

use crate::{all, term, Outcome};

fn holds(engine: &gate::Engine, query: &str) -> Result<bool, Error> {
    Ok(engine.query(query).first()?.is_some())
}

#[test]
fn a_foreign_predicate_is_an_error_until_it_is_defined() -> Outcome {
    let engine = gate::Engine::new()?;
    for _ in 0..2 {
        let error = engine.allowed("mallory").unwrap_err();
        assert!(error.to_string().contains("banned/1"), "{error}");
    }
    assert!(holds(
        &engine,
        "catch(banned(_), error(existence_error(rust_predicate, _), _), true)"
    )?);
    assert!(engine.size("a").unwrap_err().to_string().contains("size/2"));
    engine.define_banned(|user| Ok(user == "mallory"))?;
    assert_eq!([engine.allowed("mallory")?, engine.allowed("ann")?], [false, true]);
    Ok(())
}

#[test]
fn a_clause_defines_a_foreign_predicate_for_good() -> Outcome {
    let engine = gate::Engine::new()?;
    assert!(holds(&engine, "assertz(banned(eve)), retract(banned(eve))")?);
    assert!(engine.allowed("eve")?);
    Ok(())
}

#[test]
fn threads_agree_on_whether_a_foreign_predicate_is_defined() -> Outcome {
    let engine = gate::Engine::with_limits(Limits::new().threads(2))?;
    assert!(holds(&engine, "thread_create(allowed(eve), T), thread_join(T, exception(_))")?);
    assert!(holds(&engine, "thread_create(assertz(banned(eve)), T), thread_join(T, true)")?);
    assert!(!engine.allowed("eve")?);
    Ok(())
}

#[test]
fn a_predicate_that_is_exported_again_can_be_changed() -> Outcome {
    let engine = gate::Engine::new()?;
    for to in ["b", "c", "d"] {
        engine.assert_edge("a", to)?;
    }
    assert!(engine.retract_edge("a", "b")?);
    engine.retract_all_edge(None, Some("c"))?;
    assert_eq!(all(engine.edge(None, None)), [("a".into(), "d".into())]);
    engine.define_size(|name| Ok(Some(name.len() as i64)))?;
    engine.assert_weight("a", 7)?;
    engine.assert_visited("a")?;
    assert_eq!(all(engine.visited(term("_"))), [term("a")]);
    assert!(holds(&engine, "gate_facts:(edge(a, d), size(abc, 3), weight(a, 7), seen(a))")?);
    assert!(engine.retract_visited("a")?);
    Ok(())
}

#[test]
fn a_shared_engine_has_the_same_rules() -> Outcome {
    let engine = gate::Engine::new()?;
    engine.define_size(|_| Ok(Some(3)))?;
    let shared = gate::SharedEngine::try_from(engine)?;
    assert!(shared.allowed("eve").unwrap_err().to_string().contains("banned/1"));
    shared.transaction(|facts| holds(facts, "assertz(banned(eve))"))?;
    shared.transaction(|facts| facts.assert_weight("a", 7))?;
    std::thread::scope(|scope| {
        for _ in 0..2 {
            scope.spawn(|| {
                assert_eq!(["eve", "ann"].map(|user| shared.allowed(user).unwrap()), [false, true]);
                assert_eq!(
                    [shared.weight("a").unwrap(), shared.size("a").unwrap()],
                    [Some(7), Some(3)]
                );
            });
        }
    });
    Ok(())
}
