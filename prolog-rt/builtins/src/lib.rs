//! The predicates written in Rust, by topic.
//!
//! This crate is an internal part of `prolog-rt`. It uses the core, the reader and the writer, the solver and the loader.

#![forbid(unsafe_code)]
#![allow(missing_docs, reason = "only the crates of the runtime use its items")]

pub mod arithmetic;
pub mod assignment;
pub mod attributes;
pub mod comparison;
pub mod construction;
pub mod control;
pub mod dicts;
pub mod digests;
pub mod format;
pub mod integers;
pub mod libraries;
pub mod list_cells;
pub mod profile;
pub mod sorting;
pub mod statistics;
pub mod stream;
pub mod syntax;
pub mod system;
pub mod table_declarations;
pub mod tables;
pub mod term_variables;
pub mod text;
pub mod threads;
pub mod type_tests;
pub mod unification;

pub use profile::report_call_counts;

#[cfg(feature = "own-source")]
prolog_rt_core::own_source!("builtins");
