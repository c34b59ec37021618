//! Prolog text: operators, the reader and the writer.

mod characters;
mod error;
mod float;
mod lexer;
mod number;
mod operators;
mod parser;
mod quoted;
mod reader;
mod writer;

pub(crate) use error::{Span, SyntaxError};
pub(crate) use float::format_float;
pub(crate) use operators::{Operators, Specifier};
pub(crate) use reader::{NamedVariable, ReadOptions, ReadTerm, Reading, SubtermSpans};
pub(crate) use writer::{Attributes, ListStyle, WriteOptions};
