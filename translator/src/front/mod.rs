//! The first stages: from a loaded program to flat clauses, with every message about the source.
//!
//! They run in the order `signatures`, `profile`, `normalise`, `checks` and `features`.

pub mod checks;
pub mod features;
pub mod normalise;
pub mod profile;
pub mod signatures;
