//! Converting between [`Term`] and Rust's own types.

use dashu_int::IBig;
use prolog_rt_core::limits::ErrorKind;
use prolog_rt_core::term::{Cell, Node};

use super::{Error, Term, scratch};

impl Term {
    /// The error for a term that is not an `expected`.
    #[cold]
    fn mismatch(&self, expected: &str) -> Error {
        let message =
            format!("type error: expected `{expected}`, found `{}`", scratch::shown(self));
        let formal = Term::compound("type_error", [&Term::atom(expected), self]);
        Error::formal(ErrorKind::Conversion, formal, message)
    }

    fn to_integer(&self) -> Option<IBig> {
        match self.top() {
            Node::Small(value) => Some((*value).into()),
            Node::Big(value) => Some(value.clone()),
            _ => None,
        }
    }

    fn to_bool(&self) -> Option<bool> {
        match self.top() {
            Node::Atom(name) => name.parse().ok(),
            _ => None,
        }
    }

    fn to_float(&self) -> Option<f64> {
        match self.top() {
            Node::Float(value) => Some(*value),
            _ => None,
        }
    }
}

/// `TryFrom` for a term and for a reference to one.
macro_rules! from_term {
    ($type:ty, $expected:expr, $convert:expr) => {
        impl TryFrom<&Term> for $type {
            type Error = Error;

            fn try_from(term: &Term) -> Result<$type, Error> {
                $convert(term).ok_or_else(|| term.mismatch($expected))
            }
        }

        impl TryFrom<Term> for $type {
            type Error = Error;

            fn try_from(term: Term) -> Result<$type, Error> {
                <$type>::try_from(&term)
            }
        }
    };
}

macro_rules! integers {
    ($($type:ident)*) => {$(
        from_term!($type, stringify!($type), |term: &Term| term.to_integer()?.try_into().ok());

        impl From<$type> for Term {
            fn from(value: $type) -> Term {
                IBig::from(value).into()
            }
        }
    )*};
}

integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);
from_term!(IBig, "integer", Term::to_integer);
from_term!(f64, "float", Term::to_float);
from_term!(bool, "boolean", Term::to_bool);
from_term!(String, "text", |term: &Term| term.as_text().map(str::to_owned));

impl<T: TryFrom<Term, Error: Into<Error>>> TryFrom<Term> for Vec<T> {
    type Error = Error;

    fn try_from(term: Term) -> Result<Vec<T>, Error> {
        term.items().ok_or_else(|| term.mismatch("list"))?.into_iter().map(converted).collect()
    }
}

/// A pair is `Key-Value`.
impl<K, V> TryFrom<Term> for (K, V)
where
    K: TryFrom<Term, Error: Into<Error>>,
    V: TryFrom<Term, Error: Into<Error>>,
{
    type Error = Error;

    fn try_from(term: Term) -> Result<(K, V), Error> {
        let mut parts = term.arguments();
        match (term.name(), parts.next(), parts.next(), parts.next()) {
            (Some("-"), Some(key), Some(value), None) => Ok((converted(key)?, converted(value)?)),
            _ => Err(term.mismatch("pair")),
        }
    }
}

pub(crate) fn converted<T: TryFrom<Term, Error: Into<Error>>>(term: Term) -> Result<T, Error> {
    T::try_from(term).map_err(Into::into)
}

impl From<IBig> for Term {
    fn from(value: IBig) -> Term {
        let small = i64::try_from(&value).ok().filter(|&small| Cell::try_small(small).is_some());
        Term::leaf(small.map_or(Node::Big(value), Node::Small))
    }
}

impl From<f64> for Term {
    fn from(value: f64) -> Term {
        Term::leaf(Node::Float(value))
    }
}

impl From<bool> for Term {
    fn from(value: bool) -> Term {
        Term::atom(if value { "true" } else { "false" })
    }
}

/// An atom.
impl From<&str> for Term {
    fn from(name: &str) -> Term {
        Term::atom(name)
    }
}

/// An atom.
impl From<String> for Term {
    fn from(name: String) -> Term {
        Term::atom(&name)
    }
}

/// An atom.
impl From<&String> for Term {
    fn from(name: &String) -> Term {
        Term::atom(name)
    }
}

impl From<&Term> for Term {
    fn from(term: &Term) -> Term {
        term.clone()
    }
}

impl<T: Into<Term>> From<Vec<T>> for Term {
    fn from(items: Vec<T>) -> Term {
        Term::list(items)
    }
}

impl<T: Into<Term>, const N: usize> From<[T; N]> for Term {
    fn from(items: [T; N]) -> Term {
        Term::list(items)
    }
}

/// `Key-Value`.
impl<K: Into<Term>, V: Into<Term>> From<(K, V)> for Term {
    fn from((key, value): (K, V)) -> Term {
        Term::compound("-", [key.into(), value.into()])
    }
}

/// A term is serialised as its text, which any format can hold at any depth.
#[cfg(feature = "serde")]
impl serde::Serialize for Term {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

#[cfg(feature = "serde")]
impl<'de> serde::Deserialize<'de> for Term {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Term, D::Error> {
        String::deserialize(deserializer)?.parse().map_err(serde::de::Error::custom)
    }
}
