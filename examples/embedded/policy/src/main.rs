//! A policy engine that is fed facts from Rust and shared out over threads with rayon.

use prolog_rt::{Error, Limits};
use rayon::prelude::*;

mod policy {
    prolog_rt::include_prolog!("policy");
}

use policy::{Action, Engine, Verdict};

type Request<'a> = (&'a str, Action, &'a str);

const REQUESTS: [Request; 4] = [
    ("ann", Action::Read, "/docs/plan"),
    ("ann", Action::Write, "/docs/plan"),
    ("bob", Action::Delete, "/docs/plan"),
    ("bob", Action::Read, "/docs/salaries/2026"),
];

/// An engine that knows the organisation. Its limits keep a cycle of roles from hanging a thread.
fn engine() -> Result<Engine, Error> {
    let engine = Engine::with_limits(Limits::new().inferences(100_000).file_access(false))?;
    engine.assert_member_of("ann", "editor")?;
    engine.assert_member_of("bob", "reader")?;
    engine.assert_inherits("editor", "reader")?;
    engine.assert_grant("reader", &Action::Read, "/docs/")?;
    engine.assert_grant("editor", &Action::Write, "/docs/")?;
    engine.assert_ban("bob", "/docs/salaries/")?;
    Ok(engine)
}

/// Each thread takes a share of the requests, on an engine of its own.
fn decide(requests: &[Request]) -> Result<Vec<Verdict>, Error> {
    let share = requests.len().div_ceil(rayon::current_num_threads()).max(1);
    let decide_share = |share: &[Request]| -> Result<Vec<Verdict>, Error> {
        let engine = engine()?;
        share.iter().map(|(user, action, path)| engine.decision(user, action, path)).collect()
    };
    let shares: Result<Vec<_>, Error> = requests.par_chunks(share).map(decide_share).collect();
    Ok(shares?.concat())
}

fn main() -> Result<(), Error> {
    for ((user, action, path), verdict) in REQUESTS.iter().zip(decide(&REQUESTS)?) {
        println!("{user} {action:?} {path}: {verdict:?}");
    }
    Ok(())
}

#[test]
fn every_thread_gives_the_same_verdicts() -> Result<(), Error> {
    let allowed = |role: &str| Verdict::Allowed(role.into());
    let expected = vec![allowed("reader"), allowed("editor"), Verdict::NoGrant, Verdict::Banned];
    assert_eq!(decide(&REQUESTS.repeat(500))?, vec![expected; 500].concat());
    main()
}
