//! The ways in for generated code that rest on a promise of the translator's.
//!
//! Whatever hands a [`Converter`] out of this crate takes a [`Promise`], which only `unsafe` code can
//! make, since a cell does not borrow its heap. Each function here keeps its call on the calling thread.

use prolog_rt_core::machine::{Block, Promise, Vouched};
use prolog_rt_core::term::{Atom, Cell, Functor};

use crate::convert::{Conversion, Handle, Heap};
use crate::embed::calls::{Entry, Reader, Reading, Update};
use crate::embed::predicates::{self, Unifier};
use crate::embed::{Engine, Solutions};
use crate::host::converter::{Converted, Converter, Decode, Encode};
use crate::host::{BoxError, Error, Term, scratch};

/// The atom with an index in the image.
pub const fn atom(index: u32) -> Cell {
    Cell::atom(Atom::from_index(index))
}

/// The functor whose name has an index in the image.
pub const fn functor(name: u32, arity: usize) -> Functor {
    Functor::new(Atom::from_index(name), arity)
}

/// The entry blocks of `N` predicates, given those that have one.
pub const fn entries<const N: usize>(mut blocks: &[(usize, Block)]) -> [Option<Block>; N] {
    let mut entries = [None; N];
    while let [(predicate, block), rest @ ..] = blocks {
        (entries[*predicate], blocks) = (Some(*block), rest);
    }
    entries
}

impl Entry {
    /// The predicate at `index` in the image of the engines that it is called on.
    pub const fn new(promise: Promise, index: u32, indicator: &'static str) -> Entry {
        Entry { promise, index, indicator }
    }

    /// The answer of a predicate that must have one.
    #[inline]
    pub fn det<const N: usize, T>(
        self,
        engine: &Engine,
        arguments: impl FnOnce(&mut Converter) -> Converted<[Cell; N]>,
        read: impl FnOnce(&mut Converter, &[Cell]) -> Converted<T>,
    ) -> Result<T, Error> {
        self.semidet(engine, arguments, read)?.ok_or_else(|| self.failure())
    }

    /// The first answer, if there is one.
    #[inline]
    pub fn semidet<const N: usize, T>(
        self,
        engine: &Engine,
        arguments: impl FnOnce(&mut Converter) -> Converted<[Cell; N]>,
        read: impl FnOnce(&mut Converter, &[Cell]) -> Converted<T>,
    ) -> Result<Option<T>, Error> {
        let (arguments, read, values) =
            (self.promise.vouch(arguments), self.promise.vouch(read), self.promise.values());
        let answer = self.first(
            engine,
            |converter| arguments.into_inner()(converter),
            |converter, shown| read.into_inner()(converter, shown).map(|it| values.wrap(it)),
        );
        Ok(answer?.map(Vouched::into_inner))
    }

    /// Every answer.
    pub fn nondet<const N: usize, T>(
        self,
        engine: &Engine,
        arguments: impl Fn(&mut Converter) -> Converted<[Cell; N]>,
        read: Reader<T>,
    ) -> Solutions<'_, T> {
        let (arguments, values) = (self.promise.vouch(arguments), self.promise.values());
        self.all(engine, |converter| arguments.into_inner()(converter), Reading(read, values))
    }
}

impl Update {
    /// Changes the predicate `name` of the engine's module, and says whether that succeeded.
    pub fn apply<const N: usize>(
        self,
        promise: Promise,
        engine: &Engine,
        name: &str,
        arguments: impl Fn(&mut Converter) -> Converted<[Cell; N]>,
    ) -> Result<bool, Error> {
        let arguments = promise.vouch(arguments);
        self.apply_to(engine, name, |converter| {
            let arguments = arguments.into_inner()(converter)?;
            converter.construct(name, &arguments)
        })
    }
}

/// Defines a predicate of the engine's module that has at most one answer.
pub fn define_semidet<T: 'static>(
    _: Promise,
    engine: &Engine,
    name: &str,
    arity: usize,
    call: impl FnMut(&mut Converter, &[Cell]) -> Converted<Result<Option<T>, BoxError>> + Send + 'static,
    unify: Unifier<T>,
) -> Result<(), Error> {
    predicates::define_semidet(engine, name, arity, call, unify)
}

/// Defines a predicate of the engine's module that has an answer for each item of an iterator.
pub fn define_nondet<R: IntoIterator<IntoIter: Send + 'static> + 'static>(
    _: Promise,
    engine: &Engine,
    name: &str,
    arity: usize,
    call: impl FnMut(&mut Converter, &[Cell]) -> Converted<Result<R, BoxError>> + Send + 'static,
    unify: Unifier<R::Item>,
) -> Result<(), Error> {
    predicates::define_nondet(engine, name, arity, call, unify)
}

/// The term for a value of the type `T`.
///
/// # Panics
/// If it takes more than a gigabyte.
pub fn to_term<T: Encode<V>, V>(promise: Promise, value: &V) -> Term {
    let value = promise.vouch(value);
    scratch::to_term(|converter| T::encode(converter, value.into_inner()))
}

/// The value of the type `T` that a term stands for.
pub fn from_term<T: Decode>(promise: Promise, term: &Term) -> Result<T::Value, Error> {
    let values = promise.values();
    let decode =
        |converter: &mut Converter, term| T::decode(converter, term).map(|it| values.wrap(it));
    scratch::from_term(term, decode).map(Vouched::into_inner)
}

/// `ToTerm::to_heap` for a value of the type `T`.
pub fn to_heap<'h, T: Encode<V>, V>(
    _: Promise,
    heap: &mut Heap<'h>,
    value: &V,
) -> Conversion<'h, Handle<'h>> {
    heap.encode::<T, V>(value)
}

/// `FromTerm::from_heap` for the type `T`.
pub fn from_heap<'h, T: Decode>(
    _: Promise,
    heap: &mut Heap<'h>,
    term: Handle<'h>,
) -> Conversion<'h, T::Value> {
    heap.decode::<T>(term)
}
