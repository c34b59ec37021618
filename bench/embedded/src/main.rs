//! Measures what calling Prolog from Rust costs. `bench/scryer` does the same for Scryer Prolog.

use std::hint::black_box;
use std::time::Duration;

use prolog_rt::{Error, Limits};

use memory::megabytes;

mod memory;
mod timing;

mod costs {
    prolog_rt::include_prolog!("costs");
}

mod unmetered {
    prolog_rt::include_prolog!("unmetered");
}

fn time<T>(name: &str, count: u32, mut call: impl FnMut() -> Result<T, Error>) {
    timing::report(name, count, || drop(black_box(call().expect("the call succeeds"))));
}

fn main() -> Result<(), Error> {
    let (engine, limited) = (costs::Engine::new()?, costs::Engine::new()?);
    limited.set_limits(Limits::new().time(Duration::from_secs(60)))?;
    time("typed call", 100_000, || engine.add(black_box(1), 2));
    time("typed call, default engine", 100_000, || costs::add(black_box(1), 2));
    time("typed call, time limit", 100_000, || limited.add(black_box(1), 2));
    time("typed call with an atom", 100_000, || engine.size(black_box("oslo")));
    time("iterator of ten answers", 10_000, || engine.digit().sum::<Result<i64, _>>());
    time("query from text", 1000, || engine.query("add(1, 2, Z)").first());
    time("new engine", 100, costs::Engine::new);
    time("new engine and a call", 100, || costs::Engine::new()?.add(1, 2));
    time("fib(27)", 1, || engine.fib(27));
    time("fib(27), time limit", 1, || limited.fib(27));
    time("fib(27), not metered", 1, || unmetered::fib(27));

    let mut after_million = 0.0;
    for number in 1..=10_000_000 {
        engine.size(&format!("name {number}"))?;
        if number == 1_000_000 {
            after_million = megabytes();
        }
    }
    println!(
        "distinct strings: {after_million:.1} MB after 1 million, {:.1} MB after 10",
        megabytes()
    );

    let used = |_| costs::Engine::new().and_then(|engine| engine.fib(10).map(|_| engine));
    let engines = (0..1000).map(used).collect::<Result<Vec<_>, _>>()?;
    println!("{} live engines: {:.1} MB in all", engines.len(), megabytes());
    Ok(())
}
