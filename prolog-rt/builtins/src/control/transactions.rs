//! Running a goal so that its changes to dynamic predicates count all together, or not at all.

use prolog_rt_core::database::Change;
use prolog_rt_core::interface::{Answer, builtins};
use prolog_rt_core::machine::{Context, Event, Fallible, Outcome};
use prolog_rt_core::term::Cell;

builtins! {
    /// Runs the goal once, and undoes its changes to dynamic predicates unless it succeeds.
    ext semidet Calls "transaction"(Any) => |m, [goal]: [Cell; 1]| transact(m, &[goal], true);
    /// As `transaction/1`. The options change nothing.
    ext semidet Calls "transaction"(Any, In) => with_options;
    /// As `transaction/1`, if the second goal then succeeds too. The last argument names a mutex.
    ext semidet Calls "transaction"(Any, Any, In) => with_constraint;
    /// Runs the goal once, and undoes its changes to dynamic predicates.
    ext semidet Calls "snapshot"(Any) => |m, [goal]: [Cell; 1]| transact(m, &[goal], false);
    /// The goal is that of an open transaction or snapshot, the innermost first.
    ext nondet State "current_transaction"(Any) => current_transaction;
    /// The list has `asserta(Ref)`, `assertz(Ref)` or `erased(Ref)` for each change of the innermost transaction.
    ext semidet State "transaction_updates"(Bound) => transaction_updates;
}

fn transact(m: &mut Context, goals: &[Cell], commits: bool) -> Outcome {
    let all = |m: &mut Context| {
        goals.iter().try_fold(true, |so_far, &goal| Ok(so_far && m.solve_once(goal)?))
    };
    m.observe(Event::TransactionBegan);
    let outcome = m.in_transaction(goals[0], commits, all);
    m.observe(Event::TransactionEnded { commits: commits && matches!(outcome, Ok(true)) });
    outcome
}

fn with_options(m: &mut Context, [goal, options]: [Cell; 2]) -> Outcome {
    m.expect_list_length(options)?;
    transact(m, &[goal], true)
}

fn with_constraint(m: &mut Context, [goal, constraint, mutex]: [Cell; 3]) -> Outcome {
    if !mutex.is_atom() {
        return Err(m.expected("mutex", mutex));
    }
    transact(m, &[goal, constraint], true)
}

fn current_transaction(m: &mut Context, [goal]: [Cell; 1], tried: u64) -> Fallible<Answer> {
    let mut outer = m.transaction_goals().iter().rev().skip(tried as usize).copied();
    let (own, next) = (outer.next(), outer.next().map(|_| tried + 1));
    Ok(Answer { found: own.is_some_and(|own| m.unify(goal, own)), next })
}

fn transaction_updates(m: &mut Context, [list]: [Cell; 1]) -> Outcome {
    let transactions = &m.database().transactions;
    if !transactions.are_open() {
        return Ok(false);
    }
    let mut updates = Vec::new();
    for (change, clause) in transactions.changes().cloned().collect::<Vec<_>>() {
        m.reserve(0)?;
        let name = match change {
            Change::Added if clause.is_in_front => "asserta",
            Change::Added => "assertz",
            Change::Erased => "erased",
        };
        let reference = m.clause_reference(&clause);
        updates.push(m.new_named(name, &[reference]));
    }
    m.unify_list(list, &updates, Cell::NIL)
}
