//! Prolog text: operators, the reader and the writer.
//!
//! This crate is an internal part of `prolog-rt`. It uses only the core.

#![forbid(unsafe_code)]
#![allow(missing_docs, reason = "only the crates of the runtime use its items")]

mod backtrace;
pub mod characters;
mod clause_text;
mod error;
mod explain;
mod lexer;
mod number;
mod operators;
mod parser;
mod quotations;
mod quoted;
mod reader;
#[cfg(test)]
#[expect(clippy::disallowed_methods, clippy::disallowed_types, reason = "a test owns its machine")]
mod tests;
mod writer;

pub use backtrace::{Frame, frame_lines, take_frames};
pub use characters::is_variable_name;
pub use clause_text::{convert_characters, read_clause_text};
pub use error::{Span, SyntaxError};
pub use explain::{BUILTINS, explain, shown};
pub use number::parse_number;
pub use operators::{Fixity, MAX_PRIORITY, Operator, Operators, Specifier};
pub use reader::{
    FAILED_QUOTATION, NamedVariable, ReadOptions, ReadTerm, Reading, layout_at, parse_term,
    read_term, syntax_error_at, syntax_error_in_text,
};
pub use writer::{Attributes, ListStyle, WriteOptions, term_text, write_term};

#[cfg(feature = "own-source")]
prolog_rt_core::own_source!("syntax");
