//! Measures a `SharedEngine` with a million facts.
//!
//! Arguments can give other numbers of facts and of mixed steps.

use std::hint::black_box;
use std::sync::Barrier;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::thread;
use std::time::Instant;

use prolog_rt::Error;

use grants::{Engine, SharedEngine};
use memory::megabytes;

mod memory;
mod timing;

mod grants {
    prolog_rt::include_prolog!("grants");
}

const USERS: i64 = 1000;
const ROUNDS: usize = 7;
const EXTRA_THREADS: usize = 32;

/// Requests for the documents in a scattered order. Half of them are allowed.
struct Requests {
    documents: i64,
    state: u64,
}

impl Requests {
    /// A user and a document.
    fn next(&mut self) -> (i64, i64) {
        self.state = self.state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        let document = (self.state >> 33) as i64 % self.documents;
        ((document + (self.state >> 32 & 1) as i64) % USERS, document)
    }

    fn ask(&mut self, may_read: impl FnOnce(i64, i64) -> Result<bool, Error>) {
        let (user, document) = self.next();
        assert_eq!(may_read(user, document).expect("the call succeeds"), user == document % USERS);
    }
}

/// Removes a grant and adds it again, so that a reader which saw half of that would notice.
fn renew(shared: &SharedEngine, document: i64) -> Result<(), Error> {
    shared.transaction(|facts| {
        facts.retract_grant(document, document % USERS)?;
        facts.assert_grant(document, document % USERS)
    })
}

/// The calls a second of so many readers together, in the best round.
fn throughput(shared: &SharedEngine, documents: i64, readers: u64) -> f64 {
    let round = |_| {
        let start = Instant::now();
        thread::scope(|scope| {
            for state in 0..readers {
                let mut requests = Requests { documents, state };
                scope.spawn(move || {
                    (0..documents).for_each(|_| requests.ask(|user, it| shared.may_read(user, it)));
                });
            }
        });
        readers as f64 * documents as f64 / start.elapsed().as_secs_f64()
    };
    (0..ROUNDS).map(round).fold(0.0, f64::max)
}

/// One reader's throughput beside a writer that never rests, and that one's transactions a second.
fn beside_a_writer(shared: &SharedEngine, documents: i64) -> (f64, f64) {
    let (is_done, start) = (AtomicBool::new(false), Instant::now());
    thread::scope(|scope| {
        let writer = scope.spawn(|| {
            let mut requests = Requests { documents, state: 99 };
            let turns = std::iter::repeat_with(|| renew(shared, requests.next().1).unwrap());
            turns.take_while(|()| !is_done.load(Relaxed)).count()
        });
        let calls = throughput(shared, documents, 1);
        is_done.store(true, Relaxed);
        (calls, writer.join().unwrap() as f64 / start.elapsed().as_secs_f64())
    })
}

/// The megabytes that one more thread takes, with its worker, after a thousand calls.
fn thread_size(shared: &SharedEngine, documents: i64) -> f64 {
    let (before, barrier) = (megabytes(), Barrier::new(EXTRA_THREADS + 1));
    let hold_a_worker = || {
        shared.within(&prolog_rt::CancelToken::new(), |engine| {
            let mut requests = Requests { documents, state: 7 };
            (0..1000).for_each(|_| requests.ask(|user, it| engine.may_read(user, it)));
            barrier.wait();
            barrier.wait();
            Ok(())
        })
    };
    thread::scope(|scope| {
        (0..EXTRA_THREADS).for_each(|_| _ = scope.spawn(hold_a_worker));
        barrier.wait();
        let after = megabytes();
        barrier.wait();
        (after - before) / EXTRA_THREADS as f64
    })
}

/// Of each thousand steps, one is a reload, ten are text queries and a hundred are transactions.
fn mixed_steps(shared: &SharedEngine, requests: &mut Requests, count: i64) -> Result<(), Error> {
    for step in 0..count {
        match step % 1000 {
            0 => {
                let name = requests.next().1;
                let text = format!("blocked(guest{name}). note(X) :- blocked(X), X \\== n{name}.");
                shared.reload("extra", &text)?;
            }
            1..=10 => assert!(shared.query("note(_)").first()?.is_some()),
            11..=110 => renew(shared, requests.next().1)?,
            _ => requests.ask(|user, it| shared.may_read(user, it)),
        }
    }
    Ok(())
}

fn main() -> Result<(), Error> {
    let argument = |position| -> Option<i64> {
        std::env::args().nth(position).map(|it| it.parse().expect("a number"))
    };
    let (documents, steps) = (argument(1).unwrap_or(1_000_000), argument(2).unwrap_or(10_000_000));
    let (engine, start) = (Engine::new()?, Instant::now());
    engine.assert_all_grant((0..documents).map(|document| (document, document % USERS)))?;
    println!("{documents} facts: {:.2?}, {:.0} MB", start.elapsed(), megabytes());

    let (mut requests, count) = (Requests { documents, state: 1 }, documents as u32 / 10);
    timing::report("lookup, Engine", count, || requests.ask(|user, it| engine.may_read(user, it)));
    timing::report("addition, Engine", count, || drop(black_box(engine.add(black_box(1), 2))));
    let shared = &SharedEngine::try_from(engine)?;
    timing::report("lookup, shared", count, || requests.ask(|user, it| shared.may_read(user, it)));
    timing::report("addition, shared", count, || drop(black_box(shared.add(black_box(1), 2))));

    let [one, two] = [1, 2].map(|readers| throughput(shared, documents, readers));
    println!("one reader: {one:.0} calls a second; two readers: {:.2} times that", two / one);
    let (beside, writes) = beside_a_writer(shared, documents);
    println!("one reader beside {writes:.0} transactions a second: {:.2} times", beside / one);
    println!("another thread: {:.2} MB", thread_size(shared, documents));

    for tenth in 1..=10 {
        thread::scope(|scope| {
            let run = |state| mixed_steps(shared, &mut Requests { documents, state }, steps / 20);
            let other = scope.spawn(move || run(2 * tenth));
            run(2 * tenth + 1).and(other.join().unwrap())
        })?;
        println!("after {} mixed steps: {:.1} MB", tenth as i64 * steps / 10, megabytes());
    }
    Ok(())
}
