//! Translates Prolog to Rust.

#![forbid(unsafe_code)]

mod pipeline;
