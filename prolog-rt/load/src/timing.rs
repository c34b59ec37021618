//! Deciding for each goal of a source whether its journal stands for it, or it runs at start-up.
//!
//! A goal runs at start-up if it might do something else there, unless the text depends on what it
//! did. The later goals might then find anything changed, so those that read any state follow it.

use prolog_rt_core::database::Key;
use prolog_rt_core::library::Library;
use prolog_rt_core::machine::{Context, Outside};
use prolog_rt_core::system::System;
use prolog_rt_core::term::Node;
use rustc_hash::{FxHashMap, FxHashSet};

use super::diagnostics::{named, report};
use super::recording::{Recording, Step};
use super::runs::{Flaw, Run, Stop, Withdrawn};
use super::state::Loading;
use super::{Diagnostic, Place, Severity};

/// A journal of more bytes than this would make the program larger than its goal does.
const LARGEST_JOURNAL: usize = 128 << 10;

/// Settles when each goal runs, and warns where that may surprise.
pub(super) fn settle_timing(m: &mut Context) {
    let recording = m.part_mut::<Loading>().recording();
    spread_needs(&mut recording.runs);
    let (weights, spans) = (weigh_journals(recording), clause_spans(recording));
    let order: Vec<(usize, usize)> = (recording.script.iter().enumerate())
        .filter_map(|(position, step)| match step {
            &(None, Step::Run(number)) => Some((position, number)),
            _ => None,
        })
        .collect();
    let last_clause = spans.values().map(|span| span.1).max();
    let asked_after = recording.runs_before_question;
    let mut runs = std::mem::take(&mut recording.runs);
    let (mut before, mut at_start) = (Before::default(), Vec::new());
    for (position, number) in order {
        let is_renamed = runs[number].parent.is_some_and(|parent| !runs[parent].is_applied);
        let run = &mut runs[number];
        let outdated = outdated_sights(m, run, position, &spans);
        let is_large = weights[number] > LARGEST_JOURNAL && outdated.is_empty();
        (run.is_applied, run.reason) = match is_renamed {
            true => (false, "it is named by a goal that does".into()),
            false => decide(m, run, &before, is_large),
        };
        warn_of_timing(m, run, &outdated);
        if !run.is_applied {
            let may_be_needed =
                run.needed_at.is_some() || run.adds_text && last_clause > Some(position);
            if run.redefines && !may_be_needed || run.removes_text {
                let withdrawn = Withdrawn { place: run.place.clone(), reason: run.reason.clone() };
                m.part_mut::<Loading>().recording().withdrawn.push(withdrawn);
            }
            before.note(run);
            keep_in_order(m, run, &outdated);
            at_start.extend((!run.is_repeatable()).then_some(position));
        }
        // With other answers it might have changed what a hook or a condition has read.
        if run.is_applied || run.needed_at.is_some() || run.adds_text || number < asked_after {
            let inputs = m.part_mut::<System>().inputs.get_or_insert_default();
            std::mem::take(&mut run.inputs).into_iter().for_each(|(input, changed)| {
                inputs.entry(input).or_insert(changed);
            });
        }
    }
    let recording = m.part_mut::<Loading>().recording();
    recording.runs = runs;
    // What such a goal will call is not known, so none may see only the rest of a predicate early.
    for (&key, &(first, last)) in &spans {
        let next = at_start.get(at_start.partition_point(|&position| position < first));
        if next.is_some_and(|&position| position < last) {
            recording.kept_in_order.insert(key);
        }
    }
}

/// The text also depends on all that the runs which it depends on have read.
fn spread_needs(runs: &mut [Run]) {
    let mut pending: Vec<usize> =
        (0..runs.len()).filter(|&it| runs[it].needed_at.is_some()).collect();
    while let Some(reader) = pending.pop() {
        for source in runs[reader].sources.clone().into_iter().chain(runs[reader].parent) {
            if runs[source].needed_at.is_none() {
                runs[source].needed_at = runs[reader].needed_at.clone();
                pending.push(source);
            }
        }
    }
}

/// The size of each run's journal. Notes those that name what only this engine has.
fn weigh_journals(Recording { script, runs, .. }: &mut Recording) -> Vec<usize> {
    let is_reference = |pair: &[Node]| match pair {
        [Node::Struct(name, 1), Node::Small(number)] => {
            &**name == "$clause" || &**name == "$stream" && *number > 2
        }
        _ => false,
    };
    let mut weights = vec![0; runs.len()];
    for (_, step) in script {
        if let Step::Entry(Some(run), entry) = step
            && let Some(term) = entry.term()
        {
            weights[*run] += term.weight();
            if term.0.windows(2).any(is_reference) {
                runs[*run].flaw.get_or_insert(Flaw::Value);
            }
        }
    }
    weights
}

/// Where in the script the first and the last clause of each of the program's predicates are.
fn clause_spans(recording: &Recording) -> FxHashMap<Key, (usize, usize)> {
    let mut spans = vec![None; recording.predicates.len()];
    for (position, step) in recording.script.iter().enumerate() {
        if let (None, Step::Clause(predicate, _)) = step {
            spans[*predicate].get_or_insert((position, position)).1 = position;
        }
    }
    let spans = recording.predicates.iter().zip(spans).filter(|(it, _)| !it.clauses.is_empty());
    spans.filter_map(|(predicate, span)| Some((predicate.key, span?))).collect()
}

/// The static predicates that a run has looked for, and that get clauses after it, in that order.
fn outdated_sights(
    m: &mut Context,
    run: &Run,
    position: usize,
    spans: &FxHashMap<Key, (usize, usize)>,
) -> Vec<Key> {
    let mut outdated: Vec<(usize, Key)> = (run.sights.keys())
        .filter_map(|key| Some((spans.get(key).filter(|span| span.1 > position)?.1, *key)))
        .collect();
    outdated.retain(|(_, key)| !m.predicate(key.0, key.1).is_open());
    outdated.sort_by_key(|sight| sight.0);
    outdated.into_iter().map(|sight| sight.1).collect()
}

/// The goals so far that run at start-up, and may do there what they did not do here.
#[derive(Default)]
struct Before {
    first: Option<Place>,
    /// Whether one may have changed more than clauses and variables.
    changes_anything: bool,
}

impl Before {
    fn note(&mut self, run: &Run) {
        if !run.is_repeatable() || self.first.is_some() {
            self.first.get_or_insert(run.place.clone());
            self.changes_anything |= run.stop.is_some() || run.flaw.is_some() || run.declares;
        }
    }
}

/// Whether the journal of a run is applied, and why.
fn decide(m: &mut Context, run: &Run, before: &Before, is_large: bool) -> (bool, String) {
    let outside = run.outside.last().copied();
    let may_read_anything = run.reads_data || run.reads_state || before.changes_anything;
    let leader = before.first.as_ref().filter(|_| may_read_anything);
    let is_fickle = outside >= Some(Outside::Clock) || before.first.is_some() && run.reads_data;
    if let Some(cause) = obstacle(m, run) {
        return (false, format!("it {cause}"));
    }
    if let Some(text) = &run.needed_at
        && (outside.is_some() || leader.is_some())
    {
        return (true, format!("the text at {} depends on it", shown(text)));
    }
    match (outside, leader) {
        _ if run.adds_text && !is_fickle && run.mishap.is_none() => {
            (true, "it adds to the program's text".into())
        }
        (Some(outside), _) => (false, format!("it reads {}", described(outside))),
        (_, Some(leader)) => {
            (false, format!("it may depend on the goal at {}, which does", shown(leader)))
        }
        _ if run.mishap.is_some() => (false, "it fails or raises an exception".into()),
        _ if is_large => (false, "what it makes would take more room than it does".into()),
        _ => (true, "it touches nothing outside the program".into()),
    }
}

/// What keeps any journal from standing for a run.
fn obstacle(m: &mut Context, run: &Run) -> Option<String> {
    let cause = match (run.stop, run.flaw) {
        (Some(Stop::Work | Stop::Library), _) => "is the program's work",
        (Some(Stop::Withdrawn), _) => return run.reason.strip_prefix("it ").map(String::from),
        (Some(Stop::Changes), _) => "changes files or runs a process",
        (Some(Stop::Consumes), _) => "reads standard input, a pipe or a device",
        (Some(Stop::Sleeps), _) => "sleeps",
        (Some(Stop::Threads), _) => "uses threads or engines",
        (Some(Stop::Halts), _) => "halts",
        (Some(Stop::Long), _) => "runs long",
        (Some(Stop::Exhausts), _) => "needs much memory",
        (Some(Stop::Lacks((_, functor))), _) => {
            return Some(format!("calls `{}`, which is not defined above it", named(m, functor)));
        }
        (None, Some(Flaw::Streams)) => "leaves a stream open or changed",
        (None, Some(Flaw::Tables)) => "fills or abolishes tables",
        (None, Some(Flaw::Value)) => "stores a reference, an attribute or a cyclic term",
        (None, None) => return None,
    };
    Some(cause.into())
}

fn described(outside: Outside) -> &'static str {
    match outside {
        Outside::Files => "the file system",
        Outside::Platform => "a property of the machine",
        Outside::Data => "a file",
        Outside::Environment => "the environment",
        Outside::Clock => "the clock or statistics",
        Outside::Chance => "random numbers",
        Outside::Arguments => "the arguments",
    }
}

fn shown(place: &Place) -> String {
    format!("{}:{}", place.file.name, place.line)
}

/// Has the predicates that a run has seen in part get their clauses in order at start-up too.
fn keep_in_order(m: &mut Context, run: &Run, outdated: &[Key]) {
    if matches!(run.stop, Some(Stop::Lacks(_))) {
        return;
    }
    // A program's own version of a library predicate is taken to do the same.
    let is_provided =
        |key: &Key| Library::exporting(&m.text(key.1.name()), key.1.arity()).is_some();
    let seen = outdated.iter().filter(|key| run.sights[key].clauses > 0 || !is_provided(key));
    let seen: FxHashSet<Key> = seen.copied().collect();
    m.part_mut::<Loading>().recording().kept_in_order.extend(seen);
}

fn warn_of_timing(m: &mut Context, run: &Run, outdated: &[Key]) {
    let warn = |m: &mut Context, message: String, help: &str| {
        let (place, help) = (Some(run.place.clone()), Some(help.into()));
        report(m, Diagnostic { severity: Severity::Warning, message, place, help });
    };
    let later = "move it down, or write `:- initialization(Goal).`";
    if let Some(Stop::Lacks((module, functor))) = run.stop {
        if m.visible_predicate(module, functor).is_some() {
            let name = named(m, functor);
            warn(
                m,
                format!("`{name}` is only defined further down, so this runs at start-up"),
                later,
            );
        }
    } else if let Some(key) = outdated.iter().find(|key| run.sights[key].is_call) {
        let name = named(m, key.1);
        warn(m, format!("this does not see the clauses of `{name}` that are further down"), later);
    }
    let apart = "do that in a directive of its own, or in `:- initialization(Goal).`";
    let outside = run.outside.last().filter(|&&outside| outside >= Outside::Data);
    if let Some(&outside) = outside.filter(|_| run.is_applied) {
        let (what, why) = (described(outside), &run.reason);
        let message = format!("this reads {what} during translation and not at start-up, as {why}");
        warn(m, message, "to read at each start, use `:- initialization(Goal).`");
    } else if let (Some(text), Some(cause)) = (&run.needed_at, run.stop.and(obstacle(m, run))) {
        let text = shown(text);
        let message = format!(
            "this {cause}, so it runs at start-up, and the text at {text} may not see all its effects"
        );
        warn(m, message, apart);
    }
}
