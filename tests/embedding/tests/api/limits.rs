//! Limits, cancellation and the sandbox.

use std::time::Duration;

use embedding_tests::control::Engine;
use prolog_rt::{ErrorKind, Limits, Term};

use crate::{all, kind, on_small_stack, term, Outcome};

/// Endless goals, compiled and interpreted, some of which try to go on.
const ENDLESS: [&str; 5] = [
    "spin(0)",
    "stubborn",
    "repeat, fail",
    "catch(call_with_inference_limit(spin(0), 1000000000000, _), _, true)",
    "setup_call_cleanup(true, spin(0), catch(spin(0), _, true))",
];

fn stops_everything(engine: &Engine, expected: ErrorKind) -> Outcome {
    assert_eq!(kind(engine.spin(0)), expected);
    for goal in ENDLESS {
        assert_eq!(kind(engine.query(goal).first()), expected, "{goal}");
    }
    engine.set_limits(Limits::new())?;
    assert_eq!(engine.sum_to(100)?, 5050);
    assert_eq!(all(engine.log(None)), ["started", "cleaned"]);
    Ok(())
}

#[test]
fn the_inference_limit_cannot_be_caught() -> Outcome {
    let engine = Engine::with_limits(Limits::new().inferences(5000))?;
    for _ in 0..10 {
        assert_eq!(engine.sum_to(2000)?, 2_001_000);
    }
    assert_eq!(*engine.sum_to(6000).unwrap_err().term(), term("unwind(inference_limit_exceeded)"));
    stops_everything(&engine, ErrorKind::InferenceLimit)
}

#[test]
fn the_time_limit_cannot_be_caught() -> Outcome {
    let engine = Engine::new()?;
    engine.set_limits(Limits::new().time(Duration::from_millis(300)))?;
    assert_eq!(kind(engine.query("sleep(1000)").first()), ErrorKind::TimeLimit);
    engine.define_allowed(|_| {
        std::thread::sleep(Duration::from_millis(400));
        Ok(true)
    })?;
    assert_eq!(kind(engine.allowed("slow")), ErrorKind::TimeLimit);
    stops_everything(&engine, ErrorKind::TimeLimit)
}

#[test]
fn another_thread_can_cancel() -> Outcome {
    let engine = Engine::new()?;
    let handle = engine.cancel_handle()?;
    let (started, signals) = std::sync::mpsc::channel();
    engine.define("signal", move |()| Ok(Some(started.send(())?)))?;
    let remote = handle.clone();
    std::thread::spawn(move || signals.iter().for_each(|()| remote.cancel()));
    for goal in ["signal, stubborn", "signal, sleep(1000)"] {
        assert_eq!(kind(engine.query(goal).first()), ErrorKind::Cancelled);
    }
    handle.cancel();
    drop(engine.guarded());
    assert_eq!(kind(engine.sum_to(1)), ErrorKind::Cancelled);
    handle.cancel();
    assert!(handle.withdraw());
    assert_eq!(engine.sum_to(1)?, 1);
    Ok(())
}

#[test]
fn the_memory_limit_covers_stacks_clauses_and_atoms() -> Outcome {
    let engine = Engine::with_limits(Limits::new().memory(1 << 20))?;
    engine.query("set_prolog_flag(stack_limit, 1000000000)").first()?;
    let mut open = engine.guarded();
    open.next();
    assert_eq!(kind(engine.grow([0; 0])), ErrorKind::MemoryLimit);
    assert_eq!(kind(engine.sum_to(100_000)), ErrorKind::MemoryLimit);
    assert!(engine.query("catch(grow([]), error(resource_error(_), _), true)").first()?.is_some());
    assert_eq!(
        kind(engine.query("between(1, inf, N), assertz(age(a, N)), fail").first()),
        ErrorKind::MemoryLimit
    );
    engine.retract_all_age(None, None)?;
    engine.consult(
        "hoard",
        "hoard(N, L) :- format(atom(A), '~w~`xt~5000|', [N]), M is N + 1, hoard(M, [A|L]).",
    )?;
    assert_eq!(kind(engine.query("hoard(0, [])").first()), ErrorKind::MemoryLimit);
    engine.assert_age("ann", 1)?;
    engine.set_limits(Limits::new())?;
    assert_eq!(engine.sum_to(500_000)?, 125_000_250_000);
    Ok(())
}

#[test]
fn halt_ends_only_the_call() -> Outcome {
    let engine = Engine::new()?;
    assert_eq!(kind(engine.query("catch(halt(3), _, true)").first()), ErrorKind::Halted(3));
    assert_eq!(kind(engine.consult("halts", ":- halt.")), ErrorKind::Halted(0));
    assert_eq!(engine.sum_to(2)?, 3);
    Ok(())
}

#[test]
fn files_and_processes_can_be_switched_off() -> Outcome {
    let files =
        ["open('Cargo.toml', read, _)", "exists_file('Cargo.toml')", "consult('src/plain_facts')"];
    let processes = ["shell(true)", "getenv('CARGO_MANIFEST_DIR', _)"];
    for has_files in [true, false] {
        let engine =
            Engine::with_limits(Limits::new().file_access(has_files).process_access(!has_files))?;
        let (allowed, refused) =
            if has_files { (&files[..], &processes[..]) } else { (&processes[..], &files[..]) };
        for goal in allowed.iter().chain(&["get_time(_), use_module(library(assoc))"]) {
            assert!(engine.query(goal).first()?.is_some(), "{goal}");
        }
        for goal in refused {
            let error = engine.query(goal).first().unwrap_err().to_string();
            assert!(error.contains("no permission to access sandboxed"), "{goal}: {error}");
        }
    }
    Ok(())
}

#[test]
fn other_programs_need_process_access() -> Outcome {
    let goals = [
        "process_create('/bin/sh', ['-c', true], [])",
        "open(pipe(true), read, S), close(S)",
        "process_id(P), process_kill(P, 0)",
    ];
    let (open, closed) =
        (Engine::new()?, Engine::with_limits(Limits::new().process_access(false))?);
    for goal in goals {
        assert!(open.query(goal).first()?.is_some(), "{goal}");
        let error = closed.query(goal).first().unwrap_err().to_string();
        assert!(error.contains("no permission to access sandboxed"), "{goal}: {error}");
    }
    Ok(())
}

#[test]
fn files_that_load_each_other_stop_before_a_small_stack_ends() -> Outcome {
    on_small_stack(|| {
        let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("nested_files");
        std::fs::create_dir_all(&folder).unwrap();
        for number in 1..=500 {
            let text = format!(":- ensure_loaded(f{}).\n:- last([a], _).\n", number - 1);
            std::fs::write(folder.join(format!("f{number}.pl")), text).unwrap();
        }
        std::fs::write(folder.join("f0.pl"), "").unwrap();
        let load = |depth: usize| {
            let file = Term::atom(&folder.join(format!("f{depth}")).to_string_lossy());
            Engine::new()?.consult("first", &format!(":- ensure_loaded({file})."))
        };
        load(5)?;
        let error = load(500).unwrap_err().to_string();
        assert!(error.contains("too many files are loading one another"), "{error}");
        Ok(())
    })
}
