//! Calling Prolog from Rust: the public API, and what generated bindings are built from.
//!
//! An [`Engine`] keeps a pool of machines, one for each open query, and lends its state to the
//! one that runs. So queries nest and interleave freely, and a plain call reuses the same machine.
//! Each call or answer is one `step`, under the host's [`Limits`](crate::Limits).

#![forbid(unsafe_code)]

pub(crate) mod calls;
pub(crate) mod default_engine;
mod engine;
pub(crate) mod predicates;
mod query;
mod solutions;
mod step;
mod testing;

pub use engine::{Engine, take_process};
pub use query::{Answer, Query};
pub use solutions::Solutions;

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
