//! Text in its Prolog forms: atoms, strings, numbers, and lists of codes or characters.

mod build;
mod extract;

pub(crate) use build::TextForm;
pub(crate) use extract::{Accept, AnyText};
