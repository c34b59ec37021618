//! What a conversion that the host has written can do with a heap.
//!
//! A [`Handle`] and a [`Refusal`] hold cells. Each carries the lifetime of its heap, which is
//! invariant and is made anew for each conversion, so neither can outlive it or reach another.

use std::fmt;
use std::marker::PhantomData;

use prolog_rt_core::interface::{Dict, TextForm};
use prolog_rt_core::machine::{Context, Exception};
use prolog_rt_core::term::{Cell, Functor, ListShape, known};

use super::{FromTerm, ToTerm};
use crate::host::converter::{Converted, Converter, Decode, Encode};

/// The heap of an engine, for the length of one conversion.
pub struct Heap<'h> {
    pub(crate) converter: Converter<'h>,
    brand: Brand<'h>,
}

/// A term on a [`Heap`]. It cannot be kept after the conversion, or be used with another heap.
#[derive(Clone, Copy)]
pub struct Handle<'h>(Cell, Brand<'h>);

/// Why a conversion has failed. The caller gets it as an [`Error`](crate::Error), and Prolog code
/// as an exception.
pub struct Refusal<'h>(Exception, Brand<'h>);

/// The result of a conversion on a [`Heap`].
pub type Conversion<'h, T> = Result<T, Refusal<'h>>;

type Brand<'h> = PhantomData<fn(&'h ()) -> &'h ()>;

impl<'h> Heap<'h> {
    /// Builds the term of a value.
    #[inline]
    pub fn put<T: ToTerm + ?Sized>(&mut self, value: &T) -> Conversion<'h, Handle<'h>> {
        self.converter.descend().map_err(Refusal::of)?;
        value.to_heap(self)
    }

    /// Reads a term as a value.
    #[inline]
    pub fn get<T: FromTerm>(&mut self, term: Handle<'h>) -> Conversion<'h, T> {
        self.converter.descend().map_err(Refusal::of)?;
        T::from_heap(self, term)
    }

    /// Builds a compound term, or an atom if there are no arguments.
    pub fn compound(&mut self, name: &str, arguments: &[Handle<'h>]) -> Conversion<'h, Handle<'h>> {
        let built = match *arguments {
            [] => self.converter.construct(name, &[]),
            [first, second] => self.converter.construct(name, &[first.0, second.0]),
            _ => wide_compound(self.m(), name, arguments.len(), &|index| arguments[index].0),
        };
        Handle::built(built)
    }

    /// Builds a string object. [`Heap::put`] makes an atom of a Rust string.
    pub fn string(&mut self, text: &str) -> Conversion<'h, Handle<'h>> {
        Handle::built(self.m().new_text(text, TextForm::String))
    }

    /// Builds a list.
    pub fn list(&mut self, items: &[Handle<'h>]) -> Conversion<'h, Handle<'h>> {
        let m = self.m();
        m.reserve(2 * items.len()).map_err(Refusal::of)?;
        Ok(Handle::of(items.iter().rfold(Cell::NIL, |rest, item| m.new_cons(item.0, rest))))
    }

    /// Builds a dict. A key that comes twice is an error.
    pub fn dict(
        &mut self,
        tag: &str,
        entries: &[(&str, Handle<'h>)],
    ) -> Conversion<'h, Handle<'h>> {
        let m = self.m();
        let pairs = entries.iter().map(|(key, value)| [m.atom(key), value.0]).collect();
        let tag = m.atom(tag);
        Handle::built(new_dict(m, tag, pairs))
    }

    /// The arguments of a term, if it has this name and `N` of them. An atom has none.
    #[inline]
    pub fn arguments<const N: usize>(
        &self,
        term: Handle<'h>,
        name: &str,
    ) -> Option<[Handle<'h>; N]> {
        Some(self.converter.destructure(term.0, name)?.map(Handle::of))
    }

    /// The items of a proper list. Any other term is an error.
    pub fn items(&mut self, list: Handle<'h>) -> Conversion<'h, Vec<Handle<'h>>> {
        let items = items_of(list.0).ok_or_else(|| self.mismatch("list", list))?;
        Ok(items.map(Handle::of).collect())
    }

    /// The value of a key, if the term is a dict that has it.
    pub fn entry(&mut self, dict: Handle<'h>, key: &str) -> Option<Handle<'h>> {
        let (dict, key) = (Dict::of(dict.0)?, self.m().atom(key));
        Some(Handle::of(dict.pair(dict.position(self.m(), key)?)[1]))
    }

    /// The type error for a term that is not an `expected`, or the instantiation error for a variable.
    #[cold]
    pub fn mismatch(&mut self, expected: &str, term: Handle<'h>) -> Refusal<'h> {
        Refusal::of(self.converter.mismatch(expected, term.0))
    }

    /// Runs a conversion under a lifetime of its own.
    #[inline]
    pub(super) fn lent_by<T>(
        converter: &mut Converter,
        convert: impl for<'own> FnOnce(&mut Heap<'own>) -> Conversion<'own, T>,
    ) -> Converted<T> {
        converter.lend(|converter| {
            let mut heap = Heap { converter, brand: PhantomData };
            let converted = convert(&mut heap).map_err(|refusal| refusal.0);
            (heap.converter, converted)
        })
    }

    #[inline]
    pub(super) fn m(&mut self) -> &mut Context {
        self.converter.m
    }

    /// Builds a term as a marker does.
    #[inline]
    pub(crate) fn encode<M: Encode<V>, V: ?Sized>(
        &mut self,
        value: &V,
    ) -> Conversion<'h, Handle<'h>> {
        Handle::built(M::encode(&mut self.converter, value))
    }

    /// Reads a term as a marker does.
    #[inline]
    pub(crate) fn decode<M: Decode>(&mut self, term: Handle<'h>) -> Conversion<'h, M::Value> {
        M::decode(&mut self.converter, term.0).map_err(Refusal::of)
    }
}

impl<'h> Handle<'h> {
    /// Whether the term is an unbound variable.
    pub fn is_variable(self) -> bool {
        self.cell().is_var()
    }

    #[inline]
    pub(super) fn of(cell: Cell) -> Handle<'h> {
        Handle(cell, PhantomData)
    }

    #[inline]
    pub(super) fn built(cell: Converted<Cell>) -> Conversion<'h, Handle<'h>> {
        cell.map(Handle::of).map_err(Refusal::of)
    }

    #[inline]
    pub(super) fn cell(self) -> Cell {
        self.0.deref()
    }
}

impl<'h> Refusal<'h> {
    #[inline]
    pub(super) fn of(exception: Exception) -> Refusal<'h> {
        Refusal(exception, PhantomData)
    }

    /// Adds words to the message, unless an inner part has done so.
    #[cold]
    pub(super) fn explained(self, heap: &mut Heap<'h>, words: &str) -> Refusal<'h> {
        let (Exception(ball), m) = (self.0, heap.m());
        match ball.deref().args_of(known::ERROR) {
            Some([formal, context]) if context.deref().is_var() => {
                let parts = [m.new_var(), m.atom(words)];
                let context = m.new_named("context", &parts);
                Refusal::of(Exception(m.new_compound(known::ERROR, &[formal, context])))
            }
            _ => self,
        }
    }
}

/// A structure that is not a list cell.
pub(super) fn wide_compound(
    m: &mut Context,
    name: &str,
    arity: usize,
    argument: &dyn Fn(usize) -> Cell,
) -> Converted<Cell> {
    if arity > Functor::MAX_ARITY {
        return Err(m.representation_error("max_arity"));
    }
    m.reserve(arity + 1)?;
    let functor = Functor::new(m.intern(name), arity);
    Ok(m.new_compound_with(functor, argument))
}

pub(super) fn new_dict(m: &mut Context, tag: Cell, pairs: Vec<[Cell; 2]>) -> Converted<Cell> {
    Dict::build(m, tag, pairs)?.map_err(|key| duplicate_key(m, key))
}

#[cold]
pub(super) fn duplicate_key(m: &mut Context, key: Cell) -> Exception {
    let formal = m.new_named("duplicate_key", &[key]);
    m.error(formal)
}

/// The items, if it is a proper list.
pub(super) fn items_of(mut list: Cell) -> Option<impl ExactSizeIterator<Item = Cell>> {
    let ListShape { length, tail } = ListShape::of(list);
    let next = move |_| {
        let (item, rest) = list.deref().as_cons().expect("the list has been measured");
        list = rest;
        item
    };
    (tail == Cell::NIL).then(|| (0..length).map(next))
}

macro_rules! opaque {
    ($($type:ident)*) => {$(
        impl fmt::Debug for $type<'_> {
            fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                formatter.debug_struct(stringify!($type)).finish_non_exhaustive()
            }
        }
    )*};
}

opaque!(Heap Handle Refusal);
