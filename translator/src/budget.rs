//! Holding the assembled code to what rustc compiles in reasonable time.
//!
//! The weight of a clause only estimates its code. Versions, searches and decision trees can
//! multiply that, so the code is measured, and a program that has too much is planned again.

use std::collections::BTreeMap;

use crate::assemble::Assembly;
use crate::normalise::CompilationPolicy;

/// The statements of a whole program. They take rustc about half a minute on two cores.
const MOST_IN_PROGRAM: usize = 70_000;

/// Those of one predicate, with its versions and copies.
const MOST_IN_PREDICATE: usize = 30_000;

/// Those of one function, whose cost grows faster than its size.
const MOST_IN_FUNCTION: usize = 15_000;

/// How often a program is planned again. Each time aims a tenth below the limit.
pub const MOST_RETRIES: usize = 4;

/// Leaves more to the interpreter if there is too much code. False if the code can stay.
pub fn tighten(policy: &mut CompilationPolicy, assembly: &Assembly) -> bool {
    let plan = assembly.plan;
    let natives = assembly.natives.iter().map(|(&id, function)| (id, function));
    let blocks = assembly.blocks.iter().map(|(id, function)| (id.version(), function));
    let mut sizes = BTreeMap::<_, (usize, usize)>::new();
    for (version, function) in natives.chain(blocks) {
        let source = plan.program.source_of(plan.analysis[version].call_pattern.predicate);
        let ((whole, largest), size) = (sizes.entry(source).or_default(), function.size());
        (*whole, *largest) = (*whole + size, size.max(*largest));
    }
    let (mut total, mut has_changed) = (0, false);
    for (source, (whole, largest)) in sizes {
        let is_oversized = whole > MOST_IN_PREDICATE || largest > MOST_IN_FUNCTION;
        has_changed |= is_oversized && policy.note_too_much_code(&plan.program[source]);
        total += whole;
    }
    has_changed
        || total > MOST_IN_PROGRAM
            && policy.lower_budget(plan.program.weight * (MOST_IN_PROGRAM / 10 * 9) / total)
}
