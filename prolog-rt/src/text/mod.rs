//! Text in its Prolog forms: atoms, strings, numbers, and lists of codes or characters.

mod build;
mod character;
mod extract;
mod float;

pub(crate) use build::TextForm;
pub(crate) use character::{CharAtoms, CharSet};
pub(crate) use extract::{Accept, AnyText};
pub(crate) use float::format_float;
