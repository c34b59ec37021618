//! Writing a cyclic term as `@(Template, [Name=Value, ...])`.

use prolog_rt_core::machine::{Fallible, traverse};
use prolog_rt_core::term::{Cell, known};
use rustc_hash::FxHashMap;

use super::Writer;

/// The greatest `max_depth` down to which a cycle is written over and over instead.
const DEEPEST_UNROLLING: u32 = 1 << 20;

impl Writer<'_> {
    /// The term to write for `term`. It is finite, given the stand-ins that this records.
    pub(super) fn unfold_cycles(&mut self, term: Cell) -> Fallible<Cell> {
        let is_bounded = self.options.max_depth.is_some_and(|depth| depth <= DEEPEST_UNROLLING)
            || !term.deref().is_compound();
        if is_bounded || !traverse::is_cyclic(self.m, term) {
            return Ok(term);
        }
        let mut equations = Vec::new();
        for (number, entry) in (1..).zip(cycle_entries(term)) {
            let compound = entry.as_compound().expect("only a compound term contains itself");
            self.m.reserve(compound.arity() + 2 * equations.len())?;
            let stand_in = match self.options.number_vars && !self.strict {
                true => self.m.new_compound(known::DOLLAR_VAR, &[Cell::small(-number)]),
                false => self.m.new_var(),
            };
            self.stand_ins.insert(entry, stand_in);
            // A copy has another address, so it is written out in full.
            let copy = self.m.new_compound(compound.name(), &compound.args().collect::<Vec<_>>());
            equations.push(self.m.new_compound(known::EQUALS, &[stand_in, copy]));
        }
        let equations = self.m.new_list(&equations);
        Ok(self.m.new_named("@", &[term, equations]))
    }
}

/// Compound terms such that every cycle in `term` passes through one of them.
fn cycle_entries(term: Cell) -> Vec<Cell> {
    let mut entries = Vec::new();
    // For each compound term met, whether it is on the path and is not an entry yet.
    let mut is_open = FxHashMap::<Cell, bool>::default();
    let mut pending = vec![(term, false)];
    while let Some((next, is_leaving)) = pending.pop() {
        let next = next.deref();
        let Some(compound) = next.as_compound() else { continue };
        if let Some(open) = is_open.get_mut(&next) {
            if std::mem::take(open) && !is_leaving {
                entries.push(next);
            }
            continue;
        }
        is_open.insert(next, true);
        pending.push((next, true));
        pending.extend(compound.args().rev().map(|argument| (argument, false)));
    }
    entries
}
