//! Asking what kind of term something is.

use crate::dialect::Dialect;
use crate::interface::builtins;
use crate::machine::{Context, Outcome, traverse};
use crate::term::{Cell, ListShape};

builtins! {
    /// Term is an unbound variable.
    iso semidet Pure "var"(In) => test(|_, term| term.is_var());
    /// Term is not an unbound variable.
    iso semidet Pure "nonvar"(In) => test(|_, term| !term.is_var());
    /// Term is an atom.
    iso semidet Pure "atom"(In) => test(|m, term| term.is_atom() && !is_reserved(m, term));
    /// Term is a number.
    iso semidet Pure "number"(In) => test(|_, term| term.is_number());
    /// Term is an integer.
    iso semidet Pure "integer"(In) => test(|_, term| term.is_integer());
    /// Term is an integer or a fraction.
    ext semidet Pure "rational"(In) => test(|_, term| term.is_rational());
    /// Term is a float.
    iso semidet Pure "float"(In) => test(|_, term| term.is_float());
    /// Term is neither a variable nor compound.
    iso semidet Pure "atomic"(In) => test(|_, term| term.is_atomic());
    /// Term is compound.
    iso semidet Pure "compound"(In) => test(|_, term| term.is_compound());
    /// Term is an atom or compound.
    iso semidet Pure "callable"(In) => test(|m, term| term.is_callable() && !is_reserved(m, term));
    /// Term is a string.
    ext semidet Pure "string"(In) => test(|_, term| term.is_string());
    /// Term is a list that ends in `[]`.
    ext semidet Pure "is_list"(In) => test(|_, term| ListShape::of(term).tail == Cell::NIL);
    /// Term holds no variable.
    iso semidet Pure "ground"(In) => test(traverse::is_ground);
    /// Term is finite.
    iso semidet Pure "acyclic_term"(In) => test(|m, term| !traverse::is_cyclic(m, term));
    /// Term holds a cycle.
    ext semidet Pure "cyclic_term"(In) => test(traverse::is_cyclic);
    /// Term is an atom, of type `text`, or the empty list, of type `reserved_symbol`.
    ext semidet Pure "blob"(In, Ground) => blob;
}

#[inline(always)]
fn test(holds: fn(&Context, Cell) -> bool) -> impl Fn(&mut Context, [Cell; 1]) -> Outcome {
    move |m, [term]| Ok(holds(m, term))
}

/// In SWI-Prolog the empty list is atomic but not an atom.
fn is_reserved(m: &Context, term: Cell) -> bool {
    term == Cell::NIL && m.dialect() == Dialect::Swi
}

fn blob(m: &mut Context, [term, kind]: [Cell; 2]) -> Outcome {
    let name = m.atom(if is_reserved(m, term) { "reserved_symbol" } else { "text" });
    Ok(term.is_atom() && m.unify(kind, name))
}
