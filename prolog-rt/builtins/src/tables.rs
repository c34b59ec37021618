//! Looking at tables, and abolishing them.

use std::rc::Rc;

use prolog_rt_core::interface::builtins;
use prolog_rt_core::machine::traverse::{is_variant, term_variables};
use prolog_rt_core::machine::variant::{KeptVariant, Variant, decode_all};
use prolog_rt_core::machine::{Context, Fallible, Outcome, with_scratch_heap_for};
use prolog_rt_core::tables::conditions::Literal;
use prolog_rt_core::tables::{Pattern, Table};
use prolog_rt_core::term::{Cell, known};

builtins! {
    /// Forgets every table.
    ext semidet State "abolish_all_tables"() => abolish_all_tables;
    /// Forgets the tables whose calls unify with Goal.
    ext semidet State "abolish_table_subgoals"(In) => abolish_table_subgoals;
    /// The list has the call of each complete table that unifies with Goal.
    ext semidet State "$table_calls"(In, Bound) => |m, arguments| table_calls(m, arguments, false);
    /// The same for the tables that will be evaluated again, since a fact that they rest on has changed.
    ext semidet State "$outdated_table_calls"(In, Bound) => |m, arguments| table_calls(m, arguments, true);
    /// The list has `Answer-Literals` for each way to an undefined answer in the complete table for Call.
    ext semidet State "$table_conditions"(In, Bound) => table_conditions;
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

/// The tables that may unify with a goal and are `outdated` or not, each with a copy of its call.
fn complete_tables(
    m: &mut Context,
    goal: Cell,
    outdated: bool,
) -> Fallible<Vec<(Rc<Table>, Cell)>> {
    let (module, goal, functor) = m.callable_in(known::USER, goal)?;
    let Some(predicate) = m.visible_predicate(module, functor) else { return Ok(Vec::new()) };
    let mut found = Vec::new();
    for table in m.candidate_tables(&Pattern::new(predicate.module, predicate.functor, goal)) {
        let is_outdated = table.is_outdated(m.database());
        if table.call.is_call_of(predicate.module, predicate.functor) && is_outdated == outdated {
            let call = decode_all(m, &table.call)?[1];
            found.push((table, call));
        }
    }
    Ok(found)
}

fn table_calls(m: &mut Context, [goal, list]: [Cell; 2], outdated: bool) -> Outcome {
    let calls = Vec::from_iter(complete_tables(m, goal, outdated)?.into_iter().map(|it| it.1));
    m.unify_list(list, &calls, Cell::NIL)
}

fn table_conditions(m: &mut Context, [call, list]: [Cell; 2]) -> Outcome {
    let (_, wanted) = m.strip_module(known::USER, call);
    let table = complete_tables(m, call, false)?.into_iter().find(|it| is_variant(it.1, wanted));
    let mut rows = Vec::new();
    for (table, _) in table.iter() {
        for condition in table.conditions.iter().flat_map(|it| it.values().flatten()) {
            let (answer, terms) =
                (decode_all(m, &table.call)?[1], decode_all(m, &condition.terms)?);
            let (&literals, values) = terms.split_last().expect("a condition ends in its literals");
            for (variable, &value) in term_variables(m, answer).into_iter().zip(values) {
                m.unify(variable, value);
            }
            let literals = m.expect_list(literals)?.into_iter().zip(&condition.literals);
            let open =
                Vec::from_iter(literals.filter(|it| *it.1 != Literal::Settled).map(|it| it.0));
            let open = m.new_list(&open);
            rows.push(m.new_compound(known::MINUS, &[answer, open]));
        }
    }
    m.unify_list(list, &rows, Cell::NIL)
}
