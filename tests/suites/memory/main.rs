//! What programs take of memory, and what they give back.
//!
//! The peak of a child is never reported below that of the process that started it. So these tests
//! have a process of their own, and nothing here may build a large value.

mod long_runs;
mod pages;
mod stacks;
