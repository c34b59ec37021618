//! Tests of the inner crates that need the whole runtime.

mod interpreter;
mod loading;
mod streams;
mod workers;

use prolog_rt_core::dialect::Dialect;
use prolog_rt_core::machine::{DEFAULT_STACK_LIMIT, Machine, for_test_of};

use crate::catalogue::empty_program;

/// A machine with every built-in.
fn machine(dialect: Dialect) -> Box<Machine> {
    for_test_of(empty_program(dialect), DEFAULT_STACK_LIMIT)
}
