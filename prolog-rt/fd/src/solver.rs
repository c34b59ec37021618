//! The propagation queue, and what unification does to constrained variables.

use dashu_int::IBig;
use prolog_rt_core::dialect::Dialect;
use prolog_rt_core::machine::{
    Context, Exception, Outcome, Part, PartSlot, SpareWorklists, Worklists,
};
use prolog_rt_core::term::{Cell, known};

use super::distinct::Workspace;
use super::domain::is_ordinary;
use super::state::{
    Field, Kind, Propagator, State, Status, items, new_chain, new_link, sole_state,
};
use super::variable::{expect_operand, value};

/// How often one propagation follows up a change that leaves a domain endless. Without a limit,
/// `X #> Y, Y #> X, X #> 0` would count for ever.
const UNBOUNDED_CHANGES: u32 = 1000;

/// The steps of work, such as a look at one variable, that count as an inference. No run of a
/// propagator counts as less.
const STEPS_PER_INFERENCE: usize = 16;

/// The steps between two looks at the limits on time and memory.
const STEPS_PER_POLL: usize = STEPS_PER_INFERENCE << 10;

/// Why propagation ends early.
pub(super) enum Stop {
    Fail,
    Raise(Exception),
}

impl From<Exception> for Stop {
    fn from(exception: Exception) -> Stop {
        Stop::Raise(exception)
    }
}

pub(super) type Step<T = ()> = Result<T, Stop>;

#[inline(always)]
pub(super) fn require(condition: bool) -> Step {
    if condition { Ok(()) } else { Err(Stop::Fail) }
}

/// What is still to be done, most urgent first. The stack has the `OnValue` chain and the value of
/// each variable that has just got one. The queues have the cheap and the costly propagators.
type Agenda = Worklists<(Cell, Cell), Propagator, Workspace>;

/// The agenda between two propagations, which is kept for its capacity.
struct IdleAgenda(SpareWorklists<(Cell, Cell), Propagator, Workspace>);

impl Part for IdleAgenda {
    const SLOT: PartSlot = PartSlot::Thread(3);

    fn initial(_: Dialect) -> IdleAgenda {
        IdleAgenda(SpareWorklists::NONE)
    }
}

/// A machine while one built-in changes its constraints.
pub(super) struct Solver<'m> {
    pub m: &'m mut Context,
    pub agenda: Box<Agenda>,
    unbounded_changes: u32,
    /// The work since the last look at the limits.
    steps: usize,
}

/// Makes a change and propagates it.
#[inline]
pub(super) fn solve(m: &mut Context, change: impl FnOnce(&mut Solver) -> Step) -> Outcome {
    let agenda = m.part_mut::<IdleAgenda>().0.take();
    let mut solver = Solver { m, agenda, unbounded_changes: 0, steps: 0 };
    let changed = change(&mut solver);
    solver.finish(changed)
}

impl Solver<'_> {
    fn finish(mut self, changed: Step) -> Outcome {
        let result = changed.and_then(|()| self.propagate());
        if result.is_err() {
            let Agenda { urgent, deferred, .. } = &mut *self.agenda;
            for propagator in urgent.drain(..).chain(deferred.drain(..)) {
                if propagator.is(Status::Queued) {
                    propagator.mark(Status::Idle);
                }
            }
        }
        self.m.part_mut::<IdleAgenda>().0.keep(self.agenda);
        match result {
            Ok(()) => Ok(true),
            Err(Stop::Fail) => Ok(false),
            Err(Stop::Raise(exception)) => Err(exception),
        }
    }

    fn propagate(&mut self) -> Step {
        loop {
            while let Some((watchers, integer)) = self.agenda.stack.pop() {
                self.spread_value(watchers, integer)?;
            }
            let next = self.agenda.urgent.pop_front().or_else(|| self.agenda.deferred.pop_front());
            let Some(propagator) = next else { return Ok(()) };
            if propagator.is(Status::Queued) {
                propagator.mark(Status::Idle);
                self.run(propagator)?;
            }
            self.spend(propagator.len().max(STEPS_PER_INFERENCE))?;
        }
    }

    /// Counts work against the limits. Whatever takes more than linear time calls this as it goes.
    #[inline(always)]
    pub fn spend(&mut self, steps: usize) -> Step {
        self.steps += steps;
        if self.steps < STEPS_PER_POLL { Ok(()) } else { self.poll() }
    }

    /// Nothing is collected during a propagation, so it must look at the trail's size itself.
    #[cold]
    fn poll(&mut self) -> Step {
        self.m.reserve(self.m.usage().trail / size_of::<Cell>() + 1)?;
        Ok(self.m.spend_fuel(std::mem::take(&mut self.steps) / STEPS_PER_INFERENCE)?)
    }

    /// A propagator that narrows one of its own variables is queued again, so none has to reach a
    /// fixed point by itself, and each sees the final values.
    #[inline]
    fn run(&mut self, propagator: Propagator) -> Step {
        match propagator.kind() {
            Kind::NonPositive => self.inequality(propagator),
            kind @ (Kind::Zero | Kind::NonZero) => self.linear(propagator, kind),
            Kind::Is => self.is(propagator),
            Kind::Member => self.member(propagator),
            Kind::AllDifferent => Ok(()),
            Kind::Element => self.element(propagator),
            Kind::Count => self.count(propagator),
            Kind::Table => self.table(propagator),
            Kind::AllDistinct => self.all_distinct(propagator),
            Kind::Circuit => self.circuit(propagator),
            Kind::Cumulative => self.cumulative(propagator),
            function => self.function(propagator, function),
        }
    }

    /// Adds a propagator that watches the variables among its arguments.
    pub fn post(&mut self, kind: Kind, arguments: &[Cell], event: Field) -> Step {
        self.m.reserve(4 * arguments.len() + 3)?;
        let (propagator, term) = Propagator::new(self.m, kind, arguments);
        for &argument in arguments {
            self.watch(argument, event, term)?;
        }
        self.enqueue(propagator);
        Ok(())
    }

    pub fn watch(&mut self, term: Cell, event: Field, watcher: Cell) -> Step {
        let term = term.deref();
        if term.is_var() {
            let state = self.state(term)?;
            let watchers = new_link(self.m, watcher, state.get(event));
            state.set(self.m, event, watchers);
        }
        Ok(())
    }

    /// Posts `left #\= right + offset` for two variables. It is so common, and so simple, that it
    /// has no propagator: each variable lists `'$differs'(Other, Offset, IsLeft)`.
    pub fn post_differs(&mut self, left: Cell, right: Cell, offset: i64) -> Step {
        for (own, other, offset, is_left) in [(left, right, -offset, 1), (right, left, offset, 0)] {
            let parts = [other, Cell::small(offset), Cell::small(is_left)];
            let watcher = self.m.new_compound(known::DIFFERS, &parts);
            self.watch(own, Field::OnValue, watcher)?;
        }
        Ok(())
    }

    #[inline(always)]
    fn enqueue(&mut self, propagator: Propagator) {
        if propagator.is(Status::Idle) {
            propagator.mark(Status::Queued);
            if propagator.kind().is_costly() {
                self.agenda.deferred.push_back(propagator);
            } else {
                self.agenda.urgent.push_back(propagator);
            }
        }
    }

    #[inline(always)]
    pub fn wake(&mut self, watchers: Cell) {
        if watchers != Cell::NIL {
            self.enqueue_all(watchers);
        }
    }

    fn enqueue_all(&mut self, watchers: Cell) {
        for propagator in items(watchers).filter_map(Propagator::of) {
            self.enqueue(propagator);
        }
    }

    pub fn may_follow_unbounded(&mut self) -> bool {
        self.unbounded_changes = self.unbounded_changes.saturating_add(1);
        self.unbounded_changes <= UNBOUNDED_CHANGES
    }

    /// Wakes everything that watches a variable which has been bound.
    #[inline(always)]
    pub fn got_value(&mut self, state: State, integer: Cell) {
        let watchers = state.get(Field::OnValue);
        if watchers != Cell::NIL {
            self.agenda.stack.push((watchers, integer));
        }
        self.wake(state.get(Field::OnBounds));
        self.wake(state.get(Field::OnDomain));
    }

    fn spread_value(&mut self, watchers: Cell, integer: Cell) -> Step {
        let known_value = value(integer);
        for watcher in items(watchers) {
            if let Some([other, offset, _]) = watcher.args_of(known::DIFFERS) {
                match known_value.map(|value| value + offset.small_value()) {
                    Some(taken) if is_ordinary(taken) => self.remove(other, taken)?,
                    _ => self.differ_exactly(other, integer, offset.small_value())?,
                }
            } else if let Some(propagator) = Propagator::of(watcher) {
                if propagator.kind() == Kind::AllDifferent {
                    self.take_value(propagator, integer)?;
                } else {
                    self.enqueue(propagator);
                }
            }
        }
        Ok(())
    }

    #[cold]
    fn differ_exactly(&mut self, other: Cell, integer: Cell, offset: i64) -> Step {
        let taken = self.integer(integer)? + IBig::from(offset);
        let taken = self.new_integer(&taken)?;
        match value(taken) {
            Some(taken) => self.remove(other, taken),
            None => require(!self.m.identical(other, taken)),
        }
    }

    /// Carries on after unification has bound the variable that had `state`.
    pub fn unified(&mut self, state: State, other: Cell) -> Step {
        let other = expect_operand(self.m, other)?;
        if !other.is_var() {
            require(state.admits(other))?;
            self.got_value(state, other);
            return Ok(());
        }
        let heir = self.state(other)?;
        for event in Field::EVENTS {
            let watchers: Vec<Cell> = items(state.get(event)).collect();
            for watcher in &watchers {
                if let Some([differing, offset, _]) = watcher.args_of(known::DIFFERS) {
                    require(offset != Cell::small(0) || differing.deref() != other.deref())?;
                }
            }
            let joined = new_chain(self.m, &watchers, heir.get(event))?;
            heir.set(self.m, event, joined);
            self.wake(state.get(event));
        }
        self.restrict(other, &state.domain())
    }
}

/// Does the work of the unification hooks, if the variables in `woken` have constraints and no
/// other attributes.
pub fn wake_constraints(m: &mut Context, woken: Cell) -> Option<Outcome> {
    let bindings = || {
        let first = woken.args_of(known::DOLLAR_WAKE);
        std::iter::successors(first, |[_, _, earlier]| earlier.args_of(known::DOLLAR_WAKE))
            .map(|[attributes, other, _]| (sole_state(attributes.deref()), other))
    };
    bindings().all(|(state, _)| state.is_some()).then(|| {
        solve(m, |solver| {
            bindings()
                .try_for_each(|(state, other)| solver.unified(state.ok_or(Stop::Fail)?, other))
        })
    })
}
