//! Writing to a stream.

use std::io;

use super::access::{self, io_error};
use super::backing::release;
use super::state::BUFFER_BYTES;
use super::{
    Buffering, Device, Encoding, Newline, OpenMode, Stream, StreamId, Streams, Unrepresentable,
};
use crate::machine::{Context, Fallible};
use crate::os::outbox::Outbox;

impl Stream {
    /// Hands buffered output to the device. It is dropped if that fails, so the error comes once.
    pub fn flush(&mut self) -> io::Result<()> {
        if self.outbox.is_some() {
            return self.post(false).and(self.outbox.as_ref().map_or(Ok(()), Outbox::send));
        }
        if self.is_input() || self.buffer.is_empty() || matches!(self.device, Device::Memory) {
            return Ok(());
        }
        let result = self.device.write(&self.buffer);
        self.empty_buffer();
        result
    }

    /// Moves buffered output to the outbox, if there is one.
    #[inline]
    fn post(&mut self, is_due_soon: bool) -> io::Result<()> {
        let Some(outbox) = &self.outbox else { return Ok(()) };
        let result = outbox.add(&self.buffer, is_due_soon);
        self.empty_buffer();
        result
    }

    #[inline]
    fn empty_buffer(&mut self) {
        self.buffer.clear();
        self.buffer.shrink_to(2 * BUFFER_BYTES);
    }

    /// Keeps the output of a stream where signals can reach it, if it goes to the system.
    pub(super) fn open_outbox(&mut self) {
        if !self.is_input() {
            self.outbox = self.device.descriptor().and_then(Outbox::open);
        }
    }

    /// The buffering in force.
    #[inline]
    pub fn effective_buffering(&mut self) -> Buffering {
        self.buffering.unwrap_or_else(|| self.choose_buffering())
    }

    #[cold]
    fn choose_buffering(&mut self) -> Buffering {
        let may_have_reader = match self.device {
            Device::Stdout => true,
            Device::File(_) => !self.device.can_seek(),
            _ => false,
        };
        let has_timer = self.outbox.as_ref().is_some_and(Outbox::has_timer);
        *self.buffering.insert(match may_have_reader {
            false => Buffering::Full,
            true if has_timer && !self.device.is_terminal() => Buffering::Timed,
            true => Buffering::Line,
        })
    }

    /// Starts the output with a byte order mark, if the encoding has one.
    pub fn write_byte_order_mark(&mut self) {
        let mark = self.encoding.byte_order_mark();
        self.buffer.extend_from_slice(mark);
        self.position.bytes += mark.len() as u64;
        self.has_byte_order_mark = !mark.is_empty();
    }

    #[inline]
    fn write_text(&mut self, text: &str) -> io::Result<()> {
        let line = self.position.line;
        if self.encoding == Encoding::Utf8 && self.newline == Newline::Posix {
            self.buffer.extend_from_slice(text.as_bytes());
            self.position.pass_text(text);
            self.position.bytes += text.len() as u64;
        } else {
            text.chars().try_for_each(|character| self.encode(character))?;
        }
        self.flush_if_due(line)
    }

    fn encode(&mut self, character: char) -> io::Result<()> {
        let start = self.buffer.len();
        if character == '\n' && self.newline == Newline::Dos {
            self.encoding.encode('\r', &mut self.buffer);
        }
        if self.encoding.encode(character, &mut self.buffer) {
            self.position.pass(character);
            self.position.bytes += (self.buffer.len() - start) as u64;
            return Ok(());
        }
        let code = u32::from(character);
        let escape = match self.unrepresentable {
            Unrepresentable::Error => {
                return Err(io::Error::other("Encoding cannot represent character"));
            }
            Unrepresentable::Prolog => format!("\\x{code:X}\\"),
            Unrepresentable::Unicode if code <= 0xFFFF => format!("\\u{code:04X}"),
            Unrepresentable::Unicode => format!("\\U{code:08X}"),
            Unrepresentable::Xml => format!("&#{code};"),
        };
        escape.chars().try_for_each(|character| self.encode(character))
    }

    fn write_byte(&mut self, byte: u8) -> io::Result<()> {
        let line = self.position.line;
        self.buffer.push(byte);
        self.position.pass(char::from(byte));
        self.position.bytes += 1;
        self.flush_if_due(line)
    }

    /// Ends a write that started on `line`.
    #[inline]
    fn flush_if_due(&mut self, line: u64) -> io::Result<()> {
        let is_due = match self.effective_buffering() {
            Buffering::Full => false,
            Buffering::Timed => return self.post(self.position.line != line),
            Buffering::Line => self.position.line != line,
            Buffering::None => true,
        };
        if is_due || self.buffer.len() >= BUFFER_BYTES { self.flush() } else { self.post(false) }
    }
}

pub fn write_text(m: &mut Context, id: StreamId, text: &str) -> Fallible<()> {
    write_with(m, id, |stream| stream.write_text(text))
}

pub fn write_byte(m: &mut Context, id: StreamId, byte: u8) -> Fallible<()> {
    write_with(m, id, |stream| stream.write_byte(byte))
}

#[inline(always)]
fn write_with(
    m: &mut Context,
    id: StreamId,
    write: impl FnOnce(&mut Stream) -> io::Result<()>,
) -> Fallible<()> {
    keep_standard_order(m, id)?;
    let stream = access::stream(m, id)?;
    match write(stream) {
        // Only a stream in memory keeps this much.
        Ok(()) if stream.buffer.len() > BUFFER_BYTES => {
            let held = stream.buffer.len();
            m.reserve_text(held)
        }
        Ok(()) => Ok(()),
        Err(error) => Err(io_error(m, "write", id, &error)),
    }
}

#[inline]
fn keep_standard_order(m: &mut Context, id: StreamId) -> Fallible<()> {
    if id == StreamId::USER_ERROR { flush_stream(m, StreamId::USER_OUTPUT) } else { Ok(()) }
}

pub fn flush_stream(m: &mut Context, id: StreamId) -> Fallible<()> {
    access::stream(m, id)?.flush().map_err(|error| io_error(m, "write", id, &error))
}

/// Flushes a stream and closes it even if that fails. A standard stream stays open.
pub fn close_stream(m: &mut Context, id: StreamId) -> Fallible<()> {
    let flushed = flush_stream(m, id);
    let closed = m.part_mut::<Streams>().remove(id);
    flushed.and(closed.map_or(Ok(()), |stream| release(m, stream)))
}

/// Flushes every stream, and raises the first failure.
pub fn flush_streams(m: &mut Context) -> Fallible<()> {
    m.part_mut::<Streams>().flush_all().map_err(|(id, error)| io_error(m, "write", id, &error))
}

/// Runs `write` with a new stream as the current output, and returns what that received.
pub fn capture_output<T>(
    m: &mut Context,
    write: impl FnOnce(&mut Context, StreamId) -> T,
) -> (T, String) {
    let streams = m.part_mut::<Streams>();
    let id = streams.add(Stream::new(Device::Memory, OpenMode::Write));
    let outer = std::mem::replace(&mut streams.current_output, id);
    let result = write(m, id);
    (result, m.part_mut::<Streams>().end_capture(id, outer))
}
