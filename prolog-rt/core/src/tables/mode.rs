//! How a table aggregates an argument.

use crate::term::Atom;

/// A way to combine the value in a table with a new one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Aggregate {
    First,
    Last,
    Min,
    Max,
    Sum,
    /// A predicate gives the combination.
    Lattice,
    /// The old value stays if a predicate holds between it and the new one.
    PartialOrder,
}

impl Aggregate {
    /// The aggregate of this name, which takes a predicate or not.
    pub fn named(name: &str, takes_predicate: bool) -> Option<Aggregate> {
        Some(match (name, takes_predicate) {
            ("first" | "-", false) => Aggregate::First,
            ("last", false) => Aggregate::Last,
            ("min", false) => Aggregate::Min,
            ("max", false) => Aggregate::Max,
            ("sum", false) => Aggregate::Sum,
            ("lattice", true) => Aggregate::Lattice,
            ("po", true) => Aggregate::PartialOrder,
            _ => return None,
        })
    }
}

/// How one argument is aggregated.
#[derive(Clone, Copy)]
pub struct Mode {
    pub aggregate: Aggregate,
    /// The module and the name of its predicate, if it has one. The wrapper holds these atoms.
    pub predicate: (Atom, Atom),
}
