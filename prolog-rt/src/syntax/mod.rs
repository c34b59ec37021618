//! Prolog text: operators, the reader and the writer.

pub(crate) mod characters;
mod clause_text;
mod error;
mod explain;
mod lexer;
mod number;
mod operators;
mod parser;
mod quoted;
mod reader;
#[cfg(test)]
mod tests;
mod writer;

pub(crate) use characters::is_variable_name;
pub(crate) use error::{Span, SyntaxError};
pub(crate) use explain::BUILTINS;
pub(crate) use operators::{Fixity, MAX_PRIORITY, Operator, Operators, Specifier};
pub(crate) use reader::{NamedVariable, ReadOptions, ReadTerm, Reading};
pub(crate) use writer::{Attributes, ListStyle, WriteOptions};
