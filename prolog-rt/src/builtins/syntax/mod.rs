//! The predicates that read and write terms, and those that steer them.

pub(crate) mod flags;
pub(crate) mod operators;
pub(crate) mod read;
pub(crate) mod write;
