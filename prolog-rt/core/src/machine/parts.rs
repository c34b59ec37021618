//! The state of the layers above the core, which an engine holds without knowing its types.

use std::any::TypeId;
use std::cell::{Cell as Slot, OnceCell};
use std::ptr;

use crate::dialect::Dialect;
use crate::term::Atom;

/// About what a small entry of a part takes, such as an operator or the name of a file.
pub const ENTRY_BYTES: usize = 160;

/// How many parts threads can share, and how many each can own.
const SLOTS: usize = 7;

/// Where an engine keeps a part. No two parts may have the same slot.
#[derive(Clone, Copy)]
pub enum PartSlot {
    /// Among what threads share.
    Shared(usize),
    /// Among what a thread owns.
    Thread(usize),
}

/// What an upper layer keeps in each engine, and reaches by [`Context::part`](super::Context::part).
///
/// Being `Send`, it holds no cell, and nothing else that points into a machine.
pub trait Part: Send + 'static {
    /// Parts are dropped in the order of their slots.
    const SLOT: PartSlot;

    /// What it is on first use, in an engine of this dialect.
    fn initial(dialect: Dialect) -> Self;

    /// Shows `visit` every atom that it holds. One that is not shown may be freed.
    fn for_each_atom(&self, _visit: &mut dyn FnMut(Atom)) {}

    /// About what it takes, if a program can make it grow.
    fn stored_bytes(&self) -> usize {
        0
    }
}

/// What the core needs of a part of any type.
trait AnyPart {
    fn for_each_atom(&self, visit: &mut dyn FnMut(Atom));
    fn stored_bytes(&self) -> usize;
}

impl<P: Part> AnyPart for P {
    fn for_each_atom(&self, visit: &mut dyn FnMut(Atom)) {
        Part::for_each_atom(self, visit);
    }

    fn stored_bytes(&self) -> usize {
        Part::stored_bytes(self)
    }
}

struct Holder {
    /// The type of the part. While there is none it is that of `()`, which is no part.
    kind: Slot<TypeId>,
    part: OnceCell<Box<dyn AnyPart>>,
}

impl Default for Holder {
    fn default() -> Holder {
        Holder { kind: Slot::new(TypeId::of::<()>()), part: OnceCell::new() }
    }
}

/// Parts, each made when it is first asked for.
#[derive(Default)]
pub(super) struct Parts {
    holders: [Holder; SLOTS],
    /// The sum of their stored bytes, unless one may have changed. Each `assertz/1` asks for it.
    bytes: Slot<Option<usize>>,
}

impl Parts {
    #[inline(always)]
    fn index_of<P: Part>(&self, dialect: impl FnOnce() -> Dialect) -> usize {
        let (PartSlot::Shared(index) | PartSlot::Thread(index)) = P::SLOT;
        if self.holders[index].kind.get() != TypeId::of::<P>() {
            self.fill::<P>(index, dialect());
        }
        index
    }

    #[cold]
    #[inline(never)]
    fn fill<P: Part>(&self, index: usize, dialect: Dialect) {
        let holder = &self.holders[index];
        assert!(holder.part.set(Box::new(P::initial(dialect))).is_ok(), "two parts have one slot");
        holder.kind.set(TypeId::of::<P>());
        self.bytes.set(None);
    }

    #[inline(always)]
    pub fn get<P: Part>(&self, dialect: impl FnOnce() -> Dialect) -> &P {
        let part = self.holders[self.index_of::<P>(dialect)].part.get();
        // SAFETY: the holder has a part of the type that it names.
        unsafe { &*ptr::from_ref(&**part.unwrap_unchecked()).cast() }
    }

    #[inline(always)]
    pub fn get_mut<P: Part>(&mut self, dialect: impl FnOnce() -> Dialect) -> &mut P {
        let part = self.holders[self.index_of::<P>(dialect)].part.get_mut();
        self.bytes.set(None);
        // SAFETY: the holder has a part of the type that it names.
        unsafe { &mut *ptr::from_mut(&mut **part.unwrap_unchecked()).cast() }
    }

    fn all(&self) -> impl Iterator<Item = &dyn AnyPart> {
        self.holders.iter().filter_map(|holder| holder.part.get().map(Box::as_ref))
    }

    pub fn for_each_atom(&self, visit: &mut dyn FnMut(Atom)) {
        self.all().for_each(|part| part.for_each_atom(visit));
    }

    #[inline]
    pub fn stored_bytes(&self) -> usize {
        self.bytes.get().unwrap_or_else(|| self.count_bytes())
    }

    #[inline(never)]
    fn count_bytes(&self) -> usize {
        let bytes = self.all().map(AnyPart::stored_bytes).sum();
        self.bytes.set(Some(bytes));
        bytes
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    struct Names<const KIND: u8>(Vec<Atom>);

    impl<const KIND: u8> Part for Names<KIND> {
        const SLOT: PartSlot = PartSlot::Thread(1);

        fn initial(_: Dialect) -> Self {
            Names(vec![Atom::from_index(7)])
        }

        fn for_each_atom(&self, visit: &mut dyn FnMut(Atom)) {
            self.0.iter().copied().for_each(visit);
        }

        fn stored_bytes(&self) -> usize {
            self.0.len()
        }
    }

    #[test]
    fn a_part_is_made_on_first_use_and_then_counted_and_searched() {
        let mut parts = Parts::default();
        assert_eq!(parts.stored_bytes(), 0);
        assert_eq!(parts.get::<Names<0>>(|| Dialect::Swi).0.len(), 1);
        assert_eq!(parts.stored_bytes(), 1);
        parts.get_mut::<Names<0>>(|| Dialect::Swi).0.push(Atom::from_index(9));
        assert_eq!(parts.stored_bytes(), 2);
        let mut held = Vec::new();
        parts.for_each_atom(&mut |atom| held.push(atom.index()));
        assert_eq!(held, [7, 9]);
    }

    #[test]
    #[should_panic(expected = "two parts have one slot")]
    fn a_slot_is_never_read_as_another_type() {
        let parts = Parts::default();
        parts.get::<Names<0>>(|| Dialect::Swi);
        parts.get::<Names<1>>(|| Dialect::Swi);
    }
}
