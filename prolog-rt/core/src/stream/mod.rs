//! Streams: the engine's table of them, and reading and writing through a machine.
//!
//! A stream is the term `'$stream'(N)`. Numbers are never reused, so a closed stream stays closed.
//! Every stream does its own buffering, because it must also peek, count lines and convert
//! encodings. Standard output is flushed before standard input is read and before standard error
//! is written, so that the three interleave as the program wrote them.

#![forbid(unsafe_code)]

mod access;
mod backing;
mod device;
mod encoding;
mod input;
mod output;
mod position;
mod sharing;
mod sink;
mod state;
mod table;

pub use access::{
    Direction, Unit, any_stream, error_from_system, find_stream, input_stream, io_error,
    output_stream, stream, stream_for, stream_term,
};
#[cfg(feature = "process")]
pub use backing::status_term;
pub use backing::{Backing, MemoryFile, MemoryFiles, PipedChild};
pub use device::Device;
pub use encoding::{Decoded, Encoding};
pub use input::{
    at_end_of_stream, peek_byte, peek_char, peek_text, read_byte, read_char, read_plain_text,
};
pub use output::{
    capture_output, close_stream, flush_stream, flush_streams, write_byte, write_text,
};
pub use position::Position;
pub use sink::{Sink, expect_sink, send_to_sink};
pub use state::{Buffering, EofAction, Newline, OpenMode, Stream, Unrepresentable};
pub use table::{StreamId, Streams};
