//! The stages that make code: WAM code and the image, and from those Rust.
//!
//! They run in the order `wam`, `assemble`, `bindings` and `emit`.

pub mod assemble;
pub mod bindings;
pub mod emit;
pub mod wam;
