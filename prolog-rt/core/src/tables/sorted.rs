//! Finding the tables whose calls may unify with a goal.
//!
//! The calls are sorted by their symbols in prefix order. Where one clashes with the goal, so do
//! all that start like it, and the search jumps past them. It visits what a walk of a trie would.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::ops::Bound::{Excluded, Included, Unbounded};
use std::rc::Rc;

use smallvec::SmallVec;

use super::Table;
use crate::machine::variant::Symbol;
use crate::term::{Atom, Cell, Compound, Functor};

/// The nodes of a goal that count, so that a cyclic one ends too. The rest match anything.
const MOST_SYMBOLS: usize = 1 << 12;

/// What an entry takes besides its symbols.
const ENTRY_BYTES: usize = 96;

/// The first symbols of a module and a goal.
pub struct Pattern(Vec<Symbol>);

impl Pattern {
    /// The pattern for calls of a predicate with the arguments of the dereferenced `goal`.
    pub fn new(module: Atom, functor: Functor, goal: Cell) -> Pattern {
        let name = match functor.arity() {
            0 => Symbol::of(Cell::atom(functor.name())),
            _ => Symbol::of_functor(functor),
        };
        let mut symbols = vec![Symbol::of(Cell::atom(module)), name];
        let mut open = Vec::from_iter(goal.as_compound().map(Compound::args));
        while let Some(arguments) = open.last_mut().filter(|_| symbols.len() < MOST_SYMBOLS) {
            match arguments.next() {
                Some(term) => {
                    symbols.push(Symbol::of(term));
                    open.extend(term.deref().as_compound().map(Compound::args));
                }
                None => _ = open.pop(),
            }
        }
        Pattern(symbols)
    }

    /// The position of the first symbol of `call` that clashes, and the symbol that would not.
    fn first_clash(&self, call: &[Symbol]) -> Option<(usize, Symbol)> {
        let (mut own, mut position) = (0, 0);
        loop {
            let (&wanted, &found) = (self.0.get(own)?, call.get(position)?);
            if wanted == Symbol::VARIABLE || found == Symbol::VARIABLE {
                (own, position) = (end_of_term(&self.0, own), end_of_term(call, position));
            } else if wanted == found {
                (own, position) = (own + 1, position + 1);
            } else {
                return Some((position, wanted));
            }
        }
    }
}

/// The position after the term that starts at `position`, or the end if the term is cut short.
fn end_of_term(symbols: &[Symbol], mut position: usize) -> usize {
    let mut missing = 1;
    while let Some(symbol) = symbols.get(position).filter(|_| missing > 0) {
        (position, missing) = (position + 1, missing + symbol.arity() - 1);
    }
    position
}

/// Tables by the symbols of their calls. Calls that differ only in their variables share an entry.
#[derive(Default)]
pub(super) struct SortedCalls(BTreeMap<Box<[Symbol]>, SmallVec<[Rc<Table>; 1]>>);

impl SortedCalls {
    /// About what a table takes here.
    pub fn bytes_for(table: &Table) -> usize {
        ENTRY_BYTES + size_of_val(&*table.call)
    }

    pub fn insert(&mut self, table: &Rc<Table>) {
        self.0.entry(table.call.symbols().collect()).or_default().push(Rc::clone(table));
    }

    pub fn remove(&mut self, table: &Rc<Table>) {
        if let Entry::Occupied(mut entry) = self.0.entry(table.call.symbols().collect()) {
            entry.get_mut().retain(|other| !Rc::ptr_eq(other, table));
            if entry.get().is_empty() {
                entry.remove();
            }
        }
    }

    /// The tables whose calls do not clash with `pattern`.
    pub fn search(&self, pattern: &Pattern) -> Vec<Rc<Table>> {
        let (mut found, mut next) = (Vec::new(), self.0.first_key_value());
        while let Some((call, tables)) = next {
            let resumption;
            let start = match pattern.first_clash(call) {
                Some((position, wanted)) => {
                    let symbol = if call[position] < wanted { wanted } else { Symbol::LAST };
                    resumption = [&call[..position], &[symbol]].concat();
                    Included(&resumption[..])
                }
                None => {
                    found.extend_from_slice(tables);
                    Excluded(&call[..])
                }
            };
            next = self.0.range::<[Symbol], _>((start, Unbounded)).next();
        }
        found
    }
}
