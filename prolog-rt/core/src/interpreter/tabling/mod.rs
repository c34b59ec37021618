//! Tabling: each variant of a call is evaluated once, and its answers are kept.
//!
//! The first call of a variant opens a table and runs the clauses, which end in a frame that adds
//! an answer and fails. A call that meets an open table becomes a *consumer*: its frames, up to the
//! nearest such frame, are copied off the stack, and it fails too. When the clauses of a call are
//! exhausted and nothing under it has met an older open table, it *leads* a component: it feeds
//! answers to consumers until none is new, completes the tables, and only then returns answers.
//! A negation of an open table waits until then, and goes on as a delayed literal.
//!
//! Copying frames serves compiled and interpreted code alike, and asks nothing of the stacks, the
//! trail or the collector, so other programs pay nothing. Unlike running clauses again until
//! nothing changes, it joins each answer with each consumer once. A consumer is rebuilt once for
//! all the answers that it has not seen, and backtracks over them as over facts.

mod calls;
mod delays;
mod evaluation;
mod modes;
mod predicates;
mod schedule;

pub(crate) use evaluation::Evaluation;
pub use predicates::BUILTINS;
