//! The form in which the interpreter keeps the terms of a clause, and what it does with them.

mod expression;
mod instance;
mod layout;

pub(crate) use expression::Expression;
pub(crate) use instance::Instance;
pub(crate) use layout::{Template, Word};
