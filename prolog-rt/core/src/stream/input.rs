//! Reading from a stream.

use std::io;

use super::access::{self, io_error, stream_term};
use super::encoding::Decoded;
use super::output::{flush_stream, write_text};
use super::state::BUFFER_BYTES;
use super::{Device, Encoding, EofAction, Newline, Stream, StreamId};
use crate::dialect::Dialect;
use crate::machine::{Action, Context, Event, Fallible};

impl Stream {
    /// The bytes that have been read ahead.
    #[inline]
    pub(super) fn unread(&self) -> &[u8] {
        &self.buffer[self.consumed..]
    }

    pub fn has_read_ahead(&self) -> bool {
        !self.unread().is_empty()
    }

    /// Whether nothing can follow what has been read ahead.
    pub fn has_met_end(&self) -> bool {
        self.end_pending || self.past_end || matches!(self.device, Device::Memory)
    }

    /// Reads further ahead, and says whether there was more.
    fn fill(&mut self) -> io::Result<bool> {
        if self.end_pending || matches!(self.device, Device::Memory) {
            return Ok(false);
        }
        self.buffer.drain(..self.consumed);
        self.consumed = 0;
        let kept = self.buffer.len();
        self.buffer.resize(kept + BUFFER_BYTES, 0);
        let result = self.device.read(&mut self.buffer[kept..]);
        self.buffer.truncate(kept + result.as_ref().map_or(0, |count| *count));
        self.end_pending = result? == 0;
        Ok(!self.end_pending)
    }

    #[inline]
    fn consume(&mut self, bytes: usize) {
        self.consumed += bytes;
        self.position.bytes += bytes as u64;
    }

    fn pass_end(&mut self) {
        (self.past_end, self.end_pending) = (true, false);
    }

    /// The next character, if it is buffered and needs no conversion.
    #[inline]
    fn plain_char(&self) -> Option<char> {
        let byte = *self.buffer.get(self.consumed)?;
        (is_plain(byte) && self.encoding == Encoding::Utf8).then_some(char::from(byte))
    }

    /// Skips a byte order mark and takes on the encoding that it announces.
    pub fn detect_encoding(&mut self) -> io::Result<()> {
        while matches!(self.unread(), [] | [0xEF | 0xFE | 0xFF] | [0xEF, 0xBB]) && self.fill()? {}
        for encoding in [Encoding::Utf8, Encoding::Utf16Big, Encoding::Utf16Little] {
            if self.unread().starts_with(encoding.byte_order_mark()) {
                self.consume(encoding.byte_order_mark().len());
                (self.encoding, self.has_byte_order_mark) = (encoding, true);
                break;
            }
        }
        Ok(())
    }

    /// Whether the end is known to come next, without waiting for a terminal or a pipe.
    pub fn is_known_at_end(&mut self) -> bool {
        self.unread().is_empty()
            && (self.end_pending || self.device.can_seek() && matches!(self.fill(), Ok(false)))
    }
}

/// Takes the next character. There is none at the end.
#[inline(always)]
pub fn read_char(m: &mut Context, id: StreamId) -> Fallible<Option<char>> {
    let stream = access::stream(m, id)?;
    if let Some(character) = stream.plain_char() {
        stream.consume(1);
        stream.position.pass(character);
        return Ok(Some(character));
    }
    read_encoded_char(m, id)
}

/// Moves to `text` the buffered characters that need no conversion, as far as a `stop`.
pub fn read_plain_text(m: &mut Context, id: StreamId, stop: u8, text: &mut String) -> Fallible<()> {
    let stream = access::stream(m, id)?;
    if stream.encoding == Encoding::Utf8 {
        // A stream in memory has all its text in the buffer.
        let ahead = &stream.unread()[..stream.unread().len().min(BUFFER_BYTES)];
        let length = ahead.iter().take_while(|&&byte| is_plain(byte) && byte != stop).count();
        let start = text.len();
        text.push_str(str::from_utf8(&ahead[..length]).expect("ASCII is UTF-8"));
        stream.consume(length);
        stream.position.pass_text(&text[start..]);
    }
    Ok(())
}

#[inline(always)]
fn is_plain(byte: u8) -> bool {
    matches!(byte, 1..0x80) && byte != b'\r'
}

fn read_encoded_char(m: &mut Context, id: StreamId) -> Fallible<Option<char>> {
    let Some((character, length)) = decode_at(m, id, 0)? else {
        access::stream(m, id)?.pass_end();
        return Ok(None);
    };
    let stream = access::stream(m, id)?;
    stream.consume(length);
    stream.position.pass(character.unwrap_or(char::REPLACEMENT_CHARACTER));
    checked_char(m, id, character).map(Some)
}

/// The next character, which stays in the stream.
#[inline]
pub fn peek_char(m: &mut Context, id: StreamId) -> Fallible<Option<char>> {
    if let Some(character) = access::stream(m, id)?.plain_char() {
        return Ok(Some(character));
    }
    decode_at(m, id, 0)?.map(|(character, _)| checked_char(m, id, character)).transpose()
}

/// Up to `count` characters, which stay in the stream.
pub fn peek_text(m: &mut Context, id: StreamId, count: usize) -> Fallible<String> {
    let (mut text, mut offset) = (String::new(), 0);
    for _ in 0..count {
        let Some((character, length)) = decode_at(m, id, offset)? else { break };
        text.push(checked_char(m, id, character)?);
        m.reserve_text(text.len())?;
        offset += length;
    }
    Ok(text)
}

/// Takes the next byte. There is none at the end.
pub fn read_byte(m: &mut Context, id: StreamId) -> Fallible<Option<u8>> {
    let byte = peek_byte(m, id)?;
    let stream = access::stream(m, id)?;
    match byte {
        Some(byte) => {
            stream.consume(1);
            stream.position.pass(char::from(byte));
        }
        None => stream.pass_end(),
    }
    Ok(byte)
}

/// The next byte, which stays in the stream.
pub fn peek_byte(m: &mut Context, id: StreamId) -> Fallible<Option<u8>> {
    if access::stream(m, id)?.unread().is_empty() {
        read_ahead(m, id)?;
    }
    Ok(access::stream(m, id)?.unread().first().copied())
}

/// Whether nothing is left to read. It may wait for input.
pub fn at_end_of_stream(m: &mut Context, id: StreamId) -> Fallible<bool> {
    let stream = access::stream(m, id)?;
    if stream.past_end && stream.eof_action != EofAction::Reset {
        return Ok(true);
    }
    Ok(peek_byte(m, id)?.is_none())
}

/// The character that starts `offset` bytes ahead, unless it is malformed, and its length.
fn decode_at(
    m: &mut Context,
    id: StreamId,
    offset: usize,
) -> Fallible<Option<(Option<char>, usize)>> {
    let mut skipped = 0;
    loop {
        let stream = access::stream(m, id)?;
        let bytes = &stream.unread()[offset + skipped..];
        let left = bytes.len();
        match stream.encoding.decode(bytes) {
            Decoded::Char('\r', length) if stream.newline == Newline::Dos => skipped += length,
            Decoded::Char(found, length) => return Ok(Some((Some(found), skipped + length))),
            Decoded::Invalid(length) => return Ok(Some((None, skipped + length))),
            // Carriage returns that are dropped stay in the buffer until something follows.
            Decoded::Incomplete if read_ahead(m, id)? => m.reserve_text(skipped)?,
            Decoded::Incomplete => return Ok((left > 0).then_some((None, skipped + left))),
        }
    }
}

/// Malformed input is an error in ISO. SWI-Prolog warns and goes on.
fn checked_char(m: &mut Context, id: StreamId, character: Option<char>) -> Fallible<char> {
    match (character, m.dialect()) {
        (None | Some('\0'), Dialect::Iso) => Err(m.representation_error("character")),
        (Some(character), _) => Ok(character),
        (None, _) => {
            let stream = access::stream(m, id)?;
            if !std::mem::replace(&mut stream.warned_of_encoding, true) {
                let warning = format!(
                    "Warning: {}:{}: the input is not valid {}\n",
                    stream.file_name.as_deref().unwrap_or("stream"),
                    stream.position.line,
                    stream.encoding.name(),
                );
                write_text(m, StreamId::USER_ERROR, &warning)?;
            }
            Ok(char::REPLACEMENT_CHARACTER)
        }
    }
}

/// Buffers more input, and says whether there was any.
fn read_ahead(m: &mut Context, id: StreamId) -> Fallible<bool> {
    let stream = access::stream(m, id)?;
    if stream.past_end {
        match stream.eof_action {
            EofAction::Code => return Ok(false),
            EofAction::Reset => stream.past_end = false,
            EofAction::Error => {
                let culprit = stream_term(m, id);
                return Err(m.permission_error("input", "past_end_of_stream", culprit));
            }
        }
    }
    if id == StreamId::USER_INPUT {
        m.announce(Event::Acts(Action::Reads))?;
        flush_stream(m, StreamId::USER_OUTPUT)?;
    }
    access::stream(m, id)?.fill().map_err(|error| io_error(m, "read", id, &error))
}
