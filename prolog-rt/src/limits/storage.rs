//! The bound on what an engine stores off the stacks: clauses, flags, open streams and atoms.
//!
//! Sizes are estimates that are kept up to date as things come and go, so a check is a comparison.

use crate::machine::{DEFAULT_STACK_LIMIT, Fallible, Machine};

/// The address space that a process takes before it stores anything.
const PROCESS_BYTES: usize = 128 << 20;

const SMALLEST_LIMIT: usize = 1 << 20;

impl Machine {
    /// The bound in bytes: the host's, or else twice the stack limit and at least 2 GB.
    #[inline]
    pub(crate) fn storage_limit(&self) -> usize {
        let default = 2 * self.memory.limit.max(DEFAULT_STACK_LIMIT);
        let wanted = self.engine.watch.memory_limit().unwrap_or(default);
        // The stacks have half of the address space, and growing tables take more than they hold.
        wanted.min(self.memory.address_space.saturating_sub(PROCESS_BYTES) / 8).max(SMALLEST_LIMIT)
    }

    /// Raises a resource error if nothing more may be stored.
    #[inline]
    pub(crate) fn check_storage(&mut self) -> Fallible<()> {
        // Atoms that are not yet due may be garbage, of at most the size of the live ones.
        if self.engine.stored_bytes() + self.engine.atoms.bytes() / 2 > self.storage_limit() {
            return Err(self.resource_error("memory"));
        }
        Ok(())
    }

    /// Raises a resource error if too many atoms have just been found to be in use.
    ///
    /// Clauses stop short of this, so it is a query's own atoms that pass it, and go with the query.
    pub(crate) fn check_kept_atoms(&mut self) -> Fallible<()> {
        let (stored, limit) = (self.engine.stored_bytes(), self.storage_limit());
        let atoms = &mut self.engine.atoms;
        if (stored + atoms.bytes()) / 2 > limit {
            atoms.due_bytes = 0;
            return Err(self.resource_error("memory"));
        }
        atoms.due_bytes = atoms.due_bytes.min(atoms.bytes() + SMALLEST_LIMIT.max(limit / 4));
        Ok(())
    }
}
