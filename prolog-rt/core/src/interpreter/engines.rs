//! Engines in the sense of `engine_create/3`: goals whose answers are asked for one at a time.
//!
//! Each is a *coroutine*: a machine with one open query, which borrows its thread's state while it
//! runs. Terms pass between machines as records. An atom names it, and it goes when that atom does.
//!
//! Its stacks point into its thread's bytecode, so it stays there. Another thread has that one run it.

use rustc_hash::FxHashMap;

use super::alarms::Due;
use super::{Query, Stop, block};
use crate::interface::builtins;
use crate::limits;
use crate::machine::record::{Record, recall, record};
use crate::machine::{Action, Event, Exception, Fallible, Machine, Memory, Next, Outcome};
use crate::term::{Atom, AtomTable, Cell};

builtins! {
    for Machine;

    /// Makes an Engine, which may be given a name, for a Goal whose first argument is its template.
    ext semidet Calls "$engine_create"(In, In, In, Bound) => create;
    /// Answer is the next of Engine. It fails after the last, and raises what the goal raises.
    ext semidet Calls "engine_next"(In, Any) => next;
    /// Has the running engine give Term as an answer, and go on from here when asked for the next.
    ext control Calls "engine_yield"(In) => block!(yield_answer);
    /// Leaves a Term for Engine to fetch.
    ext semidet Calls "engine_post"(In, In) => post;
    /// Term is what has been posted to the running engine.
    ext semidet Calls "engine_fetch"(Any) => fetch;
    /// Engine is the one that is running.
    ext semidet State "engine_self"(Bound) => |m: &mut Machine, [engine]: [Cell; 1]| {
        Ok(m.control.coroutine.is_some_and(|own| m.unify(engine, Cell::atom(own))))
    };
    /// Removes Engine, and runs the clean-up handlers that wait in it.
    ext semidet Calls "engine_destroy"(In) => destroy;
    /// Term names an engine.
    ext semidet Calls "is_engine"(In) => |m: &mut Machine, [term]: [Cell; 1]| {
        if is_foreign(m, term) { ask_owner(m, "is_engine", &[term]) } else { Ok(is_own(m, term)) }
    };
    /// Term names an engine of this thread.
    ext semidet State "$is_own_engine"(In) => |m: &mut Machine, [term]: [Cell; 1]| Ok(is_own(m, term));
    /// Engine is one of this thread, and has been asked for an answer that it has not given yet.
    ext semidet State "$is_running_engine"(In) => |m: &mut Machine, [engine]: [Cell; 1]| {
        let found = engine.as_atom().and_then(|name| coroutines(m).named.get(&name));
        Ok(found.is_some_and(|it| matches!(it.state, State::Running)))
    };
    /// This thread has an engine.
    ext semidet State "$has_engines"() => |m: &mut Machine, []: [Cell; 0]| Ok(coroutines(m).count() > 0);
    /// The list has every engine, oldest first.
    ext semidet State "$engines"(Bound) => list;
}

/// So many can be made before a search for those that nothing names.
const LEAST_BEFORE_SEARCH: usize = 256;

/// The number of the thread whose engines do not have it in their names.
const MAIN_THREAD: usize = 1;

/// What a machine takes beyond the used part of its stacks.
const MACHINE_BYTES: usize = 32 << 10;

/// No choice point has this level, so it can stand for the limit of the machine that is waiting.
const CALLER: Cell = Cell::NIL;

/// The engines of one thread.
#[derive(Default)]
pub struct Coroutines {
    named: FxHashMap<Atom, Coroutine>,
    pub made: usize,
    /// How many were left by the last search.
    survivors: usize,
    /// What the stacks of the waiting ones take.
    pub bytes: usize,
}

struct Coroutine {
    number: usize,
    has_alias: bool,
    state: State,
    posted: Option<Record>,
    /// What `engine_yield/1` has just given.
    yielded: Option<Record>,
}

enum State {
    Waiting(Box<Machine>, Query),
    Running,
    /// It has given its last answer, and fails once more.
    Exhausted,
    Finished,
}

/// How a turn of a coroutine has ended.
enum Turn {
    Answer(Record),
    Failed,
    Threw(Record),
    Halted(i32),
}

impl Coroutines {
    pub fn count(&self) -> usize {
        self.named.len()
    }

    /// Shows `visit` the atoms that are held outside the machines. That is every name if `keeps_all`.
    pub fn for_each_atom(&self, keeps_all: bool, visit: &mut dyn FnMut(Atom)) {
        for (&name, it) in &self.named {
            if keeps_all || it.has_alias || matches!(it.state, State::Running) {
                visit(name);
            }
            it.posted.iter().chain(&it.yielded).for_each(|term| term.for_each_atom(&mut *visit));
        }
    }

    /// Drops those whose names have been freed.
    pub fn forget_unnamed(&mut self, atoms: &AtomTable) {
        let unnamed =
            self.named.extract_if(|&name, it| !it.has_alias && atoms.text(name).is_empty());
        self.bytes -= unnamed.map(|(_, it)| it.state.bytes()).sum::<usize>();
        self.survivors = self.named.len();
    }

    fn replace_state(&mut self, name: Atom, state: State) -> State {
        let Some(coroutine) = self.named.get_mut(&name) else { return state };
        self.bytes = self.bytes + state.bytes() - coroutine.state.bytes();
        std::mem::replace(&mut coroutine.state, state)
    }
}

impl State {
    fn bytes(&self) -> usize {
        match self {
            State::Waiting(machine, _) => MACHINE_BYTES + machine.usage().total(),
            _ => 0,
        }
    }
}

fn coroutines(m: &mut Machine) -> &mut Coroutines {
    &mut m.engine.thread.coroutines
}

fn is_own(m: &mut Machine, engine: Cell) -> bool {
    engine.as_atom().is_some_and(|name| coroutines(m).named.contains_key(&name))
}

/// Whether it may name an engine of another thread.
fn is_foreign(m: &mut Machine, engine: Cell) -> bool {
    m.database().follower().is_some() && engine.is_atom() && !is_own(m, engine)
}

/// Has the thread that has made the engine in the first argument call a predicate.
#[cold]
fn ask_owner(m: &mut Machine, name: &str, arguments: &[Cell]) -> Outcome {
    let goal = m.new_named(name, arguments);
    let goal = m.new_named("$in_engine_owner", &[goal]);
    m.solve_once(goal)
}

fn expect_engine(m: &mut Machine, engine: Cell) -> Fallible<(Atom, &mut Coroutine)> {
    let name = engine.as_atom().ok_or_else(|| m.expected("engine", engine))?;
    if !coroutines(m).named.contains_key(&name) {
        return Err(m.existence_error("engine", engine));
    }
    Ok((name, coroutines(m).named.get_mut(&name).expect("it has just been found")))
}

/// Runs `work` on a waiting machine, which has the engine's state and the fuel meanwhile.
fn lend<T>(m: &mut Machine, other: &mut Machine, work: impl FnOnce(&mut Machine) -> T) -> T {
    (other.control.granted, other.fuel) = (m.control.granted, m.fuel);
    other.control.native_stack_base = m.control.native_stack_base;
    let deadline = m.deadline();
    other.engine.0 = m.engine.0.take();
    m.renew_handle();
    if let Some(deadline) = deadline {
        other.set_alarm(CALLER, Due::AtTime(deadline));
    }
    let result = work(other);
    other.control.alarms.remove(CALLER);
    m.engine.0 = other.engine.0.take();
    other.renew_handle();
    (m.control.granted, m.fuel) = (other.control.granted, other.fuel);
    if !m.control.depths.is_empty() || m.control.is_tracing {
        m.count_depth(true);
    }
    result
}

fn create(m: &mut Machine, [goal, stack_limit, owner, engine]: [Cell; 4]) -> Outcome {
    m.announce(Event::Acts(Action::Threads))?;
    limits::check_storage(m)?;
    let stack_limit = m.expect_natural(stack_limit)?;
    let (number, has_alias) = (coroutines(m).made + 1, !engine.is_var());
    let name = match m.expect_natural(owner)? {
        _ if has_alias => m.expect_atom(engine)?,
        MAIN_THREAD => m.intern(&format!("<engine>({number})")),
        owner => m.intern(&format!("<engine>({owner},{number})")),
    };
    if coroutines(m).named.contains_key(&name) {
        return Err(m.permission_error("create", "engine", Cell::atom(name)));
    }
    let goal = record(m, goal)?;
    let memory = Memory::reserve(m.watch().allowed_stack(stack_limit));
    let memory = memory.map_err(|_| m.resource_error("memory"))?;
    let mut machine = Machine::with_memory(memory, m.engine.0.take().expect("it is running"));
    m.engine.0 = machine.engine.0.take();
    machine.control.coroutine = Some(name);
    // SAFETY: the new machine is at rest, and only its goal is kept.
    let open =
        |other: &mut Machine| recall(other, &goal).ok().map(|it| unsafe { other.open_query(it) });
    let query = lend(m, &mut machine, open).ok_or_else(|| m.stack_overflow())?;
    let all = coroutines(m);
    all.made = number;
    let (state, posted, yielded) = (State::Finished, None, None);
    all.named.insert(name, Coroutine { number, has_alias, state, posted, yielded });
    all.replace_state(name, State::Waiting(machine, query));
    if all.count() > 2 * all.survivors + LEAST_BEFORE_SEARCH && !m.atoms().is_shared() {
        m.collect_atoms_by(0);
        m.request_interrupt();
    }
    Ok(m.unify(engine, Cell::atom(name)))
}

fn next(m: &mut Machine, [engine, answer]: [Cell; 2]) -> Outcome {
    if is_foreign(m, engine) {
        return ask_owner(m, "engine_next", &[engine, answer]);
    }
    let (name, coroutine) = expect_engine(m, engine)?;
    match coroutine.state {
        State::Waiting(..) => {}
        State::Running => return Err(m.permission_error("resume", "engine", engine)),
        State::Finished => return Err(m.existence_error("engine", engine)),
        State::Exhausted => {
            coroutine.state = State::Finished;
            return Ok(false);
        }
    }
    let State::Waiting(mut machine, query) = coroutines(m).replace_state(name, State::Running)
    else {
        unreachable!("it has just been found waiting");
    };
    // SAFETY: it is the only query of its machine.
    let (turn, rest) = lend(m, &mut machine, |other| unsafe { take_turn(other, name, query) });
    let state = match rest {
        Some(query) => State::Waiting(machine, query),
        None if matches!(turn, Turn::Answer(_)) => State::Exhausted,
        None => State::Finished,
    };
    coroutines(m).replace_state(name, state);
    let Some(found) = receive(m, turn)? else { return Ok(false) };
    limits::check_storage(m)?;
    Ok(m.unify(answer, found))
}

/// Also gives the query back, unless it has been closed.
///
/// # Safety
/// It is the only open query of the machine.
unsafe fn take_turn(m: &mut Machine, name: Atom, mut query: Query) -> (Turn, Option<Query>) {
    // SAFETY: the caller's promise.
    unsafe {
        let found = m.next_answer(&mut query);
        if let Some(term) = coroutines(m).named.get_mut(&name).and_then(|it| it.yielded.take()) {
            query.go_on();
            return (Turn::Answer(term), Some(query));
        }
        let turn = match found {
            Ok(true) => {
                let (_, goal) = m.strip_module(name, query.kept());
                let template = goal.arguments().first().copied().unwrap_or(goal);
                record(m, template).map_or_else(|overflow| raised(m, overflow), Turn::Answer)
            }
            Ok(false) => Turn::Failed,
            Err(exception) => raised(m, exception),
        };
        if matches!(turn, Turn::Answer(_)) && m.has_alternatives(&query) {
            return (turn, Some(query));
        }
        // The machine is dropped, which closes the query.
        (turn, None)
    }
}

fn raised(m: &mut Machine, exception: Exception) -> Turn {
    m.halt_status().map_or_else(|| Turn::Threw(m.record_ball(exception)), Turn::Halted)
}

fn receive(m: &mut Machine, turn: Turn) -> Fallible<Option<Cell>> {
    match turn {
        Turn::Answer(term) => recall(m, &term).map(Some),
        Turn::Failed => Ok(None),
        Turn::Threw(ball) => Err(Exception(recall(m, &ball)?)),
        Turn::Halted(status) => Err(m.start_halting(status)),
    }
}

fn yield_answer(m: &mut Machine, [term]: [Cell; 1]) -> Fallible<Next> {
    // A nested query waits on the Rust stack, which cannot be left.
    let Some(name) = m.control.coroutine.filter(|_| !m.is_pinned()) else {
        return Err(m.permission_error("yield", "engine", term));
    };
    let term = record(m, term)?;
    expect_engine(m, Cell::atom(name))?.1.yielded = Some(term);
    Ok(m.stop(Stop::Succeeded))
}

fn post(m: &mut Machine, [engine, term]: [Cell; 2]) -> Outcome {
    if is_foreign(m, engine) {
        return ask_owner(m, "engine_post", &[engine, term]);
    }
    let term = record(m, term)?;
    let posted = &mut expect_engine(m, engine)?.1.posted;
    if posted.is_some() {
        return Err(m.permission_error("post_to", "engine", engine));
    }
    *posted = Some(term);
    Ok(true)
}

fn fetch(m: &mut Machine, [term]: [Cell; 1]) -> Outcome {
    let own = m.control.coroutine;
    let Some(posted) = own.and_then(|name| coroutines(m).named.get_mut(&name)?.posted.take())
    else {
        let parts = [m.atom("term"), m.atom("delivery"), own.map_or(Cell::NIL, Cell::atom)];
        let formal = m.new_named("existence_error", &parts);
        return Err(m.error(formal));
    };
    let posted = recall(m, &posted)?;
    Ok(m.unify(term, posted))
}

fn destroy(m: &mut Machine, [engine]: [Cell; 1]) -> Outcome {
    if is_foreign(m, engine) {
        return ask_owner(m, "engine_destroy", &[engine]);
    }
    let (name, coroutine) = expect_engine(m, engine)?;
    if matches!(coroutine.state, State::Running) {
        return Err(m.permission_error("destroy", "engine", engine));
    }
    let mut turn = Turn::Failed;
    if let State::Waiting(mut machine, query) = coroutines(m).replace_state(name, State::Running) {
        turn = lend(m, &mut machine, |other| {
            // SAFETY: it is the only query of its machine.
            let closed = unsafe { other.close_query(query) };
            closed.map_or_else(|exception| raised(other, exception), |()| Turn::Failed)
        });
    }
    coroutines(m).named.remove(&name);
    receive(m, turn).map(|_| true)
}

fn list(m: &mut Machine, [list]: [Cell; 1]) -> Outcome {
    let mut all = Vec::from_iter(coroutines(m).named.iter().map(|(&name, it)| (it.number, name)));
    all.sort_unstable_by_key(|it| it.0);
    m.unify_list(list, &Vec::from_iter(all.into_iter().map(|it| Cell::atom(it.1))), Cell::NIL)
}
