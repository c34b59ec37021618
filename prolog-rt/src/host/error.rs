//! What a call from Rust can end in.

use std::convert::Infallible;
use std::{fmt, io};

use prolog_rt_core::limits::ErrorKind;
use prolog_rt_core::machine::{Context, Exception};
use prolog_rt_syntax::{self as syntax, Frame};

use super::converter::Converter;
use super::{Diagnostic, Host, Term};

/// The error of a predicate that is written in Rust.
pub type BoxError = Box<dyn std::error::Error + Send + Sync>;

/// An exception, a passed limit, or a value of the wrong type. It carries a Prolog term.
pub struct Error(Box<Details>);

struct Details {
    kind: ErrorKind,
    term: Term,
    message: String,
    source: Option<BoxError>,
    frames: Vec<Frame>,
    diagnostics: Vec<Diagnostic>,
}

impl Error {
    /// The error with which a Rust predicate throws `ball`.
    pub fn exception(ball: impl Into<Term>) -> Error {
        let ball = ball.into();
        let message = format!("unhandled exception: {ball}");
        Error::new(ErrorKind::Exception, ball, message)
    }

    /// What kind of error it is.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The ball of an exception, or a term that describes any other error.
    pub fn term(&self) -> &Term {
        &self.0.term
    }

    /// The clauses that were running when an exception was raised, innermost first and at most 32.
    ///
    /// Libraries are left out, and so is a clause that has made its last call.
    pub fn frames(&self) -> &[Frame] {
        &self.0.frames
    }

    /// The errors and the warnings of a text that `reload` or `load_rules` has refused.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.0.diagnostics
    }

    pub(crate) fn with_diagnostics(mut self, diagnostics: Vec<Diagnostic>) -> Error {
        self.0.diagnostics = diagnostics;
        self
    }

    /// The same error in other words.
    pub(crate) fn saying(mut self, message: &str) -> Error {
        self.0.message = message.into();
        self
    }

    #[cold]
    pub(crate) fn new(kind: ErrorKind, term: Term, message: String) -> Error {
        let (frames, diagnostics) = Default::default();
        Error(Box::new(Details { kind, term, message, source: None, frames, diagnostics }))
    }

    /// An error whose term is `error(Formal, _)`.
    #[cold]
    pub(crate) fn formal(kind: ErrorKind, formal: Term, message: String) -> Error {
        Error::new(kind, Term::compound("error", [formal, Term::variable()]), message)
    }

    /// An error whose term is `error(Kind(Message), _)`.
    #[cold]
    pub(crate) fn plain(kind: ErrorKind, message: &str) -> Error {
        Error::formal(kind, Term::compound(kind.name(), [Term::string(message)]), message.into())
    }

    /// Puts a place or a subject before the message.
    #[cold]
    pub(crate) fn within(mut self, context: fmt::Arguments) -> Error {
        self.0.message = format!("{context}: {}", self.0.message);
        self
    }

    /// The first of some errors, with the messages of all.
    pub(crate) fn joined(errors: Vec<Error>) -> Option<Error> {
        errors.into_iter().reduce(|mut first, next| {
            first.0.message.extend(["\n", &next.0.message]);
            first
        })
    }
}

#[cold]
pub(crate) fn no_address_space(error: io::Error) -> Error {
    Error::plain(ErrorKind::MemoryLimit, &error.to_string())
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0.message)
    }
}

/// The term is left out, since it may be huge and the message shows enough of it.
impl fmt::Debug for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{:?}: {}", self.0.kind, self.0.message)
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.0.source.as_deref().map(|source| source as _)
    }
}

impl From<Infallible> for Error {
    fn from(never: Infallible) -> Error {
        match never {}
    }
}

/// Takes an exception off the heap. It is of `kind`, unless it is about memory.
#[cold]
pub(crate) fn host_error(m: &mut Context, kind: ErrorKind, Exception(ball): Exception) -> Error {
    let frames = syntax::take_frames(m, Exception(ball));
    let message = syntax::explain(m, ball);
    let term = Converter::new(m).read_term(ball).unwrap_or_else(|_| Term::string(&message));
    let formal = term.arguments().next().filter(|_| term.name() == Some("error"));
    let detail = formal.as_ref().and_then(|formal| formal.arguments().next());
    let cause = (formal.as_ref().and_then(Term::name), detail.as_ref().and_then(Term::as_text));
    let (kind, source) = match cause {
        (Some("resource_error"), Some("stack_limit" | "memory" | "integer_size")) => {
            (ErrorKind::MemoryLimit, None)
        }
        (Some("rust_error"), Some(text)) => (kind, m.part_mut::<Host>().functions.take_error(text)),
        _ => (kind, None),
    };
    let message = message + &syntax::frame_lines(&frames);
    Error(Box::new(Details { kind, term, message, source, frames, diagnostics: Vec::new() }))
}
