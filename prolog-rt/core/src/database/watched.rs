//! The dynamic predicates that incremental tables follow.

use super::{Database, Predicate};

impl Database {
    /// Makes incremental tables follow a dynamic predicate from now on.
    pub fn watch(&mut self, predicate: Predicate) {
        if predicate.watch_bit.get() == 0 {
            predicate.watch_bit.set(1 << (self.watched.len() % u64::BITS as usize));
            self.watched.push(predicate);
            self.note_declaration(predicate);
            self.forget_all_targets();
        }
    }

    /// Whether one of them whose bit is among `reads` has changed after a generation.
    pub fn has_changed_since(&self, reads: u64, generation: u64) -> bool {
        let is_read = |predicate: &&Predicate| predicate.watch_bit.get() & reads != 0;
        self.watched.iter().filter(is_read).any(|it| it.changed_at.get() > generation)
    }
}
