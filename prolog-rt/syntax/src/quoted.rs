//! Reading quoted text and its escapes.

use std::borrow::Cow;

use super::characters::is_layout;
use super::error::{Syntactic, UNCLOSED_QUOTE, syntax_error};
use super::lexer::Lexer;

/// The escapes of one letter that ISO defines, and the characters that they stand for.
pub(super) const CONTROL_ESCAPES: [(char, char); 7] = [
    ('a', '\x07'),
    ('b', '\x08'),
    ('t', '\t'),
    ('n', '\n'),
    ('v', '\x0b'),
    ('f', '\x0c'),
    ('r', '\r'),
];

impl<'t> Lexer<'t> {
    /// The text up to the closing `quote`. The opening one has been passed.
    pub fn quoted(&mut self, quote: u8) -> Syntactic<Cow<'t, str>> {
        let opening = self.position - 1..self.position;
        let closer = char::from(quote);
        let plain = self.take_from(self.position, |c| c != closer && c != '\\' && c >= ' ');
        if self.byte(0) == quote && self.byte(1) != quote {
            self.position += 1;
            return Ok(Cow::Borrowed(plain));
        }
        let mut text = plain.to_owned();
        // The first fault is reported once the closing quote has been passed.
        let mut fault = None;
        loop {
            let start = self.position;
            match self.next_char() {
                None => {
                    let message = format!("this quoted text is never closed: expected {closer}");
                    return Err(syntax_error(UNCLOSED_QUOTE, message, opening));
                }
                Some(c) if c == closer && self.byte(0) != quote => {
                    return fault.map_or(Ok(Cow::Owned(text)), Err);
                }
                Some(c) if c == closer => {
                    self.position += 1;
                    text.push(c);
                }
                Some('\\') if self.escapes => match self.escape() {
                    Ok(c) => text.extend(c),
                    Err(error) => fault = fault.or(Some(error)),
                },
                Some('\n') if self.strict => {
                    let message = format!("expected the closing {closer} before the line ends");
                    return Err(syntax_error("newline_in_quoted", message, opening.start..start));
                }
                Some(c) if self.strict && c.is_ascii_control() => {
                    let message = "a control character in quoted text must be an escape";
                    let span = start..self.position;
                    fault.get_or_insert(syntax_error("illegal_character", message, span));
                }
                // Text reads the same whichever way its file ends lines.
                Some('\r') if self.byte(0) == b'\n' => {}
                Some(c) => text.push(c),
            }
        }
    }

    /// The character that an escape stands for, if any. The backslash has been passed.
    pub fn escape(&mut self) -> Syntactic<Option<char>> {
        let start = self.position - 1;
        if self.rest().starts_with("\r\n") {
            self.position += 1;
        }
        let letter = self.next_char().unwrap_or(' ');
        if let Some(&(_, c)) = CONTROL_ESCAPES.iter().find(|(name, _)| *name == letter) {
            return Ok(Some(c));
        }
        match (letter, self.strict) {
            ('\\' | '\'' | '"' | '`', _) => Ok(Some(letter)),
            ('0'..='7', _) => {
                self.position -= 1;
                self.numeric_escape(start, 8)
            }
            ('x', _) if self.byte(0).is_ascii_hexdigit() => self.numeric_escape(start, 16),
            ('\n', true) => Ok(None),
            ('\n', false) => {
                self.take_from(self.position, |c| c != '\n' && is_layout(c));
                Ok(None)
            }
            ('c', false) => {
                self.take_from(self.position, is_layout);
                Ok(None)
            }
            ('e', false) => Ok(Some('\x1b')),
            ('s', false) => Ok(Some(' ')),
            ('u', false) => self.unicode_escape(start, 4),
            ('U', false) => self.unicode_escape(start, 8),
            _ => {
                let message = format!("unknown escape `\\{letter}`; a backslash is written `\\\\`");
                Err(syntax_error("undefined_char_escape", message, start..self.position))
            }
        }
    }

    fn numeric_escape(&mut self, start: usize, radix: u32) -> Syntactic<Option<char>> {
        let digits = self.take_from(self.position, |c| c.is_digit(radix));
        if self.byte(0) == b'\\' {
            self.position += 1;
        } else if self.strict {
            let message = "expected `\\` to close this numeric escape";
            return Err(syntax_error("undefined_char_escape", message, start..self.position));
        }
        self.character_code(start, digits, radix)
    }

    fn unicode_escape(&mut self, start: usize, length: usize) -> Syntactic<Option<char>> {
        if !(0..length).all(|ahead| self.byte(ahead).is_ascii_hexdigit()) {
            let message = format!("expected {length} hexadecimal digits after this escape");
            return Err(syntax_error("Illegal \\u or \\U sequence", message, start..self.position));
        }
        let digits = &self.rest()[..length];
        self.position += length;
        self.character_code(start, digits, 16)
    }

    fn character_code(&self, start: usize, digits: &str, radix: u32) -> Syntactic<Option<char>> {
        let c = u32::from_str_radix(digits, radix).ok().and_then(char::from_u32);
        c.map(Some).ok_or_else(|| {
            let message = "this escape is not the code of a Unicode character";
            syntax_error("Illegal character code", message, start..self.position)
        })
    }
}
