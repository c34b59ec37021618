//! Translates Prolog to Rust.
//!
//! Call [`compile`] from `build.rs`, and bring the result in with `prolog_rt::include_prolog!`.
//! Each exported predicate is then a typed Rust function.

#![forbid(unsafe_code)]

mod analyse;
mod arithmetic;
mod assemble;
mod bindings;
mod builder;
mod checks;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod emit;
#[cfg(feature = "cli")]
mod explain;
mod features;
mod format;
mod graph;
mod kind;
mod normalise;
mod pipeline;
mod profile;
mod reach;
mod signatures;
mod specialise;
mod term;
mod wam;

pub use builder::{Builder, Error, compile};
pub use prolog_rt::Dialect;
