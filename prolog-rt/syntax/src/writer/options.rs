//! The options of the writer.

use prolog_rt_core::term::{Atom, Cell};
use rustc_hash::FxHashMap;

use crate::operators::{MAX_PRIORITY, Operators};

/// How a list is written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ListStyle {
    /// `[a]`
    #[default]
    Brackets,
    /// `.(a,[])`
    Dots,
    /// Like any other compound term.
    Functor,
}

/// What follows the name of an attributed variable.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Attributes {
    #[default]
    Ignore,
    Dots,
    Write,
}

/// How to write a term. The default is that of `write_term/2`.
#[derive(Clone, Debug)]
pub struct WriteOptions {
    pub quoted: bool,
    pub ignore_ops: bool,
    /// The table to use instead of the engine's.
    pub operators: Option<Operators>,
    /// Whether `'$VAR'(N)` is written as a variable.
    pub number_vars: bool,
    /// Whether a space follows each comma between arguments.
    pub spaced_arguments: bool,
    /// Whether an invisible character is `\uXXXX` rather than `\xXX\`, outside ISO.
    pub unicode_escapes: bool,
    /// The habits of `write_canonical/1`: variables get letters, and `{}` is a plain functor.
    pub canonical: bool,
    /// Whether an atom with a character beyond Latin-1 is always quoted.
    pub quote_non_ascii: bool,
    /// The highest character that the stream can take. Quoted text escapes any above it.
    pub widest: char,
    /// Whether a full stop follows, after a space if it needs one.
    pub full_stop: bool,
    /// Whether `portray/1` may write any subterm.
    pub portray: bool,
    /// A closure that takes the place of `portray/1`, and also gets a list of options.
    pub portray_goal: Option<Cell>,
    pub priority: u16,
    /// Subterms below this depth are written as `...`.
    pub max_depth: Option<u32>,
    pub lists: ListStyle,
    pub attributes: Attributes,
    /// Names for dereferenced variables.
    pub variable_names: FxHashMap<Cell, Atom>,
}

impl Default for WriteOptions {
    fn default() -> WriteOptions {
        WriteOptions {
            quoted: false,
            ignore_ops: false,
            operators: None,
            number_vars: false,
            spaced_arguments: false,
            unicode_escapes: true,
            canonical: false,
            quote_non_ascii: false,
            widest: char::MAX,
            full_stop: false,
            portray: false,
            portray_goal: None,
            priority: MAX_PRIORITY,
            max_depth: None,
            lists: ListStyle::Brackets,
            attributes: Attributes::Ignore,
            variable_names: FxHashMap::default(),
        }
    }
}

impl WriteOptions {
    /// As `write/1`.
    pub fn plain() -> WriteOptions {
        WriteOptions { number_vars: true, ..WriteOptions::default() }
    }

    /// As `writeq/1`.
    pub fn quoted() -> WriteOptions {
        WriteOptions { quoted: true, unicode_escapes: false, ..WriteOptions::plain() }
    }

    /// As `print/1`.
    pub fn print() -> WriteOptions {
        WriteOptions { quoted: true, portray: true, ..WriteOptions::plain() }
    }

    /// As `write_canonical/1`.
    pub fn canonical() -> WriteOptions {
        let quoted = WriteOptions { quote_non_ascii: true, ..WriteOptions::quoted() };
        WriteOptions { ignore_ops: true, number_vars: false, canonical: true, ..quoted }
    }
}
