//! Loading source files, for the interpreter and for the translator.

mod library;
mod loaded;

pub(crate) use library::autoload;

pub use loaded::{
    Declaration, Definition, Diagnostic, Place, PredicateName, Severity, SourceClause, SourceFile,
    StaticPredicate,
};
