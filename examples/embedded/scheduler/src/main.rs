//! A constraint model that finds the shortest schedule for a crew.

use prolog_rt::Error;

mod schedule {
    prolog_rt::include_prolog!("schedule");
}

const NAMES: [&str; 5] = ["walls", "roof", "wiring", "plumbing", "paint"];
/// The hours and the workers that each job takes.
const JOBS: [(i64, i64); 5] = [(4, 3), (3, 2), (2, 1), (3, 1), (2, 2)];
/// The jobs that must end before others start.
const ORDER: [(i64, i64); 5] = [(0, 1), (0, 2), (0, 3), (2, 4), (3, 4)];

fn main() -> Result<(), Error> {
    for crew in 2..=4 {
        match schedule::shortest(&JOBS, &ORDER, crew)? {
            Some((starts, end)) => {
                let plan: Vec<_> = NAMES.iter().zip(starts).collect();
                println!("{crew} workers take {end} hours: {plan:?}");
            }
            None => println!("{crew} workers are too few"),
        }
    }
    Ok(())
}

#[test]
fn a_larger_crew_finishes_sooner() -> Result<(), Error> {
    let hours = |crew| Ok::<_, Error>(schedule::shortest(&JOBS, &ORDER, crew)?.map(|plan| plan.1));
    assert_eq!([hours(2)?, hours(3)?, hours(4)?], [None, Some(11), Some(9)]);
    main()
}
