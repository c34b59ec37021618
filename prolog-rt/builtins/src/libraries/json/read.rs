//! Reading one JSON value. Nothing after it is taken from the stream.

use prolog_rt_core::interface::Dict;
use prolog_rt_core::machine::{Context, Exception, Fallible, Outcome};
use prolog_rt_core::stream::{self, StreamId, input_stream, peek_char, read_char};
use prolog_rt_core::term::{Atom, Cell, known};
use prolog_rt_syntax::parse_number;

use super::{CONSTANTS, Options};
use crate::libraries::documents::{check_depth, malformed, take_list};

pub(super) fn json_read(m: &mut Context, [stream, form, options, value]: [Cell; 4]) -> Outcome {
    let (id, options) = (input_stream(m, Some(stream))?, Options::of(m, form, options)?);
    let json = m.intern("json");
    let mut reader =
        Reader { m, id, options, json, open: Vec::new(), items: Vec::new(), text: String::new() };
    let read = reader.document()?;
    Ok(m.unify(value, read))
}

/// An array or an object whose end is yet to come.
#[derive(Clone, Copy)]
struct Open {
    closer: char,
    /// Where its items start.
    start: usize,
}

struct Reader<'m> {
    m: &'m mut Context,
    id: StreamId,
    options: Options,
    json: Atom,
    open: Vec<Open>,
    /// The items of all that is open. An object has keys and values in turn.
    items: Vec<Cell>,
    /// The string or the number that is being read.
    text: String,
}

impl Reader<'_> {
    fn document(&mut self) -> Fallible<Cell> {
        if peek_char(self.m, self.id)? == Some('\u{feff}') {
            self.next()?;
        }
        let mut token = self.token()?;
        if let (None, Some(end)) = (token, self.options.end_of_file) {
            return Ok(end);
        }
        loop {
            // This is where an item starts, or where an array or an object ends that has no more.
            let mut value = match self.open.last().copied() {
                Some(open) if token == Some(open.closer) => self.close(open)?,
                innermost => {
                    if innermost.is_some_and(|open| open.closer == '}') {
                        token = self.key(token)?;
                    }
                    if let Some(opener @ ('[' | '{')) = token {
                        let closer = if opener == '[' { ']' } else { '}' };
                        self.open.push(Open { closer, start: self.items.len() });
                        check_depth(self.m, self.open.len())?;
                        token = self.token()?;
                        continue;
                    }
                    self.scalar(token)?
                }
            };
            loop {
                let Some(&open) = self.open.last() else { return Ok(value) };
                self.items.push(value);
                self.m.reserve(2 * self.items.len() + 4)?;
                match self.token()? {
                    Some(',') => break,
                    Some(closer) if closer == open.closer => value = self.close(open)?,
                    _ if open.closer == ']' => return Err(self.error("illegal_array")),
                    _ => return Err(self.error("illegal_object")),
                }
            }
            token = self.token()?;
        }
    }

    /// Reads a key and its colon, and gives the start of the value.
    fn key(&mut self, token: Option<char>) -> Fallible<Option<char>> {
        if token != Some('"') {
            return Err(self.unexpected(token));
        }
        self.string()?;
        self.items.push(self.m.atom(&self.text));
        match self.token()? {
            Some(':') => self.token(),
            other => Err(self.unexpected(other)),
        }
    }

    fn close(&mut self, open: Open) -> Fallible<Cell> {
        self.open.pop();
        if open.closer == ']' {
            return take_list(self.m, &mut self.items, open.start);
        }
        let pairs = self.items[open.start..].as_chunks::<2>().0.to_vec();
        self.items.truncate(open.start);
        if self.options.has_dicts {
            return self.dict(pairs);
        }
        self.m.reserve(3 * pairs.len())?;
        self.items.extend(pairs.iter().map(|pair| self.m.new_compound(known::EQUALS, pair)));
        let list = take_list(self.m, &mut self.items, open.start)?;
        Ok(self.m.new_compound(self.json, &[list]))
    }

    fn dict(&mut self, mut pairs: Vec<[Cell; 2]>) -> Fallible<Cell> {
        let m = &mut *self.m;
        let tagging = pairs.iter().position(|pair| Some(pair[0]) == self.options.tag_key);
        let tag = match tagging.map(|index| pairs.swap_remove(index)[1]) {
            Some(tag) => tag.as_string().map_or(tag, |name| m.atom(&name)),
            None => self.options.default_tag.unwrap_or_else(|| m.new_var()),
        };
        Dict::build(m, tag, pairs)?.map_err(|key| {
            let formal = m.new_named("duplicate_key", &[key]);
            m.error(formal)
        })
    }

    fn scalar(&mut self, token: Option<char>) -> Fallible<Cell> {
        match token {
            Some('"') => {
                self.string()?;
                self.m.new_text(&self.text, self.options.strings)
            }
            Some(first @ ('-' | '0'..='9')) => self.number(first),
            Some('t') => self.constant(0),
            Some('f') => self.constant(1),
            Some('n') => self.constant(2),
            _ => Err(self.unexpected(token)),
        }
    }

    fn constant(&mut self, index: usize) -> Fallible<Cell> {
        for letter in CONSTANTS[index].chars().skip(1) {
            if self.next()? != Some(letter) {
                let name = self.m.atom(CONSTANTS[index]);
                let cause = self.m.new_named("json_expected", &[name]);
                let cause = self.m.new_compound(self.json, &[cause]);
                return Err(self.error_here(cause));
            }
        }
        Ok(self.options.constants[index])
    }

    fn number(&mut self, first: char) -> Fallible<Cell> {
        self.text.clear();
        self.text.push(first);
        while let Some(next @ ('0'..='9' | '.' | 'e' | 'E' | '+' | '-')) =
            peek_char(self.m, self.id)?
        {
            self.next()?;
            self.push(next)?;
        }
        let digits = self.text.strip_prefix('-').unwrap_or(&self.text);
        let number = if let Ok(value) = self.text.parse() {
            Some(self.m.new_int(value))
        } else if digits.bytes().all(|byte| byte.is_ascii_digit()) {
            self.m.reserve_text(digits.len())?;
            parse_number(self.m, &self.text)
        } else {
            let value = self.text.parse::<f64>().ok().filter(|value| value.is_finite());
            value.filter(|_| !digits.starts_with('.')).map(|value| self.m.new_float(value))
        };
        number.ok_or_else(|| {
            let cause = self.m.atom("illegal_number");
            self.error_here(cause)
        })
    }

    /// Reads the rest of a string into `text`.
    fn string(&mut self) -> Fallible<()> {
        self.text.clear();
        loop {
            let character = match self.next()? {
                Some('"') => return Ok(()),
                Some('\\') => self.escape()?,
                Some(character) => character,
                None => return Err(self.error("eof_in_string")),
            };
            self.push(character)?;
        }
    }

    #[inline]
    fn push(&mut self, character: char) -> Fallible<()> {
        if self.text.capacity() - self.text.len() < size_of::<char>() {
            self.m.reserve_text(self.text.len())?;
        }
        self.text.push(character);
        Ok(())
    }

    fn escape(&mut self) -> Fallible<char> {
        Ok(match self.next()? {
            Some(same @ ('"' | '\\' | '/')) => same,
            Some('b') => '\x08',
            Some('f') => '\x0c',
            Some('n') => '\n',
            Some('r') => '\r',
            Some('t') => '\t',
            Some('u') => {
                let mut units = [self.code_unit()?, 0];
                let is_high = (0xD800..0xDC00).contains(&units[0]);
                if is_high && self.next()? == Some('\\') && self.next()? == Some('u') {
                    units[1] = self.code_unit()?;
                }
                let character = char::decode_utf16(units).next().and_then(Result::ok);
                character.ok_or_else(|| self.error("illegal_surrogate_pair"))?
            }
            _ => return Err(self.error("illegal_string_escape")),
        })
    }

    fn code_unit(&mut self) -> Fallible<u16> {
        (0..4).try_fold(0, |unit, _| match self.next()?.and_then(|digit| digit.to_digit(16)) {
            Some(digit) => Ok(unit << 4 | digit as u16),
            None => Err(self.error("illegal_string_escape")),
        })
    }

    /// The next character that is neither white space nor in a comment.
    #[inline]
    fn token(&mut self) -> Fallible<Option<char>> {
        loop {
            match self.next()? {
                Some(' ' | '\t' | '\n' | '\r') => {}
                Some('/') => self.comment()?,
                other => return Ok(other),
            }
        }
    }

    fn comment(&mut self) -> Fallible<()> {
        match self.next()? {
            Some('/') => while !matches!(self.next()?, None | Some('\n')) {},
            Some('*') => {
                let mut last = [' '; 2];
                while last != ['*', '/'] {
                    last =
                        [last[1], self.next()?.ok_or_else(|| self.error("unterminated_comment"))?];
                }
            }
            _ => return Err(self.error("illegal_comment")),
        }
        Ok(())
    }

    #[inline]
    fn next(&mut self) -> Fallible<Option<char>> {
        read_char(self.m, self.id)
    }

    fn unexpected(&mut self, token: Option<char>) -> Exception {
        self.error(if token.is_some() { "illegal_json" } else { "unexpected_end_of_file" })
    }

    #[cold]
    fn error(&mut self, cause: &str) -> Exception {
        let cause = self.m.atom(cause);
        let cause = self.m.new_compound(self.json, &[cause]);
        self.error_here(cause)
    }

    fn error_here(&mut self, cause: Cell) -> Exception {
        match stream::stream(self.m, self.id).map(|stream| stream.position) {
            Ok(position) => malformed(self.m, cause, self.id, position),
            Err(closed) => closed,
        }
    }
}
