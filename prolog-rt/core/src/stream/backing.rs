//! What must hear of it when a stream is closed: a memory file, or a child process.

use std::collections::BTreeMap;
use std::process::{Child, ExitStatus};
use std::sync::Arc;

use super::{Encoding, OpenMode, Stream, StreamId, Streams};
use crate::dialect::Dialect;
use crate::machine::{Context, ENTRY_BYTES, Fallible, Part, PartSlot};
use crate::os::processes::ending_signal;
use crate::term::Cell;

/// What is behind a stream besides its device.
pub enum Backing {
    /// The stream has the file's bytes, or what is to be added to them, until it is closed.
    MemoryFile { number: u64, frees: bool, inserts: bool },
    /// It is waited for when the last of its pipes is closed.
    Child(Arc<PipedChild>),
}

pub struct PipedChild {
    pub child: Child,
    /// The program to name in an error, if it must exit with status 0.
    pub checked_program: Option<String>,
}

pub struct MemoryFile {
    pub bytes: Vec<u8>,
    pub encoding: Encoding,
    pub is_writable: bool,
    pub stream: Option<StreamId>,
}

/// The memory files of an engine, by numbers that are never reused.
#[derive(Default)]
pub struct MemoryFiles {
    files: BTreeMap<u64, MemoryFile>,
    next_number: u64,
    bytes: usize,
}

impl Part for MemoryFiles {
    const SLOT: PartSlot = PartSlot::Shared(5);

    fn initial(_: Dialect) -> MemoryFiles {
        MemoryFiles::default()
    }

    fn stored_bytes(&self) -> usize {
        self.bytes
    }
}

impl MemoryFiles {
    pub fn add(&mut self, file: MemoryFile) -> u64 {
        self.next_number += 1;
        self.put(self.next_number, file);
        self.next_number
    }

    pub fn get(&self, number: u64) -> Option<&MemoryFile> {
        self.files.get(&number)
    }

    /// Takes a file out, to free it or to [`MemoryFiles::put`] it back changed.
    pub fn take(&mut self, number: u64) -> Option<MemoryFile> {
        self.files.remove(&number).inspect(|file| self.bytes -= ENTRY_BYTES + file.bytes.len())
    }

    pub fn put(&mut self, number: u64, file: MemoryFile) {
        self.bytes += ENTRY_BYTES + file.bytes.len();
        self.files.insert(number, file);
    }
}

/// Finishes closing a stream that has left the table.
pub(super) fn release(m: &mut Context, mut stream: Stream) -> Fallible<()> {
    match stream.backing.take() {
        None => Ok(()),
        Some(Backing::MemoryFile { number, frees, inserts }) => {
            let files = m.part_mut::<MemoryFiles>();
            if let Some(old) = files.take(number).filter(|_| !frees) {
                let mut bytes = std::mem::take(&mut stream.buffer);
                let is_update = stream.mode == OpenMode::Update && !inserts;
                let overwritten = if is_update { bytes.len().min(old.bytes.len()) } else { 0 };
                bytes.extend(&old.bytes[overwritten..]);
                files.put(
                    number,
                    MemoryFile { bytes, encoding: stream.encoding, stream: None, ..old },
                );
            }
            Ok(())
        }
        Some(Backing::Child(shared)) => {
            // The child may be waiting for this end of its pipe to close.
            drop(stream);
            m.part_mut::<Streams>().give_back();
            let Some(mut piped) = Arc::into_inner(shared) else { return Ok(()) };
            match (piped.child.wait(), piped.checked_program) {
                (Ok(status), Some(program)) if !status.success() => {
                    let parts = [m.atom(&program), status_term(m, status)];
                    let formal = m.new_named("process_error", &parts);
                    Err(m.error(formal))
                }
                _ => Ok(()),
            }
        }
    }
}

/// `exit(Code)` or `killed(Signal)`.
pub fn status_term(m: &mut Context, status: ExitStatus) -> Cell {
    let (name, number) = match ending_signal(status) {
        Some(signal) => ("killed", signal),
        None => ("exit", status.code().unwrap_or(-1)),
    };
    m.new_named(name, &[Cell::small(number.into())])
}
