//! The core of `prolog-rt`: terms, stacks, the collector, arithmetic, streams, the database and the
//! emulator, with the source of the Prolog library.
//!
//! It uses no other crate of the runtime, and reaches those only through the table of the running
//! program. They in turn work through `machine::Context`, which is safe.

#![deny(unsafe_code)]
#![allow(missing_docs, reason = "only the crates of the runtime use its items")]

/// The modules that memory safety rests on. What only they may use is `pub(in prolog_rt_core)`.
#[path = "."]
#[expect(clippy::disallowed_methods, reason = "they keep no cell that way")]
mod core {
    #[expect(unsafe_code, reason = "it turns Rust frames into frames and choice points")]
    pub mod bailout;
    #[expect(unsafe_code, reason = "its readers follow pointers without a lock")]
    pub mod concurrent;
    #[expect(unsafe_code, reason = "it shares clauses by address")]
    pub mod database;
    #[expect(unsafe_code, reason = "it runs bytecode on frames and choice points")]
    pub mod emulator;
    #[expect(unsafe_code, reason = "it moves terms")]
    pub mod gc;
    pub mod globals;
    #[expect(unsafe_code, reason = "generated code runs them on its own frames")]
    pub mod instructions;
    #[expect(unsafe_code, reason = "it runs blocks on frames and choice points")]
    pub mod interpreter;
    #[expect(unsafe_code, reason = "it owns the heap, the trail and the stack")]
    pub mod machine;
    #[expect(unsafe_code, reason = "it calls the operating system")]
    pub mod os;
    #[expect(unsafe_code, reason = "it builds and matches terms word by word")]
    pub mod template;
    #[expect(unsafe_code, reason = "a cell holds an address")]
    pub mod term;
}

pub mod arith;
pub mod attributes;
pub mod dialect;
pub mod flags;
pub mod interface;
pub mod library;
pub mod limits;
pub mod order;
#[cfg(feature = "own-source")]
pub mod own_source;
pub mod program;
pub mod stream;
pub mod system;
pub mod tables;
pub mod text;

pub use self::core::{
    bailout, concurrent, database, emulator, gc, globals, instructions, interpreter, machine, os,
    template, term,
};
