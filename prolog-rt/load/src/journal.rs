//! Observing the program's own code while it is translated, and writing down what it changes.
//!
//! A translation is a row of *stretches*. Each belongs to one goal of the source, or to the text
//! between the goals, whose hooks and conditions run too. What a stretch changes becomes entries of
//! the script. What it reads tells `timing` which goals the text and the later goals depend on.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::sync::{Arc, Mutex, PoisonError};

use prolog_rt_core::arith::Random;
use prolog_rt_core::database::Key;
use prolog_rt_core::globals::global;
use prolog_rt_core::interface::{
    Effect, arguments, flat_goal, general_goal, meta_arguments, name_of,
};
use prolog_rt_core::limits::ErrorKind;
use prolog_rt_core::machine::{Action, Context, Event, Fallible, Outside, Variable, traverse};
use prolog_rt_core::stream::{StreamId, Streams, flush_stream};
use prolog_rt_core::system::{Inputs, System};
use prolog_rt_core::term::{Atom, Cell, FlatTerm, Node, known};
use rustc_hash::{FxHashMap, FxHashSet};

use super::diagnostics::warn_here;
use super::directives::{call_declaration, scoped_flag_goal};
use super::inheritance::restoring_goal;
use super::recording::{Recording, Step};
use super::runs::{Flaw, Run, Sight, Stop};
use super::state::Loading;

/// One change to the engine, as the translated program repeats it.
pub(super) enum Entry {
    /// A call of a built-in.
    Goal(FlatTerm),
    /// The predicate is dynamic.
    Dynamic(Key),
    /// It is static from now on.
    Static(Key),
    Assert {
        predicate: Key,
        number: u64,
        clause: FlatTerm,
        is_first: bool,
    },
    Erase {
        predicate: Key,
        number: u64,
        clause: FlatTerm,
    },
}

/// Whose code is running.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Actor {
    /// The loader's. It looks names up without depending on what their clauses are.
    #[default]
    Loader,
    /// A hook or a condition.
    Question,
    /// A goal of the source, by its position among the runs.
    Run(usize),
    /// A declaration that the loader records itself.
    Unobserved,
}

/// What one piece of code can change and another read.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Resource {
    Clauses(Key),
    Variable(Variable),
}

/// The bytes that were sent to standard output and standard error, in order.
type Printed = Arc<Mutex<Vec<(StreamId, Vec<u8>)>>>;

/// The state of the observer.
#[derive(Default)]
pub(super) struct Journal {
    pub actor: Actor,
    /// The run that the present stretch belongs to.
    owner: Option<usize>,
    /// What the present stretch has done, as far as that is not in the script yet.
    stretch: Stretch,
    /// The runs that have changed each resource, as far as they may yet be left to start-up.
    writers: FxHashMap<Resource, Vec<usize>>,
    /// Text that such runs have given another meaning: an operator, or a quote.
    spellings: Vec<(Arc<str>, usize)>,
    /// The global variables as they were last written down.
    globals: FxHashMap<Atom, FlatTerm>,
    /// The state of the random numbers as it was last seen.
    random: Option<u64>,
    /// Whether the program has chosen their seed.
    is_seeded: bool,
    /// The length of the script at the start of each open transaction.
    transactions: Vec<usize>,
    printed: Printed,
    /// Whether the text has been warned that it writes to nowhere.
    has_dropped_file: bool,
    /// What the text has asked of the operating system, while a run has its turn.
    text_inputs: Option<Inputs>,
}

#[derive(Default)]
struct Stretch {
    /// The names whose calls are not observed again until they forget their targets.
    called: Vec<Key>,
    read: FxHashSet<Resource>,
    written: FxHashSet<Resource>,
    /// By number. Most that are erased again never reach the script.
    asserted: BTreeMap<u64, Entry>,
    /// In the order of their first use.
    variables: Vec<Variable>,
}

/// A standard stream of a translation.
struct Printer(StreamId, Printed);

impl Write for Printer {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut printed = self.1.lock().unwrap_or_else(PoisonError::into_inner);
        match printed.last_mut().filter(|last| last.0 == self.0) {
            Some((_, text)) => text.extend_from_slice(bytes),
            None => printed.push((self.0, bytes.into())),
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn recording(m: &mut Context) -> &mut Recording {
    m.part_mut::<Loading>().recording()
}

fn journal(m: &mut Context) -> &mut Journal {
    &mut recording(m).journal
}

/// The run that the present stretch belongs to.
fn owner(m: &mut Context) -> Option<&mut Run> {
    let Recording { journal, runs, .. } = recording(m);
    journal.owner.map(|run| &mut runs[run])
}

/// Makes an engine that has a recording one that is observed.
pub(super) fn start_observing(m: &mut Context) {
    let printed = journal(m).printed.clone();
    let streams = m.part_mut::<Streams>();
    streams.replace_input(Box::new(io::empty()));
    streams.replace_output(Box::new(Printer(StreamId::USER_OUTPUT, printed.clone())));
    streams.replace_error(Box::new(Printer(StreamId::USER_ERROR, printed)));
    m.part_mut::<System>().inputs = Some(Inputs::new());
    m.keep_all_atoms();
    m.set_observer(Some(observe));
}

/// Completes the script. The libraries that the translator loads later need no observer.
pub(super) fn stop_observing(m: &mut Context) {
    end_stretch(m);
    m.set_observer(None);
}

/// Runs `work` as the code of `actor`.
pub(super) fn acting_as<T>(
    m: &mut Context,
    actor: Actor,
    work: impl FnOnce(&mut Context) -> T,
) -> T {
    if m.observer().is_none() {
        return work(m);
    }
    let outer = (std::mem::replace(&mut journal(m).actor, actor), journal(m).owner);
    match actor {
        Actor::Run(run) => begin_stretch(m, Some(run)),
        Actor::Loader => begin_stretch(m, None),
        Actor::Question | Actor::Unobserved => {}
    }
    let result = work(m);
    begin_stretch(m, outer.1);
    journal(m).actor = outer.0;
    result
}

fn begin_stretch(m: &mut Context, run: Option<usize>) {
    if journal(m).owner == run {
        return;
    }
    end_stretch(m);
    let asked = m.part_mut::<System>().inputs.take();
    let Recording { journal, runs, .. } = recording(m);
    match std::mem::replace(&mut journal.owner, run) {
        Some(earlier) => runs[earlier].inputs = asked.unwrap_or_default(),
        None => journal.text_inputs = asked,
    }
    let own = run.map(|run| std::mem::take(&mut runs[run].inputs));
    m.part_mut::<System>().inputs = own.or_else(|| journal.text_inputs.take());
}

/// Writes down the values that the stretch leaves, and what it has printed.
fn end_stretch(m: &mut Context) {
    let actor = std::mem::replace(&mut journal(m).actor, Actor::Unobserved);
    for variable in std::mem::take(&mut journal(m).stretch.variables) {
        if write_down_variable(m, variable).is_err() {
            note_flaw(m, Flaw::Value);
        }
    }
    write_down_random_state(m);
    write_down_printed_text(m);
    recording(m).write_down_asserted();
    for key in std::mem::take(&mut journal(m).stretch).called {
        m.database().forget_target_of(key);
    }
    journal(m).actor = actor;
}

fn write_down_variable(m: &mut Context, variable: Variable) -> Fallible<()> {
    let key = match variable {
        Variable::Global(name) => return write_down_global(m, name),
        Variable::Flag(_) => return Ok(()),
        Variable::Counter(functor) => general_goal(m, functor),
        Variable::NumberedCounter(number) => Cell::small(number),
    };
    let parts = [key, m.new_var()];
    let question = m.new_named("get_flag", &parts);
    call_declaration(m, question)?;
    let goal = flat_goal(m, "set_flag", &parts)?;
    recording(m).write_down(Entry::Goal(goal));
    Ok(())
}

/// A variable that was only read may still have been changed in place.
fn write_down_global(m: &mut Context, name: Atom) -> Fallible<()> {
    let resource = Resource::Variable(Variable::Global(name));
    let goal = match global(m, name)? {
        Some(value)
            if traverse::is_cyclic(m, value) || !traverse::term_attvars(m, value).is_empty() =>
        {
            note_flaw(m, Flaw::Value);
            return Ok(());
        }
        Some(value) => flat_goal(m, "nb_setval", &[Cell::atom(name), value])?,
        None => flat_goal(m, "nb_delete", &[Cell::atom(name)])?,
    };
    let journal = journal(m);
    if journal.stretch.written.contains(&resource) || journal.globals.get(&name) != Some(&goal) {
        journal.globals.insert(name, goal.clone());
        journal.note_write(resource);
        recording(m).write_down(Entry::Goal(goal));
    }
    Ok(())
}

/// Numbers from a seed that the program has chosen are the same everywhere, but depend on all
/// that were drawn before.
fn write_down_random_state(m: &mut Context) {
    let state = m.part::<Random>().drawn_state();
    if std::mem::replace(&mut journal(m).random, state) == state {
        return;
    }
    owner(m).into_iter().for_each(|run| run.note_outside(Outside::Chance));
    if let Some(state) = state.filter(|_| journal(m).is_seeded) {
        let seed = m.new_big(&state.into());
        let seed = m.new_named("state", &[seed]);
        if let Ok(goal) = flat_goal(m, "set_random", &[seed]) {
            recording(m).write_down(Entry::Goal(goal));
        }
    }
}

fn write_down_printed_text(m: &mut Context) {
    // A printer never fails.
    let _ = flush_stream(m, StreamId::USER_OUTPUT);
    let printed = journal(m).printed.clone();
    let printed = std::mem::take(&mut *printed.lock().unwrap_or_else(PoisonError::into_inner));
    for (stream, bytes) in printed {
        if str::from_utf8(&bytes).is_err() {
            note_flaw(m, Flaw::Streams);
        }
        let alias = if stream == StreamId::USER_ERROR { "user_error" } else { "user_output" };
        let text = Node::String(String::from_utf8_lossy(&bytes).into());
        let goal = vec![Node::Struct("write".into(), 2), Node::Atom(alias.into()), text];
        recording(m).write_down(Entry::Goal(FlatTerm(goal)));
    }
}

fn note_flaw(m: &mut Context, flaw: Flaw) {
    owner(m).into_iter().for_each(|run| run.flaw = Some(flaw));
}

impl Recording {
    fn write_down(&mut self, entry: Entry) {
        self.write_down_asserted();
        self.script.push((None, Step::Entry(self.journal.owner, entry)));
    }

    /// Must come before any other step, which may concern the same predicate.
    pub(super) fn write_down_asserted(&mut self) {
        while let Some((_, entry)) = self.journal.stretch.asserted.pop_first() {
            self.script.push((None, Step::Entry(self.journal.owner, entry)));
        }
    }
}

impl Journal {
    /// Says whether the stretch had not changed the resource yet.
    fn note_write(&mut self, resource: Resource) -> bool {
        if !self.stretch.written.insert(resource) {
            return false;
        }
        // What it has read or overwritten is no longer the concern of those who read after it.
        if matches!(resource, Resource::Variable(_)) || self.stretch.read.contains(&resource) {
            self.writers.remove(&resource);
        }
        if let Some(run) = self.owner {
            self.writers.entry(resource).or_default().push(run);
        }
        true
    }

    /// Forgets who has written what, when all of it is sure to be the same at start-up.
    pub fn forget_writers(&mut self) {
        self.writers = FxHashMap::default();
        self.spellings.clear();
    }

    pub fn has_spellings(&self) -> bool {
        !self.spellings.is_empty()
    }
}

/// Notes that the text of a term may have been read with what a run has declared.
pub(super) fn note_text(m: &mut Context, text: &str) {
    let place = m.part::<Loading>().source_place();
    let Recording { journal, runs, .. } = recording(m);
    for (_, run) in journal.spellings.extract_if(.., |spelling| text.contains(&*spelling.0)) {
        runs[run].needed_at = runs[run].needed_at.take().or(place.clone());
    }
}

/// Notes that the text depends on the clauses of a predicate.
pub(super) fn note_hook(m: &mut Context, hook: Key) {
    if m.observer().is_some() {
        note_read(m, Resource::Clauses(hook));
    }
}

fn note_read(m: &mut Context, resource: Resource) {
    let Loading { open, recording, .. } = m.part_mut::<Loading>();
    let Some(Recording { journal, runs, .. }) = recording.as_deref_mut() else { return };
    let Some(reader) = journal.owner else {
        if !journal.writers.is_empty() {
            for writer in journal.writers.remove(&resource).into_iter().flatten() {
                let place = open.last().and_then(|load| load.place.clone());
                runs[writer].needed_at = runs[writer].needed_at.take().or(place);
            }
        }
        return;
    };
    if journal.stretch.read.insert(resource) {
        runs[reader].sources.extend(journal.writers.get(&resource).into_iter().flatten());
    }
}

fn observe(m: &mut Context, event: Event) -> Fallible<()> {
    if let Event::Called(module, functor) = event {
        journal(m).stretch.called.push((module, functor));
    }
    let actor = journal(m).actor;
    if actor == Actor::Unobserved || m.part::<Loading>().is_loading_library() {
        return Ok(());
    }
    if let (Actor::Question, Event::Called(module, _)) = (actor, event) {
        recording(m).expanding_modules.insert(module);
    }
    match event {
        Event::Called(module, functor) => note_use(m, (module, functor), true),
        Event::LookedUp(..) if actor == Actor::Loader => {}
        Event::LookedUp(module, functor) => note_use(m, (module, functor), false),
        Event::Asserted { predicate, number, clause, is_first } => {
            note_change(m, predicate);
            let clause = in_user(m, clause);
            let clause = m.flatten(clause)?.0;
            let entry = Entry::Assert { predicate, number, clause, is_first };
            journal(m).stretch.asserted.insert(number, entry);
        }
        Event::Erased { predicate, number, clause } => {
            note_read(m, Resource::Clauses(predicate));
            note_change(m, predicate);
            if journal(m).stretch.asserted.remove(&number).is_none() {
                let clause = m.flatten(clause)?.0;
                recording(m).write_down(Entry::Erase { predicate, number, clause });
            }
        }
        Event::MadeDynamic(module, functor) => note_change(m, (module, functor)),
        Event::MadeStatic(module, functor) => {
            let (key, place) = ((module, functor), m.part::<Loading>().source_place());
            owner(m).into_iter().for_each(|run| run.redefines = true);
            let recording = recording(m);
            if recording.sealed.iter().all(|sealed| sealed.0 != key) {
                recording.sealed.extend(place.map(|place| (key, place)));
            }
            recording.write_down(Entry::Static(key));
        }
        Event::Abolished(module, functor) => {
            recording(m).kept_in_order.insert((module, functor));
            journal(m).note_write(Resource::Clauses((module, functor)));
        }
        Event::Rewrapped(module, functor) => {
            let run = journal(m).owner;
            recording(m).rewrapped.extend(run.map(|run| ((module, functor), run)));
            journal(m).note_write(Resource::Clauses((module, functor)));
        }
        Event::TransactionBegan => {
            let recording = recording(m);
            recording.write_down_asserted();
            recording.journal.transactions.push(recording.script.len());
        }
        Event::TransactionEnded { commits } => end_transaction(m, commits),
        Event::Declared(name, arguments) => note_declaration(m, name, arguments)?,
        Event::Read(variable) => note_variable(m, variable, false),
        Event::Wrote(variable) => note_variable(m, variable, true),
        Event::Asks(outside) => match owner(m) {
            // It might look for what it has written.
            Some(run) if run.stop == Some(Stop::Changes) && outside == Outside::Files => {
                return stop_run(m, Stop::Changes);
            }
            Some(run) => run.note_outside(outside),
            None => {}
        },
        Event::Acts(Action::Writes) if owner(m).is_none() => {
            if !std::mem::replace(&mut journal(m).has_dropped_file, true) {
                let message = "a hook or a condition writes a file here, which a translation drops";
                let help = "write it in `:- initialization(Goal).`";
                warn_here(m, message.into(), Some(help.into()));
            }
        }
        Event::Acts(action) => match (owner(m), action) {
            (None, _) => {}
            // These come to nothing here, and it goes on, since the text may need what it does next.
            (Some(run), Action::Writes) => run.stop = Some(Stop::Changes),
            (Some(run), Action::Reads) => run.stop = run.stop.or(Some(Stop::Consumes)),
            (Some(run), Action::Sleeps) => run.stop = run.stop.or(Some(Stop::Sleeps)),
            (Some(run), Action::Configures) => run.flaw = Some(Flaw::Streams),
            (_, Action::Changes) => return stop_run(m, Stop::Changes),
            (_, Action::Threads) => return stop_run(m, Stop::Threads),
            (_, Action::Consumes) => return stop_run(m, Stop::Consumes),
        },
    }
    Ok(())
}

/// Ends the run in a way that it cannot catch.
fn stop_run(m: &mut Context, stop: Stop) -> Fallible<()> {
    owner(m).into_iter().for_each(|run| run.stop = run.stop.or(Some(stop)));
    Err(m.breach(ErrorKind::Cancelled, "the goal is left to start-up".into()))
}

fn note_use(m: &mut Context, key: Key, is_call: bool) {
    let named = m.database().find(key.0, key.1).map(|named| m.served_predicate(named));
    let origin = named.map(|named| named.origin()).filter(|origin| origin.is_defined());
    let key = origin.map_or(key, |origin| (origin.module, origin.functor));
    note_read(m, Resource::Clauses(key));
    let is_own = !m.database().is_library(key.0);
    let Some(run) = owner(m) else { return };
    match (origin, named.and_then(|named| named.builtin)) {
        (Some(origin), _) if origin.is_dynamic() => run.reads_data = true,
        (None, Some(builtin)) => {
            let reads = matches!(builtin.effect, Effect::State | Effect::Stream | Effect::Calls);
            run.reads_state |= is_call && reads && !READS_NO_STATE.contains(&builtin.name);
        }
        _ if is_own => {
            let clauses = origin.map_or(0, |origin| origin.clause_count());
            run.sights.entry(key).or_insert(Sight { clauses, is_call }).is_call |= is_call;
        }
        _ => {}
    }
}

/// The common built-ins whose effect is wider than what they read unobserved.
const READS_NO_STATE: [&str; 14] = [
    "!",
    ",",
    ";",
    "->",
    "*->",
    ":",
    "\\+",
    "call",
    "catch",
    "findall",
    "forall",
    "ignore",
    "nb_setval",
    "once",
];

fn note_change(m: &mut Context, predicate: Key) {
    if journal(m).note_write(Resource::Clauses(predicate)) {
        recording(m).write_down(Entry::Dynamic(predicate));
    }
}

fn note_variable(m: &mut Context, variable: Variable, is_written: bool) {
    let resource = Resource::Variable(variable);
    if !is_written {
        note_read(m, resource);
        owner(m)
            .into_iter()
            .for_each(|run| run.reads_data |= !matches!(variable, Variable::Flag(_)));
    }
    let journal = journal(m);
    let may_have_changed = match variable {
        _ if is_written => journal.note_write(resource),
        Variable::Global(name) => journal.globals.contains_key(&name),
        _ => false,
    };
    if may_have_changed && !journal.stretch.variables.contains(&variable) {
        journal.stretch.variables.push(variable);
    }
}

/// Rolling back spares what the library keeps.
fn end_transaction(m: &mut Context, commits: bool) {
    let Some(start) = journal(m).transactions.pop().filter(|_| !commits) else { return };
    recording(m).write_down_asserted();
    let mut steps = recording(m).script.split_off(start);
    steps.retain(|step| match step.1 {
        Step::Entry(_, Entry::Assert { predicate, .. } | Entry::Erase { predicate, .. }) => {
            m.database().is_library(predicate.0)
        }
        _ => true,
    });
    recording(m).script.append(&mut steps);
}

fn note_declaration(m: &mut Context, name: &str, parts: &[Cell]) -> Fallible<()> {
    // The database tells of each clause and predicate.
    if matches!(
        name,
        "assert" | "asserta" | "assertz" | "retractall" | "erase" | "compile_predicates"
    ) {
        return Ok(());
    }
    // An open predicate gets its clauses in order, whenever it is declared.
    let redefines = !matches!(name, "dynamic" | "discontiguous" | "multifile")
        && m.support()
            .builtin(name, parts.len())
            .is_some_and(|it| it.effect == Effect::Definitions);
    owner(m).into_iter().for_each(|run| run.redefines |= redefines);
    let mut spellings = Vec::new();
    let goal = match (name, parts) {
        // A translated program starts with the wrappers that its engine has at the end.
        ("table" | "det" | "module_transparent", _) => return Ok(()),
        ("set_random", &[seed]) => {
            journal(m).is_seeded = arguments(seed).iter().all(|seed| seed.is_number());
            owner(m).into_iter().for_each(|run| run.note_outside(Outside::Chance));
            return Ok(());
        }
        ("op", &[.., names]) => {
            let atoms = m.flatten(names)?.0.0.into_iter();
            spellings.extend(atoms.filter_map(|node| match node {
                Node::Atom(name) if &*name != "[]" => Some(name),
                _ => None,
            }));
            let module = Cell::atom(m.part::<Loading>().source_module());
            flat_goal(m, "$op", &[&[module], parts].concat())?
        }
        ("set_prolog_flag" | "create_prolog_flag", &[flag, ..]) => {
            let (_, flag) = m.strip_module(known::USER, flag);
            let written = flag.as_atom().map(Variable::Flag).map(Resource::Variable);
            written.into_iter().for_each(|flag| _ = journal(m).note_write(flag));
            spellings.extend(match &*name_of(m, flag) {
                "double_quotes" => Some("\"".into()),
                "back_quotes" => Some("`".into()),
                "allow_variable_name_as_functor" => Some("(".into()),
                "character_escapes" => Some("\\".into()),
                _ => None,
            });
            let goal = m.new_named(name, parts);
            let scoped = scoped_flag_goal(m, goal).unwrap_or(Cell::atom(known::TRUE));
            m.flatten(scoped)?.0
        }
        ("set_module" | "add_import_module" | "delete_import_module", &[first, ..]) => {
            let goal = restoring_goal(m, name, first);
            m.flatten(goal)?.0
        }
        (_, []) => FlatTerm(vec![Node::Atom(name.into())]),
        _ => {
            let mut parts = parts.to_vec();
            for &position in meta_arguments(name, parts.len()) {
                parts[position] = in_user(m, parts[position]);
            }
            flat_goal(m, name, &parts)?
        }
    };
    owner(m).into_iter().for_each(|run| run.declares = true);
    let journal = journal(m);
    if let Some(run) = journal.owner {
        journal.spellings.extend(spellings.into_iter().map(|spelling| (spelling, run)));
    }
    recording(m).write_down(Entry::Goal(goal));
    Ok(())
}

/// A built-in takes an argument without a qualifier to be of `user`, and start-up goals are not.
fn in_user(m: &mut Context, argument: Cell) -> Cell {
    let (module, plain) = m.strip_module(known::USER, argument);
    m.qualified(module, plain)
}

impl Entry {
    pub fn predicate(&self) -> Option<Key> {
        match *self {
            Entry::Goal(_) => None,
            Entry::Dynamic(predicate)
            | Entry::Static(predicate)
            | Entry::Assert { predicate, .. }
            | Entry::Erase { predicate, .. } => Some(predicate),
        }
    }

    pub fn term(&self) -> Option<&FlatTerm> {
        match self {
            Entry::Goal(term)
            | Entry::Assert { clause: term, .. }
            | Entry::Erase { clause: term, .. } => Some(term),
            Entry::Dynamic(_) | Entry::Static(_) => None,
        }
    }
}
