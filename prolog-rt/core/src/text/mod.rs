//! Text in its Prolog forms: atoms, strings, numbers, and lists of codes or characters.

#![forbid(unsafe_code)]

mod char_set;
mod extract;
mod float;
mod positions;

pub use char_set::CharSet;
pub use extract::{Accept, AnyText, text_of, try_text_of};
pub use float::format_float;
pub use positions::{char_count, char_offset};
