//! Testing terms and taking them apart.

use crate::term::{Cell, Functor, Tag, View};

instructions! { reading:
    impl Cell {
        Deref = fn deref(self) -> Cell [];
        IsList = fn is_list(self) -> bool [];
        IsStruct = fn is_struct(self) -> bool [];
        IsSmall = fn is_small(self) -> bool [];
        HasFunctor = fn has_functor(self, functor: Functor) -> bool [];
        Functor = unsafe fn functor(self) -> Functor [];
        Arg = unsafe fn arg(self, index: usize) -> Cell [];
        Head = unsafe fn head(self) -> Cell [];
        Tail = unsafe fn tail(self) -> Cell [];
        SmallValue = fn small_value(self) -> i64 [];
        AsSmall = fn as_small(self) -> Option<i64> [];
        AsFloat = fn as_float(self) -> Option<f64> [];

        /// The first `N` arguments of a structure.
        Arguments = unsafe fn fields<const N: usize>(self) -> [Cell; N] [] {
            // SAFETY: it has that many.
            unsafe { self.address_as(Tag::Struct).add(1).cast::<[Cell; N]>().read() }
        }

        /// The head and the tail of a list cell.
        HeadAndTail = unsafe fn pair(self) -> [Cell; 2] [] {
            // SAFETY: it is one.
            unsafe { [self.head(), self.tail()] }
        }

        /// The value of an integer that fits in `i64`.
        AsI64 = fn as_i64(self) -> Option<i64> [] {
            if self.is_small() { Some(self.small_value()) } else { as_wide(self) }
        }

        /// The argument of a compound term at a positive position, as `arg/3` counts.
        ArgAt = fn arg_at(self, position: i64) -> Option<Cell> [] {
            let index = position as u64 - 1;
            self.as_compound()
                .filter(|compound| index < compound.arity() as u64)
                .map(|compound| compound.arg(index as usize))
        }

        /// What `functor/3` gives, in the ordinary case.
        NameAndArity = fn name_and_arity(self) -> Option<(Cell, i64)> [] {
            match self.as_compound() {
                Some(compound) => (compound.arity() > 0)
                    .then(|| (Cell::atom(compound.name()), compound.arity() as i64)),
                None => (!self.is_var()).then_some((self, 0)),
            }
        }

        /// Whether a dereferenced cell can unify with an atom or a small integer.
        Admits = fn admits(self, constant: Cell) -> bool [] {
            self == constant || self.is_var()
        }
    }
}

#[cold]
#[inline(never)]
fn as_wide(cell: Cell) -> Option<i64> {
    match cell.view() {
        View::Big(big) if big.magnitude().len() == 1 => i64::try_from(big.value()).ok(),
        _ => None,
    }
}
