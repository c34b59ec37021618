//! The predicates, libraries, functions, flags and operators that Prolog programs use.

use prolog_rt::{Dialect, Engine, Term};

use crate::{all, holds};

/// The answers `X` to a query over `fixtures/vocabulary.pl`.
fn listed(query: &str) -> Vec<Term> {
    let engine = Engine::new(Dialect::Swi).unwrap();
    engine.consult("vocabulary", include_str!("../../fixtures/vocabulary.pl")).unwrap();
    let items: Vec<Term> = all(engine.query(query)).iter().map(|it| it.get("X").unwrap()).collect();
    assert!(!items.is_empty(), "nothing is listed for {query}");
    items
}

/// Asserts that `test` holds of each item as `X`, and not of the `made_up` one.
#[track_caller]
fn assert_all(engine: &Engine, test: &str, items: Vec<Term>, made_up: &str) {
    let passes = |item: &Term| matches!(engine.query(test).bind("X", item).first(), Ok(Some(_)));
    let missing: Vec<Term> = items.into_iter().filter(|item| !passes(item)).collect();
    assert!(missing.is_empty(), "these are gone: {missing:?}");
    assert!(!passes(&crate::term(made_up)), "`{test}` holds of anything");
}

const IS_DEFINED: &str = "X = _N/_A, functor(_Head, _N, _A), predicate_property(_Head, defined)";

#[test]
fn predicates_and_functions_need_no_import_in_either_dialect() {
    let predicates = listed("(built_in(L) ; library(Name, L), Name \\== clpfd), member(X, L)");
    let functions = listed("functions(L), member(X, L)");
    for dialect in [Dialect::Swi, Dialect::Iso] {
        let engine = Engine::new(dialect).unwrap();
        assert_all(&engine, IS_DEFINED, predicates.clone(), "made_up/1");
        // `:/2` is not listed, as no head can name it.
        assert!(holds(&engine, "lists:append([], [], [])"));
        let is_evaluable = "X = _N/_A, functor(_Head, _N, _A), current_arithmetic_function(_Head)";
        assert_all(&engine, is_evaluable, functions.clone(), "made_up/1");
    }
}

#[test]
fn each_library_is_imported_with_its_predicates() {
    let engine = Engine::new(Dialect::Swi).unwrap();
    let libraries = listed("library(X, _) ; other_libraries(L), member(X, L)");
    assert_all(&engine, "use_module(library(X))", libraries, "made_up");

    // A new name shows that the import gave the predicate, and not autoloading.
    let engine = Engine::new(Dialect::Swi).unwrap();
    let is_exported = "X = _Library-(_N/_A), format(atom(_New), '~w ~w', [_Library, _N]), \
        use_module(library(_Library), [_N/_A as _New]), \
        functor(_Head, _New, _A), predicate_property(_Head, defined)";
    let exports = listed("library(Name, L), member(Export, L), X = Name-Export");
    assert_all(&engine, is_exported, exports, "lists-(made_up/1)");
}

#[test]
fn each_dialect_has_its_flags_and_operators() {
    for (dialect, names) in [(Dialect::Iso, "[iso]"), (Dialect::Swi, "[iso, swi]")] {
        let engine = Engine::new(dialect).unwrap();
        let items = |list| listed(&format!("member(D, {names}), {list}(D, L), member(X, L)"));
        assert_all(&engine, "current_prolog_flag(X, _)", items("flags"), "made_up");
        assert_all(&engine, IS_OPERATOR, items("operators"), "op(700, xfx, made_up)");
    }
}

const IS_OPERATOR: &str = "X = op(_Priority, _Type, _Name), current_op(_Priority, _Type, _Name)";

#[test]
fn libraries_bring_their_operators() {
    let engine = Engine::new(Dialect::Swi).unwrap();
    for name in ["clpfd", "record"] {
        assert!(holds(&engine, &format!("use_module(library({name}))")));
        let operators = listed(&format!("operators(library({name}), L), member(X, L)"));
        assert_all(&engine, IS_OPERATOR, operators, "op(700, xfx, made_up)");
    }
}
