//! The predicates on streams.

pub mod characters;
pub mod edinburgh;
pub mod formatted;
pub mod lines;
pub mod memory_files;
pub mod open;
pub mod position;
pub mod properties;
pub mod selection;
mod settings;
