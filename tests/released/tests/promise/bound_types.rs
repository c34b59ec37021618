//! The Rust type of each Prolog type, in generated functions.

use prolog_rt::{BigInt, Error, ErrorKind, Term};
use released_tests::options::{self, Level};
use released_tests::types::{self, BinaryTree, Chain, Colour, Engine, Engine_, Mixed, Point, Tree};

use crate::terms::converts_also_by_reference;
use crate::{Outcome, all, kind, term};

/// Pins the method and the free function, the term that Prolog gets, and the value that comes back.
macro_rules! relates {
    ($($name:ident: $input:ty => $output:ty, $value:expr, $text:expr, $expected:expr;)*) => {$({
        let method: fn(&Engine, $input) -> Result<(Term, $output), Error> = Engine::$name;
        let free: fn($input) -> Result<(Term, $output), Error> = types::$name;
        let expected: (Term, $output) = (term($text), $expected);
        assert_eq!(method(&Engine::new()?, $value)?, expected, stringify!($name));
        assert_eq!(free($value)?, expected, stringify!($name));
    })*};
}

#[test]
fn numbers() -> Outcome {
    let big = BigInt::from(10).pow(30);
    relates! {
        of_integer: i64 => i64, i64::MIN, "-9223372036854775808", i64::MIN;
        of_negative: i64 => i64, -1, "-1", -1;
        of_between: i64 => i64, 5, "5", 5;
        of_int: i64 => i64, 7, "7", 7;
        of_nonneg: u64 => u64, u64::MAX, "18446744073709551615", u64::MAX;
        of_positive: u64 => u64, 1, "1", 1;
        of_nnegint: u64 => u64, 0, "0", 0;
        of_byte: u8 => u8, 255, "255", 255;
        of_bigint: &BigInt => BigInt, &big, &big.to_string(), big.clone();
        of_float: f64 => f64, 1.5, "1.5", 1.5;
        of_flt: f64 => f64, 2.0, "2.0", 2.0;
    }
    Ok(())
}

#[test]
fn booleans_characters_and_text() -> Outcome {
    relates! {
        of_boolean: bool => bool, true, "true", true;
        of_char: char => char, 'é', "é", 'é';
        of_code: char => char, 'a', "97", 'a';
        of_character_code: char => char, 'a', "97", 'a';
        of_atom: &str => String, "A b", "'A b'", "A b".into();
        of_oneof: &str => String, "ab", "ab", "ab".into();
        of_atm: &str => String, "ab", "ab", "ab".into();
        of_string: &str => String, "ab", "\"ab\"", "ab".into();
        of_ciao_string: &str => String, "ab", "[97, 98]", "ab".into();
        of_codes: &str => String, "ab", "[97, 98]", "ab".into();
        of_chars: &str => String, "ab", "[a, b]", "ab".into();
        of_text: &str => String, "ab", "ab", "ab".into();
    }
    assert_eq!(types::as_string(Term::codes("ab"))?, "ab");
    Ok(())
}

fn of_atoms(atoms: &[impl AsRef<str>]) -> Result<(Term, Vec<String>), Error> {
    assert_eq!(Engine::new()?.of_atoms(atoms)?, types::of_atoms(atoms)?);
    types::of_atoms(atoms)
}

fn of_other(value: impl Into<Term>) -> Result<(Term, Term), Error> {
    types::of_other(value)
}

#[test]
fn lists_pairs_and_any_other_type() -> Outcome {
    relates! {
        of_list: &[i64] => Vec<i64>, &[1, 2], "[1, 2]", vec![1, 2];
        of_terms: &[Term] => Vec<Term>, &[term("f(x)")], "[f(x)]", vec![term("f(x)")];
        of_pair: &(String, i64) => (String, i64), &("k".into(), 1), "k-1", ("k".into(), 1);
        of_dash: &(i64, f64) => (i64, f64), &(1, 0.5), "1-0.5", (1, 0.5);
        of_other: Term => Term, term("f(x)"), "f(x)", term("f(x)");
    }
    assert_eq!(of_atoms(&["a"])?, (term("[a]"), vec!["a".to_owned()]));
    assert_eq!(of_atoms(&["a".to_owned()])?.0, term("[a]"));
    assert_eq!(of_other(("k", 1))?.1, term("k-1"));
    Ok(())
}

#[test]
fn regular_types() -> Outcome {
    let point = Point { x: 1.0_f64, y: 2.0_f64 };
    let tree = Tree::Node(Box::new(Tree::Leaf), 1, Box::new(Tree::Leaf));
    let chain = Chain::Cons(String::from("a"), Box::new(Chain::Nil));
    relates! {
        of_point: &Point => Point, &point, "point(1.0, 2.0)", point.clone();
        of_colour: &Colour => Colour, &Colour::Green, "green", Colour::Green;
        of_tree: &Tree<i64> => Tree<i64>, &tree, "node(leaf, 1, leaf)", tree.clone();
        of_chain: &Chain => Chain, &chain, "[a]", chain.clone();
        of_engine: &Engine_ => Engine_, &Engine_::Steam, "steam", Engine_::Steam;
        of_binary_tree: &BinaryTree => BinaryTree, &BinaryTree::NoTree, "no_tree", BinaryTree::NoTree;
    }
    for (value, text) in [
        (Mixed::None, "none"),
        (Mixed::N0, "0"),
        (Mixed::F(1_i64, term("g(x)")), "f(1, g(x))"),
        (Mixed::G1(Colour::Red), "g(red)"),
        (Mixed::G2(String::from("a"), vec![1_i64]), "g(a, [1])"),
        (Mixed::Int(5_i64), "5"),
    ] {
        // A user may match without a wildcard, so there can be no further variant.
        let (Mixed::None | Mixed::N0 | Mixed::F(..) | Mixed::G1(_) | Mixed::G2(..) | Mixed::Int(_)) =
            &value;
        relates!(of_mixed: &Mixed => Mixed, &value, text, value.clone(););
    }
    Ok(())
}

#[test]
fn a_regular_type_without_parameters_converts_to_and_from_a_term() {
    converts_also_by_reference(Point { x: 1.0, y: 2.0 }, "point(1.0, 2.0)", "point(1, 2)");
    converts_also_by_reference(Colour::Red, "red", "blue");
    assert_eq!(Term::from(&Colour::Red), term("red"));
}

#[test]
fn a_result_that_does_not_fit_is_an_error() {
    assert_eq!(kind(types::as_byte(256)), ErrorKind::Conversion);
    assert_eq!(kind(types::as_float(1)), ErrorKind::Conversion);
    assert_eq!(kind(types::as_colour("blue")), ErrorKind::Conversion);
}

#[test]
fn regular_and_basic_types_can_be_called_as_tests() -> Outcome {
    assert!(types::is_tree(term("node(leaf, 1, leaf)"))?);
    assert!(!types::is_tree(term("node(leaf, a, leaf)"))?);
    for (text, tests) in [
        ("97", "term int bigint nnegint num gnd constant character_code"),
        ("[1]", "term struct gnd list ints"),
        ("k-1", "term struct gnd pair"),
        ("_", "term"),
    ] {
        assert_eq!(all(types::passes(term(text))).join(" "), tests);
    }
    for (text, test) in [("1.5", "flt"), ("a", "atm"), ("true", "boolean")] {
        assert!(all(types::passes(term(text))).contains(&test.to_owned()), "{test}");
    }
    Ok(())
}

#[test]
fn the_options_of_the_builder_shape_the_module() -> Outcome {
    let level_of: fn(&str) -> Result<Option<Level>, Error> = options::level_of;
    assert_eq!(level_of("bob")?, Some(Level::High(2)));
    assert_eq!(all(options::rated("ann", Term::variable())), [(term("ann"), term("low"))]);
    assert_eq!(
        [options::quoted()?, options::text_term("ab")?],
        [Term::codes("ab"), term("[97,98]")]
    );
    assert!(Level::Low < Level::High(0));
    assert_eq!(serde_json::to_string(&Level::High(2)).unwrap(), r#"{"High":2}"#);
    assert_eq!(released_tests::placed::double(21)?, 42);
    Ok(())
}
