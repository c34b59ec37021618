//! The predicates on streams.

pub(super) mod characters;
pub(super) mod edinburgh;
pub(super) mod formatted;
pub(super) mod lines;
pub(super) mod open;
pub(super) mod position;
pub(super) mod properties;
pub(super) mod selection;
mod settings;
