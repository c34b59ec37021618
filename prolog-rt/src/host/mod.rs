//! What passes between an engine and the Rust program that holds it: terms, values, errors, and
//! the host's own functions.
//!
//! Typed values go straight to and from the heap. One Rust type can stand for several Prolog ones,
//! as `String` does for atoms and code lists, so bindings name a marker from `types` for each.

#![forbid(unsafe_code)]

pub(crate) mod conversions;
pub(crate) mod converter;
mod error;
pub(crate) mod functions;
pub(crate) mod scratch;
mod term;
mod tuples;
pub(crate) mod types;

use crate::dialect::Dialect;
use crate::machine::{Context, Exception, Part, PartSlot};
pub use error::{BoxError, Error};

pub(crate) use error::{host_error, no_address_space};
pub(crate) use functions::define_function;
pub(crate) use scratch::read_whole;
pub use term::Term;
pub use tuples::{Inputs, Outputs};

/// The host's part of an engine. A program that runs as a process leaves it empty.
#[derive(Default)]
pub(crate) struct Host {
    pub functions: functions::Functions,
    /// The errors of the load that the host has asked for, while that is under way.
    pub load_errors: Option<Vec<Error>>,
    /// What makes one of them of an exception. Only a host names it, so a process does not link it.
    pub describe: Option<fn(&mut Context, Exception) -> Error>,
}

impl Part for Host {
    const SLOT: PartSlot = PartSlot::Shared(2);

    fn initial(_: Dialect) -> Host {
        Host::default()
    }
}
