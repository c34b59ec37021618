//! The library that is written in Prolog: its embedded files and the index of their exports.

use crate::machine::{Fallible, Machine};
use crate::term::{Atom, Functor};

/// One file of `library/`.
pub(crate) struct Library {
    /// Its path without the extension, as in `library(dcg/basics)`.
    pub name: &'static str,
    pub module: &'static str,
    pub source: &'static str,
}

// `LIBRARIES`, and `EXPORTS`: the name, arity and library of each export, sorted.
include!(concat!(env!("OUT_DIR"), "/library.rs"));

impl Library {
    /// The library that autoloading takes a predicate from.
    pub fn exporting(name: &str, arity: usize) -> Option<&'static Library> {
        let key = |&(name, arity, _): &(&'static str, u16, u16)| (name, usize::from(arity));
        let position = EXPORTS.binary_search_by(|export| key(export).cmp(&(name, arity))).ok()?;
        Some(&LIBRARIES[usize::from(EXPORTS[position].2)])
    }
}

/// The library module that exports a predicate.
pub(crate) fn autoload(m: &mut Machine, functor: Functor) -> Fallible<Option<Atom>> {
    let library = Library::exporting(&m.text(functor.name()), functor.arity());
    Ok(library.map(|library| m.intern(library.module)))
}
