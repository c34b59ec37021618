//! What is wrong with a text that the host has loaded.

use std::fmt;

use prolog_rt_load as load;

/// An error or a warning about a text that was loaded at run time.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// Whether it has kept the text from being loaded. If not, it is a warning.
    pub is_error: bool,
    /// The name that the text was given, or that of a file which it loads.
    pub file: String,
    /// Counted from 1. It is 0 if the fault lies at no one place.
    pub line: u32,
    /// In characters, counted from 1. It is 0 if the line is.
    pub column: u32,
    /// What is wrong.
    pub message: String,
    /// What would help.
    pub help: Option<String>,
}

impl Diagnostic {
    pub(crate) fn of(found: &load::Diagnostic) -> Diagnostic {
        Diagnostic {
            is_error: found.severity == load::Severity::Error,
            help: found.help.clone(),
            ..Diagnostic::error(found.place.as_ref(), found.message.clone())
        }
    }

    pub(crate) fn error(place: Option<&load::Place>, message: String) -> Diagnostic {
        let parts = place.map(|it| (it.file.name.to_string(), it.line, it.column() as u32));
        let (file, line, column) = parts.unwrap_or_default();
        Diagnostic { is_error: true, file, line, column, message, help: None }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Diagnostic { is_error, file, line, column, message, help } = self;
        write!(formatter, "{}: {file}:", if *is_error { "error" } else { "warning" })?;
        if *line > 0 {
            write!(formatter, "{line}:{column}:")?;
        }
        write!(formatter, " {message}")?;
        help.iter().try_for_each(|help| write!(formatter, " (help: {help})"))
    }
}
