//! What passes between an engine and the Rust program that holds it: terms, values, errors, and
//! the host's own functions.
//!
//! Typed values go straight to and from the heap. One Rust type can stand for several Prolog ones,
//! as `String` does for atoms and code lists, so bindings name a marker from `types` for each.

pub(crate) mod conversions;
pub(crate) mod converter;
mod diagnostic;
mod error;
pub(crate) mod functions;
pub(crate) mod scratch;
mod term;
mod tuples;
pub(crate) mod types;
pub(crate) mod values;

use std::sync::Arc;

use prolog_rt_core::dialect::Dialect;
use prolog_rt_core::limits::ErrorKind;
use prolog_rt_core::machine::{Context, Exception, Part, PartSlot};
use prolog_rt_load::{self as load, Listener, Loading, Severity};

pub use diagnostic::Diagnostic;
pub use error::{BoxError, Error};
pub(crate) use error::{host_error, no_address_space};
pub(crate) use functions::define_function;
pub(crate) use scratch::read_whole;
pub use term::Term;
pub use tuples::{Inputs, Outputs};

/// The host's part of an engine. A program that runs as a process leaves it empty.
#[derive(Default)]
pub(crate) struct Host {
    pub functions: functions::Functions,
    /// The errors of the load that the host has asked for, while that is under way.
    pub load_errors: Option<Vec<Error>>,
    /// The same as values, with any warnings that are gathered.
    pub diagnostics: Vec<Diagnostic>,
    /// By number, whether each module for users' rules is in use.
    pub rule_modules: Vec<bool>,
}

/// Gathers the errors of loads from now on, and if it `takes_all`, their warnings.
pub(crate) fn start_load(m: &mut Context, takes_all: bool) {
    m.part_mut::<Host>().diagnostics.clear();
    m.part_mut::<Host>().load_errors = Some(Vec::new());
    m.part_mut::<Loading>().listener =
        Some(Listener { text: note_text_error, takes_all, goal: note_load_error });
}

/// The errors since [`start_load`].
pub(crate) fn end_load(m: &mut Context) -> Vec<Error> {
    m.part_mut::<Loading>().listener = None;
    m.part_mut::<Host>().load_errors.take().unwrap_or_default()
}

fn note_text_error(m: &mut Context, diagnostic: &load::Diagnostic, cause: Option<Exception>) {
    m.part_mut::<Host>().diagnostics.push(Diagnostic::of(diagnostic));
    if diagnostic.severity == Severity::Warning {
        return;
    }
    let line = diagnostic.to_string();
    let line = line.trim_start_matches("error: ");
    let error = match cause {
        Some(exception) => host_error(m, ErrorKind::Exception, exception).saying(line),
        None => Error::plain(ErrorKind::Syntax, line),
    };
    m.part_mut::<Host>().load_errors.get_or_insert_default().push(error);
}

fn note_load_error(
    m: &mut Context,
    goal: &str,
    exception: Option<Exception>,
    place: Option<&(Arc<str>, u32)>,
) {
    let mut error = match exception {
        Some(exception) => host_error(m, ErrorKind::Exception, exception),
        None => Error::plain(ErrorKind::Failed, &format!("{goal} failed")),
    };
    let term = m.part::<Loading>().source_place();
    m.part_mut::<Host>().diagnostics.push(Diagnostic::error(term.as_ref(), error.to_string()));
    if let Some((file, line)) = place {
        error = error.within(format_args!("{file}:{line}"));
    }
    m.part_mut::<Host>().load_errors.get_or_insert_default().push(error);
}

impl Part for Host {
    const SLOT: PartSlot = PartSlot::Shared(2);

    fn initial(_: Dialect) -> Host {
        Host::default()
    }
}
