//! Delimited continuations: `reset/3` and `shift/1`.
//!
//! A continuation is `call_continuation(Frames)`, with the [captured](super::capture) frames
//! innermost first. Calling it pushes only those that others look for. The rest wait in their list
//! until control returns to them, so that a deep recursion that shifts at each level takes linear time.

use std::ptr;

use super::capture::{Capture, Shape};
use super::commit::{Choices, SEAL};
use super::constructs::SOFT_BRANCH;
use super::continuation;
use super::depth::DEPTH;
use super::determinism::{HAS_FAILED, LEAVE_CHECK};
use super::exceptions::{CATCH, LEAVE_CATCH};
use super::limited::{LEAVE_LIMIT, LIMITED};
use super::solve::SOFT_ELSE;
use crate::machine::{Exception, Fallible, Frame, Machine, Next, Point};
use crate::term::{Cell, Stack, known};

/// Its slots are the ball and the continuation of a `reset/3`, and the count of bags at its start.
static RESET: Point = continuation!(RESET, leave_reset);

/// Its slots are a list, how many of its frames are to run, and the level for their cuts.
static LATER_FRAMES: Point = continuation!(LATER_FRAMES, resume_next_frame);

fn leave_reset(m: &mut Machine, [_, continuation, _]: [Cell; 3]) -> Fallible<Next> {
    let unified = m.unify(continuation, Cell::small(0));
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
        m.push_continuation(&RESET, [ball, rest, m.bag_count()]);
        m.call_argument(goal)
    }
}

/// `shift/1`.
///
/// # Safety
/// The block contract.
pub(crate) unsafe fn shift(m: &mut Machine, [ball]: [Cell; 1]) -> Fallible<Next> {
    m.engine.thread.frame_shapes.seals += 1;
    // SAFETY: the caller's promise.
    unsafe { leave_for_reset(m, ball, Some(Cell::small(m.engine.thread.frame_shapes.seals))) }
}

/// `shift_for_copy/1`.
///
/// # Safety
/// The block contract.
pub(crate) unsafe fn shift_for_copy(m: &mut Machine, [ball]: [Cell; 1]) -> Fallible<Next> {
    // SAFETY: the caller's promise.
    unsafe { leave_for_reset(m, ball, None) }
}

unsafe fn leave_for_reset(m: &mut Machine, ball: Cell, seal: Option<Cell>) -> Fallible<Next> {
    let mut passed = Stack::new();
    let (mut frame, mut point) = (m.frame, m.continuation);
    // SAFETY: the block contract: each point describes its frame, up to the start of the query.
    unsafe {
        loop {
            if point.is_barrier() {
                return Err(no_reset(m, ball, "no reset/3 within reach takes this ball"));
            } else if ptr::eq(point, &RESET) {
                let [wanted, _, bags] = Frame::slots(frame).cast::<[Cell; 3]>().read();
                if m.has_bag_after(bags) {
                    return Err(no_reset(m, ball, "a continuation cannot leave findall/3"));
                } else if m.try_unify(wanted, ball) {
                    break;
                }
            }
            passed.push((frame, point));
            (frame, point) = ((*frame).previous, (*frame).continuation);
        }
        let limits = || passed.iter().filter(|(_, point)| ptr::eq(*point, &LEAVE_LIMIT));
        limits().for_each(|&(limit, _)| m.pause_limit(limit));
        let mut capture = Capture::new(m, frame, seal);
        let frames = capture.frames(m, &passed)?;
        // A guard with no alternative inside it is of no more use, unless a condition cuts to it.
        while !capture.has_condition && m.choice.cast() < frame && has_guard_on_top(m) {
            m.pop_choice();
        }
        let newest = m.choice;
        limits().filter(|it| newest.cast() < it.0).for_each(|&(limit, _)| m.push_reentry(limit));
        // A soft cut pops its choice point if that is the newest, but a resumed level may name it.
        let is_soft = |point: &Point| ptr::eq((*m.choice).alternative, point);
        if capture.needs_seal || is_soft(&SOFT_ELSE) || is_soft(&SOFT_BRANCH) {
            m.push_choice(&SEAL, [seal.unwrap_or(Cell::small(0)), m.bag_count()]);
        }
        let continuation = m.new_compound(known::CALL_CONTINUATION, &[frames]);
        m.frame = frame;
        let unified = m.unify(m.slot(1), continuation);
        m.pop_frame();
        Ok(m.proceed_if(unified))
    }
}

/// Whether the newest choice point only marks a catch, a limit or a check.
fn has_guard_on_top(m: &Machine) -> bool {
    // SAFETY: there always is a newest choice point.
    let alternative = unsafe { (*m.choice).alternative };
    [&CATCH, &LIMITED, &HAS_FAILED].into_iter().any(|guard| ptr::eq(alternative, guard))
}

#[cold]
fn no_reset(m: &mut Machine, ball: Cell, reason: &str) -> Exception {
    let (callee, kind) = (m.callee().functor, m.atom("reset"));
    let context = [m.indicator(callee), m.atom(reason)];
    let parts = [m.new_named("existence_error", &[kind, ball]), m.new_named("context", &context)];
    Exception(m.new_compound(known::ERROR, &parts))
}

/// Whether a frame must be on the stack while those inside it run.
fn is_looked_for(shape: &Shape) -> bool {
    let points = [&RESET, &LEAVE_CATCH, &LEAVE_LIMIT, &LEAVE_CHECK, &DEPTH];
    shape.has_condition || points.into_iter().any(|point| ptr::eq(shape.point, point))
}

/// `call_continuation/1`.
///
/// # Safety
/// The block contract.
pub(crate) unsafe fn call_continuation(m: &mut Machine, [frames]: [Cell; 1]) -> Fallible<Next> {
    // The list from each frame that is looked for, and from the start of each run of others with
    // its length.
    let mut parts: Stack<(Cell, Option<i64>)> = Stack::new();
    let (mut list, mut longest) = (frames.deref(), m.usage().total());
    while let Some((frame, later)) = list.as_cons().filter(|_| longest > 0) {
        match (is_looked_for(&*m.shape_of(frame.deref())?), parts.last_mut()) {
            (true, _) => parts.push((list, None)),
            (false, Some((_, Some(length)))) => *length += 1,
            (false, _) => parts.push((list, Some(1))),
        }
        (list, longest) = (later.deref(), longest - 1);
    }
    if list != Cell::NIL {
        return Err(m.expected("list", list));
    }
    m.levels_are_suspect = true;
    let mut choices = Choices::new(m);
    // SAFETY: the caller's promise, and nothing here removes a choice point.
    unsafe {
        for &(list, length) in parts.iter().rev() {
            if let Some(length) = length {
                m.push_continuation(&LATER_FRAMES, [list, Cell::small(length), m.level()]);
                continue;
            }
            m.push_captured(list.arguments()[0].deref(), m.level(), &mut choices)?;
            if ptr::eq(m.continuation, &RESET) {
                m.set_slot(2, m.bag_count());
            } else if ptr::eq(m.continuation, &LEAVE_CHECK) {
                m.push_choice(&HAS_FAILED, []);
            } else {
                m.guard_resumed_frame();
            }
        }
    }
    Ok(m.proceed())
}

unsafe fn resume_next_frame(m: &mut Machine, [list, count, level]: [Cell; 3]) -> Fallible<Next> {
    let (Some((frame, later)), Some(count)) = (list.deref().as_cons(), count.as_small()) else {
        return Err(m.expected("list", list));
    };
    // A list that a program has made can lead back to itself.
    m.tick();
    // SAFETY: the block contract.
    unsafe {
        if count > 1 {
            m.push_continuation(&LATER_FRAMES, [later, Cell::small(count - 1), level]);
        }
        m.push_captured(frame.deref(), level, &mut Choices::new(m))?;
    }
    Ok(m.proceed())
}

impl Machine {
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
