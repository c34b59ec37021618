//! What the libraries that are behind cargo features have in Rust.

#[cfg(any(feature = "json", feature = "xml"))]
mod documents;
#[cfg(feature = "hashes")]
pub mod hashes;
#[cfg(feature = "json")]
pub mod json;
#[cfg(feature = "process")]
pub mod process;
#[cfg(feature = "pcre")]
pub mod regex;
#[cfg(feature = "xml")]
pub mod xml;
