//! What code outside the core sees of a machine.

use std::ops::{Deref, DerefMut};
use std::ptr;

use dashu_int::IBig;

use super::{Exception, Fallible, Machine};
use crate::term::{Atom, Cell, FlatTerm, Functor, Node, Rational, Text};

/// A machine without its registers, frames and choice points: what a built-in is handed.
///
/// It builds, unifies and raises terms, runs nested queries and reaches the engine's parts, but
/// neither collects nor leaves a block. A [`Machine`] dereferences to its context.
#[repr(transparent)]
pub struct Context(pub(super) Machine);

impl Deref for Machine {
    type Target = Context;

    #[inline(always)]
    fn deref(&self) -> &Context {
        // SAFETY: the type is transparent.
        unsafe { &*ptr::from_ref(self).cast() }
    }
}

impl DerefMut for Machine {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Context {
        // SAFETY: the type is transparent.
        unsafe { &mut *ptr::from_mut(self).cast() }
    }
}

/// Gives [`Context`] the methods of [`Machine`] that are listed. None may have a precondition.
macro_rules! expose {
    ($(fn $name:ident $parameters:tt $(-> $result:ty)?;)*) => {
        impl $crate::machine::Context {
            $(expose!(@one $name $parameters $(-> $result)?);)*
        }
    };
    (@one $name:ident (&mut self $(, $argument:ident: $type:ty)*) $($result:tt)*) => {
        #[inline(always)]
        pub fn $name(&mut self $(, $argument: $type)*) $($result)* {
            // SAFETY: the method has no precondition.
            unsafe { self.machine_mut() }.$name($($argument),*)
        }
    };
    (@one $name:ident (&self $(, $argument:ident: $type:ty)*) $($result:tt)*) => {
        #[inline(always)]
        pub fn $name(&self $(, $argument: $type)*) $($result)* {
            // SAFETY: the method has no precondition.
            unsafe { self.machine() }.$name($($argument),*)
        }
    };
}
pub(crate) use expose;

// Terms.
expose! {
    fn intern(&mut self, text: &str) -> Atom;
    fn atom(&mut self, text: &str) -> Cell;
    fn text(&self, atom: Atom) -> Text;
    fn reserve(&mut self, words: usize) -> Fallible<()>;
    fn freeze_heap(&mut self);
    fn new_var(&mut self) -> Cell;
    fn new_cons(&mut self, head: Cell, tail: Cell) -> Cell;
    fn new_list_with_tail(&mut self, items: &[Cell], tail: Cell) -> Cell;
    fn new_list(&mut self, items: &[Cell]) -> Cell;
    fn new_compound(&mut self, name: Atom, arguments: &[Cell]) -> Cell;
    fn new_named(&mut self, name: &str, arguments: &[Cell]) -> Cell;
    fn new_skeleton(&mut self, functor: Functor) -> Cell;
    fn new_float(&mut self, value: f64) -> Cell;
    fn new_int(&mut self, value: i64) -> Cell;
    fn new_double_word(&mut self, value: i128) -> Cell;
    fn new_short_fraction(&mut self, top: i64, bottom: i64) -> Cell;
    fn new_big(&mut self, value: &IBig) -> Cell;
    fn new_rational(&mut self, value: &Rational) -> Cell;
    fn new_string(&mut self, text: &str) -> Cell;
    fn new_fresh_list(&mut self, length: usize) -> Cell;
    fn flatten(&mut self, term: Cell) -> Fallible<(FlatTerm, Vec<Cell>)>;
    fn unflatten(&mut self, term: &FlatTerm, values: &[Cell]) -> Fallible<Cell>;
    fn unify(&mut self, left: Cell, right: Cell) -> bool;
    fn unify_constant(&mut self, term: Cell, constant: Cell) -> bool;
}

// Errors.
expose! {
    fn error(&mut self, formal: Cell) -> Exception;
    fn instantiation_error(&mut self) -> Exception;
    fn uninstantiation_error(&mut self, culprit: Cell) -> Exception;
    fn type_error(&mut self, expected: &str, culprit: Cell) -> Exception;
    fn expected(&mut self, expected: &str, culprit: Cell) -> Exception;
    fn domain_error(&mut self, domain: &str, culprit: Cell) -> Exception;
    fn existence_error(&mut self, kind: &str, culprit: Cell) -> Exception;
    fn permission_error(&mut self, action: &str, kind: &str, culprit: Cell) -> Exception;
    fn representation_error(&mut self, limit: &str) -> Exception;
    fn evaluation_error(&mut self, cause: &str) -> Exception;
    fn require(&mut self, facility: crate::os::Facility) -> Fallible<()>;
    fn resource_error(&mut self, resource: &str) -> Exception;
    fn syntax_error(&mut self, message: &str) -> Exception;
    fn stack_overflow(&mut self) -> Exception;
    fn indicator(&mut self, functor: Functor) -> Cell;
    fn raised_by(&mut self, exception: Exception, name: &str, arity: usize) -> Exception;
}

impl Context {
    /// # Safety
    /// The caller keeps the invariants of the stacks.
    #[inline(always)]
    pub unsafe fn machine(&self) -> &Machine {
        &self.0
    }

    /// # Safety
    /// The caller keeps the invariants of the stacks, and every cell that is valid stays so.
    #[inline(always)]
    pub(crate) unsafe fn machine_mut(&mut self) -> &mut Machine {
        &mut self.0
    }

    /// The bound on the three stacks together, in bytes.
    #[inline(always)]
    pub fn stack_limit(&self) -> usize {
        self.0.memory.limit
    }

    /// What the process may map in all, in bytes.
    #[inline]
    pub(crate) fn address_space(&self) -> usize {
        self.0.memory.address_space
    }

    /// A number for a variable, which no other has until the next collection.
    pub fn variable_number(&self, variable: Cell) -> usize {
        variable.address().addr().abs_diff(self.0.memory.heap.start.addr()) / size_of::<Cell>()
    }

    /// [`Machine::new_compound_with`].
    #[inline(always)]
    pub fn new_compound_with(
        &mut self,
        functor: Functor,
        argument: impl FnMut(usize) -> Cell,
    ) -> Cell {
        self.0.new_compound_with(functor, argument)
    }

    /// [`Machine::build_nodes`].
    pub fn build_nodes(
        &mut self,
        nodes: &[Node],
        mut variable: impl FnMut(&mut Context, u32) -> Cell,
    ) -> Fallible<Cell> {
        self.0.build_nodes(nodes, &mut |m, number| variable(m, number))
    }

    /// [`Machine::without_binding`].
    #[inline]
    pub fn without_binding<T>(&mut self, attempt: impl FnOnce(&mut Context) -> T) -> T {
        self.0.without_binding(|m| attempt(m))
    }
}
