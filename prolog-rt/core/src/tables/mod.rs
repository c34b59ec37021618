//! The complete tables of tabled calls. The interpreter fills them.
//!
//! Calls and answers are flat runs of words in hash tables. That takes a fraction of the memory of
//! a trie and one cache miss for a look-up, but long terms share nothing.
//!
//! Open tables belong to the machine that is filling them and reach the engine only when they are
//! complete. So however a query ends, no other can see a half-filled table.

#![forbid(unsafe_code)]

pub mod conditions;
mod index;
mod mode;
mod reads;
mod sorted;
mod store;

pub(crate) use index::Index;
pub use mode::{Aggregate, Mode};
pub(crate) use reads::Reads;
pub use sorted::Pattern;
pub use store::Table;
pub(crate) use store::Tables;
