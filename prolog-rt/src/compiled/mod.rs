//! The instructions that only compiled code uses.
//!
//! Those that are `unsafe` share one contract: the caller is code from the translator, which has
//! tested the tags that it relies on and polls often enough for the heap's slack.
#![expect(clippy::missing_safety_doc, reason = "one contract, stated above")]

mod build;
mod calls;
mod inspect;
mod suspend;

pub use build::Hole;
pub use calls::Semidet;
pub use suspend::Held;
pub(crate) use suspend::Suspension;
