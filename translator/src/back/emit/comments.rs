//! The documentation of a function: its predicate, its modes, and the clauses that it starts.

use prolog_rt::__translator::Place;

use super::names::quoted;
use crate::front::normalise::Origin;
use crate::middle::analyse::{Scheme, VersionId};
use crate::middle::specialise::Plan;

/// The most lines that are quoted above one function, and the most characters of each.
const MOST_LINES: usize = 60;
const LONGEST_LINE: usize = 200;

/// The lines for a function that starts in a `clause` of a version, and holds those at `places`.
pub(super) fn lines(plan: &Plan, id: VersionId, clause: usize, places: &[Place]) -> Vec<String> {
    let mut places: Vec<&Place> = places.iter().collect();
    places.sort_by_key(|place| (&place.file.name, place.span.start));
    places.dedup_by_key(|place| (&place.file.name, place.span.start));
    let texts = places.iter().filter_map(|place| place.file.text.get(place.span.clone()));
    let mut source: Vec<String> =
        texts.flat_map(str::lines).take(MOST_LINES + 1).map(harmless).collect();
    if let Some(line) = source.get_mut(MOST_LINES) {
        *line = " % ...".into();
    }
    let mut lines = vec![description(plan, id, clause)];
    if !source.is_empty() {
        lines.extend([" ```prolog".into()].into_iter().chain(source).chain([" ```".into()]));
    }
    lines
}

fn description(plan: &Plan, id: VersionId, clause: usize) -> String {
    let version = &plan.analysis[id];
    let predicate = &plan.program[version.call_pattern.predicate];
    let name = &plan.program[plan.program.source_of(version.call_pattern.predicate)].name;
    let indicator = quoted(&format!("{}/{}", name.name, name.arity));
    let subject = match predicate.origin {
        Origin::Construct { .. } => format!("A control construct in {indicator}"),
        _ => indicator,
    };
    let usage = match version.call_pattern.scheme {
        Scheme::Native => format!(" as ({})", version.signature()),
        Scheme::FirstAnswer => format!(" as ({}), first answer only", version.signature()),
        Scheme::Blocks => String::new(),
    };
    let place = &predicate.clauses[clause].place;
    format!(" {subject}{usage}, from {}.", quoted(&format!("{}:{}", place.file.name, place.line)))
}

/// A line of source that can neither end its block nor hold a character that rustc refuses.
fn harmless(line: &str) -> String {
    let mut safe = String::from(" ");
    for character in line.trim_end().chars().take(LONGEST_LINE) {
        match character {
            '\t' => safe += "    ",
            '`' if safe.ends_with("``") => safe += " `",
            '\'' | '"' | '\\' => safe.push(character),
            _ => safe.extend(character.escape_debug()),
        }
    }
    safe
}

#[cfg(test)]
mod tests {
    use super::harmless;

    #[test]
    fn quoted_source_stays_inside_its_comment() {
        assert_eq!(harmless("\tp('é', \"a\\n\"). \r"), "     p('é', \"a\\n\").");
        assert_eq!(harmless("```"), " `` `");
        assert_eq!(harmless("a\rb\u{202e}"), " a\\rb\\u{202e}");
    }
}
