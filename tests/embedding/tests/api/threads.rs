//! Threads and engines that Prolog code starts, under a host's limits.

use std::time::Duration;

use embedding_tests::control::Engine;
use prolog_rt::{ErrorKind, Limits};

use crate::{kind, Outcome};

fn holds(engine: &Engine, goal: &str) -> Outcome {
    assert!(engine.query(goal).first()?.is_some(), "{goal}");
    Ok(())
}

#[test]
fn there_are_none_unless_the_host_allows_them() -> Outcome {
    let engine = Engine::new()?;
    holds(&engine, "control:translated_with(one_thread)")?;
    holds(
        &engine,
        "current_prolog_flag(threads, false), concurrent_maplist(succ, [1, 2], [2, 3])",
    )?;
    holds(&engine, "catch((thread_create(true, _), fail), error(permission_error(_, sandboxed, threads), _), true)")
}

#[test]
fn their_number_is_bounded() -> Outcome {
    let engine = Engine::with_limits(Limits::new().threads(1))?;
    holds(&engine, "thread_create(thread_get_message(go), _, [alias(first)])")?;
    holds(
        &engine,
        "catch((thread_create(true, _), fail), error(resource_error(threads), _), true)",
    )?;
    holds(&engine, "thread_send_message(first, go), thread_join(first), thread_create(true, T), thread_join(T)")
}

#[test]
fn they_share_clauses_output_and_the_sandbox_with_the_host() -> Outcome {
    let engine = Engine::with_limits(Limits::new().threads(2).file_access(false))?;
    let goal = "thread_create((sum_to(10, N), assertz(found(N)), write(N), exists_file(x)), T), \
                thread_join(T, exception(error(permission_error(_, sandboxed, files), _)))";
    assert_eq!(engine.capture_output(|| holds(&engine, goal))?.1, "55");
    holds(&engine, "found(55)")?;
    assert_eq!(engine.sum_to(100)?, 5050);
    Ok(())
}

#[test]
fn they_end_with_a_call_that_passes_its_limits() -> Outcome {
    let few_inferences = (Limits::new().inferences(200_000), ErrorKind::InferenceLimit);
    let little_time = (Limits::new().time(Duration::from_millis(300)), ErrorKind::TimeLimit);
    for (limits, expected) in [few_inferences, little_time] {
        let engine = Engine::with_limits(limits.threads(2))?;
        let goal = "thread_create(thread_get_message(_), _, [alias(idle)]), \
                    thread_create(stubborn, _, [alias(busy)]), thread_get_message(_)";
        assert_eq!(kind(engine.query(goal).first()), expected);
        engine.set_limits(Limits::new().threads(2))?;
        holds(
            &engine,
            "thread_join(busy, exception(unwind(_))), thread_join(idle, exception(unwind(_)))",
        )?;
    }
    Ok(())
}

#[test]
fn an_engine_inside_a_call_counts_against_its_limits() -> Outcome {
    let engine = Engine::with_limits(Limits::new().inferences(200_000).memory(8 << 20))?;
    let endless = "engine_create(_, stubborn, E), engine_next(E, _)";
    assert_eq!(kind(engine.query(endless).first()), ErrorKind::InferenceLimit);
    let hoard =
        "catch(forall(between(1, inf, N), (atom_concat(e, N, A), engine_create(_, true, A))), \
                 error(resource_error(memory), _), true)";
    holds(&engine, hoard)
}
