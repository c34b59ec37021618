//! The first program of the tutorial.

mod courses {
    prolog_rt::include_prolog!("courses");
}

use prolog_rt::Error;

fn main() -> Result<(), Error> {
    for answer in courses::requires(Some("compilers"), None) {
        let (course, earlier) = answer?;
        println!("{course} requires {earlier}");
    }
    Ok(())
}

/// The bindings are those of the finished program, so they name its type.
type Advice = prolog_rt::Term;
