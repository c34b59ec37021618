//! The two dialects of Prolog.

#![forbid(unsafe_code)]

/// Which Prolog a program is written in. Both are flag settings on one engine.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dialect {
    /// SWI-Prolog 9: strings, and its flags, arithmetic, operators and output.
    #[default]
    Swi,
    /// ISO 13211-1 and its corrigenda, with double quotes as codes.
    Iso,
}

impl Dialect {
    /// Whether only what ISO allows is accepted.
    #[doc(hidden)]
    pub fn is_strict(self) -> bool {
        self == Dialect::Iso
    }

    /// The name of a list cell's functor.
    pub(crate) const fn list_name(self) -> &'static str {
        match self {
            Dialect::Swi => "[|]",
            Dialect::Iso => ".",
        }
    }
}

/// The name of a list cell's functor in the terms of the host and of bindings, in either dialect.
pub const HOST_LIST_NAME: &str = Dialect::Swi.list_name();
