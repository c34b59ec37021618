//! From a term to its text.

use std::ops::{BitOr, Deref};

use super::format_float;
use crate::machine::{Context, Exception, Fallible};
use crate::term::{Cell, ListShape, Text, View};

/// The kinds of term that count as text. Combine them with `|`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Accept(u8);

impl Accept {
    pub const ATOM: Accept = Accept(1);
    pub const STRING: Accept = Accept(2);
    pub const NUMBER: Accept = Accept(4);
    /// Lists of codes or of characters. With this, `[]` is the empty text.
    pub const LIST: Accept = Accept(8);
    /// Atoms, strings and numbers.
    pub const ATOMIC: Accept = Self::ATOM.or(Self::STRING).or(Self::NUMBER);
    /// Atoms, strings and lists.
    pub const TEXT: Accept = Self::ATOM.or(Self::STRING).or(Self::LIST);
    pub const ANY: Accept = Self::ATOMIC.or(Self::LIST);

    /// `|` for constants.
    pub const fn or(self, other: Accept) -> Accept {
        Accept(self.0 | other.0)
    }

    #[inline]
    fn has(self, kinds: Accept) -> bool {
        self.0 & kinds.0 != 0
    }

    /// The name for a type error.
    fn type_name(self) -> &'static str {
        match (self.has(Accept::LIST), self.has(Accept::ATOM), self.has(Accept::NUMBER)) {
            (true, false, false) => "list",
            (true, _, _) => "text",
            (false, false, false) => "string",
            (false, _, true) => "atomic",
            (false, true, false) => "atom",
        }
    }
}

impl BitOr for Accept {
    type Output = Accept;

    fn bitor(self, other: Accept) -> Accept {
        self.or(other)
    }
}

/// The text of a term. It is valid as long as a cell is.
pub enum AnyText {
    Stored(Text),
    Made(String),
}

impl Deref for AnyText {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        match self {
            AnyText::Stored(text) => text,
            AnyText::Made(text) => text,
        }
    }
}

impl From<AnyText> for String {
    fn from(text: AnyText) -> String {
        match text {
            AnyText::Stored(text) => (*text).to_owned(),
            AnyText::Made(text) => text,
        }
    }
}

/// The text of a term of an accepted kind. Any other term is an error.
#[inline]
pub fn text_of(m: &mut Context, term: Cell, accept: Accept) -> Fallible<AnyText> {
    try_text_of(m, term, accept).ok_or_else(|| text_error(m, term, accept))
}

/// [`text_of`] without the errors.
#[inline]
pub fn try_text_of(m: &Context, term: Cell, accept: Accept) -> Option<AnyText> {
    let term = term.deref();
    match term.as_atom() {
        Some(atom) if accept.has(Accept::ATOM) && term != Cell::NIL => {
            Some(AnyText::Stored(m.text(atom)))
        }
        _ => text_of_other(m, term, accept),
    }
}

fn text_of_other(m: &Context, term: Cell, accept: Accept) -> Option<AnyText> {
    if accept.has(Accept::LIST) && (term.is_list() || term == Cell::NIL) {
        return text_of_list(m, term).map(AnyText::Made);
    }
    Some(match term.view() {
        View::Atom(atom) if accept.has(Accept::ATOM) => AnyText::Stored(m.text(atom)),
        View::String(text) if accept.has(Accept::STRING) => AnyText::Stored(text),
        _ if !accept.has(Accept::NUMBER) => return None,
        View::Small(value) => AnyText::Made(value.to_string()),
        View::Big(big) => AnyText::Made(big.value().to_string()),
        View::Rational(fraction) => AnyText::Made(fraction.value().to_string()),
        View::Float(value) => AnyText::Made(format_float(value)),
        _ => return None,
    })
}

fn text_of_list(m: &Context, list: Cell) -> Option<String> {
    let shape = ListShape::of(list);
    if shape.tail != Cell::NIL {
        return None;
    }
    let of_chars = starts_with_char(m, list);
    let (mut text, mut rest) = (String::with_capacity(shape.length), list);
    while let Some((item, tail)) = rest.as_cons() {
        text.push(if of_chars { m.char_of_atom(item) } else { item.as_char_code() }?);
        rest = tail.deref();
    }
    Some(text)
}

fn starts_with_char(m: &Context, list: Cell) -> bool {
    list.as_cons().is_some_and(|(first, _)| m.char_of_atom(first).is_some())
}

/// Why `term` has no text.
#[cold]
fn text_error(m: &mut Context, term: Cell, accept: Accept) -> Exception {
    let term = term.deref();
    if accept.has(Accept::LIST) {
        let (shape, of_chars) = (ListShape::of(term), starts_with_char(m, term));
        for item in term.list_items().take(shape.length) {
            if of_chars && m.char_of_atom(item).is_none() {
                return m.expected("character", item);
            } else if !of_chars && item.as_char_code().is_none() {
                return m.expected("character_code", item);
            }
        }
        if shape.tail.is_var() {
            return m.instantiation_error();
        }
    }
    m.expected(accept.type_name(), term)
}
