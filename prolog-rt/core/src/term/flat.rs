//! Terms owned by Rust, independent of any engine.

use std::sync::Arc;

use dashu_int::IBig;

use super::Rational;

/// A finite term as its nodes in prefix order, so that no operation on it recurses.
#[derive(Clone, Debug, PartialEq)]
pub struct FlatTerm(pub Vec<Node>);

impl FlatTerm {
    /// About what it takes to keep in a growing table, in bytes.
    pub fn weight(&self) -> usize {
        let digits = |integer: &IBig| size_of_val(integer.as_sign_words().1);
        let held = self.0.iter().map(|node| match node {
            Node::Big(integer) => digits(integer),
            Node::Rational(fraction) => digits(&fraction.numerator) + digits(&fraction.denominator),
            Node::Atom(text) | Node::String(text) | Node::Struct(text, _) => text.len(),
            Node::Var(_) | Node::Small(_) | Node::Float(_) | Node::Cons => 0,
        });
        2 * (size_of::<FlatTerm>() + size_of_val(&self.0[..])) + held.sum::<usize>()
    }
}

/// One node of a [`FlatTerm`].
#[derive(Clone, Debug, PartialEq)]
pub enum Node {
    /// A variable, numbered within its term.
    Var(u32),
    /// An integer that fits in a cell.
    Small(i64),
    /// An integer that does not fit in a cell.
    Big(IBig),
    /// A fraction that is not an integer.
    Rational(Box<Rational>),
    /// A float.
    Float(f64),
    /// An atom.
    Atom(Arc<str>),
    /// A string.
    String(Arc<str>),
    /// A list cell. The head and the tail follow.
    Cons,
    /// Any other compound term, with its arity. The arguments follow.
    Struct(Arc<str>, u32),
}

impl Node {
    /// The number of subterms that follow.
    pub fn arity(&self) -> usize {
        match self {
            Node::Cons => 2,
            Node::Struct(_, arity) => *arity as usize,
            _ => 0,
        }
    }
}
