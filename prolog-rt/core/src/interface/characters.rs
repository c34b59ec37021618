//! Single characters, as one-character atoms and as codes.

use super::TextForm;
use crate::dialect::Dialect;
use crate::machine::{Context, Fallible};
use crate::term::{Atom, Cell, known};

/// The atoms that characters last had, which saves hashing them. Each of ASCII has its own entry,
/// and the others share as many. An entry keeps no atom alive, so its text is checked at each use.
pub(crate) struct CharAtoms([Atom; 256]);

impl Default for CharAtoms {
    fn default() -> CharAtoms {
        CharAtoms([known::NIL; 256])
    }
}

impl Cell {
    /// The code of a character.
    #[inline]
    pub fn code(character: char) -> Cell {
        Cell::small(i64::from(u32::from(character)))
    }

    /// The character that this is the code of.
    #[inline]
    pub fn as_char_code(self) -> Option<char> {
        char::from_u32(u32::try_from(self.deref().as_small()?).ok()?)
    }
}

impl Context {
    /// The one-character atom.
    #[inline(always)]
    pub fn char_atom(&mut self, character: char) -> Cell {
        let entry = if character.is_ascii() { character as u8 } else { character as u8 | 0x80 };
        let cached = self.char_atoms().0[usize::from(entry)];
        if only_char(&self.text(cached)) == Some(character) {
            return Cell::atom(cached);
        }
        let atom = self.intern(character.encode_utf8(&mut [0; 4]));
        self.char_atoms_mut().0[usize::from(entry)] = atom;
        Cell::atom(atom)
    }

    /// A character or the end of a file: an atom if `form` says so, and a code otherwise.
    #[inline]
    pub fn new_char(&mut self, character: Option<char>, form: TextForm) -> Cell {
        match (character, form) {
            (Some(character), TextForm::Chars) => self.char_atom(character),
            (Some(character), _) => Cell::code(character),
            (None, TextForm::Chars) => Cell::atom(known::END_OF_FILE),
            (None, _) => Cell::small(-1),
        }
    }

    /// The character that a one-character atom stands for.
    #[inline]
    pub fn char_of_atom(&self, term: Cell) -> Option<char> {
        only_char(&self.text(term.deref().as_atom()?))
    }

    /// The character of a one-character atom.
    pub fn expect_char(&mut self, term: Cell) -> Fallible<char> {
        self.char_of_atom(term).ok_or_else(|| self.expected("character", term))
    }

    /// The character of a code.
    pub fn expect_code(&mut self, term: Cell) -> Fallible<char> {
        term.as_char_code().ok_or_else(|| match self.dialect() {
            _ if !term.deref().is_integer() => self.expected("integer", term),
            Dialect::Iso => self.representation_error("character_code"),
            _ => self.type_error("character_code", term),
        })
    }

    /// The character of a code, or of a one-character atom or string.
    #[inline]
    pub fn expect_any_char(&mut self, term: Cell) -> Fallible<char> {
        term.as_char_code()
            .or_else(|| self.char_of_atom(term))
            .or_else(|| only_char(&term.deref().as_string()?))
            .ok_or_else(|| self.expected("character", term))
    }
}

#[inline]
pub(super) fn only_char(text: &str) -> Option<char> {
    let mut characters = text.chars();
    characters.next().filter(|_| characters.as_str().is_empty())
}
