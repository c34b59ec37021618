//! Where an error came from, and plunit tests on compiled code.

use embedding_tests::{graph, routes};
use prolog_rt::{Dialect, Engine, Error, ErrorKind, Frame};

use crate::{term, Outcome};

fn frames(error: &Error) -> Vec<String> {
    error.frames().iter().map(Frame::to_string).collect()
}

fn frames_of(engine: &Engine, goal: &str) -> Vec<String> {
    frames(&engine.query(goal).first().unwrap_err())
}

#[test]
fn an_error_in_compiled_code_names_its_clause_and_its_callers() {
    let error = graph::mean("nowhere").unwrap_err();
    let innermost = &error.frames()[0];
    assert_eq!((innermost.name(), innermost.arity()), ("share", 2));
    assert_eq!((innermost.file(), innermost.line()), (Some("src/graph.pl"), Some(19)));
    assert_eq!(innermost.module(), "graph");
    let message = "///2: division by zero
    in graph:share/2 at src/graph.pl:19
    called from graph:mean/2 at src/graph.pl:14";
    assert_eq!(error.to_string(), message);
    assert_eq!(error.term(), &term("error(evaluation_error(zero_divisor), context((//)/2, _))"));
}

#[test]
fn an_error_of_a_table_names_the_tabled_predicate() {
    let expected = ["graph:route/3 at src/graph.pl:8", "graph:why/1 at src/graph.pl:11"];
    assert_eq!(frames(&graph::why().unwrap_err()), expected);
}

#[test]
fn interpreted_and_stale_code_have_frames_too() -> Outcome {
    let engine = graph::Engine::new()?;
    engine.consult("extra", "\nouter(M) :- mean(none, M), M > 0.")?;
    engine.query("assertz((asserted(M) :- outer(M), atom(f(M))))").first()?;
    let expected = [
        "graph:share/2 at src/graph.pl:19",
        "graph:mean/2 at src/graph.pl:14",
        "graph:outer/1 at extra:2",
        "graph:asserted/1",
    ];
    assert_eq!(frames_of(&engine, "asserted(_)"), expected);
    engine.consult("own", "sum_list(_, 0).")?;
    assert_eq!(frames_of(&engine, "asserted(_)"), expected);
    Ok(())
}

#[test]
fn frames_outlast_handlers_nested_queries_and_collections() -> Outcome {
    let engine = Engine::new(Dialect::Swi)?;
    let source = "bad :- throw(up).
        run(G) :- call(G), atom(a).
        churn :- numlist(1, 50000, L), msort(L, _), garbage_collect, catch(run(bad), up, true).
        gone :- abolish(gone/0), garbage_collect_atoms, atom_length(_, _).";
    engine.consult("t", source)?;
    for goal in [
        "setup_call_cleanup(true, bad, churn)",
        "with_output_to(string(_), bad)",
        "catch(bad, other, true)",
        "call_with_inference_limit(bad, 100000, _)",
        "freeze(X, bad), X = 1",
        "findall(x, \\+ bad, _)",
        "reset((shift(a), bad), _, K), call(K)",
    ] {
        assert_eq!(
            frames_of(&engine, &format!("run(({goal}))")),
            ["bad/0 at t:1", "run/1 at t:2"],
            "{goal}"
        );
    }
    assert_eq!(frames_of(&engine, "gone"), ["gone/0 at t:4"]);
    assert_eq!(frames_of(&engine, "churn, throw(up)"), [""; 0]);
    Ok(())
}

#[test]
fn a_deep_stack_gives_its_innermost_frames() -> Outcome {
    let engine = Engine::new(Dialect::Swi)?;
    engine.consult("t", "down(0) :- !, throw(up).\ndown(N) :- M is N - 1, down(M), atom(a).")?;
    let error = engine.query("down(100000)").first().unwrap_err();
    let lines = "\n    in down/1 at t:1\n    called from down/1 at t:2 (31 times)\n    ...";
    assert_eq!(error.to_string(), format!("unhandled exception: up{lines}"));
    Ok(())
}

#[test]
fn the_prolog_tests_pass() -> Result<(), prolog_rt::Error> {
    let passed = graph::Engine::new()?.run_tests()?;
    assert_eq!(passed, 3);
    Ok(())
}

#[test]
fn a_failing_prolog_test_is_an_error_that_names_it() -> Outcome {
    let engine = graph::Engine::new()?;
    engine.set_error_output(std::io::sink())?;
    engine.assert_weight("a", "c", 8)?;
    let error = engine.run_tests().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Failed);
    assert_eq!(error.to_string(), "2 passed, 1 failed:\n    src/graph.plt:5: test graph:mean");
    // Loading `graph.pl` again would have added its fact once more.
    assert_eq!(engine.weight(None, None, None).count(), 2);
    engine.retract_weight("a", "c", 8)?;
    assert_eq!(engine.run_tests()?, 3);
    Ok(())
}

#[test]
fn a_program_without_tests_does_not_pass_them() -> Outcome {
    let error = routes::Engine::new()?.run_tests().unwrap_err();
    assert!(error.to_string().starts_with("no test has run"), "{error}");
    Ok(())
}
