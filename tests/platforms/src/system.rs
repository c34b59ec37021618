//! The way in and out where there is an operating system.

use std::io::{self, Stdout};

use prolog_rt::{Engine, Error};

pub fn arguments() -> Vec<String> {
    std::env::args().skip(1).collect()
}

pub fn load(engine: &Engine, program: &str) -> Result<(), Error> {
    engine.query("consult(File)").bind("File", program).first().map(drop)
}

pub fn output() -> Stdout {
    io::stdout()
}
