//! Turning frames into terms and back, for continuations and for the consumers of tables.
//!
//! A captured frame is `'$frame'(Shape, Terms...)`. Whatever in a frame is not a term, such as its
//! code, stays in the engine under the number `Shape`, so that a program can neither see nor change
//! it. A cut in a resumed frame goes back to where it was resumed, unless it is that of a
//! [condition](super::commit) or of `call/1`.

use std::ptr;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::commit::Choices;
use super::exceptions::{CATCH, LEAVE_CATCH};
use super::limited::LEAVE_LIMIT;
use super::solve::{GOALS, SOFT_THEN, THEN};
use crate::database::conversion::{AND, BAR, CUT, IF_THEN, LEVEL, OR, QUALIFIED, SOFT_IF_THEN};
use crate::interface::new_goal;
use crate::machine::{
    CONDITION_LEVEL, Choice, Fallible, Frame, KEPT_LEVEL, LEVEL_FLAGS, Live, Machine, Point,
};
use crate::term::{Cell, Stack, known};

/// No frame has more slots than a point can name.
const MOST_SLOTS: usize = 1 << 16;

/// No translated clause has more goals.
const MOST_GOALS: usize = 1 << 12;

/// The kinds of frame that have been captured in an engine.
#[derive(Default)]
pub(crate) struct FrameShapes {
    shapes: Vec<Shape>,
    numbers: FxHashMap<(usize, Vec<Slot>), usize>,
    /// How many seals have been numbered.
    pub(super) seals: i64,
}

#[derive(Clone)]
pub(super) struct Shape {
    pub point: &'static Point,
    /// At least as many as the frame has: later points may use more than this one reads.
    slots: usize,
    live: Rc<[Slot]>,
    terms: usize,
    pub has_condition: bool,
}

/// What is live in a frame.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Slot {
    Term(usize),
    Fixed(usize, Cell),
    Level(Place),
    /// Its terms are the level and the number of its seal.
    Condition(Place),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Place {
    Slot(usize),
    /// Among the arguments of the goals in slot 0, where the interpreter has it when it runs
    /// translated clauses. The level is a term, by which it is found again.
    Goals,
}

/// The state of capturing one run of frames.
pub(super) struct Capture {
    choices: Choices,
    /// The frame at which the run ends.
    outer: *mut Frame,
    /// The number for a new seal. Without one, conditions are captured as other cuts are.
    seal: Option<Cell>,
    pub has_condition: bool,
    pub needs_seal: bool,
}

impl Capture {
    pub fn new(m: &Machine, outer: *mut Frame, seal: Option<Cell>) -> Capture {
        Capture { choices: Choices::new(m), outer, seal, has_condition: false, needs_seal: false }
    }

    /// The list of the `passed` frames, which lead from the current one up to the outer one.
    ///
    /// # Safety
    /// Each point describes its frame, and no choice point has been removed since this was made.
    pub unsafe fn frames(
        &mut self,
        m: &mut Machine,
        passed: &[(*mut Frame, &'static Point)],
    ) -> Fallible<Cell> {
        let mut frames = Cell::NIL;
        for &(frame, point) in passed.iter().rev() {
            m.reserve(0)?;
            // SAFETY: the caller's promise.
            let captured = unsafe { self.frame(m, frame, point) };
            frames = m.new_cons(captured, frames);
        }
        Ok(frames)
    }

    unsafe fn frame(&mut self, m: &mut Machine, frame: *mut Frame, point: &'static Point) -> Cell {
        // SAFETY: only live slots are read.
        let read = |index| unsafe { *Frame::slots(frame).add(index) };
        let indexes: Stack<usize> = match point.live {
            Live::First(count) => (0..count.into()).collect(),
            Live::Listed(listed) => listed.iter().map(|&index| index.into()).collect(),
            Live::Counted => (0..=read(0).small_value() as usize).collect(),
        };
        let is_solver = [&GOALS, &THEN, &SOFT_THEN].into_iter().any(|it| ptr::eq(point, it));
        let (mut live, mut terms) = (Vec::new(), Stack::from_slice(&[Cell::NIL]));
        // SAFETY: the promise of `frames`.
        let older_choice = unsafe {
            for index in indexes {
                let cell = read(index).deref();
                live.push(if index < point.header.into() || cell.as_marker().is_some() {
                    Slot::Fixed(index, cell)
                } else if !self.is_level(m, cell) {
                    terms.push(cell);
                    Slot::Term(index)
                } else if is_solver && index == 1 && !cuts(read(0)) {
                    // The solver has a level whether or not it is going to cut.
                    Slot::Level(Place::Slot(index))
                } else {
                    self.level(cell, Place::Slot(index), &mut terms)
                });
            }
            if ptr::eq(point, &GOALS) {
                for goal in conjuncts(read(0)) {
                    for argument in unqualified(goal).arguments().iter().map(|it| it.deref()) {
                        if self.is_level(m, argument) && !terms.contains(&argument) {
                            live.push(self.level(argument, Place::Goals, &mut terms));
                        }
                    }
                }
            }
            self.choices.at_or_before(frame.addr())
        };
        // SAFETY: it is a frame.
        let previous = unsafe { (*frame).previous }.addr();
        let end = older_choice.map_or(previous, |choice| previous.min(choice.addr()));
        let slots = ((end - Frame::slots(frame).addr()) / size_of::<Cell>()).min(MOST_SLOTS);
        let FrameShapes { shapes, numbers, .. } = &mut m.engine.frame_shapes;
        let key = (ptr::from_ref(point).addr(), live);
        let number = *numbers.entry(key).or_insert_with_key(|(_, live)| {
            let has_condition = live.iter().any(|slot| matches!(slot, Slot::Condition(_)));
            let (live, terms) = (live[..].into(), terms.len() - 1);
            shapes.push(Shape { point, slots, live, terms, has_condition });
            shapes.len() - 1
        });
        shapes[number].slots = shapes[number].slots.min(slots);
        terms[0] = Cell::small(number as i64);
        m.new_named("$frame", &terms)
    }

    /// Whether a cell names a choice point that a captured frame can cut to.
    unsafe fn is_level(&mut self, m: &Machine, cell: Cell) -> bool {
        let named = Machine::choice_at(cell);
        if !cell.is_small() || named < m.choice || named.cast() >= m.memory.stack.end {
            return false;
        }
        // Only a level that has been kept can be older than the start of the run.
        let is_kept = cell.small_value() & KEPT_LEVEL != 0;
        let reach = if is_kept { named.addr() } else { named.addr().min(self.outer.addr()) };
        // SAFETY: the promise of `frames`.
        unsafe { self.choices.at_or_before(reach) == Some(named) }
    }

    unsafe fn level(&mut self, level: Cell, place: Place, terms: &mut Stack<Cell>) -> Slot {
        let Some(new) = self.seal.filter(|_| level.small_value() & CONDITION_LEVEL != 0) else {
            terms.extend((place == Place::Goals).then_some(level));
            return Slot::Level(place);
        };
        // SAFETY: the promise of `frames`. A seal's first slot is its number.
        let old = unsafe { self.choices.seal_of(level).map(|seal| *Choice::slots(seal)) };
        self.has_condition = true;
        self.needs_seal |= old.is_none();
        terms.extend([level, old.unwrap_or(new)]);
        Slot::Condition(place)
    }
}

/// The goals of a conjunction. One that is too long is not taken apart to its end.
fn conjuncts(body: Cell) -> Stack<Cell> {
    let (mut goals, mut pending) = (Stack::new(), Stack::from_slice(&[body]));
    while let Some(goal) = pending.pop().map(Cell::deref) {
        match goal.arguments() {
            &[first, second]
                if goal.has_functor(AND) && goals.len() + pending.len() < MOST_GOALS =>
            {
                pending.extend([second, first]);
            }
            _ => goals.push(goal),
        }
    }
    goals
}

/// Whether a body may cut to its own level.
fn cuts(body: Cell) -> bool {
    let mut pending = Stack::from_slice(&[body]);
    for _ in 0..MOST_GOALS {
        let Some(goal) = pending.pop().map(Cell::deref) else { return false };
        match goal.callable_functor() {
            Some(CUT | LEVEL) => return true,
            Some(AND | OR | BAR) => pending.extend_from_slice(goal.arguments()),
            Some(IF_THEN | SOFT_IF_THEN | QUALIFIED) => pending.push(goal.arguments()[1]),
            _ => {}
        }
    }
    true
}

fn unqualified(goal: Cell) -> Cell {
    if goal.has_functor(QUALIFIED) { goal.arguments()[1].deref() } else { goal }
}

impl Machine {
    /// The frames of a consumer, as [`Capture::frames`] gives them.
    ///
    /// # Safety
    /// Each point describes its frame.
    pub(crate) unsafe fn capture_frames(
        &mut self,
        passed: &[(*mut Frame, &'static Point)],
        outer: *mut Frame,
    ) -> Fallible<Cell> {
        // SAFETY: the caller's promise.
        unsafe { Capture::new(self, outer, None).frames(self, passed) }
    }

    /// Makes all the frames from [`Machine::capture_frames`] the continuation at once.
    ///
    /// # Safety
    /// `continuation` describes the current frame, and no program has had the list.
    pub(crate) unsafe fn push_captured_frames(&mut self, mut list: Cell) -> Fallible<()> {
        let mut frames = Stack::new();
        while let Some((frame, later)) = list.as_cons() {
            frames.push(frame);
            list = later;
        }
        let mut choices = Choices::new(self);
        for &frame in frames.iter().rev() {
            // SAFETY: the caller's promise.
            unsafe {
                self.push_captured(frame, self.level(), &mut choices)?;
                self.guard_resumed_frame();
            }
        }
        Ok(())
    }

    /// The shape of a captured frame, which has as many terms as that needs.
    pub(super) fn shape_of(&mut self, frame: Cell) -> Fallible<Shape> {
        let found = frame.arguments().split_first().and_then(|(number, terms)| {
            let number = usize::try_from(number.deref().as_small()?).ok()?;
            self.engine.frame_shapes.shapes.get(number).filter(|shape| shape.terms == terms.len())
        });
        found.cloned().ok_or_else(|| self.expected("continuation", frame))
    }

    /// Makes a captured frame the continuation. Its cuts go back to `own_level`.
    ///
    /// # Safety
    /// `continuation` describes the current frame, and no choice point has been removed since
    /// `choices` was made.
    pub(super) unsafe fn push_captured(
        &mut self,
        frame: Cell,
        mut own_level: Cell,
        choices: &mut Choices,
    ) -> Fallible<()> {
        if self.usage().stack > self.memory.limit {
            return Err(self.stack_overflow());
        }
        let shape = self.shape_of(frame)?;
        let mut terms = frame.arguments()[1..].iter().map(|term| term.deref());
        let mut next_term = || terms.next().unwrap_or(Cell::NIL);
        // Each level with its place and old value, and what it becomes if it is kept.
        let mut levels: Stack<(Place, Cell, Option<Cell>)> = Stack::new();
        // SAFETY: the caller's promise. The frame is as large as the captured one, and every live
        // slot is written before anything can raise.
        unsafe {
            self.push_frame(shape.slots);
            for &slot in &*shape.live {
                match slot {
                    Slot::Term(index) => self.set_slot(index, next_term()),
                    Slot::Fixed(index, cell) => self.set_slot(index, cell),
                    Slot::Level(Place::Goals) => levels.push((Place::Goals, next_term(), None)),
                    Slot::Level(place) => levels.push((place, Cell::NIL, None)),
                    Slot::Condition(place) => {
                        let (old, seal) = (next_term(), next_term());
                        let address = old.as_small().map(|level| level & !LEVEL_FLAGS);
                        let kept = address.filter(|_| self.is_sealed(old, seal, choices));
                        let kept = kept.map(|address| Cell::small(address | KEPT_LEVEL));
                        // The frame's other cuts come after the commit, which may remove `own_level`.
                        own_level = kept.unwrap_or(own_level);
                        levels.push((place, old, Some(kept.unwrap_or(own_level).of_condition())));
                    }
                }
            }
            let point = self.current_continuation(shape.point);
            self.return_to(point);
            for &(place, _, new) in &levels {
                if let Place::Slot(index) = place {
                    self.set_slot(index, new.unwrap_or(own_level));
                }
            }
            levels.retain(|(place, ..)| *place == Place::Goals);
            if !levels.is_empty() {
                let replace = |cell: Cell| {
                    let found = levels.iter().find(|(_, old, _)| *old == cell.deref());
                    found.map_or(cell, |(_, _, new)| new.unwrap_or(own_level))
                };
                let goals = self.with_arguments_replaced(self.slot(0), replace)?;
                self.set_slot(0, goals);
            }
        }
        Ok(())
    }

    /// A copy of a conjunction, with `replace` applied to the arguments of its goals.
    fn with_arguments_replaced(
        &mut self,
        body: Cell,
        replace: impl Fn(Cell) -> Cell,
    ) -> Fallible<Cell> {
        let mut copy = Cell::atom(known::TRUE);
        for mut goal in conjuncts(body).into_iter().rev() {
            let plain = unqualified(goal);
            let arguments: Stack<Cell> = plain.arguments().iter().map(|&it| replace(it)).collect();
            if let Some(functor) = plain.callable_functor()
                && arguments[..] != *plain.arguments()
            {
                self.reserve(arguments.len())?;
                let replaced = new_goal(self, functor.name(), &arguments);
                goal = match plain == goal {
                    true => replaced,
                    false => self.new_compound(known::COLON, &[goal.arguments()[0], replaced]),
                };
            }
            copy = self.new_compound(known::COMMA, &[goal, copy]);
        }
        Ok(copy)
    }

    /// Makes the frame that has just been pushed active, if it is a catch or a limit.
    ///
    /// # Safety
    /// `continuation` describes the current frame.
    pub(super) unsafe fn guard_resumed_frame(&mut self) {
        // SAFETY: the caller's promise.
        unsafe {
            if ptr::eq(self.continuation, &LEAVE_CATCH) {
                self.push_choice(&CATCH, []);
            } else if ptr::eq(self.continuation, &LEAVE_LIMIT) {
                self.enter_limit();
            }
        }
    }
}
