//! The arguments of a Rust predicate that has no generated signature.

use super::conversions::converted;
use super::{Error, Term};

/// No other crate can name this, so the hidden items of the traits below are free to change.
pub trait Sealed {}

/// The inputs of a Rust predicate: a tuple of up to eight types that a [`Term`] converts to.
///
/// It cannot be implemented outside this crate.
pub trait Inputs: Sealed + Sized {
    #[doc(hidden)]
    const COUNT: usize;

    #[doc(hidden)]
    fn from_terms(terms: Vec<Term>) -> Result<Self, Error>;
}

/// The outputs of a Rust predicate: a tuple of up to eight types that convert to a [`Term`].
///
/// It cannot be implemented outside this crate.
pub trait Outputs: Sealed {
    #[doc(hidden)]
    const COUNT: usize;

    #[doc(hidden)]
    fn into_terms(self) -> Vec<Term>;
}

macro_rules! tuples {
    ($($count:literal: $($type:ident $value:ident)*;)*) => {$(
        impl<$($type),*> Sealed for ($($type,)*) {}

        impl<$($type: TryFrom<Term, Error: Into<Error>>),*> Inputs for ($($type,)*) {
            const COUNT: usize = $count;

            fn from_terms(terms: Vec<Term>) -> Result<Self, Error> {
                let [$($value),*] = <[Term; $count]>::try_from(terms).expect("one term for each input");
                Ok(($(converted($value)?,)*))
            }
        }

        impl<$($type: Into<Term>),*> Outputs for ($($type,)*) {
            const COUNT: usize = $count;

            fn into_terms(self) -> Vec<Term> {
                let ($($value,)*) = self;
                vec![$($value.into()),*]
            }
        }
    )*};
}

tuples! {
    0: ;
    1: A a;
    2: A a B b;
    3: A a B b C c;
    4: A a B b C c D d;
    5: A a B b C c D d E e;
    6: A a B b C c D d E e F f;
    7: A a B b C c D d E e F f G g;
    8: A a B b C c D d E e F f G g H h;
}
