//! What can be declared of a predicate without changing what it does.

use super::Predicate;

/// Their names. That of each is also its declaration's.
const NAMES: [&str; 5] = ["public", "volatile", "thread_local", "non_terminal", "noprofile"];

/// The bit after theirs.
const DECLARED: u8 = 1 << NAMES.len();

const THREAD_LOCAL: u8 = 1 << 2;

/// It holds a library's state, which threads share although they each have the library's code.
const FOR_ALL_THREADS: u8 = DECLARED << 1;

impl Predicate {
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
            None => 0,
        };
        self.attributes.set(self.attributes.get() | bit);
    }

    pub fn attribute_names(self) -> impl Iterator<Item = &'static str> {
        let bits = self.attributes.get();
        (0..).zip(NAMES).filter(move |(position, _)| bits >> position & 1 == 1).map(|it| it.1)
    }
}
