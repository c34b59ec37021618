//! From the bytes of a source file to its text, with `\n` for line ends.
//!
//! A byte-order mark decides first, then `:- encoding(Name)` for the lines after it, and the rest is
//! UTF-8. Bytes that turn out not to be UTF-8 are read as Windows-1252, with a message.

use super::Severity;

/// The text of a file.
pub(super) struct Decoded {
    pub text: String,
    pub doubt: Option<Doubt>,
}

/// The first character that may not be what the author wrote.
pub(super) struct Doubt {
    pub severity: Severity,
    /// Its offset in the text.
    pub offset: usize,
    pub message: String,
    pub help: &'static str,
}

/// What `:- encoding` can name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Encoding {
    Utf8,
    Latin1,
    Windows1252,
    /// One that the directive could not be written in, or that says nothing about other bytes.
    Detected,
}

impl Encoding {
    pub fn named(name: &str) -> Option<Encoding> {
        Some(match &*name.to_lowercase().replace(['-', '_'], "") {
            "utf8" => Encoding::Utf8,
            "isolatin1" | "latin1" | "iso88591" | "octet" => Encoding::Latin1,
            "windows1252" | "cp1252" => Encoding::Windows1252,
            "text" | "ascii" | "utf16le" | "utf16be" | "unicodele" | "unicodebe" => {
                Encoding::Detected
            }
            _ => return None,
        })
    }
}

/// `encoding` holds until the file says otherwise.
pub(super) fn decode(bytes: &[u8], encoding: Option<Encoding>) -> Decoded {
    let mut decoded = Decoded { text: String::with_capacity(bytes.len()), doubt: None };
    match *bytes {
        [0xef, 0xbb, 0xbf, ref rest @ ..] => decoded.push(rest, Encoding::Utf8),
        [0xff, 0xfe, 0, 0, ref rest @ ..] => decoded.push_utf32(rest, u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, ref rest @ ..] => decoded.push_utf32(rest, u32::from_be_bytes),
        [0xff, 0xfe, ref rest @ ..] => decoded.push_utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, ref rest @ ..] => decoded.push_utf16(rest, u16::from_be_bytes),
        // Prolog text starts with an ASCII character, and never holds a NUL there.
        [1..=255, 0, ..] => decoded.push_utf16(bytes, u16::from_le_bytes),
        [0, 1..=255, ..] => decoded.push_utf16(bytes, u16::from_be_bytes),
        _ => decoded.push_declared(bytes, encoding.unwrap_or(Encoding::Detected)),
    }
    decoded.normalise_line_ends();
    decoded
}

impl Decoded {
    fn push_declared(&mut self, bytes: &[u8], mut encoding: Encoding) {
        let (mut start, mut end) = (0, 0);
        for line in bytes.split_inclusive(|&byte| byte == b'\n' || byte == b'\r') {
            if let Some(declared) = declared_by(line) {
                // The first declaration also speaks for the comments above it.
                if start > 0 || encoding != Encoding::Detected {
                    self.push(&bytes[start..end], encoding);
                    start = end;
                }
                encoding = declared;
            }
            end += line.len();
        }
        self.push(&bytes[start..], encoding);
    }

    fn push(&mut self, bytes: &[u8], encoding: Encoding) {
        match encoding {
            Encoding::Latin1 => self.text.extend(bytes.iter().map(|&byte| char::from(byte))),
            Encoding::Windows1252 => self.text.extend(bytes.iter().map(|&byte| windows_1252(byte))),
            Encoding::Utf8 | Encoding::Detected => {
                for chunk in bytes.utf8_chunks() {
                    self.text.push_str(chunk.valid());
                    if let Some(&byte) = chunk.invalid().first() {
                        self.doubt_byte(byte, encoding);
                    }
                    self.push(chunk.invalid(), Encoding::Windows1252);
                }
            }
        }
    }

    fn doubt_byte(&mut self, byte: u8, encoding: Encoding) {
        let offset = self.text.len();
        self.doubt.get_or_insert_with(|| match encoding {
            Encoding::Utf8 => Doubt {
                severity: Severity::Error,
                offset,
                message: format!("the file is marked as UTF-8, but the byte {byte:#04X} is not"),
                help: "save the file as UTF-8, or name its encoding: `:- encoding(iso_latin_1).`",
            },
            _ => Doubt {
                severity: Severity::Warning,
                offset,
                message: format!(
                    "the file is not UTF-8; reading it as Windows-1252, where the byte {byte:#04X} is `{}`",
                    windows_1252(byte)
                ),
                help: "save the file as UTF-8, or name its encoding: `:- encoding(windows_1252).`",
            },
        });
    }

    fn push_utf16(&mut self, bytes: &[u8], unit: fn([u8; 2]) -> u16) {
        let (units, rest) = bytes.as_chunks();
        let characters = char::decode_utf16(units.iter().map(|&pair| unit(pair)));
        self.push_wide(&mut characters.map(Result::ok), rest, "UTF-16");
    }

    fn push_utf32(&mut self, bytes: &[u8], unit: fn([u8; 4]) -> u32) {
        let (units, rest) = bytes.as_chunks();
        self.push_wide(&mut units.iter().map(|&four| char::from_u32(unit(four))), rest, "UTF-32");
    }

    fn push_wide(
        &mut self,
        characters: &mut dyn Iterator<Item = Option<char>>,
        left_over: &[u8],
        name: &str,
    ) {
        for character in characters.chain(left_over.first().map(|_| None)) {
            if character.is_none() && self.doubt.is_none() {
                self.doubt = Some(Doubt {
                    severity: Severity::Error,
                    offset: self.text.len(),
                    message: format!("the file starts as {name}, but this is not valid {name}"),
                    help: "save the file as UTF-8",
                });
            }
            self.text.push(character.unwrap_or(char::REPLACEMENT_CHARACTER));
        }
    }

    fn normalise_line_ends(&mut self) {
        // DOS editors end a file with Ctrl-Z.
        if self.text.ends_with('\x1a') {
            self.text.pop();
        }
        if self.text.contains('\r') {
            if let Some(doubt) = &mut self.doubt {
                doubt.offset -= self.text[..doubt.offset].matches("\r\n").count();
            }
            self.text = self.text.replace("\r\n", "\n").replace('\r', "\n");
        }
    }
}

/// The encoding that a line names, if it is `:- encoding(Name).`
fn declared_by(line: &[u8]) -> Option<Encoding> {
    let goal = line.trim_ascii_start().strip_prefix(b":-")?.trim_ascii_start();
    let name = goal.strip_prefix(b"encoding(")?.split(|&byte| byte == b')').next()?;
    Encoding::named(str::from_utf8(name).ok()?.trim().trim_matches('\''))
}

fn windows_1252(byte: u8) -> char {
    const FROM_0X80: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";
    let special = byte.checked_sub(0x80).and_then(|index| FROM_0X80.chars().nth(index.into()));
    special.unwrap_or(char::from(byte))
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "name('Zoë €').\nnext.\n";

    fn certain(bytes: &[u8]) -> String {
        let decoded = decode(bytes, None);
        assert!(decoded.doubt.is_none());
        decoded.text
    }

    #[test]
    fn marked_and_wide_files_read_as_the_clean_one() {
        let marked = format!("\u{feff}{TEXT}");
        assert_eq!(certain(marked.as_bytes()), TEXT);
        for text in [TEXT, &marked] {
            for unit in [u16::to_le_bytes, u16::to_be_bytes] {
                assert_eq!(certain(&text.encode_utf16().flat_map(unit).collect::<Vec<_>>()), TEXT);
            }
        }
        for line_end in ["\r\n", "\r"] {
            assert_eq!(certain(TEXT.replace('\n', line_end).as_bytes()), TEXT);
        }
    }

    #[test]
    fn a_declaration_holds_until_the_next() {
        let bytes = b"% \xe9\n:- encoding(iso_latin_1).\n\xe9.\n:- encoding(utf8).\n\xc3\xa9.";
        assert_eq!(certain(bytes), "% é\n:- encoding(iso_latin_1).\né.\n:- encoding(utf8).\né.");
    }

    #[test]
    fn an_undeclared_code_page_is_pointed_at() {
        let decoded = decode(b"a.\r\nb('\x80').\r\n", None);
        let doubt = decoded.doubt.unwrap();
        assert_eq!(doubt.severity, Severity::Warning);
        assert_eq!(&decoded.text[doubt.offset..], "€').\n");
    }

    #[test]
    fn bytes_that_contradict_the_declaration_are_refused() {
        for bytes in [&b":- encoding(utf8).\na('\xe9')."[..], b"\xff\xfea\0."] {
            assert_eq!(decode(bytes, None).doubt.unwrap().severity, Severity::Error);
        }
    }
}
