//! What all stages share. It uses none of them.

pub mod arithmetic;
pub mod format;
pub mod graph;
pub mod kind;
pub mod term;
