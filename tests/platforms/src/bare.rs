//! The way in and out where there is no operating system: two functions of `run.mjs`.

use std::io::{self, Write};

use prolog_rt::{Engine, Error};

#[link(wasm_import_module = "runner")]
unsafe extern "C" {
    /// Copies as much of the arguments (0) or of the program (1) as fits, and gives its length.
    fn read(what: u32, start: *mut u8, room: usize) -> usize;
    fn write(start: *const u8, length: usize);
}

fn text(what: u32) -> String {
    // SAFETY: no more is written than there is room for.
    let fill = |bytes: &mut [u8]| unsafe { read(what, bytes.as_mut_ptr(), bytes.len()) };
    let mut bytes = vec![0; fill(&mut [])];
    fill(&mut bytes);
    String::from_utf8(bytes).expect("the runner gives UTF-8")
}

pub fn arguments() -> Vec<String> {
    text(0).split(' ').map(String::from).collect()
}

pub fn load(engine: &Engine, program: &str) -> Result<(), Error> {
    engine.consult(program, &text(1))
}

pub fn output() -> Output {
    Output
}

pub struct Output;

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        // SAFETY: it only reads these bytes.
        unsafe { write(bytes.as_ptr(), bytes.len()) };
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
