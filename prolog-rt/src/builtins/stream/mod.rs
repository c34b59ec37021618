//! The predicates on streams.

pub(crate) mod characters;
pub(crate) mod edinburgh;
pub(crate) mod formatted;
pub(crate) mod lines;
pub(crate) mod memory_files;
pub(crate) mod open;
pub(crate) mod position;
pub(crate) mod properties;
pub(crate) mod selection;
mod settings;
