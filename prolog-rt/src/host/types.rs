//! A marker for each Prolog type that bindings convert. Those of regular types are generated.

use std::marker::PhantomData;

use dashu_int::IBig;
use prolog_rt_core::interface::TextForm;
use prolog_rt_core::machine::Sent;
use prolog_rt_core::term::{Cell, ListShape, View, known};
use prolog_rt_core::text::{Accept, try_text_of};

use super::Term;
use super::converter::{Converted, Converter, Decode, Encode};

/// An integer that fits a `T`.
pub struct Integer<T>(PhantomData<T>);

macro_rules! integers {
    ($($type:ident)*) => {$(
        impl Encode<$type> for Integer<$type> {
            #[inline]
            fn encode(converter: &mut Converter, value: &$type) -> Converted<Cell> {
                match i64::try_from(*value).ok().and_then(Cell::try_small) {
                    Some(small) => Ok(small),
                    None => BigInteger::encode(converter, &IBig::from(*value)),
                }
            }
        }

        impl Decode for Integer<$type> {
            type Value = $type;

            #[inline]
            fn decode(converter: &mut Converter, term: Cell) -> Converted<$type> {
                match term.deref().as_small().and_then(|small| small.try_into().ok()) {
                    Some(value) => Ok(value),
                    None => wide(converter, term, stringify!($type)),
                }
            }
        }
    )*};
}

integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

#[cold]
fn wide<T: TryFrom<IBig>>(converter: &mut Converter, term: Cell, name: &str) -> Converted<T> {
    let value = BigInteger::decode(converter, term)?;
    value.try_into().map_err(|_| converter.m.representation_error(name))
}

/// An integer of any size.
pub struct BigInteger;

impl Encode<IBig> for BigInteger {
    fn encode(converter: &mut Converter, value: &IBig) -> Converted<Cell> {
        converter.m.reserve(value.as_sign_words().1.len() + 1)?;
        Ok(converter.m.new_big(value))
    }
}

impl Decode for BigInteger {
    type Value = IBig;

    fn decode(converter: &mut Converter, term: Cell) -> Converted<IBig> {
        match term.view() {
            View::Small(value) => Ok(value.into()),
            View::Big(big) => {
                converter.count_copy(size_of_val(big.magnitude()));
                Ok(big.value())
            }
            _ => Err(converter.mismatch("integer", term)),
        }
    }
}

/// A float.
pub struct Float;

impl Encode<f64> for Float {
    #[inline]
    fn encode(converter: &mut Converter, value: &f64) -> Converted<Cell> {
        Ok(converter.m.new_float(*value))
    }
}

impl Decode for Float {
    type Value = f64;

    #[inline]
    fn decode(converter: &mut Converter, term: Cell) -> Converted<f64> {
        term.deref().as_float().ok_or_else(|| converter.mismatch("float", term))
    }
}

/// `true` or `false`.
pub struct Boolean;

impl Encode<bool> for Boolean {
    #[inline]
    fn encode(_: &mut Converter, value: &bool) -> Converted<Cell> {
        Ok(Cell::atom(if *value { known::TRUE } else { known::FALSE }))
    }
}

impl Decode for Boolean {
    type Value = bool;

    #[inline]
    fn decode(converter: &mut Converter, term: Cell) -> Converted<bool> {
        match term.deref().as_atom() {
            Some(known::TRUE) => Ok(true),
            Some(known::FALSE) => Ok(false),
            _ => Err(converter.mismatch("boolean", term)),
        }
    }
}

/// An atom of one character.
pub struct Char;

impl Encode<char> for Char {
    fn encode(converter: &mut Converter, value: &char) -> Converted<Cell> {
        Ok(converter.m.char_atom(*value))
    }
}

impl Decode for Char {
    type Value = char;

    fn decode(converter: &mut Converter, term: Cell) -> Converted<char> {
        converter.m.char_of_atom(term.deref()).ok_or_else(|| converter.mismatch("character", term))
    }
}

/// A character code.
pub struct Code;

impl Encode<char> for Code {
    fn encode(_: &mut Converter, value: &char) -> Converted<Cell> {
        Ok(Cell::code(*value))
    }
}

impl Decode for Code {
    type Value = char;

    fn decode(converter: &mut Converter, term: Cell) -> Converted<char> {
        term.deref().as_char_code().ok_or_else(|| converter.mismatch("character_code", term))
    }
}

macro_rules! texts {
    ($($(#[$doc:meta])* $marker:ident: $name:literal, $form:ident, $accept:expr;)*) => {$(
        $(#[$doc])*
        pub struct $marker;

        impl<S: AsRef<str> + ?Sized> Encode<S> for $marker {
            #[inline]
            fn encode(converter: &mut Converter, text: &S) -> Converted<Cell> {
                converter.m.new_text(text.as_ref(), TextForm::$form)
            }
        }

        impl Decode for $marker {
            type Value = String;

            fn decode(converter: &mut Converter, term: Cell) -> Converted<String> {
                let text = try_text_of(converter.m, term.deref(), $accept);
                let text = text.map(String::from).ok_or_else(|| converter.mismatch($name, term))?;
                converter.count_copy(text.len());
                Ok(text)
            }
        }
    )*};
}

texts! {
    /// An atom.
    AtomText: "atom", Atom, Accept::ATOM;
    /// A string object. A result may also be a list, as double quotes give under other flags.
    StringText: "string", String, Accept::STRING.or(Accept::LIST);
    /// A list of codes. A result may also be a string object or a list of characters.
    CodesText: "codes", Codes, Accept::STRING.or(Accept::LIST);
    /// A list of characters. A result may also be a string object or a list of codes.
    CharsText: "chars", Chars, Accept::STRING.or(Accept::LIST);
    /// A string object. A result may be any text.
    AnyText: "text", String, Accept::TEXT;
}

/// Any term.
pub struct Any;

impl Encode<Term> for Any {
    fn encode(converter: &mut Converter, term: &Term) -> Converted<Cell> {
        converter.write_term(term)
    }
}

impl Decode for Any {
    type Value = Term;

    fn decode(converter: &mut Converter, term: Cell) -> Converted<Term> {
        converter.read_term(term)
    }
}

/// A proper list of `T`.
pub struct List<T>(PhantomData<T>);

impl<V, T: Encode<V>> Encode<[V]> for List<T> {
    fn encode(converter: &mut Converter, values: &[V]) -> Converted<Cell> {
        values.iter().try_rfold(Cell::NIL, |rest, value| {
            converter.descend()?;
            let item = T::encode(converter, value)?;
            Ok(converter.m.new_cons(item, rest))
        })
    }
}

impl<V, T: Encode<V>> Encode<Vec<V>> for List<T> {
    fn encode(converter: &mut Converter, values: &Vec<V>) -> Converted<Cell> {
        Self::encode(converter, &values[..])
    }
}

impl<T: Decode> Decode for List<T> {
    type Value = Vec<T::Value>;

    fn decode(converter: &mut Converter, list: Cell) -> Converted<Vec<T::Value>> {
        let ListShape { length, tail } = ListShape::of(list);
        if tail != Cell::NIL {
            return Err(converter.mismatch("list", list));
        }
        let (mut values, mut rest) = (Vec::with_capacity(length), list);
        while let Some((item, tail)) = rest.deref().as_cons() {
            converter.descend()?;
            values.push(T::decode(converter, item)?);
            rest = tail;
        }
        Ok(values)
    }
}

/// `Key-Value`.
pub struct Pair<K, V>(PhantomData<(K, V)>);

impl<A, B, K: Encode<A>, V: Encode<B>> Encode<(A, B)> for Pair<K, V> {
    fn encode(converter: &mut Converter, (key, value): &(A, B)) -> Converted<Cell> {
        let parts = [K::encode(converter, key)?, V::encode(converter, value)?];
        Ok(converter.m.new_compound(known::MINUS, &parts))
    }
}

impl<K: Decode, V: Decode> Decode for Pair<K, V> {
    type Value = (K::Value, V::Value);

    fn decode(converter: &mut Converter, term: Cell) -> Converted<Self::Value> {
        let parts = term.deref().args_of(known::MINUS);
        let [key, value] = parts.ok_or_else(|| converter.mismatch("pair", term))?;
        Ok((K::decode(converter, key)?, V::decode(converter, value)?))
    }
}

/// A `T` whose Rust value is boxed.
pub struct Boxed<T>(PhantomData<T>);

impl<V, T: Encode<V>> Encode<Box<V>> for Boxed<T> {
    fn encode(converter: &mut Converter, value: &Box<V>) -> Converted<Cell> {
        T::encode(converter, value)
    }
}

impl<T: Decode> Decode for Boxed<T> {
    type Value = Box<T::Value>;

    fn decode(converter: &mut Converter, term: Cell) -> Converted<Self::Value> {
        T::decode(converter, term).map(Box::new)
    }
}

/// A whole argument of a type `T` that is recursive, and so may be of any depth.
pub struct Deep<T>(PhantomData<T>);

impl<V: Sync + ?Sized, T: Encode<V>> Encode<V> for Deep<T> {
    fn encode(converter: &mut Converter, value: &V) -> Converted<Cell> {
        converter.deeply((), &|converter, ()| T::encode(converter, value))
    }
}

impl<T: Decode<Value: Send>> Decode for Deep<T> {
    type Value = T::Value;

    fn decode(converter: &mut Converter, term: Cell) -> Converted<T::Value> {
        converter.refuse_cycles(term)?;
        converter
            .deeply(term, &|converter, term| T::decode(converter, term).map(Sent))
            .map(|value| value.0)
    }
}
