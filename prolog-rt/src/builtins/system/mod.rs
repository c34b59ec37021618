//! The predicates on files, processes and the clock.

mod calendar;
pub(super) mod file_names;
pub(super) mod files;
pub(super) mod process;
pub(super) mod time;
