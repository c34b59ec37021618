//! Arithmetic.

#![forbid(unsafe_code)]

mod bits;
mod digits;
mod eval;
mod floats;
mod functions;
pub mod inline;
mod integers;
mod number;
mod on_heap;
mod operators;
mod power;
mod quick;
mod random;
mod rationals;
mod relation;
#[cfg(test)]
mod tests;

pub(crate) use digits::decimal_by_division;
pub use eval::{eval, eval_compare};
pub use functions::is_function;
pub use integers::floored_division;
pub use number::Number;
pub use operators::{add, subtract};
pub use power::root_and_remainder;
pub use random::Random;
pub use relation::Relation;
