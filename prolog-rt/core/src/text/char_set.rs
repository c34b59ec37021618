//! Sets of characters.

/// The characters of a text, as a set.
pub struct CharSet<'a> {
    ascii: u128,
    text: &'a str,
}

impl CharSet<'_> {
    pub fn new(text: &str) -> CharSet<'_> {
        let ascii = text.bytes().filter(u8::is_ascii).fold(0, |bits, byte| bits | 1 << byte);
        CharSet { ascii, text }
    }

    #[inline]
    pub fn contains(&self, character: char) -> bool {
        if character.is_ascii() {
            self.ascii >> u32::from(character) & 1 != 0
        } else {
            self.text.contains(character)
        }
    }
}
