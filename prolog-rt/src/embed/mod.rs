//! Calling Prolog from Rust: the public API, and what generated bindings are built from.
//!
//! An [`Engine`] keeps a `pool` of machines, one for each open query, and lends its state to the
//! one that runs. So queries nest and interleave freely, and a plain call reuses the same machine.
//! Each call or answer is one `step`, under the `watch` that enforces the host's [`Limits`].
//!
//! Typed values go straight to and from the heap. One Rust type can stand for several Prolog ones,
//! as `String` does for atoms and code lists, so bindings name a marker from `types` for each.

pub(crate) mod calls;
mod conversions;
pub(crate) mod converter;
pub(crate) mod default_engine;
mod engine;
mod error;
mod limits;
mod pool;
pub(crate) mod predicates;
mod query;
pub(crate) mod scratch;
mod solutions;
mod step;
mod term;
mod tuples;
pub(crate) mod types;
mod watch;

pub use engine::Engine;
pub use error::{BoxError, Error, ErrorKind};
pub use limits::{CancelHandle, Limits};
pub use query::{Answer, Query};
pub use solutions::Solutions;
pub use term::Term;
pub use tuples::{Inputs, Outputs};
pub(crate) use watch::Watch;

/// The host's part of an engine. A program that runs as a process leaves it empty.
#[derive(Default)]
pub(crate) struct Host {
    pub watch: Watch,
    functions: predicates::Functions,
    /// The errors of the load that the host has asked for, while that is under way.
    pub load_errors: Option<Vec<Error>>,
}

/// Includes the module that `prolog2rs::compile` has generated in the build script.
///
/// The name is that of the first source file without its extension, unless the builder set another.
///
/// ```ignore
/// mod routes {
///     prolog_rt::include_prolog!("routes");
/// }
/// ```
#[macro_export]
macro_rules! include_prolog {
    ($name:literal) => {
        ::core::include!(::core::concat!(
            ::core::env!(
                "OUT_DIR",
                "`include_prolog!` needs a build.rs that calls `prolog2rs::compile`"
            ),
            "/",
            $name,
            "/mod.rs"
        ));
    };
}
