//! Telling the user what was inferred about each predicate, how it was compiled, and why.

mod listing;
mod obstacles;
mod profile;

use std::collections::{BTreeSet, HashMap};
use std::fmt::Write;

use prolog_rt::__translator::{Profile, Timing};

use crate::back::assemble::Assembly;
use crate::back::emit::rust_printer;
use crate::front::normalise::{Interpreted, Origin, Predicate, PredicateId};
use crate::middle::analyse::{Scheme, VersionId};
use crate::middle::specialise::Plan;

const OPEN_WORLD: &str = "The program may run goals that are not known until then, or it is a library.
    So no predicate is merged into its callers, literals are copied, and loops keep their state in a term.
";

/// What to explain.
#[derive(Debug)]
pub struct Question {
    /// A name, perhaps with an arity. Without one, every predicate of the program.
    pub predicate: Option<(String, Option<usize>)>,
    pub shows_wam: bool,
    pub shows_rust: bool,
}

/// The explanation, or `None` if the program has no such static predicate.
pub fn explain(
    assembly: &Assembly,
    timings: &[Timing],
    profile: &Profile,
    question: &Question,
) -> Option<String> {
    let plan = assembly.plan;
    let is_asked = |predicate: &Predicate| match &question.predicate {
        Some((name, arity)) => {
            *predicate.name.name == **name
                && arity.is_none_or(|arity| arity == predicate.name.arity)
        }
        None => !predicate.is_library && !predicate.name.name.starts_with("$from "),
    };
    let mut by_source = HashMap::<PredicateId, Vec<VersionId>>::new();
    for &id in &plan.analysis.reached {
        let source = plan.program.source_of(plan.analysis[id].call_pattern.predicate);
        by_source.entry(source).or_default().push(id);
    }
    let rust_of = question.shows_rust.then(|| rust_printer(assembly));
    let mut text = String::new();
    if question.predicate.is_none() {
        text += &profile::overview(plan, profile, &by_source);
    }
    for (index, predicate) in
        plan.program.predicates.iter().enumerate().filter(|(_, predicate)| is_asked(predicate))
    {
        let Origin::Source(source) = &predicate.origin else { continue };
        let place = &source.clauses[0].place;
        _ = writeln!(
            text,
            "{} at {}:{}",
            indicator(plan, PredicateId(index)),
            place.file.name,
            place.line
        );
        let versions = by_source.remove(&PredicateId(index)).unwrap_or_default();
        let recorded = profile::of_predicate(plan, profile, PredicateId(index));
        for line in recorded.into_iter().chain(summary(assembly, PredicateId(index), &versions)) {
            _ = writeln!(text, "    {line}");
        }
        if question.shows_wam && !versions.is_empty() {
            text += &listing::listing(assembly, &versions);
        }
        if let Some(rust_of) = rust_of.as_ref().filter(|_| !versions.is_empty()) {
            _ = write!(text, "\n{}", rust_of(&versions));
        }
        text.push('\n');
    }
    for Timing { place, runs_at_start, reason } in
        timings.iter().filter(|_| question.predicate.is_none())
    {
        let when = if *runs_at_start { "at each start" } else { "once, during translation" };
        _ = writeln!(
            text,
            "goal at {}:{}\n    runs {when}: {reason}\n",
            place.file.name, place.line
        );
    }
    if question.predicate.is_none() && plan.program.world.is_open {
        text += OPEN_WORLD;
    }
    (!text.is_empty() || question.predicate.is_none()).then_some(text)
}

fn indicator(plan: &Plan, id: PredicateId) -> String {
    let predicate = &plan.program[plan.program.source_of(id)];
    let name = &predicate.name;
    let is_plain = &*name.module == "user"
        || predicate.is_library
        || matches!(predicate.origin, Origin::AtRunTime);
    let module = if is_plain { String::new() } else { format!("{}:", name.module) };
    format!("{module}{}/{}", name.name, name.arity)
}

fn summary(assembly: &Assembly, predicate: PredicateId, versions: &[VersionId]) -> Vec<String> {
    let plan = assembly.plan;
    let why = match plan.program.interpreted.get(&predicate) {
        Some(Interpreted::AsTold) => return vec!["interpreted, as a directive asks".into()],
        Some(Interpreted::TooLarge) => {
            Some("it has too many clauses, or too large a clause, to be worth compiling")
        }
        Some(Interpreted::Table) => Some("it is a large table of facts"),
        Some(Interpreted::Cold) => {
            Some("the program is large, and other predicates look as if they run more often")
        }
        None => (versions.iter().any(|id| assembly.oversized.contains(id)))
            .then_some("its code would take too long to build"),
    };
    if let Some(why) = why {
        let name = &plan.program[predicate].name;
        let directive = format!(":- prolog2rs(compile, {}/{}).", name.name, name.arity);
        return vec![
            format!("interpreted, with hash indexes: {why}"),
            format!("    help: to compile it all the same, add `{directive}`"),
        ];
    }
    let mut lines = Vec::new();
    let mut seen = BTreeSet::new();
    for &id in versions {
        let version = &plan.analysis[id];
        let how = match (
            version.call_pattern.scheme,
            &plan.program[version.call_pattern.predicate].origin,
        ) {
            (_, Origin::Construct { .. }) => continue,
            _ if plan.is_data(id) => "a table of facts, with hash indexes",
            (Scheme::Blocks, Origin::Unpacked { .. }) => "blocks, with its structures in pieces",
            (_, Origin::Unpacked { .. }) => "native, with its structures in pieces",
            (Scheme::Blocks, Origin::Copy { .. }) => "blocks, in a copy for known closures",
            (Scheme::Blocks, _) => "blocks",
            (Scheme::FirstAnswer, Origin::Copy { .. }) => "native, in a copy for one search",
            (Scheme::FirstAnswer, _) => "native, first answer only",
            (Scheme::Native, Origin::Copy { .. }) => "native, in a copy for one closure or search",
            (Scheme::Native, _) => "native, leaves no choice point",
        };
        let mut line = format!("({}): {how}", version.signature());
        if plan.is_compact(id) && !plan.is_data(id) {
            line += "; compact";
        }
        let (own, original) = (version.entry.len(), plan.program[predicate].name.arity);
        if own != original {
            _ = write!(line, "; its arity is {own} in place of {original}");
        }
        if seen.insert(line.clone()) {
            lines.push(line);
            lines.extend(
                obstacles::why_not_native(plan, id).into_iter().map(|line| format!("    {line}")),
            );
        }
    }
    if lines.is_empty() {
        lines.push(
            "no code of its own: it is merged into its callers, or no compiled code calls it"
                .into(),
        );
    }
    lines
}
