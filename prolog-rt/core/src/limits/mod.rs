//! What an engine may use, and keeping count of it.

#![forbid(unsafe_code)]

mod kind;
mod scope;
mod settings;
mod storage;
mod watch;

pub use kind::ErrorKind;
pub use scope::{CancelGuard, CancelToken, Scope};
pub use settings::{CancelHandle, Limits, with_fewer_inferences};
pub(crate) use storage::check_kept_atoms;
pub use storage::{check_storage, storage_limit};
pub(crate) use watch::Grace;
pub use watch::{Watch, check_access};
