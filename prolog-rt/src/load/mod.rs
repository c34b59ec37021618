//! Loading source files, for the interpreter and for the translator.

mod loaded;

pub use loaded::{
    Declaration, Definition, Diagnostic, Place, PredicateName, Severity, SourceClause, SourceFile,
    StaticPredicate,
};
