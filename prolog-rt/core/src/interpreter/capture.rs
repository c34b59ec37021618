//! Turning frames into terms and back, for continuations and for the consumers of tables.
//!
//! A captured frame is `'$frame'(Shape, Terms...)`. Whatever in a frame is not a term, such as its
//! code, stays in the engine under the atom `Shape`, so that a program can neither see nor change
//! it, and goes when that atom does. A cut in a resumed frame goes back to where it was resumed, unless it is that of a
//! [condition](super::commit) or of `call/1`.

use std::hash::BuildHasher;
use std::ptr;
use std::rc::Rc;

use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::clauses::clause_of;
use super::commit::Choices;
use super::exceptions::{CATCH, LEAVE_CATCH};
use super::limited::LEAVE_LIMIT;
use super::solve::{GOALS, SOFT_THEN, THEN};
use crate::database::ClauseRef;
use crate::database::conversion::{AND, BAR, CUT, IF_THEN, LEVEL, OR, QUALIFIED, SOFT_IF_THEN};
use crate::gc::for_each_live;
use crate::machine::{
    CONDITION_LEVEL, Choice, Fallible, Frame, KEPT_LEVEL, LEVEL_FLAGS, Live, Machine, Point,
};
use crate::term::{Atom, Cell, Stack, known};

/// No frame has more slots than a point can name.
const MOST_SLOTS: usize = 1 << 16;

/// A body of more goals is taken to cut.
const MOST_GOALS: usize = 1 << 12;

/// The kinds of frame that have been captured in an engine.
#[derive(Default)]
pub struct FrameShapes {
    shapes: FxHashMap<Atom, Rc<Shape>>,
    /// The same, by their points and what is live.
    by_content: HashTable<Rc<Shape>>,
    /// How many shapes have been named.
    named: u64,
    /// How many seals have been numbered.
    pub(super) seals: i64,
}

impl FrameShapes {
    pub fn names(&self) -> impl Iterator<Item = Atom> {
        self.shapes.keys().copied()
    }

    pub fn retain(&mut self, is_kept: impl Fn(Atom) -> bool) {
        self.shapes.retain(|&name, _| is_kept(name));
        self.by_content.retain(|shape| is_kept(shape.name));
    }

    #[inline]
    fn find(&self, point: &Point, live: &[Slot]) -> Option<&Shape> {
        let is_wanted = |shape: &Rc<Shape>| ptr::eq(shape.point, point) && *shape.live == *live;
        self.by_content.find(hash_of(point, live), is_wanted).map(Rc::as_ref)
    }

    fn add(&mut self, shape: Shape) {
        let (shape, hash) = (Rc::new(shape), |shape: &Rc<Shape>| hash_of(shape.point, &shape.live));
        self.shapes.insert(shape.name, Rc::clone(&shape));
        self.by_content.insert_unique(hash(&shape), shape, hash);
        self.named += 1;
    }
}

/// The point decides which slots are live, so only what is fixed in them tells its shapes apart
/// without bound.
#[inline]
fn hash_of(point: &Point, live: &[Slot]) -> u64 {
    let mix = |hash: u64, slot: &Slot| match *slot {
        Slot::Fixed(_, cell) => FxBuildHasher.hash_one((hash, cell)),
        Slot::Term(_) => hash,
        Slot::Level(index) | Slot::Condition(index) => FxBuildHasher.hash_one((hash, index)),
    };
    live.iter().fold(FxBuildHasher.hash_one(ptr::from_ref(point)), mix)
}

pub(super) struct Shape {
    name: Atom,
    pub point: &'static Point,
    /// At least as many as the frame has: later points may use more than this one reads.
    slots: std::cell::Cell<usize>,
    live: Box<[Slot]>,
    terms: usize,
    /// The clause whose code has the point.
    _clause: Option<ClauseRef>,
    pub has_condition: bool,
}

/// What is live in a frame.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Slot {
    Term(usize),
    Fixed(usize, Cell),
    Level(usize),
    /// Its terms are the level and the number of its seal.
    Condition(usize),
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
        let (first, mut indexes) = (Frame::slots(frame), Stack::<usize>::new());
        indexes.extend(matches!(point.live(), Live::Counted).then_some(0));
        // SAFETY: the promise of `frames`.
        unsafe {
            for_each_live(first, point, |slot| indexes.push(slot.offset_from_unsigned(first)))
        };
        let is_solver = [&GOALS, &THEN, &SOFT_THEN].into_iter().any(|it| ptr::eq(point, it));
        let (mut live, mut terms) = (Stack::new(), Stack::new());
        terms.push(Cell::NIL);
        // SAFETY: the promise of `frames`.
        let older_choice = unsafe {
            for &index in &indexes {
                let cell = read(index).deref();
                live.push(if index < point.header() || cell.as_marker().is_some() {
                    Slot::Fixed(index, cell)
                } else if !self.is_level(m, cell) {
                    terms.push(cell);
                    Slot::Term(index)
                } else if is_solver && index == 1 && !cuts(read(0)) {
                    // The solver has a level whether or not it is going to cut.
                    Slot::Level(index)
                } else {
                    self.level(cell, index, &mut terms)
                });
            }
            self.choices.at_or_before(frame.addr())
        };
        // SAFETY: it is a frame.
        let previous = unsafe { (*frame).previous }.addr();
        let end = older_choice.map_or(previous, |choice| previous.min(choice.addr()));
        let slots = ((end - Frame::slots(frame).addr()) / size_of::<Cell>()).min(MOST_SLOTS);
        let name = if let Some(shape) = m.engine.thread.frame_shapes.find(point, &live) {
            shape.slots.set(shape.slots.get().min(slots));
            shape.name
        } else {
            let name = m.intern(&format!("$shape{}", m.engine.thread.frame_shapes.named));
            m.engine.thread.frame_shapes.add(Shape {
                name,
                point,
                slots: slots.into(),
                live: live[..].into(),
                terms: terms.len() - 1,
                // SAFETY: the point is that of a frame.
                _clause: unsafe { clause_of(point) },
                has_condition: live.iter().any(|slot| matches!(slot, Slot::Condition(_))),
            });
            name
        };
        terms[0] = Cell::atom(name);
        m.new_compound(known::FRAME, &terms)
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

    unsafe fn level(&mut self, level: Cell, index: usize, terms: &mut Stack<Cell>) -> Slot {
        let Some(new) = self.seal.filter(|_| level.small_value() & CONDITION_LEVEL != 0) else {
            return Slot::Level(index);
        };
        // SAFETY: the promise of `frames`. A seal's first slot is its number.
        let old = unsafe { self.choices.seal_of(level).map(|seal| *Choice::slots(seal)) };
        self.has_condition = true;
        self.needs_seal |= old.is_none();
        terms.extend([level, old.unwrap_or(new)]);
        Slot::Condition(index)
    }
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
    #[inline]
    pub(super) fn shape_of(&mut self, frame: Cell) -> Fallible<Rc<Shape>> {
        let found = frame.arguments().split_first().and_then(|(name, terms)| {
            let shape = self.engine.thread.frame_shapes.shapes.get(&name.deref().as_atom()?);
            shape.filter(|shape| shape.terms == terms.len())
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
        let mut levels = Stack::<usize>::new();
        // SAFETY: the caller's promise. The frame is as large as the captured one, and every live
        // slot is written before anything can raise.
        unsafe {
            self.push_frame(shape.slots.get());
            for &slot in &*shape.live {
                match slot {
                    Slot::Term(index) => self.set_slot(index, next_term()),
                    Slot::Fixed(index, cell) => self.set_slot(index, cell),
                    Slot::Level(index) => levels.push(index),
                    Slot::Condition(index) => {
                        let (old, seal) = (next_term(), next_term());
                        let address = old.as_small().map(|level| level & !LEVEL_FLAGS);
                        let kept = address.filter(|_| self.is_sealed(old, seal, choices));
                        let kept = kept.map(|address| Cell::small(address | KEPT_LEVEL));
                        // The frame's other cuts come after the commit, which may remove `own_level`.
                        own_level = kept.unwrap_or(own_level);
                        self.set_slot(index, own_level.of_condition());
                    }
                }
            }
            let point = self.current_continuation(shape.point);
            self.return_to(point);
            levels.iter().for_each(|&index| self.set_slot(index, own_level));
        }
        Ok(())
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
