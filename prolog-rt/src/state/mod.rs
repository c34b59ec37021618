//! The state of all the layers together.
//!
//! Each layer keeps its part in a field of the engine or of the machine, and gets at it through the
//! machine. So this is the one module that stands outside the order of the layers: it names them
//! all, and does only what concerns every part at once.

#![forbid(unsafe_code)]

mod engine;
mod machine;

pub(crate) use crate::fd::Agenda;
pub(crate) use crate::globals::Globals;
pub(crate) use engine::{EngineLoan, EngineState};
pub use machine::Machine;
