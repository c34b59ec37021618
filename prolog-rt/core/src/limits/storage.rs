//! The bound on what an engine stores off the stacks: clauses, flags, open streams and atoms.
//!
//! Sizes are estimates that are kept up to date as things come and go, so a check is a comparison.

use crate::machine::{Context, Fallible};

/// The address space that a process takes before it stores anything.
const PROCESS_BYTES: usize = 128 << 20;

const SMALLEST_LIMIT: usize = 1 << 20;

/// The bound in bytes: the host's, or else twice the stack limit and at least 2 GB.
#[inline]
pub fn storage_limit(m: &Context) -> usize {
    let default = 2 * m.stack_limit().max(1 << 30);
    let wanted = m.watch().memory_limit().unwrap_or(default);
    // The stacks have half of the address space, and growing tables take more than they hold.
    wanted.min(m.address_space().saturating_sub(PROCESS_BYTES) / 8).max(SMALLEST_LIMIT)
}

/// Raises a resource error if nothing more may be stored.
#[inline]
pub fn check_storage(m: &mut Context) -> Fallible<()> {
    // Atoms that are not yet due may be garbage, of at most the size of the live ones.
    if m.stored_bytes() + m.atoms().bytes() / 2 > storage_limit(m) {
        return Err(m.resource_error("memory"));
    }
    Ok(())
}

/// Raises a resource error if too many atoms have just been found to be in use.
///
/// Clauses stop short of this, so it is a query's own atoms that pass it, and go with the query.
pub(crate) fn check_kept_atoms(m: &mut Context) -> Fallible<()> {
    let (stored, limit) = (m.stored_bytes(), storage_limit(m));
    let atoms = m.atoms().bytes();
    if (stored + atoms) / 2 > limit {
        m.collect_atoms_by(0);
        return Err(m.resource_error("memory"));
    }
    m.collect_atoms_by(atoms + SMALLEST_LIMIT.max(limit / 4));
    Ok(())
}
