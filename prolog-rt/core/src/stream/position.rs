//! How far a stream has come.

/// A place in a stream.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub chars: u64,
    /// Counted from 1.
    pub line: u64,
    /// Counted from 0, with a tab stop every eight columns.
    pub column: u64,
    pub bytes: u64,
}

impl Position {
    pub const START: Position = Position { chars: 0, line: 1, column: 0, bytes: 0 };

    /// Moves over one character. Its bytes are counted apart, since they depend on the encoding.
    #[inline]
    pub fn pass(&mut self, character: char) {
        self.chars += 1;
        match character {
            ' '.. => self.column += 1,
            '\n' => (self.line, self.column) = (self.line + 1, 0),
            '\r' => self.column = 0,
            '\t' => self.column = (self.column | 7) + 1,
            '\x08' => self.column = self.column.saturating_sub(1),
            _ => self.column += 1,
        }
    }

    #[inline]
    pub fn pass_text(&mut self, text: &str) {
        if text.bytes().fold(true, |all, byte| all & matches!(byte, b' '..0x80)) {
            (self.chars, self.column) =
                (self.chars + text.len() as u64, self.column + text.len() as u64);
        } else {
            // In a copy, the counts can stay in registers.
            let mut moved = *self;
            text.chars().for_each(|character| moved.pass(character));
            *self = moved;
        }
    }
}
