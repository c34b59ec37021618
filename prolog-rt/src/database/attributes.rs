//! What can be declared of a predicate without changing what it does.

use super::Predicate;

/// Their names. That of each is also its declaration's.
const NAMES: [&str; 5] = ["public", "volatile", "thread_local", "non_terminal", "noprofile"];

/// The bit after theirs.
const DECLARED: u8 = 1 << NAMES.len();

impl Predicate {
    pub(super) fn mark_declared(self) {
        self.attributes.set(self.attributes.get() | DECLARED);
    }

    /// Whether the program has named it in `dynamic`, `multifile` or `discontiguous`.
    pub(super) fn is_declared(self) -> bool {
        self.attributes.get() & DECLARED != 0
    }

    /// Gives it an attribute, if there is one of this name.
    pub fn declare_attribute(self, name: &str) {
        let bit = NAMES.iter().position(|&it| it == name).map_or(0, |position| 1 << position);
        self.attributes.set(self.attributes.get() | bit);
    }

    pub fn attribute_names(self) -> impl Iterator<Item = &'static str> {
        let bits = self.attributes.get();
        (0..).zip(NAMES).filter(move |(position, _)| bits >> position & 1 == 1).map(|it| it.1)
    }
}
