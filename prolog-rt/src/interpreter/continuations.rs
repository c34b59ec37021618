//! Delimited continuations: `reset/3` and `shift/1`.
//!
//! A continuation is `call_continuation(Frames)`, where each frame is `'$frame'(Shape, Terms...)`.
//! Whatever in a frame is not a term, such as its code, stays in the engine under the number
//! `Shape`, so that a program can neither see nor change it. A cut in a resumed frame is local.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::continuation;
use super::exceptions::{CATCH, LEAVE_CATCH};
use crate::machine::{Choice, Fallible, Frame, Live, Machine, Next, Point};
use crate::term::{Cell, Stack};

/// No frame has more slots than a point can name.
const MOST_SLOTS: usize = 1 << 16;

/// The kinds of frame that have been captured in an engine.
#[derive(Default)]
pub(crate) struct FrameShapes {
    shapes: Vec<Shape>,
    numbers: FxHashMap<(usize, Vec<Slot>), usize>,
}

struct Shape {
    point: &'static Point,
    /// At least as many as the frame has: later points may use more than this one reads.
    slots: usize,
    live: Rc<[Slot]>,
}

/// A live slot, by its index.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Slot {
    Term(usize),
    Level(usize),
    Fixed(usize, Cell),
}

/// Its slots are the ball and the continuation of a `reset/3`.
static RESET: Point = continuation!(RESET, leave_reset);
static LATER_FRAMES: Point = continuation!(LATER_FRAMES, call_continuation);

fn leave_reset(m: &mut Machine, [_, continuation]: [Cell; 2]) -> Fallible<Next> {
    let unified = m.unify_constant(continuation, Cell::small(0));
    Ok(m.proceed_if(unified))
}

/// `reset/3`.
///
/// # Safety
/// The block contract.
pub(crate) unsafe fn reset(m: &mut Machine, [goal, ball, rest]: [Cell; 3]) -> Fallible<Next> {
    m.expect_unbound(rest)?;
    // SAFETY: the caller's promise.
    unsafe {
        m.push_continuation(&RESET, [ball, rest]);
        m.call_argument(goal)
    }
}

/// `shift/1`.
///
/// # Safety
/// The block contract.
pub(crate) unsafe fn shift(m: &mut Machine, [ball]: [Cell; 1]) -> Fallible<Next> {
    let mut passed = Vec::new();
    let (mut frame, mut point) = (m.frame, m.continuation);
    // SAFETY: the caller's promise: each point describes its frame, up to the start of the query.
    unsafe {
        while !std::ptr::eq(point, &RESET) || !m.try_unify(*Frame::slots(frame), ball) {
            if point.is_barrier {
                return Err(m.existence_error("reset", ball));
            }
            passed.push((frame, point));
            (frame, point) = ((*frame).previous, (*frame).continuation);
        }
        let frames = m.capture_frames(&passed, frame)?;
        let continuation = m.new_named("call_continuation", &[frames]);
        m.frame = frame;
        let unified = m.unify(m.slot(1), continuation);
        m.pop_frame();
        Ok(m.proceed_if(unified))
    }
}

/// # Safety
/// `point` describes `frame`.
unsafe fn capture(
    m: &mut Machine,
    frame: *mut Frame,
    point: &'static Point,
    levels: &[*mut Choice],
) -> Cell {
    // SAFETY: only live slots are read.
    let read = |index| unsafe { *Frame::slots(frame).add(index) };
    let indexes: Stack<usize> = match point.live {
        Live::First(count) => (0..count.into()).collect(),
        Live::Listed(listed) => listed.iter().map(|&index| index.into()).collect(),
        Live::Counted => (0..=read(0).small_value() as usize).collect(),
    };
    let is_level =
        |cell: Cell| cell.is_small() && levels.binary_search(&Machine::choice_at(cell)).is_ok();
    let mut terms = Stack::from_slice(&[Cell::NIL]);
    let classify = |index| match read(index).deref() {
        cell if index < point.header.into() || cell.as_marker().is_some() => {
            Slot::Fixed(index, cell)
        }
        cell if is_level(cell) => Slot::Level(index),
        cell => {
            terms.push(cell);
            Slot::Term(index)
        }
    };
    let live: Vec<Slot> = indexes.into_iter().map(classify).collect();
    // SAFETY: the caller's promise.
    let previous = unsafe { (*frame).previous }.addr();
    let older_choice = levels.get(levels.partition_point(|choice| choice.cast() < frame));
    let end = older_choice.map_or(previous, |choice| previous.min(choice.addr()));
    let slots = ((end - Frame::slots(frame).addr()) / size_of::<Cell>()).min(MOST_SLOTS);
    let FrameShapes { shapes, numbers } = &mut m.engine.frame_shapes;
    let number =
        *numbers.entry((std::ptr::from_ref(point).addr(), live)).or_insert_with_key(|(_, live)| {
            shapes.push(Shape { point, slots, live: live[..].into() });
            shapes.len() - 1
        });
    shapes[number].slots = shapes[number].slots.min(slots);
    terms[0] = Cell::small(number as i64);
    m.new_named("$frame", &terms)
}

/// `call_continuation/1`.
///
/// # Safety
/// The block contract.
pub(crate) unsafe fn call_continuation(m: &mut Machine, [frames]: [Cell; 1]) -> Fallible<Next> {
    let Some((frame, later)) = frames.deref().as_cons() else {
        let is_empty = frames.deref() == Cell::NIL;
        return if is_empty { Ok(m.proceed()) } else { Err(m.expected("list", frames)) };
    };
    m.levels_are_suspect = true;
    // SAFETY: the caller's promise.
    unsafe {
        if later.deref() != Cell::NIL {
            m.push_continuation(&LATER_FRAMES, [later]);
        }
        push_captured(m, frame.deref())?;
    }
    Ok(m.proceed())
}

/// Makes a captured frame the continuation.
///
/// # Safety
/// `continuation` describes the current frame.
unsafe fn push_captured(m: &mut Machine, frame: Cell) -> Fallible<()> {
    let shapes = &m.engine.frame_shapes.shapes;
    let found = frame.arguments().split_first().and_then(|(number, terms)| {
        let shape = shapes.get(usize::try_from(number.deref().as_small()?).ok()?)?;
        let count = shape.live.iter().filter(|slot| matches!(slot, Slot::Term(_))).count();
        (count == terms.len()).then(|| (shape.point, shape.slots, Rc::clone(&shape.live), terms))
    });
    let Some((point, slots, live, terms)) = found else {
        return Err(m.expected("continuation", frame));
    };
    let mut terms = terms.iter().map(|term| term.deref());
    // SAFETY: the caller's promise. The frame is as large as the captured one, and every live
    // slot is written.
    unsafe {
        m.push_frame(slots);
        for &slot in &*live {
            match slot {
                Slot::Term(index) => m.set_slot(index, terms.next().unwrap_or(Cell::NIL)),
                Slot::Level(index) => m.set_slot(index, m.level()),
                Slot::Fixed(index, cell) => m.set_slot(index, cell),
            }
        }
        m.return_to(point);
    }
    Ok(())
}

impl Machine {
    /// The list of the `passed` frames, which lead from the current one up to `outer`.
    ///
    /// # Safety
    /// Each point describes its frame.
    pub(crate) unsafe fn capture_frames(
        &mut self,
        passed: &[(*mut Frame, &'static Point)],
        outer: *mut Frame,
    ) -> Fallible<Cell> {
        // The levels that the passed frames can hold, in rising order.
        let mut levels = Stack::from_slice(&[self.choice]);
        let mut frames = Cell::NIL;
        // SAFETY: the caller's promise, and a choice point newer than a frame has one before it.
        unsafe {
            while let Some(&newer) = levels.last().filter(|&&choice| choice.cast() < outer) {
                levels.push((*newer).previous);
            }
            for &(frame, point) in passed.iter().rev() {
                self.reserve(0)?;
                let captured = capture(self, frame, point, &levels);
                frames = self.new_cons(captured, frames);
            }
        }
        Ok(frames)
    }

    /// Makes all the frames from [`Machine::capture_frames`] the continuation at once, so that each
    /// `catch/3` among them is active again.
    ///
    /// # Safety
    /// `continuation` describes the current frame, and no program has had the list.
    pub(crate) unsafe fn push_captured_frames(&mut self, mut list: Cell) -> Fallible<()> {
        let mut frames = Stack::new();
        while let Some((frame, later)) = list.as_cons() {
            frames.push(frame);
            list = later;
        }
        for &frame in frames.iter().rev() {
            if self.usage().stack > self.memory.limit {
                return Err(self.stack_overflow());
            }
            // SAFETY: the caller's promise. A catch is its frame with a choice point on top.
            unsafe {
                push_captured(self, frame)?;
                if std::ptr::eq(self.continuation, &LEAVE_CATCH) {
                    self.push_choice(&CATCH, []);
                }
            }
        }
        Ok(())
    }

    /// Unifies two terms, and leaves no binding if that fails.
    pub(crate) fn try_unify(&mut self, left: Cell, right: Cell) -> bool {
        let mark = self.mark();
        let unified = self.unify(left, right);
        if unified {
            self.commit(mark);
        } else {
            // SAFETY: the mark was taken above, and a failed unification keeps nothing.
            unsafe { self.undo(mark) };
        }
        unified
    }
}
