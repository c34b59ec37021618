//! The predicates on files, processes and the clock.

mod calendar;
pub mod file_names;
pub mod files;
pub mod process;
pub mod time;
mod zones;
