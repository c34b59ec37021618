//! Arithmetic.

mod bits;
mod clock;
mod eval;
mod floats;
mod functions;
pub mod inline;
mod integers;
mod number;
mod operators;
mod power;
mod random;

pub(crate) use number::Number;
pub(crate) use random::Random;
