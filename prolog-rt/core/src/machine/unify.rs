//! General unification. It keeps its own stack and terminates on cyclic terms.

use rustc_hash::FxHashSet;

use super::Machine;
use crate::term::{Cell, Tag};

/// Pairs of compound terms to enter before looking out for cycles, which costs a hash lookup.
pub const STEPS_BEFORE_CYCLE_CHECK: usize = 1 << 16;

/// Once looking out, one pair in so many is looked up, on average.
const CYCLE_CHECK_STRIDE: u64 = 16;

/// Two runs of arguments still to unify, and their length.
pub(crate) type Pending = (*const Cell, *const Cell, usize);

impl Machine {
    /// Unifies two terms. On failure some bindings may remain, for backtracking to undo.
    #[inline(always)]
    pub fn unify(&mut self, left: Cell, right: Cell) -> bool {
        left == right || self.unify_distinct(left, right)
    }

    /// Unifies a term with an atom or a small integer.
    #[inline(always)]
    pub fn unify_constant(&mut self, term: Cell, constant: Cell) -> bool {
        let term = term.deref();
        self.unify_dereferenced_constant(term, constant).unwrap_or_else(|| {
            // SAFETY: it is dereferenced and a variable.
            unsafe { self.bind(term, constant) };
            true
        })
    }

    /// [`Machine::unify_constant`], unless the term is an attributed variable.
    #[inline(always)]
    pub fn unify_constant_at_once(&mut self, term: Cell, constant: Cell) -> Option<bool> {
        self.unify_dereferenced_constant(term.deref(), constant)
    }

    #[inline(always)]
    fn unify_dereferenced_constant(&mut self, term: Cell, constant: Cell) -> Option<bool> {
        if !term.is_var() {
            return Some(term == constant);
        }
        // SAFETY: it is dereferenced, and a plain variable.
        term.is_plain_var().then(|| unsafe { self.bind_plain(term, constant) }).map(|()| true)
    }

    /// [`Machine::unify`], if that only binds a plain variable or compares two cells, as most do.
    /// It calls nothing, and so saves no registers.
    #[inline(always)]
    pub fn unify_at_once(&mut self, left: Cell, right: Cell) -> Option<bool> {
        self.unify_dereferenced(left.deref(), right.deref())
    }

    #[inline(always)]
    fn unify_dereferenced(&mut self, left: Cell, right: Cell) -> Option<bool> {
        // SAFETY: both are dereferenced, and each tag is tested before it is relied on.
        unsafe {
            if left.is_plain_var() {
                // Of two plain variables, the younger is bound.
                if !right.is_plain_var() || right.address() < left.address() {
                    self.bind_plain(left, right);
                } else if left != right {
                    self.bind_plain(right, left);
                }
                Some(true)
            } else if right.is_plain_var() {
                self.bind_plain(right, left);
                Some(true)
            } else if !left.is_pointer() && !right.is_pointer() || left == right {
                Some(left == right)
            } else {
                let clash = left.tag() != right.tag() && !left.is_attvar() && !right.is_attvar();
                clash.then_some(false)
            }
        }
    }

    #[inline(never)]
    fn unify_distinct(&mut self, left: Cell, right: Cell) -> bool {
        if self.checks_occurrences() {
            return self.unify_checking_occurrences(left, right);
        }
        let (left, right) = (left.deref(), right.deref());
        self.unify_dereferenced(left, right).unwrap_or_else(|| self.unify_values(left, right))
    }

    #[inline(never)]
    fn unify_values(&mut self, left: Cell, right: Cell) -> bool {
        match self.unify_top(left, right) {
            Step::Done(unified) => unified,
            Step::Enter((left, right, count)) => self.unify_flat(left, right, count),
        }
    }

    /// Unifies arguments until it meets two compound ones. Most terms have none, and need no stack.
    #[inline(never)]
    fn unify_flat(&mut self, left: *const Cell, right: *const Cell, count: usize) -> bool {
        for index in 0..count {
            // SAFETY: both runs have `count` arguments.
            let (one, other) = unsafe { (left.add(index), right.add(index)) };
            // SAFETY: as above.
            match unsafe { self.unify_top(*one, *other) } {
                Step::Done(true) => {}
                Step::Done(false) => return false,
                Step::Enter(_) => return self.unify_arguments(one, other, count - index),
            }
        }
        true
    }

    #[inline(always)]
    fn unify_top(&mut self, left: Cell, right: Cell) -> Step {
        let (left, right) = (left.deref(), right.deref());
        if left == right {
            return Step::Done(true);
        }
        // SAFETY: both are dereferenced, and each tag is tested before it is relied on.
        unsafe {
            if left.is_var() {
                if right.is_var() && binds_first(right, left) {
                    self.bind(right, left);
                } else {
                    self.bind(left, right);
                }
                Step::Done(true)
            } else if right.is_var() {
                self.bind(right, left);
                Step::Done(true)
            } else if left.tag() != right.tag() || !left.is_pointer() {
                Step::Done(false)
            } else if left.is_list() {
                Step::Enter((left.address_as(Tag::List), right.address_as(Tag::List), 2))
            } else if !left.is_struct() {
                Step::Done(same_blob(left, right))
            } else if left.functor() == right.functor() {
                let arguments = |term: Cell| term.address_as(Tag::Struct).add(1).cast_const();
                Step::Enter((arguments(left), arguments(right), left.functor().arity()))
            } else {
                Step::Done(false)
            }
        }
    }

    #[inline(never)]
    fn unify_arguments(
        &mut self,
        mut left: *const Cell,
        mut right: *const Cell,
        mut count: usize,
    ) -> bool {
        let mut steps = 0;
        loop {
            while count > 0 {
                // SAFETY: both runs have `count` arguments left.
                let step = unsafe { self.unify_top(*left, *right) };
                (left, right, count) = (left.wrapping_add(1), right.wrapping_add(1), count - 1);
                match step {
                    Step::Done(true) => {}
                    Step::Done(false) => {
                        self.pending_pairs.clear();
                        return false;
                    }
                    Step::Enter(inner) => {
                        if count > 0 {
                            self.pending_pairs.push((left, right, count));
                        }
                        steps += 1;
                        if steps > STEPS_BEFORE_CYCLE_CHECK {
                            return self.unify_watching_cycles(inner);
                        }
                        (left, right, count) = inner;
                    }
                }
            }
            match self.pending_pairs.pop() {
                Some(outer) => (left, right, count) = outer,
                None => return true,
            }
        }
    }

    /// Goes on with a long unification, skipping pairs that it has entered before.
    #[cold]
    #[inline(never)]
    fn unify_watching_cycles(&mut self, first: Pending) -> bool {
        let mut entered = FxHashSet::default();
        let mut sampler = PairSampler::default();
        let mut pending = std::mem::take(&mut self.pending_pairs);
        pending.push(first);
        while let Some((left, right, count)) = pending.pop() {
            if count == 0 {
                continue;
            }
            if count > 1 {
                pending.push((left.wrapping_add(1), right.wrapping_add(1), count - 1));
            }
            // SAFETY: both runs have `count` arguments left.
            match unsafe { self.unify_top(*left, *right) } {
                Step::Done(true) => {}
                Step::Done(false) => return false,
                Step::Enter(inner) => {
                    if !sampler.should_look_up() {
                        pending.push(inner);
                    } else if entered.insert((inner.0, inner.1)) {
                        sampler.saw_new_pair();
                        pending.push(inner);
                    }
                }
            }
        }
        true
    }
}

/// Chooses the pairs to look up. After a hit it looks up every pair until it meets a new one, so
/// the work is bounded by the number of distinct pairs while a large tree pays for few lookups.
#[derive(Default)]
pub(crate) struct PairSampler {
    skip: u64,
    state: u64,
}

impl PairSampler {
    pub(crate) fn should_look_up(&mut self) -> bool {
        let due = self.skip == 0;
        self.skip = self.skip.saturating_sub(1);
        due
    }

    pub(crate) fn saw_new_pair(&mut self) {
        // An uneven stride cannot stay in step with a cycle.
        self.state = self.state.wrapping_mul(0x5851_f42d_4c95_7f2d).wrapping_add(1);
        self.skip = (self.state >> 32) % (2 * CYCLE_CHECK_STRIDE);
    }
}

enum Step {
    Done(bool),
    Enter(Pending),
}

/// Of two variables, the one without attributes is bound, or else the younger.
#[inline(always)]
pub(super) fn binds_first(one: Cell, other: Cell) -> bool {
    if one.tag() == other.tag() { one.address() > other.address() } else { one.is_plain_var() }
}

#[inline(never)]
fn same_blob(left: Cell, right: Cell) -> bool {
    left.blob_words() == right.blob_words()
}
