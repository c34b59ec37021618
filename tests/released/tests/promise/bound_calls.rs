//! The generated function for each notation, mode, determinism and kind of name.

use prolog_rt::{Error, ErrorKind, Limits, Solutions, Term};
use released_tests::calls::{self, Engine};

use crate::{Outcome, all, holds, kind, term};

const _: fn() -> Result<Engine, Error> = Engine::new;
const _: fn(Limits) -> Result<Engine, Error> = Engine::with_limits;

/// Pins the method and the free function of calls with one result, and what both give.
macro_rules! gives {
    ($($name:ident($($value:expr => $input:ty),*) -> $output:ty = $expected:expr;)*) => {$({
        let method: fn(&Engine, $($input),*) -> Result<$output, Error> = Engine::$name;
        let free: fn($($input),*) -> Result<$output, Error> = calls::$name;
        let expected: $output = $expected;
        assert_eq!(method(&Engine::new()?, $($value),*)?, expected, stringify!($name));
        assert_eq!(free($($value),*)?, expected, stringify!($name));
    })*};
}

/// The same for iterators. That of a method borrows only the engine, and that of a free function
/// nothing.
macro_rules! iterates {
    ($($name:ident($($value:expr => $input:ty),*) -> $output:ty = $expected:expr;)*) => {$({
        let method: for<'e> fn(&'e Engine, $($input),*) -> Solutions<'e, $output> = Engine::$name;
        let free: fn($($input),*) -> Solutions<'static, $output> = calls::$name;
        assert_eq!(all(method(&Engine::new()?, $($value),*)), $expected, stringify!($name));
        assert_eq!(all(free($($value),*)), $expected, stringify!($name));
    })*};
}

#[test]
fn every_notation_gives_a_signature() -> Outcome {
    gives! {
        by_comment(1 => i64) -> i64 = 2;
        by_mode(1 => i64) -> i64 = 2;
        by_marks(1 => i64) -> i64 = 2;
        by_product(1 => i64) -> i64 = 2;
        by_properties(1 => i64) -> i64 = 2;
        by_words(1 => i64) -> (i64, i64) = (2, 1);
        by_parts(1 => i64) -> i64 = 2;
        overruled(1 => i64) -> i64 = 2;
        marks(1 => i64, 2 => i64, term("true") => Term, 4 => i64) -> (i64, i64) = (7, 3);
    }
    Ok(())
}

#[test]
fn the_determinism_decides_the_result() -> Outcome {
    gives! {
        done() -> () = ();
        first_only() -> i64 = 1;
        positive(1 => i64) -> bool = true;
        positive(0 => i64) -> bool = false;
        halve(4 => i64) -> Option<i64> = Some(2);
        halve(3 => i64) -> Option<i64> = None;
        is_det_only() -> Option<i64> = Some(1);
        also_never() -> Option<i64> = None;
    }
    iterates! {
        upto(3 => i64) -> i64 = [1, 2, 3];
        some() -> i64 = [1, 2];
        undeclared() -> i64 = [1];
        twice() -> () = [(), ()];
    }
    assert_eq!(kind::<i64>(calls::never()), ErrorKind::Failed);
    Ok(())
}

#[test]
fn an_argument_of_either_mode_is_a_parameter_and_a_result() -> Outcome {
    iterates! {
        word(None => Option<&str>, Some(2) => Option<i64>) -> (String, i64) = [("two".into(), 2)];
        word(Some("one") => Option<&str>, None => Option<i64>) -> (String, i64) = [("one".into(), 1)];
        loose(2 => i64, Term::variable() => Term) -> (Term, Term) = [(term("2"), term("two"))];
    }
    gives! {
        same("a" => &'static str, Term::variable() => Term) -> Option<(Term, Term)> =
            Some((term("a"), term("a")));
        digits(Term::codes("12a") => Term) -> (String, Term) = ("12".into(), Term::codes("a"));
    }
    Ok(())
}

#[test]
fn each_mode_is_a_function() -> Outcome {
    gives! {
        join(&[1] => &[i64], &[2] => &[i64]) -> Vec<i64> = vec![1, 2];
        join_eii(None => Option<&[i64]>, &[2] => &[i64], &[1, 2] => &[i64]) -> Option<Vec<i64>> =
            Some(vec![1]);
        show(1 => i64) -> String = "1".into();
        show_io(1.5 => f64) -> String = "1.5".into();
    }
    iterates! {
        join_ooi(&[1] => &[i64]) -> (Vec<i64>, Vec<i64>) = [(vec![], vec![1]), (vec![1], vec![])];
    }
    Ok(())
}

#[test]
fn names_follow_the_rules() -> Outcome {
    gives! {
        shortest_path() -> bool = true;
        equals_greater_greater(1 => i64) -> i64 = 1;
        ue9() -> () = ();
        type_() -> String = "keyword".into();
        new_(1 => i64) -> bool = true;
        size_1() -> i64 = 0;
        size_2(&[5, 6] => &[i64]) -> i64 = 2;
        a_b() -> i64 = 1;
        a_b_2() -> i64 = 2;
        query() -> i64 = 7;
        a_very_long_name_that_has_more_than_fort() -> () = ();
    }
    assert!((*Engine::new()?).query("done").first()?.is_some());
    Ok(())
}

fn with_engine<T>(uses: impl FnOnce(&Engine) -> Result<T, Error>) -> Result<T, Error> {
    calls::with_engine::<T>(uses)
}

#[test]
fn each_thread_has_a_default_engine() -> Outcome {
    calls::marks(0, 0, term("nb_setval(key, 1)"), 0)?;
    let has_key = || with_engine(|engine| Ok(holds(engine, "nb_current(key, 1)")));
    assert!(has_key()?);
    assert!(!std::thread::spawn(has_key).join().unwrap()?);
    Ok(())
}
