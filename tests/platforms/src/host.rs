//! What a host sees of a platform: its limits, and the errors for what it lacks.

use std::time::Duration;

use prolog_rt::{BoxError, Dialect, Engine, ErrorKind, Limits, Term};

const IS_WASM: bool = cfg!(target_family = "wasm");
const IS_BARE: bool = cfg!(target_os = "unknown");

/// Goals that need a facility, and whether this platform lacks it.
const NEEDS: [(&str, bool, &[&str]); 5] = [
    (
        "clock",
        IS_BARE,
        &[
            "get_time(_)",
            "sleep(0.001)",
            "_ is cputime",
            "_ is realtime",
            "statistics(walltime, _)",
            "statistics(runtime, _)",
            "call_with_time_limit(60, true)",
            "\\+ (thread_self(T), thread_get_message(T, _, [timeout(0.001)]))",
        ],
    ),
    (
        "files",
        IS_BARE,
        &[
            "\\+ exists_file(missing)",
            "tmp_file(a, _)",
            "open(written, write, S), close(S), delete_file(written)",
            "working_directory(D, D)",
            "consult('platforms/entry')",
        ],
    ),
    ("randomness", IS_BARE, &["_ is random(10)", "_ is random_float", "random_member(_, [a, b])"]),
    ("processes", IS_WASM, &["shell(true)"]),
    ("threads", IS_WASM, &["thread_create(true, T), thread_join(T)"]),
];

pub fn check() -> Result<(), BoxError> {
    what_is_missing_is_an_error()?;
    what_needs_no_system_works()?;
    limits_stop_a_call()?;
    full_stacks_are_an_error()?;
    if IS_WASM {
        stacks_are_reused()?;
    }
    nesting_ends_before_the_call_stack()
}

fn holds(engine: &Engine, goal: &str) -> Result<(), BoxError> {
    let answer = engine.query(goal).first().map_err(|error| format!("{goal}: {error}"))?;
    answer.map(drop).ok_or_else(|| format!("{goal} failed").into())
}

fn what_is_missing_is_an_error() -> Result<(), BoxError> {
    let engine = Engine::new(Dialect::Swi)?;
    engine.set_limits(Limits::new().threads(1))?;
    for (facility, is_missing, goals) in NEEDS {
        for goal in goals {
            if !is_missing {
                holds(&engine, goal)?;
                continue;
            }
            let error = holds(&engine, goal).expect_err(goal).to_string();
            assert!(error.contains(&format!("this platform has no {facility}")), "{error}");
            let ball = format!("error(existence_error(platform_facility, {facility}), _)");
            holds(&engine, &format!("catch(({goal}, fail), {ball}, true)"))?;
        }
    }
    Ok(())
}

fn what_needs_no_system_works() -> Result<(), BoxError> {
    let engine = Engine::new(Dialect::Swi)?;
    let goals = [
        "forall(current_prolog_flag(_, _), true)",
        "set_random(seed(1)), X is random(1 << 70), set_random(seed(1)), X =:= random(1 << 70)",
        "garbage_collect, statistics(garbage_collection, [N|_]), N > 0, statistics(inferences, _)",
        "catch((sort(4294967297, @<, [f(b), f(a)], _), fail), error(existence_error(_, _, _), _), true)",
        "setenv(a, b), getenv(a, b)",
        "format_time(atom('1970'), '%Y', 0)",
        "engine_create(X, member(X, [a, b]), E), engine_next(E, a), engine_next(E, b)",
        "thread_self(T), thread_send_message(T, a), thread_get_message(a)",
        "concurrent_maplist(succ, [1, 2], [2, 3])",
    ];
    goals.iter().try_for_each(|goal| holds(&engine, goal))?;
    let term: Term = "f(X, 123456789012345678901234567890, X)".parse()?;
    assert!(term.to_string().contains("123456789012345678901234567890"));
    Ok(())
}

fn limits_stop_a_call() -> Result<(), BoxError> {
    let engine = Engine::new(Dialect::Swi)?;
    let endless = || engine.query("setup_call_cleanup(true, (repeat, fail), true)").first();
    engine.set_limits(Limits::new().inferences(1000))?;
    assert_eq!(endless().expect_err("it never ends").kind(), ErrorKind::InferenceLimit);
    engine.set_limits(Limits::new().time(Duration::from_millis(1)))?;
    let error = endless().expect_err("it never ends");
    assert_eq!(error.kind(), ErrorKind::TimeLimit);
    assert_eq!(error.to_string().contains("this platform has no clock"), IS_BARE, "{error}");
    Ok(())
}

fn full_stacks_are_an_error() -> Result<(), BoxError> {
    let engine = Engine::new(Dialect::Swi)?;
    let default = if IS_WASM { 32 << 20 } else { 1 << 30 };
    holds(&engine, &format!("current_prolog_flag(stack_limit, {default})"))?;
    engine.set_limits(Limits::new().memory(1 << 20))?;
    let rules = "frames :- frames, frames. choices :- ( choices ; true ). terms(X) :- terms(f(X)).";
    engine.consult("endless", rules)?;
    for goal in ["frames", "choices", "terms(a)", "length(_, 5000000000)", "_ is 1 << 4294967296"] {
        holds(&engine, &format!("catch(({goal}, fail), error(resource_error(_), _), true)"))?;
    }
    holds(&engine, "numlist(1, 1000, L), sum_list(L, 500500)")
}

/// WebAssembly has room for few machines at a time, and for any number in turn.
fn stacks_are_reused() -> Result<(), BoxError> {
    let mut engines = Vec::new();
    let refusal = (0..40).find_map(|_| Engine::new(Dialect::Swi).map(|it| engines.push(it)).err());
    assert!(refusal.is_some(), "all engines fit");
    assert!(engines.len() >= 8, "only {} engines fit", engines.len());
    engines.iter().try_for_each(|engine| holds(engine, "atom_length(abc, 3)"))?;
    // Neighbours go last, so that their spaces must be joined.
    let mut is_kept = false;
    engines.retain(|_| {
        is_kept = !is_kept;
        is_kept
    });
    drop(engines);
    for megabytes in 90..110 {
        let engine = Engine::new(Dialect::Swi)?;
        engine.set_limits(Limits::new().memory(megabytes << 20))?;
        holds(&engine, &format!("current_prolog_flag(stack_limit, {})", megabytes << 20))?;
    }
    Ok(())
}

fn nesting_ends_before_the_call_stack() -> Result<(), BoxError> {
    let engine = Engine::new(Dialect::Swi)?;
    engine.set_limits(Limits::new().thread_stack(64 << 20))?;
    let rules = "output :- with_output_to(string(_), output).
        formats :- format(atom(_), '~@', [formats]).
        cleanups :- setup_call_cleanup(true, member(_, [a, b]), cleanups), !.";
    engine.consult("nested", rules)?;
    ["output", "formats", "cleanups"].iter().try_for_each(|goal| {
        holds(&engine, &format!("catch(({goal}, fail), error(resource_error(_), _), true)"))
    })
}
