//! The built-ins of tabling.

use super::calls::{call_moded, call_plain};
use super::schedule::negate;
use super::variant::decode_all;
use crate::interface::builtins;
use crate::interpreter::block;
use crate::machine::{Fallible, Machine, Next, Outcome};
use crate::term::{Cell, known};

builtins! {
    /// The tabled Goal has no answer. It must not depend on the goal that negates it.
    ext control Calls "tnot"(In) => block!(tnot);
    /// Forgets every table.
    ext semidet State "abolish_all_tables"() => abolish_all_tables;
    /// Forgets the tables whose calls unify with Goal.
    ext semidet State "abolish_table_subgoals"(In) => abolish_table_subgoals;
    /// Answers Goal of Module from its table, which Clauses fills and which may be incremental.
    ext control Calls "$tabled"(Any, In, Any, In) => block!(call_plain);
    /// The same after a list of Modes, which aggregate some variables of Goal.
    ext control Calls "$tabled"(Any, Any, In, Any, In) => block!(call_moded);
    /// Says that the predicate `Module:Name/Arity` is tabled.
    ext semidet Definitions "$declare_tabled"(In) => declare_tabled;
}

unsafe fn tnot(m: &mut Machine, [goal]: [Cell; 1]) -> Fallible<Next> {
    let (module, _, functor) = m.callable_in(known::USER, goal)?;
    if !m.visible_predicate(module, functor).is_some_and(|found| found.is_tabled.get()) {
        let indicator = m.indicator(functor);
        return Err(m.permission_error("tnot", "non_tabled_procedure", indicator));
    }
    // SAFETY: the block contract.
    unsafe { negate(m, goal) }
}

fn abolish_all_tables(m: &mut Machine, []: [Cell; 0]) -> Outcome {
    m.engine.tables.clear();
    m.control.tabling.open.iter_mut().for_each(|table| table.is_abolished = true);
    Ok(true)
}

fn abolish_table_subgoals(m: &mut Machine, [goal]: [Cell; 1]) -> Outcome {
    let (module, goal, functor) = m.callable_in(known::USER, goal)?;
    let Some(predicate) = m.visible_predicate(module, functor) else { return Ok(true) };
    let name = if functor.arity() == 0 { goal } else { predicate.functor.word() };
    let matches = |m: &mut Machine, words: &[Cell]| -> Outcome {
        if !words.starts_with(&[Cell::atom(predicate.module), name]) {
            return Ok(false);
        }
        let mark = m.mark();
        let call = decode_all(m, words).inspect_err(|_| m.commit(mark))?[1];
        let mut pairs = call.arguments().iter().zip(goal.arguments());
        let unifies = pairs.all(|(&stored, &wanted)| m.unify(stored, wanted));
        // SAFETY: the mark was taken above, and the call is not used again.
        unsafe { m.undo(mark) };
        Ok(unifies)
    };
    for table in m.engine.tables.all() {
        if matches(m, &table.call)? {
            m.engine.tables.remove(table.hash, &table.call);
        }
    }
    for position in 0..m.control.tabling.open.len() {
        let call = m.control.tabling.open[position].call.clone();
        m.control.tabling.open[position].is_abolished |= matches(m, &call)?;
    }
    Ok(true)
}

fn declare_tabled(m: &mut Machine, [indicator]: [Cell; 1]) -> Outcome {
    let (module, functor) = m.expect_indicator(known::USER, indicator)?;
    // If its file is being loaded again, any table may rest on the old clauses.
    if m.predicate(module, functor).is_tabled.replace(true) {
        abolish_all_tables(m, [])?;
    }
    Ok(true)
}
