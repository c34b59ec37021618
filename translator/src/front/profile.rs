//! Reading the profile that a translation is given, and saying how far it fits the program.

use std::collections::HashMap;
use std::fs;
use std::path::Path;

use prolog_rt::__translator::{Diagnostic, Loaded, Profile, Severity};

use crate::front::signatures::indicator;

/// What can be read of the profile in a file. Whatever is wrong with it only costs speed.
pub fn read(path: &Path, loaded: &mut Loaded, diagnostics: &mut Vec<Diagnostic>) -> Profile {
    let mut report = |severity, fault: String, help: &str| {
        let message = format!("the profile `{}` {fault}", path.display());
        diagnostics.push(Diagnostic { severity, message, place: None, help: Some(help.into()) });
    };
    loaded.note_input(path);
    let bytes = match fs::read(path) {
        Ok(bytes) => bytes,
        Err(error) => {
            let help = "`prolog2rs run FILE --record-profile PROFILE` makes one";
            report(Severity::Error, format!("cannot be read: {error}"), help);
            return Profile::default();
        }
    };
    let (profile, fault) = Profile::parse(&String::from_utf8_lossy(&bytes));
    if let Some(fault) = fault.or_else(|| misfit(&profile, loaded)) {
        let help =
            "the answers are the same, but perhaps slower; `--record-profile` makes a new one";
        report(Severity::Warning, fault, help);
    }
    profile
}

/// How a profile differs from the program, unless that has only grown.
fn misfit(profile: &Profile, loaded: &Loaded) -> Option<String> {
    let predicates = loaded.predicates();
    let by_name: HashMap<_, _> = predicates.iter().map(|it| (&it.name, it)).collect();
    // Hidden predicates are numbered anew in each translation.
    let own: Vec<_> = (profile.predicates.iter())
        .filter(|(name, calls)| !calls.are_of_library() && !name.name.starts_with('$'))
        .collect();
    let mut changed =
        own.iter().filter(|(name, calls)| !by_name.get(name).is_some_and(|it| calls.fit(it)));
    let (first, more) = (indicator(changed.next()?.0), changed.count());
    Some(match more {
        _ if more + 1 == own.len() => "is not of this program: none of its predicates fits".into(),
        0 => format!("is stale: `{first}` has changed or gone"),
        _ => format!("is stale: `{first}` and {more} more have changed or gone"),
    })
}
