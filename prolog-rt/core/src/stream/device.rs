//! Where a stream's bytes come from or go to.

use std::fs::File;
use std::io::{self, ErrorKind, IsTerminal, Read, Write};

/// The source or the sink behind a stream.
pub enum Device {
    Stdin,
    Stdout,
    Stderr,
    File(File),
    /// The stream's buffer is all there is.
    Memory,
    Reader(Box<dyn Read + Send>),
    Writer(Box<dyn Write + Send>),
}

impl Device {
    /// Reads some bytes. None are read only at the end.
    pub(super) fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        loop {
            let result = match self {
                Device::Stdin => io::stdin().read(bytes),
                Device::File(file) => file.read(bytes),
                Device::Reader(reader) => reader.read(bytes),
                _ => Ok(0),
            };
            match result {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Ok(count) => return Ok(count.min(bytes.len())),
                error => return error,
            }
        }
    }

    /// Writes and flushes all of `bytes`.
    pub(super) fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        let send = |sink: &mut dyn Write| sink.write_all(bytes).and_then(|()| sink.flush());
        match self {
            Device::Stdout => send(&mut io::stdout().lock()),
            Device::Stderr => send(&mut io::stderr().lock()),
            Device::File(file) => send(file),
            Device::Writer(writer) => send(writer),
            _ => Err(ErrorKind::Unsupported.into()),
        }
    }

    pub fn is_terminal(&self) -> bool {
        match self {
            Device::Stdin => io::stdin().is_terminal(),
            Device::Stdout => io::stdout().is_terminal(),
            Device::Stderr => io::stderr().is_terminal(),
            Device::File(file) => file.is_terminal(),
            _ => false,
        }
    }

    /// Whether the device has a fixed content that can be visited in any order.
    pub fn can_seek(&self) -> bool {
        match self {
            Device::File(file) => file.metadata().is_ok_and(|metadata| metadata.is_file()),
            Device::Memory => true,
            _ => false,
        }
    }

    /// The operating system's number for the device.
    pub fn descriptor(&self) -> Option<i32> {
        match self {
            Device::Stdin => Some(0),
            Device::Stdout => Some(1),
            Device::Stderr => Some(2),
            Device::File(file) => crate::os::files::descriptor(file),
            _ => None,
        }
    }
}
