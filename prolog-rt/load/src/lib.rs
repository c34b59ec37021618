//! Loading source files, for `consult/1`, for the library and for the translator.
//!
//! This crate is an internal part of `prolog-rt`. It uses the core, and the reader and the writer.
//!
//! One loader serves them all: `search` finds a source, `files` decodes it, `reading` takes it term by term
//! through `conditional` and `expansion`, and `clauses` and `directives` put the result into the
//! engine. For the translator the engine also keeps a `recording`. There the goals of the source
//! are observed `runs`, whose changes go to a `journal`. At the end `timing` decides for each
//! whether the `startup` of the translated program applies its journal or runs it.

#![forbid(unsafe_code)]
#![allow(missing_docs, reason = "only the crates of the runtime use its items")]

mod allowance;
mod annotations;
mod autoloading;
mod clauses;
mod conditional;
mod confined;
mod context;
mod decode;
mod diagnostics;
mod directives;
mod dots;
mod expansion;
mod files;
mod goal_expansion;
mod goals;
mod grammar;
mod halting;
mod inheritance;
mod journal;
mod loaded;
mod local_syntax;
mod messages;
mod modules;
mod options;
mod predicates;
pub mod probes;
mod profile;
mod program;
mod reading;
mod recording;
mod reloading;
mod runs;
mod sealing;
mod search;
mod sources;
mod spelling;
mod startup;
mod state;
mod style;
mod testing;
mod timing;
mod transparent;
mod undefined;
mod unloading;

pub use autoloading::autoload_from_index;
pub use confined::{allow_module, allow_predicate};
pub use diagnostics::print_line;
pub use files::{load_library, load_text};
pub use halting::{run_halt_hooks, run_verdict, status_for_messages};
pub use loaded::{
    Declaration, Definition, Diagnostic, Place, PredicateName, Severity, SourceClause, SourceFile,
    StaticPredicate, Timing,
};
pub use local_syntax::{
    Syntax, define_operator, operators_of, reader_flags, set_reader_flags, source_module,
};
pub use profile::{Calls, Profile, Seen};
pub use program::{Declared, Features, Loaded};
pub use reloading::all_or_nothing;
pub use runs::check_not_translating;
pub use search::SearchPath;
pub use search::canonical;
pub use spelling::spelling_distance;
pub use startup::{RAISED, start_engine};
pub use state::{Listener, Loading};
pub use testing::{TEST_GOAL, load_tests_for_host};
pub use transparent::update_copy_in_context;
pub use unloading::remove_module;

/// The loader's built-ins, by topic.
pub mod topics {
    pub use super::autoloading::BUILTINS as AUTOLOADING;
    pub use super::context::BUILTINS as LOAD_CONTEXT;
    pub use super::dots::BUILTINS as DOTS;
    pub use super::expansion::BUILTINS as EXPANSION;
    pub use super::grammar::BUILTINS as GRAMMAR;
    pub use super::halting::BUILTINS as HALTING;
    pub use super::inheritance::BUILTINS as INHERITANCE;
    pub use super::predicates::BUILTINS as LOADING;
    pub use super::search::BUILTINS as SEARCH;
    pub use super::sources::BUILTINS as SOURCES;
    pub use super::style::BUILTINS as STYLE;
    pub use super::testing::BUILTINS as TESTING;
    pub use super::transparent::BUILTINS as CONTEXTS;
    pub use super::unloading::BUILTINS as UNLOADING;
}

#[cfg(feature = "own-source")]
prolog_rt_core::own_source!("load");
