//! Tabled rules over a graph of packages, whose answers follow the facts that Rust changes.

use prolog_rt::Error;

mod packages {
    prolog_rt::include_prolog!("packages");
}

use packages::Engine;

/// `http` and `tls` depend on each other, which would make plain Prolog loop.
const DEPENDENCIES: [(&str, &str); 5] =
    [("app", "http"), ("app", "log"), ("http", "tls"), ("tls", "http"), ("tls", "crypto")];

fn engine() -> Result<Engine, Error> {
    let engine = Engine::new()?;
    for (package, dependency) in DEPENDENCIES {
        engine.assert_depends(package, dependency)?;
    }
    Ok(engine)
}

fn sorted(names: impl Iterator<Item = Result<String, Error>>) -> Result<Vec<String>, Error> {
    let mut names = names.collect::<Result<Vec<_>, _>>()?;
    names.sort();
    Ok(names)
}

fn main() -> Result<(), Error> {
    let engine = engine()?;
    println!("app needs {:?}", sorted(engine.needs("app"))?);
    println!("steps to crypto: {:?}", engine.steps("app", "crypto")?);
    engine.retract_depends("http", "tls")?;
    println!("without tls, app needs {:?}", sorted(engine.needs("app"))?);
    println!("and leaves {:?} unused", sorted(engine.unused("app"))?);
    Ok(())
}

#[test]
fn tables_follow_the_facts() -> Result<(), Error> {
    let engine = engine()?;
    assert_eq!(sorted(engine.needs("app"))?, ["crypto", "http", "log", "tls"]);
    assert_eq!(engine.steps("app", "crypto")?, Some(3));
    assert!(sorted(engine.unused("app"))?.is_empty());
    engine.retract_depends("http", "tls")?;
    assert_eq!(engine.steps("app", "crypto")?, None);
    assert_eq!(sorted(engine.unused("app"))?, ["crypto", "tls"]);
    engine.assert_depends("log", "crypto")?;
    assert_eq!(engine.steps("app", "crypto")?, Some(2));
    main()
}

#[test]
fn an_open_iterator_keeps_its_answers_and_a_dropped_one_leaves_them_all() -> Result<(), Error> {
    let engine = engine()?;
    engine.needs("app").next().transpose()?;
    let mut earlier = engine.needs("app");
    earlier.next().transpose()?;
    engine.retract_depends("app", "http")?;
    assert_eq!(sorted(engine.needs("app"))?, ["log"]);
    assert_eq!(sorted(earlier)?.len(), 3);
    Ok(())
}

#[test]
fn a_limit_leaves_no_half_filled_table() -> Result<(), Error> {
    use prolog_rt::{ErrorKind, Limits};

    let engine = Engine::new()?;
    for number in 0..50_000 {
        engine.assert_depends(&format!("p{number}"), &format!("p{}", number + 1))?;
    }
    let limits = [
        (Limits::new().inferences(5_000), ErrorKind::InferenceLimit),
        (Limits::new().memory(1 << 20), ErrorKind::MemoryLimit),
    ];
    for (limits, kind) in limits {
        engine.set_limits(limits)?;
        assert_eq!(sorted(engine.needs("p0")).err().map(|error| error.kind()), Some(kind));
    }
    engine.set_limits(Limits::new())?;
    assert_eq!(sorted(engine.needs("p0"))?.len(), 50_000);
    Ok(())
}
