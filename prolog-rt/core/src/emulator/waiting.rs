//! Running a rule from its terms at first. Many that are asserted are run only once, which takes
//! less time than compiling them.

use std::sync::atomic::Ordering::Relaxed;

use crate::arith::Relation;
use crate::database::Clause;
use crate::database::conversion::{AND, CUT, is_construct};
use crate::machine::Machine;
use crate::term::{Functor, known};

/// After so many runs, compiling would have paid.
const UNCOMPILED_RUNS: u8 = 4;

/// Counts a run of a rule that has no code, and says whether it can do without once more.
#[inline(never)]
pub(super) fn can_wait(m: &Machine, clause: &Clause) -> bool {
    let Some(runs) = clause.rule.as_ref().map(|rule| &rule.uncompiled_runs) else { return true };
    let count = runs.load(Relaxed);
    runs.store(count.saturating_add(1), Relaxed);
    // A backtrace finds a clause only by its code.
    count < UNCOMPILED_RUNS
        && !clause.has_location()
        && (count > 0 || m.engine.shared.database.owner(clause).is_dynamic() && is_plain(m, clause))
}

/// Whether a body is a conjunction in which only the first goal hands on a compound term.
///
/// The solver builds a body once, while bytecode builds the terms of a goal each time that it
/// gets there. With any other body, `nb_setarg/3` could tell the two apart.
fn is_plain(m: &Machine, clause: &Clause) -> bool {
    let (template, mut rest, mut is_first) = (&clause.template, clause.body(), true);
    let evaluates = |functor: Functor| {
        functor.arity() == 2 && Relation::of_numbers(&m.text(functor.name())).is_some()
    };
    while let Some(mut goal) = rest.take() {
        if let Some((AND, &[first, second])) = template.as_callable(goal) {
            (goal, rest) = (first, Some(second));
        }
        let Some((functor, mut terms)) = template.as_callable(goal) else { return false };
        if functor == Functor::new(known::IS, 2) {
            terms = &terms[..1];
        }
        let hands_on = || terms.iter().any(|it| it.0.is_compound()) && !evaluates(functor);
        if is_construct(functor) && functor != CUT || !is_first && hands_on() {
            return false;
        }
        is_first = false;
    }
    true
}
