//! Column stops and the fill between them.

use crate::stream::Position;

/// The text that `format/2` has made so far.
pub(super) struct Columns {
    pub text: String,
    /// The column of the last stop, which `~+` counts from.
    pub last_stop: usize,
    /// Where in the text padding can go before the next stop, and with what.
    fills: Vec<(usize, char)>,
    /// The position after the first `measured` bytes of the text.
    position: Position,
    measured: usize,
}

impl Columns {
    pub fn starting_at(column: u64) -> Columns {
        Columns {
            text: String::with_capacity(128),
            last_stop: 0,
            fills: Vec::new(),
            position: Position { column, ..Position::START },
            measured: 0,
        }
    }

    /// The column at the end of the text.
    pub fn column(&mut self) -> usize {
        self.position.pass_text(&self.text[self.measured..]);
        self.measured = self.text.len();
        self.position.column as usize
    }

    pub fn fill_here(&mut self, fill: char) {
        self.fills.push((self.text.len(), fill));
    }

    /// Pads the text up to `column`. Text that is already past it moves the stop instead.
    pub fn stop_at(&mut self, column: usize) {
        let reached = self.column();
        let padding = column.saturating_sub(reached);
        if self.fills.is_empty() {
            self.fill_here(' ');
        }
        // What does not divide evenly goes to the last fill points.
        let (share, extra) = (padding / self.fills.len(), padding % self.fills.len());
        for (index, (offset, fill)) in self.fills.drain(..).rev().enumerate() {
            let width = share + usize::from(index < extra);
            if width > 0 {
                self.text.insert_str(offset, &fill.encode_utf8(&mut [0; 4]).repeat(width));
            }
        }
        self.last_stop = reached + padding;
        (self.position.column, self.measured) = (self.last_stop as u64, self.text.len());
    }
}
