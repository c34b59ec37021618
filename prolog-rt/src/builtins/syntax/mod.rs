//! The predicates that read and write terms, and those that steer them.

pub(super) mod flags;
pub(super) mod operators;
pub(super) mod read;
pub(super) mod write;
