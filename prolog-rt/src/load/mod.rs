//! Loading source files, for `consult/1`, for the library and for the translator.
//!
//! One loader serves them all: `search` finds a source, `files` decodes it, `reading` takes it term by term
//! through `conditional` and `expansion`, and `clauses` and `directives` put the result into the
//! engine. For the translator the engine also keeps a `recording`. There the goals of the source
//! are observed `runs`, whose changes go to a `journal`. At the end `timing` decides for each
//! whether the `startup` of the translated program applies its journal or runs it.

#![forbid(unsafe_code)]

mod allowance;
mod annotations;
mod autoloading;
mod clauses;
mod conditional;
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
mod profile;
mod program;
mod reading;
mod recording;
mod runs;
mod sealing;
mod search;
mod sources;
mod spelling;
mod startup;
mod state;
mod style;
mod testing;
#[cfg(test)]
mod tests;
mod timing;
mod transparent;
mod undefined;
mod unloading;

pub(crate) use autoloading::autoload_from_index;
pub(crate) use diagnostics::print_line;
pub(crate) use files::{load_library, load_text};
pub(crate) use halting::{run_halt_hooks, run_verdict, status_for_messages};
pub use loaded::{
    Declaration, Definition, Diagnostic, Place, PredicateName, Severity, SourceClause, SourceFile,
    StaticPredicate, Timing,
};
pub(crate) use local_syntax::{
    define_operator, operators_of, reader_flags, set_reader_flags, source_module,
};
pub use profile::{Calls, Profile, Seen};
pub use program::{Features, Loaded};
pub(crate) use runs::check_not_translating;
pub use search::SearchPath;
pub(crate) use search::canonical;
pub(crate) use startup::{RAISED, start_engine};
pub(crate) use state::Loading;
pub use testing::TEST_GOAL;
pub(crate) use transparent::update_copy_in_context;

/// The loader's built-ins, by topic.
pub(crate) mod topics {
    pub(crate) use super::autoloading::BUILTINS as AUTOLOADING;
    pub(crate) use super::context::BUILTINS as LOAD_CONTEXT;
    pub(crate) use super::dots::BUILTINS as DOTS;
    pub(crate) use super::expansion::BUILTINS as EXPANSION;
    pub(crate) use super::grammar::BUILTINS as GRAMMAR;
    pub(crate) use super::halting::BUILTINS as HALTING;
    pub(crate) use super::inheritance::BUILTINS as INHERITANCE;
    pub(crate) use super::predicates::BUILTINS as LOADING;
    pub(crate) use super::search::BUILTINS as SEARCH;
    pub(crate) use super::sources::BUILTINS as SOURCES;
    pub(crate) use super::style::BUILTINS as STYLE;
    pub(crate) use super::testing::BUILTINS as TESTING;
    pub(crate) use super::transparent::BUILTINS as CONTEXTS;
    pub(crate) use super::unloading::BUILTINS as UNLOADING;
}
