//! Calling Prolog from Rust: the public API, and what generated bindings are built from.
//!
//! An [`Engine`] keeps a pool of machines, one for each open query, and lends its state to the
//! one that runs. So queries nest and interleave freely, and a plain call reuses the same machine.
//! Each call or answer is one `step`, under the host's [`Limits`](crate::Limits).

pub(crate) mod calls;
pub(crate) mod default_engine;
mod engine;
pub(crate) mod predicates;
mod proof;
mod query;
mod reload;
mod rules;
#[cfg(feature = "threads")]
mod shared;
mod solutions;
mod step;
mod testing;
mod transaction;

pub use engine::{Engine, take_process};
pub use proof::{Proof, Reason, Step};
pub use query::{Answer, Query};
pub use rules::{Rules, Sandbox};
#[cfg(feature = "threads")]
pub use shared::{SharedEngine, SharedRules};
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

/// Keeps the items of generated code that need the feature `threads`.
#[cfg(feature = "threads")]
#[doc(hidden)]
#[macro_export]
macro_rules! __with_threads {
    ($($item:item)*) => { $($item)* };
}

/// Leaves out the items of generated code that need the feature `threads`.
#[cfg(not(feature = "threads"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __with_threads {
    ($($token:tt)*) => {};
}
