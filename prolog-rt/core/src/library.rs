//! The library that is written in Prolog: its embedded files, and what they export.

#![forbid(unsafe_code)]

use crate::interface::same_text;

/// One file of `library/`.
#[derive(PartialEq, Eq, Hash)]
pub struct Library {
    /// Its path without the extension, as in `library(dcg/basics)`.
    pub name: &'static str,
    /// The module that it declares.
    pub module: &'static str,
    /// The cargo feature without which it has no text.
    pub feature: Option<&'static str>,
}

/// A predicate that autoloads. It holds no address, so the table needs no relocation.
struct Export {
    /// Its name's range in `EXPORT_NAMES`.
    name: (u16, u16),
    arity: u16,
    library: u16,
}

impl Export {
    fn key(&self) -> (&'static str, usize) {
        (&EXPORT_NAMES[self.name.0.into()..self.name.1.into()], self.arity.into())
    }
}

// `LIBRARIES` and their `SOURCES`, and the sorted `EXPORTS` with their `EXPORT_NAMES`.
// `FEATURES` has the name of each cargo feature that adds to the library, and whether it is on.
include!(concat!(env!("OUT_DIR"), "/library.rs"));

/// Libraries of SWI-Prolog and other systems whose predicates are always there.
const BUILT_IN: &str = "apply_macros assertions between dcgs dialect \
    doc_latex format freeze iso_ext pldoc system \
    tabling";

/// Whether the runtime was built with a feature that adds to the library.
pub const fn has_feature(name: &str) -> bool {
    let mut features = FEATURES;
    while let [(feature, is_on), rest @ ..] = features {
        if same_text(feature, name) {
            return *is_on;
        }
        features = rest;
    }
    false
}

impl Library {
    /// Every file.
    pub fn all() -> &'static [Library] {
        LIBRARIES
    }

    /// Its text.
    pub fn source(&self) -> &'static str {
        let mut sources = LIBRARIES.iter().zip(SOURCES);
        sources.find(|(library, _)| *library == self).map_or("", |(_, source)| source)
    }

    /// The file of `library(name)`.
    pub fn named(name: &str) -> Option<&'static Library> {
        let name = if name == "http/json" { "json" } else { name };
        LIBRARIES.iter().find(|library| library.name == name)
    }

    /// Whether `library(name)` is accepted although it has no file.
    pub fn is_built_in(name: &str) -> bool {
        BUILT_IN.split(' ').any(|built_in| built_in == name)
    }

    /// The library that autoloading takes a predicate from.
    pub fn exporting(name: &str, arity: usize) -> Option<&'static Library> {
        let position = EXPORTS.binary_search_by(|export| export.key().cmp(&(name, arity))).ok()?;
        Some(&LIBRARIES[usize::from(EXPORTS[position].library)])
    }

    /// The name and the arity of every predicate that autoloads.
    pub fn exports() -> impl Iterator<Item = (&'static str, usize)> {
        EXPORTS.iter().map(Export::key)
    }
}
