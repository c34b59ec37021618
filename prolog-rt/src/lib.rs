//! The runtime of Prolog programs translated to Rust by `prolog2rs`.
//!
//! A module that [`include_prolog!`] brings in has a typed function for each exported predicate,
//! and an engine type that dereferences to [`Engine`]. The items here are what those share.

#![deny(unsafe_code)]

/// The modules that memory safety rests on. What only they may use is `pub(in crate::core)`.
#[path = "."]
#[expect(clippy::disallowed_methods, reason = "they keep no cell that way")]
mod core {
    #[expect(unsafe_code, reason = "it turns Rust frames into frames and choice points")]
    pub(crate) mod bailout;
    #[expect(unsafe_code, reason = "its readers follow pointers without a lock")]
    pub(crate) mod concurrent;
    #[expect(unsafe_code, reason = "it shares clauses by address")]
    pub(crate) mod database;
    #[expect(unsafe_code, reason = "it runs bytecode on frames and choice points")]
    pub(crate) mod emulator;
    #[expect(unsafe_code, reason = "it moves terms")]
    pub(crate) mod gc;
    pub(crate) mod globals;
    #[expect(unsafe_code, reason = "generated code runs them on its own frames")]
    pub(crate) mod instructions;
    #[expect(unsafe_code, reason = "it runs blocks on frames and choice points")]
    pub(crate) mod interpreter;
    #[expect(unsafe_code, reason = "it owns the heap, the trail and the stack")]
    pub(crate) mod machine;
    #[expect(unsafe_code, reason = "it calls the operating system")]
    pub(crate) mod os;
    #[expect(unsafe_code, reason = "it states what generated code promises")]
    pub(crate) mod promises;
    #[expect(unsafe_code, reason = "it builds and matches terms word by word")]
    pub(crate) mod template;
    #[expect(unsafe_code, reason = "a cell holds an address")]
    pub(crate) mod term;
}

mod arith;
mod attributes;
mod builtins;
mod catalogue;
mod dialect;
mod embed;
mod fd;
mod flags;
mod host;
mod interface;
mod library;
mod limits;
mod load;
mod order;
mod process;
mod program;
mod stream;
mod syntax;
mod system;
mod tables;
mod text;

use self::core::{
    bailout, concurrent, database, emulator, gc, globals, instructions, interpreter, machine, os,
    promises, template, term,
};

/// An integer of any size: the Rust type of `bigint`.
pub use dashu_int::IBig as BigInt;
pub use dialect::Dialect;
pub use embed::{Answer, Engine, Query, Solutions};
pub use host::{BoxError, Error, Inputs, Outputs, Term};
pub use limits::{CancelHandle, ErrorKind, Limits};

/// What generated bindings call. It is tied to the exact version of this crate.
#[doc(hidden)]
pub mod __bindings {
    pub use crate::embed::calls::{Entry, Update, start};
    pub use crate::embed::default_engine::DefaultEngine;
    pub use crate::host::converter::{Converted, Converter, Decode, Encode};
    pub use crate::host::types::*;
    pub use crate::promises::{define_nondet, define_semidet, from_term, to_term};
    pub use crate::term::Cell;
}

/// What generated code calls. It is tied to the exact version of this crate.
#[doc(hidden)]
pub mod __generated {
    pub use crate::arith::inline::{float, int};
    pub use crate::bailout::LiveValue;
    pub use crate::catalogue::{EVERYTHING, builtin, semidet};
    pub use crate::dialect::Dialect;
    pub use crate::emulator::EMULATOR;
    pub use crate::instructions::{Candidate, Hole, Semidet, outlined};
    pub use crate::library::has_feature;
    pub use crate::machine::{Block, Emulator, Machine, Next, Point};
    pub use crate::os::allocator::ProcessAllocator;
    pub use crate::process::main;
    pub use crate::program::{Program, Support};
    pub use crate::promises::{atom, entries, functor};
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

    pub use crate::arith::Relation;
    pub use crate::arith::inline::{Domain, InlineFunction, Mixing, float, int};
    pub use crate::builtins::format::user_directives::FORMAT_DIRECTIVES;
    pub use crate::catalogue::{all_builtins, find_builtin};
    pub use crate::dialect::HOST_LIST_NAME;
    pub use crate::embed::take_process;
    pub use crate::instructions::{ANY_KEY, Effects, Form, Instruction, TypeTest};
    pub use crate::interface::{Builtin, Effect, Mode, meta_arguments};
    pub use crate::library::Library;
    pub use crate::load::*;
    pub use crate::machine::MAX_PREDICATE_ARITY;
    pub use crate::process::{interpret, load_for_host, load_program};
    pub use crate::program::{
        Assumption, Image, ImageWriter, LASTING_UPDATES, PredicateEntry, Premise, text_hash,
    };
    pub use crate::system::{Aspect, Input, Inputs};
    pub use crate::term::{Class, FlatTerm, MAX_SMALL, MIN_SMALL, Node};
}
