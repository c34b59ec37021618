//! The outlines of terms, by which most that do not unify are told apart without building them.

use std::hash::{Hash, Hasher};

use rustc_hash::FxHasher;

use super::Variant;
use crate::term::{Cell, Functor};

/// A node of a term. Two nodes that unify have the same symbol, unless one is a variable.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub struct Symbol {
    hash: u32,
    arity: u32,
}

impl Symbol {
    /// That of every variable, which comes before all others.
    pub const VARIABLE: Symbol = Symbol { hash: 0, arity: 0 };
    /// One that comes after that of every node.
    pub const LAST: Symbol = Symbol { hash: u32::MAX, arity: u32::MAX };

    /// The symbol at the top of a term.
    pub fn of(term: Cell) -> Symbol {
        let term = term.deref();
        match (term.as_compound(), term.blob_words()) {
            _ if term.is_var() => Symbol::VARIABLE,
            (Some(compound), _) => Symbol::of_functor(compound.functor()),
            (_, Some(words)) => Symbol::of_words(words, 0),
            _ => Symbol::of_words(&[term], 0),
        }
    }

    /// The symbol of a compound term.
    pub fn of_functor(functor: Functor) -> Symbol {
        Symbol::of_words(&[functor.word()], functor.arity())
    }

    /// A cell hashes as its word does.
    fn of_words(words: &[impl Hash], arity: usize) -> Symbol {
        let mut hasher = FxHasher::default();
        words.iter().for_each(|word| word.hash(&mut hasher));
        let hash = hasher.finish();
        Symbol { hash: ((hash ^ hash >> 32) as u32).max(1), arity: arity as u32 }
    }

    pub fn arity(self) -> usize {
        self.arity as usize
    }
}

impl Variant {
    /// The symbols of its nodes, in prefix order.
    pub fn symbols(&self) -> impl Iterator<Item = Symbol> {
        let mut rest = &self.0;
        std::iter::from_fn(move || {
            let first = *rest.first()?;
            let node = rest.split_off(..1 + first.raw_words_after())?;
            Some(match first.as_marker() {
                Some(_) => Symbol::VARIABLE,
                None => Symbol::of_words(node, first.as_functor_word().map_or(0, Functor::arity)),
            })
        })
    }
}
