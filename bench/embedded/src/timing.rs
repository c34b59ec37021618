//! The clock of both embedding benchmarks.

use std::time::Instant;

const ROUNDS: u32 = 30;

/// Prints the time of `action`: the mean of `count` runs, in the best of many short rounds.
pub fn report(name: &str, count: u32, mut action: impl FnMut()) {
    let round = |_| {
        let start = Instant::now();
        (0..count).for_each(|_| action());
        start.elapsed().as_nanos() as f64 / f64::from(count)
    };
    let best = (0..ROUNDS).map(round).fold(f64::INFINITY, f64::min);
    println!("{name:<28} {best:>12.0} ns");
}
