//! Input and output of single characters, codes and bytes.

use prolog_rt_core::arith;
use prolog_rt_core::dialect::Dialect;
use prolog_rt_core::interface::TextForm::{self, Chars, Codes};
use prolog_rt_core::interface::builtins;
use prolog_rt_core::machine::{Context, Fallible, Outcome};
use prolog_rt_core::stream::{
    self, Direction, StreamId, Unit, input_stream, output_stream, stream_for,
};
use prolog_rt_core::term::{Cell, clamped_count, known};

builtins! {
    /// Reads a character, or `end_of_file`.
    iso semidet Stream "get_char"(Ground) => |m, a| get(m, on_current(a), Chars, stream::read_char);
    /// Reads a character from Stream.
    iso semidet Stream "get_char"(In, Ground) => |m, a| get(m, on_given(a), Chars, stream::read_char);
    /// Looks at the next character without reading it.
    iso semidet Stream "peek_char"(Ground) => |m, a| get(m, on_current(a), Chars, stream::peek_char);
    /// Looks at the next character of Stream.
    iso semidet Stream "peek_char"(In, Ground) => |m, a| get(m, on_given(a), Chars, stream::peek_char);
    /// Reads a character code, or -1 at the end.
    iso semidet Stream "get_code"(Int) => |m, a| get(m, on_current(a), Codes, stream::read_char);
    /// Reads a character code from Stream.
    iso semidet Stream "get_code"(In, Int) => |m, a| get(m, on_given(a), Codes, stream::read_char);
    /// Looks at the next character code without reading it.
    iso semidet Stream "peek_code"(Int) => |m, a| get(m, on_current(a), Codes, stream::peek_char);
    /// Looks at the next character code of Stream.
    iso semidet Stream "peek_code"(In, Int) => |m, a| get(m, on_given(a), Codes, stream::peek_char);
    /// Reads a byte, or -1 at the end.
    iso semidet Stream "get_byte"(Int) => |m, a| get_byte(m, on_current(a), stream::read_byte);
    /// Reads a byte from Stream.
    iso semidet Stream "get_byte"(In, Int) => |m, a| get_byte(m, on_given(a), stream::read_byte);
    /// Looks at the next byte without reading it.
    iso semidet Stream "peek_byte"(Int) => |m, a| get_byte(m, on_current(a), stream::peek_byte);
    /// Looks at the next byte of Stream.
    iso semidet Stream "peek_byte"(In, Int) => |m, a| get_byte(m, on_given(a), stream::peek_byte);
    /// An older name of get_code/1.
    ext semidet Stream "get0"(Int) => |m, a| get(m, on_current(a), Codes, stream::read_char);
    /// An older name of get_code/2.
    ext semidet Stream "get0"(In, Int) => |m, a| get(m, on_given(a), Codes, stream::read_char);
    /// Reads the code of the next character that is not blank.
    ext semidet Stream "get"(Int) => |m, a| get(m, on_current(a), Codes, read_visible);
    /// Reads the code of the next character of Stream that is not blank.
    ext semidet Stream "get"(In, Int) => |m, a| get(m, on_given(a), Codes, read_visible);
    /// Reads up to and including Char.
    ext semidet Stream "skip"(In) => |m, a| skip(m, on_current(a));
    /// Reads Stream up to and including Char.
    ext semidet Stream "skip"(In, In) => |m, a| skip(m, on_given(a));
    /// Writes a character.
    iso semidet Stream "put_char"(In) => |m, a| put(m, on_current(a), Context::expect_char);
    /// Writes a character to Stream.
    iso semidet Stream "put_char"(In, In) => |m, a| put(m, on_given(a), Context::expect_char);
    /// Writes the character with a code.
    iso semidet Stream "put_code"(In) => |m, a| put(m, on_current(a), Context::expect_code);
    /// Writes the character with a code to Stream.
    iso semidet Stream "put_code"(In, In) => |m, a| put(m, on_given(a), Context::expect_code);
    /// Writes a character or a code.
    ext semidet Stream "put"(In) => |m, a| put(m, on_current(a), Context::expect_any_char);
    /// Writes a character or a code to Stream.
    ext semidet Stream "put"(In, In) => |m, a| put(m, on_given(a), Context::expect_any_char);
    /// Writes a byte.
    iso semidet Stream "put_byte"(In) => |m, a| put_byte(m, on_current(a));
    /// Writes a byte to Stream.
    iso semidet Stream "put_byte"(In, In) => |m, a| put_byte(m, on_given(a));
    /// Ends the line.
    iso semidet Stream "nl"() => |m, []: [Cell; 0]| nl(m, None);
    /// Ends the line on Stream.
    iso semidet Stream "nl"(In) => |m, [stream]: [Cell; 1]| nl(m, Some(stream));
    /// Writes as many spaces as an expression says.
    ext semidet Stream "tab"(In) => |m, a| tab(m, on_current(a));
    /// Writes as many spaces as an expression says to Stream.
    ext semidet Stream "tab"(In, In) => |m, a| tab(m, on_given(a));
}

/// How many characters that are passed over count as one inference.
const CHARACTERS_PER_INFERENCE: usize = 1 << 10;

/// The stream, unless it is the current one, and the other argument.
type Arguments = (Option<Cell>, Cell);

fn on_current([item]: [Cell; 1]) -> Arguments {
    (None, item)
}

fn on_given([stream, item]: [Cell; 2]) -> Arguments {
    (Some(stream), item)
}

/// Takes the next item of a stream, or looks at it.
type Fetch<T> = fn(&mut Context, StreamId) -> Fallible<Option<T>>;

fn get(m: &mut Context, (stream, item): Arguments, form: TextForm, fetch: Fetch<char>) -> Outcome {
    let id = input_stream(m, stream)?;
    if !item.is_var() && item != m.new_char(None, form) {
        check_wanted(m, item, form)?;
    }
    let character = fetch(m, id)?;
    let character = m.new_char(character, form);
    Ok(m.unify_constant(item, character))
}

/// Checks an argument that is to be compared with a character from a stream.
fn check_wanted(m: &mut Context, item: Cell, form: TextForm) -> Fallible<()> {
    match (m.dialect(), form) {
        (Dialect::Iso, Chars) if m.char_of_atom(item).is_none() => {
            Err(m.type_error("in_character", item))
        }
        (Dialect::Iso, Codes) if item.as_char_code().is_none() => {
            m.expect_clamped(item)?;
            Err(m.representation_error("in_character_code"))
        }
        _ if item == Cell::small(-1) || item == Cell::atom(known::END_OF_FILE) => Ok(()),
        _ => m.expect_any_char(item).map(drop),
    }
}

/// Reads up to the first character that is `wanted`. A stream may never end, so this counts
/// against the limits.
fn read_first(
    m: &mut Context,
    id: StreamId,
    wanted: impl Fn(char) -> bool,
) -> Fallible<Option<char>> {
    loop {
        for _ in 0..CHARACTERS_PER_INFERENCE {
            let found = stream::read_char(m, id)?;
            if found.is_none_or(&wanted) {
                return Ok(found);
            }
        }
        m.spend_fuel(1)?;
    }
}

fn read_visible(m: &mut Context, id: StreamId) -> Fallible<Option<char>> {
    read_first(m, id, |character| !character.is_whitespace() && !character.is_control())
}

fn skip(m: &mut Context, (stream, last): Arguments) -> Outcome {
    let (id, last) = (input_stream(m, stream)?, m.expect_any_char(last)?);
    read_first(m, id, |character| character == last).map(|_| true)
}

fn get_byte(m: &mut Context, (stream, item): Arguments, fetch: Fetch<u8>) -> Outcome {
    let id = stream_for(m, stream, Direction::Input, Unit::Byte)?;
    let is_byte = item.is_var() || matches!(item.as_small(), Some(-1..=255));
    if !is_byte && m.dialect().is_strict() {
        return Err(m.type_error("in_byte", item));
    }
    let byte = fetch(m, id)?.map_or(-1, i64::from);
    Ok(m.unify_constant(item, Cell::small(byte)))
}

fn put(
    m: &mut Context,
    (stream, item): Arguments,
    strict: fn(&mut Context, Cell) -> Fallible<char>,
) -> Outcome {
    let id = output_stream(m, stream)?;
    let is_iso = m.dialect().is_strict();
    let character = if is_iso { strict(m, item) } else { m.expect_any_char(item) }?;
    stream::write_text(m, id, character.encode_utf8(&mut [0; 4])).map(|()| true)
}

fn put_byte(m: &mut Context, (stream, item): Arguments) -> Outcome {
    if stream.is_some_and(Cell::is_var) {
        return Err(m.instantiation_error());
    }
    let byte = item.as_small().and_then(|value| u8::try_from(value).ok());
    let byte = byte.ok_or_else(|| m.expected("byte", item))?;
    let id = stream_for(m, stream, Direction::Output, Unit::Byte)?;
    stream::write_byte(m, id, byte).map(|()| true)
}

fn nl(m: &mut Context, stream: Option<Cell>) -> Outcome {
    let id = output_stream(m, stream)?;
    stream::write_text(m, id, "\n").map(|()| true)
}

fn tab(m: &mut Context, (stream, expression): Arguments) -> Outcome {
    const SPACES: &str = "                                ";
    let id = output_stream(m, stream)?;
    let count = arith::eval(m, expression)?;
    let count =
        m.expect_clamped(count).map_err(|_| m.type_error("integer_expression", expression))?;
    let mut left = clamped_count(count).unwrap_or(0);
    m.reserve_text(left)?;
    while left > 0 {
        let piece = &SPACES[..left.min(SPACES.len())];
        stream::write_text(m, id, piece)?;
        left -= piece.len();
    }
    Ok(true)
}
