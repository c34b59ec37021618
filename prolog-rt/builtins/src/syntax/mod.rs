//! The predicates that read and write terms, and those that steer them.

pub mod flags;
pub mod operators;
pub mod read;
pub mod write;
