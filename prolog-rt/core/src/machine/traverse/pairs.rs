//! Walking two terms side by side.

use rustc_hash::FxHashSet;

use super::Pile;
use crate::machine::{PairSampler, STEPS_BEFORE_CYCLE_CHECK};
use crate::term::Cell;

/// What to do about a pair of subterms.
pub(crate) enum Step<T> {
    /// Go on with the next pair.
    Pass,
    /// Go into two compound terms with the same functor.
    Enter,
    /// Go into the attributes of these two variables.
    Attributes(Cell, Cell),
    /// End the walk with this result.
    Stop(T),
}

impl<T> Step<T> {
    /// Goes into or past two different cells that agree at the top, and stops at any others.
    #[inline(always)]
    pub fn matching(left: Cell, right: Cell, mismatch: T) -> Step<T> {
        match (left.as_compound(), right.as_compound()) {
            (Some(left), Some(right)) if left.functor() == right.functor() => Step::Enter,
            (None, None) if left.blob_words().is_some_and(|w| Some(w) == right.blob_words()) => {
                Step::Pass
            }
            _ => Step::Stop(mismatch),
        }
    }
}

/// Shows `step` the dereferenced pairs of subterms from left to right, until it stops the walk.
///
/// A pair that has been entered before may be passed over.
#[inline(always)]
pub(crate) fn walk_pairs<T>(
    left: Cell,
    right: Cell,
    mut step: impl FnMut(Cell, Cell) -> Step<T>,
) -> Option<T> {
    let mut pending = Pile::new();
    let mut entered = 0;
    let mut watch = None;
    let (mut lefts, mut rights, mut count) = (&raw const left, &raw const right, 1);
    loop {
        while count > 0 {
            // SAFETY: both runs have `count` terms left.
            let (left, right) = unsafe { ((*lefts).deref(), (*rights).deref()) };
            (lefts, rights, count) = (lefts.wrapping_add(1), rights.wrapping_add(1), count - 1);
            let (left, right) = match step(left, right) {
                Step::Pass => continue,
                Step::Stop(result) => return Some(result),
                Step::Enter => (left, right),
                Step::Attributes(left, right) => (left, right),
            };
            entered += inside(left).1;
            if entered > STEPS_BEFORE_CYCLE_CHECK && is_repeat(&mut watch, left, right) {
                continue;
            }
            if count > 0 {
                pending.push((lefts, rights, count));
            }
            let (one, other) = (inside(left), inside(right));
            (lefts, rights, count) = (one.0, other.0, one.1.min(other.1));
        }
        (lefts, rights, count) = pending.pop()?;
    }
}

/// The arguments of a compound term, or the attributes of a variable.
#[inline(always)]
fn inside(term: Cell) -> (*const Cell, usize) {
    match term.as_compound() {
        Some(compound) => (compound.slots(), compound.arity()),
        None => (term.address().wrapping_add(1), usize::from(term.is_attvar())),
    }
}

type Watch = (PairSampler, FxHashSet<(Cell, Cell)>);

#[inline(never)]
fn is_repeat(watch: &mut Option<Watch>, left: Cell, right: Cell) -> bool {
    let (sampler, entered) = watch.get_or_insert_default();
    if !sampler.should_look_up() {
        return false;
    }
    let is_new = entered.insert((left, right));
    if is_new {
        sampler.saw_new_pair();
    }
    !is_new
}
