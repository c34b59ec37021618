//! A deserializer that reads terms on the heap.

use std::vec::IntoIter;

use prolog_rt_core::interface::Dict;
use prolog_rt_core::term::{Cell, View, known};
use prolog_rt_syntax::shown;
use serde::de::value::StrDeserializer;
use serde::de::{self, DeserializeOwned, DeserializeSeed, Error as _, Unexpected, Visitor};

use super::{Attempt, Failure};
use crate::host::converter::Converter;
use crate::host::values::heap::items_of;

pub(super) fn read<T: DeserializeOwned>(converter: &mut Converter, term: Cell) -> Attempt<T> {
    T::deserialize(Reader::new(converter, term)?)
}

struct Reader<'c, 'm> {
    converter: &'c mut Converter<'m>,
    term: Cell,
    /// An atom that is a key is text, unless another type is asked for.
    is_key: bool,
}

impl<'c, 'm> Reader<'c, 'm> {
    fn new(converter: &'c mut Converter<'m>, term: Cell) -> Attempt<Self> {
        converter.descend()?;
        Ok(Reader { converter, term: term.deref(), is_key: false })
    }

    /// The text of an atom or a string object.
    fn text(&mut self) -> Option<String> {
        let text = match self.term.view() {
            View::Atom(atom) => self.converter.m.text(atom).to_string(),
            View::String(text) => text.to_string(),
            _ => return None,
        };
        self.converter.count_copy(text.len());
        Some(text)
    }

    fn is_atom(&self, name: &str) -> bool {
        self.converter.destructure::<0>(self.term, name).is_some()
    }

    fn unexpected(self, expected: &dyn de::Expected) -> Failure {
        let found = format!("the term `{}`", shown(self.converter.m, self.term));
        Failure::invalid_type(Unexpected::Other(&found), expected)
    }

    /// Tells the visitor what the term is, by its form alone.
    fn value<'de, V: Visitor<'de>>(mut self, visitor: V) -> Attempt<V::Value> {
        match self.term.view() {
            View::Small(value) => match u64::try_from(value) {
                Ok(value) => visitor.visit_u64(value),
                Err(_) => visitor.visit_i64(value),
            },
            View::Big(big) => {
                let big = &big.value();
                match (big.try_into(), big.try_into(), big.try_into(), big.try_into()) {
                    (Ok(value), ..) => visitor.visit_u64(value),
                    (_, Ok(value), ..) => visitor.visit_i64(value),
                    (.., Ok(value), _) => visitor.visit_u128(value),
                    (.., Ok(value)) => visitor.visit_i128(value),
                    _ => Err(self.unexpected(&visitor)),
                }
            }
            View::Float(value) => visitor.visit_f64(value),
            View::Atom(known::TRUE) => visitor.visit_bool(true),
            View::Atom(known::FALSE) => visitor.visit_bool(false),
            _ if self.is_atom("none") => visitor.visit_none(),
            _ if self.is_atom("null") => visitor.visit_unit(),
            _ if self.term == Cell::NIL || self.term.is_list() => match items_of(self.term) {
                Some(items) => self.sequence(items.collect(), visitor),
                None => Err(self.unexpected(&visitor)),
            },
            View::Compound(_) if Dict::of(self.term).is_some() => self.map(visitor),
            View::Compound(compound) => match self.converter.destructure(self.term, "some") {
                Some([inner]) => visitor.visit_some(Reader::new(self.converter, inner)?),
                // A variant, as the formats that describe themselves have it.
                None => {
                    let (m, arguments) = (&mut *self.converter.m, self.term.arguments().to_vec());
                    m.reserve(2 * arguments.len())?;
                    let inner =
                        if let [only] = arguments[..] { only } else { m.new_list(&arguments) };
                    self.entries(vec![[Cell::atom(compound.name()), inner]], visitor)
                }
            },
            _ => match self.text() {
                Some(text) => visitor.visit_string(text),
                None => Err(self.unexpected(&visitor)),
            },
        }
    }

    fn sequence<'de, V: Visitor<'de>>(self, items: Vec<Cell>, visitor: V) -> Attempt<V::Value> {
        let length = items.len();
        let mut items = Items(self.converter, items.into_iter());
        let value = visitor.visit_seq(&mut items)?;
        match items.1.len() {
            0 => Ok(value),
            _ => Err(Failure::invalid_length(length, &"fewer items")),
        }
    }

    /// Reads a dict or a list of pairs.
    fn map<'de, V: Visitor<'de>>(self, visitor: V) -> Attempt<V::Value> {
        let pair = |item: Cell| item.deref().args_of(known::MINUS);
        let pairs = match Dict::of(self.term) {
            Some(dict) => Some(dict.pairs().collect()),
            None => items_of(self.term).and_then(|items| items.map(pair).collect()),
        };
        match pairs {
            Some(pairs) => self.entries(pairs, visitor),
            None => Err(self.unexpected(&visitor)),
        }
    }

    fn entries<'de, V: Visitor<'de>>(self, pairs: Vec<[Cell; 2]>, visitor: V) -> Attempt<V::Value> {
        visitor.visit_map(Entries {
            converter: self.converter,
            rest: pairs.into_iter(),
            current: None,
        })
    }
}

/// Methods that are given the visitor last, and pass it to another.
macro_rules! forward {
    ($target:ident: $($method:ident($($type:ty),*))*) => {$(
        fn $method<V: Visitor<'de>>(self, $(_: $type,)* visitor: V) -> Attempt<V::Value> {
            self.$target(visitor)
        }
    )*};
}

impl<'de> de::Deserializer<'de> for Reader<'_, '_> {
    type Error = Failure;

    forward! { value:
        deserialize_bool() deserialize_f32() deserialize_f64()
        deserialize_i8() deserialize_i16() deserialize_i32() deserialize_i64() deserialize_i128()
        deserialize_u8() deserialize_u16() deserialize_u32() deserialize_u64() deserialize_u128()
        deserialize_bytes() deserialize_byte_buf() deserialize_seq()
        deserialize_unit() deserialize_unit_struct(&str) deserialize_tuple_struct(&str, usize)
    }
    forward!(deserialize_str: deserialize_string() deserialize_char() deserialize_identifier());
    forward!(map: deserialize_map() deserialize_struct(&str, &[&str]));

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Attempt<V::Value> {
        if self.is_key { self.deserialize_str(visitor) } else { self.value(visitor) }
    }

    fn deserialize_str<V: Visitor<'de>>(mut self, visitor: V) -> Attempt<V::Value> {
        match self.text() {
            Some(text) => visitor.visit_string(text),
            None => self.value(visitor),
        }
    }

    /// A value may also stand bare, as it does in a dict that was read from JSON.
    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Attempt<V::Value> {
        if self.is_atom("none") || self.is_atom("null") {
            return visitor.visit_none();
        }
        let [inner] = self.converter.destructure(self.term, "some").unwrap_or([self.term]);
        visitor.visit_some(Reader::new(self.converter, inner)?)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, _: &str, visitor: V) -> Attempt<V::Value> {
        self.converter.descend()?;
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_tuple<V: Visitor<'de>>(self, _: usize, visitor: V) -> Attempt<V::Value> {
        match self.term.args_of::<2>(known::MINUS) {
            Some(pair) => self.sequence(pair.to_vec(), visitor),
            None => self.value(visitor),
        }
    }

    fn deserialize_enum<V: Visitor<'de>>(
        mut self,
        _: &str,
        _: &[&str],
        visitor: V,
    ) -> Attempt<V::Value> {
        let name = match self.term.view() {
            View::Compound(compound) => Some(self.converter.m.text(compound.name()).to_string()),
            _ => self.text(),
        };
        match name {
            Some(name) => visitor.visit_enum(Variant(self, name)),
            None => Err(self.unexpected(&visitor)),
        }
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Attempt<V::Value> {
        visitor.visit_unit()
    }
}

struct Items<'c, 'm>(&'c mut Converter<'m>, IntoIter<Cell>);

impl<'de> de::SeqAccess<'de> for Items<'_, '_> {
    type Error = Failure;

    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Attempt<Option<S::Value>> {
        self.1.next().map(|item| seed.deserialize(Reader::new(self.0, item)?)).transpose()
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.1.len())
    }
}

struct Entries<'c, 'm> {
    converter: &'c mut Converter<'m>,
    rest: IntoIter<[Cell; 2]>,
    current: Option<[Cell; 2]>,
}

impl<'de> de::MapAccess<'de> for Entries<'_, '_> {
    type Error = Failure;

    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Attempt<Option<S::Value>> {
        self.current = self.rest.next();
        let Some([key, _]) = self.current else { return Ok(None) };
        seed.deserialize(Reader { is_key: true, ..Reader::new(self.converter, key)? }).map(Some)
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Attempt<S::Value> {
        let [key, value] = self.current.ok_or_else(|| Failure::custom("a value has no key"))?;
        seed.deserialize(Reader::new(self.converter, value)?).map_err(|failure| match failure {
            Failure::Message(text, None) => {
                Failure::Message(text, Some(shown(self.converter.m, key)))
            }
            other => other,
        })
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.rest.len())
    }
}

/// A term that stands for a variant, and its name.
struct Variant<'c, 'm>(Reader<'c, 'm>, String);

impl<'c, 'm> Variant<'c, 'm> {
    fn only_argument(self) -> Attempt<Reader<'c, 'm>> {
        match *self.0.term.arguments() {
            [only] => Reader::new(self.0.converter, only),
            _ => Err(self.0.unexpected(&"a variant with one argument")),
        }
    }
}

impl<'de> de::EnumAccess<'de> for Variant<'_, '_> {
    type Error = Failure;
    type Variant = Self;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Attempt<(S::Value, Self)> {
        Ok((seed.deserialize(StrDeserializer::<Failure>::new(&self.1))?, self))
    }
}

impl<'de> de::VariantAccess<'de> for Variant<'_, '_> {
    type Error = Failure;

    fn unit_variant(self) -> Attempt<()> {
        match self.0.term.arguments() {
            [] => Ok(()),
            _ => Err(self.0.unexpected(&"a variant without arguments")),
        }
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Attempt<S::Value> {
        seed.deserialize(self.only_argument()?)
    }

    fn tuple_variant<V: Visitor<'de>>(self, _: usize, visitor: V) -> Attempt<V::Value> {
        let arguments = self.0.term.arguments().to_vec();
        self.0.sequence(arguments, visitor)
    }

    fn struct_variant<V: Visitor<'de>>(self, _: &[&str], visitor: V) -> Attempt<V::Value> {
        self.only_argument()?.map(visitor)
    }
}
