//! Counting the characters of a term's text, and finding one by its position.
//!
//! A loop over the positions of one long text asks again and again, so neither scans such a text.

use crate::machine::Context;
use crate::term::char_index::{BLOCK_BYTES, offset_by_index, offset_by_scan};
use crate::term::{BlobKind, Cell};

/// The index of `text`, which is that of a dereferenced term, if it has one.
#[inline(always)]
fn index<'a>(m: &'a mut Context, term: &'a Cell, text: &str) -> Option<&'a [u64]> {
    match term.as_atom() {
        _ if text.len() <= BLOCK_BYTES => None,
        Some(atom) => Some(m.atom_char_index(atom)),
        None => term.string_index().map(|(index, _)| index),
    }
}

/// The number of characters in `text`, which is that of `term`.
#[inline]
pub fn char_count(m: &mut Context, term: Cell, text: &str) -> usize {
    let term = term.deref();
    if let Some((BlobKind::AsciiString, length)) = term.blob() {
        return length;
    }
    match index(m, &term, text) {
        Some(&[.., count]) => count as usize,
        _ if text.is_ascii() => text.len(),
        _ => text.chars().count(),
    }
}

/// The offset after so many `chars` of `text`, which is that of `term` and has `total` of them.
#[inline]
pub fn char_offset(
    m: &mut Context,
    term: Cell,
    (text, total): (&str, usize),
    chars: usize,
) -> Option<usize> {
    if total == text.len() {
        return (chars <= total).then_some(chars);
    }
    match index(m, &term.deref(), text) {
        Some(index) => offset_by_index(text, index, chars),
        None => offset_by_scan(text, 0, chars),
    }
}
