//! Building terms without a check for room.

use crate::machine::{Machine, unbound_at};
use crate::term::{BlobKind, Cell, Functor, Tag, known};

/// The largest arity for which `functor/3` is done in line.
const LARGEST_SKELETON: i64 = 256;

/// A place whose term is not known yet.
#[derive(Clone, Copy)]
pub struct Hole(*mut Cell);

instructions! { building:
    impl Machine {
        NewInt = fn new_int(&mut self, value: i64) -> Cell [ALLOCATES];
        Literal = unsafe fn literal(&mut self, number: u32) -> Cell [];
        CopyOfLiteral = unsafe fn copy_of_literal(&mut self, number: u32) -> Cell [ALLOCATES];

        /// A new variable.
        Fresh = unsafe fn fresh(&mut self) -> Cell [ALLOCATES] {
            // SAFETY: the heap has slack.
            unsafe { unbound_at(self.allocate(1)) }
        }

        /// A list cell.
        Cons = unsafe fn cons(&mut self, head: Cell, tail: Cell) -> Cell [ALLOCATES] {
            // SAFETY: the heap has slack.
            unsafe {
                let pair = self.allocate(2);
                *pair = head;
                *pair.add(1) = tail;
                Cell::pointer(Tag::List, pair)
            }
        }

        /// A structure.
        Structure = unsafe fn structure<const N: usize>(
            &mut self,
            functor: Functor,
            arguments: [Cell; N],
        ) -> Cell [ALLOCATES] {
            // SAFETY: the heap has slack.
            unsafe {
                let start = self.allocate(N + 1);
                *start = functor.word();
                *start.add(1).cast() = arguments;
                Cell::pointer(Tag::Struct, start)
            }
        }

        /// A float.
        Float = unsafe fn float(&mut self, value: f64) -> Cell [ALLOCATES] {
            // SAFETY: the heap has slack.
            unsafe {
                let start = self.allocate(2);
                *start = Cell::blob_header(BlobKind::Float, size_of::<f64>());
                *start.add(1).cast() = value;
                Cell::pointer(Tag::Float, start)
            }
        }

        /// [`Machine::new_int`] out of line, for rare paths.
        BoxInt = #[inline(never)] fn box_int(&mut self, value: i64) -> Cell [ALLOCATES] {
            self.new_int(value)
        }

        /// [`Machine::float`] out of line, for rare paths.
        BoxFloat = #[inline(never)] fn box_float(&mut self, value: f64) -> Cell [ALLOCATES] {
            self.new_float(value)
        }

        /// What a module-sensitive argument becomes in a call from `module`, which is an atom.
        Qualify = #[inline(never)] fn qualify(&mut self, module: Cell, term: Cell) -> Cell [ALLOCATES] {
            self.with_one_module(module.as_atom().unwrap_or(known::USER), term)
        }

        /// The term that `functor/3` makes, in the ordinary case.
        Skeleton = #[inline]
        unsafe fn skeleton(&mut self, name: Cell, arity: i64) -> Option<Cell> [ALLOCATES] {
            match arity {
                0 => name.is_atomic().then_some(name),
                1..=LARGEST_SKELETON => {
                    Some(self.new_skeleton(Functor::new(name.as_atom()?, arity as usize)))
                }
                _ => None,
            }
        }
    }

    impl Cell {
        /// The place of a list cell's head.
        HeadHole = fn head_hole(self) -> Hole [] {
            Hole(self.address_as(Tag::List))
        }

        /// The place of a list cell's tail.
        TailHole = fn tail_hole(self) -> Hole [] {
            Hole(self.address_as(Tag::List).wrapping_add(1))
        }

        /// The place of a structure's argument.
        ArgHole = fn arg_hole(self, index: usize) -> Hole [] {
            Hole(self.address_as(Tag::Struct).wrapping_add(index + 1))
        }
    }

    impl Hole {
        /// The place of a Rust variable.
        HoleAt = fn at(variable: *mut Cell) -> Hole [] {
            Hole(variable)
        }

        /// Sets the place. It is newer than every choice point, so nothing is trailed.
        Fill = unsafe fn fill(self, term: Cell) [FILLS] {
            // SAFETY: the place is a live variable or an allocated word.
            unsafe { self.0.write(term) }
        }

        /// What the place was set to.
        Get = unsafe fn get(self) -> Cell [] {
            // SAFETY: the place is a live variable or an allocated word.
            unsafe { *self.0 }
        }

        /// Makes a place on the heap an unbound variable.
        Unbound = unsafe fn unbound(self) -> Cell [FILLS] {
            // SAFETY: the place is an allocated word.
            unsafe { unbound_at(self.0) }
        }
    }
}
