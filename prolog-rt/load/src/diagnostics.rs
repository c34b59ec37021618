//! Reporting what is wrong with a source.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use prolog_rt_core::interface::{arguments_of, is_atom_named};
use prolog_rt_core::library::Library;
use prolog_rt_core::machine::{Context, Exception, Fallible};
use prolog_rt_core::stream::{self, StreamId, Streams, flush_stream};
use prolog_rt_core::term::{Cell, Functor, known};
use prolog_rt_syntax as syntax;

use super::halting::{count_message, record_warning};
use super::messages::{Offer, offer, plain_message};
use super::spelling::nearest;
use super::state::Loading;
use super::{Diagnostic, Place, Severity, SourceFile};

impl Place {
    pub(super) fn start_of(file: &Arc<SourceFile>) -> Place {
        Place { file: file.clone(), span: 0..0, line: 1 }
    }

    /// Another place in the same file. The cost is that of the text between the two.
    pub(super) fn moved_to(&self, span: Range<usize>) -> Place {
        let text = self.file.text.as_bytes();
        let lines = |text: &[u8]| text.iter().filter(|&&byte| byte == b'\n').count() as u32;
        let line = match text.get(self.span.start..span.start) {
            Some(between) => self.line + lines(between),
            None => self.line - lines(&text[span.start..self.span.start]),
        };
        Place { file: self.file.clone(), span, line }
    }

    /// The column in which it starts, in characters and counted from 1.
    pub fn column(&self) -> usize {
        let before = &self.file.text[..self.span.start];
        before[before.rfind('\n').map_or(0, |end| end + 1)..].chars().count() + 1
    }
}

impl Diagnostic {
    /// The warning for running a program that has nothing to run.
    pub fn no_goal() -> Diagnostic {
        let help = "define main/0, add `:- initialization(Goal, main).`, or name a goal with `-g`";
        Diagnostic {
            severity: Severity::Warning,
            message: "the program has no goal, so only its directives run".into(),
            place: None,
            help: Some(help.into()),
        }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self.severity {
            Severity::Warning => "warning: ",
            Severity::Error => "error: ",
        })?;
        if let Some(place) = &self.place {
            write!(formatter, "{}:{}:{}: ", place.file.name, place.line, place.column())?;
        }
        formatter.write_str(&self.message)?;
        self.help.iter().try_for_each(|help| write!(formatter, " (help: {help})"))
    }
}

/// Reports a diagnostic that has no message term of its own.
pub(super) fn report(m: &mut Context, diagnostic: Diagnostic) {
    let text = diagnostic.message.clone();
    report_as(m, diagnostic, |m| plain_message(m, &text));
}

/// Reports a diagnostic, unless a hook of the program takes its `message`.
pub(super) fn report_as(
    m: &mut Context,
    diagnostic: Diagnostic,
    message: impl FnOnce(&mut Context) -> Cell,
) {
    if let Offer::Declined(message) = offer(m, diagnostic.severity, diagnostic.message, message) {
        deliver(m, Diagnostic { message, ..diagnostic });
    }
}

/// Keeps a diagnostic for the translator, or prints it if the program is running.
pub(super) fn deliver(m: &mut Context, diagnostic: Diagnostic) {
    deliver_caused(m, diagnostic, None);
}

fn deliver_caused(m: &mut Context, diagnostic: Diagnostic, cause: Option<Exception>) {
    let severity = diagnostic.severity;
    match &mut m.part_mut::<Loading>().recording {
        Some(recording) if recording.is_given_up => {}
        Some(recording) => {
            recording.diagnostics.push(diagnostic);
            if severity == Severity::Warning {
                // So small a goal can always be recorded.
                let _ = record_warning(m);
            }
        }
        None => match m.part::<Loading>().listener {
            Some(listener) if severity == Severity::Error || listener.takes_all => {
                (listener.text)(m, &diagnostic, cause);
            }
            _ => {
                print_line(m, &diagnostic.to_string());
                // If this halts, the load sees that after the term.
                let _ = count_message(m, severity);
            }
        },
    }
}

/// Writes a line to standard error, after what the program has printed so far.
pub fn print_line(m: &mut Context, line: &str) {
    // There is nowhere left to report that these streams fail.
    let _ = flush_stream(m, StreamId::USER_OUTPUT);
    let errors = m.part::<Streams>().in_role_of(StreamId::USER_ERROR);
    let _ = stream::write_text(m, errors, &format!("{line}\n"));
}

/// A diagnostic about the term that is being loaded.
pub(super) fn here(
    m: &Context,
    severity: Severity,
    message: String,
    help: Option<String>,
) -> Diagnostic {
    Diagnostic { severity, message, place: m.part::<Loading>().source_place(), help }
}

pub(super) fn error_here(m: &mut Context, message: String, help: Option<String>) {
    report(m, here(m, Severity::Error, message, help));
}

pub(super) fn warn_here(m: &mut Context, message: String, help: Option<String>) {
    report(m, here(m, Severity::Warning, message, help));
}

/// Reports what loading a term raised. Only the end of the program goes on unwinding.
pub(super) fn report_exception(m: &mut Context, exception: Exception) -> Fallible<()> {
    if m.halt_status().is_some() {
        if !m.part::<Loading>().is_translating() {
            return Err(exception);
        }
        m.take_halt_status();
        error_here(m, "the program halts while this is being expanded".into(), None);
        return Ok(());
    }
    let (message, help) = explain_in_source(m, exception.0);
    if let Offer::Declined(message) = offer(m, Severity::Error, message, |_| exception.0) {
        deliver_caused(m, here(m, Severity::Error, message, help), Some(exception));
    }
    Ok(())
}

fn explain_in_source(m: &mut Context, ball: Cell) -> (String, Option<String>) {
    let formal = ball.deref().args_of(known::ERROR).map_or(ball, |[formal, _]| formal);
    if let Some([_, kind, culprit]) = arguments_of(m, formal, "permission_error")
        && is_atom_named(m, kind, "static_procedure")
        && let Ok((_, functor)) = m.expect_indicator(known::USER, culprit)
        && (m.predicate(known::USER, functor).is_reserved() || m.is_standard_in_library(functor))
    {
        let message = format!("`{}` is built in and cannot be redefined", named(m, functor));
        let help = match functor.name() {
            known::COMMA => "is there a full stop where a comma was meant, or a `:-` missing?",
            _ => "ISO Prolog defines it; give your predicate another name",
        };
        return (message, Some(help.into()));
    }
    if let Some([_, culprit]) = arguments_of(m, formal, "existence_error")
        && let Some([name]) = arguments_of(m, culprit, "library")
    {
        let name = syntax::shown(m, name);
        let libraries = Library::all().iter().map(|library| library.name);
        let near = nearest(&name, libraries);
        let help = near.map(|near| format!("did you mean `library({near})`?"));
        return (format!("`library({name})` is not available"), help);
    }
    if let Some([expected, culprit]) = arguments_of(m, formal, "type_error")
        && is_atom_named(m, expected, "callable")
    {
        return (format!("`{}` cannot be a head or a goal", syntax::shown(m, culprit)), None);
    }
    (syntax::explain(m, ball), None)
}

/// `name/arity`, for a message.
pub(super) fn named(m: &mut Context, functor: Functor) -> String {
    format!("{}/{}", syntax::shown(m, Cell::atom(functor.name())), functor.arity())
}
