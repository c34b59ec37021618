//! Running the goals of a source while it is translated, and what is learnt of each.

use std::collections::BTreeSet;

use prolog_rt_core::database::Key;
use prolog_rt_core::interface::{arguments_of, flat_goal, is_atom_named};
use prolog_rt_core::machine::{Action, Context, Event, Exception, Fallible, Outcome, Outside};
use prolog_rt_core::os::clock;
use prolog_rt_core::stream::{Direction, StreamId, Streams};
use prolog_rt_core::system::{Aspect, Inputs};
use prolog_rt_core::term::{Atom, Cell, FlatTerm, Node, known};
use prolog_rt_syntax as syntax;
use rustc_hash::FxHashMap;

use super::Place;
use super::allowance::solve_within;
use super::journal::{Actor, acting_as};
use super::recording::{Recording, Step, record_step};
use super::search::{Found, find_source};
use super::startup::{Role, finish_translated_load};
use super::state::Loading;

/// A directive or an initialization goal, and what it did during translation.
pub(super) struct Run {
    pub role: Role,
    pub module: Atom,
    pub goal: FlatTerm,
    pub place: Place,
    /// The run that named it as an initialization, and would do so again.
    pub parent: Option<usize>,
    /// Whether it is in a library from the search path, and so does not start the program.
    pub is_lent: bool,
    /// How many loads were open.
    depth: usize,
    /// Why it has not done all that it will do at start-up.
    pub stop: Option<Stop>,
    pub flaw: Option<Flaw>,
    /// If it failed or raised an exception, a goal that does the same.
    pub mishap: Option<FlatTerm>,
    pub outside: BTreeSet<Outside>,
    pub inputs: Inputs,
    /// The runs whose changes it has read.
    pub sources: Vec<usize>,
    /// Whether it has read a dynamic predicate, a global variable or a value of `flag/3`.
    pub reads_data: bool,
    /// Whether it may have read any other state, such as operators and streams.
    pub reads_state: bool,
    /// Whether it has changed any such state.
    pub declares: bool,
    /// The program's static and missing predicates, as it first saw them.
    pub sights: FxHashMap<Key, Sight>,
    /// The first text that depends on what it has changed.
    pub needed_at: Option<Place>,
    /// Whether it has added to the source: by a load, auxiliary clauses or an initialization.
    pub adds_text: bool,
    /// Whether it has changed what the translator would take for the program's own definitions.
    pub redefines: bool,
    /// Whether it has removed text that it has used. To run again, it must load that again too.
    pub removes_text: bool,
    /// How many predicates had clauses when it began.
    pub older_predicates: usize,
    /// Whether its journal stands for it. If not, it runs at start-up.
    pub is_applied: bool,
    /// Why that is so.
    pub reason: String,
}

/// Why a goal cannot run to its end during translation.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Stop {
    /// It is the program's work, and is not even started.
    Work,
    /// It sets a library up. That is done in each engine.
    Library,
    /// An earlier attempt has shown that it must not be started.
    Withdrawn,
    Changes,
    Consumes,
    Sleeps,
    Threads,
    Halts,
    Long,
    /// It runs out of memory, of which the program may be given more.
    Exhausts,
    /// It calls a predicate that does not exist yet.
    Lacks(Key),
}

/// A goal that is left to start-up, although it has redefined something. That is undone by loading
/// the program again without it.
#[derive(Clone)]
pub(super) struct Withdrawn {
    pub place: Place,
    pub reason: String,
}

impl Withdrawn {
    fn is_at(&self, place: &Place) -> bool {
        self.place.span == place.span && self.place.file.name == place.file.name
    }
}

/// What a goal has left that no journal can hold.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Flaw {
    Streams,
    Tables,
    /// A cyclic term, an attribute or a reference.
    Value,
}

/// A predicate as a goal saw it.
#[derive(Clone, Copy)]
pub(super) struct Sight {
    pub clauses: usize,
    /// Whether it was called, and not only asked about.
    pub is_call: bool,
}

impl Run {
    pub fn note_outside(&mut self, outside: Outside) {
        self.outside.insert(outside);
    }

    /// Whether it would do the same at start-up, if all before it had.
    pub fn is_repeatable(&self) -> bool {
        self.stop.is_none() && self.flaw.is_none() && self.outside.is_empty()
    }
}

impl Loading {
    /// Whether this is the engine of a translation, which must not change the world outside it.
    pub fn is_translating(&self) -> bool {
        self.recording.is_some()
    }

    /// The goal of the source that is running, unless that is loading another file.
    pub(super) fn running_goal(&self) -> Option<usize> {
        let recording = self.recording.as_ref()?;
        recording
            .open_runs
            .last()
            .copied()
            .filter(|&it| recording.runs[it].depth == self.open.len())
    }

    /// Notes that the running goal, if there is one, adds to the source.
    pub(super) fn note_added_text(&mut self) {
        if let Some(run) = self.running_goal() {
            self.recording().runs[run].adds_text = true;
        }
    }

    /// Notes that a predicate loses the clauses of a source, for the goals that have seen it.
    pub(super) fn note_removed_text(&mut self, key: Key) {
        let Some(Recording { runs, open_runs, .. }) = self.recording.as_deref_mut() else { return };
        for &run in open_runs.iter() {
            runs[run].removes_text |= runs[run].sights.contains_key(&key);
        }
    }
}

/// Refuses a built-in that changes files or runs processes, during translation.
pub fn check_not_translating(m: &mut Context, culprit: Cell) -> Fallible<()> {
    if m.part::<Loading>().is_translating() {
        m.announce(Event::Acts(Action::Changes))?;
        return Err(m.permission_error("change_during_translation", "file", culprit));
    }
    Ok(())
}

/// Adds a goal to the script. It is run and observed first, unless there is a reason to `stop`.
pub(super) fn record_run(
    m: &mut Context,
    role: Role,
    (module, goal): (Atom, Cell),
    place: Place,
    parent: Option<usize>,
    stop: Option<Stop>,
) -> Fallible<()> {
    let goal_term = m.flatten(goal)?.0;
    let recording = m.part_mut::<Loading>().recording();
    let withdrawn = recording.withdrawn.iter().find(|it| it.is_at(&place));
    let reason = withdrawn.map(|it| it.reason.clone()).unwrap_or_default();
    let (stop, older_predicates) =
        (withdrawn.map(|_| Stop::Withdrawn).or(stop), recording.predicates.len());
    let run = Run {
        role,
        module,
        goal: goal_term,
        place,
        parent,
        is_lent: m.part::<Loading>().is_loading_lent(),
        depth: m.part::<Loading>().open.len(),
        stop,
        flaw: None,
        mishap: None,
        outside: BTreeSet::new(),
        inputs: Inputs::new(),
        sources: Vec::new(),
        reads_data: false,
        reads_state: false,
        declares: false,
        sights: FxHashMap::default(),
        needed_at: None,
        adds_text: false,
        redefines: false,
        removes_text: false,
        older_predicates,
        is_applied: false,
        reason,
    };
    let recording = m.part_mut::<Loading>().recording();
    let number = recording.runs.len();
    recording.runs.push(run);
    if stop.is_none() && !recording.is_given_up {
        recording.open_runs.push(number);
        acting_as(m, Actor::Run(number), |m| observe_run(m, number, module, goal));
        m.part_mut::<Loading>().recording().open_runs.pop();
    }
    let Recording { runs, open_runs, journal, has_doubtful_run, .. } =
        m.part_mut::<Loading>().recording();
    let run = &mut runs[number];
    if run.inputs.keys().any(|input| input.aspect == Aspect::Content) {
        run.note_outside(Outside::Data);
    }
    *has_doubtful_run |= !run.is_repeatable() && stop != Some(Stop::Library);
    if !*has_doubtful_run && open_runs.is_empty() {
        journal.forget_writers();
    }
    record_step(m, Step::Run(number));
    Ok(())
}

fn observe_run(m: &mut Context, number: usize, module: Atom, goal: Cell) {
    let (streams, tables) = (StreamState::of(m), m.table_bytes());
    let limits = m.part_mut::<Loading>().recording().allowances.directive;
    let mut mishap = None;
    // As after any directive, what `b_setval/2` has set is undone.
    let stop = m.without_binding(|m| match solve_within(m, limits, module, goal) {
        Err(_) => Some(Stop::Long),
        Ok(_) if m.take_halt_status().is_some() => Some(Stop::Halts),
        Ok(outcome) => {
            mishap = goal_with_outcome(m, outcome);
            outcome.err().and_then(|exception| stop_for(m, exception))
        }
    });
    let flaw = match () {
        () if StreamState::of(m) != streams => Some(Flaw::Streams),
        () => (m.table_bytes() != tables).then_some(Flaw::Tables),
    };
    if stop.is_some() {
        streams.restore(m);
    }
    let recording = m.part_mut::<Loading>().recording();
    let run = &mut recording.runs[number];
    (run.stop, run.flaw, run.mishap) = (run.stop.or(stop), run.flaw.or(flaw), mishap);
    if run.stop == Some(Stop::Long) {
        recording.note_long_run(number);
    }
}

fn goal_with_outcome(m: &mut Context, outcome: Outcome) -> Option<FlatTerm> {
    let failure = || FlatTerm(vec![Node::Atom("fail".into())]);
    match outcome {
        Ok(true) => None,
        Ok(false) => Some(failure()),
        Err(Exception(ball)) => Some(flat_goal(m, "throw", &[ball]).unwrap_or_else(|_| failure())),
    }
}

/// The errors that need not happen again at start-up.
fn stop_for(m: &mut Context, Exception(ball): Exception) -> Option<Stop> {
    let [formal, _] = ball.deref().args_of(known::ERROR)?;
    if arguments_of::<1>(m, formal, "resource_error").is_some() {
        return Some(Stop::Exhausts);
    }
    let [kind, culprit] = arguments_of(m, formal, "existence_error")?;
    let is_procedure = is_atom_named(m, kind, "procedure");
    m.expect_indicator(known::USER, culprit).ok().filter(|_| is_procedure).map(Stop::Lacks)
}

/// Which streams are open, and which of them have a role.
#[derive(PartialEq, Eq)]
struct StreamState {
    open: Vec<StreamId>,
    current: [StreamId; 2],
}

impl StreamState {
    fn of(m: &Context) -> StreamState {
        let (streams, loading) = (m.part::<Streams>(), m.part::<Loading>());
        let open = streams
            .list()
            .into_iter()
            .map(|(id, _)| id)
            .filter(|&id| !loading.is_source_stream(id));
        StreamState {
            open: open.collect(),
            current: [streams.current_input, streams.current_output],
        }
    }

    /// Closes what a goal that was stopped has left open.
    fn restore(self, m: &mut Context) {
        let opened = StreamState::of(m).open.into_iter().filter(|id| !self.open.contains(id));
        let streams = m.part_mut::<Streams>();
        opened.for_each(|id| drop(streams.remove(id)));
        streams.restore(Direction::Input, self.current[0]);
        streams.restore(Direction::Output, self.current[1]);
    }
}

/// Does the loader's own `work` in the middle of a goal, which is neither observed nor charged for it.
pub(super) fn as_loader<T>(
    m: &mut Context,
    work: impl FnOnce(&mut Context) -> Fallible<T>,
) -> Fallible<T> {
    let recording = m.part::<Loading>().recording.as_ref();
    match recording.map_or(Actor::Loader, |recording| recording.journal.actor) {
        Actor::Loader => work(m),
        Actor::Question | Actor::Unobserved => acting_as(m, Actor::Loader, work),
        Actor::Run(_) => {
            let (inferences, started) = (m.inferences(), clock::now());
            let mut watch = std::mem::take(m.watch_mut());
            let result = acting_as(m, Actor::Loader, work);
            watch.postpone(
                m.inferences() - inferences,
                started.map(|it| it.elapsed()).unwrap_or_default(),
            );
            *m.watch_mut() = watch;
            m.grant_fuel(0);
            result
        }
    }
}

/// Stops a goal that is about to load what it may have meant to write first.
pub(super) fn check_has_not_written(m: &mut Context) -> Fallible<()> {
    let recording = m.part::<Loading>().recording.as_ref();
    let has_written = recording.is_some_and(|recording| match recording.journal.actor {
        Actor::Run(run) => recording.runs[run].stop.is_some(),
        _ => false,
    });
    if has_written { m.announce(Event::Acts(Action::Changes)) } else { Ok(()) }
}

/// Whether a goal of a translated program's source names a file that it has brought along. If so,
/// this does what is left of loading that.
///
/// During translation it notes the file, so that the goal need not find it if it runs again.
pub(super) fn was_loaded_in_translation(m: &mut Context, source: Cell) -> Fallible<bool> {
    let loading = m.part::<Loading>();
    if let Some(run) = loading.running_goal() {
        if let Some(Found::File(_)) = find_source(m, source)? {
            m.part_mut::<Loading>().note_added_text();
            let name = syntax::shown(m, source);
            record_step(m, Step::Load(run, name));
        }
        return Ok(false);
    }
    if loading.startup.loads.is_empty() {
        return Ok(false);
    }
    let name = syntax::shown(m, source);
    finish_translated_load(m, &name)
}
