//! Asking for a stream's position, and changing it.

use std::io::{ErrorKind, SeekFrom};

use prolog_rt_core::interface::builtins;
use prolog_rt_core::machine::{Context, Fallible, Outcome};
use prolog_rt_core::stream::{self, Device, Position, StreamId, any_stream, output_stream};
use prolog_rt_core::term::Cell;

builtins! {
    /// Returns Stream to a position that stream_property/2 gave.
    iso semidet Stream "set_stream_position"(In, In) => set_stream_position;
    /// Moves Stream by Offset bytes from `bof`, `current` or `eof`, to the offset Reached.
    ext semidet Stream "seek"(In, In, In, Int) => seek;
    /// Makes the file that Stream writes end where it is.
    ext semidet Stream "set_end_of_stream"(In) => set_end_of_stream;
    /// Line is the line that Stream is on, counting from 1.
    ext semidet Stream "line_count"(In, Int) => |m, arguments| count(m, arguments, |at| at.line);
    /// Column is the column that Stream is at, counting from 0.
    ext semidet Stream "line_position"(In, Int) => |m, arguments| count(m, arguments, |at| at.column);
    /// Count is the number of characters that Stream has passed.
    ext semidet Stream "character_count"(In, Int) => |m, arguments| count(m, arguments, |at| at.chars);
    /// Count is the number of bytes that Stream has passed.
    ext semidet Stream "byte_count"(In, Int) => |m, arguments| count(m, arguments, |at| at.bytes);
}

const POSITION: &str = "$stream_position";

/// `'$stream_position'(Chars, Line, Column, Bytes)`.
pub(crate) fn position_term(m: &mut Context, position: Position) -> Cell {
    let fields = [position.chars, position.line, position.column, position.bytes];
    let fields = fields.map(|field| m.new_int(field as i64));
    m.new_named(POSITION, &fields)
}

fn position_of(m: &mut Context, term: Cell) -> Option<Position> {
    let [chars, line, column, bytes] = term
        .args_of(m.intern(POSITION))?
        .map(|field| u64::try_from(field.deref().as_small()?).ok());
    Some(Position { chars: chars?, line: line?, column: column?, bytes: bytes? })
}

fn set_stream_position(m: &mut Context, [stream, position]: [Cell; 2]) -> Outcome {
    if position.is_var() {
        return Err(m.instantiation_error());
    }
    let id = any_stream(m, stream)?;
    let target =
        position_of(m, position).ok_or_else(|| m.domain_error("stream_position", position))?;
    move_to(m, id, stream, SeekFrom::Start(target.bytes))?;
    stream::stream(m, id)?.position = target;
    Ok(true)
}

fn seek(m: &mut Context, [stream, offset, origin, reached]: [Cell; 4]) -> Outcome {
    let (id, distance) = (any_stream(m, stream)?, m.expect_clamped(offset)?);
    let origin_name = m.expect_atom(origin)?;
    let target = match (&*m.text(origin_name), distance) {
        ("bof", ..0) => return Err(m.domain_error("position", offset)),
        ("bof", _) => SeekFrom::Start(distance as u64),
        ("current", _) => SeekFrom::Current(distance),
        ("eof", _) => SeekFrom::End(distance),
        _ => return Err(m.domain_error("seek_method", origin)),
    };
    let start = stream::stream(m, id)?.position;
    let bytes = move_to(m, id, stream, target)?;
    if bytes != start.bytes {
        stream::stream(m, id)?.position = Position { chars: bytes, bytes, ..Position::START };
    }
    let bytes = m.new_int(bytes as i64);
    Ok(m.unify(reached, bytes))
}

fn set_end_of_stream(m: &mut Context, [stream]: [Cell; 1]) -> Outcome {
    let id = output_stream(m, Some(stream))?;
    let length = move_to(m, id, stream, SeekFrom::Current(0))?;
    let Device::File(file) = &stream::stream(m, id)?.device else {
        return Err(m.permission_error("set_end_of_stream", "stream", stream));
    };
    file.set_len(length).map(|()| true).map_err(|error| stream::io_error(m, "write", id, &error))
}

fn move_to(m: &mut Context, id: StreamId, culprit: Cell, target: SeekFrom) -> Fallible<u64> {
    if !stream::stream(m, id)?.repositionable {
        return Err(m.permission_error("reposition", "stream", culprit));
    }
    stream::stream(m, id)?.seek(target).map_err(|error| match (error.kind(), target) {
        (ErrorKind::InvalidInput, SeekFrom::Current(distance) | SeekFrom::End(distance)) => {
            let distance = m.new_int(distance);
            m.domain_error("position", distance)
        }
        _ => stream::io_error(m, "reposition", id, &error),
    })
}

fn count(m: &mut Context, [stream, count]: [Cell; 2], field: fn(Position) -> u64) -> Outcome {
    let id = any_stream(m, stream)?;
    let value = field(stream::stream(m, id)?.position);
    let value = m.new_int(value as i64);
    Ok(m.unify(count, value))
}
