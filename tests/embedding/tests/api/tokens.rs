//! Deadlines and cancellations that cover one query.

use std::thread;
use std::time::{Duration, Instant};

use embedding_tests::office::{Engine, SharedEngine};
use prolog_rt::{CancelToken, ErrorKind};

use crate::{all, holds, kind, Outcome};

#[test]
fn a_deadline_covers_all_the_answers_of_its_query() -> Outcome {
    let (engine, shared) = (Engine::new()?, SharedEngine::new()?);
    let soon = || CancelToken::with_timeout(Duration::from_millis(20));
    assert_eq!(kind(engine.forever().within(&soon()).last().unwrap()), ErrorKind::TimeLimit);
    assert_eq!(kind(shared.forever().within(&soon()).last().unwrap()), ErrorKind::TimeLimit);
    let stubborn = "repeat, catch(sleep(100), _, fail)";
    assert_eq!(kind(shared.query(stubborn).within(&soon()).first()), ErrorKind::TimeLimit);
    let past = CancelToken::with_deadline(Instant::now());
    assert_eq!(kind(engine.query("true").within(&past).first()), ErrorKind::TimeLimit);
    assert!(engine.small(1)? && shared.small(1)?);
    Ok(())
}

#[test]
fn a_token_stops_its_own_queries_and_no_others() -> Outcome {
    let (engine, token) = (Engine::new()?, CancelToken::new());
    let (mut covered, mut free) = (engine.forever().within(&token), engine.forever());
    assert_eq!((covered.next().unwrap()?, free.next().unwrap()?), (1, 1));
    let cleaned = "setup_call_cleanup(true, forever(_), assertz(staff(cleaned)))";
    let mut cleaned = engine.query(cleaned).into_iter();
    cleaned.next().unwrap()?;
    drop(token.cancel_on_drop());
    // The program has an export `within/1`, which keeps its name.
    engine.within_2(&token, |engine| {
        assert_eq!(kind(engine.small(1)), ErrorKind::Cancelled);
        assert_eq!(kind(engine.forever().next().unwrap()), ErrorKind::Cancelled);
        assert_eq!(free.next().unwrap()?, 2);
        cleaned.close()
    })?;
    assert_eq!(kind(covered.next().unwrap()), ErrorKind::Cancelled);
    assert!(covered.next().is_none() && holds(engine.query("true")));
    assert_eq!(all(engine.staff(None)), ["cleaned"]);
    Ok(())
}

#[test]
fn another_thread_cancels_a_compiled_loop() -> Outcome {
    let (shared, token) = (SharedEngine::new()?, CancelToken::new());
    thread::scope(|scope| {
        let endless = scope.spawn(|| shared.within_2(&token, |engine| engine.within(1)));
        assert!(shared.small(1).unwrap());
        thread::sleep(Duration::from_millis(5));
        token.cancel();
        assert_eq!(kind(endless.join().unwrap()), ErrorKind::Cancelled);
    });
    assert!(shared.small(1)?);
    Ok(())
}
