//! Unification as predicates.

use prolog_rt_core::interface::builtins;
use prolog_rt_core::machine::{Context, Outcome, traverse, unify_without_waking};
use prolog_rt_core::term::{Cell, known};

builtins! {
    /// The two terms unify.
    iso semidet Pure "="(Any, Any) => unify;
    /// The two terms do not unify.
    iso semidet Pure "\\="(In, In) => not_unifiable;
    /// The two terms unify without making a cyclic term.
    iso semidet Pure "unify_with_occurs_check"(Any, Any) => unify_with_occurs_check;
    /// Specific is an instance of General.
    iso semidet Pure "subsumes_term"(In, In) => subsumes_term;
    /// Unifier is the list of `Variable = Value` that would make the two terms identical.
    ext semidet Pure "unifiable"(Any, Any, Bound) => unifiable;
    /// The two terms are identical or can never be.
    ext semidet Pure "?="(In, In) => decided;
}

fn unify(m: &mut Context, [left, right]: [Cell; 2]) -> Outcome {
    Ok(m.unify(left, right))
}

fn not_unifiable(m: &mut Context, [left, right]: [Cell; 2]) -> Outcome {
    match m.match_ground(left, right) {
        Some(unifies) => Ok(!unifies),
        None => m.without_binding(|m| Ok(!unify_and_wake(m, left, right)?)),
    }
}

/// Unifies two terms and runs the hooks of their attributed variables now, since they have a say.
/// On failure nothing stays bound.
pub(super) fn unify_and_wake(m: &mut Context, left: Cell, right: Cell) -> Outcome {
    if let Some(unifies) = unify_without_waking(m, left, right) {
        return Ok(unifies);
    }
    let goal = m.new_compound(known::EQUALS, &[left, right]);
    m.solve_once(goal)
}

fn unify_with_occurs_check(m: &mut Context, [left, right]: [Cell; 2]) -> Outcome {
    Ok(traverse::unify_with_occurs_check(m, left, right))
}

fn subsumes_term(m: &mut Context, [general, specific]: [Cell; 2]) -> Outcome {
    Ok(traverse::subsumes(m, general, specific))
}

fn unifiable(m: &mut Context, [left, right, unifier]: [Cell; 3]) -> Outcome {
    let Some(bindings) = traverse::unifier(m, left, right) else { return Ok(false) };
    m.reserve(5 * bindings.len())?;
    let list = bindings.iter().fold(Cell::NIL, |rest, binding| {
        let equation = m.new_compound(known::EQUALS, binding);
        m.new_cons(equation, rest)
    });
    Ok(m.unify(unifier, list))
}

fn decided(m: &mut Context, [left, right]: [Cell; 2]) -> Outcome {
    Ok(m.match_ground(left, right).is_some() || traverse::unifier(m, left, right).is_none())
}
