//! A stored clause.

use std::cell::{Cell as Slot, OnceCell};

use super::keys::{Equations, leading_equations};
use super::locations::PackedLocation;
use super::{Code, Predicate};
use crate::machine::{Context, Fallible, Machine, Outcome, with_scratch_heap_unchecked};
use crate::template::{Template, Word};
use crate::term::{Atom, Cell, known};

/// The generation of death of a living clause.
const ALIVE: u64 = u64::MAX;

/// A clause, and the generations that see it.
pub(crate) struct Clause {
    /// Its roots are the arguments of the head and then, in a rule, the body.
    pub template: Template,
    /// `None` for a fact.
    pub rule: Option<Box<Rule>>,
    /// The generation that added it. No other clause has the same.
    pub born: u64,
    died: Slot<u64>,
    pub owner: Predicate,
    /// Whether it went before the clauses that were there.
    pub is_in_front: bool,
    /// Whether it is gone for good. Until then, a transaction that erased it may bring it back.
    pub(super) is_unlinked: Slot<bool>,
    pub(super) has_reference: Slot<bool>,
    pub(super) location: Slot<PackedLocation>,
}

/// What only a clause with a body has.
pub(crate) struct Rule {
    pub(super) equations: Equations,
    /// It is compiled when it is first run.
    pub code: OnceCell<Code>,
}

impl Clause {
    /// A clause for `owner`, to be born in `generation`. The body is already converted.
    pub(super) fn new(
        m: &mut Machine,
        owner: Predicate,
        [head, body]: [Cell; 2],
        generation: u64,
        is_in_front: bool,
    ) -> Fallible<Clause> {
        let is_rule = body.deref() != Cell::atom(known::TRUE);
        let template = Template::new(m, head, is_rule.then_some(body))?;
        let rule = is_rule.then(|| {
            let equations = leading_equations(&template, template.words()[owner.arity()]);
            Box::new(Rule { equations, code: OnceCell::new() })
        });
        Ok(Clause {
            template,
            rule,
            born: generation,
            died: Slot::new(ALIVE),
            owner,
            is_in_front,
            is_unlinked: Slot::new(false),
            has_reference: Slot::new(false),
            location: Slot::default(),
        })
    }

    /// The arguments of its head.
    #[inline(always)]
    pub fn head(&self) -> &[Word] {
        self.template.arguments()
    }

    pub fn body(&self) -> Option<Word> {
        self.rule.as_ref().map(|_| self.template.words()[self.head().len()])
    }

    #[inline(always)]
    pub fn is_alive(&self) -> bool {
        self.died.get() == ALIVE
    }

    #[inline(always)]
    pub(super) fn is_visible_in(&self, generation: u64) -> bool {
        self.born <= generation && generation < self.died.get()
    }

    /// A number that rises through the clauses of a predicate.
    #[inline(always)]
    pub(super) fn rank(&self) -> i64 {
        if self.is_in_front { -(self.born as i64) } else { self.born as i64 }
    }

    /// About the memory that it takes, with its share of the indexes.
    pub(super) fn bytes(&self) -> usize {
        let words = size_of_val(self.template.words());
        2 * size_of::<Clause>() + if self.rule.is_some() { 3 * words } else { words }
    }

    pub(super) fn kill(&self, generation: u64) {
        self.died.set(generation);
    }

    pub(super) fn revive(&self) {
        self.died.set(ALIVE);
    }

    /// Unifies its head with `head`, which has its functor, and its body with any `body`.
    #[inline]
    pub fn unify(&self, m: &mut Context, head: Cell, body: Option<Cell>) -> Outcome {
        // SAFETY: it only builds terms and unifies.
        let m = unsafe { m.machine_mut() };
        let Some(body) = body.filter(|_| self.rule.is_none()) else {
            return self.template.unify(m, head.arguments(), body);
        };
        let is_fact = |m: &mut Machine| m.unify_constant(body, Cell::atom(known::TRUE));
        Ok(self.template.unify(m, head.arguments(), None)? && is_fact(m))
    }

    /// Whether its head unifies with `head`. Nothing is bound.
    pub fn has_head(&self, m: &mut Context, head: Cell) -> Outcome {
        // SAFETY: only a truth value comes out.
        unsafe { with_scratch_heap_unchecked(m, |m| self.unify(m, head, None)) }
    }

    /// Shows `visit` its atoms, some more than once.
    pub fn for_each_atom(&self, visit: impl FnMut(Atom)) {
        self.template.for_each_atom(visit);
    }
}
