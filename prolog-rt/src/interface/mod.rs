//! What built-ins are written with: their declaration, and the reading of their arguments.

mod arguments;
mod declaration;
mod goals;
mod meta_arguments;
mod options;

pub(crate) use declaration::{Answer, Code, builtins, find_in};
pub use declaration::{Builtin, Effect, Mode};
pub(crate) use goals::{arguments, conjuncts};
pub use meta_arguments::meta_arguments;
pub(crate) use options::{Setting, name_in};
