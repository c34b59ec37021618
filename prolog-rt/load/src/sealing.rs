//! Compiling the predicates that goals have asserted, and `compile_predicates/1` has made static.

use prolog_rt_core::database::Key;
use prolog_rt_core::interface::{arguments, flat_goal};
use prolog_rt_core::machine::{Context, Fallible};
use prolog_rt_core::term::{FlatTerm, Node, known};

use super::journal::Entry;
use super::recording::{Recorded, Step, names_in};
use super::sources::qualified_indicator;
use super::state::Loading;
use super::{Place, SourceClause};

/// Gives each such predicate the clauses that it has ended with, in place of its history. If a goal
/// that runs at start-up could see that history, it is repeated instead.
pub(super) fn compile_sealed_predicates(m: &mut Context) -> Fallible<()> {
    for (key, place) in std::mem::take(&mut m.part_mut::<Loading>().recording().sealed) {
        match declarations_without(m, key).filter(|_| has_unseen_history(m, key)) {
            Some(declarations) => replace_history(m, key, &place, declarations)?,
            None => _ = m.part_mut::<Loading>().recording().kept_in_order.insert(key),
        }
    }
    Ok(())
}

fn concerns(step: &Step, key: Key) -> bool {
    matches!(step, Step::Entry(_, entry) if entry.predicate() == Some(key))
}

fn has_unseen_history(m: &mut Context, key: Key) -> bool {
    let predicate = m.predicate(key.0, key.1);
    let is_plain =
        !predicate.is_open() && !predicate.has_rules.get() && predicate.clause_count() > 0;
    let is_own = !m.database().is_library(key.0);
    let recording = m.part_mut::<Loading>().recording();
    let last = recording.script.iter().rposition(|step| concerns(&step.1, key));
    let is_applied = |(library, step): &(Option<_>, Step)| match *step {
        Step::Run(run) | Step::Entry(Some(run), _) => {
            library.is_some() || recording.runs[run].is_applied
        }
        _ => true,
    };
    is_plain
        && is_own
        && !recording.positions.contains_key(&key)
        && !recording.kept_in_order.contains(&key)
        && last.is_some_and(|last| recording.script[..=last].iter().all(is_applied))
}

/// The steps that declare a predicate dynamic, each with a goal that declares only the others.
fn declarations_without(m: &mut Context, key: Key) -> Option<Vec<(usize, FlatTerm)>> {
    let name = m.text(key.1.name());
    let script = m.part_mut::<Loading>().recording().script.iter().enumerate();
    let goals = script.filter_map(|(position, step)| match &step.1 {
        Step::Declare(goal) | Step::Entry(_, Entry::Goal(goal)) => Some((position, goal)),
        _ => None,
    });
    let declares = |goal: &FlatTerm| {
        matches!(&goal.0[0], Node::Struct(own, _) if matches!(&**own, "dynamic" | "thread_local"))
            && names_in(goal).any(|other| **other == *name)
    };
    let found: Vec<_> = goals.filter(|it| declares(it.1)).map(|it| (it.0, it.1.clone())).collect();
    let without = |(position, goal): (usize, FlatTerm)| {
        let is_plain = !names_in(&goal).any(|name| matches!(&**name, "as" | "thread_local"));
        let goal = m.unflatten(&goal, &[]).ok().filter(|_| is_plain)?;
        let [indicators] = arguments(goal)[..] else { return None };
        let others = m.declared_predicates(known::USER, indicators).ok()?.into_iter();
        let others = others.filter(|&other| other != key).map(|it| qualified_indicator(m, it).ok());
        let others: Vec<_> = others.collect::<Option<_>>()?;
        let others = m.new_list(&others);
        Some((position, flat_goal(m, "dynamic", &[others]).ok()?))
    };
    found.into_iter().map(without).collect()
}

fn replace_history(
    m: &mut Context,
    key: Key,
    place: &Place,
    declarations: Vec<(usize, FlatTerm)>,
) -> Fallible<()> {
    let (predicate, mut clauses) = (m.predicate(key.0, key.1), Vec::new());
    for clause in m.database().clauses(predicate) {
        let parts = clause.terms(m)?;
        let (term, place) = (flat_goal(m, ":-", &parts)?, place.clone());
        clauses.push(SourceClause { term, variable_names: Vec::new(), place, source: None });
    }
    let recording = m.part_mut::<Loading>().recording();
    for (position, goal) in declarations {
        if let Step::Declare(old) | Step::Entry(_, Entry::Goal(old)) =
            &mut recording.script[position].1
        {
            *old = goal;
        }
    }
    recording.script.retain(|step| !concerns(&step.1, key));
    recording.positions.insert(key, recording.predicates.len());
    recording.predicates.push(Recorded { key, clauses, is_library: false });
    Ok(())
}
