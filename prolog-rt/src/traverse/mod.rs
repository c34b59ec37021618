//! Operations on whole terms: copying, searching and walking two in step.
//!
//! Each keeps its own stack, which starts inside its Rust frame, so that small terms cost no
//! allocation. Each ends on cyclic terms and takes time in proportion to a term's size on the
//! heap, however much of it is shared.

mod copy;
mod hash;
mod marks;
mod pairs;
mod shape;
#[cfg(test)]
mod tests;
mod unification;
mod variables;

pub(crate) use marks::{Found, Marks, variable_note};
pub(crate) use pairs::{Step, walk_pairs};
