//! What keeps a version from being a native function, and what would help.

use super::indicator;
use crate::front::normalise::{Clause, Origin};
use crate::middle::analyse::VersionId;
use crate::middle::specialise::{Plan, runs_in_line};

pub(super) fn why_not_native(plan: &Plan, id: VersionId) -> Vec<String> {
    if plan.analysis[id].is_native() || plan.is_data(id) {
        return Vec::new();
    }
    if !plan.is_specialised {
        return vec!["because of --no-specialize".into()];
    }
    let by_name = || vec!["this entry serves calls by name, whose arguments are not known".into()];
    choice(plan, id).or_else(|| goal(plan, id)).unwrap_or_else(by_name)
}

fn clauses(plan: &Plan, id: VersionId) -> &[Clause] {
    &plan.program[plan.analysis[id].call_pattern.predicate].clauses
}

fn choice(plan: &Plan, id: VersionId) -> Option<Vec<String>> {
    let attempts = plan.selections[&id].tree.attempts();
    let has_no_cut =
        |index: usize| !clauses(plan, id)[index].goals.iter().any(|goal| goal.is_cut());
    let open = attempts
        .into_iter()
        .filter(|attempt| attempt.leaves_choice() && has_no_cut(attempt.clause));
    let attempt = open.min_by_key(|attempt| attempt.clause)?;
    let line = |index: usize| clauses(plan, id)[index].place.line;
    let (first, second) = (line(attempt.clause), line(attempt.rest[0]));
    let reason = if plan.program[plan.analysis[id].call_pattern.predicate].is_construct() {
        format!(
            "not native: a disjunction in the clause on line {first} can give more than one answer"
        )
    } else {
        format!(
            "not native: the clause on line {first} can succeed while the one on line {second} still applies"
        )
    };
    let help = "help: if one answer is meant, add a cut or guards that exclude each other, or call it with the argument bound that tells them apart";
    Some(vec![reason, help.into()])
}

fn goal(plan: &Plan, id: VersionId) -> Option<Vec<String>> {
    let goals =
        clauses(plan, id).iter().zip(&plan.analysis[id].clauses).flat_map(|(clause, facts)| {
            clause.goals.iter().zip(&facts.goals).map(move |(goal, facts)| (clause, goal, facts))
        });
    let mut blocking = goals.filter(|(_, goal, facts)| {
        facts.callee != Some(id) && !runs_in_line(&plan.analysis, goal, facts.callee)
    });
    let (clause, called, facts) = blocking.next()?;
    let callee = called.callee()?;
    let (what, help) = match (&plan.program[callee].origin, facts.callee) {
        (Origin::Construct { .. }, Some(construct)) => {
            return choice(plan, construct).or_else(|| goal(plan, construct));
        }
        (_, Some(_)) => (
            "which is not native there",
            "see what is said of that predicate; a cut after the call lets it give its first answer only",
        ),
        (_, None) if &*plan.program[callee].name.name == "call" => (
            "whose goal is not known when the program is translated",
            "pass the closure as a plain argument from a call that names it",
        ),
        (_, None) => (
            "which is dynamic, interpreted, or a built-in with several answers or a goal to run",
            "move the work that must be fast into a predicate without that call",
        ),
    };
    let reason = format!(
        "not native: the clause on line {} calls {}, {what}",
        clause.place.line,
        indicator(plan, callee)
    );
    Some(vec![reason, format!("help: {help}")])
}
