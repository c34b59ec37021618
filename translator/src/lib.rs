//! Translates Prolog to Rust.
//!
//! Call [`compile`] from `build.rs`, and bring the result in with `prolog_rt::include_prolog!`.
//! Each exported predicate is then a typed Rust function.

#![forbid(unsafe_code)]

mod back;
mod builder;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod common;
#[cfg(feature = "cli")]
mod explain;
mod front;
mod middle;
mod pipeline;

pub use builder::{Builder, Error, compile};
pub use prolog_rt::Dialect;
