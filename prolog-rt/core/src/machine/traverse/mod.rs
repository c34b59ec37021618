//! Operations on whole terms: copying, searching and walking two in step.
//!
//! Each keeps its own stack, which starts inside its Rust frame, so that small terms cost no
//! allocation. Each ends on cyclic terms and takes time in proportion to a term's size on the
//! heap, however much of it is shared.

mod budget;
mod copy;
mod hash;
mod marks;
mod pairs;
mod pile;
mod shape;
#[cfg(test)]
mod tests;
mod unification;
mod variables;
mod variants;

pub(crate) use budget::Budget;
pub use copy::{copy_term, copy_term_without_attributes, duplicate_term};
pub use hash::term_hash;
pub(crate) use marks::{Found, Marks};
pub(crate) use pairs::{Step, walk_pairs};
pub(crate) use pile::Pile;
pub use shape::{is_cyclic, term_size};
pub(super) use unification::unify_unless_cyclic;
pub use unification::{subsumes, unifier, unify_with_occurs_check};
pub use variables::{first_variable, is_ground, term_attvars, term_singletons, term_variables};
pub use variants::is_variant;
