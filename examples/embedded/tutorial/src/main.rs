//! The finished program of the tutorial.

mod courses {
    prolog_rt::include_prolog!("courses");
}

use prolog_rt::Error;

#[derive(Debug, PartialEq, prolog_rt::FromTerm)]
enum Advice {
    Done,
    Enrol,
    TakeFirst(Vec<String>),
}

fn main() -> Result<(), Error> {
    let engine = courses::Engine::new()?;
    engine.assert_passed("ann", "programming")?;
    for course in ["programming", "databases", "compilers"] {
        match engine.advice("ann", course)? {
            Advice::Done => println!("{course}: passed"),
            Advice::Enrol => println!("{course}: open"),
            Advice::TakeFirst(earlier) => println!("{course}: first take {}", earlier.join(", ")),
        }
    }
    Ok(())
}

#[test]
fn a_course_needs_all_that_leads_to_it() -> Result<(), Error> {
    let found: Vec<String> = courses::needs("compilers").collect::<Result<_, _>>()?;
    assert_eq!(found, ["algorithms", "automata", "programming", "logic", "logic"]);
    Ok(())
}

#[test]
fn what_is_passed_is_not_missing() -> Result<(), Error> {
    let engine = courses::Engine::new()?;
    engine.assert_passed("ann", "logic")?;
    assert_eq!(engine.missing("ann", "algorithms")?, ["programming"]);
    assert_eq!(engine.missing("bob", "algorithms")?, ["logic", "programming"]);
    Ok(())
}

#[test]
fn the_advice_follows_the_student() -> Result<(), Error> {
    let engine = courses::Engine::new()?;
    assert_eq!(engine.advice("ann", "automata")?, Advice::TakeFirst(vec!["logic".into()]));
    engine.assert_passed("ann", "logic")?;
    assert_eq!(engine.advice("ann", "automata")?, Advice::Enrol);
    assert_eq!(engine.advice("ann", "logic")?, Advice::Done);
    Ok(())
}

#[test]
fn any_question_can_be_asked_as_text() -> Result<(), Error> {
    let engine = courses::Engine::new()?;
    let query = engine.query("requires(Course, A), requires(Course, B), A \\= B");
    let answer = query.bind("A", "logic").first()?.expect("there is such a course");
    assert_eq!(answer.get::<String>("Course")?, "algorithms");
    Ok(())
}
