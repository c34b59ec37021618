//! Abolishing tables.

use crate::interface::builtins;
use crate::machine::variant::{KeptVariant, Variant, decode_all};
use crate::machine::{Context, Outcome, with_scratch_heap_for};
use crate::tables::Pattern;
use crate::term::{Cell, known};

builtins! {
    /// Forgets every table.
    ext semidet State "abolish_all_tables"() => abolish_all_tables;
    /// Forgets the tables whose calls unify with Goal.
    ext semidet State "abolish_table_subgoals"(In) => abolish_table_subgoals;
}

pub(super) fn abolish_all_tables(m: &mut Context, []: [Cell; 0]) -> Outcome {
    m.clear_tables();
    (0..m.open_table_count()).for_each(|position| m.abolish_open_table(position));
    Ok(true)
}

pub(super) fn abolish_table_subgoals(m: &mut Context, [goal]: [Cell; 1]) -> Outcome {
    let (module, goal, functor) = m.callable_in(known::USER, goal)?;
    let Some(predicate) = m.visible_predicate(module, functor) else { return Ok(true) };
    let matches = |m: &mut Context, call: &Variant| -> Outcome {
        if !call.is_call_of(predicate.module, predicate.functor) {
            return Ok(false);
        }
        with_scratch_heap_for(m, goal, |m, goal| {
            let call = decode_all(m, call)?[1];
            let mut pairs = call.arguments().iter().zip(goal.arguments());
            Ok(pairs.all(|(&stored, &wanted)| m.unify(stored, wanted)))
        })
    };
    let pattern = Pattern::new(predicate.module, predicate.functor, goal);
    for table in m.candidate_tables(&pattern) {
        if matches(m, &table.call)? {
            m.remove_table(table.hash, &table.call);
        }
    }
    for position in 0..m.open_table_count() {
        let call = KeptVariant::from(m.open_table_call(position));
        if matches(m, &call)? {
            m.abolish_open_table(position);
        }
    }
    Ok(true)
}
