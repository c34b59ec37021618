//! The solver behind `library(clpfd)`.
//!
//! This crate is an internal part of `prolog-rt`. It uses only the core.
//!
//! Domains and propagators are heap terms, changed through the value trail, so backtracking,
//! exceptions, copying and the collector need to know nothing of them. Only the queue is in Rust's
//! memory, and it is empty whenever Prolog code runs.
//!
//! Each built-in makes one change and propagates it to a fixed point. It binds the variables that
//! get values itself, so Prolog hooks run only for variables that have other attributes too.
//!
//! | Module | Job |
//! |---|---|
//! | `posting`, `search`, `reflection` | The built-ins |
//! | `formula`, `expression`, `relation`, `sum` | From terms to propagators |
//! | `linear`, `functions`, `distinct`, `globals` | The propagators |
//! | `solver` | The queue |
//! | `validation` | The check of a state that a program hands in |
//! | `variable`, `domain`, `state` | Domains, and how they and propagators are stored |

#![forbid(unsafe_code)]
#![allow(missing_docs, reason = "only the crates of the runtime use its items")]

mod distinct;
mod domain;
mod expression;
mod formula;
mod functions;
mod globals;
mod linear;
pub mod posting;
pub mod reflection;
mod relation;
pub mod search;
mod solver;
mod state;
mod sum;
mod validation;
mod variable;

pub use solver::wake_constraints;
pub use state::is_solver_name;
pub use validation::check_attribute;

#[cfg(feature = "own-source")]
prolog_rt_core::own_source!("fd");
