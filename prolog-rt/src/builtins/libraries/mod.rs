//! What the libraries that are behind cargo features have in Rust.

#[cfg(any(feature = "json", feature = "xml"))]
mod documents;
#[cfg(feature = "hashes")]
pub(crate) mod hashes;
#[cfg(feature = "json")]
pub(crate) mod json;
#[cfg(feature = "process")]
pub(crate) mod process;
#[cfg(feature = "pcre")]
pub(crate) mod regex;
#[cfg(feature = "xml")]
pub(crate) mod xml;
