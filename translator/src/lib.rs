//! Translates Prolog to Rust.

#![forbid(unsafe_code)]

mod analyse;
mod assemble;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod emit;
mod graph;
mod normalise;
mod pipeline;
mod specialise;
mod term;
mod wam;
