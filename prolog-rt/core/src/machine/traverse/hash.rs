//! A hash of a term that is the same in every engine and every run.

use std::hash::Hasher;

use rustc_hash::FxHasher;

use crate::machine::Context;
use crate::term::{Cell, Compound, Stack, View};

/// The subterms that count, from the left. Equal terms agree on them however they are shared.
const MOST_SUBTERMS: usize = 1 << 16;

/// The hash of the top `depth` levels of a term, unless it meets a variable there.
pub fn term_hash(m: &Context, term: Cell, depth: usize) -> Option<u64> {
    let mut hasher = FxHasher::default();
    let mut pending = Stack::<(Compound, usize, usize)>::new();
    let (mut next, mut depth) = (term, depth);
    for _ in 0..MOST_SUBTERMS {
        match next.view() {
            _ if depth == 0 => {}
            View::Var(_) => return None,
            View::Small(value) => hasher.write_i64(value),
            View::Atom(atom) => hasher.write(m.text(atom).as_bytes()),
            View::Compound(compound) => {
                hasher.write(m.text(compound.name()).as_bytes());
                hasher.write_usize(compound.arity());
                pending.extend((compound.arity() > 0).then_some((compound, 0, depth - 1)));
            }
            _ => next.deref().blob_words()?.iter().for_each(|&word| hasher.write_u64(word)),
        }
        let Some((parent, index, below)) = pending.pop() else { break };
        if index + 1 < parent.arity() {
            pending.push((parent, index + 1, below));
        }
        (next, depth) = (parent.arg(index), below);
    }
    Some(hasher.finish())
}
