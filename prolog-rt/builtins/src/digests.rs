//! Hashes that are the same for all the variants of a term.

use prolog_rt_core::interface::{TextForm, builtins};
use prolog_rt_core::machine::{Context, Fallible, Outcome, traverse};
use prolog_rt_core::term::{Cell, Node};
use sha1_smol::Sha1;

builtins! {
    /// Digest is an atom of 40 hexadecimal digits that only the variants of Term have.
    ext semidet Pure "variant_sha1"(In, Ground) => variant_sha1;
    /// Hash is an integer of 24 bits that is the same for all the variants of Term.
    ext semidet Pure "variant_hash"(In, Int) => variant_hash;
}

fn variant_sha1(m: &mut Context, [term, digest]: [Cell; 2]) -> Outcome {
    let digits = digest_of(m, term, true)?.to_string();
    m.unify_text(digest, &digits, TextForm::Atom)
}

fn variant_hash(m: &mut Context, [term, hash]: [Cell; 2]) -> Outcome {
    let [high, middle, low, ..] = digest_of(m, term, false)?.bytes();
    Ok(m.unify(hash, Cell::small(u32::from_be_bytes([0, high, middle, low]).into())))
}

/// Each node is fed with its kind and its size, so no two terms give the same bytes. Attributes
/// are not, so an exact digest refuses them.
fn digest_of(m: &mut Context, term: Cell, is_exact: bool) -> Fallible<sha1_smol::Digest> {
    if traverse::is_cyclic(m, term) {
        return Err(m.type_error("acyclic_term", term));
    }
    let (nodes, variables) = m.flatten(term)?;
    if is_exact && variables.iter().any(|variable| variable.is_attvar()) {
        return Err(m.instantiation_error());
    }
    let mut hasher = Sha1::new();
    let mut feed = |kind: u8, number: u64, text: &str| {
        hasher.update(&[kind]);
        hasher.update(&number.to_le_bytes());
        hasher.update(&(text.len() as u32).to_le_bytes());
        hasher.update(text.as_bytes());
    };
    for node in &nodes.0 {
        match node {
            Node::Var(number) => feed(0, (*number).into(), ""),
            Node::Small(value) => feed(1, *value as u64, ""),
            Node::Big(value) => feed(2, 0, &format!("{value:x}")),
            Node::Rational(it) => feed(3, 0, &format!("{:x}/{:x}", it.numerator, it.denominator)),
            Node::Float(value) => feed(4, value.to_bits(), ""),
            Node::Atom(name) => feed(5, 0, name),
            Node::String(text) => feed(6, 0, text),
            Node::Cons => feed(7, 0, ""),
            Node::Struct(name, arity) => feed(8, (*arity).into(), name),
        }
    }
    Ok(hasher.digest())
}
