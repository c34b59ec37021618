//! The host's own types as terms: the two traits, and what their implementations work with.

#[cfg(feature = "serde")]
pub(crate) mod bridge;
pub(crate) mod collections;
pub(crate) mod derived;
pub(crate) mod heap;
mod standard;

use std::marker::PhantomData;

use prolog_rt_core::term::Cell;

use super::converter::{Converted, Converter, Decode, Encode};
use super::types::Deep;
use super::{Error, Term, scratch};
use heap::{Conversion, Handle, Heap};

/// A type whose values have a Prolog term.
///
/// With the feature `derive` it can be derived, which also makes the type convert to a [`Term`] by
/// `From`. The module [`convert`](crate::convert) says which term each type has, and shows how to
/// implement the trait by hand.
///
/// It is `Sync` because a value that is too deep for the caller's stack is converted again on a
/// thread with a larger one.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be converted to a Prolog term",
    note = "derive `prolog_rt::ToTerm` for it, or mark the field `#[prolog(serde)]` or `#[prolog(skip)]`"
)]
pub trait ToTerm: Sync {
    /// Builds the term on the heap of an engine. Convert each part with [`Heap::put`].
    fn to_heap<'h>(&self, heap: &mut Heap<'h>) -> Conversion<'h, Handle<'h>>;

    /// The term, owned by Rust.
    fn to_term(&self) -> Result<Term, Error> {
        scratch::try_to_term(|converter| Deep::<Own<Self>>::encode(converter, self))
    }
}

/// A type whose values can be read from a Prolog term.
///
/// With the feature `derive` it can be derived, which also makes the type convert from a [`Term`]
/// by `TryFrom`. The module [`convert`](crate::convert) has the details.
///
/// It is `Send` because a term that is too deep for the caller's stack is read again on a thread
/// with a larger one.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be read from a Prolog term",
    note = "derive `prolog_rt::FromTerm` for it, or mark the field `#[prolog(serde)]` or `#[prolog(skip)]`"
)]
pub trait FromTerm: Send + Sized {
    /// Reads a term on the heap of an engine. Convert each part with [`Heap::get`].
    fn from_heap<'h>(heap: &mut Heap<'h>, term: Handle<'h>) -> Conversion<'h, Self>;

    /// Reads a term that Rust owns.
    fn from_term(term: &Term) -> Result<Self, Error> {
        scratch::from_term(term, Deep::<Own<Self>>::decode)
    }
}

/// The marker of a type that converts itself.
pub struct Own<T: ?Sized>(PhantomData<T>);

impl<T: ToTerm + ?Sized> Encode<T> for Own<T> {
    #[inline]
    fn encode(converter: &mut Converter, value: &T) -> Converted<Cell> {
        Heap::lent_by(converter, |heap| heap.put(value).map(Handle::cell))
    }
}

impl<T: FromTerm> Decode for Own<T> {
    type Value = T;

    #[inline]
    fn decode(converter: &mut Converter, term: Cell) -> Converted<T> {
        Heap::lent_by(converter, |heap| heap.get(Handle::of(term)))
    }
}
