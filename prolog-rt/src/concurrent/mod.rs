//! What threads share is built from these: one thread changes it, and others read it without a lock.

mod retired;
mod table;

pub(crate) use retired::Retired;
pub(crate) use table::Table;
