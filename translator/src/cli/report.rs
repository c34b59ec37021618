//! Messages: on standard error in the style of rustc, or on standard output as JSON.

use std::env;
use std::io::{self, IsTerminal, Write};

use annotate_snippets::{AnnotationKind, Element, Group, Level, Origin, Renderer, Snippet};
use clap::ValueEnum;
use prolog_rt::__translator::{Diagnostic, Place, Severity};

use super::failure::Failure;

/// The most errors that are shown, and the most warnings.
const MOST_SHOWN: usize = 500;

/// A longer line of source is not quoted. Its number and the column are still given.
const LONGEST_QUOTED_LINE: usize = 10_000;

/// How diagnostics are printed.
#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum MessageFormat {
    /// For people, on standard error
    Human,
    /// One object on each line of standard output
    Json,
}

impl MessageFormat {
    pub fn render(self, diagnostics: &[Diagnostic]) -> String {
        match self {
            MessageFormat::Human => render_diagnostics(diagnostics),
            MessageFormat::Json => diagnostics.iter().map(|it| as_json(it) + "\n").collect(),
        }
    }

    /// Prints what has been rendered.
    pub fn print(self, text: &str) {
        match self {
            MessageFormat::Human => print(text),
            MessageFormat::Json => _ = io::stdout().write_all(text.as_bytes()),
        }
    }

    pub fn show(self, diagnostics: &[Diagnostic]) {
        self.print(&self.render(diagnostics));
    }
}

fn as_json(diagnostic: &Diagnostic) -> String {
    let span = diagnostic.place.as_ref().map(|place| {
        let text = &*place.file.text;
        let covered =
            text.get(place.span.start..place.span.end.min(text.len())).unwrap_or_default();
        let end_column = match covered.rsplit_once('\n') {
            Some((_, last_line)) => last_line.chars().count() + 1,
            None => place.column() + covered.chars().count(),
        };
        serde_json::json!({
            "file": &*place.file.name,
            "line": place.line,
            "column": place.column(),
            "end_line": place.line as usize + covered.matches('\n').count(),
            "end_column": end_column,
        })
    });
    let severity = if diagnostic.severity == Severity::Error { "error" } else { "warning" };
    let Diagnostic { message, help, .. } = diagnostic;
    serde_json::json!({ "severity": severity, "message": message, "help": help, "span": span })
        .to_string()
}

/// Writes to standard error. If that is closed there is nobody left to tell.
pub fn print(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}

pub fn uses_colour() -> bool {
    io::stderr().is_terminal()
        && env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && env::var_os("TERM").is_none_or(|name| name != "dumb")
}

pub fn render_diagnostics(diagnostics: &[Diagnostic]) -> String {
    let (mut text, mut errors, mut warnings) = (String::new(), 0, 0);
    for diagnostic in diagnostics {
        let count =
            if diagnostic.severity == Severity::Error { &mut errors } else { &mut warnings };
        *count += 1;
        if *count <= MOST_SHOWN {
            text += &render_diagnostic(diagnostic);
        }
    }
    for (count, kind) in [(errors, "errors"), (warnings, "warnings")] {
        if count > MOST_SHOWN {
            let message = format!("only the first {MOST_SHOWN} of {count} {kind} are shown");
            text += &render(Level::NOTE, &message, None, None);
        }
    }
    text
}

fn render_diagnostic(diagnostic: &Diagnostic) -> String {
    let level = match diagnostic.severity {
        Severity::Warning => Level::WARNING,
        Severity::Error => Level::ERROR,
    };
    render(level, &diagnostic.message, diagnostic.place.as_ref(), diagnostic.help.as_deref()) + "\n"
}

pub fn render_failure(failure: &Failure) -> String {
    failure.transcript.clone()
        + &render(Level::ERROR, &failure.message, None, failure.help.as_deref())
}

fn render(level: Level, message: &str, place: Option<&Place>, help: Option<&str>) -> String {
    let group = Group::with_title(level.primary_title(message))
        .elements(place.map(|place| snippet(place).map_or_else(|| origin(place), Element::from)))
        .elements(help.map(|help| Level::HELP.message(help)));
    let renderer = if uses_colour() { Renderer::styled() } else { Renderer::plain() };
    renderer.render(&[group]) + "\n"
}

fn origin(place: &Place) -> Element<'_> {
    Origin::path(&*place.file.name).line(place.line as usize).char_column(place.column()).into()
}

/// The line on which `place` starts, underlined from there. Only that line is handed to the
/// renderer, so that the cost of a message does not grow with the file.
fn snippet(place: &Place) -> Option<Snippet<'_, annotate_snippets::Annotation<'_>>> {
    let text = &*place.file.text;
    let boundary = |offset: usize| {
        (0..=offset.min(text.len())).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0)
    };
    let start = boundary(place.span.start);
    let line_start = text[..start].rfind('\n').map_or(0, |at| at + 1);
    let line_end = text[start..].find('\n').map_or(text.len(), |length| start + length);
    if line_end - line_start > LONGEST_QUOTED_LINE {
        return None;
    }
    let line_end = start + text[start..line_end].trim_end_matches('\r').len();
    let end = boundary(place.span.end).clamp(start, line_end);
    Some(
        Snippet::source(&text[line_start..line_end])
            .path(&*place.file.name)
            .line_start(place.line as usize)
            .annotation(AnnotationKind::Primary.span(start - line_start..end - line_start)),
    )
}

#[cfg(test)]
mod tests {
    use std::ops::Range;
    use std::sync::Arc;

    use prolog_rt::__translator::SourceFile;

    use super::*;

    fn shown(text: &str, span: Range<usize>, line: u32) -> String {
        let file = Arc::new(SourceFile { path: None, name: "a.pl".into(), text: text.into() });
        let place = Place { file, span, line };
        Renderer::plain().render(&[Level::ERROR.primary_title("wrong").elements(snippet(&place))])
    }

    #[test]
    fn a_span_of_several_lines_is_underlined_on_its_first() {
        let expected = "error: wrong\n --> a.pl:2:3\n  |\n2 | é(b,\n  |   ^^";
        assert_eq!(shown("a.\r\né(b,\r\nc).\r\n", 7..13, 2), expected);
    }

    #[test]
    fn a_place_at_the_end_of_the_file_is_still_named() {
        assert!(shown("a(", 2..9, 1).contains("a.pl:1:3"));
        assert!(shown("a(\n", 3..3, 2).contains("a.pl:2:1"));
    }
}
