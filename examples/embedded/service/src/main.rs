//! A service that answers mixed queries on several threads, and reports its memory as it goes.
//!
//! Among the queries are ones that are malformed, raise errors, never end, take all memory or are
//! cancelled. Each thread keeps one engine for the whole run. The argument is the number of queries.

mod requests;

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc::{self, Sender};
use std::time::Instant;
use std::{env, fs, thread};

use prolog_rt::{BoxError, CancelHandle, Error};

use requests::Worker;

mod shop {
    prolog_rt::include_prolog!("shop");
}

const THREADS: u64 = 4;

/// How many requests ended in each way.
type Tally = BTreeMap<String, u64>;

/// Answers requests, and calls `progress` after each.
fn work(count: u64, hang_ups: Sender<CancelHandle>, progress: &dyn Fn()) -> Result<Tally, Error> {
    let (worker, mut tally) = (Worker::new(hang_ups)?, Tally::new());
    for number in 0..count {
        let outcome = match worker.answer(number) {
            Ok(true) => "Answered".into(),
            Ok(false) => "Wrong".into(),
            Err(error) => format!("{:?}", error.kind()),
        };
        *tally.entry(outcome).or_default() += 1;
        progress();
    }
    Ok(tally)
}

fn serve(count: u64) -> Result<Tally, Error> {
    let (started, done) = (Instant::now(), AtomicU64::new(0));
    let progress = || {
        let done = done.fetch_add(1, Ordering::Relaxed) + 1;
        if done.is_multiple_of(count.div_ceil(10)) {
            let memory = resident_memory().unwrap_or_default();
            println!("{done:>10} queries {:>6.1} s {memory:>10}", started.elapsed().as_secs_f64());
        }
    };
    let (hang_ups, handles) = mpsc::channel::<CancelHandle>();
    thread::scope(|scope| {
        scope.spawn(|| handles.into_iter().for_each(|handle| handle.cancel()));
        let start = |hang_ups| scope.spawn(|| work(count / THREADS, hang_ups, &progress));
        let workers: Vec<_> = std::iter::repeat_n(hang_ups, THREADS as usize).map(start).collect();
        let mut total = Tally::new();
        for worker in workers {
            for (outcome, count) in worker.join().expect("no query makes its thread panic")? {
                *total.entry(outcome).or_default() += count;
            }
        }
        Ok(total)
    })
}

/// As Linux reports it.
fn resident_memory() -> Option<String> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    Some(status.lines().find_map(|line| line.strip_prefix("VmRSS:"))?.trim().into())
}

fn main() -> Result<(), BoxError> {
    let count = env::args().nth(1).map_or(Ok(10_000_000), |text| text.parse())?;
    for (outcome, count) in serve(count)? {
        println!("{count:>10} {outcome}");
    }
    Ok(())
}

#[test]
fn every_query_ends_as_it_should() -> Result<(), Error> {
    let each_thread = [
        ("Answered", 5246),
        ("Cancelled", 1),
        ("Exception", 450),
        ("InferenceLimit", 1),
        ("MemoryLimit", 1),
        ("Syntax", 300),
        ("TimeLimit", 1),
    ];
    let expected = each_thread.map(|(outcome, count)| (outcome.into(), THREADS * count));
    assert_eq!(serve(THREADS * 6000)?, Tally::from(expected));
    Ok(())
}
