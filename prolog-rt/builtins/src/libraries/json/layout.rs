//! The text of a JSON value, as it is put together.

use std::fmt::Write as _;
use std::iter::repeat_n;

/// Text, and the column at which it ends.
pub(super) struct Page {
    pub text: String,
    /// The column at which `line_start` is.
    margin: usize,
    line_start: usize,
    /// The highest character that needs no escape.
    widest: char,
}

impl Page {
    pub fn new(column: usize, widest: char) -> Page {
        Page { text: String::new(), margin: column, line_start: 0, widest }
    }

    /// Whether the line has more than `indent` columns.
    pub fn is_beyond(&self, indent: usize) -> bool {
        self.margin + self.text.len() - self.line_start > indent
    }

    /// Starts a line, with tabs where they are wider than one column.
    pub fn new_line(&mut self, indent: usize, tab: usize) {
        let (tabs, spaces) = if tab > 1 { (indent / tab, indent % tab) } else { (0, indent) };
        self.text.push('\n');
        self.text.extend(repeat_n('\t', tabs).chain(repeat_n(' ', spaces)));
        (self.margin, self.line_start) = (indent, self.text.len());
    }

    pub fn string(&mut self, content: &str) {
        self.text.push('"');
        let mut plain = 0;
        for (index, character) in content.char_indices() {
            let escape = match character {
                '"' => "\\\"",
                '\\' => "\\\\",
                '\x08' => "\\b",
                '\x0c' => "\\f",
                '\n' => "\\n",
                '\r' => "\\r",
                '\t' => "\\t",
                // So it cannot end the script of a web page.
                '/' if content[..index].ends_with('<') => "\\/",
                ' '.. if character <= self.widest => continue,
                _ => "",
            };
            self.text.push_str(&content[plain..index]);
            plain = index + character.len_utf8();
            self.text.push_str(escape);
            if escape.is_empty() {
                for unit in character.encode_utf16(&mut [0; 2]) {
                    let _ = write!(self.text, "\\u{unit:04x}");
                }
            }
        }
        self.text.push_str(&content[plain..]);
        self.text.push('"');
    }
}
