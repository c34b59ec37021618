//! What can be declared of a predicate without changing what it does.

use std::sync::atomic::Ordering::Relaxed;

use super::Predicate;
use crate::machine::{Fallible, Machine};

/// Their names. That of each is also its declaration's.
const NAMES: [&str; 5] = ["public", "volatile", "thread_local", "non_terminal", "noprofile"];

/// The bit after theirs.
const DECLARED: u16 = 1 << NAMES.len();

const THREAD_LOCAL: u16 = 1 << 2;

/// It holds a library's state, which threads share although they each have the library's code.
const FOR_ALL_THREADS: u16 = DECLARED << 1;

/// The host is to define it. Until it has had a clause, a call is an error and not a failure.
const FOREIGN: u16 = FOR_ALL_THREADS << 1;

/// The host's text may replace the clauses that the program gives it.
const REPLACEABLE: u16 = FOREIGN << 1;

impl Machine {
    /// Makes a predicate wait for the host's definition, unless it has had a clause.
    pub fn declare_foreign(&mut self, predicate: Predicate) {
        predicate.attributes.set(predicate.attributes.get() | FOREIGN);
        self.engine.shared.database.forget_targets(predicate);
    }

    /// Refuses a call of a foreign predicate that is yet to be defined.
    pub(crate) fn require_definition(&mut self, predicate: Predicate) -> Fallible<()> {
        if !predicate.clauses().has_had_clause.load(Relaxed) {
            let indicator = self.predicate_indicator(predicate);
            return Err(self.existence_error("rust_predicate", indicator));
        }
        // Later calls go straight to its clauses.
        predicate.attributes.set(predicate.attributes.get() & !FOREIGN);
        let database = &self.engine.shared.database;
        database.named(predicate.functor.name()).for_each(|caller| caller.forget_target());
        Ok(())
    }
}

impl Predicate {
    pub(crate) fn is_foreign(self) -> bool {
        self.attributes.get() & FOREIGN != 0
    }

    pub fn is_replaceable(self) -> bool {
        self.attributes.get() & REPLACEABLE != 0
    }

    pub(super) fn is_thread_local(self) -> bool {
        self.attributes.get() & THREAD_LOCAL != 0
    }

    pub(super) fn is_for_all_threads(self) -> bool {
        self.attributes.get() & FOR_ALL_THREADS != 0
    }

    pub(super) fn mark_declared(self) {
        self.attributes.set(self.attributes.get() | DECLARED);
    }

    /// Whether the program has named it in `dynamic`, `multifile` or `discontiguous`.
    pub(super) fn is_declared(self) -> bool {
        self.attributes.get() & DECLARED != 0
    }

    /// Gives it an attribute, if there is one of this name.
    pub fn declare_attribute(self, name: &str) {
        let bit = match NAMES.iter().position(|&it| it == name) {
            Some(position) => 1 << position,
            None if name == "$for_all_threads" => FOR_ALL_THREADS,
            None if name == "$replaceable" => REPLACEABLE,
            None => 0,
        };
        self.attributes.set(self.attributes.get() | bit);
    }

    pub fn attribute_names(self) -> impl Iterator<Item = &'static str> {
        let bits = self.attributes.get();
        (0..).zip(NAMES).filter(move |(position, _)| bits >> position & 1 == 1).map(|it| it.1)
    }
}
