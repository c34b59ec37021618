//! The stages that decide how each call is compiled.
//!
//! They run in the order `analyse`, `specialise` and `reach`.

pub mod analyse;
pub mod reach;
pub mod specialise;
