//! What the library needs to run a goal clause by clause, for the proof of an answer.

use prolog_rt_core::database::{Location, Meaning, Predicate};
use prolog_rt_core::interface::{Handover, arguments, builtins, new_goal};
use prolog_rt_core::machine::{Context, Fallible, Outcome};
use prolog_rt_core::term::{Cell, known};

builtins! {
    /// Goal is proved by its `clauses`, by a `table(Moded)`, or as one `system` or `opaque` call.
    /// Defined is the goal as its clauses get it, in their module.
    ext semidet Calls "$proof_goal"(In, Bound, Bound) => proof_goal;
    /// Goal is the head of a clause that is stored with this Body, at `File:Line` or at `none`.
    ext handover State "$proof_clause"(Any, Any, Ground) => proof_clause;
}

fn proof_goal(m: &mut Context, [goal, kind, defined]: [Cell; 3]) -> Outcome {
    let (module, plain, functor) = m.callable_in(known::USER, goal)?;
    let (found, entered) = match m.meaning(module, functor)? {
        Meaning::Defined(predicate) if !m.database().is_library(predicate.module) => {
            let mut parts = arguments(plain);
            for (position, part) in parts.iter_mut().enumerate().take(u64::BITS as usize) {
                if predicate.meta_arguments.get() >> position & 1 == 1 {
                    *part = m.with_one_module(module, *part);
                }
            }
            let head = new_goal(m, predicate.functor.name(), &parts);
            (kind_of(m, predicate)?, m.qualified(predicate.module, head))
        }
        Meaning::Builtin(_) => (m.atom("system"), goal),
        _ if functor.name() == known::CALL => (m.atom("system"), goal),
        _ => (m.atom("opaque"), goal),
    };
    Ok(m.unify(kind, found) && m.unify(defined, entered))
}

/// A predicate is opaque if its calls do more than its clauses and its table say.
fn kind_of(m: &mut Context, predicate: Predicate) -> Fallible<Cell> {
    let mut kind = m.atom("clauses");
    let has_open_rules =
        predicate.has_rules.get() && (predicate.is_dynamic() || predicate.is_multifile.get());
    if predicate.is_transparent() || has_open_rules {
        return Ok(m.atom("opaque"));
    }
    for wrapper in predicate.wrappers() {
        match &*m.text(wrapper.name) {
            "$det" => {}
            "table" => {
                let hidden = m.sibling(predicate, wrapper.predicate);
                let holder = m.with_clauses(hidden)?;
                let Some(clause) = m.database().clauses(holder).pop() else { continue };
                // Only a wrapper with modes has more than one goal.
                let is_moded = clause.terms(m)?[1].deref().args_of::<2>(known::COMMA).is_some();
                let is_moded = Cell::atom(if is_moded { known::TRUE } else { known::FALSE });
                kind = m.new_named("table", &[is_moded]);
            }
            _ => return Ok(m.atom("opaque")),
        }
    }
    Ok(kind)
}

fn proof_clause(m: &mut Context, [goal, body, place]: [Cell; 3]) -> Fallible<Handover> {
    let (module, head, functor) = m.callable_in(known::USER, goal)?;
    let Some(predicate) = m.own_predicate(module, functor) else {
        return Ok(Handover::test(m, false));
    };
    let (holder, mut answers) = (m.with_clauses(predicate)?, Vec::new());
    for clause in m.candidate_clauses(holder, head.arguments()) {
        m.reserve(8)?;
        let [own_head, own_body] = clause.terms(m)?;
        let own_place = match m.database().locations.of(&clause) {
            Some(Location { file, line, .. }) => m.qualified(file, Cell::small(line.into())),
            None => m.atom("none"),
        };
        answers.push([own_head, own_body, own_place]);
    }
    Handover::answers(m, [head, body, place], &answers)
}
