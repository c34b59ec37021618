//! The host's goals break what compiled code has assumed.

use embedding_tests::changing;
use prolog_rt::Term;

use crate::{all, term, Outcome};

fn value(engine: &changing::Engine, query: &str) -> Result<Term, prolog_rt::Error> {
    engine.query(query).first()?.expect("the query succeeds").get("Value")
}

#[test]
fn open_iterators_see_a_redefinition() -> Outcome {
    let (engine, other) = (changing::Engine::new()?, changing::Engine::new()?);
    let (mut started, unstarted) = (engine.priced(), engine.priced());
    assert_eq!(started.next().transpose()?, Some(("pen".into(), 10)));
    engine.query("abolish(price/1), assertz(price(12))").first()?;
    assert_eq!(all(started), [("ink".into(), 12)]);
    assert_eq!(all(unstarted), [("pen".into(), 12), ("ink".into(), 12)]);
    assert_eq!(all(other.priced()), [("pen".into(), 10), ("ink".into(), 10)]);
    Ok(())
}

#[test]
fn consulted_text_overrides_the_library_but_not_the_program() -> Outcome {
    let engine = changing::Engine::new()?;
    assert_eq!(engine.total(&[1, 2])?, 3);
    engine.consult("sums", "sum_list(_, 7).")?;
    assert_eq!(engine.total(&[1, 2])?, 7);
    assert!(engine.consult("prices", "price(1).").is_err());
    assert_eq!(value(&engine, "price(Value)")?, term("10"));
    Ok(())
}

#[test]
fn a_query_updates_terms_that_compiled_code_has_seen() -> Outcome {
    let engine = changing::Engine::new()?;
    let updated = "start(A), start(B), setarg(1, A, 1), arg(1, A, X), arg(1, B, Y), Value = X-Y";
    assert_eq!(value(&engine, updated)?, term("1-0"));
    let signs = "V = v(1), findall(S, (signed(V, S), nb_setarg(1, V, 0)), Value)";
    assert_eq!(value(&engine, signs)?, term("[positive, other]"));
    Ok(())
}

#[test]
fn a_query_limits_a_loop_that_is_not_metered() -> Outcome {
    let engine = changing::Engine::new()?;
    let limited = "call_with_inference_limit(spin(0), 10000, Value)";
    assert_eq!(value(&engine, limited)?, term("inference_limit_exceeded"));
    Ok(())
}
