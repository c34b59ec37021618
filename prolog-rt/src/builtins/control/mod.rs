//! Control, the database and modules.

pub(crate) mod clauses;
pub(crate) mod counters;
pub(crate) mod declarations;
#[expect(unsafe_code, reason = "it pushes choice points of its own")]
pub(crate) mod reflection;
pub(crate) mod transactions;
