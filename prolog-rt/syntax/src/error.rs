//! Syntax errors.

use std::borrow::Cow;
use std::ops::Range;

/// A range of bytes in the text being read.
pub type Span = Range<usize>;

/// The codes of the two errors that more text could mend.
pub(super) const UNCLOSED_QUOTE: &str = "end_of_file_in_quoted";
pub(super) const UNCLOSED_QUOTATION: &str = "end_of_file_in_quasi_quotation";
pub(super) const UNCLOSED_COMMENT: &str = "end_of_file_in_block_comment";

/// What is wrong with a clause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    /// The argument of `syntax_error/1`, for programs.
    pub code: &'static str,
    /// What was expected and found, for people.
    pub message: Cow<'static, str>,
    pub span: Span,
}

pub(super) type Syntactic<T> = Result<T, Box<SyntaxError>>;

#[cold]
pub(super) fn syntax_error(
    code: &'static str,
    message: impl Into<Cow<'static, str>>,
    span: Span,
) -> Box<SyntaxError> {
    Box::new(SyntaxError { code, message: message.into(), span })
}
