//! The terms of numbers, text, options, tuples and pointers.

use std::borrow::Cow;
use std::sync::Arc;

use dashu_int::IBig;
use prolog_rt_core::term::View;

use super::heap::{Conversion, Handle, Heap, Refusal};
use super::{FromTerm, ToTerm};
use crate::host::types::{Any, AtomText, BigInteger, Boolean, Char, Float, Integer, StringText};
use crate::host::{Error, Term};

/// Both traits, for types that convert as a marker does.
macro_rules! by_marker {
    ($($type:ty: $marker:ty,)*) => {$(
        impl ToTerm for $type {
            #[inline]
            fn to_heap<'h>(&self, heap: &mut Heap<'h>) -> Conversion<'h, Handle<'h>> {
                heap.encode::<$marker, _>(self)
            }
        }

        impl FromTerm for $type {
            #[inline]
            fn from_heap<'h>(heap: &mut Heap<'h>, term: Handle<'h>) -> Conversion<'h, $type> {
                heap.decode::<$marker>(term)
            }
        }
    )*};
}

macro_rules! integers {
    ($($type:ty)*) => { by_marker!($($type: Integer<$type>,)*); };
}

integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);
by_marker!(IBig: BigInteger, f64: Float, bool: Boolean, char: Char, Term: Any,);

impl ToTerm for f32 {
    #[inline]
    fn to_heap<'h>(&self, heap: &mut Heap<'h>) -> Conversion<'h, Handle<'h>> {
        f64::from(*self).to_heap(heap)
    }
}

/// The nearest `f32`. A float that is too large for one is an error.
impl FromTerm for f32 {
    #[inline]
    fn from_heap<'h>(heap: &mut Heap<'h>, term: Handle<'h>) -> Conversion<'h, f32> {
        let wide = f64::from_heap(heap, term)?;
        let narrow = Some(wide as f32).filter(|narrow| narrow.is_finite() == wide.is_finite());
        narrow.ok_or_else(|| Refusal::of(heap.m().representation_error("f32")))
    }
}

impl ToTerm for str {
    #[inline]
    fn to_heap<'h>(&self, heap: &mut Heap<'h>) -> Conversion<'h, Handle<'h>> {
        heap.encode::<AtomText, _>(self)
    }
}

impl ToTerm for String {
    #[inline]
    fn to_heap<'h>(&self, heap: &mut Heap<'h>) -> Conversion<'h, Handle<'h>> {
        self.as_str().to_heap(heap)
    }
}

/// From an atom or a string object.
impl FromTerm for String {
    #[inline]
    fn from_heap<'h>(heap: &mut Heap<'h>, term: Handle<'h>) -> Conversion<'h, String> {
        match term.cell().view() {
            View::String(_) => heap.decode::<StringText>(term),
            _ => heap.decode::<AtomText>(term),
        }
    }
}

impl ToTerm for () {
    #[inline]
    fn to_heap<'h>(&self, heap: &mut Heap<'h>) -> Conversion<'h, Handle<'h>> {
        heap.list(&[])
    }
}

impl FromTerm for () {
    #[inline]
    fn from_heap<'h>(heap: &mut Heap<'h>, term: Handle<'h>) -> Conversion<'h, ()> {
        heap.arguments(term, "[]").map(|[]| ()).ok_or_else(|| heap.mismatch("empty_list", term))
    }
}

fn wrapped<'h>(heap: &mut Heap<'h>, name: &str, value: &impl ToTerm) -> Conversion<'h, Handle<'h>> {
    let value = heap.put(value)?;
    heap.compound(name, &[value])
}

impl<T: ToTerm> ToTerm for Option<T> {
    fn to_heap<'h>(&self, heap: &mut Heap<'h>) -> Conversion<'h, Handle<'h>> {
        match self {
            Some(value) => wrapped(heap, "some", value),
            None => heap.compound("none", &[]),
        }
    }
}

impl<T: FromTerm> FromTerm for Option<T> {
    fn from_heap<'h>(heap: &mut Heap<'h>, term: Handle<'h>) -> Conversion<'h, Option<T>> {
        match (heap.arguments(term, "some"), heap.arguments(term, "none")) {
            (Some([value]), _) => heap.get(value).map(Some),
            (_, Some([])) => Ok(None),
            _ => Err(heap.mismatch("option", term)),
        }
    }
}

/// `some(Value)` or `none`.
impl<T: Into<Term>> From<Option<T>> for Term {
    fn from(value: Option<T>) -> Term {
        Term::compound(if value.is_some() { "some" } else { "none" }, value)
    }
}

/// From `some(Value)` or `none`. The bound leaves out `Option<Term>`, which the standard library
/// makes by wrapping the whole term.
impl<T: TryFrom<Term, Error = Error>> TryFrom<Term> for Option<T> {
    type Error = Error;

    fn try_from(term: Term) -> Result<Option<T>, Error> {
        Option::<Term>::from_term(&term)?.map(T::try_from).transpose()
    }
}

impl<T: ToTerm, E: ToTerm> ToTerm for Result<T, E> {
    fn to_heap<'h>(&self, heap: &mut Heap<'h>) -> Conversion<'h, Handle<'h>> {
        match self {
            Ok(value) => wrapped(heap, "ok", value),
            Err(error) => wrapped(heap, "err", error),
        }
    }
}

impl<T: FromTerm, E: FromTerm> FromTerm for Result<T, E> {
    fn from_heap<'h>(heap: &mut Heap<'h>, term: Handle<'h>) -> Conversion<'h, Result<T, E>> {
        match (heap.arguments(term, "ok"), heap.arguments(term, "err")) {
            (Some([value]), _) => heap.get(value).map(Ok),
            (_, Some([error])) => heap.get(error).map(Err),
            _ => Err(heap.mismatch("result", term)),
        }
    }
}

/// `A-B-C`, which nests to the left.
macro_rules! tuples {
    ($(($($type:ident $value:ident),*; $last_type:ident))*) => {$(
        impl<$($type: ToTerm,)* $last_type: ToTerm> ToTerm for ($($type,)* $last_type) {
            #[allow(unused_parens, reason = "the start of a pair is one value")]
            fn to_heap<'h>(&self, heap: &mut Heap<'h>) -> Conversion<'h, Handle<'h>> {
                let ($($value,)* last) = self;
                let parts = [heap.put(&($($value),*))?, heap.put(last)?];
                heap.compound("-", &parts)
            }
        }

        impl<$($type: FromTerm,)* $last_type: FromTerm> FromTerm for ($($type,)* $last_type) {
            #[allow(unused_parens, reason = "the start of a pair is one value")]
            fn from_heap<'h>(heap: &mut Heap<'h>, term: Handle<'h>) -> Conversion<'h, Self> {
                let parts = heap.arguments(term, "-");
                let [start, last] = parts.ok_or_else(|| heap.mismatch("pair", term))?;
                let ($($value),*): ($($type),*) = heap.get(start)?;
                Ok(($($value,)* heap.get(last)?))
            }
        }
    )*};
}

tuples!((A a; B) (A a, B b; C) (A a, B b, C c; D) (A a, B b, C c, D d; E) (A a, B b, C c, D d, E e; F));

impl<T: ToTerm + ?Sized> ToTerm for &T {
    fn to_heap<'h>(&self, heap: &mut Heap<'h>) -> Conversion<'h, Handle<'h>> {
        T::to_heap(self, heap)
    }
}

impl<T: ToTerm + ToOwned<Owned: Sync> + ?Sized> ToTerm for Cow<'_, T> {
    fn to_heap<'h>(&self, heap: &mut Heap<'h>) -> Conversion<'h, Handle<'h>> {
        T::to_heap(self, heap)
    }
}

impl<T: ToOwned<Owned: FromTerm> + Sync + ?Sized> FromTerm for Cow<'_, T> {
    fn from_heap<'h>(heap: &mut Heap<'h>, term: Handle<'h>) -> Conversion<'h, Self> {
        T::Owned::from_heap(heap, term).map(Cow::Owned)
    }
}

macro_rules! pointers {
    ($($pointer:ident [$($to:ident)?] [$($from:ident)?],)*) => {$(
        impl<T: ToTerm $(+ $to)? + ?Sized> ToTerm for $pointer<T> {
            fn to_heap<'h>(&self, heap: &mut Heap<'h>) -> Conversion<'h, Handle<'h>> {
                T::to_heap(self, heap)
            }
        }

        impl<T: FromTerm $(+ $from)?> FromTerm for $pointer<T> {
            fn from_heap<'h>(heap: &mut Heap<'h>, term: Handle<'h>) -> Conversion<'h, Self> {
                T::from_heap(heap, term).map($pointer::new)
            }
        }

        impl<T: FromTerm $(+ $from)?> FromTerm for $pointer<[T]> {
            fn from_heap<'h>(heap: &mut Heap<'h>, term: Handle<'h>) -> Conversion<'h, Self> {
                Vec::from_heap(heap, term).map(Self::from)
            }
        }

        impl FromTerm for $pointer<str> {
            #[inline]
            fn from_heap<'h>(heap: &mut Heap<'h>, term: Handle<'h>) -> Conversion<'h, Self> {
                String::from_heap(heap, term).map(Self::from)
            }
        }
    )*};
}

pointers!(Box [] [], Arc [Send] [Sync],);
