//! The form in which the terms of a clause are stored, and what can be done with them as they are.

mod instance;
mod layout;

pub(in crate::core) use layout::{Template, Word};
