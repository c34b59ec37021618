//! Arithmetic.

pub mod inline;
