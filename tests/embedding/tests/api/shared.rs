//! One engine for several threads, and transactions on both kinds of engine.

use std::panic::{catch_unwind, AssertUnwindSafe};
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Barrier, OnceLock};
use std::thread;

use embedding_tests::office::{Engine, SharedEngine};
use prolog_rt::{Dialect, Error, ErrorKind, Limits, Term};

use crate::{all, holds, kind, term, xs, Outcome};

/// Runs `read` on two threads, again and again, for as long as `write` takes.
pub fn while_reading(read: impl Fn() + Sync, write: impl FnOnce() + Send) {
    let is_done = AtomicBool::new(false);
    thread::scope(|scope| {
        for _ in 0..2 {
            scope.spawn(|| {
                read();
                while !is_done.load(Relaxed) {
                    read();
                }
            });
        }
        let written = scope.spawn(write).join();
        is_done.store(true, Relaxed);
        written.unwrap();
    });
}

#[test]
fn readers_never_see_half_a_transaction() -> Outcome {
    let office = SharedEngine::new()?;
    office.assert_all_account((0..20).map(|number| (number, 100)))?;
    let add = |facts: &Engine, number, amount| {
        let (_, old) = facts.account(Some(number), None).next().unwrap()?;
        assert!(facts.retract_account(number, old)?);
        facts.assert_account(number, old + amount)
    };
    let transfer = |round: i64| {
        let result = office.transaction(|facts| {
            add(facts, round % 20, -round)?;
            if round % 5 == 0 {
                return Err(Error::exception("undone"));
            }
            add(facts, (round * 7 + 3) % 20, round)
        });
        assert_eq!(result.is_ok(), round % 5 != 0);
    };
    let write = || {
        thread::scope(|scope| {
            scope.spawn(|| (1..1500).for_each(transfer));
            (1500..3000).for_each(transfer);
        });
    };
    while_reading(|| assert_eq!(office.total().unwrap(), 2000), write);
    assert_eq!(office.account(None, None).count(), 20);
    Ok(())
}

#[test]
fn an_open_iterator_keeps_its_view_while_its_own_thread_goes_on() -> Outcome {
    let office = SharedEngine::new()?;
    office.assert_all_staff(["ann", "bob"].map(String::from))?;
    let mut names = office.staff(None);
    assert_eq!(names.next().transpose()?.as_deref(), Some("ann"));
    thread::scope(|scope| scope.spawn(|| office.retract_staff("bob")).join().unwrap())?;
    office.assert_staff("cy")?;
    assert!(!office.allowed("bob", 1)? && office.allowed("cy", 1)?);
    assert_eq!(all(names), ["bob"]);

    // Each takes a worker of its own.
    let mut many: Vec<_> = (0..70).map(|_| office.forever()).collect();
    for round in 1..=2 {
        assert!(many.iter_mut().all(|numbers| numbers.next().unwrap().unwrap() == round));
    }
    Ok(())
}

#[test]
fn every_table_follows_the_transactions() -> Outcome {
    let office = SharedEngine::new()?;
    let elsewhere = |check: &(dyn Fn() + Sync)| {
        let _busy = office.forever();
        check();
    };
    office.assert_boss("ann", "bob")?;
    let check = |bosses: usize, count| {
        let check = || {
            assert_eq!(all(office.above("ann")).len(), bosses);
            assert_eq!(office.headcount().unwrap(), count);
        };
        check();
        elsewhere(&check);
    };
    check(1, 0);
    office.transaction(|facts| facts.assert_boss("bob", "cy").and(facts.assert_staff("cy")))?;
    check(2, 1);
    let undone = office.transaction(|facts| {
        facts.assert_boss("cy", "dee")?;
        facts.assert_staff("dee")?;
        assert_eq!((facts.above("ann").count(), facts.headcount()?), (3, 2));
        Err::<(), _>(Error::exception("no"))
    });
    assert_eq!(undone.unwrap_err().term(), &term("no"));
    check(2, 1);
    office.retract_all_staff(None)?;
    check(2, 0);
    Ok(())
}

#[test]
fn a_transaction_is_undone_by_an_error_or_a_panic_and_can_be_nested() -> Outcome {
    let engine = Engine::new()?;
    engine.transaction(|facts| {
        facts.assert_staff("ann")?;
        let inner = facts.transaction(|facts| {
            facts.retract_staff("ann")?;
            facts.query("assertz(staff(bob)), atom_length(_, _)").first()
        });
        assert_eq!(kind(inner), ErrorKind::Exception);
        assert_eq!(kind(facts.consult("late", "p.")), ErrorKind::Unavailable);
        Ok(())
    })?;
    let failing = |facts: &Engine| -> Outcome {
        facts.assert_staff("cy")?;
        panic!("in a transaction");
    };
    assert!(catch_unwind(AssertUnwindSafe(|| engine.transaction(failing))).is_err());
    assert_eq!(kind(engine.assert_all([term("staff(dee)"), Term::from(1)])), ErrorKind::Exception);
    assert_eq!(all(engine.staff(None)), ["ann"]);

    let office = SharedEngine::try_from(engine)?;
    assert!(catch_unwind(AssertUnwindSafe(|| office.transaction(failing))).is_err());
    office.assert_all([term("staff(eve)")])?;
    assert_eq!(all(office.staff(None)), ["ann", "eve"]);
    Ok(())
}

#[test]
fn a_call_that_would_wait_for_its_own_thread_is_refused() -> Outcome {
    let shared = Arc::new(OnceLock::<SharedEngine>::new());
    let (engine, own) = (Engine::new()?, Arc::downgrade(&shared));
    let mut calls = 0;
    engine.define_rate(move |name| {
        calls += 1;
        if name == "again" {
            own.upgrade().unwrap().get().unwrap().total()?;
        }
        Ok(calls)
    })?;
    let office = shared.get_or_init(|| engine.try_into().unwrap());
    let barrier = Barrier::new(3);
    thread::scope(|scope| {
        for _ in 0..3 {
            scope.spawn(|| {
                barrier.wait();
                (0..50).for_each(|_| assert!(office.doubled("ann").unwrap() > 0));
            });
        }
    });
    assert_eq!(office.doubled("ann")?, 302);
    assert!(office.doubled("again").unwrap_err().to_string().contains("its own Rust predicates"));
    office.transaction(|facts| {
        assert_eq!(kind(office.assert_staff("ann")), ErrorKind::Unavailable);
        assert_eq!(kind(office.reload("late", "p.")), ErrorKind::Unavailable);
        assert_eq!(kind(facts.set_limits(Limits::new())), ErrorKind::Unavailable);
        Ok(())
    })
}

#[test]
fn every_worker_has_the_limits_and_what_directives_have_set() -> Outcome {
    let office = SharedEngine::with_limits(Limits::new().inferences(10_000))?;
    let early = office.forever();
    assert_eq!(kind(office.within(1)), ErrorKind::InferenceLimit);
    assert_eq!(xs(office.query("nb_getval(motto, X)")), "[safety,first]");
    office.set_limits(Limits::new().memory(4 << 20).file_access(false))?;
    office.reload(
        "settings",
        ":- op(700, xfx, user:likes). :- use_module(library(clpfd)). \
         :- set_prolog_flag(prefer_rationals, true). :- nb_setval(motto, haste).",
    )?;
    drop(early);
    let mut busy = Vec::new();
    for _ in 0..3 {
        assert_eq!(xs(office.query("X = (a likes b)")), "likes(a,b)");
        assert_eq!(
            xs(office.query("#=(X + 1, 3) ; X is 1 / 2 ; nb_getval(motto, X)")),
            "2,1r2,haste"
        );
        assert_eq!(kind(office.query("numlist(1, 9000000, L)").first()), ErrorKind::MemoryLimit);
        assert_eq!(kind(office.query("open(nothing, read, _)").first()), ErrorKind::Exception);
        busy.push(office.forever());
    }
    assert_eq!(kind(office.set_limits(Limits::new().threads(1))), ErrorKind::Unavailable);
    assert_eq!(kind(SharedEngine::with_limits(Limits::new().threads(1))), ErrorKind::Unavailable);
    assert_eq!(kind(office.query("thread_create(true, _)").first()), ErrorKind::Exception);
    Ok(())
}

#[test]
fn output_reaches_the_stream_of_the_engine_that_was_shared() -> Outcome {
    #[derive(Clone, Default)]
    struct Sink(Arc<std::sync::Mutex<Vec<u8>>>);
    impl std::io::Write for Sink {
        fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
            self.0.lock().unwrap().write(bytes)
        }
        fn flush(&mut self) -> std::io::Result<()> {
            Ok(())
        }
    }
    let (engine, sink) = (prolog_rt::Engine::new(Dialect::Swi)?, Sink::default());
    engine.set_output(sink.clone())?;
    let shared = prolog_rt::SharedEngine::try_from(engine)?;
    let mut first = shared.query("member(X, [a, c]), write(X)").into_iter();
    first.next().unwrap()?;
    assert!(holds(shared.query("write(b)")) && holds(shared.query("true")));
    first.next().unwrap()?;
    shared.reload("text", ":- write(d).")?;
    assert_eq!(*sink.0.lock().unwrap(), b"abcd");
    Ok(())
}
