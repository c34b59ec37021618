//! What an engine may use, and keeping count of it.

mod kind;
mod settings;
mod storage;
mod watch;

pub use kind::ErrorKind;
pub use settings::{CancelHandle, Limits};
pub(crate) use watch::Watch;
