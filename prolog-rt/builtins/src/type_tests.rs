//! Asking what kind of term something is.

use prolog_rt_core::instructions::TypeTest;
use prolog_rt_core::interface::builtins;
use prolog_rt_core::machine::{Context, Outcome, traverse};
use prolog_rt_core::term::{Cell, ListShape};

builtins! {
    /// Term is an unbound variable.
    iso semidet Pure "var"(In) => has_type(TypeTest::Var);
    /// Term is not an unbound variable.
    iso semidet Pure "nonvar"(In) => has_type(TypeTest::Nonvar);
    /// Term is an atom.
    iso semidet Pure "atom"(In) => has_type(TypeTest::Atom);
    /// Term is a number.
    iso semidet Pure "number"(In) => has_type(TypeTest::Number);
    /// Term is an integer.
    iso semidet Pure "integer"(In) => has_type(TypeTest::Integer);
    /// Term is an integer or a fraction.
    ext semidet Pure "rational"(In) => test(|_, term| term.is_rational());
    /// Term is a float.
    iso semidet Pure "float"(In) => has_type(TypeTest::Float);
    /// Term is neither a variable nor compound.
    iso semidet Pure "atomic"(In) => has_type(TypeTest::Atomic);
    /// Term is compound.
    iso semidet Pure "compound"(In) => has_type(TypeTest::Compound);
    /// Term is an atom or compound.
    iso semidet Pure "callable"(In) => has_type(TypeTest::Callable);
    /// Term is a string.
    ext semidet Pure "string"(In) => has_type(TypeTest::String);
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

#[inline(always)]
fn has_type(test: TypeTest) -> impl Fn(&mut Context, [Cell; 1]) -> Outcome {
    move |m, [term]| Ok(test.holds(term) && !(term == Cell::NIL && test.refuses_nil(m.dialect())))
}

fn blob(m: &mut Context, [term, kind]: [Cell; 2]) -> Outcome {
    let is_reserved = term == Cell::NIL && TypeTest::Atom.refuses_nil(m.dialect());
    let name = m.atom(if is_reserved { "reserved_symbol" } else { "text" });
    Ok(term.is_atom() && m.unify(kind, name))
}
