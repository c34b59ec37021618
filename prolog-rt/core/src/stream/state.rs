//! One open stream and its settings.

use std::io::{self, ErrorKind, Seek, SeekFrom};

use super::{Backing, Device, Encoding, Position, StreamId};
use crate::os::outbox::Outbox;

/// The size of a stream's buffer, in bytes.
pub(super) const BUFFER_BYTES: usize = 1 << 14;

/// What a stream was opened for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OpenMode {
    Read,
    Write,
    Append,
    Update,
}

/// What reading past the end does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EofAction {
    Code,
    Error,
    Reset,
}

/// When output reaches the device.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Buffering {
    Full,
    Line,
    /// Each line within moments, by the timer of the stream's outbox.
    Timed,
    None,
}

/// How lines end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Newline {
    Posix,
    /// Carriage returns are dropped on input and added on output.
    Dos,
}

/// What is written for a character that the encoding lacks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unrepresentable {
    Error,
    /// `\x3B1\`
    Prolog,
    /// `\u03B1`
    Unicode,
    /// `&#945;`
    Xml,
}

/// An open stream.
pub struct Stream {
    /// Where output waits if the program has the process to itself. It is dropped before the device.
    pub(super) outbox: Option<Outbox>,
    pub device: Device,
    pub backing: Option<Backing>,
    pub mode: OpenMode,
    pub binary: bool,
    pub encoding: Encoding,
    pub newline: Newline,
    pub eof_action: EofAction,
    pub unrepresentable: Unrepresentable,
    /// Unless it is set, the first write chooses it by the kind of device.
    pub buffering: Option<Buffering>,
    pub repositionable: bool,
    pub has_byte_order_mark: bool,
    pub file_name: Option<Box<str>>,
    pub position: Position,
    /// The stream that was current when `see/1` or `tell/1` opened this one.
    pub displaced: Option<StreamId>,
    /// Whether the end has been read, and not merely reached.
    pub past_end: bool,
    /// Bytes read ahead, or bytes not yet written.
    pub(super) buffer: Vec<u8>,
    /// How much of the buffer has been read.
    pub(super) consumed: usize,
    /// The device reported its end, and nothing has read that yet. A terminal says it only once.
    pub(super) end_pending: bool,
    pub(super) warned_of_encoding: bool,
    /// The bytes that it counts for while it is open.
    pub(super) weight: usize,
}

impl Stream {
    /// A UTF-8 text stream.
    pub fn new(device: Device, mode: OpenMode) -> Stream {
        Stream {
            outbox: None,
            device,
            backing: None,
            mode,
            binary: false,
            encoding: Encoding::Utf8,
            newline: Newline::Posix,
            eof_action: EofAction::Code,
            unrepresentable: Unrepresentable::Error,
            buffering: None,
            repositionable: false,
            has_byte_order_mark: false,
            file_name: None,
            position: Position::START,
            displaced: None,
            past_end: false,
            buffer: Vec::new(),
            consumed: 0,
            end_pending: false,
            warned_of_encoding: false,
            weight: 0,
        }
    }

    /// A stream that reads `text`.
    pub fn reading(text: String) -> Stream {
        Stream::in_memory(text.into_bytes(), OpenMode::Read)
    }

    /// A stream that reads `bytes`, or adds to them.
    pub fn in_memory(bytes: Vec<u8>, mode: OpenMode) -> Stream {
        let mut stream = Stream::new(Device::Memory, mode);
        stream.buffer = bytes;
        stream.repositionable = mode == OpenMode::Read;
        stream
    }

    pub fn is_input(&self) -> bool {
        self.mode == OpenMode::Read
    }

    /// Moves to a byte offset and returns it. Lines and columns are left for the caller to set.
    pub fn seek(&mut self, target: SeekFrom) -> io::Result<u64> {
        self.flush()?;
        let (is_input, ahead) = (self.is_input(), self.unread().len() as i64);
        let offset = match &mut self.device {
            Device::File(file) => {
                let offset = file.seek(match target {
                    SeekFrom::Current(distance) => {
                        SeekFrom::Current(distance.saturating_sub(ahead))
                    }
                    _ => target,
                })?;
                self.buffer.clear();
                self.consumed = 0;
                offset
            }
            Device::Memory if is_input => {
                let mut cursor = io::Cursor::new(&self.buffer);
                cursor.set_position(self.consumed as u64);
                self.consumed = cursor.seek(target)?.min(self.buffer.len() as u64) as usize;
                self.consumed as u64
            }
            _ => return Err(ErrorKind::NotSeekable.into()),
        };
        (self.past_end, self.end_pending) = (false, false);
        self.position.bytes = offset;
        Ok(offset)
    }
}

impl Drop for Stream {
    fn drop(&mut self) {
        // Whoever can report a failure has flushed already.
        let _ = self.flush();
    }
}
