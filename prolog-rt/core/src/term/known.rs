//! The atoms that have the same index in every program, so that the runtime can match on them.
//!
//! Cold code needs no entry here: it interns or compares text.

use super::{Atom, Functor};

macro_rules! known_atoms {
    ($($name:ident = $text:literal,)*) => {
        #[expect(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Index { $($name),* }
        $(pub const $name: Atom = Atom::from_index(Index::$name as u32);)*
        pub(crate) const TEXTS: &[&str] = &[$($text),*];
    };
}

/// The functor of a list cell.
pub const CONS: Functor = Functor::new(LIST, 2);

#[inline(always)]
pub(crate) fn includes(atom: Atom) -> bool {
    (atom.index() as usize) < TEXTS.len()
}

known_atoms! {
    // The dialect gives the text of this one.
    LIST = "",
    NIL = "[]",
    CURLY = "{}",
    DICT = "C'dict'",
    TRUE = "true",
    FALSE = "false",
    ERROR = "error",
    USER = "user",
    SYSTEM = "system",
    FILE_SEARCH_PATH = "file_search_path",
    LIBRARY_DIRECTORY = "library_directory",
    WITH_BACKTRACE = "$with_backtrace",
    LESS = "<",
    EQUALS = "=",
    GREATER = ">",
    MINUS = "-",
    PLUS = "+",
    SLASH = "/",
    COLON = ":",
    COMMA = ",",
    NECK = ":-",
    RULE = "=>",

    // Control.
    CALL = "call",
    SEMICOLON = ";",
    BAR = "|",
    ARROW = "->",
    SOFT_ARROW = "*->",
    NOT_PROVABLE = "\\+",
    CUT = "!",
    IS = "is",
    IDENTICAL = "==",
    VAR = "var",
    NONVAR = "nonvar",
    ATOM = "atom",
    ATOMIC = "atomic",
    COMPOUND = "compound",
    INTEGER = "integer",
    NUMBER = "number",
    LEVEL = "$level",
    CONDITION = "$condition",
    CLAUSE_REFERENCE = "$clause",
    FRAME = "$frame",
    CALL_CONTINUATION = "call_continuation",

    // Arithmetic.
    STAR = "*",
    SLASH_SLASH = "//",
    MOD = "mod",
    REM = "rem",
    DIV = "div",
    RDIV = "rdiv",
    MIN = "min",
    MAX = "max",
    ABS = "abs",
    CARET = "^",
    STAR_STAR = "**",
    BIT_AND = "/\\",
    BIT_OR = "\\/",
    BIT_NOT = "\\",
    XOR = "xor",
    SHIFT_LEFT = "<<",
    SHIFT_RIGHT = ">>",

    // Memory.
    ATT = "att",
    DOLLAR_STATE = "$state",
    DOLLAR_WAKE = "$wake",
    RESIDUE = "$residue",

    // Constraints.
    CLPFD = "clpfd",
    // The names of the solver's terms, which stay together from `FD` to `DIFFERS`.
FD = "$fd",
FD_LINK = "$fd_link",
FD_ROW = "$fd_row",
    FD_RANGES = "$fd_ranges",
    PROPAGATOR = "$propagator",
    DIFFERS = "$differs",

    // Streams.
    DOLLAR_STREAM = "$stream",
    END_OF_FILE = "end_of_file",

    // Syntax.
    DOLLAR_VAR = "$VAR",
}
