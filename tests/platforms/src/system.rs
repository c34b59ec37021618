//! The way in and out where there is an operating system.

use std::io::{self, Stdout};

pub fn arguments() -> Vec<String> {
    std::env::args().skip(1).collect()
}

pub fn source(program: &str) -> io::Result<String> {
    std::fs::read_to_string(program)
}

pub fn output() -> Stdout {
    io::stdout()
}
