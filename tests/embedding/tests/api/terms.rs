//! Owned terms.

use std::collections::HashSet;

use prolog_rt::{ErrorKind, Term};

use crate::{kind, on_small_stack, term, Outcome};

#[test]
fn printing_and_parsing_are_inverses() {
    for text in
        ["f(_0,'A b',\"s\",[1,2.5|_1],_0)", "a:-b,c", "-(1)", "'$VAR'(1)", "1180591620717411303424"]
    {
        assert_eq!(term(&term(text).to_string()), term(text));
    }
    assert_eq!(term("f(X, 'A', Y, X).").to_string(), "f(_0,'A',_1,_0)");
    for wrong in ["", "f(", "a. b.", "a b"] {
        assert_eq!(kind(wrong.parse::<Term>()), ErrorKind::Syntax);
    }
}

#[test]
fn equality_ignores_only_the_names_of_variables() {
    let terms = ["f(X, Y)", "f(A, B)", "f(X, X)", "1", "1.0", "a", "\"a\""].map(term);
    assert_eq!(terms.iter().collect::<HashSet<_>>().len(), terms.len() - 1);
    let (one, other) = (Term::variable(), Term::variable());
    assert_eq!(Term::compound("f", [&one, &other, &one]), term("f(X, _, X)"));
}

#[test]
fn terms_convert_to_and_from_rust() -> Outcome {
    let pairs = Term::from(vec![("a", 1), ("b", 300)]);
    assert_eq!(pairs, term("[a-1, b-300]"));
    assert_eq!(
        Vec::<(String, u16)>::try_from(pairs.clone())?,
        [("a".into(), 1), ("b".into(), 300)]
    );
    assert_eq!(kind(Vec::<(String, u8)>::try_from(pairs)), ErrorKind::Conversion);
    assert_eq!(i128::try_from(Term::from(i128::MIN))?, i128::MIN);
    let goal = term("road(oslo, [x], 4.5)");
    assert_eq!(goal.name(), Some("road"));
    assert_eq!(goal.arguments().collect::<Vec<_>>(), ["oslo".into(), ["x"].into(), 4.5.into()]);
    Ok(())
}

#[test]
fn serde_keeps_a_term() {
    let original = term("f(X, \"s\", X)");
    let json = serde_json::to_string(&original).unwrap();
    assert_eq!(json, r#""f(_0,\"s\",_0)""#);
    assert_eq!(serde_json::from_str::<Term>(&json).unwrap(), original);
}

#[test]
fn no_operation_recurses() -> Outcome {
    on_small_stack(|| {
        let text = format!("{}x{}", "f(".repeat(100_000), ")".repeat(100_000));
        let deep: Term = text.parse()?;
        assert!(deep.to_string() == text && deep == text.parse()?);
        let innermost = std::iter::successors(Some(deep), |term| term.arguments().next()).last();
        assert_eq!(innermost, Some("x".into()));
        Ok(())
    })
}

/// `PROLOG2RS_DEPTH` asks for deeper ones.
#[test]
fn a_term_can_be_built_to_any_depth() -> Outcome {
    on_small_stack(|| {
        let depth = std::env::var("PROLOG2RS_DEPTH").map_or(10_000, |text| text.parse().unwrap());
        type Level = fn(Term) -> Term;
        let levels: [(Level, &str, &str); 4] = [
            (|inner| Term::compound("f", [inner, 1.into()]), "f(", ",1)"),
            (|inner| Term::compound("f", [1.into(), inner]), "f(1,", ")"),
            (|inner| Term::list([inner]), "[", "]"),
            (|inner| Term::list([1.into(), inner, 2.into()]), "[1,", ",2]"),
        ];
        for (level, before, after) in levels {
            let built = (0..depth).fold(Term::variable(), |inner, _| level(inner));
            let text = format!("{}_0{}", before.repeat(depth), after.repeat(depth));
            assert!(built.to_string() == text);
            let (inner, parsed) = (built.arguments().collect::<Vec<_>>(), text.parse::<Term>()?);
            assert!(
                inner == parsed.arguments().collect::<Vec<_>>() && level(built.clone()) != parsed
            );
            assert_eq!(HashSet::from([built, parsed]).len(), 1);
        }
        Ok(())
    })
}

#[test]
fn a_term_named_dot_reads_back() {
    let dot = Term::compound(".", ["a", "b"]);
    assert_eq!(dot.to_string(), "'.'(a,b)");
    let nested = Term::list([dot.clone(), Term::compound(".", [1, 2]), term("X.key - 1")]);
    for original in [dot, nested] {
        assert_eq!(term(&original.to_string()), original);
        let stored = serde_json::to_string(&original).unwrap();
        assert_eq!(serde_json::from_str::<Term>(&stored).unwrap(), original);
    }
}
