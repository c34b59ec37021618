//! Which functions share a file, and which files share a Rust module.
//!
//! rustc compiles each module as one unit, beside the others, and an incremental build keeps those
//! that have not changed. So the files of a large program are short, and where one ends depends
//! only on the predicates near it.

use prolog_rt::__translator::text_hash;

use super::items::{Items, Routine, predicate_stem};
use super::names::{Scope, snake_case};
use crate::back::assemble::Assembly;
use crate::front::normalise::PredicateId;

/// The statements after which a module of a small program is full.
const MODULE_SIZE: usize = 1500;

/// A file of a large program ends before one predicate in so many, if it has the fewest statements,
/// and before any predicate once it has the most.
const ODDS_OF_AN_END: u32 = 3;
const FEWEST_IN_FILE: usize = 300;
const MOST_IN_FILE: usize = 1500;

/// The functions of some predicates that stand together in one source file.
pub(super) struct Group<'a> {
    pub name: String,
    pub routines: Vec<&'a Routine>,
    size: usize,
}

/// The groups of each module.
pub(super) fn modules<'a>(assembly: &Assembly, items: &'a Items) -> Vec<Vec<Group<'a>>> {
    let is_large = assembly.plan.program.is_large();
    let mut modules: Vec<Vec<Group>> = Vec::new();
    for group in groups(assembly, items) {
        let has_room = |groups: &&mut Vec<Group>| {
            !is_large && groups.iter().map(|it| it.size).sum::<usize>() + group.size < MODULE_SIZE
        };
        match modules.last_mut().filter(has_room) {
            Some(groups) => groups.push(group),
            None => modules.push(vec![group]),
        }
    }
    modules
}

fn groups<'a>(assembly: &Assembly, items: &'a Items) -> Vec<Group<'a>> {
    let plan = assembly.plan;
    let place_of = |routine: &Routine| {
        let source = &plan.program[routine.source(plan)];
        let own = &plan.program[plan.analysis[routine.version()].call_pattern.predicate];
        let place = &source.clauses.first().unwrap_or(&own.clauses[0]).place;
        (place.file.name.clone(), place.line)
    };
    let mut predicates: Vec<&[Routine]> =
        items.routines.chunk_by(|one, other| one.source(plan) == other.source(plan)).collect();
    predicates.sort_by_cached_key(|routines| place_of(&routines[0]));
    let (mut groups, mut names, mut file) = (Vec::<Group>::new(), Scope::default(), None);
    for routines in predicates {
        let (source, (own_file, _)) = (routines[0].source(plan), place_of(&routines[0]));
        let stem = file_stem(&own_file);
        let name = if file.replace(own_file.clone()) != Some(own_file) {
            Some(stem)
        } else {
            let size = groups.last().map_or(0, |group| group.size);
            let stem = || format!("{stem}_{}", predicate_stem(plan, source));
            starts_file(assembly, source, size).then(stem)
        };
        let new = |name: String| Group {
            name: names.claim(&name).to_string(),
            routines: Vec::new(),
            size: 0,
        };
        groups.extend(name.map(new));
        let group = groups.last_mut().expect("the first predicate starts one");
        group.size += routines.iter().map(|it| it.function(assembly).size()).sum::<usize>();
        group.routines.extend(routines);
    }
    groups
}

/// Whether a predicate goes in a new file after so many statements.
fn starts_file(assembly: &Assembly, predicate: PredicateId, size: usize) -> bool {
    let program = &assembly.plan.program;
    let is_drawn =
        text_hash(program[predicate].name.name.as_bytes()).is_multiple_of(ODDS_OF_AN_END);
    size >= MOST_IN_FILE || program.is_large() && is_drawn && size >= FEWEST_IN_FILE
}

/// The ending keeps it apart from our own files, and from the names that Windows reserves.
fn file_stem(source: &str) -> String {
    let name = source.rsplit(['/', '\\']).next().unwrap_or(source);
    format!("{}_pl", snake_case(name.rsplit_once('.').map_or(name, |(stem, _)| stem)))
}
