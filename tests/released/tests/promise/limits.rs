//! `Limits` and `CancelHandle`.

use std::thread;
use std::time::Duration;

use prolog_rt::{CancelHandle, ErrorKind, Limits, Term};
use released_tests::world::Engine;

use crate::{Outcome, formal, holds, kind, term};

const _: fn() -> Limits = Limits::new;
const _: fn(Limits, usize) -> Limits = Limits::memory;
const _: fn(Limits, u64) -> Limits = Limits::inferences;
const _: fn(Limits, Duration) -> Limits = Limits::time;
const _: fn(Limits, bool) -> Limits = Limits::file_access;
const _: fn(Limits, bool) -> Limits = Limits::process_access;
const _: fn(Limits, usize) -> Limits = Limits::thread_stack;
const _: fn(&CancelHandle) = CancelHandle::cancel;
const _: fn(&CancelHandle) -> bool = CancelHandle::withdraw;

/// Every method is `const`.
const ALL_SET: Limits = Limits::new()
    .memory(64 << 20)
    .inferences(1_000_000)
    .time(Duration::from_secs(600))
    .file_access(false)
    .process_access(false)
    .thread_stack(512 << 10);

#[test]
fn files_and_processes_are_allowed_until_they_are_forbidden() -> Outcome {
    assert_eq!(Limits::default(), Limits::new());
    let (free, confined) = (Engine::new()?, Engine::with_limits(ALL_SET)?);
    for goal in ["open('Cargo.toml', read, In), close(In)", "shell(true)", "getenv('PATH', _)"] {
        assert!(holds(&free, goal), "{goal}");
        let error = confined.query(goal).first().unwrap_err();
        assert_eq!(formal(&error).name(), Some("permission_error"), "{goal}");
    }
    assert!(holds(&confined, "use_module(library(heaps)), empty_heap(_)"));
    Ok(())
}

#[test]
fn the_memory_limit_can_be_caught() -> Outcome {
    let engine = Engine::with_limits(Limits::new().memory(4 << 20))?;
    assert_eq!(kind(engine.grow(Term::atom("[]"))), ErrorKind::MemoryLimit);
    assert!(holds(&engine, "catch(grow([]), error(resource_error(_), _), true)"));
    Ok(())
}

#[test]
fn inferences_and_time_end_compiled_loops_and_cannot_be_caught() -> Outcome {
    let (engine, time) = (Engine::new()?, Limits::new().time(Duration::from_millis(20)));
    for (limits, expected) in [
        (Limits::new().inferences(10_000), ErrorKind::InferenceLimit),
        (time, ErrorKind::TimeLimit),
    ] {
        engine.set_limits(limits)?;
        assert_eq!(kind(engine.spin(0)), expected);
        assert_eq!(kind(engine.query("catch(spin(0), _, true)").first()), expected);
    }
    let error = engine.query("sleep(3600)").first().unwrap_err();
    assert_eq!(error.term(), &term("unwind(time_limit_exceeded)"));
    engine.set_limits(Limits::new())?;
    assert!(holds(&engine, "true"));
    Ok(())
}

#[test]
fn the_inference_limit_holds_for_each_answer() -> Outcome {
    let engine = Engine::with_limits(Limits::new().inferences(5_000))?;
    let answers = engine.query("between(1, 10000, N), fixed(_)").into_iter();
    assert_eq!(answers.filter(Result::is_ok).count(), 10_000);
    Ok(())
}

#[test]
fn a_cancellation_stops_one_call_unless_it_is_withdrawn() -> Outcome {
    let engine = Engine::new()?;
    let handle = engine.cancel_handle()?;
    thread::scope(|scope| {
        scope.spawn(|| handle.clone().cancel());
        assert_eq!(kind(engine.spin(0)), ErrorKind::Cancelled);
    });
    assert!(holds(&engine, "true"));
    handle.cancel();
    assert_eq!([handle.withdraw(), handle.withdraw()], [true, false]);
    assert!(holds(&engine, "true"));
    Ok(())
}

#[test]
fn a_larger_thread_stack_allows_deep_nesting() -> Outcome {
    let nest = || {
        let engine = Engine::with_limits(Limits::new().thread_stack(60 << 20))?;
        engine
            .consult("nest", "n(0) :- !. n(D) :- E is D - 1, with_output_to(string(_), n(E)).")?;
        assert!(holds(&engine, "n(500)"));
        Ok(())
    };
    thread::Builder::new().stack_size(64 << 20).spawn(nest).unwrap().join().unwrap()
}
