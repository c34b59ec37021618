//! Properties of the evaluator on random operands near the edges of each representation.

use dashu_int::IBig;

use super::eval::evaluate;
use super::inline::{float, int};
use super::on_heap::integer_on_heap;
use super::operators::float_quotient;
use super::{Number, Random, eval};
use crate::dialect::Dialect;
use crate::machine::Machine;
use crate::term::Cell;

fn random_int(random: &mut Random) -> i64 {
    match random.below(3) {
        0 => random.below(9) as i64 - 4,
        1 => (1_i64 << random.below(64)).wrapping_add(random.below(3) as i64 - 1),
        _ => random.word() as i64 >> random.below(64),
    }
}

fn random_float(random: &mut Random) -> f64 {
    match random.below(2) {
        0 => random_int(random) as f64 / 2.0,
        _ => f64::from_bits(random.word()),
    }
}

fn apply(m: &mut Machine, name: &str, operands: &[Cell]) -> Cell {
    let expression = m.new_named(name, operands);
    eval(m, expression).unwrap()
}

#[test]
fn inline_functions_on_integers_agree_with_the_evaluator() {
    type Binary = fn(i64, i64) -> Option<i64>;
    let functions: [(&str, Binary); 15] = [
        ("+", int::add),
        ("-", int::sub),
        ("*", int::mul),
        ("min", int::min),
        ("max", int::max),
        ("//", int::quotient),
        ("div", int::floored_quotient),
        ("mod", int::modulo),
        ("rem", int::remainder),
        ("<<", int::shift_left),
        (">>", int::shift_right),
        ("^", int::power),
        ("**", int::power),
        ("/", int::exact_quotient),
        ("gcd", int::gcd),
    ];
    type Unary = fn(i64) -> Option<i64>;
    let unary: [(&str, Unary); 5] = [
        ("-", int::neg),
        ("abs", int::abs),
        ("msb", int::top_bit),
        ("sign", int::sign),
        ("\\", int::not),
    ];
    let (m, random) = (&mut *crate::machine::for_test(Dialect::Swi), &mut Random::seeded(1));
    for _ in 0..2000 {
        let (x, y) = (random_int(random), random_int(random));
        let operands = [m.new_int(x), m.new_int(y)];
        let cases = (functions.map(|(name, function)| (name, 2, function(x, y))).into_iter())
            .chain(unary.map(|(name, function)| (name, 1, function(x))));
        for (name, arity, expected) in cases {
            let Some(expected) = expected.map(|value| m.new_int(value)) else { continue };
            let actual = apply(m, name, &operands[..arity]);
            assert!(m.identical(actual, expected), "{name} on {x}, {y}");
        }
    }
}

#[test]
fn inline_functions_on_floats_agree_with_the_evaluator() {
    let (m, random) = (&mut *crate::machine::for_test(Dialect::Iso), &mut Random::seeded(2));
    for _ in 0..2000 {
        let (x, y) = (random_float(random), random_float(random));
        let operands = [m.new_float(x), m.new_float(y)];
        for (name, arity, expected) in [
            ("+", 2, float::add(x, y)),
            ("*", 2, float::mul(x, y)),
            ("/", 2, float::divide(x, y)),
            ("min", 2, float::min(x, y)),
            ("max", 2, float::max(x, y)),
            ("-", 1, float::neg(x)),
            ("abs", 1, float::abs(x)),
            ("sqrt", 1, float::sqrt(x)),
            ("log", 1, float::log(x)),
            ("asin", 1, float::asin(x)),
            ("atan2", 2, float::angle(x, y)),
            ("**", 2, float::power(x, y)),
            ("^", 2, float::power(x, y)),
        ] {
            let Some(expected) = expected.map(|value| m.new_float(value)) else { continue };
            let actual = apply(m, name, &operands[..arity]);
            assert!(m.identical(actual, expected), "{name} on {x}, {y}");
        }
    }
}

#[test]
fn a_quotient_of_integers_is_rounded_as_the_processor_rounds() {
    let random = &mut Random::seeded(3);
    for _ in 0..5000 {
        let [x, y] = [(); 2].map(|()| (random.word() as i64 >> 11) | 1);
        let (up, down) = (random.below(900) as i32, random.below(900) as i32);
        // A tiny dividend reaches the subnormal results, and a tiny divisor the overflows.
        let (dividend, divisor) = match random.below(2) {
            0 => (x as f64 * 2_f64.powi(-up), y as f64 * 2_f64.powi(down)),
            _ => (x as f64 * 2_f64.powi(up), y as f64 * 2_f64.powi(-down)),
        };
        let shift = (up + down) as usize;
        let actual = match dividend.abs() < divisor.abs() {
            true => float_quotient(&x.into(), &(IBig::from(y) << shift)),
            false => float_quotient(&(IBig::from(x) << shift), &y.into()),
        };
        assert!(shift < 60 || actual.to_bits() == (dividend / divisor).to_bits(), "{x} / {y}");
    }
}

#[test]
fn sums_of_big_integers_carry_through_every_word() {
    let (m, random) = (&mut *crate::machine::for_test(Dialect::Swi), &mut Random::seeded(6));
    for _ in 0..2000 {
        let [x, y] = [(); 2].map(|()| {
            let words = 0..random.below(12);
            words.fold(IBig::ZERO, |high, _| (high << 64) + random_int(random))
        });
        let (operands, expected) = ([m.new_big(&x), m.new_big(&y)], m.new_big(&(&x + &y)));
        let actual = apply(m, "+", &operands);
        assert!(m.identical(actual, expected), "{x} + {y}");
    }
}

#[test]
fn integers_and_floats_compare_exactly() {
    let random = &mut Random::seeded(4);
    for _ in 0..5000 {
        let integer = i128::from(random_int(random)) << random.below(40);
        let near = integer as f64;
        for float in [near, near.next_up(), near.next_down()] {
            let expected =
                integer.cmp(&(float as i128)).then(0.0.partial_cmp(&float.fract()).unwrap());
            let (integer, float) = (Number::from(IBig::from(integer)), Number::Float(float));
            assert_eq!(integer.compare(&float), Some(expected));
            assert_eq!(float.compare(&integer), Some(expected.reverse()));
        }
    }
}

#[test]
fn random_numbers_cover_their_range_and_follow_their_seed() {
    let draws = || {
        let mut random = Random::seeded(5);
        (0..3000).map(|_| random.below(3)).collect::<Vec<_>>()
    };
    assert_eq!(draws(), draws());
    for value in 0..3 {
        assert!((900..1100).contains(&draws().iter().filter(|&&draw| draw == value).count()));
    }
}

/// An integer of up to 20 digits, many of them all zeros or all ones.
fn random_big(random: &mut Random) -> IBig {
    let digit = |random: &mut Random| match random.below(4) {
        0 => 0,
        1 => u64::MAX,
        _ => random.word(),
    };
    let length = random.below(20);
    (0..length).fold(IBig::from(random_int(random)), |value, _| (value << 64) + digit(random))
}

#[test]
fn integers_on_the_heap_agree_with_the_evaluator() {
    let (m, random) = (&mut *crate::machine::for_test(Dialect::Swi), &mut Random::seeded(7));
    let mut on_heap = 0;
    for _ in 0..4000 {
        let x = random_big(random);
        let y = match random.below(4) {
            0 => random_big(random),
            1 => &x + random_int(random),
            _ => random_int(random).into(),
        };
        let operands = [m.new_big(&x), m.new_big(&y)];
        for name in ["+", "-", "*", "//", "mod"] {
            let expression = m.new_named(name, &operands);
            let Some(actual) = integer_on_heap(m, expression) else { continue };
            let expected = evaluate(m, expression).and_then(|value| m.new_number(&value)).unwrap();
            assert!(m.identical(actual, expected), "{x} {name} {y}");
            on_heap += 1;
        }
    }
    assert!(on_heap > 12_000, "{on_heap}");
}

#[test]
fn both_ways_to_write_an_integer_agree() {
    let random = &mut Random::seeded(8);
    for value in (0..500).map(|_| random_big(random)) {
        assert_eq!(super::decimal_by_division(&value), value.to_string());
    }
}
