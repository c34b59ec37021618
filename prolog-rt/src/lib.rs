//! The runtime of Prolog programs translated to Rust by `prolog2rs`.
//!
//! A module that [`include_prolog!`] brings in has a typed function for each exported predicate,
//! and an engine type that dereferences to [`Engine`]. The items here are what those share.

mod arith;
mod builtins;
mod compiled;
mod database;
mod dialect;
mod embed;
mod engine;
mod fd;
mod flags;
mod format;
mod gc;
mod globals;
mod interpreter;
mod load;
mod machine;
mod program;
mod record;
mod storage;
mod stream;
mod syntax;
mod system;
mod tabling;
mod term;
mod text;
mod traverse;

/// An integer of any size: the Rust type of `bigint`.
pub use dashu_int::IBig as BigInt;
pub use dialect::Dialect;
pub use embed::{
    Answer, BoxError, CancelHandle, Engine, Error, ErrorKind, Inputs, Limits, Outputs, Query,
    Solutions, Term,
};

/// What generated bindings call. It is tied to the exact version of this crate.
#[doc(hidden)]
pub mod __bindings {
    pub use crate::embed::calls::{Entry, Update, start};
    pub use crate::embed::converter::{Converted, Converter, Decode, Encode};
    pub use crate::embed::default_engine::DefaultEngine;
    pub use crate::embed::predicates::{define_nondet, define_semidet};
    pub use crate::embed::scratch::{from_term, to_term};
    pub use crate::embed::types::*;
    pub use crate::term::Cell;
}

/// What generated code calls. It is tied to the exact version of this crate.
#[doc(hidden)]
pub mod __generated {
    pub use crate::arith::inline::{float, int};
    pub use crate::compiled::{Held, Hole, Semidet, semidet};
    pub use crate::dialect::Dialect;
    pub use crate::load::main;
    pub use crate::machine::{Block, Machine, Next, Point};
    pub use crate::program::{EVERYTHING, Program, Support, builtin};
    pub use crate::term::{Atom, Cell, Functor};
}

/// What the translator calls. It is tied to the exact version of this crate.
#[doc(hidden)]
pub mod __translator {
    /// This crate's source.
    #[cfg(feature = "own-source")]
    pub mod own_source {
        include!(concat!(env!("OUT_DIR"), "/own_source.rs"));
    }

    pub use crate::arith::inline::{INLINE_FUNCTIONS, InlineFunction, Mixing};
    pub use crate::builtins::{Builtin, Effect, Mode, all_builtins, find_builtin, meta_arguments};
    pub use crate::dialect::HOST_LIST_NAME;
    pub use crate::load::*;
    pub use crate::machine::MAX_PREDICATE_ARITY;
    pub use crate::program::{Image, ImageWriter, PredicateEntry};
    pub use crate::term::{FlatTerm, MAX_SMALL, MIN_SMALL, Node};
}
