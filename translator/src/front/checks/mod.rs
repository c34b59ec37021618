//! Warnings about a program that translates, but hardly does what its author meant.
//!
//! Each is given only where the text leaves little doubt, so that a correct program has none.

mod disproof;
mod misfits;
mod outline;
mod recursion;
mod tables;

use prolog_rt::__translator::{Diagnostic, Loaded, Place, Severity};
use prolog_rt::Dialect;

use crate::front::normalise::Program;
use crate::front::signatures::Signatures;
use outline::Outline;

/// The program must be as it was written, with nothing inlined.
pub fn find_mistakes(
    program: &Program,
    signatures: &Signatures,
    loaded: &mut Loaded,
    dialect: Dialect,
    diagnostics: &mut Vec<Diagnostic>,
) {
    disproof::disprove(program, signatures, loaded, dialect, diagnostics);
    let outline = Outline::of(loaded);
    diagnostics.extend(recursion::left_recursions(&outline));
    diagnostics.extend(tables::negations_in_cycles(&outline));
    diagnostics.extend(tables::unfollowed_changes(&outline, signatures));
}

fn warning(message: String, place: &Place, help: impl Into<String>) -> Diagnostic {
    let (place, help) = (Some(place.clone()), Some(help.into()));
    Diagnostic { severity: Severity::Warning, message, place, help }
}
