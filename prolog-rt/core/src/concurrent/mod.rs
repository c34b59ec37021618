//! What threads share is built from these: one thread changes it, and others read it without a lock.

mod claim;
mod retired;
mod table;

pub use claim::{Claim, Claimable};
pub(in crate::core) use retired::Retired;
pub(in crate::core) use table::Table;
