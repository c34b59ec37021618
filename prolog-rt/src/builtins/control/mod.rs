//! Control, the database and modules.

pub(crate) mod clauses;
pub(crate) mod counters;
pub(crate) mod declarations;
mod properties;
pub(crate) mod reflection;
pub(crate) mod transactions;
pub(crate) mod wrappers;
