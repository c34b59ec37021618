//! The ways in which a call can end badly.

/// What kind of `Error` it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// Prolog raised an exception that nothing caught.
    Exception,
    /// A predicate that is declared `det` failed, or a directive did.
    Failed,
    /// A term does not fit its Rust type.
    Conversion,
    /// Text is not a valid term, query or program.
    Syntax,
    /// The memory limit was passed, and nothing caught that.
    MemoryLimit,
    /// The inference limit was passed.
    InferenceLimit,
    /// The time limit was passed.
    TimeLimit,
    /// A [`CancelHandle`](super::CancelHandle) or a [`CancelToken`](super::CancelToken) stopped the call.
    Cancelled,
    /// The program called `halt/1` with this status.
    Halted(i32),
    /// A predicate that is written in Rust panicked.
    Panicked,
    /// The engine cannot run a call now, for example from inside one of its own Rust predicates.
    Unavailable,
}

impl ErrorKind {
    /// The atom that stands for an error which is not an exception.
    #[doc(hidden)]
    pub fn name(self) -> &'static str {
        match self {
            ErrorKind::Exception => "exception",
            ErrorKind::Failed => "failed",
            ErrorKind::Conversion => "conversion_error",
            ErrorKind::Syntax => "syntax_error",
            ErrorKind::MemoryLimit => "memory_limit_exceeded",
            ErrorKind::InferenceLimit => "inference_limit_exceeded",
            ErrorKind::TimeLimit => "time_limit_exceeded",
            ErrorKind::Cancelled => "cancelled",
            ErrorKind::Halted(_) => "halt",
            ErrorKind::Panicked => "panicked",
            ErrorKind::Unavailable => "engine_unavailable",
        }
    }
}
