//! Open queries, the database, and rules that come at run time.

use embedding_tests::{control, routes};
use prolog_rt::{ErrorKind, Term};

use crate::{all, kind, on_small_stack, term, Outcome};

#[test]
fn open_queries_interleave_and_dropping_one_cleans_up() -> Outcome {
    let engine = control::Engine::new()?;
    let mut open: Vec<_> = (0..8).map(|_| engine.guarded()).collect();
    for round in 1..=3 {
        for index in [3, 0, 7, 5, 1, 2, 6, 4] {
            assert_eq!(open[index].next().transpose()?, Some(round));
            assert_eq!(engine.sum_to(3)?, 6);
        }
    }
    drop(open.remove(2));
    assert_eq!(all(engine.log(None)), ["started", "cut"]);
    drop(open);
    drop(engine.guarded());
    assert_eq!(engine.log(Some("cut")).count(), 8);
    Ok(())
}

#[test]
fn an_error_ends_an_iterator_and_close_reports_a_handler() -> Outcome {
    let engine = control::Engine::new()?;
    let mut answers = engine.query("member(X, [1, a, 2]), Y is X + 1").into_iter();
    assert_eq!(answers.next().unwrap()?.get::<i64>("Y")?, 2);
    assert_eq!(kind(answers.next().unwrap()), ErrorKind::Exception);
    assert!(answers.next().is_none());
    let mut answers = engine.query("call_cleanup(repeat, throw(late))").into_iter();
    answers.next().unwrap()?;
    assert_eq!(*answers.close().unwrap_err().term(), term("late"));
    Ok(())
}

#[test]
fn open_queries_share_global_variables() -> Outcome {
    let engine = control::Engine::new()?;
    engine.query("nb_setval(counter, 0)").first()?;
    let both = engine.count().zip(engine.count()).take(2);
    assert_eq!(all(both.map(|(one, other)| Ok((one?, other?)))), [(1, 2), (3, 4)]);
    assert_eq!(engine.count().next().transpose()?, Some(5));
    Ok(())
}

#[test]
fn each_engine_has_its_own_facts() -> Outcome {
    let (engine, other) = (control::Engine::new()?, control::Engine::new()?);
    for (name, years) in [("ann", 30), ("bob", 30), ("cy", 7)] {
        engine.assert_age(name, years)?;
    }
    assert_eq!((engine.retract_age("ann", 30)?, engine.retract_age("ann", 30)?), (true, false));
    engine.retract_all_age(None, Some(7))?;
    let moved = std::thread::spawn(move || all(engine.age(None, None))).join().unwrap();
    assert_eq!(moved, [("bob".to_owned(), 30)]);
    assert_eq!(other.age(None, None).count(), 0);
    Ok(())
}

#[test]
fn parameters_are_never_parsed() -> Outcome {
    let engine = routes::Engine::new()?;
    let answer = engine.query("atom_length(A, N)").bind("A", "x), halt, (y").first()?.unwrap();
    assert_eq!(answer.get::<usize>("N")?, 12);
    assert_eq!(answer.iter().map(|(name, _)| name).collect::<Vec<_>>(), ["A", "N"]);
    assert!(engine.query("true").bind("Typo", 1).first().is_err());
    assert_eq!(kind(engine.query("foo(").first()), ErrorKind::Syntax);
    assert_eq!(kind(engine.query("X = f(X)").first()), ErrorKind::Conversion);
    Ok(())
}

#[test]
fn consulted_rules_call_compiled_ones() -> Outcome {
    let engine = routes::Engine::new()?;
    let near =
        || all(engine.query("near(To)").into_iter().map(|answer| answer?.get::<String>("To")));
    engine.consult("near", "near(To) :- distance(oslo, To, D), D < 200.")?;
    assert_eq!(near(), ["hamar"]);
    engine.consult("near", "near(here).")?;
    assert_eq!(near(), ["here"]);

    let error = engine.consult("bad", "good.\nbad(.\n").unwrap_err();
    assert!(error.to_string().starts_with("bad:2:5: syntax error"), "{error}");
    assert!(engine.query("good").first()?.is_some());
    let error = engine.consult("throws", "\n:- throw(oops).").unwrap_err();
    assert_eq!(
        (error.to_string(), error.term()),
        ("throws:2: unhandled exception: oops".into(), &term("oops"))
    );
    Ok(())
}

#[test]
fn output_can_be_captured() -> Outcome {
    let engine = control::Engine::new()?;
    let (inner, outer) = engine.capture_output(|| {
        engine.say("a")?;
        engine
            .capture_output(|| engine.say("b"))
            .and_then(|inner| engine.say("c").map(|()| inner.1))
    })?;
    assert_eq!((&*outer, &*inner), ("a\n!c\n!", "b\n!"));

    let (reader, writer) = std::io::pipe().unwrap();
    engine.set_output(writer)?;
    engine.set_input(reader)?;
    engine.query("writeln('f(x).')").first()?;
    assert_eq!(engine.query("read(X)").first()?.unwrap().get::<Term>("X")?, term("f(x)"));

    let (reader, writer) = std::io::pipe().unwrap();
    engine.set_error_output(writer)?;
    engine.set_input(reader)?;
    engine.query("writeln(user_error, 'oops.')").first()?;
    assert_eq!(engine.query("read(X)").first()?.unwrap().get::<Term>("X")?, term("oops"));
    Ok(())
}

#[test]
fn atoms_from_rust_are_reclaimed_unless_a_query_holds_them() -> Outcome {
    let engine = control::Engine::new()?;
    let mut held = engine.query("member(X, L)").bind("L", ["kept one", "kept two"]).into_iter();
    let mut unstarted = engine.age(Some("kept three"), None);
    held.next();
    for number in 0..100_000 {
        engine.length_of(&format!("name {number}"))?;
    }
    assert!(engine.query("statistics(atoms, N)").first()?.unwrap().get::<i64>("N")? < 30_000);
    assert_eq!(held.next().unwrap()?.get::<String>("X")?, "kept two");
    engine.assert_age("kept three", 3)?;
    assert_eq!(unstarted.next().transpose()?, Some(("kept three".into(), 3)));
    Ok(())
}

#[test]
fn a_small_stack_is_enough() -> Outcome {
    on_small_stack(|| {
        assert_eq!(control::sum_to(200_000)?, 20_000_100_000);
        control::with_engine(|engine| {
            engine.query("list_to_assoc([a-1], A), foldl([_, X, X]>>true, [A], 0, _)").first()
        })?;
        control::nest(3)?;
        assert_eq!(kind(control::nest(100_000)), ErrorKind::Exception);
        Ok(())
    })
}
