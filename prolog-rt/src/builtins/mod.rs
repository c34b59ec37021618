//! The predicates written in Rust, by topic.

#![forbid(unsafe_code)]

pub(crate) mod arithmetic;
pub(crate) mod assignment;
pub(crate) mod attributes;
pub(crate) mod comparison;
pub(crate) mod construction;
pub(crate) mod control;
pub(crate) mod dicts;
pub(crate) mod digests;
pub(crate) mod format;
pub(crate) mod integers;
pub(crate) mod libraries;
pub(crate) mod list_cells;
pub(crate) mod profile;
pub(crate) mod sorting;
pub(crate) mod statistics;
pub(crate) mod stream;
pub(crate) mod syntax;
pub(crate) mod system;
pub(crate) mod table_declarations;
pub(crate) mod tables;
pub(crate) mod term_variables;
pub(crate) mod text;
pub(crate) mod threads;
pub(crate) mod type_tests;
pub(crate) mod unification;

pub(crate) use profile::report_call_counts;
