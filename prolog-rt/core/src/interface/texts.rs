//! From text to a term.

use super::characters::only_char;
use crate::machine::{Context, Fallible, Outcome};
use crate::term::Cell;

/// The terms that text can become.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TextForm {
    Atom,
    String,
    Codes,
    Chars,
}

impl Context {
    /// Raises a resource error unless so many bytes of text fit under the stack limit.
    #[inline]
    pub fn reserve_text(&mut self, bytes: usize) -> Fallible<()> {
        self.reserve(bytes / size_of::<Cell>() + 2)
    }

    /// `text` as a term. It makes its own reservation.
    #[inline]
    pub fn new_text(&mut self, text: &str, form: TextForm) -> Fallible<Cell> {
        match form {
            TextForm::Atom => Ok(match only_char(text) {
                Some(only) => self.char_atom(only),
                None => self.atom(text),
            }),
            TextForm::String => self.reserve_text(text.len()).map(|()| self.new_string(text)),
            TextForm::Codes | TextForm::Chars => self.new_text_list(text, form, Cell::NIL),
        }
    }

    /// The characters of `text` if `form` says so, else its codes, ending in `tail`.
    pub fn new_text_list(&mut self, text: &str, form: TextForm, tail: Cell) -> Fallible<Cell> {
        self.reserve(2 * text.len())?;
        Ok(text.chars().rfold(tail, |rest, character| {
            let item = self.new_char(Some(character), form);
            self.new_cons(item, rest)
        }))
    }

    /// Unifies `term` with [`Context::new_text`].
    #[inline]
    pub fn unify_text(&mut self, term: Cell, text: &str, form: TextForm) -> Outcome {
        let made = self.new_text(text, form)?;
        Ok(self.unify(term, made))
    }
}
