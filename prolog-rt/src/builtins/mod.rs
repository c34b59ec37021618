//! The predicates written in Rust, by topic.

mod arguments;
mod arithmetic;
mod assignment;
mod attributes;
mod comparison;
mod construction;
mod control;
mod integers;
mod list_cells;
mod options;
mod profile;
mod sorting;
mod statistics;
mod stream;
mod syntax;
mod system;
mod table;
mod term_variables;
mod text;
mod type_tests;
mod unification;

pub(crate) use attributes::put_attr;
pub use control::meta_arguments;
pub(crate) use profile::CallCounts;
pub(crate) use statistics::Stopwatch;
pub(crate) use table::{Answer, Code, builtins};
pub use table::{Builtin, Effect, Mode};

/// Every built-in.
pub(crate) const TOPICS: &[&[Builtin]] = &[
    // Terms.
    unification::BUILTINS,
    profile::BUILTINS,
    type_tests::BUILTINS,
    comparison::BUILTINS,
    construction::BUILTINS,
    term_variables::BUILTINS,
    list_cells::BUILTINS,
    sorting::BUILTINS,
    // Arithmetic.
    arithmetic::BUILTINS,
    integers::BUILTINS,
    // Control and the database.
    control::calls::BUILTINS,
    control::clauses::BUILTINS,
    control::declarations::BUILTINS,
    control::reflection::BUILTINS,
    crate::interpreter::tracing::BUILTINS,
    crate::tabling::BUILTINS,
    // Text and streams.
    text::bytes::BUILTINS,
    text::case::BUILTINS,
    text::char_type::BUILTINS,
    text::concat::BUILTINS,
    text::conversion::BUILTINS,
    text::split::BUILTINS,
    text::sub_text::BUILTINS,
    stream::characters::BUILTINS,
    stream::edinburgh::BUILTINS,
    stream::formatted::BUILTINS,
    stream::lines::BUILTINS,
    stream::open::BUILTINS,
    stream::position::BUILTINS,
    stream::properties::BUILTINS,
    stream::selection::BUILTINS,
    system::file_names::BUILTINS,
    system::files::BUILTINS,
    system::process::BUILTINS,
    system::time::BUILTINS,
    // Memory.
    assignment::BUILTINS,
    attributes::BUILTINS,
    statistics::BUILTINS,
    // Constraints.
    crate::fd::posting::BUILTINS,
    crate::fd::reflection::BUILTINS,
    crate::fd::search::BUILTINS,
    // Syntax and loading.
    syntax::read::BUILTINS,
    syntax::write::BUILTINS,
    syntax::operators::BUILTINS,
    syntax::flags::BUILTINS,
    crate::load::topics::EXPANSION,
    crate::load::topics::GRAMMAR,
    crate::load::topics::LOADING,
    crate::load::topics::MESSAGES,
    crate::load::topics::RULES,
    crate::load::topics::SOURCES,
    crate::load::topics::TESTING,
    crate::load::topics::CONTEXTS,
    // Embedding.
    crate::embed::predicates::BUILTINS,
];

/// Every built-in, topic by topic.
pub fn all_builtins() -> impl Iterator<Item = &'static Builtin> {
    TOPICS.iter().copied().flatten()
}

/// The built-in `name/arity`, if there is one.
pub const fn find_builtin(name: &str, arity: usize) -> Option<&'static Builtin> {
    find_in(TOPICS, name, arity)
}

pub(crate) const fn find_in(
    topics: &[&'static [Builtin]],
    name: &str,
    arity: usize,
) -> Option<&'static Builtin> {
    let mut topic = 0;
    while topic < topics.len() {
        let mut entries = topics[topic];
        while let [entry, rest @ ..] = entries {
            if entry.modes.len() == arity && same_text(entry.name, name) {
                return Some(entry);
            }
            entries = rest;
        }
        topic += 1;
    }
    None
}

const fn same_text(left: &str, right: &str) -> bool {
    let (mut left, mut right) = (left.as_bytes(), right.as_bytes());
    if left.len() != right.len() {
        return false;
    }
    while let ([one, left_rest @ ..], [other, right_rest @ ..]) = (left, right) {
        if *one != *other {
            return false;
        }
        (left, right) = (left_rest, right_rest);
    }
    true
}
