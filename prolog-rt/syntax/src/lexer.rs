//! Splitting text into tokens.
//!
//! The lexer always moves past a bad token, so that its caller can look for the end of the clause.

use std::borrow::Cow;

use prolog_rt_core::machine::Context;

use super::characters::{
    continues_word, is_layout, is_solo_sign, is_symbol, starts_variable, starts_word,
};
use super::error::{Span, Syntactic, UNCLOSED_COMMENT, UNCLOSED_QUOTATION, syntax_error};
use super::number::Number;

// With a tag of a whole word, a token is never copied in pieces that overlap, which is slow.
#[derive(Clone, Debug, PartialEq)]
#[repr(u64)]
pub(super) enum TokenKind<'t> {
    Name(&'t str),
    /// The text between single, double or back quotes.
    Quoted(u8, Cow<'t, str>),
    Variable(&'t str),
    Number(Number),
    /// One of `()[]{},|`.
    Punctuation(u8),
    /// The `{|` that starts a quasi-quotation.
    Quotation,
    /// What stands between its `||` and its `|}`.
    QuotationText(&'t str),
    FullStop,
    EndOfText,
}

#[derive(Clone, Debug)]
pub(super) struct Token<'t> {
    pub kind: TokenKind<'t>,
    pub span: Span,
}

#[derive(Clone)]
pub(super) struct Lexer<'t> {
    pub text: &'t str,
    pub position: usize,
    /// Whether only ISO's tokens are accepted.
    pub strict: bool,
    /// Whether a backslash in quoted text starts an escape.
    pub escapes: bool,
    /// The comments passed so far, if they are wanted.
    pub comments: Option<Vec<Span>>,
    /// The quasi-quotations that have yet to come to their text.
    pub open_quotations: usize,
}

/// A lexer at byte `position` of `text`, under this engine's flags.
pub(super) fn lexer<'t>(m: &Context, text: &'t str, position: usize) -> Lexer<'t> {
    let (strict, escapes) = (m.dialect().is_strict(), m.flags().reader.character_escapes);
    Lexer { text, position, strict, escapes, comments: None, open_quotations: 0 }
}

impl<'t> Lexer<'t> {
    pub fn next_token(&mut self) -> Syntactic<Token<'t>> {
        self.skip_layout()?;
        let start = self.position;
        let Some(first) = self.next_char() else {
            return Ok(Token { kind: TokenKind::EndOfText, span: start..start });
        };
        let kind = match first {
            '{' if self.byte(0) == b'|' && !self.strict => {
                (self.position, self.open_quotations) = (start + 2, self.open_quotations + 1);
                TokenKind::Quotation
            }
            '|' if self.byte(0) == b'|' && self.open_quotations > 0 => {
                self.quotation_text(start)?
            }
            '(' | ')' | '[' | ']' | '{' | '}' | ',' | '|' => TokenKind::Punctuation(first as u8),
            '0'..='9' => {
                self.position = start;
                TokenKind::Number(self.number()?)
            }
            '\'' | '"' | '`' => TokenKind::Quoted(first as u8, self.quoted(first as u8)?),
            '.' if self.peek_char().is_none_or(ends_clause_after_dot) => TokenKind::FullStop,
            _ if starts_word(first) => TokenKind::Name(self.take_from(start, continues_word)),
            _ if starts_variable(first) => {
                TokenKind::Variable(self.take_from(start, continues_word))
            }
            _ if is_symbol(first) => TokenKind::Name(self.take_from(start, is_symbol)),
            _ if first == '!' || first == ';' || is_solo_sign(first) => {
                TokenKind::Name(&self.text[start..self.position])
            }
            _ => {
                let message = format!("the character U+{:04X} must be in quotes", first as u32);
                return Err(syntax_error("illegal_character", message, start..self.position));
            }
        };
        Ok(Token { kind, span: start..self.position })
    }

    fn quotation_text(&mut self, start: usize) -> Syntactic<TokenKind<'t>> {
        self.open_quotations -= 1;
        let Some((text, after)) = self.text[start + 2..].split_once("|}") else {
            self.position = self.text.len();
            let message = "this quasi-quotation is never closed: expected `|}`";
            return Err(syntax_error(UNCLOSED_QUOTATION, message, start..start + 2));
        };
        self.position = self.text.len() - after.len();
        Ok(TokenKind::QuotationText(text))
    }

    /// Moves past the next full stop, or to the end of the text.
    pub fn skip_clause(&mut self) {
        use TokenKind::{EndOfText, FullStop};
        while !matches!(self.next_token(), Ok(Token { kind: FullStop | EndOfText, .. })) {}
    }

    /// Moves past white space and comments.
    pub fn skip_layout(&mut self) -> Syntactic<()> {
        loop {
            let start = self.position;
            match self.byte(0) {
                b' ' | b'\t'..=b'\r' => {
                    self.position += 1;
                    continue;
                }
                b'%' => self.position += self.rest().find('\n').unwrap_or(self.rest().len()),
                b'/' if self.byte(1) == b'*' => self.skip_block_comment()?,
                0x80.. if self.peek_char().is_some_and(is_layout) => {
                    self.next_char();
                    continue;
                }
                _ => return Ok(()),
            }
            if let Some(comments) = &mut self.comments {
                comments.push(start..self.position);
            }
        }
    }

    fn skip_block_comment(&mut self) -> Syntactic<()> {
        let start = self.position;
        self.position += 2;
        let mut depth = 1_usize;
        while self.position < self.text.len() {
            match (self.byte(0), self.byte(1)) {
                (b'*', b'/') => {
                    self.position += 2;
                    depth -= 1;
                    if depth == 0 {
                        return Ok(());
                    }
                }
                (b'/', b'*') if !self.strict => {
                    self.position += 1;
                    depth += 1;
                }
                _ => self.position += 1,
            }
        }
        let message = match self.text[start + 2..].contains("*/") {
            true => "this comment is never closed: each `/*` inside it needs its own `*/`",
            false => "this comment is never closed: expected `*/`",
        };
        Err(syntax_error(UNCLOSED_COMMENT, message, start..start + 2))
    }

    /// The byte `ahead` of the position, or 0 past the end.
    #[inline]
    pub fn byte(&self, ahead: usize) -> u8 {
        self.text.as_bytes().get(self.position + ahead).copied().unwrap_or(0)
    }

    #[inline]
    pub fn rest(&self) -> &'t str {
        &self.text[self.position..]
    }

    #[inline]
    pub fn peek_char(&self) -> Option<char> {
        match *self.text.as_bytes().get(self.position)? {
            byte @ ..0x80 => Some(char::from(byte)),
            _ => self.rest().chars().next(),
        }
    }

    #[inline]
    pub fn next_char(&mut self) -> Option<char> {
        let c = self.peek_char()?;
        self.position += c.len_utf8();
        Some(c)
    }

    /// Moves past the characters in `class`, and returns the text from `start`.
    #[inline]
    pub fn take_from(&mut self, start: usize, class: impl Fn(char) -> bool) -> &'t str {
        while let Some(c) = self.peek_char().filter(|&c| class(c)) {
            self.position += c.len_utf8();
        }
        &self.text[start..self.position]
    }
}

/// Whether a lone dot before `c` is a full stop.
pub(crate) fn ends_clause_after_dot(c: char) -> bool {
    is_layout(c) || c == '%'
}
