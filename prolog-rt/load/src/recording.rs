//! What is written down while a program is loaded for the translator.
//!
//! Static clauses are kept to be compiled. Everything else becomes a *script* of steps, from which
//! the start-up goals of the translated program are chosen.

use std::path::PathBuf;
use std::sync::Arc;

use prolog_rt_core::database::Key;
use prolog_rt_core::machine::{Context, Fallible};
use prolog_rt_core::term::{Atom, Cell, FlatTerm, Node};
use prolog_rt_syntax::Operators;
use rustc_hash::{FxHashMap, FxHashSet};

use super::allowance::Allowances;
use super::journal::{Entry, Journal};
use super::reading::Names;
use super::runs::{Run, Withdrawn};
use super::state::Loading;
use super::{Declaration, Diagnostic, Place, SourceClause};

#[derive(Default)]
pub(super) struct Recording {
    pub diagnostics: Vec<Diagnostic>,
    /// The source files, in the order in which they were read.
    pub sources: Vec<PathBuf>,
    pub declarations: Vec<Declaration>,
    /// The predicates that have clauses, in the order of their first.
    pub predicates: Vec<Recorded>,
    pub positions: FxHashMap<Key, usize>,
    /// Each step with the module of the library that it belongs to, if it does.
    pub script: Vec<(Option<Atom>, Step)>,
    pub main_goal: Option<(FlatTerm, Place)>,
    /// The operators at the end of each file, to find the parts of its clauses again.
    pub operators: FxHashMap<Arc<str>, Operators>,
    /// The run that has named the main goal, if one has.
    pub main_goal_parent: Option<usize>,
    pub journal: Journal,
    /// The goals of the source, in the order in which they began.
    pub runs: Vec<Run>,
    /// Those that have not ended, outermost first.
    pub open_runs: Vec<usize>,
    /// Whether any might do something else at start-up.
    pub has_doubtful_run: bool,
    /// One that was stopped for its length, until the text asks for anything.
    pub long_run: Option<usize>,
    /// Whether the program must be loaded again, with more time for its directives.
    pub wants_patience: bool,
    /// The dynamic predicates that have been made static, and where.
    pub sealed: Vec<(Key, Place)>,
    /// The modules in which hooks and conditions have called goals.
    pub expanding_modules: FxHashSet<Atom>,
    /// The goals that are not to be started. If it grows, the program must be loaded again.
    pub withdrawn: Vec<Withdrawn>,
    /// How many runs had begun when a hook or a condition was last asked.
    pub runs_before_question: usize,
    /// The static predicates that must get their clauses one by one at start-up, since a goal
    /// that runs there comes between them, or abolishes them.
    pub kept_in_order: FxHashSet<Key>,
    /// The predicates whose wrappers a run has changed, each with that run.
    pub rewrapped: Vec<(Key, usize)>,
    /// Whether start-up makes some wrappers, since a goal that runs there may see them change.
    pub has_late_wrappers: bool,
    pub allowances: Allowances,
    /// Whether a hook or a condition has not ended. Nothing runs or is reported after that.
    pub is_given_up: bool,
    /// Whether units of tests are loaded or skipped.
    pub loads_tests: bool,
}

/// The clauses of one predicate.
pub(super) struct Recorded {
    pub key: Key,
    pub clauses: Vec<SourceClause>,
    /// Whether all its clauses come from libraries.
    pub is_library: bool,
}

pub(super) enum Step {
    /// A call of a built-in that declares something.
    Declare(FlatTerm),
    /// The same for a wrapper. It is a step only if some are not compiled.
    Wrap(FlatTerm),
    Import {
        alias: Key,
        source: Key,
    },
    /// A clause, by its predicate's position and its own. It is a step only if it is not compiled.
    Clause(usize, usize),
    /// A run loads the file that it has this name for. The steps of that file follow.
    Load(usize, String),
    /// The end of a run, by its position.
    Run(usize),
    /// A change that a run has made, or else a hook or a condition.
    Entry(Option<usize>, Entry),
}

impl Loading {
    pub(super) fn recording(&mut self) -> &mut Recording {
        self.recording.as_mut().expect("the program is loaded for the translator")
    }

    /// Their steps stay, and find no clause. Later clauses get a new position.
    pub(super) fn forget_recorded_clauses(&mut self, key: Key) {
        if let Some(recording) = &mut self.recording
            && let Some(position) = recording.positions.remove(&key)
        {
            recording.predicates[position].clauses.clear();
            for &run in &recording.open_runs {
                let run = &mut recording.runs[run];
                run.redefines |= position < run.older_predicates;
            }
        }
    }
}

pub(super) fn record_step(m: &mut Context, step: Step) {
    let load = m.part::<Loading>().open.last();
    let library = load.filter(|load| load.library.is_some()).map(|load| load.module);
    if let Some(recording) = &mut m.part_mut::<Loading>().recording {
        recording.write_down_asserted();
        recording.script.push((library, step));
    }
}

pub(super) fn record_goal(m: &mut Context, goal: Cell) -> Fallible<()> {
    if m.part::<Loading>().is_translating() {
        let (goal, _) = m.flatten(goal)?;
        record_step(m, Step::Declare(goal));
    }
    Ok(())
}

pub(super) fn record_import(m: &mut Context, alias: Key, source: Key) {
    record_step(m, Step::Import { alias, source });
}

pub(super) fn record_clause(m: &mut Context, key: Key, clause: Cell, names: Names) -> Fallible<()> {
    let is_recording = m.part::<Loading>().is_translating();
    let Some(place) = m.part_mut::<Loading>().open_load().place.clone().filter(|_| is_recording)
    else {
        return Ok(());
    };
    let (term, variable_names) = flatten_with_names(m, clause, names)?;
    let is_library = m.part::<Loading>().is_loading_library();
    let source = m.part::<Loading>().source_name();
    let Recording { predicates, positions, .. } = m.part_mut::<Loading>().recording();
    let position = *positions.entry(key).or_insert_with(|| {
        predicates.push(Recorded { key, clauses: Vec::new(), is_library });
        predicates.len() - 1
    });
    let predicate = &mut predicates[position];
    predicate.is_library &= is_library;
    predicate.clauses.push(SourceClause { term, variable_names, place, source });
    let step = Step::Clause(position, predicate.clauses.len() - 1);
    record_step(m, step);
    Ok(())
}

pub(super) fn set_main_goal(m: &mut Context, goal: FlatTerm, place: Place) {
    let parent = m.part::<Loading>().running_goal();
    let recording = m.part_mut::<Loading>().recording();
    (recording.main_goal, recording.main_goal_parent) = (Some((goal, place)), parent);
}

pub(super) fn names_in(term: &FlatTerm) -> impl Iterator<Item = &Arc<str>> {
    term.0.iter().filter_map(|node| match node {
        Node::Atom(name) | Node::Struct(name, _) => Some(name),
        _ => None,
    })
}

pub(super) fn is_rule(clause: &FlatTerm) -> bool {
    matches!(&clause.0[0], Node::Struct(name, 2) if &**name == ":-")
}

/// A term off the heap, and the names of its variables by number.
pub(super) fn flatten_with_names(
    m: &mut Context,
    term: Cell,
    names: Names,
) -> Fallible<(FlatTerm, Vec<Option<Arc<str>>>)> {
    let (mut term, variables) = m.flatten(term)?;
    term.0.shrink_to_fit();
    let names: FxHashMap<Cell, &str> = names.iter().map(|it| (it.cell.deref(), it.name)).collect();
    Ok((term, variables.iter().map(|cell| names.get(cell).map(|&name| name.into())).collect()))
}
