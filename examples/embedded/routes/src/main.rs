//! A route planner that calls back into Rust for the state of the traffic.

use std::collections::HashMap;
use std::sync::{Arc, RwLock};

use prolog_rt::Error;

mod routes {
    prolog_rt::include_prolog!("routes");
}

/// The delay on the roads into each place. `None` closes them.
type Traffic = Arc<RwLock<HashMap<&'static str, Option<i64>>>>;

fn planner(traffic: Traffic) -> Result<routes::Engine, Error> {
    let engine = routes::Engine::new()?;
    engine.define_delay(move |_from, to| {
        let traffic = traffic.read().map_err(|_| "the traffic is unknown")?;
        Ok(traffic.get(to.as_str()).copied().unwrap_or(Some(0)))
    })?;
    Ok(engine)
}

/// The fastest route to each place. The second query runs while the first is open.
fn timetable(engine: &routes::Engine, from: &str) -> Result<Vec<String>, Error> {
    let mut lines = Vec::new();
    for to in engine.reachable(from) {
        if let Some((stops, minutes)) = engine.fastest(from, &to?)? {
            lines.push(format!("{}: {minutes}", stops.join("-")));
        }
    }
    Ok(lines)
}

fn main() -> Result<(), Error> {
    let traffic = Traffic::default();
    let engine = planner(traffic.clone())?;
    println!("{:#?}", timetable(&engine, "oslo")?);
    traffic.write().unwrap().extend([("lillehammer", None), ("roros", Some(15))]);
    println!("{:#?}", timetable(&engine, "oslo")?);
    Ok(())
}

#[test]
fn routes_follow_the_traffic() -> Result<(), Error> {
    let traffic = Traffic::default();
    let engine = planner(traffic.clone())?;
    assert_eq!(timetable(&engine, "oslo")?[3], "oslo-lillehammer-trondheim: 410");
    traffic.write().unwrap().extend([("lillehammer", None), ("roros", Some(15))]);
    let expected = ["oslo-hamar: 90", "oslo-hamar-roros: 325", "oslo-hamar-roros-trondheim: 465"];
    assert_eq!(timetable(&engine, "oslo")?, expected);
    main()
}
