//! Prolog text: operators, the reader and the writer.

#![forbid(unsafe_code)]

pub(crate) mod characters;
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
mod tests;
mod writer;

pub(crate) use characters::is_variable_name;
pub(crate) use clause_text::{convert_characters, read_clause_text};
pub(crate) use error::{Span, SyntaxError};
pub(crate) use explain::{BUILTINS, explain, shown};
pub(crate) use number::parse_number;
pub(crate) use operators::{Fixity, MAX_PRIORITY, Operator, Operators, Specifier};
pub(crate) use reader::{
    FAILED_QUOTATION, NamedVariable, ReadOptions, ReadTerm, Reading, layout_at, parse_term,
    read_term, syntax_error_at, syntax_error_in_text,
};
pub(crate) use writer::{Attributes, ListStyle, WriteOptions, term_text, write_term};
