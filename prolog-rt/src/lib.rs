//! The runtime of Prolog programs translated to Rust by `prolog2rs`.
//!
//! A module that [`include_prolog!`] brings in has a typed function for each exported predicate,
//! and an engine type that dereferences to [`Engine`]. The items here are what those share.

#![cfg_attr(not(test), forbid(unsafe_code))]

mod catalogue;
pub mod convert;
mod embed;
mod host;
mod process;
mod promises;
#[cfg(test)]
#[expect(
    clippy::disallowed_methods,
    clippy::disallowed_types,
    reason = "they stand in for generated code"
)]
mod tests;

/// An integer of any size: the Rust type of `bigint`.
pub use dashu_int::IBig as BigInt;
pub use prolog_rt_core::dialect::Dialect;
pub use prolog_rt_core::limits::{CancelGuard, CancelHandle, CancelToken, ErrorKind, Limits};
#[cfg(feature = "derive")]
pub use prolog_rt_derive::{FromTerm, ToTerm};
pub use prolog_rt_syntax::Frame;

pub use embed::{Answer, Engine, Proof, Query, Reason, Rules, Sandbox, Solutions, Step};
#[cfg(feature = "threads")]
pub use embed::{SharedEngine, SharedRules};
pub use host::values::{FromTerm, ToTerm};
pub use host::{BoxError, Diagnostic, Error, Inputs, Outputs, Term};

/// What generated bindings call. It is tied to the exact version of this crate.
#[doc(hidden)]
pub mod __bindings {
    pub use crate::convert::{Conversion, Handle, Heap};
    pub use crate::embed::calls::{Entry, Update, start};
    #[cfg(feature = "threads")]
    pub use crate::embed::calls::{call_shared, open_shared};
    pub use crate::embed::default_engine::DefaultEngine;
    pub use crate::host::converter::{Converted, Converter, Decode, Encode};
    pub use crate::host::types::*;
    pub use crate::host::values::Own;
    pub use crate::promises::{define_nondet, define_semidet, from_term, to_term};
    pub use crate::promises::{from_heap, to_heap};
    pub use prolog_rt_core::machine::Promise;
    pub use prolog_rt_core::term::Cell;
}

/// What derived code calls. It is tied to the exact version of this crate.
#[doc(hidden)]
pub mod __derive {
    pub use crate::host::values::derived::*;
}

/// What generated code calls. It is tied to the exact version of this crate.
#[doc(hidden)]
#[expect(clippy::disallowed_types, reason = "generated code runs on the machine")]
pub mod __generated {
    pub use crate::catalogue::{EVERYTHING, builtin, semidet};
    pub use crate::process::main;
    pub use crate::promises::{atom, entries, functor};
    pub use prolog_rt_core::arith::inline::{float, int};
    pub use prolog_rt_core::bailout::LiveValue;
    pub use prolog_rt_core::dialect::Dialect;
    pub use prolog_rt_core::emulator::EMULATOR;
    pub use prolog_rt_core::instructions::{Candidate, Hole, Semidet, outlined};
    pub use prolog_rt_core::library::has_feature;
    pub use prolog_rt_core::machine::{Block, Emulator, Machine, Next, Point};
    pub use prolog_rt_core::os::allocator::ProcessAllocator;
    pub use prolog_rt_core::program::{Program, Support};
    pub use prolog_rt_core::term::{Atom, Cell, Functor};
}

/// What the translator calls. It is tied to the exact version of this crate.
#[doc(hidden)]
pub mod __translator {
    /// The source of the runtime.
    #[cfg(feature = "own-source")]
    pub mod own_source {
        pub use prolog_rt_core::own_source::Source;

        prolog_rt_core::own_source!("", "LICENSE-APACHE", "LICENSE-MIT");

        /// A lock file that covers it. Cargo writes one into a package, in place of the link.
        pub static LOCK_FILE: &str = include_str!("../Cargo.lock");

        /// Each of its crates.
        pub static CRATES: [&Source; 7] = [
            &SOURCE,
            &prolog_rt_builtins::SOURCE,
            &prolog_rt_core::own_source::SOURCE,
            &prolog_rt_derive::own_source!(),
            &prolog_rt_fd::SOURCE,
            &prolog_rt_load::SOURCE,
            &prolog_rt_syntax::SOURCE,
        ];
    }

    pub use crate::catalogue::{all_builtins, find_builtin};
    pub use crate::embed::take_process;
    pub use crate::process::{interpret, load_for_host, load_program};
    pub use prolog_rt_builtins::format::user_directives::FORMAT_DIRECTIVES;
    pub use prolog_rt_core::arith::Relation;
    pub use prolog_rt_core::arith::inline::{Domain, InlineFunction, Mixing, float, int};
    pub use prolog_rt_core::dialect::HOST_LIST_NAME;
    pub use prolog_rt_core::instructions::{ANY_KEY, Effects, Form, Instruction, TypeTest};
    pub use prolog_rt_core::interface::{Builtin, Effect, Mode, meta_arguments};
    pub use prolog_rt_core::library::Library;
    pub use prolog_rt_core::machine::MAX_PREDICATE_ARITY;
    pub use prolog_rt_core::program::{
        Assumption, Image, ImageWriter, LASTING_UPDATES, PredicateEntry, Premise, SiteClause,
        SiteEntry, text_hash,
    };
    pub use prolog_rt_core::system::{Aspect, Input, Inputs};
    pub use prolog_rt_core::term::{Class, FlatTerm, MAX_SMALL, MIN_SMALL, Node};
    pub use prolog_rt_load::{
        Calls, Declaration, Declared, Definition, Diagnostic, Features, Loaded, Place,
        PredicateName, Profile, SearchPath, Seen, Severity, SourceClause, SourceFile,
        StaticPredicate, TEST_GOAL, Timing, spelling_distance,
    };
}
