//! Control, the database and modules.

pub mod clauses;
pub mod counters;
pub mod declarations;
pub mod proofs;
mod properties;
pub mod reflection;
pub mod transactions;
pub mod wrappers;
