//! A stored clause.

use std::cell::Cell as Slot;
use std::rc::Rc;

use super::Predicate;
use super::body::Body;
use crate::machine::{Fallible, Machine};
use crate::template::{Template, Word};
use crate::term::{Cell, known};

/// The generation of death of a living clause.
const ALIVE: u64 = u64::MAX;

/// A clause in the form that the interpreter runs.
pub(crate) struct Clause {
    /// Its roots are the arguments of the head and then, in a rule, the body.
    pub template: Template,
    /// `None` for a fact.
    pub body: Option<Box<Body>>,
    /// The generation that added it. No other clause has the same.
    pub born: u64,
    died: Slot<u64>,
    pub owner: Predicate,
    /// The arguments after the first that are not variables, as bits.
    keyed: u32,
    pub(super) has_reference: Slot<bool>,
}

impl Clause {
    #[inline(always)]
    pub fn is_alive(&self) -> bool {
        self.died.get() == ALIVE
    }

    #[inline(always)]
    pub(super) fn outlives(&self, generation: u64) -> bool {
        self.died.get() > generation
    }

    /// A count of the clause, which keeps it through updates.
    ///
    /// # Safety
    /// The reference came from a [`Cursor`](super::Cursor) or a selection.
    #[inline(always)]
    pub unsafe fn hold(&self) -> Rc<Clause> {
        // SAFETY: every clause in a chain is counted.
        unsafe {
            Rc::increment_strong_count(self);
            Rc::from_raw(self)
        }
    }

    /// About the memory that it takes, with its share of the indexes.
    pub(super) fn bytes(&self) -> usize {
        let words = size_of_val(self.template.words());
        2 * size_of::<Clause>() + if self.body.is_some() { 3 * words } else { words }
    }

    pub(super) fn kill(&self, generation: u64) {
        self.died.set(generation);
    }

    /// The key of an argument of the head: see [`Word::key_of`].
    #[inline]
    pub(super) fn key(&self, argument: usize) -> Cell {
        self.template.key(self.template.words()[argument])
    }

    pub(super) fn first_key(&self) -> Cell {
        if self.owner.arity() == 0 { Word::ANY_KEY } else { self.key(0) }
    }

    /// Whether an argument after the first can rule the clause out.
    #[inline(always)]
    pub(super) fn is_keyed(&self) -> bool {
        self.keyed != 0
    }

    /// False if the top of an argument after the first rules the clause out.
    #[inline(always)]
    pub(super) fn may_match(&self, arguments: &[Cell]) -> bool {
        !self.is_keyed() || self.keys_match(arguments)
    }

    fn keys_match(&self, arguments: &[Cell]) -> bool {
        let mut keyed = self.keyed;
        while keyed != 0 {
            let argument = keyed.trailing_zeros() as usize;
            let key = Word::key_of(arguments[argument]);
            if key != Word::ANY_KEY && key != self.key(argument) {
                return false;
            }
            keyed &= keyed - 1;
        }
        true
    }
}

impl Machine {
    /// Compiles a clause for `owner`, to be born in `generation`. The body is already converted.
    pub(super) fn compile_clause(
        &mut self,
        owner: Predicate,
        head: Cell,
        body: Cell,
        generation: u64,
    ) -> Fallible<Clause> {
        let is_rule = body.deref() != Cell::atom(known::TRUE);
        let template = self.template(head, is_rule.then_some(body))?;
        let (arguments, rest) = template.words().split_at(owner.arity());
        let keyed = (arguments.iter().enumerate().take(u32::BITS as usize).skip(1))
            .fold(0, |keyed, (index, word)| keyed | u32::from(!word.is_variable()) << index);
        let body = is_rule.then(|| Box::new(Body::compile(self, owner.module, &template, rest[0])));
        let (died, has_reference) = (Slot::new(ALIVE), Slot::new(false));
        Ok(Clause { template, body, born: generation, died, owner, keyed, has_reference })
    }
}
