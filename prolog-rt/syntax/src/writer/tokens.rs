//! Writing tokens: quotes, escapes, and the spaces that keep tokens apart.

use std::fmt::Write;

use super::WriteOptions;
use crate::characters::{continues_word, is_invisible, is_solo_sign, is_symbol, starts_word};
use crate::quoted::CONTROL_ESCAPES;

/// What the last token was, if it restricts the next beyond the classes of their characters.
#[derive(Clone, Copy, PartialEq, Eq)]
enum After {
    Anything,
    /// The colon of a dict, after which SWI-Prolog keeps a parenthesis apart.
    Key,
    /// A parenthesis would make it a functor.
    Prefix,
    /// A digit would make it a sign, too.
    Minus,
}

pub(super) struct Tokens<'w> {
    text: &'w mut String,
    /// Where this term starts in the text.
    start: usize,
    options: &'w WriteOptions,
    strict: bool,
    after: After,
}

impl<'w> Tokens<'w> {
    pub fn new(text: &'w mut String, options: &'w WriteOptions, strict: bool) -> Tokens<'w> {
        Tokens { start: text.len(), text, options, strict, after: After::Anything }
    }

    pub fn len(&self) -> usize {
        self.text.len()
    }

    fn last(&self) -> char {
        self.text[self.start..].chars().next_back().unwrap_or(' ')
    }

    /// Writes a space if a token that starts with `first` needs one, and says whether it did.
    fn separate(&mut self, first: char) -> bool {
        let last = self.last();
        let needed = continues_word(last) && continues_word(first)
            || is_symbol(last) && is_symbol(first)
            || first == '\'' && last.is_ascii_digit()
            || matches!(first, '\'' | '"') && first == last
            || self.after == After::Minus && first.is_ascii_digit();
        self.after = After::Anything;
        if needed {
            self.text.push(' ');
        }
        needed
    }

    pub fn token(&mut self, token: &str) {
        if let Some(first) = token.chars().next() {
            self.separate(first);
            self.text.push_str(token);
        }
    }

    pub fn integer(&mut self, value: i64) {
        self.separate(if value < 0 { '-' } else { '0' });
        write!(self.text, "{value}").expect("a string takes any text");
    }

    pub fn punctuation(&mut self, mark: char) {
        self.after = After::Anything;
        self.text.push(mark);
    }

    /// A comma or a bar, and the space that the options ask for.
    pub fn separator(&mut self, mark: char) {
        self.punctuation(mark);
        if self.options.spaced_arguments {
            self.text.push(' ');
        }
    }

    /// A bracket that starts a term.
    pub fn opener(&mut self, opener: char) {
        let is_spaced = match opener {
            '(' => true,
            _ if self.strict => continues_word(self.last()),
            _ => opener == '{' && self.after != After::Key,
        };
        if is_spaced && self.after != After::Anything {
            self.text.push(' ');
        }
        self.punctuation(opener);
    }

    pub fn key_colon(&mut self) {
        self.token(":");
        self.after = After::Key;
    }

    pub fn prefix(&mut self, name: &str) {
        self.atom(name);
        self.after = if name == "-" { After::Minus } else { After::Prefix };
    }

    /// An infix operator has spaces on both sides if it needs one before; in ISO, if it is a word.
    pub fn infix(&mut self, name: &str) {
        let first = match name {
            "," => return self.separator(','),
            "|" => return self.separator('|'),
            "." if !self.strict => return self.punctuation('.'),
            _ if self.is_quoted(name) => '\'',
            _ => name.chars().next().unwrap_or(' '),
        };
        let is_spaced = match self.strict {
            true => first == '\'' || continues_word(first),
            false => self.separate(first),
        };
        if is_spaced && self.strict {
            self.punctuation(' ');
        }
        self.atom(name);
        if is_spaced {
            self.punctuation(' ');
        }
    }

    pub fn atom(&mut self, name: &str) {
        match name {
            "{}" | "[]" => {
                self.opener(char::from(name.as_bytes()[0]));
                self.text.push_str(&name[1..]);
            }
            _ if self.is_quoted(name) => self.quoted(name, '\''),
            _ => self.token(name),
        }
    }

    pub fn string(&mut self, text: &str) {
        if self.options.quoted { self.quoted(text, '"') } else { self.token(text) }
    }

    fn is_quoted(&self, name: &str) -> bool {
        let WriteOptions { quote_non_ascii, widest, .. } = *self.options;
        let plainest = if quote_non_ascii { widest.min('\u{ff}') } else { widest };
        self.options.quoted
            && (needs_quotes(name) || plainest != char::MAX && name.chars().any(|c| c > plainest))
    }

    fn quoted(&mut self, text: &str, quote: char) {
        self.separate(quote);
        self.text.push(quote);
        for c in text.chars() {
            if c == '\\' || c == quote {
                self.text.push(if self.strict { c } else { '\\' });
                self.text.push(c);
            } else if is_invisible(c) || c > self.options.widest {
                self.escape(c);
            } else {
                self.text.push(c);
            }
        }
        self.text.push(quote);
    }

    fn escape(&mut self, c: char) {
        let code = u32::from(c);
        match CONTROL_ESCAPES.iter().find(|(_, control)| *control == c) {
            Some((letter, _)) => write!(self.text, "\\{letter}"),
            None if self.strict => write!(self.text, "\\x{code:x}\\"),
            None if !self.options.unicode_escapes => write!(self.text, "\\x{code:X}\\"),
            None if code <= 0xffff => write!(self.text, "\\u{code:04X}"),
            None => write!(self.text, "\\U{code:08X}"),
        }
        .expect("a string takes any text");
    }
}

/// Whether an atom reads back only in quotes.
pub(crate) fn needs_quotes(name: &str) -> bool {
    let mut rest = name.chars();
    match rest.next() {
        Some(first) if starts_word(first) => !rest.all(continues_word),
        Some(first) if is_symbol(first) => {
            name == "." || name.starts_with("/*") || !rest.all(is_symbol)
        }
        Some(first) if is_solo_sign(first) => rest.next().is_some(),
        _ => !matches!(name, "[]" | "{}" | "!" | ";"),
    }
}
