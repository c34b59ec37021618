//! A serializer that builds terms on the heap.

use prolog_rt_core::interface::{Dict, TextForm, is_dict_key};
use prolog_rt_core::term::{Cell, View, known};
use prolog_rt_syntax::shown;
use serde::ser::{self, Error as _, Serialize};

use super::{Attempt, Failure};
use crate::host::converter::{Converter, Encode};
use crate::host::types::{Boolean, Float, Integer};

pub(super) fn write<T: Serialize + ?Sized>(converter: &mut Converter, value: &T) -> Attempt<Cell> {
    converter.descend()?;
    value.serialize(Writer(converter))
}

struct Writer<'c, 'm>(&'c mut Converter<'m>);

/// The parts of a value so far. Keys and values take turns.
struct Parts<'c, 'm> {
    converter: &'c mut Converter<'m>,
    /// That of a struct or a variant.
    name: Option<&'static str>,
    terms: Vec<Cell>,
}

impl<'c, 'm> Writer<'c, 'm> {
    fn parts(self, name: Option<&'static str>) -> Attempt<Parts<'c, 'm>> {
        Ok(Parts { converter: self.0, name, terms: Vec::new() })
    }

    fn atom(self, name: &str) -> Attempt<Cell> {
        Ok(self.0.construct(name, &[])?)
    }

    fn wrapped<T: Serialize + ?Sized>(self, name: &str, value: &T) -> Attempt<Cell> {
        let value = write(self.0, value)?;
        Ok(self.0.construct(name, &[value])?)
    }
}

impl Parts<'_, '_> {
    fn add<T: Serialize + ?Sized>(&mut self, value: &T) -> Attempt<()> {
        self.terms.push(write(self.converter, value)?);
        Ok(())
    }

    fn list(&mut self) -> Attempt<Cell> {
        self.converter.m.reserve(2 * self.terms.len())?;
        Ok(self.converter.m.new_list(&self.terms))
    }

    fn compound(&mut self) -> Attempt<Cell> {
        Ok(self.converter.construct(self.name.unwrap_or_default(), &self.terms)?)
    }

    /// A dict if the keys allow it, and else a list of pairs.
    fn map(&mut self) -> Attempt<Cell> {
        let m = &mut *self.converter.m;
        let (pairs, []) = self.terms.as_chunks::<2>() else {
            return Err(Failure::custom("a key has no value"));
        };
        let keyed = pairs.iter().map(|&[key, value]| match key.view() {
            View::String(text) => Some([m.atom(&text), value]),
            _ => is_dict_key(key).then_some([key, value]),
        });
        let Some(keyed) = keyed.collect() else {
            m.reserve(3 * pairs.len())?;
            self.terms = pairs.iter().map(|pair| m.new_compound(known::MINUS, pair)).collect();
            return self.list();
        };
        let tag = self.name.map(|name| m.atom(name)).unwrap_or_else(|| m.new_var());
        Dict::build(m, tag, keyed)?
            .map_err(|key| Failure::custom(format_args!("the key `{}` comes twice", shown(m, key))))
    }

    fn struct_variant(&mut self) -> Attempt<Cell> {
        self.terms = vec![self.map()?];
        self.compound()
    }
}

macro_rules! by_marker {
    ($($method:ident($type:ty) $marker:ty,)*) => {$(
        fn $method(self, value: $type) -> Attempt<Cell> {
            Ok(<$marker>::encode(self.0, &value)?)
        }
    )*};
}

impl<'c, 'm> ser::Serializer for Writer<'c, 'm> {
    type Ok = Cell;
    type Error = Failure;
    type SerializeSeq = Parts<'c, 'm>;
    type SerializeTuple = Parts<'c, 'm>;
    type SerializeTupleStruct = Parts<'c, 'm>;
    type SerializeTupleVariant = Parts<'c, 'm>;
    type SerializeMap = Parts<'c, 'm>;
    type SerializeStruct = Parts<'c, 'm>;
    type SerializeStructVariant = Parts<'c, 'm>;

    by_marker! {
        serialize_bool(bool) Boolean,
        serialize_i8(i8) Integer<i8>,
        serialize_i16(i16) Integer<i16>,
        serialize_i32(i32) Integer<i32>,
        serialize_i64(i64) Integer<i64>,
        serialize_i128(i128) Integer<i128>,
        serialize_u8(u8) Integer<u8>,
        serialize_u16(u16) Integer<u16>,
        serialize_u32(u32) Integer<u32>,
        serialize_u64(u64) Integer<u64>,
        serialize_u128(u128) Integer<u128>,
        serialize_f64(f64) Float,
    }

    fn serialize_f32(self, value: f32) -> Attempt<Cell> {
        self.serialize_f64(value.into())
    }

    fn serialize_char(self, value: char) -> Attempt<Cell> {
        self.serialize_str(value.encode_utf8(&mut [0; 4]))
    }

    fn serialize_str(self, text: &str) -> Attempt<Cell> {
        Ok(self.0.m.new_text(text, TextForm::String)?)
    }

    fn serialize_bytes(self, bytes: &[u8]) -> Attempt<Cell> {
        self.collect_seq(bytes)
    }

    fn serialize_none(self) -> Attempt<Cell> {
        self.atom("none")
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Attempt<Cell> {
        self.wrapped("some", value)
    }

    fn serialize_unit(self) -> Attempt<Cell> {
        self.atom("null")
    }

    fn serialize_unit_struct(self, _: &str) -> Attempt<Cell> {
        self.serialize_unit()
    }

    fn serialize_unit_variant(self, _: &str, _: u32, variant: &str) -> Attempt<Cell> {
        self.atom(variant)
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, _: &str, value: &T) -> Attempt<Cell> {
        write(self.0, value)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: &str,
        _: u32,
        variant: &str,
        value: &T,
    ) -> Attempt<Cell> {
        self.wrapped(variant, value)
    }

    fn serialize_seq(self, _: Option<usize>) -> Attempt<Parts<'c, 'm>> {
        self.parts(None)
    }

    fn serialize_tuple(self, _: usize) -> Attempt<Parts<'c, 'm>> {
        self.parts(None)
    }

    fn serialize_tuple_struct(self, _: &str, _: usize) -> Attempt<Parts<'c, 'm>> {
        self.parts(None)
    }

    fn serialize_tuple_variant(
        self,
        _: &str,
        _: u32,
        variant: &'static str,
        _: usize,
    ) -> Attempt<Parts<'c, 'm>> {
        self.parts(Some(variant))
    }

    fn serialize_map(self, _: Option<usize>) -> Attempt<Parts<'c, 'm>> {
        self.parts(None)
    }

    fn serialize_struct(self, name: &'static str, _: usize) -> Attempt<Parts<'c, 'm>> {
        self.parts(Some(name))
    }

    fn serialize_struct_variant(
        self,
        _: &str,
        _: u32,
        variant: &'static str,
        _: usize,
    ) -> Attempt<Parts<'c, 'm>> {
        self.parts(Some(variant))
    }
}

/// Each trait with the methods that add a part, and the one that joins them.
macro_rules! compounds {
    ($($trait:ident: $($add:ident($($key:ident)?))* => $join:ident;)*) => {$(
        impl ser::$trait for Parts<'_, '_> {
            type Ok = Cell;
            type Error = Failure;

            $(fn $add<T: Serialize + ?Sized>(&mut self, $($key: &str,)? value: &T) -> Attempt<()> {
                $(self.terms.push(self.converter.m.atom($key));)?
                self.add(value)
            })*

            fn end(mut self) -> Attempt<Cell> {
                self.$join()
            }
        }
    )*};
}

compounds! {
    SerializeSeq: serialize_element() => list;
    SerializeTuple: serialize_element() => list;
    SerializeTupleStruct: serialize_field() => list;
    SerializeTupleVariant: serialize_field() => compound;
    SerializeMap: serialize_key() serialize_value() => map;
    SerializeStruct: serialize_field(key) => map;
    SerializeStructVariant: serialize_field(key) => struct_variant;
}
