//! Any serde type as a term.
//!
//! Serde may ask what a term is without saying what it expects, so text is a string object here:
//! an atom such as `true` or `none` would come back as something else.

mod reading;
mod writing;

use std::any::type_name;
use std::fmt;

use prolog_rt_core::machine::Exception;
use serde::de::DeserializeOwned;
use serde::{Serialize, de, ser};

use super::heap::{Conversion, Handle, Heap, Refusal};
use super::{FromTerm, ToTerm};

/// A value that converts by its `Serialize` and `Deserialize`, with the feature `serde`.
///
/// Structs and maps are dicts, text is a string object, and sequences and tuples are lists, as
/// `library(json)` would read them. An `Option` is `some(Value)` or `none`, a variant is an atom
/// or a compound term, and `()` is `null`. `#[prolog(serde)]` does the same for a field.
///
/// ```
/// use prolog_rt::{FromTerm, ToTerm, convert::Serde};
///
/// let term = Serde(1..4).to_term()?;
/// assert_eq!(term, "'Range'{start: 1, end: 4}".parse()?);
/// assert_eq!(Serde::from_term(&term).ok(), Some(Serde(1..4)));
/// # Ok::<(), prolog_rt::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Serde<T>(pub T);

impl<T: Serialize + Sync> ToTerm for Serde<T> {
    fn to_heap<'h>(&self, heap: &mut Heap<'h>) -> Conversion<'h, Handle<'h>> {
        writing::write(&mut heap.converter, &self.0).map(Handle::of).map_err(|failure| {
            let refusal = Refusal::of(heap.m().representation_error(short_name::<T>()));
            failure.explain(heap, refusal)
        })
    }
}

impl<T: DeserializeOwned + Send> FromTerm for Serde<T> {
    fn from_heap<'h>(heap: &mut Heap<'h>, term: Handle<'h>) -> Conversion<'h, Self> {
        reading::read(&mut heap.converter, term.cell()).map(Serde).map_err(|failure| {
            let refusal = heap.mismatch(short_name::<T>(), term);
            failure.explain(heap, refusal)
        })
    }
}

/// The name of a type without its path and its parameters, for a message.
fn short_name<T>() -> &'static str {
    let path = type_name::<T>().split('<').next().unwrap_or_default();
    path.rsplit([':', '&']).next().unwrap_or_default()
}

/// An error that passes through the host's code, and so holds no cell.
#[derive(Debug)]
enum Failure {
    /// The value is too large or too deep.
    Overflow,
    /// What is wrong, and the key of the innermost entry that it is in.
    Message(String, Option<String>),
}

type Attempt<T> = Result<T, Failure>;

impl Failure {
    fn explain<'h>(self, heap: &mut Heap<'h>, refusal: Refusal<'h>) -> Refusal<'h> {
        match self {
            Failure::Overflow => Refusal::of(heap.m().stack_overflow()),
            message => refusal.explained(heap, &message.to_string()),
        }
    }
}

impl From<Exception> for Failure {
    fn from(_: Exception) -> Failure {
        Failure::Overflow
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Failure::Overflow => formatter.write_str("the value is too large"),
            Failure::Message(text, None) => formatter.write_str(text),
            Failure::Message(text, Some(key)) => write!(formatter, "in `{key}`: {text}"),
        }
    }
}

impl std::error::Error for Failure {}

impl ser::Error for Failure {
    fn custom<T: fmt::Display>(message: T) -> Failure {
        Failure::Message(message.to_string(), None)
    }
}

impl de::Error for Failure {
    fn custom<T: fmt::Display>(message: T) -> Failure {
        Failure::Message(message.to_string(), None)
    }
}
