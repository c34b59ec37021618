//! Reading text in bulk.

use prolog_rt_core::interface::{TextForm, builtins};
use prolog_rt_core::machine::{Context, Fallible, Outcome};
use prolog_rt_core::stream::{self, StreamId, input_stream};
use prolog_rt_core::term::{Cell, known};
use prolog_rt_core::text::{Accept, CharSet, text_of};

builtins! {
    /// String is the next line without its ending, or `end_of_file`.
    ext semidet Stream "read_line_to_string"(In, Ground) =>
        |m, arguments| read_line(m, arguments, TextForm::String);
    /// Codes is the next line without its ending, or `end_of_file`.
    ext semidet Stream "read_line_to_codes"(In, Ground) =>
        |m, arguments| read_line(m, arguments, TextForm::Codes);
    /// Codes is the next line with its ending, and then Tail, which is `[]` at the end.
    ext semidet Stream "read_line_to_codes"(In, Any, Any) => read_line_with_tail;
    /// Codes is the rest of Stream.
    ext semidet Stream "read_stream_to_codes"(In, Ground) =>
        |m, [stream, codes]: [Cell; 2]| read_rest(m, [stream, codes, Cell::NIL]);
    /// Codes is the rest of Stream, and then Tail.
    ext semidet Stream "read_stream_to_codes"(In, Any, Any) => read_rest;
    /// String is the next Length characters of Stream, or all that are left if Length is unbound.
    ext semidet Stream "read_string"(In, Int, Ground) => read_counted;
    /// String is what comes before one of Separators, without Pad at its ends; Found is its code.
    ext semidet Stream "read_string"(In, In, In, Int, Ground) => read_field;
    /// String is the next Length characters of Stream, which stay unread.
    ext semidet Stream "peek_string"(In, In, Ground) => peek_string;
    /// Waits until Stream has input to read, or has ended.
    ext semidet Stream "fill_buffer"(In) => fill_buffer;
    /// Codes is what Stream has read ahead, and then Tail. Both are `[]` at the end.
    ext semidet Stream "read_pending_codes"(In, Any, Any) =>
        |m, arguments| read_pending(m, arguments, TextForm::Codes);
    /// Chars is what Stream has read ahead, and then Tail. Both are `[]` at the end.
    ext semidet Stream "read_pending_chars"(In, Any, Any) =>
        |m, arguments| read_pending(m, arguments, TextForm::Chars);
}

/// Reads up to a character that `is_last` accepts, which is returned apart, or to the end.
fn read_until(
    m: &mut Context,
    id: StreamId,
    mut is_last: impl FnMut(char) -> bool,
) -> Fallible<(String, Option<char>)> {
    let mut text = String::with_capacity(128);
    loop {
        match stream::read_char(m, id)? {
            Some(character) if !is_last(character) => text.push(character),
            last => return Ok((text, last)),
        }
        if text.capacity() - text.len() < size_of::<char>() {
            m.reserve_text(text.len())?;
        }
    }
}

fn read_line(m: &mut Context, [stream, line]: [Cell; 2], form: TextForm) -> Outcome {
    let id = input_stream(m, Some(stream))?;
    let (text, last) = read_until(m, id, |character| character == '\n')?;
    let text = match (form, last) {
        (TextForm::String, _) => text.trim_matches('\r'),
        (_, Some(_)) => text.strip_suffix('\r').unwrap_or(&text),
        (_, None) => &text,
    };
    if text.is_empty() && last.is_none() {
        return Ok(m.unify_constant(line, Cell::atom(known::END_OF_FILE)));
    }
    m.unify_text(line, text, form)
}

fn read_line_with_tail(m: &mut Context, [stream, codes, tail]: [Cell; 3]) -> Outcome {
    let id = input_stream(m, Some(stream))?;
    let (mut text, last) = read_until(m, id, |character| character == '\n')?;
    text.extend(last);
    let list = m.new_text_list(&text, TextForm::Codes, tail)?;
    Ok((last.is_some() || m.unify(tail, Cell::NIL)) && m.unify(codes, list))
}

fn read_rest(m: &mut Context, [stream, codes, tail]: [Cell; 3]) -> Outcome {
    let id = input_stream(m, Some(stream))?;
    let (text, _) = read_until(m, id, |_| false)?;
    let list = m.new_text_list(&text, TextForm::Codes, tail)?;
    Ok(m.unify(codes, list))
}

fn read_counted(m: &mut Context, [stream, length, string]: [Cell; 3]) -> Outcome {
    let id = input_stream(m, Some(stream))?;
    let (wanted, mut count) = (m.expect_natural_or_var(length)?, 0);
    if wanted == Some(0) {
        return m.unify_text(string, "", TextForm::String);
    }
    let (mut text, last) = read_until(m, id, |_| {
        count += 1;
        wanted == Some(count)
    })?;
    text.extend(last);
    Ok(m.unify_text(string, &text, TextForm::String)?
        && (wanted.is_some() || m.unify(length, Cell::small(count as i64))))
}

fn read_field(m: &mut Context, [stream, separators, pad, found, string]: [Cell; 5]) -> Outcome {
    let id = input_stream(m, Some(stream))?;
    let (separators, pad) = (text_of(m, separators, Accept::TEXT)?, text_of(m, pad, Accept::TEXT)?);
    let (separators, pad) = (CharSet::new(&separators), CharSet::new(&pad));
    let mut has_begun = false;
    let (text, last) = read_until(m, id, |character| {
        has_begun |= !pad.contains(character);
        has_begun && separators.contains(character)
    })?;
    let last = m.new_char(last, TextForm::Codes);
    let field = text.trim_matches(|character| pad.contains(character));
    Ok(m.unify(found, last) && m.unify_text(string, field, TextForm::String)?)
}

fn peek_string(m: &mut Context, [stream, length, string]: [Cell; 3]) -> Outcome {
    let (id, length) = (input_stream(m, Some(stream))?, m.expect_natural(length)?);
    let text = stream::peek_text(m, id, length)?;
    m.unify_text(string, &text, TextForm::String)
}

fn fill_buffer(m: &mut Context, [stream]: [Cell; 1]) -> Outcome {
    let id = input_stream(m, Some(stream))?;
    stream::at_end_of_stream(m, id).map(|_| true)
}

fn read_pending(m: &mut Context, [stream, list, tail]: [Cell; 3], form: TextForm) -> Outcome {
    let (id, mut text) = (input_stream(m, Some(stream))?, String::new());
    while stream::stream(m, id)?.has_read_ahead() {
        let Some(character) = stream::read_char(m, id)? else { break };
        text.push(character);
    }
    let has_ended = text.is_empty() && stream::stream(m, id)?.has_met_end();
    let pending = m.new_text_list(&text, form, tail)?;
    Ok((!has_ended || m.unify(tail, Cell::NIL)) && m.unify(list, pending))
}
