//! Column stops and the fill between them.

use prolog_rt_core::stream::Position;

/// The usual padding, which takes no allocation.
const SPACES: &str = "                                                                ";

/// The text that `format/2` has made so far.
pub(super) struct Columns {
    pub text: String,
    /// The column of the last stop, which `~+` counts from.
    pub last_stop: usize,
    fills: Vec<Fill>,
    /// The position after the first `measured` bytes of the text.
    position: Position,
    measured: usize,
}

/// A place in the text where padding can go before the next stop.
struct Fill {
    offset: usize,
    character: char,
    width: usize,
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

    pub fn fill_here(&mut self, character: char) {
        self.fills.push(Fill { offset: self.text.len(), character, width: 0 });
    }

    /// Pads the text up to `column`. Text that is already past it moves the stop instead.
    pub fn stop_at(&mut self, column: usize) {
        let reached = self.column();
        let padding = column.saturating_sub(reached);
        if self.fills.is_empty() {
            self.fill_here(' ');
        }
        let count = self.fills.len();
        self.fills.iter_mut().for_each(|fill| fill.width = padding / count);
        // What does not divide evenly goes to the middle, then further out on each side in turn.
        for step in 0..padding % count {
            let distance = if step % 2 == 1 { step } else { count - step };
            self.fills[(count / 2 + distance) % count].width += 1;
        }
        for Fill { offset, character, width } in self.fills.drain(..).rev() {
            match SPACES.get(..width).filter(|_| character == ' ') {
                Some(spaces) => self.text.insert_str(offset, spaces),
                None => {
                    self.text.insert_str(offset, &character.encode_utf8(&mut [0; 4]).repeat(width))
                }
            }
        }
        self.last_stop = reached + padding;
        (self.position.column, self.measured) = (self.last_stop as u64, self.text.len());
    }
}
