//! The predicates on files, processes and the clock.

mod calendar;
pub(crate) mod file_names;
pub(crate) mod files;
pub(crate) mod process;
pub(crate) mod time;
mod zones;
