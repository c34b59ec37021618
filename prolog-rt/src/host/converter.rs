//! Moving the arguments of one call between Rust and the heap.

use prolog_rt_core::dialect::HOST_LIST_NAME;
use prolog_rt_core::machine::{Context, Exception, Lendable, on_large_stack, traverse};
use prolog_rt_core::os::stack;
use prolog_rt_core::term::{Cell, known};
use rustc_hash::FxHashMap;

use super::Term;
use super::term::new_identity;

/// The Rust stack that converting a recursive type may take on the caller's thread.
const SHALLOW_STACK_BYTES: usize = 48 << 10;

/// The stack of the thread that converts a deeper value. Only the part in use takes memory.
const DEEP_STACK_BYTES: usize = 1 << 30;

/// A value, or the exception that says why there is none.
pub type Converted<T> = Result<T, Exception>;

/// A Prolog type whose terms can be made from a `V`.
pub trait Encode<V: ?Sized> {
    /// Builds the term.
    fn encode(converter: &mut Converter, value: &V) -> Converted<Cell>;
}

/// A Prolog type whose terms have a Rust value.
pub trait Decode {
    /// The Rust type.
    type Value;

    /// Reads the term, which need not be dereferenced.
    fn decode(converter: &mut Converter, term: Cell) -> Converted<Self::Value>;
}

/// Access to a heap that stays in place.
///
/// **Its contract.** A cell that comes from or with a converter is used only while that exists,
/// and with no other.
pub struct Converter<'m> {
    pub(crate) m: &'m mut Context,
    variables: Option<Box<Variables>>,
    /// The parts converted so far. Shared subterms can unfold to far more than the heap holds.
    parts: usize,
    /// The address below which the Rust stack must not grow.
    stack_floor: usize,
    is_too_deep: bool,
}

/// The variables that have been converted, both ways.
type Variables = (FxHashMap<u64, Cell>, FxHashMap<Cell, u64>);

impl<'m> Converter<'m> {
    #[inline]
    pub(crate) fn new(m: &'m mut Context) -> Converter<'m> {
        Converter { m, variables: None, parts: 0, stack_floor: 0, is_too_deep: false }
    }

    /// Runs `work` on a converter that it owns and gives back, and which goes on from this one.
    #[inline]
    pub(crate) fn lend<T>(&mut self, work: impl FnOnce(Converter) -> (Converter, T)) -> T {
        let (lent, value) =
            work(Converter { m: self.m, variables: self.variables.take(), ..*self });
        (self.variables, self.parts, self.is_too_deep) =
            (lent.variables, lent.parts, lent.is_too_deep);
        value
    }

    /// A new variable.
    #[inline(always)]
    pub fn variable(&mut self) -> Cell {
        self.m.new_var()
    }

    /// The term for a value if there is one, and else a new variable.
    pub fn optional<T: Encode<V>, V: ?Sized>(&mut self, value: Option<&V>) -> Converted<Cell> {
        match value {
            Some(value) => T::encode(self, value),
            None => Ok(self.variable()),
        }
    }

    /// Unifies a term with a value.
    pub fn unify<T: Encode<V>, V>(&mut self, term: Cell, value: &V) -> Converted<bool> {
        let value = T::encode(self, value)?;
        Ok(self.m.unify(term, value))
    }

    /// A compound term, or an atom if there are no arguments. `[|]` makes a list cell.
    pub fn construct(&mut self, name: &str, arguments: &[Cell]) -> Converted<Cell> {
        self.m.reserve(arguments.len() + 1)?;
        Ok(match *arguments {
            [] => self.m.atom(name),
            [head, tail] if name == HOST_LIST_NAME => self.m.new_cons(head, tail),
            _ => self.m.new_named(name, arguments),
        })
    }

    /// The inverse of [`Converter::construct`].
    #[inline]
    pub fn destructure<const N: usize>(&self, term: Cell, name: &str) -> Option<[Cell; N]> {
        let term = term.deref();
        let arguments = term.arguments().try_into().ok().filter(|_| N > 0 || term.is_atom())?;
        self.has_name(term, name).then_some(arguments)
    }

    fn has_name(&self, term: Cell, name: &str) -> bool {
        term.callable_functor().is_some_and(|functor| match functor {
            known::CONS => name == HOST_LIST_NAME,
            _ => &*self.m.text(functor.name()) == name,
        })
    }

    /// The error for a term that is not of the type called `expected`.
    #[cold]
    pub fn mismatch(&mut self, expected: &str, term: Cell) -> Exception {
        self.m.expected(expected, term)
    }

    /// Starts on one part of a value that may have any number of them.
    #[inline]
    pub fn descend(&mut self) -> Converted<()> {
        self.parts += 1;
        self.is_too_deep |= stack::pointer() < self.stack_floor;
        if self.is_too_deep || self.parts > self.m.stack_limit() / size_of::<Cell>() {
            return Err(self.m.stack_overflow());
        }
        self.m.reserve(size_of::<Cell>())
    }

    /// Counts a part whose Rust value holds a copy of so many bytes.
    #[inline]
    pub(crate) fn count_copy(&mut self, bytes: usize) {
        self.parts += bytes / size_of::<Cell>();
    }

    /// Runs a conversion that recurses. If the value is too deep for the share of this thread's
    /// stack, it starts again on a thread that has a large one.
    pub(crate) fn deeply<I: Lendable + Copy, T: Lendable>(
        &mut self,
        input: I,
        convert: &(dyn Fn(&mut Converter, I) -> Converted<T> + Sync),
    ) -> Converted<T> {
        let (parts, outer_floor) = (self.parts, self.stack_floor);
        (self.is_too_deep, self.stack_floor) = (false, stack::floor_after(SHALLOW_STACK_BYTES));
        let mut result = convert(self, input);
        self.stack_floor = outer_floor;
        if self.is_too_deep {
            let bytes = DEEP_STACK_BYTES.min(self.m.stack_limit());
            let share = bytes - 2 * SHALLOW_STACK_BYTES;
            let along = (input, &mut self.variables, &mut result);
            on_large_stack(self.m, bytes, along, &mut |m, (input, outer_variables, result)| {
                let stack_floor = stack::pointer().saturating_sub(share);
                let variables = outer_variables.take();
                let mut deep = Converter { m, variables, parts, stack_floor, is_too_deep: false };
                *result = convert(&mut deep, input);
                (*outer_variables, self.parts) = (deep.variables, deep.parts);
                self.is_too_deep = deep.is_too_deep;
            });
        }
        result
    }

    /// Builds an owned term on the heap.
    pub(crate) fn write_term(&mut self, term: &Term) -> Converted<Cell> {
        let (term, variables) = (term.unlinked(), &mut self.variables);
        self.m.build_nodes(term.nodes(), |m, number| {
            let (cells, identities) = &mut **variables.get_or_insert_default();
            *cells.entry(term.identity(number)).or_insert_with_key(|&identity| {
                let cell = m.new_var();
                identities.insert(cell, identity);
                cell
            })
        })
    }

    /// Copies a term off the heap.
    pub(crate) fn read_term(&mut self, term: Cell) -> Converted<Term> {
        self.refuse_cycles(term)?;
        let (flat, variables) = self.m.flatten(term)?;
        self.parts += flat.0.len();
        let identify = |cell| {
            let (cells, identities) = &mut **self.variables.get_or_insert_default();
            let identity = *identities.entry(cell).or_insert_with(new_identity);
            cells.insert(identity, cell);
            identity
        };
        Ok(Term::new(flat.0, variables.into_iter().map(identify).collect()))
    }

    pub(crate) fn refuse_cycles(&mut self, term: Cell) -> Converted<()> {
        if term.deref().is_compound() && traverse::is_cyclic(self.m, term) {
            return Err(self.m.type_error("acyclic_term", term));
        }
        Ok(())
    }
}

#[cfg(test)]
#[expect(clippy::disallowed_methods, reason = "a test owns its machine")]
mod tests {
    use super::*;
    use crate::host::types::{AtomText, List};
    use prolog_rt_core::dialect::Dialect;
    use prolog_rt_core::machine::Sent;

    #[test]
    fn a_deep_value_leaves_no_floor_for_the_next() {
        fn nest(converter: &mut Converter, depth: usize) -> Converted<usize> {
            converter.descend()?;
            let inner = if depth == 0 { 0 } else { nest(converter, depth - 1)? };
            Ok(std::hint::black_box(inner) + 1)
        }
        let mut m = prolog_rt_core::machine::for_test(Dialect::Swi);
        let mut converter = Converter::new(&mut m);
        let depth = converter
            .deeply((), &|converter, ()| nest(converter, 9999).map(Sent))
            .map(|depth| depth.0);
        assert_eq!((depth.ok(), converter.stack_floor), (Some(10_000), 0));
    }

    #[test]
    fn copies_of_a_shared_text_count_towards_the_limit() {
        let mut m = prolog_rt_core::machine::for_test(Dialect::Swi);
        m.set_stack_limit(4 << 20);
        let text = m.atom(&"x".repeat(1 << 16));
        for (count, fits) in [(10, true), (1000, false)] {
            let list = m.new_list(&vec![text; count]);
            assert_eq!(List::<AtomText>::decode(&mut Converter::new(&mut m), list).is_ok(), fits);
        }
    }
}
