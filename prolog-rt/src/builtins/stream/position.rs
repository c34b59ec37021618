//! Asking for a stream's position, and changing it.

use std::io::{ErrorKind, SeekFrom};

use crate::interface::builtins;
use crate::machine::{Fallible, Machine, Outcome};
use crate::stream::{Position, StreamId};
use crate::term::Cell;

builtins! {
    /// Returns Stream to a position that stream_property/2 gave.
    iso semidet Stream "set_stream_position"(In, In) => set_stream_position;
    /// Moves Stream by Offset bytes from `bof`, `current` or `eof`, to the offset Reached.
    ext semidet Stream "seek"(In, In, In, Int) => seek;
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

impl Machine {
    /// `'$stream_position'(Chars, Line, Column, Bytes)`.
    pub(crate) fn position_term(&mut self, position: Position) -> Cell {
        let fields = [position.chars, position.line, position.column, position.bytes];
        let fields = fields.map(|field| self.new_int(field as i64));
        self.new_named(POSITION, &fields)
    }
}

fn position_of(m: &mut Machine, term: Cell) -> Option<Position> {
    let [chars, line, column, bytes] = term
        .args_of(m.intern(POSITION))?
        .map(|field| u64::try_from(field.deref().as_small()?).ok());
    Some(Position { chars: chars?, line: line?, column: column?, bytes: bytes? })
}

fn set_stream_position(m: &mut Machine, [stream, position]: [Cell; 2]) -> Outcome {
    if position.is_var() {
        return Err(m.instantiation_error());
    }
    let id = m.any_stream(stream)?;
    let target =
        position_of(m, position).ok_or_else(|| m.domain_error("stream_position", position))?;
    move_to(m, id, stream, SeekFrom::Start(target.bytes))?;
    m.stream(id)?.position = target;
    Ok(true)
}

fn seek(m: &mut Machine, [stream, offset, origin, reached]: [Cell; 4]) -> Outcome {
    let (id, distance) = (m.any_stream(stream)?, m.expect_clamped(offset)?);
    let origin_name = m.expect_atom(origin)?;
    let target = match (&*m.text(origin_name), distance) {
        ("bof", ..0) => return Err(m.domain_error("position", offset)),
        ("bof", _) => SeekFrom::Start(distance as u64),
        ("current", _) => SeekFrom::Current(distance),
        ("eof", _) => SeekFrom::End(distance),
        _ => return Err(m.domain_error("seek_method", origin)),
    };
    let start = m.stream(id)?.position;
    let bytes = move_to(m, id, stream, target)?;
    if bytes != start.bytes {
        m.stream(id)?.position = Position { chars: bytes, bytes, ..Position::START };
    }
    let bytes = m.new_int(bytes as i64);
    Ok(m.unify(reached, bytes))
}

fn move_to(m: &mut Machine, id: StreamId, culprit: Cell, target: SeekFrom) -> Fallible<u64> {
    if !m.stream(id)?.repositionable {
        return Err(m.permission_error("reposition", "stream", culprit));
    }
    m.stream(id)?.seek(target).map_err(|error| match (error.kind(), target) {
        (ErrorKind::InvalidInput, SeekFrom::Current(distance) | SeekFrom::End(distance)) => {
            let distance = m.new_int(distance);
            m.domain_error("position", distance)
        }
        _ => m.io_error("reposition", id, &error),
    })
}

fn count(m: &mut Machine, [stream, count]: [Cell; 2], field: fn(Position) -> u64) -> Outcome {
    let id = m.any_stream(stream)?;
    let value = field(m.stream(id)?.position);
    let value = m.new_int(value as i64);
    Ok(m.unify(count, value))
}
