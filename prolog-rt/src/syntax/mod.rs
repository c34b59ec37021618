//! Prolog text: operators, the reader and the writer.

mod float;
mod operators;

pub(crate) use float::format_float;
pub(crate) use operators::{Operators, Specifier};
