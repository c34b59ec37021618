//! The terms of sequences, sets and maps.
//!
//! Sets and maps are sorted in the standard order, so equal ones have the same term.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};
use std::hash::{BuildHasher, Hash};

use prolog_rt_core::interface::{self, is_dict_key};
use prolog_rt_core::term::known;

use super::derived::term_of;
use super::heap::{Conversion, Handle, Heap, Refusal, duplicate_key, new_dict};
use super::{FromTerm, ToTerm};
use crate::host::{Error, Term};

/// A map whose term is a dict with an unbound tag, and not a list of pairs.
///
/// Its keys must convert to atoms or small integers. `#[prolog(dict)]` does the same for a field.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Dict<M>(pub M);

impl<'h> Heap<'h> {
    fn put_each(
        &mut self,
        values: impl IntoIterator<Item: ToTerm>,
    ) -> Conversion<'h, Vec<Handle<'h>>> {
        values.into_iter().map(|value| self.put(&value)).collect()
    }

    fn get_each<T: FromTerm, C: FromIterator<T>>(&mut self, list: Handle<'h>) -> Conversion<'h, C> {
        self.items(list)?.into_iter().map(|item| self.get(item)).collect()
    }

    fn sorted_list(&mut self, mut items: Vec<Handle<'h>>) -> Conversion<'h, Handle<'h>> {
        let m = self.m();
        items.sort_by(|left, right| m.compare(left.cell(), right.cell()));
        self.list(&items)
    }

    /// The keys and values of a dict, or of a list of pairs.
    fn pairs(&mut self, term: Handle<'h>) -> Conversion<'h, Vec<[Handle<'h>; 2]>> {
        if let Some(dict) = interface::Dict::of(term.cell()) {
            return Ok(dict.pairs().map(|pair| pair.map(Handle::of)).collect());
        }
        let pair = |item: Handle<'h>| item.cell().args_of(known::MINUS).ok_or(item);
        let pairs = self.items(term)?.into_iter().map(|item| Ok(pair(item)?.map(Handle::of)));
        pairs.collect::<Result<_, _>>().map_err(|item| self.mismatch("pair", item))
    }

    /// `insert` gives the value that the key had before.
    fn get_map<K: FromTerm, V: FromTerm, M: Default>(
        &mut self,
        term: Handle<'h>,
        insert: fn(&mut M, K, V) -> Option<V>,
    ) -> Conversion<'h, M> {
        let mut map = M::default();
        for [key, value] in self.pairs(term)? {
            if insert(&mut map, self.get(key)?, self.get(value)?).is_some() {
                return Err(Refusal::of(duplicate_key(self.m(), key.cell())));
            }
        }
        Ok(map)
    }
}

/// `ToTerm` for collections, given the method of a heap that joins the terms of their items.
macro_rules! joined_by {
    ($join:expr; $([$($generics:tt)*] $type:ty,)*) => {$(
        impl<$($generics)*> ToTerm for $type {
            fn to_heap<'h>(&self, heap: &mut Heap<'h>) -> Conversion<'h, Handle<'h>> {
                let items = heap.put_each(self)?;
                $join(heap, items)
            }
        }
    )*};
}

joined_by! { |heap: &mut Heap<'h>, items: Vec<_>| heap.list(&items);
    [T: ToTerm] [T],
    [T: ToTerm, const N: usize] [T; N],
    [T: ToTerm] Vec<T>,
    [T: ToTerm] VecDeque<T>,
}

joined_by! { Heap::sorted_list;
    [T: ToTerm] BTreeSet<T>,
    [T: ToTerm, S: Sync] HashSet<T, S>,
    [K: ToTerm, V: ToTerm] BTreeMap<K, V>,
    [K: ToTerm, V: ToTerm, S: Sync] HashMap<K, V, S>,
}

macro_rules! read_by {
    ($([$($generics:tt)*] $type:ty => $read:ident($($argument:expr)?),)*) => {$(
        impl<$($generics)*> FromTerm for $type {
            fn from_heap<'h>(heap: &mut Heap<'h>, term: Handle<'h>) -> Conversion<'h, Self> {
                heap.$read(term $(, $argument)?)
            }
        }
    )*};
}

read_by! {
    [T: FromTerm] Vec<T> => get_each(),
    [T: FromTerm] VecDeque<T> => get_each(),
    [T: FromTerm + Ord] BTreeSet<T> => get_each(),
    [T: FromTerm + Eq + Hash, S: BuildHasher + Default + Send] HashSet<T, S> => get_each(),
    [K: FromTerm + Ord, V: FromTerm] BTreeMap<K, V> => get_map(Self::insert),
    [K: FromTerm + Eq + Hash, V: FromTerm, S: BuildHasher + Default + Send] HashMap<K, V, S>
        => get_map(Self::insert),
}

impl<T: FromTerm, const N: usize> FromTerm for [T; N] {
    fn from_heap<'h>(heap: &mut Heap<'h>, term: Handle<'h>) -> Conversion<'h, Self> {
        let items = Vec::from_heap(heap, term)?;
        items.try_into().map_err(|_| heap.mismatch(&format!("list_of_{N}"), term))
    }
}

impl<M: ToTerm> ToTerm for Dict<M> {
    fn to_heap<'h>(&self, heap: &mut Heap<'h>) -> Conversion<'h, Handle<'h>> {
        let list = heap.put(&self.0)?;
        let pairs = heap.pairs(list)?;
        if let Some([key, _]) = pairs.iter().find(|[key, _]| !is_dict_key(key.cell())) {
            return Err(heap.mismatch("dict_key", *key));
        }
        let (tag, pairs) = (heap.m().new_var(), pairs.iter().map(|pair| pair.map(Handle::cell)));
        Handle::built(new_dict(heap.m(), tag, pairs.collect()))
    }
}

impl<M: FromTerm> FromTerm for Dict<M> {
    fn from_heap<'h>(heap: &mut Heap<'h>, term: Handle<'h>) -> Conversion<'h, Self> {
        if interface::Dict::of(term.cell()).is_none() {
            return Err(heap.mismatch("dict", term));
        }
        let pairs = heap.pairs(term)?.into_iter().map(|pair| heap.compound("-", &pair));
        let pairs: Vec<Handle> = pairs.collect::<Result<_, _>>()?;
        let list = heap.list(&pairs)?;
        heap.get(list).map(Dict)
    }
}

/// `From` and `TryFrom`, which `bind`, `get` and `define` ask for.
macro_rules! with_term {
    ($([$($parameter:ident),*] $type:ty,)*) => {$(
        impl<$($parameter),*> From<$type> for Term where $type: ToTerm {
            fn from(value: $type) -> Term {
                term_of(&value)
            }
        }

        impl<$($parameter),*> From<&$type> for Term where $type: ToTerm {
            fn from(value: &$type) -> Term {
                term_of(value)
            }
        }

        impl<$($parameter),*> TryFrom<Term> for $type where $type: FromTerm {
            type Error = Error;

            fn try_from(term: Term) -> Result<Self, Error> {
                Self::from_term(&term)
            }
        }
    )*};
}

with_term! {
    [T] BTreeSet<T>,
    [T, S] HashSet<T, S>,
    [K, V] BTreeMap<K, V>,
    [K, V, S] HashMap<K, V, S>,
    [M] Dict<M>,
}

#[cfg(feature = "serde")]
with_term!([T] super::bridge::Serde<T>,);
