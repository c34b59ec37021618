//! The host's own types in generated functions, and the options of generated types.

use std::collections::BTreeMap;

use embedding_tests::own_types::{Expression, Request};
use embedding_tests::{money, orders};
use prolog_rt::convert::Serde;
use prolog_rt::{BigInt, ErrorKind, FromTerm, Term, ToTerm};
use serde_json::json;

use crate::{all, on_small_stack, term, Outcome};

fn request(user: &str, size: u32, owner: Option<&str>) -> Request {
    Request { user: user.into(), size, owner: owner.map(String::from) }
}

#[test]
fn an_own_type_is_an_input_an_output_and_an_item() -> Outcome {
    let engine = orders::Engine::new()?;
    engine.assert_staff("ann")?;
    let requests =
        [request("ann", 9, None), request("ann", 10, None), request("bob", 7, Some("bob"))];
    assert_eq!(requests.each_ref().map(|it| engine.allowed(it).unwrap()), [true, false, true]);
    assert_eq!(engine.largest(&requests)?, Some(request("ann", 10, None)));
    let stock = |count| BTreeMap::from([("tea".to_owned(), count), ("gin".to_owned(), count)]);
    assert_eq!(engine.restocked(&stock(1))?, stock(2));
    let object = Serde(json!({"a": {"b": [1, "true", null]}}));
    assert_eq!(engine.field("a", &object)?, Some(Serde(json!({"b": [1, "true", null]}))));
    Ok(())
}

#[test]
fn an_own_type_is_in_facts_and_in_rust_predicates() -> Outcome {
    let engine = orders::Engine::new()?;
    let (one, other) = (request("ann", 1, None), request("bob", 2, Some("ann")));
    engine.assert_pending(&one)?;
    engine.assert_pending(&other)?;
    assert_eq!(all(engine.pending(None)), [one.clone(), other.clone()]);
    assert!(engine.retract_pending(&one)?);
    assert_eq!(all(engine.pending(Some(&one))), []);
    engine.define_priced(|request| Ok(BTreeMap::from([(request.user, request.size)])))?;
    assert_eq!(engine.priced(&other)?, BTreeMap::from([("bob".into(), 2)]));
    let caught = "catch(priced(request(ann, big, none), _), error(E, _), true)";
    assert_eq!(
        engine.query(caught).first()?.unwrap().get::<Term>("E")?,
        term("type_error(integer, big)")
    );
    Ok(())
}

#[test]
fn answers_are_read_after_collections() {
    let answers = all(orders::churned(&request("ann", 1, Some("bob"))));
    assert_eq!(answers, [2, 3, 4].map(|size| request("ann", size, Some("bob"))));
}

#[test]
fn a_result_that_does_not_fit_names_its_field() {
    let error = orders::unfinished().next().unwrap().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Conversion);
    let message = error.to_string();
    let parts = ["unfinished/1", "`u32`", "in the field `size` of `Request`"];
    assert!(parts.iter().all(|part| message.contains(part)), "{message}");
}

#[test]
fn a_recursive_own_type_converts_at_any_depth() -> Outcome {
    on_small_stack(|| {
        let mut rest = orders::negated(20_001)?;
        assert_eq!(orders::value(&rest)?, -1);
        let mut depth = 0;
        // Dropping it whole would recurse.
        while let Expression::Negation(inner) = rest {
            (rest, depth) = (*inner, depth + 1);
        }
        assert_eq!((depth, rest), (20_001, Expression::Number(1)));
        Ok(())
    })
}

#[test]
fn variants_have_named_fields_and_can_hold_own_types() -> Outcome {
    use orders::{Shape, Verdict};
    let group = Shape::Group { parts: vec![Shape::Dot, Shape::Circle { radius: 1.0 }] };
    assert_eq!(orders::area(&group)?, std::f64::consts::PI);
    let asked = request("eve", 1, None);
    assert_eq!(
        orders::review(&asked)?,
        Verdict::Refused { request: asked, reason: "unknown".into() }
    );
    Ok(())
}

#[test]
fn a_generated_type_can_be_a_part_of_an_own_one() -> Outcome {
    #[derive(Debug, PartialEq, ToTerm, FromTerm)]
    struct Drawing(Option<orders::Shape>);
    let drawing = Drawing(Some(orders::Shape::Circle { radius: 2.0 }));
    assert_eq!(drawing.to_term()?, term("drawing(some(circle(2.0)))"));
    assert_eq!(Drawing::from_term(&drawing.to_term()?)?, drawing);
    Ok(())
}

#[test]
fn generated_types_take_their_documentation_from_comments() {
    let generated = include_str!(concat!(env!("OUT_DIR"), "/orders/mod.rs"));
    let words =
        generated.split_whitespace().filter(|word| *word != "///").collect::<Vec<_>>().join(" ");
    for expected in [
        "A figure in the plane. The regular type `shape`.",
        "It has no size. `dot`. Dot,",
        "A round one. `circle/1`. Circle { In metres. Argument 1 of `circle/1`. radius: f64,",
        "What becomes of a request. The regular type `verdict`.",
    ] {
        assert!(words.contains(expected), "{expected}");
    }
}

#[test]
fn serde_stores_a_type_with_a_big_integer() -> Outcome {
    let amount = money::same(&money::Amount { n: BigInt::from(10).pow(30) })?;
    let text = serde_json::to_string(&amount).unwrap();
    assert_eq!(text, r#"{"n":"1000000000000000000000000000000"}"#);
    assert_eq!(serde_json::from_str::<money::Amount>(&text).unwrap(), amount);
    Ok(())
}

#[test]
fn a_cyclic_result_is_an_error() {
    let error = orders::endless().unwrap_err();
    assert!(error.to_string().contains("acyclic_term"), "{error}");
}
