//! What a term is expected to be.

use std::fmt;

use crate::front::signatures::{Basic, Type};

/// A forecast of a term, from the most precise to the least.
///
/// Compiled code tests what it relies on, so a wrong forecast costs time and never an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Kind {
    Int,
    Float,
    Ground,
    /// Not a variable, though it may hold some.
    Bound,
    /// Nothing is known, for or against.
    Unknown,
    /// Often a variable.
    Loose,
}

impl Kind {
    /// The forecast for a term of a declared type.
    pub fn of_type(declared: &Type) -> Kind {
        match declared {
            Type::Basic(Basic::Integer | Basic::Natural | Basic::Byte | Basic::Code) => Kind::Int,
            Type::Basic(Basic::Float) => Kind::Float,
            Type::Any => Kind::Unknown,
            _ if declared.parts().any(|part| *part == Type::Any) => Kind::Bound,
            _ => Kind::Ground,
        }
    }

    /// A forecast that covers both.
    #[must_use]
    pub fn join(self, other: Kind) -> Kind {
        if self == other { self } else { self.max(other).max(Kind::Ground) }
    }

    /// The forecast for a term of which both hold.
    #[must_use]
    pub fn meet(self, other: Kind) -> Kind {
        self.min(other)
    }

    /// The forecast for an argument of such a term.
    #[must_use]
    pub fn inner(self) -> Kind {
        match self {
            Kind::Int | Kind::Float | Kind::Ground => Kind::Ground,
            Kind::Bound | Kind::Unknown => Kind::Unknown,
            Kind::Loose => Kind::Loose,
        }
    }

    pub fn is_number(self) -> bool {
        self < Kind::Ground
    }

    pub fn is_ground(self) -> bool {
        self <= Kind::Ground
    }

    pub fn is_bound(self) -> bool {
        self <= Kind::Bound
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Kind::Int => "integer",
            Kind::Float => "float",
            Kind::Ground => "ground",
            Kind::Bound => "nonvar",
            Kind::Unknown | Kind::Loose => "any",
        })
    }
}
