//! The Rust examples of the manual, word for word.
#![allow(unused_variables, reason = "the examples name results that they do not use")]

use std::collections::HashMap;
use std::time::Duration;

use embedding_tests::manual::{Engine, Point, Tree};
use embedding_tests::{policy, routes};
use prolog_rt::{BoxError, Limits};

use crate::{all, Outcome};

#[test]
fn facts() -> Outcome {
    let engine = Engine::new()?;
    engine.assert_age("ann", 30)?;
    let was_there: bool = engine.retract_age("ann", 30)?;
    engine.retract_all_age(None, Some(30))?;    // None matches anything
    for row in engine.age(Some("ann"), None) { let (name, years) = row?; }
    assert!(was_there && all(engine.age(None, None)).is_empty());
    Ok(())
}

#[test]
fn queries() -> Outcome {
    let (engine, untrusted) = (Engine::new()?, "ann), halt, (true");
    engine.assert_age("ann", 30)?;
    for answer in engine.query("age(Name, Years), Years > Limit").bind("Limit", 18) {
        let name: String = answer?.get("Name")?;
    }
    let answer = engine.query("age(Name, Years)").bind("Name", untrusted).first()?;

    engine.consult("extra", "adult(Name) :- age(Name, Years), Years >= 18.")?;
    assert!(answer.is_none() && engine.query("adult(ann)").first()?.is_some());
    Ok(())
}

struct Timetable;

impl Timetable {
    fn stops(&self, line: i64) -> Result<Vec<String>, BoxError> {
        Ok(vec![format!("start of {line}")])
    }
}

#[test]
#[expect(clippy::needless_question_mark, reason = "a real database has errors of its own type")]
fn predicates_in_rust() -> Outcome {
    let (engine, database) = (Engine::new()?, Timetable);
    let delays = HashMap::from([(("oslo".to_owned(), "hamar".to_owned()), 5)]);
    engine.define_delay(move |from, to| Ok(delays.get(&(from, to)).copied()))?;
    engine.define_stop(move |line| Ok(database.stops(line)?))?;    // any IntoIterator
    engine.define("divmod", |(a, b): (i64, i64)| Ok(a.checked_div(b).map(|q| (q, a % b))))?;
    let goal = "delay(oslo, hamar, 5), stop(7, 'start of 7'), divmod(7, 2, 3, 1)";
    assert!(engine.query(goal).first()?.is_some());
    Ok(())
}

#[test]
fn limits() -> Outcome {
    let limits = Limits::new()
        .memory(64 << 20)
        .inferences(1_000_000)
        .time(Duration::from_millis(50))
        .file_access(false)
        .process_access(false);
    let engine = routes::Engine::with_limits(limits)?;    // or engine.set_limits(limits)?
    let handle = engine.cancel_handle()?;                 // handle.cancel() from any thread
    let (value, printed) = engine.capture_output(|| engine.fib(10))?;
    assert_eq!((value, &*printed), (55, ""));
    Ok(())
}

#[test]
fn regular_types() -> Outcome {
    let node = |left, x| Tree::Node(Box::new(left), Point { x, y: 0.0 }, Box::new(Tree::Leaf));
    let first = Engine::new()?.leftmost(&node(node(Tree::Leaf, 1.0), 2.0))?;
    assert_eq!(first, Some(Point { x: 1.0, y: 0.0 }));
    Ok(())
}

#[test]
fn a_further_derive() -> Outcome {
    assert!(policy::role_of("ann")? < policy::role_of("root")?);
    Ok(())
}
