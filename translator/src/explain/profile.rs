//! What a profile says of a translation: where the calls go, and which forecasts fail.

use std::collections::HashMap;
use std::fmt::Write;

use prolog_rt::__translator::Profile;

use super::indicator;
use crate::front::normalise::{Origin, PredicateId};
use crate::middle::analyse::{Disproved, VersionId};
use crate::middle::specialise::Plan;

/// The predicates that the overview names.
const MOST_LISTED: usize = 20;

/// The predicates that were called most, each with how it runs, and the forecasts that fail.
pub(super) fn overview(
    plan: &Plan,
    profile: &Profile,
    versions: &HashMap<PredicateId, Vec<VersionId>>,
) -> String {
    let total: u128 = profile.predicates.values().map(|calls| u128::from(calls.count)).sum();
    let sources = (plan.program.predicates.iter().enumerate())
        .filter(|(_, predicate)| matches!(predicate.origin, Origin::Source(_)));
    let mut called: Vec<(u64, PredicateId)> = sources
        .filter_map(|(index, it)| {
            Some((profile.predicates.get(&it.name)?.count, PredicateId(index)))
        })
        .filter(|(count, _)| *count > 0)
        .collect();
    if called.is_empty() {
        return String::new();
    }
    called.sort_by_key(|&(count, id)| (std::cmp::Reverse(count), id));
    let mut text = String::from("Where the time goes, by the calls in the profile:\n");
    for &(count, id) in called.iter().take(MOST_LISTED) {
        let share = 100.0 * count as f64 / total as f64;
        let how = how_it_runs(plan, id, versions.get(&id).map_or(&[], Vec::as_slice));
        _ = writeln!(text, "{count:>14}  {share:>5.1}%  {}: {how}", indicator(plan, id));
    }
    if !plan.disproved.is_empty() {
        text += "\nForecasts that fail, which the profile has corrected:\n";
    }
    for (&(id, position), disproved) in &plan.disproved {
        _ = writeln!(text, "    {}: {}", indicator(plan, id), failure(position, disproved));
    }
    text + "\n"
}

/// The lines about one predicate.
pub(super) fn of_predicate(plan: &Plan, profile: &Profile, id: PredicateId) -> Vec<String> {
    let calls = profile.predicates.get(&plan.program[id].name).map(|calls| {
        let arguments: Vec<String> = calls.arguments.iter().map(ToString::to_string).collect();
        match calls.count {
            0 => "not called in the profile".to_owned(),
            count => format!("calls in the profile: {count}, with ({})", arguments.join(", ")),
        }
    });
    let disproved = plan.disproved.range((id, 0)..(id, usize::MAX));
    calls.into_iter().chain(disproved.map(|(key, it)| failure(key.1, it))).collect()
}

fn failure(position: usize, Disproved { forecast, seen }: &Disproved) -> String {
    format!("the forecast {forecast} for argument {} fails: it was {seen}", position + 1)
}

fn how_it_runs(plan: &Plan, id: PredicateId, versions: &[VersionId]) -> &'static str {
    let has = |is_native| versions.iter().any(|&it| plan.analysis[it].is_native() == is_native);
    match (has(true), has(false)) {
        _ if plan.program.interpreted.contains_key(&id) => "interpreted",
        (false, true) if plan.program[id].is_table() => "a table of facts",
        (true, true) => "native or blocks, by its caller",
        (true, false) => "native",
        (false, true) => "blocks",
        (false, false) => "no code of its own",
    }
}
