//! The promise to users: what commit 1944ce5 released keeps working.
//!
//! **Add to this crate, and never change or remove what is in it.** That holds for its tests, its
//! programs and its fixtures. If one fails or no longer compiles, a user's code has broken too, and
//! the product is what must be mended. Only the manifest and `tests/promise/support.rs`, which
//! starts the command, may follow changes in the workspace.
//!
//! The tests pin signatures by type, and what the manual says that they do. They pin no wording of
//! a message, no layout of generated code, and no hidden item.

#![deny(unsafe_code)]

/// Every type, as a parameter and as a result.
pub mod types {
    prolog_rt::include_prolog!("types");
}

/// Every notation, mode, determinism and rule for names.
pub mod calls {
    prolog_rt::include_prolog!("calls");
}

/// Dynamic and foreign predicates, directives, and goals that pass limits.
pub mod world {
    prolog_rt::include_prolog!("world");
}

/// Two files without a module, in the ISO dialect, unmetered, and with further derives.
pub mod options {
    prolog_rt::include_prolog!("options");
}

/// A module that was written to a folder of the build script's choice.
pub mod placed {
    include!(concat!(env!("OUT_DIR"), "/chosen/placed/mod.rs"));
}
