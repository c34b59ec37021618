//! Syntax errors.

use std::borrow::Cow;
use std::ops::Range;

/// A range of bytes in the text being read.
pub(crate) type Span = Range<usize>;

/// What is wrong with a clause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct SyntaxError {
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
