//! Taking the text of one clause from a stream.
//!
//! The parser works on a whole `&str`, but a terminal must not be asked for more than the clause.
//! So characters are gathered up to each dot that could end it, and the lexer says whether it does.

use prolog_rt_core::machine::{Context, Fallible};
use prolog_rt_core::stream::{self, StreamId};

use super::characters::is_symbol;
use super::error::{UNCLOSED_COMMENT, UNCLOSED_QUOTATION, UNCLOSED_QUOTE};
use super::lexer::{self, Lexer, Token, TokenKind, ends_clause_after_dot};

/// The characters up to and including the next full stop, or up to the end of the stream.
pub fn read_clause_text(m: &mut Context, stream: StreamId) -> Fallible<String> {
    let mut text = String::with_capacity(256);
    let mut search = Search { resume: 0, quote: None, awaited: None, is_first: true };
    loop {
        let stop = search.awaited.and_then(|end| end.bytes().next_back()).unwrap_or(b'.');
        stream::read_plain_text(m, stream, stop, &mut text)?;
        let Some(c) = stream::read_char(m, stream)? else { break };
        text.push(c);
        m.reserve_text(text.len())?;
        if search.awaited.is_some_and(|end| text.ends_with(end)) {
            search.awaited = None;
        }
        if c == '.'
            && search.awaited.is_none()
            && stream::peek_char(m, stream)?.is_none_or(ends_clause_after_dot)
            && search.finds_end(lexer::lexer(m, &text, search.resume))
        {
            break;
        }
    }
    Ok(text)
}

/// `text` after the conversions of `char_conversion/2`, which leave quoted characters alone.
pub fn convert_characters(m: &Context, text: &str) -> String {
    let conversions = &m.flags().char_conversions;
    let convert = |c| conversions.get(&c).copied().unwrap_or(c);
    let mut converted = String::with_capacity(text.len());
    let mut lexer = lexer::lexer(m, text, 0);
    while lexer.position < text.len() {
        let start = lexer.position;
        let quoted_from = match lexer.next_token() {
            Ok(Token { kind: TokenKind::Quoted(..), span }) => span.start,
            Ok(Token { span, .. }) if text[span.clone()].starts_with("0'") => span.start,
            _ => lexer.position,
        };
        converted.extend(text[start..quoted_from].chars().map(convert));
        converted.push_str(&text[quoted_from..lexer.position]);
    }
    converted
}

/// What keeps the search for a full stop from going over the same text again and again.
struct Search {
    /// The start of the last token or comment, or how far the open quoted text has been read.
    resume: usize,
    /// The quote of that text.
    quote: Option<u8>,
    /// The text without which the open comment cannot have ended.
    awaited: Option<&'static str>,
    /// Whether no dot has been looked at yet.
    is_first: bool,
}

/// Whether the dot at the end of a text is a full stop, as far as that is plain without the lexer.
fn is_plainly_complete(text: &[u8]) -> bool {
    let (mut rest, mut previous) = (&text[..text.len() - 1], b' ');
    while let Some((&byte, after)) = rest.split_first() {
        rest = after;
        let skipped = match (previous, byte) {
            (b'/', b'*') | (b'{', b'|') | (b'0'..=b'9' | 0x80.., b'\'') => None,
            (_, b'%') => rest.iter().position(|&it| it == b'\n'),
            (_, b'\'' | b'"' | b'`') => (rest.iter())
                .position(|&it| it == byte || it == b'\\' || it.is_ascii_control())
                .filter(|&end| rest[end] == byte),
            _ => {
                previous = byte;
                continue;
            }
        };
        let Some(skipped) = skipped else { return false };
        (rest, previous) = (&rest[skipped + 1..], b' ');
    }
    previous.is_ascii() && !is_symbol(previous.into())
}

impl Search {
    fn finds_end(&mut self, mut lexer: Lexer) -> bool {
        if std::mem::take(&mut self.is_first) && is_plainly_complete(lexer.text.as_bytes()) {
            return true;
        }
        if let Some(quote) = self.quote {
            // The text stopped at a dot, so not in the middle of an escape.
            let is_open = lexer.quoted(quote).is_err_and(|error| error.code == UNCLOSED_QUOTE);
            (self.resume, self.quote) = (lexer.position, is_open.then_some(quote));
        }
        lexer.comments = Some(Vec::new());
        loop {
            // A lexer that starts inside a quasi-quotation would not know its text.
            let is_in_quotation = lexer.open_quotations > 0;
            match lexer.next_token() {
                Ok(Token { kind: TokenKind::FullStop, .. }) => return true,
                Err(error) if error.code == UNCLOSED_QUOTATION => {
                    self.awaited = Some("|}");
                    return false;
                }
                Err(error)
                    if is_in_quotation
                        && [UNCLOSED_QUOTE, UNCLOSED_COMMENT].contains(&error.code) =>
                {
                    return false;
                }
                Ok(Token { kind: TokenKind::EndOfText, .. }) if is_in_quotation => return false,
                Ok(Token { kind: TokenKind::EndOfText, .. }) => break,
                Ok(_) if is_in_quotation => {}
                Ok(token) => self.resume = token.span.start,
                Err(error) if error.code == UNCLOSED_QUOTE => {
                    self.quote = Some(lexer.text.as_bytes()[error.span.start]);
                    self.resume = lexer.position;
                    return false;
                }
                Err(error) if error.code == UNCLOSED_COMMENT => {
                    (self.resume, self.awaited) = (error.span.start, Some("*/"));
                    return false;
                }
                Err(_) => {}
            }
        }
        if let Some(comment) = lexer.comments.iter().flatten().next_back()
            && comment.end == lexer.text.len()
        {
            (self.resume, self.awaited) = (comment.start, Some("\n"));
        }
        false
    }
}
