//! What built-ins are written with: their declaration, their arguments and their results.

#![forbid(unsafe_code)]

mod arguments;
mod characters;
mod declaration;
mod dict;
mod goals;
mod handover;
mod meta_arguments;
mod options;
mod texts;

pub use crate::builtins;
pub(crate) use characters::CharAtoms;
pub(crate) use declaration::same_text;
pub use declaration::{Answer, Code, find_in};
pub use declaration::{Builtin, Effect, Mode};
pub use dict::{Dict, is_dict_key};
pub use goals::{
    arguments, arguments_of, conjunction, conjuncts, flat_goal, general_goal, is_atom_named,
    joined, name_of, new_goal, with_arguments, with_more_arguments,
};
pub use handover::Handover;
pub use meta_arguments::meta_arguments;
pub use options::{Setting, name_in};
pub use texts::TextForm;
