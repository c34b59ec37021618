//! Characters as bytes.

use crate::interface::name_in;

/// How a stream stores characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    Utf8,
    Octet,
    Ascii,
    Latin1,
    Utf16Big,
    Utf16Little,
}

/// What the bytes at the front of a buffer hold.
#[derive(Debug, PartialEq, Eq)]
pub enum Decoded {
    /// A character and its length in bytes.
    Char(char, usize),
    /// So many bytes that are no character.
    Invalid(usize),
    /// Nothing yet: more bytes are needed.
    Incomplete,
}

impl Encoding {
    /// What Prolog calls each. The first name is the usual one.
    pub const NAMES: &[(&'static str, Encoding)] = &[
        ("utf8", Encoding::Utf8),
        ("octet", Encoding::Octet),
        ("ascii", Encoding::Ascii),
        ("iso_latin_1", Encoding::Latin1),
        ("utf16be", Encoding::Utf16Big),
        ("utf16le", Encoding::Utf16Little),
        ("text", Encoding::Utf8),
        ("UTF-8", Encoding::Utf8),
        ("utf-8", Encoding::Utf8),
        ("ISO-8859-1", Encoding::Latin1),
        ("iso-8859-1", Encoding::Latin1),
        ("unicode_be", Encoding::Utf16Big),
        ("unicode_le", Encoding::Utf16Little),
    ];

    pub fn name(self) -> &'static str {
        name_in(Self::NAMES, self)
    }

    /// The bytes that announce this encoding at the start of a file. Only Unicode has any.
    pub fn byte_order_mark(self) -> &'static [u8] {
        match self {
            Encoding::Utf8 => b"\xEF\xBB\xBF",
            Encoding::Utf16Big => b"\xFE\xFF",
            Encoding::Utf16Little => b"\xFF\xFE",
            _ => b"",
        }
    }

    /// Whether every character is one byte.
    pub fn is_narrow(self) -> bool {
        matches!(self, Encoding::Octet | Encoding::Ascii | Encoding::Latin1)
    }

    /// The highest character that it has.
    pub fn widest(self) -> char {
        match self {
            Encoding::Ascii => '\x7f',
            Encoding::Octet | Encoding::Latin1 => '\u{ff}',
            _ => char::MAX,
        }
    }

    /// Appends a character, unless the encoding lacks it.
    pub fn encode(self, character: char, bytes: &mut Vec<u8>) -> bool {
        match self {
            Encoding::Utf8 => bytes.extend(character.encode_utf8(&mut [0; 4]).as_bytes()),
            Encoding::Ascii if !character.is_ascii() => return false,
            Encoding::Octet | Encoding::Ascii | Encoding::Latin1 => match u8::try_from(character) {
                Ok(byte) => bytes.push(byte),
                Err(_) => return false,
            },
            Encoding::Utf16Big | Encoding::Utf16Little => {
                for unit in character.encode_utf16(&mut [0; 2]) {
                    bytes.extend(self.ordered(*unit).to_be_bytes());
                }
            }
        }
        true
    }

    pub fn decode(self, bytes: &[u8]) -> Decoded {
        match (self, bytes) {
            (_, []) => Decoded::Incomplete,
            (Encoding::Utf16Big | Encoding::Utf16Little, _) => self.decode_utf16(bytes),
            (Encoding::Utf8, [0x80..=0xFF, ..]) => decode_utf8(&bytes[..bytes.len().min(4)]),
            (_, [byte, ..]) => Decoded::Char(char::from(*byte), 1),
        }
    }

    fn decode_utf16(self, bytes: &[u8]) -> Decoded {
        let units = bytes.chunks_exact(2);
        let units = units.map(|pair| self.ordered(u16::from_be_bytes([pair[0], pair[1]])));
        match char::decode_utf16(units).next() {
            Some(Ok(character)) => Decoded::Char(character, 2 * character.len_utf16()),
            Some(Err(_)) if bytes.len() >= 4 => Decoded::Invalid(2),
            _ => Decoded::Incomplete,
        }
    }

    /// Converts between a big-endian unit and one of this encoding.
    fn ordered(self, unit: u16) -> u16 {
        if self == Encoding::Utf16Little { unit.swap_bytes() } else { unit }
    }
}

fn decode_utf8(bytes: &[u8]) -> Decoded {
    if let Some(character) = bytes.utf8_chunks().next().and_then(|part| part.valid().chars().next())
    {
        return Decoded::Char(character, character.len_utf8());
    }
    let invalid = std::str::from_utf8(bytes).err().and_then(|error| error.error_len());
    invalid.map_or(Decoded::Incomplete, Decoded::Invalid)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_character_needs_all_of_its_bytes() {
        for encoding in [Encoding::Utf8, Encoding::Utf16Big, Encoding::Utf16Little] {
            for character in ['a', 'é', '語', '😀'] {
                let mut bytes = Vec::new();
                assert!(encoding.encode(character, &mut bytes));
                assert_eq!(encoding.decode(&bytes), Decoded::Char(character, bytes.len()));
                assert_eq!(encoding.decode(&bytes[..bytes.len() - 1]), Decoded::Incomplete);
            }
        }
    }

    #[test]
    fn malformed_bytes_are_invalid() {
        assert_eq!(Encoding::Utf8.decode(b"\xE9t"), Decoded::Invalid(1));
        assert_eq!(Encoding::Utf16Big.decode(b"\xD8\x00\x00a"), Decoded::Invalid(2));
    }
}
