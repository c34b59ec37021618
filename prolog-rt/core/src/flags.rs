//! The Prolog flags of an engine.
//!
//! Those that steer the runtime are typed fields. The rest are constants or terms that
//! `current_prolog_flag/2` looks up by name.

#![forbid(unsafe_code)]

use rustc_hash::FxHashMap;

use crate::dialect::Dialect;
use crate::term::{Atom, FlatTerm, Node};

/// What quoted text reads as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum QuotedText {
    Codes,
    Chars,
    Atom,
    String,
}

impl QuotedText {
    pub const NAMES: &[(&str, QuotedText)] = &[
        ("codes", QuotedText::Codes),
        ("chars", QuotedText::Chars),
        ("atom", QuotedText::Atom),
        ("string", QuotedText::String),
    ];
}

/// The flags that steer the reader. Each module has its own.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct ReaderFlags {
    pub double_quotes: QuotedText,
    pub back_quotes: QuotedText,
    pub character_escapes: bool,
}

impl ReaderFlags {
    pub fn new(dialect: Dialect) -> ReaderFlags {
        ReaderFlags {
            double_quotes: if dialect.is_strict() { QuotedText::Codes } else { QuotedText::String },
            back_quotes: QuotedText::Codes,
            character_escapes: true,
        }
    }
}

/// What calling an undefined predicate does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unknown {
    Error,
    Warning,
    Fail,
}

/// What a unification does that would make a cyclic term.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OccursCheck {
    Off,
    Fail,
    Raise,
}

/// What follows the printing of an error or a warning.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OnMessage {
    Print,
    /// The program ends with status 1 at once.
    Halt,
    /// It ends with status 1 later, unless it names a status itself.
    Status,
}

/// A flag that the runtime only stores: one that a program has made or changed.
#[derive(Clone)]
pub struct StoredFlag {
    pub name: Atom,
    pub value: FlatTerm,
    /// The value, if it is an atom. Programs read such flags in their inner loops.
    pub atom: Option<Atom>,
    pub kind: FlagKind,
    pub read_only: bool,
}

impl StoredFlag {
    pub fn is_true(&self) -> bool {
        matches!(&self.value.0[..], [Node::Atom(value)] if &**value == "true")
    }
}

/// The values that a [`StoredFlag`] accepts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FlagKind {
    Boolean,
    Atom,
    Integer,
    Float,
    Term,
}

/// The flags of one engine. `stack_limit` is a field of the engine itself.
#[derive(Clone)]
pub struct Flags {
    /// Those of the source module.
    pub reader: ReaderFlags,
    /// That of `user`.
    pub unknown: Unknown,
    /// It is changed by `Context::set_occurs_check`.
    pub(crate) occurs_check: OccursCheck,
    pub on_error: OnMessage,
    pub on_warning: OnMessage,
    pub char_conversion: bool,
    /// Whether `Name(...)` is read as `'Name'(...)`.
    pub variable_functors: bool,
    /// The table of `char_conversion/2`, which the flag above switches on.
    pub char_conversions: FxHashMap<char, char>,
    /// Whether arithmetic follows ISO where the dialects differ.
    pub iso: bool,
    /// Whether an inexact division of integers gives a fraction instead of a float.
    pub prefer_rationals: bool,
    /// Whether a float overflow gives an infinity instead of an error.
    pub float_overflow_infinity: bool,
    /// Whether a float division by zero gives an infinity instead of an error.
    pub float_zero_div_infinity: bool,
    /// Whether an undefined float result gives NaN instead of an error.
    pub float_undefined_nan: bool,
    /// The program's name and arguments.
    pub argv: Vec<String>,
    stored: Vec<StoredFlag>,
    /// The sum of the weights of their values.
    bytes: usize,
}

impl Flags {
    pub fn new(dialect: Dialect) -> Flags {
        let iso = dialect.is_strict();
        Flags {
            reader: ReaderFlags::new(dialect),
            unknown: Unknown::Error,
            occurs_check: OccursCheck::Off,
            on_error: OnMessage::Print,
            on_warning: OnMessage::Print,
            char_conversion: false,
            variable_functors: false,
            char_conversions: FxHashMap::default(),
            iso,
            prefer_rationals: false,
            float_overflow_infinity: false,
            float_zero_div_infinity: false,
            float_undefined_nan: false,
            argv: Vec::new(),
            stored: Vec::new(),
            bytes: 0,
        }
    }

    pub fn occurs_check(&self) -> OccursCheck {
        self.occurs_check
    }

    /// The value of a flag that a program has made or changed.
    pub fn stored(&self, name: Atom) -> Option<&StoredFlag> {
        self.stored.iter().find(|flag| flag.name == name)
    }

    pub fn stored_names(&self) -> impl Iterator<Item = Atom> {
        self.stored.iter().map(|flag| flag.name)
    }

    /// The names of the stored flags, and the atoms that are their values.
    pub fn atoms(&self) -> impl Iterator<Item = Atom> {
        self.stored_names().chain(self.stored.iter().filter_map(|flag| flag.atom))
    }

    /// Makes a flag, or replaces the one of its name.
    pub fn store(&mut self, flag: StoredFlag) {
        self.bytes += flag.value.weight();
        match self.stored.iter_mut().find(|old| old.name == flag.name) {
            Some(old) => self.bytes -= std::mem::replace(old, flag).value.weight(),
            None => self.stored.push(flag),
        }
    }

    /// About what the stored flags take.
    #[inline]
    pub fn bytes(&self) -> usize {
        self.bytes
    }
}
