//! The atoms that every engine of a program shares: the runtime's known ones, then the program's.

use std::sync::OnceLock;

use super::atom::AtomIndex;
use super::{Atom, known};
use crate::dialect::Dialect;

pub struct StaticAtoms {
    list_name: &'static str,
    text: &'static str,
    /// Where each of the program's atoms ends in `text`, in little-endian order.
    ends: &'static [[u8; 4]],
    index: OnceLock<AtomIndex>,
}

impl StaticAtoms {
    pub const fn new(dialect: Dialect, text: &'static str, ends: &'static [u8]) -> StaticAtoms {
        let (ends, _) = ends.as_chunks();
        StaticAtoms { list_name: dialect.list_name(), text, ends, index: OnceLock::new() }
    }

    pub fn count(&self) -> u32 {
        (known::TEXTS.len() + self.ends.len()) as u32
    }

    #[inline]
    pub fn text(&self, atom: Atom) -> &'static str {
        let index = atom.index() as usize;
        match index.checked_sub(known::TEXTS.len()) {
            None if atom == known::LIST => self.list_name,
            None => known::TEXTS[index],
            Some(own) => {
                let end_of = |position: usize| u32::from_le_bytes(self.ends[position]) as usize;
                &self.text[own.checked_sub(1).map_or(0, end_of)..end_of(own)]
            }
        }
    }

    /// [`StaticAtoms::text`] without a look at the boundaries of characters.
    #[inline(always)]
    pub fn bytes(&self, atom: Atom) -> &'static [u8] {
        match (atom.index() as usize)
            .checked_sub(known::TEXTS.len() + 1)
            .and_then(|own| self.ends.get(own..own + 2))
        {
            Some(&[start, end]) => &self.text.as_bytes()
                [u32::from_le_bytes(start) as usize..u32::from_le_bytes(end) as usize],
            _ => self.text(atom).as_bytes(),
        }
    }

    pub fn find(&self, text: &str) -> Option<Atom> {
        let text_of = |atom| self.text(atom);
        let index = self.index.get_or_init(|| {
            let mut index = AtomIndex::default();
            (0..self.count()).for_each(|atom| index.insert(Atom::from_index(atom), text_of));
            index
        });
        index.find(text, text_of)
    }
}
